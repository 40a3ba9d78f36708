//! Steps and rounds.
//!
//! In one *step*, each node sends one whole message. That is a round, unless the links are too narrow
//! and the run [splits its messages](crate::Options::split_messages). Then every step takes the same
//! agreed number of rounds, and a message goes in as many pieces as it needs, one a round. Programs and
//! drivers count steps. The ledger, the transcript and errors count rounds.

#[derive(Clone, Copy, Debug)]
pub(crate) struct Pace {
    /// The bits that a link carries in a round.
    pub link_bits: u64,
    pub rounds_per_step: u64,
    /// The step after which this pace began, and the last round of that step.
    since: (u64, u64),
}

impl Pace {
    /// One round a step.
    pub fn new(link_bits: u64) -> Self {
        Self { link_bits, rounds_per_step: 1, since: (0, 0) }
    }

    /// The pace after `step` at which messages of `bits` fit.
    pub fn fitting(self, bits: u64, step: u64) -> Self {
        let rounds_per_step = bits.div_ceil(self.link_bits.max(1)).max(1);
        Self { rounds_per_step, since: (step, self.last_round(step)), ..self }
    }

    /// The bits that a link carries in a step.
    pub fn step_bits(self) -> u64 {
        self.link_bits * self.rounds_per_step
    }

    #[inline]
    pub fn splits(self) -> bool {
        self.rounds_per_step > 1
    }

    /// The messages on a link that carry one of `bits`.
    #[inline]
    pub fn pieces(self, bits: u64) -> u64 {
        if self.splits() { bits.div_ceil(self.link_bits.max(1)).max(1) } else { 1 }
    }

    pub fn first_round(self, step: u64) -> u64 {
        self.last_round(step) + 1 - self.rounds_per_step
    }

    pub fn last_round(self, step: u64) -> u64 {
        (step - self.since.0).saturating_mul(self.rounds_per_step).saturating_add(self.since.1)
    }
}
