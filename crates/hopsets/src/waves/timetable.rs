//! Lemma 2.4: when a node may speak for each source, so that many waves share the links.

use congest_core::{Local, Network, NodeId, Result, words};

/// How the waves of many sources share the links (Lemma 2.4).
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Schedule {
    /// Lenzen and Peleg's source detection. Deterministic, in K + k rounds a scale for k sources.
    #[default]
    Detection,
    /// Nanongkai's random delays. Right with high probability, in (K + k)·L rounds a scale, where
    /// L = O(log n / log log n).
    Delays,
}

/// A node sends its unsent values in order of priority, each once its round has come.
pub(super) trait Timetable: Sync {
    /// Whether a node sends all values that are due, and not only the first.
    const SENDS_ALL: bool = false;

    /// What is added to a source's distances to give their priority.
    fn delay(&self, _source: u32) -> u32 {
        0
    }

    /// The first round for a value, at a node that has sent `sent` others.
    fn due(&self, priority: u32, sent: u32) -> u64;

    /// The rounds of one scale.
    fn rounds(&self, horizon: u32, sources: u32) -> u64;
}

/// A value waits one round for each smaller one, and so is final when it is sent.
pub(super) struct Detection;

impl Timetable for Detection {
    #[inline]
    fn due(&self, distance: u32, sent: u32) -> u64 {
        u64::from(distance) + u64::from(sent) + 1
    }

    fn rounds(&self, horizon: u32, sources: u32) -> u64 {
        u64::from(horizon) + u64::from(sources)
    }
}

/// With no bandwidth to share, each wave runs as if alone.
pub(super) struct Together;

impl Timetable for Together {
    const SENDS_ALL: bool = true;

    #[inline]
    fn due(&self, distance: u32, _: u32) -> u64 {
        u64::from(distance) + 1
    }

    fn rounds(&self, horizon: u32, _: u32) -> u64 {
        u64::from(horizon) + 1
    }
}

/// Each source starts in a random slot below k, so few waves meet at one node in one slot. What
/// overflows a slot waits for the next.
pub(super) struct Delays {
    delays: Vec<u32>,
    slot_rounds: u64,
}

impl Delays {
    /// The sources draw their delays, and make them known to all.
    pub fn draw<N: Network>(
        network: &mut N,
        ranks: &Local<Option<u32>>,
        nodes: &[NodeId],
        scales: u32,
    ) -> Result<Self> {
        let (sources, by_rank) = (nodes.len() as u32, nodes.to_vec());
        let drawn = network.draw(ranks, |_, rank, random| {
            rank.map(|rank| (rank, random.below(sources.into()) as u32))
        });
        let mut delays = vec![0; sources as usize];
        network.saying(move |&(rank, delay): &(u32, u32)| {
            words!("the wave from {} has the delay {}", by_rank[rank as usize], delay)
        });
        for (rank, delay) in network.gather(&drawn, |_, &drawn| drawn)? {
            delays[rank as usize] = delay;
        }

        // L waves meet with probability at most 1/L!. A node has k slots with a wave in each scale.
        let nodes = network.facts().nodes as f64;
        let tolerated_failure = (1.0 / nodes).min(1e-6);
        let needed = nodes * f64::from(sources) * f64::from(scales) / tolerated_failure;
        let (mut slot_rounds, mut factorial) = (1, 1.0);
        while factorial < needed && slot_rounds < u64::from(sources) {
            slot_rounds += 1;
            factorial *= slot_rounds as f64;
        }
        Ok(Self { delays, slot_rounds })
    }
}

impl Timetable for Delays {
    #[inline]
    fn delay(&self, source: u32) -> u32 {
        self.delays[source as usize]
    }

    #[inline]
    fn due(&self, slot: u32, _: u32) -> u64 {
        u64::from(slot) * self.slot_rounds + 1
    }

    fn rounds(&self, horizon: u32, sources: u32) -> u64 {
        (u64::from(horizon) + u64::from(sources)) * self.slot_rounds
    }
}
