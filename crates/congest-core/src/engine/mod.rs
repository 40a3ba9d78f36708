//! The round engine. Its time is proportional to the deliveries, and not to nodes × rounds.

mod accounts;
mod calendar;
pub(crate) mod governor;
mod lane;
mod letter;
mod node_set;
mod outbox;
mod post;
mod prefetch;
mod probe;
mod rooted;
mod team;
mod worker;

use std::collections::HashMap;
use std::sync::Arc;
use std::time::Instant;

pub(crate) use accounts::{Accounts, Watch};
pub use accounts::{Progress, Statistics};
pub(crate) use outbox::Tally;
pub(crate) use rooted::Rooted;

use self::calendar::NEVER;
use self::governor::Governor;
use self::lane::LaneMemory;
use self::outbox::Rules;
use self::post::ProcessPost;
use self::probe::{PROBE_BITS, Probe, ProbePlan};
use self::team::Team;
use self::worker::{Clock, Job, Pause, Worker};
use crate::graph::Links;
use crate::processes::Processes;
use crate::{Edges, Encoding, Ending, Graph, Model, NodeId, Program, Result, Wake};

/// The work between two looks at the clock, the transcript and the progress: a millisecond or so.
const STRETCH: u64 = 1 << 18;
/// The work in a round, for each thread, from which a team may be faster than one thread.
const HEAVY_ROUND: u64 = 256;

/// How the engine runs, fixed for a whole run.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Settings {
    pub model: Model,
    pub encoding: Encoding,
    pub bandwidth: u64,
    pub step_by_step: bool,
    pub threads: usize,
    pub force_threads: bool,
}

/// When a program ends.
#[derive(Clone, Copy)]
pub(crate) enum Stop<'a> {
    After(u64),
    /// When the root of the tree finds it quiet, or after this many rounds.
    Quiet(&'a Rooted, u64),
    /// With its last message. No node sees this, so the caller must show how the root knows.
    LastMessage,
}

pub(crate) struct Engine {
    pub settings: Settings,
    pub accounts: Accounts,
    pub processes: Option<Processes>,
    links: Arc<Links>,
    /// For the program, and for the probes.
    memory: [LaneMemory; 2],
    busy: Vec<bool>,
    team: Option<Team>,
    governors: HashMap<&'static str, Governor>,
}

impl Engine {
    pub fn new(
        graph: &Graph,
        settings: Settings,
        accounts: Accounts,
        processes: Option<Processes>,
    ) -> Self {
        let nodes = graph.links.owned.len();
        Self {
            settings,
            accounts,
            processes,
            links: graph.links.clone(),
            memory: [(); 2].map(|()| LaneMemory::new(nodes)),
            busy: vec![false; nodes],
            team: None,
            governors: HashMap::new(),
        }
    }

    /// Wakes an owned node in the given round of the next program.
    #[inline]
    pub fn wake(&mut self, node: NodeId, round: u64) {
        let node = (node.index() - self.links.owned.start) as u32;
        self.memory[0].calendar.wake(node, Wake::at(round), 0);
    }

    /// Wakes the owned nodes that are `chosen` in the first round of the next program.
    pub fn wake_all(&mut self, chosen: impl Iterator<Item = bool>) {
        let LaneMemory { calendar, due, .. } = &mut self.memory[0];
        due.clear();
        due.extend((0..).zip(chosen).filter_map(|(node, chosen)| chosen.then_some(node)));
        calendar.wake_next(due);
    }

