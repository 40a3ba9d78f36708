//! The spanning tree, as much of it as termination detection needs.

use std::sync::Arc;

use crate::{Edges, NodeId};

/// A rooted tree, along which values travel to the root in a convergecast. It knows nodes by their slots.
#[derive(Clone)]
pub(crate) struct Rooted {
    pub root: NodeId,
    pub height: u64,
    /// An edge from each child to its parent. When fast-forwarding, there are no other links.
    pub up: Edges,
    /// The depth of each owned node.
    pub depths: Arc<[u32]>,
}

impl Rooted {
    /// A node's index among the owned nodes. It is past their end if the node is not owned.
    #[inline]
    pub fn position(&self, node: NodeId) -> usize {
        node.index().wrapping_sub(self.up.links.owned.start)
    }

    /// The round of a convergecast in which `node` starts to send: one after its children's.
    #[inline]
    pub fn turn(&self, node: NodeId) -> u64 {
        self.height + 1 - u64::from(self.depths[self.position(node)])
    }
}
