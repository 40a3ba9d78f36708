//! One node's labels, and the order in which it sends them.
//!
//! Labels whose rounded distance fell go first, the least first. That is Lenzen and Peleg's source
//! detection, so each is final within K + k rounds. A label whose true weight alone fell uses a round
//! that would otherwise be idle. If the waves become quiet, the true weights are therefore exact.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use congest_core::{InEdge, NodeId, Outbox, Wake, Words, wire_struct, words};
use hashbrown::HashTable;

use crate::Rounding;

/// The least true weight and the least rounded distance of the known paths from a source.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Label {
    pub weight: u64,
    pub rounded: u32,
    pub source: NodeId,
}
wire_struct!(Label { source, rounded, weight }, |it| {
    let (source, weight) = (Words::origin(it.source), Words::weight(it.weight));
    words!(
        "the wave from {} has come a distance of {} (rounded distance {})",
        source,
        weight,
        it.rounded
    )
});

const NO_CUTOFF: Label = Label { weight: u64::MAX, rounded: u32::MAX, source: NodeId(u32::MAX) };

/// A label in a table, in 16 bytes. A rounded distance is at most 2³¹, and a weight below 2⁶³.
#[derive(Clone, Copy, Debug)]
struct Entry {
    /// The weight, doubled, plus 1 if the neighbours have not heard the label as it is now.
    weight_and_unsent: u64,
    rounded: u32,
    source: NodeId,
}

impl Entry {
    #[inline]
    fn new(Label { weight, rounded, source }: Label, unsent: bool) -> Self {
        Self {
            weight_and_unsent: weight.min(u64::MAX >> 1) << 1 | u64::from(unsent),
            rounded,
            source,
        }
    }

    #[inline]
    fn label(self) -> Label {
        Label { weight: self.weight_and_unsent >> 1, rounded: self.rounded, source: self.source }
    }

    #[inline]
    fn is_unsent(self) -> bool {
        self.weight_and_unsent & 1 == 1
    }
}

/// A label's place in the queue: its rounded distance, or after all of those, its true weight.
type Turn = Reverse<(u64, NodeId)>;

#[inline]
fn urgent(label: Label) -> Turn {
    Reverse((label.rounded.into(), label.source))
}

#[inline]
fn when_idle(label: Label) -> Turn {
    Reverse((label.weight | 1 << 63, label.source))
}

#[inline]
fn hash(source: NodeId) -> u64 {
    let spread = u64::from(source.0).wrapping_mul(0x9E37_79B9_7F4A_7C15);
    spread ^ spread >> 32
}

#[derive(Clone, Debug)]
pub(super) struct Labels {
    /// Labels past this are turned away, because the node already follows enough nearer sources.
    cutoff: Label,
    table: HashTable<Entry>,
    /// Has each unsent label within the horizon. Other turns are stale, and are passed over.
    queue: BinaryHeap<Turn>,
    /// The node's own id, if it is a source. It then keeps all labels, and sends only its own.
    own: Option<NodeId>,
    /// The labels sent so far because their true weight alone fell.
    refinements: u32,
}

impl Labels {
    pub fn new(own: Option<NodeId>) -> Self {
        let (table, queue) = Default::default();
        let mut labels = Self { cutoff: NO_CUTOFF, table, queue, own, refinements: 0 };
        if let Some(source) = own {
            labels.insert(Entry::new(Label { weight: 0, rounded: 0, source }, true));
        }
        labels
    }

    /// Starts a pass. Each label is rounded afresh, as if its path were one edge. After a widening,
    /// all are sent again, because a neighbour may have had no room for them.
    pub fn restart(&mut self, rounding: Rounding, scale: u32, widened: bool) {
        self.queue.clear();
        if widened {
            self.cutoff = NO_CUTOFF;
        }
        for entry in &mut self.table {
            let (mut label, is_own) = (entry.label(), self.own == Some(entry.source));
            label.rounded = if is_own { 0 } else { rounding.capped_weight(label.weight, scale) };
            let unsent = entry.is_unsent() || (widened && (is_own || self.own.is_none()));
            *entry = Entry::new(label, unsent);
            if unsent && label.rounded <= rounding.horizon() {
                self.queue.push(urgent(label));
            }
        }
    }

