//! How the nodes are divided among processes.

use std::ops::Range;

use super::ids::NodeId;

/// One process's part of a run: a block of consecutive nodes, with their edges.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Share {
    rank: usize,
    processes: usize,
}

impl Share {
    /// The share of a process that runs alone.
    pub const WHOLE: Self = Self { rank: 0, processes: 1 };

    /// The share of process `rank`, or `None` unless `rank < processes`.
    pub fn new(rank: usize, processes: usize) -> Option<Self> {
        (rank < processes).then_some(Self { rank, processes })
    }

    /// This process's number, from 0.
    pub fn rank(self) -> usize {
        self.rank
    }

    /// How many processes take part.
    pub fn processes(self) -> usize {
        self.processes
    }

    /// The indices of the nodes that this process owns, in a graph of `nodes` nodes.
    ///
    /// The process needs an edge exactly if one of its ends is in this range.
    pub fn owned(self, nodes: usize) -> Range<usize> {
        let block = self.block(nodes);
        (self.rank * block).min(nodes)..((self.rank + 1) * block).min(nodes)
    }

    /// The rank that owns `node`, in a graph of `nodes` nodes.
    pub fn owner(self, node: NodeId, nodes: usize) -> usize {
        node.index() / self.block(nodes)
    }

    pub(crate) fn block(self, nodes: usize) -> usize {
        nodes.div_ceil(self.processes).max(1)
    }
}

impl Default for Share {
    fn default() -> Self {
        Self::WHOLE
    }
}
