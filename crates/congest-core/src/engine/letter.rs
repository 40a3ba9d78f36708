//! A message between its send and its delivery.

use std::ops::Range;

use crate::NodeId;
use crate::graph::Links;

/// A message on its way. A broadcast is stored once, with the ports that it leaves by.
#[derive(Clone)]
pub(crate) struct Letter<M> {
    pub from: NodeId,
    /// The one receiver, or [`Letter::ALL`].
    pub to: NodeId,
    pub ports: Range<u32>,
    pub message: M,
}

impl<M> Letter<M> {
    pub const ALL: NodeId = NodeId(u32::MAX);

    pub fn is_broadcast(&self) -> bool {
        self.to == Self::ALL
    }

    /// Cuts the ports by the block of `block_size` nodes that each leads to.
    #[inline]
    pub fn split(&self, links: &Links, block_size: u32, mut visit: impl FnMut(usize, Range<u32>)) {
        let Range { mut start, end } = self.ports;
        while start < end {
            let targets = &links.targets[start as usize..end as usize];
            let block = targets[0].0 / block_size;
            let next_block = u64::from(block + 1) * u64::from(block_size);
            let count = targets.iter().filter(|to| u64::from(to.0) < next_block).count() as u32;
            visit(block as usize, start..start + count);
            start += count;
        }
    }
}
