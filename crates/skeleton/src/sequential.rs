//! A skeleton graph that one node holds whole, and Dijkstra's algorithm on it.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BinaryHeap, HashMap};

use congest_core::{Congest, Facts, InEdge, Network, NodeId, wire_struct};

/// A skeleton edge on its way through the network.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Shortcut {
    pub tail: NodeId,
    pub head: NodeId,
    pub weight: u64,
}
wire_struct!(Shortcut { tail, head, weight });

impl Shortcut {
    pub fn new(head: NodeId, InEdge { from, weight }: InEdge) -> Self {
        Self { tail: from, head, weight }
    }

    /// Whether one with the weight of the heaviest possible path would not fit a message.
    pub fn is_too_wide_for(network: &impl Network) -> bool {
        let Facts { source, nodes, max_weight, .. } = network.facts();
        let heaviest =
            Self { tail: source, head: source, weight: nodes.saturating_mul(max_weight) };
        let bits = network.encoding().size(&heaviest) + Congest::FRAME_BITS;
        network.bandwidth().is_some_and(|bandwidth| bits > bandwidth)
    }
}

/// The edges heard of so far, and the distances that they give.
#[derive(Clone, Debug, Default)]
pub(crate) struct KnownGraph {
    out_edges: HashMap<NodeId, Vec<(NodeId, u64)>>,
    distances: BTreeMap<NodeId, u64>,
}

impl KnownGraph {
    pub fn new(source: NodeId) -> Self {
        Self { out_edges: HashMap::new(), distances: BTreeMap::from([(source, 0)]) }
    }

    pub fn distance(&self, node: NodeId) -> Option<u64> {
        self.distances.get(&node).copied()
    }

    /// Adds edges. Returns the distances that fell, in ascending order.
    pub fn extend(&mut self, edges: impl IntoIterator<Item = Shortcut>) -> Vec<(u64, NodeId)> {
        let mut queue = BinaryHeap::new();
        let offer = |tail: u64, weight, head| tail.checked_add(weight).map(|d| Reverse((d, head)));
        for Shortcut { tail, head, weight } in edges {
            self.out_edges.entry(tail).or_default().push((head, weight));
            queue.extend(self.distance(tail).and_then(|tail| offer(tail, weight, head)));
        }
        let mut fallen = Vec::new();
        while let Some(Reverse((distance, node))) = queue.pop() {
            if self.distance(node).is_none_or(|known| distance < known) {
                self.distances.insert(node, distance);
                fallen.push((distance, node));
                let edges = self.out_edges.get(&node).into_iter().flatten();
                queue.extend(edges.filter_map(|&(head, weight)| offer(distance, weight, head)));
            }
        }
        fallen
    }
}
