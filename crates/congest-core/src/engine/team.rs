//! Heavy rounds on several threads. Each takes a block of nodes, as a process does.

use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::sync::{Mutex, MutexGuard, PoisonError};

use rayon::{ThreadPool, ThreadPoolBuilder};

use super::lane::LaneMemory;
use super::letter::{Letter, Mail};
use super::log::Log;
use super::outbox::Tally;
use super::worker::{Clock, Job, Nodes, Pause, Post, Status, Worker};
use crate::graph::Links;
use crate::{Error, Program, Result, Wake, Wire};

pub(super) struct Team {
    /// All members but the first, which is the calling thread. They wait for each other by
    /// spinning, so the pool is never shared.
    pool: ThreadPool,
    block_size: usize,
    memories: Vec<Padded<[LaneMemory; 2]>>,
    /// Whether the wake-ups are in `memories`. They stay there from one stretch to the next.
    has_wake_ups: bool,
}

/// Keeps what different threads write in different cache lines.
#[derive(Default)]
#[repr(align(128))]
struct Padded<T>(T);

impl Team {
    /// A team for `nodes` nodes, unless there is no second thread to be had.
    pub fn new(threads: usize, nodes: usize) -> Option<Self> {
        let block_size = nodes.div_ceil(threads).max(1);
        let members = nodes.div_ceil(block_size);
        let helpers = members.checked_sub(1).filter(|&helpers| helpers > 0)?;
        let pool = ThreadPoolBuilder::new().num_threads(helpers).build().ok()?;
        let memory = |_| Padded([(); 2].map(|()| LaneMemory::new(block_size)));
        Some(Self {
            pool,
            block_size,
            memories: (0..members).map(memory).collect(),
            has_wake_ups: false,
        })
    }

    /// Like [`Worker::advance`]. The wake-ups move from `whole` to the members.
    pub fn advance<P: Program>(
        &mut self,
        job: &Job<'_, P>,
        nodes: Nodes<'_, P::State>,
        whole: &mut [LaneMemory; 2],
        clock: &mut Clock,
        pause: &Pause,
        log: &mut Log,
    ) -> Result<Tally> {
        let (block_size, start) = (self.block_size, *clock);
        let office = Office::new(self.memories.len());
        let wake_ups = whole.each_mut().map(take_wake_ups);
        self.has_wake_ups = true;
        let work = |member: usize, nodes: Nodes<'_, P::State>, memory: &mut [LaneMemory; 2]| {
            let _guard = LeaveOnPanic(&office.abandoned);
            let first = member * block_size;
            for (lane, wake_ups) in memory.iter_mut().zip(&wake_ups) {
                for &(node, wake) in wake_ups {
                    if let Some(node) =
                        (node as usize).checked_sub(first).filter(|&n| n < block_size)
                    {
                        lane.calendar.wake(node as u32, wake, start.round);
                    }
                }
            }
            let mut post = TeamPost::new(&office, member, block_size, job);
            let (mut clock, mut worker) = (start, Worker::new(job, first, nodes, memory));
            let result = worker.advance(&mut clock, Some(&mut post), None, pause);
            result.map(|()| (clock, worker.tally, worker.log))
        };

        let mut results: Vec<_> = self.memories.iter().map(|_| None).collect();
        self.pool.in_place_scope(|scope| {
            let blocks = nodes.blocks(block_size).into_iter();
            let members = blocks.zip(&mut self.memories).zip(&mut results).enumerate();
            for (member, ((nodes, memory), result)) in members.rev() {
                let work = &work;
                if member == 0 {
                    *result = Some(work(member, nodes, &mut memory.0));
                } else {
                    scope.spawn(move |_| *result = Some(work(member, nodes, &mut memory.0)));
                }
            }
        });

        let (mut tally, mut logs) = (Tally::default(), Vec::new());
        for result in results.into_iter().flatten() {
            let (end, own, log) = result?;
            *clock = Clock {
                root_heard_nothing: clock.root_heard_nothing | end.root_heard_nothing,
                ..end
            };
            logs.push(log);
            tally += own;
        }
        log.merge(logs.into_iter());
        Ok(tally)
    }

    /// Moves any wake-ups back to `whole`. `round` is the last that was run.
    pub fn hand_back(&mut self, whole: &mut [LaneMemory; 2], round: u64) {
        if !std::mem::take(&mut self.has_wake_ups) {
            return;
        }
        for (first, memory) in (0..).step_by(self.block_size).zip(&mut self.memories) {
            for (lane, whole) in memory.0.iter_mut().zip(&mut *whole) {
                lane.calendar
                    .for_each_pending(|node, wake| whole.calendar.wake(first + node, wake, round));
                lane.calendar.clear();
            }
        }
    }

    pub fn forget_wake_ups(&mut self) {
        if std::mem::take(&mut self.has_wake_ups) {
            self.memories
                .iter_mut()
                .flat_map(|it| &mut it.0)
                .for_each(|lane| lane.calendar.clear());
        }
    }
}

