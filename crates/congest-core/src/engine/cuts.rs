//! Termination detection that needs no knowledge of the tree's height, and so can start in round 1.
//!
//! The probe for time τ is a convergecast in which a node of depth d sends in round τ − d. It does
//! so if it was awake in that round or the one before, or if a child has just sent. The depths of two
//! neighbours differ by at most 1, so a chain of messages that is still alive can't pass between
//! those two rounds. If the root has heard nothing by round τ − 1, the program is therefore over.

use super::rooted::Rooted;

/// A node must send the probe in this round.
pub(super) const NOW: u8 = 1;
/// It must do so in the next round.
pub(super) const NEXT: u8 = 2;

/// The times τ of the probes.
pub(super) struct Cuts {
    /// [`NOW`] at each τ, and [`NEXT`] just before it.
    marks: Vec<u8>,
    height: u64,
}

impl Cuts {
    pub fn new(tree: &Rooted) -> Self {
        Self { marks: vec![0], height: tree.height }
    }

    /// The time of the probe after the one at `time`.
    ///
    /// The gap is a small share of the run so far, and O(H). A node learns H from the setup. It may
    /// lack it only at times up to 4H + 2, and there the first term of the minimum is the smaller.
    pub fn after(&self, time: u64) -> u64 {
        time + 4 + (time / 16).min(self.height / 4 + (time / 128).min(64 * self.height))
    }

    /// Works out the marks that nodes can meet up to `round`.
    pub fn extend_to(&mut self, round: u64) {
        while self.marks.len() as u64 <= round + self.height {
            let next = self.after(self.marks.len() as u64 - 1) as usize;
            self.marks.resize(next - 1, 0);
            self.marks.extend([NEXT, NOW]);
        }
    }

    /// The mark of each depth in `round`.
    #[inline]
    pub fn by_depth(&self, round: u64) -> &[u8] {
        &self.marks[round as usize..]
    }
}