    /// Runs `program` from the wake-ups that were set, and books its cost.
    pub fn run<P: Program>(
        &mut self,
        program: &P,
        edges: &Edges,
        states: &mut [P::State],
        stop: Stop<'_>,
    ) -> Result<Ending> {
        let (tree, limit) = match stop {
            Stop::After(rounds) => (None, rounds),
            Stop::Quiet(tree, limit) => (Some(tree), limit),
            Stop::LastMessage => (None, NEVER),
        };
        let (links, start) = (self.links.clone(), self.accounts.round());
        let Settings { model, encoding, bandwidth, step_by_step, .. } = self.settings;
        let rules = Rules {
            network: &links,
            model,
            encoding,
            bandwidth,
            header_bits: if tree.is_some() { PROBE_BITS } else { 0 },
            earlier_rounds: start,
            through_bits: step_by_step,
        };
        let probe = Probe { root: tree.map_or(NodeId(0), |tree| tree.root) };
        let job = Job { program, edges, rules, tree, probe };
        let mut clock = Clock {
            round: 0,
            next: 1,
            // A verdict is read in the round after it, so one more round than allowed may begin.
            horizon: limit.min(self.accounts.rounds_left().saturating_add(1)).min(NEVER - 1),
            last_send: 0,
            quiet: false,
            probes: tree.map_or(ProbePlan::NONE, |tree| ProbePlan::new(tree, limit)),
            work: 0,
            load: 0,
        };
        while !clock.is_over() {
            let work = clock.work;
            let tally = self.stretch(&job, states, &mut clock)?;
            self.accounts.book(start + clock.last_send, tally, clock.work - work)?;
            self.accounts.flush(self.processes.as_mut())?;
        }

        self.memory.iter_mut().for_each(|lane| lane.calendar.clear());
        let rounds = match stop {
            Stop::LastMessage if clock.next == NEVER => clock.last_send,
            _ if clock.quiet => clock.round,
            _ => clock.horizon,
        };
        self.accounts.book(start.saturating_add(rounds), Tally::default(), 1)?;
        Ok(if clock.quiet { Ending::Quiet } else { Ending::OutOfRounds })
    }

    /// Runs some rounds, in the way that suits their load.
    fn stretch<P: Program>(
        &mut self,
        job: &Job<'_, P>,
        states: &mut [P::State],
        clock: &mut Clock,
    ) -> Result<Tally> {
        let Settings { threads, force_threads, .. } = self.settings;
        let work = clock.work;
        if threads == 1 || self.processes.is_some() || self.accounts.recorder.is_some() {
            return self.alone(
                job,
                states,
                clock,
                Pause { work: work + STRETCH, load: 0..u64::MAX },
            );
        }
        if force_threads {
            // Short stretches, so that tests also cross between the team and one thread.
            let pause = Pause { work: work + 64, load: 0..u64::MAX };
            return self.either(clock.round % 4 != 3, job, states, clock, pause);
        }
        let heavy = HEAVY_ROUND * threads as u64;
        if clock.load < heavy {
            let pause = Pause { work: work + STRETCH, load: 0..heavy };
            return self.alone(job, states, clock, pause);
        }
        let program = std::any::type_name::<P>();
        let by_team = self.governors.entry(program).or_default().wants_team();
        let pause = Pause { work: work + STRETCH, load: heavy / 2..u64::MAX };
        let began = Instant::now();
        let tally = self.either(by_team, job, states, clock, pause)?;
        if clock.work - work > STRETCH / 4 {
            self.governors.entry(program).or_default().note(clock.work - work, began.elapsed());
        }
        Ok(tally)
    }

    fn either<P: Program>(
        &mut self,
        by_team: bool,
        job: &Job<'_, P>,
        states: &mut [P::State],
        clock: &mut Clock,
        pause: Pause,
    ) -> Result<Tally> {
        if by_team && self.team.is_none() {
            self.team = Team::new(self.settings.threads, states.len());
            self.settings.threads = if self.team.is_some() { self.settings.threads } else { 1 };
        }
        match self.team.as_mut().filter(|_| by_team) {
            Some(team) => {
                team.advance(job, (states, &mut self.busy), &mut self.memory, clock, &pause)
            }
            None => self.alone(job, states, clock, pause),
        }
    }

    fn alone<P: Program>(
        &mut self,
        job: &Job<'_, P>,
        states: &mut [P::State],
        clock: &mut Clock,
        pause: Pause,
    ) -> Result<Tally> {
        let first = self.links.owned.start;
        let mut worker = Worker::new(job, first, states, &mut self.busy, &mut self.memory);
        let recorder = self.accounts.recorder.as_mut();
        match &mut self.processes {
            None => worker.advance(clock, None, recorder, &pause)?,
            Some(processes) => {
                let (links, probe_links) = (&*job.edges.links, &*job.probe_edges().links);
                let mut post =
                    ProcessPost { processes, links, probe_links, own_letters: Vec::new() };
                worker.advance(clock, Some(&mut post), recorder, &pause)?;
            }
        }
        Ok(worker.tally)
    }
}
