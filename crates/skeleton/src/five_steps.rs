//! Section 6.1: (1+ε)-approximate distances in directed graphs.
//!
//! Steps 1 to 4 are those of the exact algorithms, with finer waves. Each node then takes its best
//! sum of a skeleton node's distance and that node's estimate. There is no scaling.
//!
//! With lean constants, estimates from waves that are not complete are accepted if
//! d̂(v) ≤ d̂(u) + (1 + ε)·w on every edge. Summed along a shortest path, that is the guarantee.

use congest_core::{Ending, Local, Network, Result};
use hopsets::Route;
use sssp_scaling::Instance;

use crate::first_steps::{Attempt, FirstSteps};
use crate::hops::quiet_after;
use crate::{ByMessages, Hops, Parameters, Solution, Solver, show};

/// The five steps of section 6.1.
pub(crate) struct Approximation<S> {
    steps: FirstSteps<ByMessages, S>,
    precision: u64,
}

impl<S> Approximation<S> {
    pub fn new(solver: S, hops: u64, precision: u64, parameters: &Parameters) -> Self {
        let (parameters, sampling) = (parameters.clone(), parameters.approximate_sampling());
        Self {
            steps: FirstSteps { searches: ByMessages, solver, parameters, sampling, hops },
            precision,
        }
    }

    pub fn distances<N: Network>(
        &self,
        network: &mut N,
        graph: &Instance<N::Edges>,
        starts: Option<&Local<Option<u64>>>,
    ) -> Result<Local<Option<u64>>>
    where
        S: Solver<N>,
    {
        let (steps, nodes) = (&self.steps, network.facts().nodes);
        let waves = steps.waves(graph, nodes, self.precision)?;
        let starts = starts.map(|it| spread(network, graph, it, steps.hops(nodes))).transpose()?;
        let mut attempt = steps.sample(network, graph, waves, steps.hops(nodes))?;
        loop {
            steps.estimate(network, &mut attempt)?;
            starts.iter().for_each(|it| attempt.add_paths_from(network.facts().source, it));
            steps.connect(network, &mut attempt)?;
            let at_skeleton = steps.solve(network, &mut attempt)?;
            let mut estimates = self.combine(network, &mut attempt, &at_skeleton)?;
            if attempt.is_complete || self.check(network, graph, &attempt, &mut estimates)? {
                return Ok(estimates);
            }
            attempt.tighten(network, estimates);
        }
    }

    /// Step 5: each node adds its estimates to the skeleton's distances, and takes the least sum.
    fn combine<N: Network>(
        &self,
        network: &mut N,
        attempt: &mut Attempt<N>,
        at_skeleton: &Local<Option<u64>>,
    ) -> Result<Local<Option<u64>>> {
        network.phase("step 5: combine", |network| {
            if !self.steps.parameters.is_lean() {
                attempt.skeleton.distances.broadcast(network, at_skeleton)?;
            }
            let estimates = attempt.best_paths();
            show::clear(network, &estimates, &[show::SKELETON_EDGES, show::SKELETON_DISTANCE])?;
            network.observe("estimate", &estimates, |_, &estimate| estimate)?;
            Ok(estimates)
        })
    }

    /// Whether no edge breaks the guarantee. A head lowers its estimate if one does, for a few
    /// rounds, so this is Bellman-Ford on the weights (1 + 2/q)·w, and it passes if that is quiet.
    fn check<N: Network>(
        &self,
        network: &mut N,
        graph: &Instance<N::Edges>,
        attempt: &Attempt<N>,
        estimates: &mut Local<Option<u64>>,
    ) -> Result<bool> {
        let (facts, precision) = (network.facts(), self.precision);
        let until = quiet_after(attempt.early_hops(network, self.steps.hops(facts.nodes)), facts);
        network.phase("check the error", |network| {
            let mut routes = estimates.map(|_, &estimate| Route::new(estimate, None));
            let lenient = network.map_edges(&attempt.edges, &mut routes, |_, edge| {
                Some(edge.weight + 2 * edge.weight / precision)
            });
            let farthest = graph.max_distance.saturating_mul(2);
            let ending = ByMessages.relax(network, &lenient, &mut routes, farthest, until)?;
            *estimates = routes.into_map(|_, route| route.distance());
            network.observe("estimate", estimates, |_, &estimate| estimate)?;
            Ok(ending == Ending::Quiet)
        })
    }

    pub fn solution<N: Network>(&self, network: &mut N) -> Result<Solution>
    where
        S: Solver<N>,
    {
        let distances = self.distances(network, &Instance::of(network), None)?;
        let routes = distances.into_map(|_, distance| Route::new(distance, None));
        Ok(Solution { hops: Some(self.steps.hops(network.facts().nodes)), ..routes.into() })
    }
}

/// Start values stand for edges from the source, so together they are one wave, which needs no
/// rounding. Bellman-Ford takes them over `hops` edges, and so to the skeleton.
fn spread<N: Network>(
    network: &mut N,
    graph: &Instance<N::Edges>,
    starts: &Local<Option<u64>>,
    hops: u64,
) -> Result<Local<Option<u64>>> {
    let (mut routes, until) =
        (starts.map(|_, &start| Route::new(start, None)), quiet_after(hops, network.facts()));
    network.phase("spread the start values", |network| {
        ByMessages.relax(network, &graph.edges, &mut routes, graph.max_distance, until)
    })?;
    Ok(routes.into_map(|_, route| route.distance()))
}
