//! One scale of the eager waves, as a node program.

use congest_core::{Arrival, Outbox, Program, Wake};

use super::labels::{Label, Labels};
use crate::Rounding;

pub(super) struct Pass {
    pub rounding: Rounding,
    pub scale: u32,
    /// The sources that a node must follow. It may forget the farther ones.
    pub breadth: u32,
}

impl Program for Pass {
    type State = Labels;
    type Message = Label;
    const EDGES_ONLY: bool = true;

    #[inline]
    fn send(&self, labels: &mut Labels, out: &mut impl Outbox<Label>) -> Wake {
        if let Some(label) = labels.take_next() {
            out.broadcast(label);
        }
        Wake::next_if(labels.is_busy())
    }

    #[inline]
    fn receive(&self, labels: &mut Labels, arrival: Arrival, heard: &Label) -> Wake {
        let Some(weight) = arrival.weight else { return Wake::NEVER };
        let horizon = self.rounding.horizon();
        let rounded = self.rounding.capped_weight(weight, self.scale).saturating_add(heard.rounded);
        let (rounded, weight) = (rounded.min(horizon + 1), heard.weight.saturating_add(weight));
        Wake::next_if(labels.hear(Label { rounded, weight, ..*heard }, horizon, self.breadth))
    }
}
