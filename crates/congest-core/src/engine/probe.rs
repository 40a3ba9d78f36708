//! How nodes find out that a program is quiet, without pausing it.
//!
//! After each agreed round, a node that is busy says so to its parent in the tree, in a slot set by
//! its depth, and the parent passes it on. This rides in two spare bits of whatever the node sends
//! anyway. If the root has heard nothing after H rounds, H being the tree's height, it floods a stop.

use super::calendar::NEVER;
use super::rooted::Rooted;
use crate::{Arrival, NodeId, Outbox, Program, Wake};

/// One bit says whether a message has a probe, and one whether it has anything else.
pub(crate) const PROBE_BITS: u64 = 2;

/// The convergecast, which runs along the tree's upward edges. A node's state is whether it knows
/// of a busy node in its subtree.
pub(super) struct Probe {
    pub root: NodeId,
}

impl Program for Probe {
    type State = bool;
    type Message = ();
    const EDGES_ONLY: bool = true;

    #[inline]
    fn send(&self, busy: &mut bool, out: &mut impl Outbox<()>) -> Wake {
        if out.node() != self.root && std::mem::take(busy) {
            out.broadcast(());
        }
        Wake::NEVER
    }

    #[inline]
    fn receive(&self, busy: &mut bool, arrival: Arrival, (): &()) -> Wake {
        *busy |= arrival.weight.is_some();
        Wake::next_if(arrival.weight.is_some())
    }
}

/// The agreed rounds, which every node works out from the tree's height.
#[derive(Clone, Copy, Debug)]
pub(super) struct ProbePlan {
    /// The round after which nodes next ask whether they are busy.
    pub ask_at: u64,
    /// The round after which the root knows the answer to the last question.
    pub verdict_at: u64,
    height: u64,
    limit: u64,
}

impl ProbePlan {
    pub const NONE: Self = Self { ask_at: NEVER, verdict_at: NEVER, height: 0, limit: 0 };

    /// The plan for a program of at most `limit` rounds.
    pub fn new(tree: &Rooted, limit: u64) -> Self {
        let mut plan = Self { height: tree.height.max(1), limit, ..Self::NONE };
        plan.ask_at = plan.after(0);
        plan
    }

    pub fn note_asked(&mut self) {
        self.verdict_at = self.ask_at + self.height;
        self.ask_at = self.after(self.ask_at);
    }

    /// Gaps of 2√t keep both the probes' messages and the wait for the next probe a small share.
    /// With no limit to bound that wait, a cap keeps it O(D). A probe whose stop would come too late
    /// is left out.
    fn after(&self, round: u64) -> u64 {
        let cap = if self.limit == NEVER { 64 * self.height } else { NEVER };
        let next = round + (2 * round.isqrt()).clamp(self.height.max(4), cap);
        if next.saturating_add(2 * self.height) <= self.limit { next } else { NEVER }
    }
}
