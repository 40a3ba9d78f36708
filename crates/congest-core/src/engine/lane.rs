//! One program on one block of nodes: the two halves of a round.

use super::calendar::{Calendar, NEVER};
use super::letter::{Letter, Mail};
use super::outbox::{NodeOutbox, Rules, Tally};
use super::prefetch::prefetch;
use crate::graph::NO_EDGE;
use crate::{Arrival, Edges, NodeId, Program, Violation};

/// What a lane keeps between programs, so that starting one costs nothing for each node.
pub(crate) struct LaneMemory {
    pub calendar: Calendar,
    /// The nodes that were awake in this round.
    pub due: Vec<u32>,
    woken: Vec<u32>,
}

impl LaneMemory {
    pub fn new(nodes: usize) -> Self {
        Self { calendar: Calendar::new(nodes), due: Vec::new(), woken: Vec::new() }
    }
}

pub(super) struct Lane<'a, P: Program> {
    pub program: &'a P,
    pub edges: &'a Edges,
    /// The slot of the node that has `states[0]`.
    pub first: u32,
    pub states: &'a mut [P::State],
    pub memory: &'a mut LaneMemory,
    pub mail: Mail<P::Message>,
}

/// Woken nodes are moved to the calendar in batches of about this size, which stay in the cache.
const WOKEN_BATCH: usize = 2048;

/// A round is dense if more than one node in this many has sent.
const DENSE_SHARE: usize = 64;

/// States are fetched ahead of time for the letter that is this far ahead.
const LOOK_AHEAD: usize = 8;

