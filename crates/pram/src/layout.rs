//! An order of the nodes in which a search stays in the cache, whatever their ids are.

use congest_core::{Graph, NodeId};

/// A node's place in a [`Layout`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Slot(pub u32);

impl Slot {
    #[inline]
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// The nodes in the order of [`Graph::nodes_along_light_edges`].
pub(crate) struct Layout {
    /// By slot.
    pub nodes: Vec<NodeId>,
    /// By node.
    pub slots: Vec<Slot>,
}

impl Layout {
    pub fn of(graph: &Graph) -> Self {
        let nodes = graph.nodes_along_light_edges();
        let mut slots = vec![Slot::default(); nodes.len()];
        (0..).zip(&nodes).for_each(|(slot, node)| slots[node.index()] = Slot(slot));
        Self { nodes, slots }
    }
}
