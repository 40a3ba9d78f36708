//! A run's clock and ledger, and the transcript and watcher that are told about them.

use std::ops::ControlFlow;

use super::outbox::Tally;
use super::overhead::Overhead;
use crate::ledger::Ledger;
use crate::pace::Pace;
use crate::processes::Processes;
use crate::transcript::Recorder;
use crate::{Cost, Error, Phase, Result};

/// The work between two calls of the watch.
const WATCH_INTERVAL: u64 = 1 << 18;
/// What any booking counts for, so that a run of computed collectives is watched too.
const WORK_OF_A_BOOKING: u64 = 32;

/// How far a run has come, for [`Options::watch`](crate::Options::watch).
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Progress {
    /// The rounds so far.
    pub rounds: u64,
    /// The deliveries so far of messages that this process's nodes sent.
    pub deliveries: u64,
    /// The open phases, outermost first, joined by ` / `.
    pub phase: String,
}

pub(crate) type Watch = Box<dyn FnMut(&Progress) -> ControlFlow<()> + Send>;

/// What a finished run cost.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Statistics {
    /// The whole run, with its phases.
    pub total: Phase<Cost>,
    /// The bits that crossed links, summed over all deliveries.
    pub bits: u64,
    /// The most messages that crossed one link in one direction.
    pub congestion: u64,
    /// The rounds, less those spent only on the setup or on finding out that a program is quiet.
    pub working_rounds: u64,
    /// The rounds of one step of the driver: 1, unless [messages were split](crate::Options::split_messages).
    pub rounds_per_step: u64,
    /// The part of the deliveries that was computed, not run.
    pub fast_forwarded_deliveries: u64,
    /// The bits that a link carries in a round.
    pub bandwidth_bits: u64,
    /// The largest message.
    pub max_message_bits: u64,
    /// What the algorithm [reported](crate::Congest::report) about the run.
    pub findings: serde_json::Map<String, serde_json::Value>,
}

pub(crate) struct Accounts {
    pub recorder: Option<Recorder>,
    pub findings: serde_json::Map<String, serde_json::Value>,
    pub overhead: Overhead,
    round: u64,
    pace: Pace,
    max_rounds: u64,
    ledger: Ledger<Cost>,
    tally: Tally,
    watch: Option<Watch>,
    unwatched_work: u64,
}

impl Accounts {
    pub fn new(
        pace: Pace,
        max_rounds: u64,
        recorder: Option<Recorder>,
        watch: Option<Watch>,
    ) -> Self {
        let (ledger, tally, findings, overhead, round, unwatched_work) = Default::default();
        Self {
            recorder,
            findings,
            overhead,
            round,
            pace,
            max_rounds,
            ledger,
            tally,
            watch,
            unwatched_work,
        }
    }

    /// The [steps](crate::pace) so far, which the engine calls its rounds.
    pub fn round(&self) -> u64 {
        self.round
    }

    /// The whole steps that the limit on rounds still allows.
    pub fn rounds_left(&self) -> u64 {
        (self.max_rounds - self.pace.last_round(self.round)) / self.pace.rounds_per_step
    }

    pub fn set_pace(&mut self, pace: Pace) {
        self.pace = pace;
        self.recorder.iter_mut().for_each(|recorder| recorder.pace = pace);
    }

    /// Counts the rounds since the last work as overhead.
    pub fn count_overhead(&mut self) {
        self.overhead.count_to(self.pace.last_round(self.round));
    }

    pub fn enter(&mut self, name: &str) {
        self.ledger.enter(name);
        if let Some(recorder) = &mut self.recorder {
            recorder.enter(self.round, name);
        }
    }

    pub fn leave(&mut self) {
        self.ledger.leave();
        if let Some(recorder) = &mut self.recorder {
            recorder.leave(self.round);
        }
    }

    /// Moves the clock on to `round`, and charges the current phase. `work` is a measure of time.
    pub fn book(&mut self, round: u64, tally: Tally, work: u64) -> Result<()> {
        let [before, rounds] = [self.round, round].map(|step| self.pace.last_round(step));
        if rounds > self.max_rounds {
            return Err(Error::RoundLimit(self.max_rounds));
        }
        let Tally { messages, deliveries, .. } = tally;
        self.ledger.charge(Cost { rounds: rounds - before, messages, deliveries });
        self.round = round;
        self.tally += tally;
        self.unwatched_work += work + WORK_OF_A_BOOKING;
        if let Some(watch) = self.watch.as_mut().filter(|_| self.unwatched_work >= WATCH_INTERVAL) {
            self.unwatched_work = 0;
            let (deliveries, phase) = (self.tally.deliveries, self.ledger.path());
            if watch(&Progress { rounds, deliveries, phase }).is_break() {
                return Err(Error::Stopped);
            }
        }
        Ok(())
    }

    pub fn flush(&mut self, processes: Option<&mut Processes>) -> Result<()> {
        self.recorder.as_mut().map_or(Ok(()), |recorder| recorder.flush(processes))
    }

    /// Ends the transcript, and adds up what all processes' nodes sent, at rank 0.
    pub fn close(
        mut self,
        mut processes: Option<&mut Processes>,
        mut congestion: u64,
    ) -> Result<Statistics> {
        if let Some(recorder) = self.recorder {
            recorder.close(processes.as_deref_mut())?;
        }
        if let Some(processes) = processes {
            let costs: Vec<_> =
                self.ledger.own_costs().map(|c| (c.messages, c.deliveries)).collect();
            let Tally { skipped, bits, max_bits, .. } = self.tally;
            let books = processes.collect(vec![(costs, (skipped, bits, max_bits), congestion)])?;
            for (costs, (skipped, bits, max_bits), theirs) in books.into_iter().skip(1) {
                self.tally += Tally { skipped, bits, max_bits, ..Tally::default() };
                congestion = congestion.max(theirs);
                for (cost, (messages, deliveries)) in self.ledger.own_costs().zip(costs) {
                    *cost += Cost { rounds: 0, messages, deliveries };
                }
            }
        }
        Ok(Statistics {
            total: self.ledger.summary(),
            bits: self.tally.bits,
            congestion,
            working_rounds: self.pace.last_round(self.round) - self.overhead.rounds(),
            rounds_per_step: self.pace.rounds_per_step,
            fast_forwarded_deliveries: self.tally.skipped,
            bandwidth_bits: self.pace.link_bits,
            max_message_bits: self.tally.max_bits.min(self.pace.link_bits),
            findings: self.findings,
        })
    }
}
