//! A rough cost model of one level of an algorithm: the input graph, or the skeleton as a clique.

use congest_core::Facts;
use hopsets::{EagerWaves, Sampling};

use crate::Parameters;

/// Most graphs need one try, and those with many nearly equal paths three.
const LIKELY_TRIES: u32 = 3;
/// How often a node sends an eager label, as it improves, on a graph with many routes.
const SENDS_OF_A_LABEL: f64 = 4.0;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Cost {
    pub rounds: f64,
    pub deliveries: f64,
}

pub(crate) struct Level {
    facts: Facts,
    edges: f64,
    hops: f64,
    /// k.
    pub skeleton: f64,
    /// K.
    horizon: f64,
    calls: f64,
    /// Of all calls together.
    scales: f64,
}

impl Level {
    pub fn exact(facts: Facts, edges: u64, hops: u64, parameters: &Parameters) -> Self {
        let (ratio, constants) = (parameters.ratio, parameters.constants);
        let bounds = constants.call_bounds(max_distance(facts), facts.nodes, ratio.left_over());
        let sampling = parameters.exact_sampling();
        Self::new(facts, edges, hops, (&sampling, ratio.precision()), &bounds, parameters)
    }

    pub fn approximate(
        facts: Facts,
        edges: u64,
        hops: u64,
        precision: u64,
        parameters: &Parameters,
    ) -> Self {
        let sampling = parameters.approximate_sampling();
        Self::new(facts, edges, hops, (&sampling, precision), &[max_distance(facts)], parameters)
    }

    /// `bounds` has the bound on the distances in each call.
    fn new(
        facts: Facts,
        edges: u64,
        hops: u64,
        (sampling, precision): (&Sampling, u64),
        bounds: &[u64],
        parameters: &Parameters,
    ) -> Self {
        let hops = hops.clamp(1, facts.nodes.max(1));
        // A run fails at once if it can't round, and then costs nothing.
        let roundings: Vec<_> = bounds
            .iter()
            .filter_map(|&bound| parameters.rounding(hops, precision, bound, bound).ok())
            .collect();
        Self {
            facts,
            edges: edges as f64,
            hops: hops as f64,
            skeleton: expected_size(sampling, facts, hops),
            horizon: roundings.first().map_or(0.0, |rounding| rounding.horizon().into()),
            calls: bounds.len() as f64,
            scales: roundings.iter().map(|rounding| rounding.scales().count() as f64).sum(),
        }
    }

    /// The whole cost on a network with timed waves, given that of one Step 4.
    pub fn timed(&self, step_4: Cost) -> Cost {
        let waves = self.scales * (self.horizon + self.skeleton);
        // At about half of the scales, a wave crosses few edges.
        let deliveries = self.scales / 2.0 * self.skeleton * self.edges;
        Cost {
            rounds: waves + self.calls * (self.hops + step_4.rounds),
            deliveries: deliveries + self.calls * step_4.deliveries,
        }
    }

    /// The same with eager waves. With the ladder of ratios, they need only `one_call`.
    pub fn eager(&self, step_4: Cost, one_call: bool) -> Cost {
        let tries = f64::from(LIKELY_TRIES) * if one_call { 1.0 } else { self.calls };
        let labels = self.skeleton.min(EagerWaves::breadth_after(LIKELY_TRIES - 1).into());
        let waves = self.hops + SENDS_OF_A_LABEL * labels;
        // A pass, its outlook, Step 6 and their probes each take a few trips over the tree.
        let on_the_tree = 6.0 * self.facts.diameter_bound as f64;
        Cost {
            rounds: tries * (waves + step_4.rounds + on_the_tree),
            deliveries: tries * (SENDS_OF_A_LABEL * labels * self.edges + step_4.deliveries),
        }
    }

    /// The whole cost as a clique that a network with these facts simulates.
    pub fn in_clique(&self, host: Facts) -> Cost {
        let (nodes, diameter) = (self.facts.nodes as f64, host.diameter_bound as f64);
        let rounds = self.scales * self.horizon + self.calls * self.hops;
        let values = nodes * (self.scales / 2.0 * self.skeleton + self.calls * self.hops);
        Cost {
            rounds: rounds * diameter + values,
            deliveries: rounds * nodes + values * (diameter + self.edges / nodes),
        }
    }
}

/// About how many nodes a sample has.
pub(crate) fn expected_size(sampling: &Sampling, facts: Facts, hops: u64) -> f64 {
    (sampling.rate(facts.nodes, hops) * facts.nodes as f64).max(1.0)
}

fn max_distance(facts: Facts) -> u64 {
    facts.nodes.saturating_mul(facts.max_weight)
}
