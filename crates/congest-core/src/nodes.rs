//! The nodes that a [`Local`](crate::Local) has values at, and the meter of the work on them.

use std::ops::Range;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use crate::NodeId;

/// Counts node-by-node work. Its address is also the domain's identity.
#[derive(Debug, Default)]
pub(crate) struct Meter {
    pub passes: AtomicU64,
    pub steps: AtomicU64,
}

impl Meter {
    pub fn count(&self, nodes: usize) {
        self.passes.fetch_add(1, Relaxed);
        self.steps.fetch_add(nodes as u64, Relaxed);
    }
}

/// Node ids in ascending order.
#[derive(Clone, Debug)]
pub(crate) enum Nodes {
    Block(Range<usize>),
    Listed(Arc<[NodeId]>),
}

impl Nodes {
    pub fn len(&self) -> usize {
        match self {
            Self::Block(block) => block.len(),
            Self::Listed(ids) => ids.len(),
        }
    }

    #[inline]
    pub fn id(&self, position: usize) -> NodeId {
        match self {
            Self::Block(block) => NodeId((block.start + position) as u32),
            Self::Listed(ids) => ids[position],
        }
    }

    #[inline]
    pub fn position(&self, node: NodeId) -> Option<usize> {
        match self {
            Self::Block(block) => block.contains(&node.index()).then(|| node.index() - block.start),
            Self::Listed(ids) => ids.binary_search(&node).ok(),
        }
    }

    /// Whether both are the same set, as far as constant time can tell.
    pub fn is(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Block(a), Self::Block(b)) => a == b,
            (Self::Listed(a), Self::Listed(b)) => Arc::ptr_eq(a, b),
            _ => false,
        }
    }
}
