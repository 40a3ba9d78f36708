//! Section 6.1: (1+ε)-approximate distances in directed graphs.
//!
//! Steps 1 to 4 are those of the exact algorithms, with finer waves. Each node then takes its best
//! sum of a skeleton node's distance and that node's estimate. There is no scaling.
//!
//! With lean constants, estimates from waves that are not complete are accepted if
//! d̂(v) ≤ d̂(u) + (1 + ε)·w on every edge. Summed along a shortest path, that is the guarantee.

use congest_core::{Ending, Error, Local, Network, Result};
use hopsets::Route;
use sssp_scaling::Instance;

use crate::first_steps::{Attempt, FirstSteps, prepare};
use crate::hops::quiet_after;
use crate::level::expected_size;
use crate::solvers::{InClique, Inner};
use crate::{ByMessages, Gather, Hops, Parameters, Solution, Solver};

/// Theorem 6.3: distances within a factor 1 + `epsilon`, for 0 < `epsilon` ≤ 1, in
/// Õ((√n·D^¼ + D)/ε) rounds.
///
/// No estimate is ever below the distance, and the upper bound holds with high probability. There
/// are no parents. The `ratio` and `sampling` of `parameters` are not used.
///
/// ```
/// use congest_core::*;
/// use sssp_skeleton::{Parameters, approximate};
///
/// let graph = Graph::from_edges(3, [(0, 1, 5000), (1, 2, 3000)])?;
/// let mut network = Congest::new(&graph, NodeId(0), Options::default())?;
/// let solution = approximate(&mut network, 0.1, &Parameters::default())?;
/// let estimate = network.finish(solution.routes)?.values[2].distance().unwrap();
/// assert!((8000..=8800).contains(&estimate));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn approximate<N: Network>(
    network: &mut N,
    epsilon: f64,
    parameters: &Parameters,
) -> Result<Solution> {
    let precision = precision(epsilon, parameters)?;
    let (hops, inner_hops) = parameters.approximate_hops(network.facts());
    let size = expected_size(&parameters.approximate_sampling(), network.facts(), hops);
    prepare(network, parameters, size)?;
    let solver = InClique::new(Inner::Approximate { precision }, inner_hops, parameters);
    let solution = Approximation::new(solver, hops, precision, parameters).solution(network)?;
    Ok(Solution { inner_hops: Some(inner_hops), ..solution })
}

/// Lemma 6.2: the same guarantee as [`approximate`], for the Broadcast LOCAL Clique, in Õ(h/ε)
/// rounds and Õ(n²/(εh)) bits. h is √n unless `parameters` has one.
///
/// ```
/// use bclique::Clique;
/// use congest_core::*;
/// use sssp_skeleton::{Parameters, approximate_in_clique};
///
/// let graph = Graph::from_edges(3, [(0, 1, 5000), (1, 2, 3000)])?;
/// let mut clique = Clique::new(&graph, NodeId(0), 1)?;
/// let solution = approximate_in_clique(&mut clique, 0.5, &Parameters::default())?;
/// let (routes, _cost) = clique.finish(&solution.routes)?;
/// assert!((8000..=12000).contains(&routes[2].distance().unwrap()));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn approximate_in_clique<N: Network>(
    clique: &mut N,
    epsilon: f64,
    parameters: &Parameters,
) -> Result<Solution> {
    let hops = parameters.hops.unwrap_or(clique.facts().nodes.isqrt());
    Approximation::new(Gather, hops, precision(epsilon, parameters)?, parameters).solution(clique)
}

/// q, such that the errors of Steps 2 and 4 multiply to (1 + 1/q)² ≤ 1 + ε.
pub(crate) fn precision(epsilon: f64, parameters: &Parameters) -> Result<u64> {
    parameters.validate()?;
    if !(epsilon > 0.0 && epsilon <= 1.0) {
        return Err(Error::Parameter(format!("ε must be above 0 and at most 1, not {epsilon}")));
    }
    let least = if parameters.is_lean() { 1.0 + (1.0 + epsilon).sqrt() } else { 3.0 } / epsilon;
    if least > 1e9 {
        return Err(Error::Parameter(format!(
            "ε = {epsilon:e} is too small to round for: use an exact algorithm"
        )));
    }
    // The margin covers the rounding of the floats.
    Ok((least * (1.0 + 1e-12)).ceil() as u64)
}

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
    ) -> Result<Local<Option<u64>>>
    where
        S: Solver<N>,
    {
        let (steps, nodes) = (&self.steps, network.facts().nodes);
        let waves = steps.waves(graph, nodes, self.precision)?;
        let mut attempt = steps.sample(network, graph, waves, steps.hops(nodes))?;
        loop {
            steps.estimate(network, &mut attempt)?;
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

    fn solution<N: Network>(&self, network: &mut N) -> Result<Solution>
    where
        S: Solver<N>,
    {
        let distances = self.distances(network, &Instance::of(network))?;
        let routes = distances.into_map(|_, distance| Route::new(distance, None));
        Ok(Solution { hops: Some(self.steps.hops(network.facts().nodes)), ..routes.into() })
    }
}
