//! What an algorithm's phases do, in words.

use std::collections::{HashMap, HashSet};

/// A sentence for each phase of one algorithm, which a replay shows.
#[derive(Clone, Debug, Default)]
pub struct Guide {
    sentences: HashMap<String, String>,
    counting_edges: HashSet<String>,
}

impl Guide {
    /// Says in a sentence what `phase` does.
    pub fn explain(mut self, phase: &str, sentence: &str) -> Self {
        self.sentences.insert(phase.into(), sentence.into());
        self
    }

    /// Adds the phases of `other` that this guide does not explain.
    pub fn or(mut self, other: Self) -> Self {
        let is_new = |phase: &String| !self.sentences.contains_key(phase);
        self.counting_edges.extend(other.counting_edges.into_iter().filter(is_new));
        for (phase, sentence) in other.sentences {
            self.sentences.entry(phase).or_insert(sentence);
        }
        self
    }

    /// The sentence for `phase`, if there is one.
    pub fn sentence(&self, phase: &str) -> Option<&str> {
        self.sentences.get(phase).map(String::as_str)
    }

    /// Whether the distances that nodes show within `phase` are numbers of edges, not weights.
    pub fn counts_edges(&self, phase: &str) -> bool {
        self.counting_edges.contains(phase)
    }

    pub(crate) fn counting_edges_in(mut self, phase: &str) -> Self {
        self.counting_edges.insert(phase.into());
        self
    }
}
