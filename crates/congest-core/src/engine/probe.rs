//! Termination detection for a program in the foreground, which goes on meanwhile.
//!
//! After each agreed round, the busy nodes start a convergecast: each says so to its parent in the
//! tree, in a round set by its depth, and the parent passes that on. This rides in the header of
//! whatever the node sends anyway. If the root has heard nothing after H rounds, H being the tree's
//! height, it floods a stop.

use super::calendar::NEVER;
use super::rooted::Rooted;
use crate::{Arrival, NodeId, Outbox, Program, Wake};

/// The convergecast, which runs along the tree's upward edges. A node's state is whether it knows
/// of a busy node in its subtree.
#[derive(Default)]
pub(super) struct Probe<'a> {
    pub root: NodeId,
    /// While the tree is being built, the round in which each owned node sent its echo. Until all
    /// have, the root ignores the probes, so a node sends none before its own echo.
    pub echoes: &'a [u32],
    pub first_owned: usize,
}

impl Program for Probe<'_> {
    type State = bool;
    type Message = ();
    const EDGES_ONLY: bool = true;

    #[inline]
    fn send(&self, busy: &mut bool, out: &mut impl Outbox<()>) -> Wake {
        let echo = self.echoes.get(out.node().index() - self.first_owned);
        let is_wanted = echo.is_none_or(|&round| u64::from(round) <= out.round());
        if out.node() != self.root && std::mem::take(busy) && is_wanted {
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
