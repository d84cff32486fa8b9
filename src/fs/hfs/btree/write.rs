//! Inserts, changes and removes records.

use super::node::{self, Node};
use super::{Path, Tree};
use crate::layout::{Field, U32};
use crate::macintosh::btree::{Descriptor, INDEX, LEAF, TreeHeader};
use crate::model::Result;

impl Tree {
    pub(super) fn store(&self, node: Node) -> Result<()> {
        self.area.window.write(self.locate(node.number)?, node.stored.bytes)
    }

    pub(super) fn count(&mut self, field: Field<U32>, change: i64) {
        let count = i64::from(self.header.stored.get(field)) + change;
        self.header.stored.set(field, u32::try_from(count).unwrap_or(0));
    }

    fn existing(&self, key: &[u8]) -> Result<Path> {
        let missing =
            || self.damage(self.header.stored.place(TreeHeader::ROOT), "a record is missing");
        Ok(self.path_to(key)?.ok_or_else(missing)?)
    }

    /// The key must be new.
    pub(in crate::fs::hfs) fn insert(&mut self, key: &[u8], data: &[u8]) -> Result<()> {
        let mut path = self.descend(key)?;
        if path.is_empty() {
            let leaf = Node::blank(self.take_node()?, LEAF, 1);
            for field in [TreeHeader::ROOT, TreeHeader::FIRST_LEAF, TreeHeader::LAST_LEAF] {
                self.header.stored.set(field, leaf.number);
            }
            self.header.stored.set(TreeHeader::DEPTH, 1);
            path.push((leaf, 0));
        }
        self.count(TreeHeader::LEAF_RECORDS, 1);
        self.splice(path, 0, vec![node::join(key, data)])
    }

    /// Gives a record new data, and leaves its key as it is.
    pub(in crate::fs::hfs) fn update(&mut self, key: &[u8], data: &[u8]) -> Result<()> {
        let path = self.existing(key)?;
        let stored_key = path.last().map_or(key, |(leaf, index)| leaf.key(*index));
        let record = node::join(stored_key, data);
        self.splice(path, 1, vec![record])
    }

    pub(in crate::fs::hfs) fn remove(&mut self, key: &[u8]) -> Result<()> {
        self.splice(self.existing(key)?, 1, Vec::new())?;
        self.count(TreeHeader::LEAF_RECORDS, -1);
        // A root with a single child is one level too many.
        while self.depth()? > 1 {
            let root = self.load_at(self.header.stored.get(TreeHeader::ROOT), self.depth()?)?;
            if root.len() > 1 {
                break;
            }
            self.free_node(root.number)?;
            self.set_root(root.child(0), self.depth()? - 1);
        }
        Ok(())
    }

    fn set_root(&mut self, root: u32, depth: u16) {
        self.header.stored.set(TreeHeader::ROOT, root);
        self.header.stored.set(TreeHeader::DEPTH, depth);
    }

    /// Puts `added` in the place of `removed` records at the end of a path. Whatever that does to
    /// the node, to its first key, by splitting it or by emptying it, is then done to the record
    /// that leads to it, and so on up.
    fn splice(
        &mut self,
        mut path: Path,
        mut removed: usize,
        mut added: Vec<Vec<u8>>,
    ) -> Result<()> {
        let depth = self.depth()?;
        while let Some((node, index)) = path.pop() {
            let mut records = node.records();
            let appends = index + removed >= records.len() && node.next() == 0;
            records.splice(index.min(records.len())..(index + removed).min(records.len()), added);
            let old_key = node.key(0).to_vec();
            let nodes = self.refill(node, records, appends)?;
            if matches!(&nodes[..], [only] if only.key(0) == old_key) {
                return Ok(());
            }
            (removed, added) = (1, nodes.iter().map(|node| self.index_record(node)).collect());
        }
        match added.len() {
            0 => self.set_root(0, 0),
            1 => {}
            _ => {
                let mut root =
                    Node::blank(self.take_node()?, INDEX, u8::try_from(depth + 1).unwrap_or(0));
                root.set_records(&added);
                self.set_root(root.number, depth + 1);
                self.store(root)?;
            }
        }
        Ok(())
    }

    /// Index keys are all padded to the longest length.
    fn index_record(&self, node: &Node) -> Vec<u8> {
        let mut key = node.key(0).to_vec();
        key.resize(usize::from(self.flavour.longest_key) + 1, 0);
        key.splice(..1, [self.flavour.longest_key]);
        node::join(&key, &node.number.to_be_bytes())
    }

    /// Gives a node these records, and says which nodes hold them now: none, it alone, or it and
    /// new ones after it.
    fn refill(
        &mut self,
        node: Node,
        mut records: Vec<Vec<u8>>,
        appends: bool,
    ) -> Result<Vec<Node>> {
        let (previous, next) = (node.stored.get(Descriptor::PREVIOUS), node.next());
        let (kind, height) =
            (node.stored.get(Descriptor::KIND), node.stored.get(Descriptor::HEIGHT));
        if records.is_empty() {
            self.free_node(node.number)?;
            self.relink(previous, Descriptor::NEXT, next, kind)?;
            self.relink(next, Descriptor::PREVIOUS, previous, kind)?;
            return Ok(Vec::new());
        }
        let (mut nodes, mut current) = (Vec::new(), node);
        while !node::fit(&records) && records.len() > 1 {
            let rest = records.split_off(cut(&records, appends));
            let mut sibling = Node::blank(self.take_node()?, kind, height);
            sibling.stored.set(Descriptor::PREVIOUS, current.number);
            sibling.stored.set(Descriptor::NEXT, next);
            current.stored.set(Descriptor::NEXT, sibling.number);
            self.relink(next, Descriptor::PREVIOUS, sibling.number, kind)?;
            current.set_records(&records);
            nodes.push(std::mem::replace(&mut current, sibling));
            records = rest;
        }
        current.set_records(&records);
        nodes.push(current);
        nodes.iter().try_for_each(|node| self.store(node.clone()))?;
        Ok(nodes)
    }

    /// Sets a sibling link. Past either end of the leaves, it is the header that holds it.
    fn relink(&mut self, number: u32, link: Field<U32>, target: u32, kind: u8) -> Result<()> {
        if number != 0 {
            let mut node = self.load(number)?;
            node.stored.set(link, target);
            return self.store(node);
        }
        if kind == LEAF {
            let forward = link.range(node::SIZE) == Descriptor::NEXT.range(node::SIZE);
            self.header
                .stored
                .set(if forward { TreeHeader::FIRST_LEAF } else { TreeHeader::LAST_LEAF }, target);
        }
        Ok(())
    }
}

/// How many records stay in a node that splits: about half the bytes, but all that fit when the
/// tree grows at its end, as it does when a folder of files is added.
fn cut(records: &[Vec<u8>], appends: bool) -> usize {
    let total: usize = records.iter().map(Vec::len).sum();
    let prefixes =
        (1..records.len()).filter_map(|count| records.get(..count)).take_while(|it| node::fit(it));
    let imbalance = |prefix: &&[Vec<u8>]| {
        let kept: usize = prefix.iter().map(Vec::len).sum();
        if appends { total - kept } else { kept.abs_diff(total - kept) }
    };
    prefixes.min_by_key(imbalance).map_or(1, <[_]>::len)
}
