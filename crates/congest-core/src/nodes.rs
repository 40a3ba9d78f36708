//! The nodes that a [`Local`](crate::Local) has values at, and the meter of the work on them.

use std::ops::Range;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use crate::NodeId;
use crate::layout::Layout;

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

/// Some nodes, in ascending order of their slots.
#[derive(Clone, Debug)]
pub(crate) struct Nodes {
    pub slots: Slots,
    pub layout: Layout,
}

#[derive(Clone, Debug)]
pub(crate) enum Slots {
    Block(Range<usize>),
    Listed(Arc<[NodeId]>),
}

impl Nodes {
    pub fn len(&self) -> usize {
        match &self.slots {
            Slots::Block(block) => block.len(),
            Slots::Listed(slots) => slots.len(),
        }
    }

    #[inline]
    pub fn slot(&self, position: usize) -> NodeId {
        match &self.slots {
            Slots::Block(block) => NodeId((block.start + position) as u32),
            Slots::Listed(slots) => slots[position],
        }
    }

    #[inline]
    pub fn id(&self, position: usize) -> NodeId {
        self.layout.id(self.slot(position))
    }

    #[inline]
    pub fn position(&self, slot: NodeId) -> Option<usize> {
        match &self.slots {
            Slots::Block(block) => {
                block.contains(&slot.index()).then(|| slot.index() - block.start)
            }
            Slots::Listed(slots) => slots.binary_search(&slot).ok(),
        }
    }

    /// Whether both are the same set, as far as constant time can tell.
    pub fn is(&self, other: &Self) -> bool {
        match (&self.slots, &other.slots) {
            (Slots::Block(a), Slots::Block(b)) => a == b,
            (Slots::Listed(a), Slots::Listed(b)) => Arc::ptr_eq(a, b),
            _ => false,
        }
    }
}
