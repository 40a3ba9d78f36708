//! The round loop. One thread, each thread of a team, and each process all run this one.

use std::ops::Range;

use super::calendar::NEVER;
use super::lane::{Lane, LaneMemory};
use super::letter::Letter;
use super::outbox::{Rules, Tally};
use super::probe::{Probe, ProbePlan};
use super::rooted::Rooted;
use crate::transcript::{Recorder, Sent};
use crate::{Edges, NodeId, Program, Result, Violation, Wake};

/// What all workers of a run share.
pub(super) struct Job<'a, P> {
    pub program: &'a P,
    pub edges: &'a Edges,
    pub rules: Rules<'a>,
    /// The tree, if nodes probe for quiet.
    pub tree: Option<&'a Rooted>,
    pub probe: Probe,
}

impl<P> Job<'_, P> {
    pub fn probe_edges(&self) -> &Edges {
        self.tree.map_or(self.edges, |tree| &tree.up)
    }
}

/// How far a run has come. Every worker's copy goes through the same values.
#[derive(Clone, Copy, Debug)]
pub(super) struct Clock {
    /// The last round that was run.
    pub round: u64,
    /// The next round in which anything may happen.
    pub next: u64,
    /// The last round to run.
    pub horizon: u64,
    pub last_send: u64,
    /// Whether the root has found the program quiet, after `round`.
    pub quiet: bool,
    pub probes: ProbePlan,
    /// The work so far: deliveries and awake nodes.
    pub work: u64,
    /// A moving average of the work in a round.
    pub load: u64,
}

impl Clock {
    pub fn is_over(&self) -> bool {
        self.quiet || self.next > self.horizon
    }
}

/// When workers take a break: past this much work, or when the load leaves this range.
pub(super) struct Pause {
    pub work: u64,
    pub load: Range<u64>,
}

/// What workers tell each other once a round, besides their letters.
#[derive(Clone, Copy, Debug)]
pub(super) struct Status {
    pub earliest_wake: u64,
    pub sent: bool,
    pub quiet: bool,
    pub work: u64,
    pub violation: Option<Violation>,
}

impl Status {
    pub const IDLE: Self =
        Self { earliest_wake: NEVER, sent: false, quiet: false, work: 0, violation: None };

    /// Adds the status of a worker with higher nodes.
    pub fn merge(self, other: Self) -> Self {
        Self {
            earliest_wake: self.earliest_wake.min(other.earliest_wake),
            sent: self.sent | other.sent,
            quiet: self.quiet | other.quiet,
            work: self.work.saturating_add(other.work),
            violation: self.violation.or(other.violation),
        }
    }
}

/// Carries letters between workers.
pub(super) trait Post<M> {
    /// Replaces the letters that this worker's nodes sent with those that they receive, in
    /// ascending order of sender, and returns the status of all workers together.
    fn exchange(
        &mut self,
        status: Status,
        letters: &mut Vec<Letter<M>>,
        probes: &mut Vec<Letter<()>>,
    ) -> Result<Status>;
}

/// A block of nodes, with their part of the program and of the probes.
pub(super) struct Worker<'a, P: Program> {
    job: &'a Job<'a, P>,
    main: Lane<'a, P>,
    probe: Lane<'a, Probe>,
    pub tally: Tally,
}

impl<'a, P: Program> Worker<'a, P> {
    pub fn new(
        job: &'a Job<'a, P>,
        first: usize,
        states: &'a mut [P::State],
        busy: &'a mut [bool],
        [main, probe]: &'a mut [LaneMemory; 2],
    ) -> Self {
        let (Job { program, edges, .. }, first) = (job, first as u32);
        let main = Lane { program: *program, edges, first, states, memory: main, letters: vec![] };
        let (program, edges) = (&job.probe, job.probe_edges());
        let probe = Lane { program, edges, first, states: busy, memory: probe, letters: vec![] };
        Self { job, main, probe, tally: Tally::default() }
    }

    /// Runs rounds, skipping idle ones, until the run is over or `pause` asks for a break. A worker
    /// that has all nodes needs no `post`.
    pub fn advance(
        &mut self,
        clock: &mut Clock,
        mut post: Option<&mut dyn Post<P::Message>>,
        mut recorder: Option<&mut Recorder>,
        pause: &Pause,
    ) -> Result<()> {
        let mut root_heard_nothing = false;
        while clock.next <= clock.horizon {
            let round = clock.next;
            let probing = clock.probes.verdict_at != NEVER;
            let status = Status { quiet: root_heard_nothing, ..self.send(round, probing) };
            if let (Some(recorder), None) = (&mut recorder, status.violation) {
                self.record_messages(round, recorder);
            }
            let status = match &mut post {
                Some(post) => {
                    post.exchange(status, &mut self.main.letters, &mut self.probe.letters)?
                }
                None => status,
            };
            if let Some(violation) = status.violation {
                return Err(violation.into());
            }
            if status.quiet {
                clock.quiet = true;
                break;
            }
            self.main.deliver(round);
            if probing {
                self.probe.deliver(round);
                self.probe.letters.clear();
            }
            if let Some(recorder) = &mut recorder {
                self.record_states(round, recorder);
            }

            clock.round = round;
            clock.work += status.work + 1;
            clock.load = (7 * clock.load + status.work) / 8;
            clock.last_send = if status.sent { round } else { clock.last_send };
            // Other workers don't know whom a delivery woke, so the next round is always run.
            clock.next = if status.sent { round + 1 } else { status.earliest_wake };
            let verdict_due = round == clock.probes.verdict_at;
            if verdict_due {
                root_heard_nothing = self.read_verdict();
                (clock.probes.verdict_at, clock.next) = (NEVER, round + 1);
            }
            if round == clock.probes.ask_at {
                self.ask(round);
                clock.probes.note_asked();
                clock.next = round + 1;
            }
            clock.next = clock.next.min(clock.probes.ask_at).min(clock.probes.verdict_at);
            if !verdict_due && (clock.work > pause.work || !pause.load.contains(&clock.load)) {
                break;
            }
        }
        Ok(())
    }

