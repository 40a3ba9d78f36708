//! Who sent in which round. Two programs that share the links are simulated one after the other,
//! and their logs show where a node's two messages are one.

use std::collections::BTreeMap;

use serde_json::Value;

use crate::{Bits, NodeId};

#[derive(Clone, Copy)]
pub(super) struct Entry {
    /// Over the whole run.
    pub round: u64,
    pub node: NodeId,
    /// The size, or [`Entry::BARE_PROBE`].
    pub bits: u32,
}

impl Entry {
    pub const BARE_PROBE: u32 = u32::MAX;

    #[inline]
    pub fn key(&self) -> (u64, NodeId) {
        (self.round, self.node)
    }

    /// The size, if a probe that travels alone has `probe_bits`.
    #[inline]
    pub fn size(&self, probe_bits: u64) -> u64 {
        if self.bits == Self::BARE_PROBE { probe_bits } else { self.bits.into() }
    }
}

/// A message in full, for a run that goes step by step.
pub(super) struct Contents {
    /// With the program's own header, if it has one.
    pub bits: Bits,
    /// For the transcript, if there is one.
    pub text: Value,
    pub is_probe: bool,
}

#[derive(Default)]
pub(super) struct Log {
    /// By round and then by node.
    pub entries: Vec<Entry>,
    pub contents: BTreeMap<(u64, NodeId), Contents>,
}

impl Log {
    /// Adds the logs that the members of a team kept of the same rounds.
    pub fn merge(&mut self, logs: impl Iterator<Item = Self>) {
        let start = self.entries.len();
        for mut log in logs {
            self.entries.append(&mut log.entries);
            self.contents.append(&mut log.contents);
        }
        self.entries[start..].sort_by_key(|entry| entry.round);
    }

    /// Visits the sends that are in both logs.
    pub fn for_each_shared(&self, other: &Self, mut visit: impl FnMut(&Entry, &Entry)) {
        let (mut own, mut others) = (&self.entries[..], &other.entries[..]);
        while let (Some(first), Some(other)) = (own.first(), others.first()) {
            match first.key().cmp(&other.key()) {
                std::cmp::Ordering::Less => own = skip_to(own, other.key()),
                std::cmp::Ordering::Greater => others = skip_to(others, first.key()),
                std::cmp::Ordering::Equal => {
                    visit(first, other);
                    (own, others) = (&own[1..], &others[1..]);
                }
            }
        }
    }
}

/// Drops the entries before `key`, in time logarithmic in their number.
#[inline]
fn skip_to(entries: &[Entry], key: (u64, NodeId)) -> &[Entry] {
    let mut bound = 1;
    while entries.get(bound).is_some_and(|entry| entry.key() < key) {
        bound *= 2;
    }
    let unknown = &entries[bound / 2 + 1..bound.min(entries.len())];
    &entries[bound / 2 + 1 + unknown.partition_point(|entry| entry.key() < key)..]
}
