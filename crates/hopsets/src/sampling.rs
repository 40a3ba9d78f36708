//! Lemma 2.5: a random set of nodes that meets every long shortest path.

use congest_core::{Local, Machine, NodeId, Result, words};

/// How skeleton nodes are chosen (Lemma 2.5). The source is always one of them.
///
/// Each node decides alone, so this takes no round. At a rate of c/h, a given run of h nodes is
/// missed with probability at most e^−c.
///
/// ```
/// use congest_core::*;
/// use hopsets::Sampling;
///
/// let graph = Graph::from_edges(1000, (1..1000).map(|v| (v - 1, v, 1)))?;
/// let mut network = Congest::new(&graph, NodeId(0), Options::default())?;
/// let chosen = Sampling::Paper.sample(&mut network, 200);
/// let chosen = network.finish(chosen)?.values;
/// assert!(chosen.windows(100).all(|run| run.contains(&true)));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Sampling {
    /// The paper's rate, 8 ln n / h. With high probability it meets a shortest path of h/2 nodes
    /// between every pair that has one.
    Paper,
    /// (2 ln n + 14) / h. It meets every run of h nodes in a shortest-path tree, except with
    /// probability below 10⁻⁶ / n.
    SingleSource,
    /// (ln n + 2) / h, for algorithms in which a miss costs only rounds.
    Lean,
    /// This probability, whatever h is.
    Rate(f64),
    /// Exactly these nodes.
    Fixed(Vec<NodeId>),
}

impl Sampling {
    /// The probability that a node is chosen, for `nodes` nodes and the hop parameter `hops`.
    pub fn rate(&self, nodes: u64, hops: u64) -> f64 {
        let (log, hops) = ((nodes.max(2) as f64).ln(), hops.max(1) as f64);
        let rate = match self {
            Self::Paper => 8.0 * log / hops,
            Self::SingleSource => (2.0 * log + 14.0) / hops,
            Self::Lean => (log + 2.0) / hops,
            Self::Rate(rate) => *rate,
            Self::Fixed(chosen) => chosen.len() as f64 / nodes as f64,
        };
        rate.min(1.0)
    }

    /// Each node decides whether it is chosen.
    pub fn sample<M: Machine>(&self, machine: &mut M, hops: u64) -> Local<bool> {
        let facts = machine.facts();
        if let Self::Fixed(chosen) = self {
            let mut chosen = chosen.clone();
            chosen.sort_unstable();
            return machine
                .local(|node| node == facts.source || chosen.binary_search(&node).is_ok());
        }
        let rate = self.rate(facts.nodes, hops);
        machine.random().into_map(|node, mut random| node == facts.source || random.chance(rate))
    }

    /// Like [`sample`](Self::sample), but a node with more than twice the mean in-degree is chosen
    /// more often, in proportion. A hub outside the skeleton would pass on every wave. No node's
    /// chance falls, and the expected size grows by at most half. One [`Machine::reduce`].
    ///
    /// [`Rate`](Self::Rate) and [`Fixed`](Self::Fixed) are kept to as they are.
    pub fn sample_by_degree<M: Machine>(
        &self,
        machine: &mut M,
        edges: &M::Edges,
        hops: u64,
    ) -> Result<Local<bool>> {
        let (facts, rate) = (machine.facts(), self.rate(machine.facts().nodes, hops));
        if rate >= 1.0 || matches!(self, Self::Rate(_) | Self::Fixed(_)) {
            return Ok(self.sample(machine, hops));
        }
        let mut degrees = machine.local(|_| 0_u64);
        machine.fold_in(edges, &mut degrees, |degree, _| *degree += 1);
        machine.saying(|&edges: &u64| words!("the count of edges is {}", edges));
        let sum = machine.reduce(&degrees, |_, &degree| Some(degree), |a, b| a + b)?;
        let twice_the_mean = 2.0 * sum.unwrap_or(0).max(1) as f64 / facts.nodes as f64;
        Ok(machine.draw(&degrees, |node, &degree, random| {
            let favour = (degree as f64 / twice_the_mean).max(1.0);
            node == facts.source || random.chance(rate * favour)
        }))
    }
}
