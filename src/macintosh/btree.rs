//! What the B-trees of HFS and HFS+ have in common.

use crate::layout::{U8, U16, U32, at, structure};

pub(crate) const INDEX: u8 = 0;
pub(crate) const HEADER: u8 = 1;
pub(crate) const MAP: u8 = 2;
pub(crate) const LEAF: u8 = 0xFF;

structure! {
    /// How every node begins. Its records follow, and their offsets stand backwards at its end.
    Descriptor {
        /// The next node on the same level, or 0.
        NEXT: U32 = at(0).points_to("node"),
        /// The node before it on the same level, or 0.
        PREVIOUS: U32 = at(4).points_to("node"),
        /// What the node holds.
        KIND: U8 = at(8).one_of(&[(0, "index"), (1, "header"), (2, "map"), (0xFF, "leaf")]),
        /// The node's level. Leaves have 1.
        HEIGHT: U8 = at(9),
        /// How many records it holds.
        RECORDS: U16 = at(10),
        /// Not used.
        SPARE: U16 = at(12),
    }

    /// The first record of node 0, which describes the tree.
    TreeHeader {
        /// The number of levels, or 0 if the tree is empty.
        DEPTH: U16 = at(14),
        /// The node at the top, where every search starts.
        ROOT: U32 = at(16).points_to("node"),
        /// The number of records in all the leaves.
        LEAF_RECORDS: U32 = at(20),
        /// The leaf with the lowest keys.
        FIRST_LEAF: U32 = at(24).points_to("node"),
        /// The leaf with the highest keys.
        LAST_LEAF: U32 = at(28).points_to("node"),
        /// The size of a node in bytes, which on HFS is always 512.
        NODE_SIZE: U16 = at(32),
        /// The length of the longest key.
        LONGEST_KEY: U16 = at(34),
        /// The number of nodes, used or free.
        NODES: U32 = at(36),
        /// The number of free nodes.
        FREE_NODES: U32 = at(40),
    }
}