impl<P: Program> Lane<'_, P> {
    /// Lets the nodes that are due send. Each send counts as one message in the node's `traffic`, if it has one.
    #[inline(never)]
    pub fn send(
        &mut self,
        round: u64,
        rules: &Rules<'_>,
        traffic: &mut [i64],
    ) -> Result<Tally, Violation> {
        let LaneMemory { calendar, due, woken } = &mut *self.memory;
        calendar.take_due(round, due);
        self.mail.clear();
        if woken.len() < due.len() {
            woken.resize(due.len(), 0);
        }
        let mut out =
            NodeOutbox::new(rules, self.edges, round, &mut self.mail.own, (self.first, traffic));
        let mut count = 0;
        let next = next_round(round);
        for (position, &node) in due.iter().enumerate() {
            if let Some(&ahead) = due.get(position + 2 * LOOK_AHEAD) {
                prefetch(self.states, ahead as usize);
                prefetch(&self.edges.links.offsets, ahead as usize);
            }
            out.node = NodeId(self.first + node);
            let wake = self.program.send(&mut self.states[node as usize], &mut out).0;
            woken[count] = node;
            count += usize::from(wake <= next);
            if (wake > next) & (wake != NEVER) {
                calendar.set_timer(node, wake, round);
            }
        }
        calendar.wake_next(&woken[..count]);
        out.close()
    }

    /// Hands all of the round's letters to their receivers, which must be in this block.
    #[inline]
    pub fn deliver(&mut self, round: u64) {
        let mail = std::mem::take(&mut self.mail);
        for letters in [&mail.from_below, &mail.own, &mail.from_above] {
            if letters.len() > self.states.len() / DENSE_SHARE {
                self.hand_over_many(letters, round);
            } else if !letters.is_empty() {
                self.hand_over(letters, round);
            }
        }
        self.mail = mail;
    }

    #[inline(never)]
    fn hand_over(&mut self, letters: &[Letter<P::Message>], round: u64) {
        let prefetches = self.is_worth_prefetching(letters.len());
        let LaneMemory { calendar, woken, .. } = &mut *self.memory;
        let (targets, weights) = (&self.edges.links.targets[..], &self.edges.weights[..]);
        let (program, first, states) = (self.program, self.first, &mut *self.states);
        let mut count = 0;
        let next = next_round(round);
        let ahead = if prefetches { letters } else { &[] };
        let mut ahead = ahead.windows(2 * LOOK_AHEAD + 1);
        for letter in letters {
            ahead.next().inspect(|ahead| fetch(ahead, self.edges, first, states));
            let ports = letter.ports.start as usize..letter.ports.end as usize;
            if count + ports.len() > woken.len() {
                calendar.wake_next(&woken[..count]);
                count = 0;
                woken.resize(woken.len().max(ports.len()).max(WOKEN_BATCH), 0);
            }
            let (woken, from) = (&mut woken[..], self.edges.layout.id(letter.from));
            for (target, &weight) in targets[ports.clone()].iter().zip(&weights[ports]) {
                let node = target.0.wrapping_sub(first);
                let arrival = Arrival::new(from, weight_of(weight), round);
                let wake = program.receive(&mut states[node as usize], arrival, &letter.message).0;
                // Whether a message is news is unpredictable, so the append has no branch.
                woken[count] = node;
                count += usize::from(wake <= next);
                if (wake > next) & (wake != NEVER) {
                    calendar.set_timer(node, wake, round);
                }
            }
        }
        calendar.wake_next(&woken[..count]);
    }

    /// The same for a dense round. A woken node's bit is set in place, so no address depends on
    /// whether a message was news, and the processor can overlap many deliveries.
    #[inline(never)]
    fn hand_over_many(&mut self, letters: &[Letter<P::Message>], round: u64) {
        let ahead = if self.is_worth_prefetching(letters.len()) { letters } else { &[] };
        let mut ahead = ahead.windows(2 * LOOK_AHEAD + 1);
        let (targets, weights) = (&self.edges.links.targets[..], &self.edges.weights[..]);
        let (program, first, states) = (self.program, self.first, &mut *self.states);
        let (next, mut timers) = (next_round(round), Vec::new());
        self.memory.calendar.wake_next_in_bulk(|woken| {
            for letter in letters {
                ahead.next().inspect(|ahead| fetch(ahead, self.edges, first, states));
                let ports = letter.ports.start as usize..letter.ports.end as usize;
                let (from, message) = (self.edges.layout.id(letter.from), &letter.message);
                for (target, &weight) in targets[ports.clone()].iter().zip(&weights[ports]) {
                    let node = target.0.wrapping_sub(first);
                    let arrival = Arrival::new(from, weight_of(weight), round);
                    let wake = program.receive(&mut states[node as usize], arrival, message).0;
                    woken[node as usize / 64] |= u64::from(wake <= next) << (node % 64);
                    if (wake > next) & (wake != NEVER) {
                        timers.push((node, wake));
                    }
                }
            }
        });
        timers
            .into_iter()
            .for_each(|(node, wake)| self.memory.calendar.set_timer(node, wake, round));
    }

    /// The processor keeps few states in its cache. In a network of moderate size, it foresees small
    /// ones if neighbours are near each other, or if many nodes have sent.
    fn is_worth_prefetching(&self, letters: usize) -> bool {
        let bytes = size_of_val(self.states);
        let is_dense = letters > self.states.len() / 8 && bytes <= 1 << 21;
        let is_near = !self.edges.links.is_scattered && bytes <= 1 << 22;
        bytes > 1 << 18 && !(size_of::<P::State>() <= 32 && (is_dense || is_near))
    }
}

/// Asks for the links of the last of these letters, and for the receivers of the middle one.
#[inline(always)]
fn fetch<M, S>(ahead: &[Letter<M>], edges: &Edges, first: u32, states: &[S]) {
    let [near, far] = [LOOK_AHEAD, 2 * LOOK_AHEAD].map(|at| ahead[at].ports.start as usize);
    prefetch(&edges.links.targets, far);
    prefetch(&edges.weights, far);
    prefetch(edges.layout.ids(), ahead[LOOK_AHEAD].from.index());
    // A fixed count needs no branch. Past a short row it only fetches a state in vain.
    if let Some(receivers) = edges.links.targets[near..].first_chunk::<4>() {
        receivers.iter().for_each(|to| prefetch(states, to.0.wrapping_sub(first) as usize));
    }
}

/// In a directed graph, whether a link has an edge this way is unpredictable.
#[inline(always)]
fn weight_of(stored: u64) -> Option<u64> {
    std::hint::select_unpredictable(stored != NO_EDGE, Some(stored), None)
}

/// The bound is never reached. It lets the compiler drop the timers from programs that set none.
#[inline]
fn next_round(round: u64) -> u64 {
    round.min(1 << 63) + 1
}
