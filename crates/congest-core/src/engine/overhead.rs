//! The rounds that a textbook would not count.
//!
//! A message is *work* unless it belongs to the setup, or is only a probe or a stop. When the setup ends,
//! and when the nodes have all learned that a program is quiet, the rounds since the last work are overhead.

#[derive(Default)]
pub(crate) struct Overhead {
    /// The last round with work of the foreground.
    pub foreground: u64,
    /// The same for the background.
    pub background: u64,
    /// The last round that has been counted as overhead.
    counted_to: u64,
    rounds: u64,
}

impl Overhead {
    /// Counts the rounds since the last work, up to `round`.
    pub fn count_to(&mut self, round: u64) {
        self.rounds += round - self.foreground.max(self.background).max(self.counted_to);
        self.counted_to = round;
    }

    pub fn rounds(&self) -> u64 {
        self.rounds
    }
}
