//! The record of which nodes are in use. It starts in node 0, and goes on in map nodes.

use super::node::Node;
use super::{Flavour, NODE_SIZE, Tree};
use crate::fs::hfs::area::Area;
use crate::fs::hfs::bitmap::Bitmap;
use crate::fs::hfs::extent::Extent;
use crate::macintosh::btree::{Descriptor, HEADER, MAP, TreeHeader};
use crate::model::{Error, Result};

/// The map is the third record of node 0.
const IN_HEADER: usize = 2;
/// The lengths of the three records of node 0.
const HEADER_RECORDS: [usize; 3] = [106, 128, 256];
/// Mac OS leaves the last two bytes of a map node unused.
const MAP_RECORD: usize = 492;

pub(super) struct NodeMap {
    /// A bit for each node.
    bits: Bitmap,
    pub(super) nodes: Vec<Node>,
    /// No node before this one is free.
    search_from: u32,
}

impl NodeMap {
    pub(super) fn capacity(&self) -> u64 {
        self.bits.0.len() as u64 * 8
    }

    pub(super) fn is_used(&self, node: u32) -> bool {
        self.bits.is_used(node)
    }

    fn mark(&mut self, node: u32, used: bool) {
        self.bits.mark(node..node.saturating_add(1), used);
    }
}

impl Tree {
    /// Makes an empty tree in these blocks.
    pub(in crate::fs::hfs) fn create(
        flavour: Flavour,
        area: &Area,
        extents: Vec<Extent>,
    ) -> Result<Self> {
        let mut header = Node::blank(0, HEADER, 0);
        header.set_records(&HEADER_RECORDS.map(|length| vec![0; length]));
        header.stored.set(TreeHeader::NODE_SIZE, 512);
        header.stored.set(TreeHeader::LONGEST_KEY, flavour.longest_key.into());
        let mut tree = Self { flavour, area: area.clone(), extents: Vec::new(), header, map: None };
        tree.grow(extents)?;
        tree.take_node()?;
        Ok(tree)
    }

    pub(super) fn read_map(&self) -> Result<NodeMap> {
        let broken = |node: &Node| {
            self.damage(node.stored.place(Descriptor::KIND), "the map of used nodes is broken")
        };
        if !self.header.is_well_formed() || self.header.len() <= IN_HEADER {
            return Err(broken(&self.header).into());
        }
        let mut map = NodeMap {
            bits: Bitmap(self.header.record(IN_HEADER).to_vec()),
            nodes: Vec::new(),
            search_from: 0,
        };
        let (mut next, mut visited) = (self.header.next(), std::collections::HashSet::new());
        while next != 0 {
            let node = self.load(next)?;
            if node.stored.get(Descriptor::KIND) != MAP
                || !node.is_well_formed()
                || !visited.insert(next)
            {
                return Err(broken(&node).into());
            }
            map.bits.0.extend(node.record(0));
            next = node.next();
            map.nodes.push(node);
        }
        Ok(map)
    }

    fn map(&mut self) -> Result<&mut NodeMap> {
        let map = self.map.take().map_or_else(|| self.read_map(), Ok)?;
        Ok(self.map.insert(map))
    }

    pub(in crate::fs::hfs) fn size(&self) -> u64 {
        u64::from(self.header.stored.get(TreeHeader::NODES)) * NODE_SIZE as u64
    }

    /// Whether the next insertion might run out of nodes, by splitting every level and the root.
    pub(in crate::fs::hfs) fn is_short_of_nodes(&self) -> bool {
        self.header.stored.get(TreeHeader::FREE_NODES)
            <= self.header.stored.get(TreeHeader::DEPTH).into()
    }

    /// Takes over these blocks, whose extents begin with the old ones.
    pub(in crate::fs::hfs) fn grow(&mut self, extents: Vec<Extent>) -> Result<()> {
        self.extents = extents;
        let (old, total) = (self.header.stored.get(TreeHeader::NODES), self.room());
        for number in old..total {
            self.area.window.write_zeros(self.locate(number)?, NODE_SIZE as u64)?;
        }
        let (map, mut spent) = (self.map()?, 0);
        (old..total).for_each(|number| map.mark(number, false));
        while map.capacity() < total.into() {
            let mut node = Node::blank(old.max(1) + spent, MAP, 0);
            node.set_records(&[vec![0; MAP_RECORD]]);
            map.bits.0.extend([0; MAP_RECORD]);
            map.mark(node.number, true);
            map.nodes.push(node);
            spent += 1;
        }
        self.header.stored.set(TreeHeader::NODES, total);
        self.count(TreeHeader::FREE_NODES, i64::from(total) - i64::from(old) - i64::from(spent));
        Ok(())
    }

    pub(super) fn take_node(&mut self) -> Result<u32> {
        let (total, name) = (self.header.stored.get(TreeHeader::NODES), self.flavour.name);
        let map = self.map()?;
        let number = (map.search_from..total).find(|&number| !map.is_used(number));
        let number = number.ok_or(Error::TreeFull {
            tree: name,
            name: String::new(),
            volume: String::new(),
        })?;
        map.mark(number, true);
        map.search_from = number + 1;
        self.count(TreeHeader::FREE_NODES, -1);
        Ok(number)
    }

    /// Apple's checker wants free nodes to be zeros.
    pub(super) fn free_node(&mut self, number: u32) -> Result<()> {
        let map = self.map()?;
        map.mark(number, false);
        map.search_from = map.search_from.min(number);
        self.count(TreeHeader::FREE_NODES, 1);
        self.area.window.write_zeros(self.locate(number)?, NODE_SIZE as u64)
    }

    /// Writes node 0 and the map nodes, where they have changed.
    pub(in crate::fs::hfs) fn flush(&mut self) -> Result<()> {
        let mut nodes = vec![(self.header.clone(), IN_HEADER)];
        if let Some(map) = self.map.take() {
            nodes.extend(map.nodes.into_iter().map(|node| (node, 0)));
            let following: Vec<_> =
                nodes.iter().skip(1).map(|(node, _)| node.number).chain([0]).collect();
            let mut bits = map.bits.0.into_iter();
            for ((node, record), next) in nodes.iter_mut().zip(following) {
                node.stored.set(Descriptor::NEXT, next);
                let range = node.range(*record);
                let bytes = node.stored.bytes.get_mut(range).unwrap_or_default();
                bytes.iter_mut().zip(&mut bits).for_each(|(byte, bits)| *byte = bits);
            }
        }
        for (node, _) in nodes {
            if self.load(node.number)?.stored.bytes != node.stored.bytes {
                self.store(node)?;
            }
        }
        self.header = self.load(0)?;
        Ok(())
    }
}
