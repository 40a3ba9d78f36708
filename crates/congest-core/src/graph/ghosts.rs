//! The neighbours that other processes own.

use super::ids::NodeId;

/// A set of nodes that finds a member's rank in constant time, with two bits for each id below its
/// highest.
#[derive(Debug)]
pub(super) struct Ghosts {
    ids: Vec<NodeId>,
    /// For each 32 ids, a bit for each member, and the number of members before them.
    blocks: Vec<(u32, u32)>,
}

impl Ghosts {
    pub fn new(nodes: impl Iterator<Item = NodeId>) -> Self {
        let mut blocks: Vec<(u32, u32)> = Vec::new();
        for node in nodes {
            if blocks.len() <= node.index() / 32 {
                blocks.resize(node.index() / 32 + 1, (0, 0));
            }
            blocks[node.index() / 32].0 |= 1 << (node.0 % 32);
        }
        let mut ids = Vec::with_capacity(blocks.iter().map(|it| it.0.count_ones() as usize).sum());
        for (block, (members, before)) in blocks.iter_mut().enumerate() {
            *before = ids.len() as u32;
            let mut rest = *members;
            while rest != 0 {
                ids.push(NodeId(32 * block as u32 + rest.trailing_zeros()));
                rest &= rest - 1;
            }
        }
        Self { ids, blocks }
    }

    /// The members, in ascending order.
    #[inline]
    pub fn ids(&self) -> &[NodeId] {
        &self.ids
    }

    /// The position of `node` in [`ids`](Self::ids).
    #[inline]
    pub fn rank(&self, node: NodeId) -> Option<usize> {
        let (&(members, before), bit) = (self.blocks.get(node.index() / 32)?, 1 << (node.0 % 32));
        (members & bit != 0).then(|| (before + (members & (bit - 1)).count_ones()) as usize)
    }
}
