//! The exact algorithms. Each theorem is the reduction over the six steps, with its own Step 4.

use congest_core::{Machine, Network, Result};
use sssp_scaling::{Exact, Instance, Scaling};

use crate::first_steps::prepare;
use crate::level::expected_size;
use crate::parents::choose_parents_with;
use crate::solvers::{InClique, Inner};
use crate::{ByMessages, Gather, Hops, Parameters, SixSteps, Solution, Solver, TreeDijkstra};

/// Theorem 4.1: exact shortest paths in Õ(√(nD)) rounds in expectation, with Dijkstra's algorithm on
/// the skeleton.
///
/// ```
/// use congest_core::*;
/// use sssp_skeleton::{Parameters, dijkstra_skeleton};
///
/// let graph = Graph::from_edges(3, [(0, 1, 5), (1, 2, 0), (0, 2, 6)])?;
/// let mut network = Congest::new(&graph, NodeId(0), Options::default())?;
/// let solution = dijkstra_skeleton(&mut network, &Parameters::default())?;
/// assert_eq!(network.finish(solution.routes)?.values[2].parent(), Some(NodeId(1)));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn dijkstra_skeleton<N: Network>(network: &mut N, parameters: &Parameters) -> Result<Solution> {
    let (facts, hops) = (network.facts(), parameters.dijkstra_hops(network.facts()));
    let size = expected_size(&parameters.exact_sampling(), facts, hops);
    prepare(network, parameters, size * facts.diameter_bound as f64)?;
    SixSteps::new(ByMessages, TreeDijkstra, hops, parameters).shortest_paths(network)
}

/// Lemma 5.2: exact shortest paths in the Broadcast LOCAL Clique, in Õ(h) rounds and Õ(nh + n²/h)
/// bits in expectation. h is √n unless `parameters` has one.
///
/// ```
/// use bclique::Clique;
/// use congest_core::*;
/// use sssp_skeleton::{Parameters, exact_in_clique};
///
/// let graph = Graph::from_edges(3, [(0, 1, 5), (1, 2, 0), (0, 2, 6)])?;
/// let mut clique = Clique::new(&graph, NodeId(0), 1)?;
/// let solution = exact_in_clique(&mut clique, &Parameters::default())?;
/// let (routes, _cost) = clique.finish(&solution.routes)?;
/// assert_eq!(routes[2].distance(), Some(5));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn exact_in_clique<N: Network>(clique: &mut N, parameters: &Parameters) -> Result<Solution> {
    SixSteps::new(ByMessages, Gather, clique.facts().nodes.isqrt(), parameters)
        .shortest_paths(clique)
}

/// Theorem 5.3: exact shortest paths in Õ(√n·D^¼ + n^⅗ + D) rounds in expectation, with Lemma 5.2 on
/// the skeleton, simulated by Lemma 5.1. The [`Regime`](crate::Regime) gives h and h′.
///
/// ```
/// use congest_core::*;
/// use sssp_skeleton::{Parameters, clique_skeleton};
///
/// let graph = Graph::from_edges(3, [(0, 1, 5), (1, 2, 0), (0, 2, 6)])?;
/// let mut network = Congest::new(&graph, NodeId(0), Options::default())?;
/// let solution = clique_skeleton(&mut network, &Parameters::default())?;
/// assert_eq!(network.finish(solution.routes)?.values[2].distance(), Some(5));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn clique_skeleton<N: Network>(network: &mut N, parameters: &Parameters) -> Result<Solution> {
    let (hops, inner_hops) = parameters.clique_hops(network.facts());
    prepare(
        network,
        parameters,
        expected_size(&parameters.exact_sampling(), network.facts(), hops),
    )?;
    let solution = clique_steps(network, parameters).shortest_paths(network)?;
    Ok(Solution { inner_hops: Some(inner_hops), ..solution })
}

/// The auxiliary algorithm of Theorem 5.3.
pub(crate) fn clique_steps(
    network: &impl Network,
    parameters: &Parameters,
) -> SixSteps<ByMessages, InClique> {
    let (hops, inner_hops) = parameters.clique_hops(network.facts());
    SixSteps::new(ByMessages, InClique::new(Inner::Exact, inner_hops, parameters), hops, parameters)
}

impl<H, S> SixSteps<H, S> {
    /// Exact distances in `graph`: Theorem 2.1 over these steps.
    pub(crate) fn distances<M: Machine>(
        &self,
        machine: &mut M,
        graph: &Instance<M::Edges>,
    ) -> Result<Exact>
    where
        H: Hops<M>,
        S: Solver<M>,
    {
        self.0.parameters.validate()?;
        Scaling::new(self, self.0.parameters.constants).run(machine, graph)
    }

    /// Exact distances and a shortest-path tree of the machine's input: Theorem 2.1 over these steps,
    /// and then the choice of parents.
    pub fn shortest_paths<M: Machine>(&self, machine: &mut M) -> Result<Solution>
    where
        H: Hops<M>,
        S: Solver<M>,
    {
        let Exact { distances, calls, .. } = self.distances(machine, &Instance::of(machine))?;
        let (searches, hops) = (&self.0.searches, self.0.hops(machine.facts().nodes));
        // A second run would cost about as much as a flood over this many edges.
        let routes =
            choose_parents_with(machine, searches, 2 * hops, distances, |machine, graph| {
                Ok(self.distances(machine, graph)?.distances)
            })?;
        Ok(Solution { calls, hops: Some(hops), ..routes.into() })
    }
}