    #[inline]
    fn send(&mut self, round: u64, probing: bool) -> Status {
        let sent = self.main.send(round, &self.job.rules).and_then(|mut tally| {
            if probing {
                tally += self.send_probes(round)?;
            }
            Ok(tally)
        });
        let tally = match sent {
            Ok(tally) => tally,
            Err(violation) => return Status { violation: Some(violation), ..Status::IDLE },
        };
        self.tally += tally;
        let mut status = Status { sent: tally.messages > 0, ..Status::IDLE };
        status.work = tally.deliveries - tally.skipped + self.main.memory.due.len() as u64;
        if !status.sent {
            status.earliest_wake = self.main.memory.calendar.earliest(round);
            if probing {
                status.earliest_wake =
                    status.earliest_wake.min(self.probe.memory.calendar.earliest(round));
            }
        }
        status
    }

    /// Sends the probes, and counts only those that have no other message to ride in.
    fn send_probes(&mut self, round: u64) -> Result<Tally, Violation> {
        let max_bits = self.probe.send(round, &self.job.rules)?.max_bits;
        let mut tally = Tally { max_bits, ..Tally::default() };
        let mut rest = &self.main.letters[..];
        for probe in &self.probe.letters {
            let bare_links = bare_links(&mut rest, probe.from, &self.job.rules);
            tally.messages += u64::from(bare_links > 0);
            tally.deliveries += bare_links;
            tally.skipped += bare_links.saturating_sub(probe.ports.len() as u64);
        }
        Ok(tally)
    }

    /// Each busy node notes that it is, and waits for its slot.
    fn ask(&mut self, round: u64) {
        let Some(tree) = self.job.tree else { return };
        let Lane { first, states: busy, memory, .. } = &mut self.probe;
        self.main.memory.calendar.for_each_pending(|node, _| {
            busy[node as usize] = true;
            let slot = tree.slot(NodeId(*first + node));
            memory.calendar.wake(node, Wake::at(round + slot), round);
        });
    }

    /// Whether this worker has the root, and the root knows of no busy node.
    fn read_verdict(&mut self) -> bool {
        let root = self.job.probe.root.0.wrapping_sub(self.probe.first);
        self.probe.states.get_mut(root as usize).is_some_and(|busy| !std::mem::take(busy))
    }

    #[cold]
    fn record_messages(&self, round: u64, recorder: &mut Recorder) {
        let rules = &self.job.rules;
        let probes = &self.probe.letters;
        let mut lines = Vec::new();
        for letter in &self.main.letters {
            let (from, message) = (letter.from, Some(&letter.message));
            let to = (!letter.is_broadcast()).then_some(letter.to);
            let probe = probes.binary_search_by_key(&from, |probe| probe.from).is_ok();
            lines.push(Sent { from, to, bits: rules.size(&letter.message), message, probe });
        }
        let mut rest = &self.main.letters[..];
        for &Letter { from, .. } in probes {
            if bare_links(&mut rest, from, rules) > 0 {
                lines.push(Sent {
                    from,
                    to: None,
                    bits: rules.header_bits,
                    message: None,
                    probe: true,
                });
            }
        }
        lines.sort_by_key(|line| line.from);
        lines.into_iter().for_each(|line| recorder.message(rules.earlier_rounds + round, line));
    }

    #[cold]
    fn record_states(&self, round: u64, recorder: &mut Recorder) {
        let Lane { program, edges, first, states, memory, letters } = &self.main;
        let ports = letters.iter().flat_map(|letter| letter.ports.clone());
        let receivers = ports.map(|port| edges.links.targets[port as usize].0 - first);
        let mut touched: Vec<u32> = receivers.chain(memory.due.iter().copied()).collect();
        touched.sort_unstable();
        touched.dedup();
        for node in touched {
            if let Some((label, value)) = program.show(&states[node as usize]) {
                let round = self.job.rules.earlier_rounds + round;
                recorder.show(round, label, NodeId(first + node), Some(value));
            }
        }
    }
}

/// The links on which `node` sends none of `letters`, so that its probe travels alone there.
/// Drops the letters of lower nodes, so nodes must be asked about in ascending order.
fn bare_links<M>(letters: &mut &[Letter<M>], node: NodeId, rules: &Rules<'_>) -> u64 {
    while letters.first().is_some_and(|letter| letter.from < node) {
        *letters = &letters[1..];
    }
    let own = letters.iter().take_while(|letter| letter.from == node);
    rules.degree(node) - own.map(|letter| letter.ports.len() as u64).sum::<u64>()
}
