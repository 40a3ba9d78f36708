//! The settings of a run, and what all its programs share.

use super::outbox::Rules;
use super::traffic::Traffic;
use crate::pace::Pace;
use crate::processes::Processes;
use crate::transcript::Recorder;
use crate::{Edges, Encoding, Model};

/// How the engine runs.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Settings {
    pub model: Model,
    pub encoding: Encoding,
    pub pace: Pace,
    /// What a link has left for the foreground in a step.
    pub bandwidth: u64,
    /// Whether a step may take several rounds.
    pub may_split: bool,
    pub step_by_step: bool,
    pub threads: usize,
    pub force_threads: bool,
}

impl Settings {
    /// The rules for a program with no header, which starts after `earlier_rounds`.
    pub(super) fn rules(self, input: &Edges, earlier_rounds: u64) -> Rules<'_> {
        let Self { model, encoding, pace, bandwidth, step_by_step: through_bits, .. } = self;
        let (network, layout) = (&*input.links, &input.layout);
        Rules {
            network,
            layout,
            model,
            encoding,
            pace,
            bandwidth,
            header_bits: 0,
            outer_bits: 0,
            earlier_rounds,
            through_bits,
        }
    }
}

/// What the foreground's crew and the background's both use.
pub(crate) struct Site<'a> {
    pub settings: Settings,
    pub processes: Option<&'a mut Processes>,
    pub recorder: Option<&'a mut Recorder>,
    pub traffic: &'a mut Traffic,
}