    /// Notes a path. Returns whether that gave the node something to send.
    #[inline]
    pub fn hear(&mut self, heard: Label, horizon: u32, breadth: u32) -> bool {
        if heard > self.cutoff {
            return false;
        }
        let relays = self.own.is_none();
        let (label, turn) = match self.find(heard.source) {
            Some(entry) => {
                let known = entry.label();
                if known.weight <= heard.weight && known.rounded <= heard.rounded {
                    return false;
                }
                let (weight, rounded) =
                    (known.weight.min(heard.weight), known.rounded.min(heard.rounded));
                let (label, was_unsent) = (Label { weight, rounded, ..known }, entry.is_unsent());
                *entry = Entry::new(label, relays);
                match (rounded < known.rounded, was_unsent) {
                    (true, _) => (label, urgent(label)),
                    (false, false) => (label, when_idle(label)),
                    (false, true) => return false,
                }
            }
            None => {
                self.insert(Entry::new(heard, relays));
                if relays && self.table.len() > breadth as usize + breadth as usize / 4 {
                    self.keep_nearest(breadth as usize);
                }
                (heard, urgent(heard))
            }
        };
        let is_due = relays && label.rounded <= horizon;
        if is_due {
            self.queue.push(turn);
        }
        is_due
    }

    /// Sends the label whose turn it is. Once the node has sent its labels again twice over, one whose
    /// true weight alone fell waits for the round that `not_before` gives.
    #[inline]
    pub fn send_next(
        &mut self,
        out: &mut impl Outbox<Label>,
        not_before: impl Fn(u64) -> u64,
    ) -> Wake {
        let holds_back = self.refinements as usize > 2 * self.table.len();
        while let Some(&turn @ Reverse((_, source))) = self.queue.peek() {
            // A turn from before the rounded distance fell again must not jump the queue.
            let is_current = |label| turn == urgent(label) || turn <= when_idle(label);
            let entry = self.find(source).filter(|it| it.is_unsent() && is_current(it.label()));
            if let Some(entry) = entry {
                let (label, is_refinement) = (entry.label(), turn != urgent(entry.label()));
                if is_refinement && holds_back && not_before(label.weight) > out.round() {
                    return Wake::at(not_before(label.weight));
                }
                *entry = Entry::new(label, false);
                out.broadcast(label);
                self.queue.pop();
                self.refinements = self.refinements.saturating_add(is_refinement.into());
                return Wake::next_if(!self.queue.is_empty());
            }
            self.queue.pop();
        }
        Wake::NEVER
    }

    pub fn len(&self) -> usize {
        self.table.len()
    }

    /// Whether the node has forgotten a source since the last widening.
    pub fn is_crowded(&self) -> bool {
        self.cutoff != NO_CUTOFF
    }

    /// The weight of the lightest label that waits to be sent.
    pub fn lightest_unsent(&self) -> Option<u64> {
        self.table.iter().filter(|entry| entry.is_unsent()).map(|entry| entry.label().weight).min()
    }

    /// The true weights, in ascending order of source.
    pub fn edges(&self) -> Vec<InEdge> {
        let edge = |entry: &Entry| InEdge { from: entry.source, weight: entry.label().weight };
        let mut edges: Vec<_> = self.table.iter().map(edge).collect();
        edges.sort_unstable();
        edges
    }

    #[inline]
    fn find(&mut self, source: NodeId) -> Option<&mut Entry> {
        self.table.find_mut(hash(source), |entry| entry.source == source)
    }

    #[inline]
    fn insert(&mut self, entry: Entry) {
        self.table.insert_unique(hash(entry.source), entry, |entry| hash(entry.source));
    }

    #[inline(never)]
    fn keep_nearest(&mut self, count: usize) {
        let mut labels: Vec<_> = self.table.iter().map(|entry| entry.label()).collect();
        let cutoff = *labels.select_nth_unstable(count - 1).1;
        self.table.retain(|entry| entry.label() <= cutoff);
        self.cutoff = cutoff;
    }
}
