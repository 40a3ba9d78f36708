//! What a generator draws on: random weights, shuffled ids, and one share of the edges.

use std::ops::Range;

use congest_core::{Edge, GraphSize, NodeId, Share};
use rand::rngs::Xoshiro256PlusPlus;
use rand::{Rng, SeedableRng};

use crate::edges::push_tightly;

/// A generator's surface. Node 0 is the source, and keeps its place when the ids are shuffled.
pub(super) struct Canvas {
    pub nodes: u64,
    /// The least light weight.
    pub min: u64,
    /// The greatest light weight.
    pub max: u64,
    random: Xoshiro256PlusPlus,
    labels: Option<Vec<u32>>,
    owned: Range<usize>,
    size: GraphSize,
    edges: Vec<Edge>,
    /// Whether memory for an edge was refused.
    overflowed: bool,
}

impl Canvas {
    /// `edges` is an empty vector, with room for the edges to come.
    pub fn new(
        nodes: usize,
        seed: u64,
        weights: (u64, u64),
        share: Share,
        edges: Vec<Edge>,
    ) -> Self {
        Self {
            nodes: nodes as u64,
            min: weights.0,
            max: weights.1,
            random: Xoshiro256PlusPlus::seed_from_u64(seed),
            labels: None,
            owned: share.owned(nodes),
            size: GraphSize { nodes, edges: 0, max_weight: 0 },
            edges,
            overflowed: false,
        }
    }

    /// Shuffles the ids without using up the random stream, so the graph is otherwise the same.
    pub fn shuffle_ids(&mut self) {
        let stream = self.random.clone();
        self.random = Xoshiro256PlusPlus::seed_from_u64(self.random.next_u64());
        let mut labels: Vec<u32> = (0..self.nodes as u32).collect();
        self.shuffle(&mut labels[1..]);
        (self.random, self.labels) = (stream, Some(labels));
    }

    pub fn shuffle(&mut self, items: &mut [u32]) {
        for last in (1..items.len()).rev() {
            items.swap(last, self.between(0, last as u64) as usize);
        }
    }

    /// A number in `low..=high`. rand's own range sampling may change between its releases.
    pub fn between(&mut self, low: u64, high: u64) -> u64 {
        low + scale_down(self.random.next_u64(), u128::from(high - low) + 1)
    }

    pub fn light(&mut self) -> u64 {
        self.between(self.min, self.max)
    }

    /// A weight above that of any path of light edges.
    pub fn heavy(&mut self) -> u64 {
        let least = self.nodes * self.max.max(1);
        self.between(least, 2 * least)
    }

    pub fn arc(&mut self, from: u64, to: u64, weight: u64) {
        let label = |node: u64| {
            NodeId(self.labels.as_ref().map_or(node as u32, |labels| labels[node as usize]))
        };
        let (from, to) = (label(from), label(to));
        self.size.edges += 1;
        self.size.max_weight = self.size.max_weight.max(weight);
        if self.owned.contains(&from.index()) || self.owned.contains(&to.index()) {
            self.overflowed = self.overflowed
                || push_tightly(&mut self.edges, Edge { from, to, weight }).is_err();
        }
    }

    pub fn link(&mut self, one: u64, other: u64, weight: u64) {
        self.arc(one, other, weight);
        self.arc(other, one, weight);
    }

    pub fn light_link(&mut self, one: u64, other: u64) {
        let weight = self.light();
        self.link(one, other, weight);
    }

    pub fn heavy_link(&mut self, one: u64, other: u64) {
        let weight = self.heavy();
        self.link(one, other, weight);
    }

    /// A light grid, `width` nodes wide, over the nodes `0..count`. Width 1 is a path.
    pub fn strip(&mut self, count: u64, width: u64) {
        for node in 0..count {
            if (node + 1) % width != 0 && node + 1 < count {
                self.light_link(node, node + 1);
            }
            if node + width < count {
                self.light_link(node, node + width);
            }
        }
    }

    /// The size of the whole graph and this share's edges, or the number of edges if they did not fit.
    pub fn finish(mut self) -> Result<(GraphSize, Vec<Edge>), u64> {
        if self.overflowed {
            return Err(self.size.edges);
        }
        self.edges.shrink_to_fit();
        Ok((self.size, self.edges))
    }
}

/// Maps 64 random bits to `0..count`.
pub(super) fn scale_down(bits: u64, count: u128) -> u64 {
    ((u128::from(bits) * count) >> 64) as u64
}