fn take_wake_ups(lane: &mut LaneMemory) -> Vec<(u32, Wake)> {
    let mut wake_ups = Vec::new();
    lane.calendar.for_each_pending(|node, wake| wake_ups.push((node, wake)));
    lane.calendar.clear();
    wake_ups
}

/// What one member hands another in a round.
struct Parcel<M> {
    status: Status,
    letters: Vec<Letter<M>>,
    probes: Vec<Letter<()>>,
}

impl<M> Default for Parcel<M> {
    fn default() -> Self {
        Self { status: Status::IDLE, letters: Vec::new(), probes: Vec::new() }
    }
}

/// A box for each ordered pair of members. Even and odd rounds have their own, so that one barrier
/// a round is enough.
struct Office<M> {
    members: usize,
    boxes: Vec<Padded<Mutex<Parcel<M>>>>,
    arrivals: Padded<AtomicUsize>,
    abandoned: AtomicBool,
}

impl<M> Office<M> {
    fn new(members: usize) -> Self {
        let boxes = (0..2 * members * members).map(|_| Padded::default()).collect();
        Self { members, boxes, arrivals: Padded::default(), abandoned: AtomicBool::new(false) }
    }

    fn open(&self, step: usize, from: usize, to: usize) -> MutexGuard<'_, Parcel<M>> {
        let at = (step % 2 * self.members + from) * self.members + to;
        self.boxes[at].0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Waits until all members have reached `step`. A round is far shorter than a sleep.
    fn meet(&self, step: usize) -> Result<()> {
        const SPINS_BEFORE_YIELDING: u32 = 1 << 10;
        self.arrivals.0.fetch_add(1, Ordering::AcqRel);
        let mut spins = 0;
        while self.arrivals.0.load(Ordering::Acquire) < step * self.members {
            if spins < SPINS_BEFORE_YIELDING {
                spins += 1;
                std::hint::spin_loop();
            } else if self.abandoned.load(Ordering::Relaxed) {
                return Err(Error::Stopped);
            } else {
                std::thread::yield_now();
            }
        }
        Ok(())
    }
}

/// Frees the other members when a node program panics, so that the panic reaches the caller.
struct LeaveOnPanic<'a>(&'a AtomicBool);

impl Drop for LeaveOnPanic<'_> {
    fn drop(&mut self) {
        self.0.fetch_or(std::thread::panicking(), Ordering::Relaxed);
    }
}

struct TeamPost<'a, M> {
    office: &'a Office<M>,
    member: usize,
    block_size: u32,
    links: &'a Links,
    probe_links: &'a Links,
    step: usize,
    outgoing: Vec<Parcel<M>>,
}

impl<'a, M> TeamPost<'a, M> {
    fn new<P>(office: &'a Office<M>, member: usize, block_size: usize, job: &'a Job<P>) -> Self {
        let (links, probe_links) = (&*job.edges.links, &*job.probe_edges().links);
        let outgoing = (0..office.members).map(|_| Parcel::default()).collect();
        Self {
            office,
            member,
            block_size: block_size as u32,
            links,
            probe_links,
            step: 0,
            outgoing,
        }
    }
}

impl<M: Wire> Post<M> for TeamPost<'_, M> {
    fn exchange(
        &mut self,
        status: Status,
        letters: &mut Mail<M>,
        probes: &mut Mail<()>,
    ) -> Result<Status> {
        letters.sort_out(self.links, self.block_size, self.member, |to, letter, ports| {
            self.outgoing[to].letters.push(Letter { ports, ..letter.clone() });
        });
        probes.sort_out(self.probe_links, self.block_size, self.member, |to, probe, ports| {
            self.outgoing[to].probes.push(Letter { ports, ..*probe });
        });
        self.step += 1;
        for (to, parcel) in self.outgoing.iter_mut().enumerate() {
            parcel.status = status;
            std::mem::swap(parcel, &mut self.office.open(self.step, self.member, to));
        }
        self.office.meet(self.step)?;
        let mut all = Status::IDLE;
        for from in 0..self.office.members {
            let parcel = &mut *self.office.open(self.step, from, self.member);
            all = all.merge(parcel.status);
            letters.arriving(from, self.member).append(&mut parcel.letters);
            probes.arriving(from, self.member).append(&mut parcel.probes);
        }
        Ok(all)
    }
}
