//! What a node knows of its path from the source.

use congest_core::{BitSink, BitSource, NodeId, Wire, Words, words};

/// A node's distance from the source, and its predecessor on the path.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Route {
    pub(crate) distance: u64,
    pub(crate) parent: NodeId,
}

/// No graph has a node with this id.
const NO_PARENT: NodeId = NodeId(u32::MAX);

impl Route {
    /// No path is known.
    pub const UNREACHED: Self = Self { distance: u64::MAX, parent: NO_PARENT };

    /// A route with this distance, which must be below `u64::MAX`, and this parent.
    #[inline]
    pub fn new(distance: Option<u64>, parent: Option<NodeId>) -> Self {
        Self { distance: distance.unwrap_or(u64::MAX), parent: parent.unwrap_or(NO_PARENT) }
    }

    /// The distance, if a path is known.
    #[inline]
    pub fn distance(self) -> Option<u64> {
        (self.distance != u64::MAX).then_some(self.distance)
    }

    /// The node before this one on the path, if there is one.
    #[inline]
    pub fn parent(self) -> Option<NodeId> {
        (self.parent != NO_PARENT).then_some(self.parent)
    }
}

impl Wire for Route {
    fn put(&self, out: &mut impl BitSink) {
        out.field("distance", &self.distance());
        out.field("parent", &self.parent());
    }

    fn get(from: &mut BitSource<'_>) -> Option<Self> {
        Some(Self::new(Wire::get(from)?, Wire::get(from)?))
    }

    fn in_words(&self) -> Option<Words> {
        Some(match (self.distance().map(Words::weight), self.parent()) {
            (Some(distance), Some(parent)) => words!("distance {} through {}", distance, parent),
            (Some(distance), None) => words!("distance {}", distance),
            (None, _) => words!("distance inf"),
        })
    }
}
