//! A breadth-first tree in which each node knows its parent and its children.

use congest_core::{Arrival, NodeId, Outbox, Program, Wake, Words, words};

#[derive(Clone)]
pub(super) struct Place {
    id: NodeId,
    /// The root is its own.
    pub parent: Option<NodeId>,
    /// In ascending order.
    pub children: Vec<NodeId>,
}

impl Place {
    pub fn new(id: NodeId, root: NodeId) -> Self {
        Self { id, parent: (id == root).then_some(id), children: Vec::new() }
    }
}

/// A node joins under the first neighbour that it hears from, and names that parent to all.
pub(super) struct Grow;

impl Program for Grow {
    type State = Place;
    type Message = NodeId;

    fn in_words(&self, &parent: &NodeId) -> Option<Words> {
        Some(words!("I am in the new tree, and my parent is {}", parent))
    }

    fn send(&self, place: &mut Place, out: &mut impl Outbox<NodeId>) -> Wake {
        place.parent.inspect(|&parent| out.broadcast(parent));
        Wake::NEVER
    }

    fn receive(&self, place: &mut Place, arrival: Arrival, &parent: &NodeId) -> Wake {
        if parent == place.id {
            place.children.push(arrival.from);
        }
        let joins = place.parent.is_none();
        place.parent.get_or_insert(arrival.from);
        Wake::next_if(joins)
    }
}
