//! Nodes and edges.

use std::fmt;

/// A node's id: its index in the graph, from 0.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct NodeId(pub u32);

impl NodeId {
    /// The id as an index into a slice.
    #[inline]
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

impl fmt::Display for NodeId {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(formatter)
    }
}

/// A directed edge.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Edge {
    /// The tail.
    pub from: NodeId,
    /// The head.
    pub to: NodeId,
    /// The weight. Zero is an edge like any other.
    pub weight: u64,
}

impl From<(u32, u32, u64)> for Edge {
    fn from((from, to, weight): (u32, u32, u64)) -> Self {
        Self { from: NodeId(from), to: NodeId(to), weight }
    }
}
