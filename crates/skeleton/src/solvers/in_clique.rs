//! Step 4 of Theorems 5.3 and 6.3: a clique algorithm on the skeleton, simulated by Lemma 5.1.
//!
//! That *inner level* bounds the worst case, but it is costly. So lean constants first send the root
//! edges on demand, and turn to the inner level only when that has cost as much as it would.

use bclique::Clique;
use congest_core::{Facts, Local, Network, Result};
use sssp_scaling::Instance;

use super::on_demand;
use crate::five_steps::Approximation;
use crate::level::Level;
use crate::{ByMessages, Gather, GrowingSkeleton, Parameters, SixSteps, Skeleton, Solver};

/// The clique algorithm that solves the skeleton.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Inner {
    /// Lemma 5.2.
    Exact,
    /// Lemma 6.2, with a relative error of 1/`precision`.
    Approximate { precision: u64 },
}

#[derive(Clone, Debug)]
pub(crate) struct InClique {
    inner: Inner,
    hops: u64,
    parameters: Parameters,
    /// The rounds that edges on demand may take, instead of the inner level's forecast.
    budget: Option<u64>,
}

impl InClique {
    pub fn new(inner: Inner, hops: u64, outer: &Parameters) -> Self {
        let is_forced = outer.inner_hops.is_some() || !outer.is_lean();
        Self { inner, hops, parameters: outer.inner(hops), budget: is_forced.then_some(0) }
    }

    /// Whether the inner level runs at once.
    pub fn is_forced(&self) -> bool {
        self.budget == Some(0)
    }

    /// The inner level for a skeleton of this `size`, on a network with these `facts`.
    pub fn level(&self, facts: Facts, size: u64) -> Level {
        let inner = Facts::new(facts.source, size, facts.nodes.saturating_mul(facts.max_weight), 1);
        let edges = size.saturating_mul(size) / 4;
        match self.inner {
            Inner::Exact => Level::exact(inner, edges, self.hops, &self.parameters),
            Inner::Approximate { precision } => {
                Level::approximate(inner, edges, self.hops, precision, &self.parameters)
            }
        }
    }

    fn inner_level<N: Network>(
        &self,
        network: &mut N,
        skeleton: &GrowingSkeleton,
    ) -> Result<Local<Option<u64>>> {
        let source = network.facts().source;
        let clique = &mut Clique::simulate(network, &skeleton.in_edges, source)?;
        let (graph, Self { hops, parameters, .. }) = (Instance::of(clique), self);
        match self.inner {
            Inner::Exact if graph.max_distance < congest_core::Graph::DISTANCE_LIMIT => {
                let steps = SixSteps::new(ByMessages, Gather, *hops, parameters);
                Ok(steps.distances(clique, &graph)?.distances)
            }
            // The bound on the distances is too large to scale, which takes weights near 2⁶²/k.
            Inner::Exact => {
                let listed = skeleton.clone().listed(clique)?;
                Gather.solve(clique, &listed)
            }
            Inner::Approximate { precision } => {
                Approximation::new(Gather, *hops, precision, parameters)
                    .distances(clique, &graph, None)
            }
        }
    }
}

impl<N: Network> Solver<N> for InClique {
    fn solve(&self, network: &mut N, skeleton: &Skeleton) -> Result<Local<Option<u64>>> {
        self.inner_level(network, &GrowingSkeleton::of(network.facts().source, skeleton.clone()))
    }

    fn solve_for_all(&self, network: &mut N, skeleton: &mut GrowingSkeleton) -> Result<()> {
        let facts = network.facts();
        let forecast = || self.level(facts, skeleton.size).in_clique(facts).rounds as u64;
        let budget = self.budget.unwrap_or_else(forecast);
        let on_demand = |network: &mut N| on_demand::solve(network, skeleton, budget);
        if budget == 0 || !network.phase("edges on demand", on_demand)? {
            let distances = self.inner_level(network, skeleton)?;
            skeleton.distances.broadcast(network, &distances)?;
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use congest_core::{Congest, Graph, NodeId, Options};

    use super::*;

    /// A real forecast is passed only by skeletons far too large for a test.
    #[test]
    fn the_inner_level_takes_over_when_the_budget_is_spent() {
        let path = (2..300).map(|node| (node - 1, node, 7));
        let graph = Graph::from_edges(300, path.chain((1..300).map(|node| (node, 0, 9000))));
        let mut network = Congest::new(&graph.unwrap(), NodeId(1), Options::default()).unwrap();
        let lean = Parameters::default();
        let solver = InClique { budget: Some(1), ..InClique::new(Inner::Exact, 9, &lean) };
        let solution = SixSteps::new(ByMessages, solver, 30, &lean).shortest_paths(&mut network);

        let run = network.finish(solution.unwrap().routes).unwrap();
        assert!((1..300).all(|node| run.values[node].distance() == Some(7 * (node as u64 - 1))));
        let step_4 = run.statistics.total.find("step 4: solve skeleton").unwrap();
        assert!(step_4.find("edges on demand").unwrap().cost.rounds > 0);
        assert!(step_4.find("scaling call").unwrap().cost.rounds > 0);
    }
}
