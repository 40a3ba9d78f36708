//! One scale of the waves, as a node program.
//!
//! The timetable makes a value final by the time it is sent. So a node needs no table of distances,
//! only a bit for each source and a short queue, which keeps the whole network in the cache.

use std::hint::select_unpredictable;

use congest_core::{Arrival, NodeId, Outbox, Program, Wake, Words, wire_struct, words};

use super::queue::{Entry, NONE, Queue};
use super::timetable::Timetable;
use crate::Rounding;

/// A rounded distance from the source of this rank.
#[derive(Clone, Copy)]
pub(super) struct Front {
    source: u32,
    distance: u32,
}
wire_struct!(Front { source, distance });

/// The rank of a node that is no source.
const NO_RANK: u32 = u32::MAX;

/// One node's state over all scales, in one cache line.
#[derive(Clone)]
#[repr(align(64))]
pub(super) struct Table {
    unsent: Queue,
    /// A bit for each source that has been sent. Then, if the node keeps them, each source's least
    /// estimate so far.
    words: Box<[u64]>,
    sent: u32,
    rank: u32,
}

impl Table {
    pub fn new(sources: usize, rank: Option<u32>, keeps_estimates: bool) -> Self {
        let mut words = vec![0; sources.div_ceil(64)];
        if keeps_estimates {
            words.resize(words.len() + sources, u64::MAX);
        }
        Self { unsent: Queue::EMPTY, words: words.into(), sent: 0, rank: rank.unwrap_or(NO_RANK) }
    }

    /// Each source's estimate, with `u64::MAX` for none. Empty if the node keeps none.
    pub fn estimates(&self, sources: usize) -> &[u64] {
        &self.words[sources.div_ceil(64)..]
    }

    #[inline]
    fn is_done(&self, source: u32) -> bool {
        self.words[source as usize / 64] >> (source % 64) & 1 == 1
    }
}

/// It runs on the weights as the scale rounds them.
pub(super) struct Wave<'a, T> {
    pub timetable: &'a T,
    pub rounding: Rounding,
    pub scale: u32,
    /// By rank.
    pub sources: &'a [NodeId],
    pub stop_at_sources: bool,
}

impl<T: Timetable> Wave<'_, T> {
    fn start(&self, table: &mut Table) {
        while table.unsent.least() != NONE {
            table.unsent.pop();
        }
        if std::mem::take(&mut table.sent) > 0 {
            table.words[..self.sources.len().div_ceil(64)].fill(0);
        }
        if table.rank != NO_RANK {
            let source = table.rank;
            table.unsent.push(self.entry(Front { source, distance: 0 }), source);
        }
    }

    #[inline]
    fn entry(&self, Front { source, distance }: Front) -> Entry {
        u64::from(distance.wrapping_add(self.timetable.delay(source))) << 32 | u64::from(source)
    }

    #[inline]
    fn note(&self, table: &mut Table, Front { source, distance }: Front) {
        if let Some(least) = table.words.get_mut(self.sources.len().div_ceil(64) + source as usize)
        {
            *least = self.rounding.estimate(distance, self.scale).unwrap_or(u64::MAX).min(*least);
        }
    }
}

impl<T: Timetable> Program for Wave<'_, T> {
    type State = Table;
    type Message = Front;
    const EDGES_ONLY: bool = true;

    fn in_words(&self, &Front { source, distance }: &Front) -> Option<Words> {
        let source = Words::origin(self.sources[source as usize]);
        let weight = Words::weight(self.rounding.estimate(distance, self.scale)?);
        Some(words!(
            "the wave from {} has come a distance of at most {} (rounded distance {} at scale {})",
            source,
            weight,
            distance,
            self.scale
        ))
    }

    #[inline]
    fn send(&self, table: &mut Table, out: &mut impl Outbox<Front>) -> Wake {
        if out.round() == 1 {
            self.start(table);
        }
        let mut may_send = true;
        while table.unsent.least() != NONE {
            let entry = table.unsent.least();
            let (priority, source) = ((entry >> 32) as u32, entry as u32);
            if !table.is_done(source) {
                let due = self.timetable.due(priority, table.sent);
                if due > out.round() || !may_send {
                    return Wake::at(due);
                }
                let front = Front { source, distance: priority - self.timetable.delay(source) };
                out.broadcast(front);
                self.note(table, front);
                table.words[source as usize / 64] |= 1 << (source % 64);
                table.sent += 1;
                may_send = T::SENDS_ALL;
            }
            table.unsent.pop();
        }
        Wake::NEVER
    }

    /// Whether a value is news is unpredictable, so there is no branch on it. For the same reason,
    /// a node with a new first value wakes at once, and only then works out when that is due.
    #[inline]
    fn receive(&self, table: &mut Table, arrival: Arrival, heard: &Front) -> Wake {
        let distance = arrival.weight.unwrap_or(u32::MAX.into()) + u64::from(heard.distance);
        let front = Front { distance: distance as u32, ..*heard };
        let in_range = distance <= self.rounding.horizon().into();
        if self.stop_at_sources & (table.rank != NO_RANK) {
            if in_range {
                self.note(table, front);
            }
            return Wake::NEVER;
        }
        let is_news = in_range & !table.is_done(front.source);
        let entry = select_unpredictable(is_news, self.entry(front), NONE);
        let is_first = entry < table.unsent.least();
        table.unsent.push(entry, front.source);
        Wake::next_if(is_first)
    }
}
