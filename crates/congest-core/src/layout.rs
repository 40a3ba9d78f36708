//! Where each node of a network lies in memory.
//!
//! The engine numbers the nodes by their places, or *slots*, and shows programs their ids. It hands a node
//! its messages in ascending order of the senders' slots. So a layout must list each node's neighbours
//! in the order of their ids, and then no program can tell that it is there.

use std::collections::HashSet;
use std::sync::Arc;

use crate::graph::{Links, along_light_edges};
use crate::{Graph, NodeId};

/// A smaller network fits the cache in any order.
const FEWEST_NODES: usize = 1 << 13;
/// The nodes that are placed on trial, to see whether the graph has any locality.
const TRIAL_NODES: usize = 1 << 10;

/// The ids of the slots, and the slots of the ids. Both are empty if each node's slot is its id.
#[derive(Clone, Debug, Default)]
pub(crate) struct Layout {
    ids: Arc<[NodeId]>,
    slots: Arc<[NodeId]>,
    /// The links between ids.
    by_id: Option<Arc<Links>>,
}

impl Layout {
    /// A layout along the light edges of a whole graph, and the graph's edges between slots.
    pub fn of(graph: &Graph) -> (Self, Links, Vec<u64>) {
        let (links, weights) = (&*graph.links, &graph.weights[..]);
        // The second step jumps about among nearby nodes, so it runs on a graph that has them together.
        let near = Self::listing(along_light_edges(links, weights).collect());
        let (rough, _) = links.renumbered(&near.ids, &near.slots, &[]);
        let ids =
            keeping_neighbours_in_order(&rough).into_iter().map(|slot| near.id(slot)).collect();
        drop((rough, near));
        let layout = Self { by_id: Some(graph.links.clone()), ..Self::listing(ids) };
        let (links, weights) = links.renumbered(&layout.ids, &layout.slots, weights);
        (layout, links, weights)
    }

    /// Whether a layout is likely to save more time than it takes.
    pub fn pays(graph: &Graph) -> bool {
        let (links, nodes) = (&*graph.links, graph.node_count());
        // The neighbours of a hub must keep the order of their ids.
        let has_hub = || (0..nodes).any(|row| links.ports(row).len() > nodes / 2);
        if nodes < FEWEST_NODES || !links.is_scattered || has_hub() {
            return false;
        }
        let trial: HashSet<_> =
            along_light_edges(links, &graph.weights).take(TRIAL_NODES).collect();
        let ends = || trial.iter().flat_map(|node| links.receivers(node.index()));
        5 * ends().filter(|end| trial.contains(end)).count() > 2 * ends().count()
    }

    fn listing(ids: Vec<NodeId>) -> Self {
        let mut slots = vec![NodeId(0); ids.len()];
        (0..).zip(&ids).for_each(|(slot, id)| slots[id.index()] = NodeId(slot));
        Self { ids: ids.into(), slots: slots.into(), by_id: None }
    }

    #[inline]
    pub fn id(&self, slot: NodeId) -> NodeId {
        self.ids.get(slot.index()).copied().unwrap_or(slot)
    }

    #[inline]
    pub fn ids(&self) -> &[NodeId] {
        &self.ids
    }

    /// An id that no node has stays as it is, and so is no node's slot either.
    #[inline]
    pub fn slot(&self, id: NodeId) -> NodeId {
        self.slots.get(id.index()).copied().unwrap_or(id)
    }

    /// The ids of the neighbours of the node in `slot`, if they differ from their slots.
    pub fn neighbours(&self, slot: NodeId) -> Option<&[NodeId]> {
        self.by_id.as_ref().map(|links| links.receivers(self.id(slot).index()))
    }

    /// `values`, which are by slot, in the order of the ids.
    pub fn by_id<T: Clone>(&self, values: Vec<T>) -> Vec<T> {
        if self.slots.is_empty() {
            return values;
        }
        self.slots.iter().map(|slot| values[slot.index()].clone()).collect()
    }
}

/// The rows in nearly ascending order, but with each row's entries in the order that the row has.
///
/// Each row lists the ids in ascending order, so these demands have no cycle. A node is placed once
/// all that come just before it in some row have been, which is a depth-first topological sort.
fn keeping_neighbours_in_order(links: &Links) -> Vec<NodeId> {
    // A node is in as many rows as its own row is long, so it has a port for each of them.
    let mut next_port: Vec<u32> =
        (0..links.rows()).map(|row| links.ports(row).start as u32).collect();
    let mut before = vec![NodeId(0); links.targets.len()];
    for pair in (0..links.rows()).flat_map(|row| links.receivers(row).windows(2)) {
        before[next_port[pair[1].index()] as usize] = pair[0];
        next_port[pair[1].index()] += 1;
    }

    let (mut order, mut open) = (Vec::with_capacity(links.rows()), Vec::new());
    let mut is_seen = vec![false; links.rows()];
    for first in 0..links.rows() {
        open.extend((!std::mem::replace(&mut is_seen[first], true)).then_some(first));
        while let Some(&node) = open.last() {
            let waiting = &before[links.ports(node).start..next_port[node] as usize];
            match waiting.iter().rposition(|earlier| !is_seen[earlier.index()]) {
                Some(at) => {
                    next_port[node] = (links.ports(node).start + at) as u32;
                    is_seen[waiting[at].index()] = true;
                    open.push(waiting[at].index());
                }
                None => order.extend(open.pop().map(|node| NodeId(node as u32))),
            }
        }
    }
    order
}
