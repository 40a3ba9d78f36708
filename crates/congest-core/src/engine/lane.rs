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
    /// The id of the node that has `states[0]`.
    pub first: u32,
    pub states: &'a mut [P::State],
    pub memory: &'a mut LaneMemory,
    pub mail: Mail<P::Message>,
}

/// Woken nodes are moved to the calendar in batches of about this size, which stay in the cache.
const WOKEN_BATCH: usize = 2048;

/// States are fetched ahead of time for the letter that is this far ahead.
const LOOK_AHEAD: usize = 8;

impl<P: Program> Lane<'_, P> {
    /// Lets the nodes that are due send.
    #[inline(never)]
    pub fn send(&mut self, round: u64, rules: &Rules<'_>) -> Result<Tally, Violation> {
        let LaneMemory { calendar, due, woken } = &mut *self.memory;
        calendar.take_due(round, due);
        self.mail.clear();
        if woken.len() < due.len() {
            woken.resize(due.len(), 0);
        }
        let mut out = NodeOutbox::new(rules, self.edges, round, &mut self.mail.own);
        let mut count = 0;
        let next = next_round(round);
        for (position, &node) in due.iter().enumerate() {
            if let Some(&ahead) = due.get(position + 2 * LOOK_AHEAD) {
                prefetch(self.states, ahead as usize);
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
            if !letters.is_empty() {
                self.hand_over(letters, round);
            }
        }
        self.mail = mail;
    }

    #[inline(never)]
    fn hand_over(&mut self, letters: &[Letter<P::Message>], round: u64) {
        let prefetches = self.is_worth_prefetching();
        let LaneMemory { calendar, woken, .. } = &mut *self.memory;
        let (targets, weights) = (&self.edges.links.targets[..], &self.edges.weights[..]);
        let (program, first, states) = (self.program, self.first, &mut *self.states);
        let mut count = 0;
        let next = next_round(round);
        let ahead = if prefetches { letters } else { &[] };
        let mut ahead = ahead.windows(2 * LOOK_AHEAD + 1);
        for letter in letters {
            if let Some(ahead) = ahead.next() {
                let (near, far) = (
                    ahead[LOOK_AHEAD].ports.start as usize,
                    ahead[2 * LOOK_AHEAD].ports.start as usize,
                );
                prefetch(targets, far);
                prefetch(weights, far);
                // A fixed count needs no branch. Past a short row it only fetches a state in vain.
                if let Some(receivers) = targets[near..].first_chunk::<4>() {
                    receivers
                        .iter()
                        .for_each(|to| prefetch(states, to.0.wrapping_sub(first) as usize));
                }
            }
            let ports = letter.ports.start as usize..letter.ports.end as usize;
            if count + ports.len() > woken.len() {
                calendar.wake_next(&woken[..count]);
                count = 0;
                woken.resize(woken.len().max(ports.len()).max(WOKEN_BATCH), 0);
            }
            let (woken, from) = (&mut woken[..], self.edges.layout.id(letter.from));
            for (target, &weight) in targets[ports.clone()].iter().zip(&weights[ports]) {
                let node = target.0.wrapping_sub(first);
                let arrival = Arrival::new(from, (weight != NO_EDGE).then_some(weight), round);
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

    /// The processor foresees small states whose ids are near, and keeps few states in its cache.
    fn is_worth_prefetching(&self) -> bool {
        let is_foreseen = size_of::<P::State>() <= 32 && !self.edges.links.is_scattered;
        size_of_val(self.states) > 1 << 18 && !is_foreseen
    }
}

/// The bound is never reached. It lets the compiler drop the timers from programs that set none.
#[inline]
fn next_round(round: u64) -> u64 {
    round.min(1 << 63) + 1
}
