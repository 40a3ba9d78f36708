//! Bellman-Ford that remembers how each distance depends on the skeleton, and chooses parents.

use congest_core::{Arrival, InEdge, NodeId, Outbox, Program, Wake, Words, wire_struct, words};
use hopsets::Route;

/// A path from the source, as a skeleton node on it and the weight from there. Every node has heard
/// that skeleton node's distance.
#[derive(Clone, Copy, Debug)]
pub(super) struct Trail {
    origin: NodeId,
    offset: u64,
    /// Whether the sender is the source or has a parent. A zero edge from a node that has none might
    /// close a cycle.
    is_rooted: bool,
}
wire_struct!(Trail { origin, offset, is_rooted }, |it| {
    let parent = if it.is_rooted { "" } else { ", and I have no parent yet" };
    words!("my distance is that of {} plus {}{}", it.origin, Words::weight(it.offset), parent)
});

#[derive(Clone, Copy, Debug)]
pub(super) struct Walker {
    /// The weight of the best path known. Without one, the least weight that no shortest path has.
    distance: u64,
    /// That path's last part, from a skeleton node.
    offset: u64,
    origin: NodeId,
    is_reached: bool,
    /// Meaningless unless the node `is_rooted`. The source is its own.
    parent: NodeId,
    is_rooted: bool,
    pub in_skeleton: bool,
    /// Whether the neighbours have yet to hear the distance.
    is_unsent: bool,
}

impl Walker {
    /// A node that knows a path of this weight, if any, but no skeleton node on it besides `source`.
    pub fn new(
        node: NodeId,
        distance: Option<u64>,
        source: NodeId,
        in_skeleton: bool,
        max_distance: u64,
    ) -> Self {
        let (is_reached, distance) = (distance.is_some(), distance.unwrap_or(max_distance + 1));
        let (is_rooted, is_unsent) = (node == source, is_reached);
        Self {
            distance,
            offset: distance,
            origin: source,
            is_reached,
            parent: node,
            is_rooted,
            in_skeleton,
            is_unsent,
        }
    }

    pub fn distance(&self) -> Option<u64> {
        self.is_reached.then_some(self.distance)
    }

    pub fn route(&self, node: NodeId) -> Route {
        Route::new(self.distance(), (self.is_rooted && self.parent != node).then_some(self.parent))
    }

    /// Whether an edge out of the node may still break the triangle inequality.
    pub fn is_unsent(&self) -> bool {
        self.is_unsent
    }

    pub fn lacks_a_parent(&self) -> bool {
        self.distance().is_some() && !self.is_rooted
    }

    /// The last part of the node's path, as an edge from a skeleton node.
    pub fn last_edge(&self) -> Option<InEdge> {
        self.distance().map(|_| InEdge { from: self.origin, weight: self.offset })
    }

    /// Takes the path that ends with `edge`, whose tail is at distance `tail`, if it is shorter.
    #[inline]
    pub fn consider(&mut self, tail: u64, edge: InEdge) {
        let distance = tail.saturating_add(edge.weight);
        if distance < self.distance {
            let (origin, offset) = (edge.from, edge.weight);
            *self = Self {
                distance,
                origin,
                offset,
                is_reached: true,
                is_rooted: false,
                is_unsent: true,
                ..*self
            };
        }
    }
}

pub(super) struct Refine {
    /// The skeleton's distances by id, as every node has heard them.
    pub announced: Vec<u64>,
    /// Whether a skeleton node passes on a distance that is below its announced one. If not, the
    /// improvement waits there for the next Solve, which takes it to all nodes at once.
    pub passes_the_skeleton: bool,
}

impl Program for Refine {
    type State = Walker;
    type Message = Trail;
    const EDGES_ONLY: bool = true;

    #[inline]
    fn send(&self, walker: &mut Walker, out: &mut impl Outbox<Trail>) -> Wake {
        let Walker { distance, offset, origin, is_rooted, in_skeleton, is_unsent, .. } = *walker;
        // In round 1 all nodes are awake, but only some have news.
        if out.round() == 1 && !is_unsent {
            return Wake::NEVER;
        }
        if in_skeleton && self.announced.get(out.node().index()) == Some(&distance) {
            out.broadcast(Trail { origin: out.node(), offset: 0, is_rooted });
        } else if !in_skeleton || self.passes_the_skeleton {
            out.broadcast(Trail { origin, offset, is_rooted });
        } else {
            return Wake::NEVER;
        }
        walker.is_unsent = false;
        Wake::NEVER
    }

    #[inline]
    fn receive(&self, walker: &mut Walker, arrival: Arrival, heard: &Trail) -> Wake {
        let Some(weight) = arrival.weight else { return Wake::NEVER };
        let (tail, edge) = (
            self.announced[heard.origin.index()],
            InEdge { from: heard.origin, weight: heard.offset + weight },
        );
        let distance = tail + edge.weight;
        if distance > walker.distance {
            return Wake::NEVER;
        }
        let is_shorter = distance < walker.distance;
        walker.consider(tail, edge);
        let is_adopted = walker.is_reached && !walker.is_rooted && (weight > 0 || heard.is_rooted);
        if is_adopted {
            (walker.parent, walker.is_rooted) = (arrival.from, true);
        }
        Wake::next_if(is_shorter || is_adopted)
    }

    fn show(&self, walker: &Walker) -> Option<(&'static str, u64)> {
        walker.distance().map(|distance| ("estimate", distance))
    }
}
