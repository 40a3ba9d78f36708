//! Who sent in which round. Two programs that share the links are simulated one after the other,
//! and the first one's log shows where a node's two messages are one.

use std::collections::BTreeMap;

use crate::transcript::Text;
use crate::{Bits, NodeId};

#[derive(Clone, Copy)]
pub(super) struct Entry {
    /// Over the whole run.
    pub round: u64,
    pub node: NodeId,
    pub bits: u32,
}

/// A message in full, for a run that goes step by step.
pub(crate) struct Contents {
    /// With the program's own header, if it has one.
    pub bits: Bits,
    /// For the transcript, if there is one.
    pub text: Text,
    pub is_probe: bool,
}

pub(crate) type ByRound = BTreeMap<(u64, NodeId), Contents>;

#[derive(Default)]
pub(super) struct Log {
    /// By round and then by node. Only the foreground keeps these.
    pub entries: Vec<Entry>,
    pub contents: ByRound,
    /// The messages over single ports, until they are added to the traffic.
    pub unicasts: Vec<(u32, u64)>,
}

impl Log {
    /// Adds the logs that the members of a team kept of the same rounds.
    pub fn merge(&mut self, logs: impl Iterator<Item = Self>) {
        let mut logs: Vec<_> = logs.collect();
        for log in &mut logs {
            self.contents.append(&mut log.contents);
            self.unicasts.append(&mut log.unicasts);
        }
        let mut rests: Vec<_> = logs.iter().map(|log| &log.entries[..]).collect();
        while let Some(round) = rests.iter().filter_map(|rest| Some(rest.first()?.round)).min() {
            for rest in &mut rests {
                let count = rest.partition_point(|entry| entry.round == round);
                self.entries.extend_from_slice(rest.split_off(..count).unwrap_or_default());
            }
        }
    }
}
