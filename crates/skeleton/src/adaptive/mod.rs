//! The adaptive algorithm: the paper's skeleton with exact searches, and no scaling.
//!
//! Every value that a node holds is the weight of a real path, and the algorithm ends only when
//! Bellman-Ford is quiet. So it is always exact, and every choice below affects rounds alone.

mod passes;
mod plan;
mod refine;

use congest_core::{Congest, Edges, Ending, Local, Machine, Result, Until};
use hopsets::{BellmanFord, Route};
use sssp_scaling::Instance;

use self::passes::Passes;
use crate::exact::clique_steps;
use crate::parents::choose_parents_with;
use crate::{ByMessages, Forecast, Parameters, Solution, Stage};

/// Exact shortest paths, often in far fewer rounds than the hop depth.
///
/// It opens with Bellman-Ford, which is enough for most real networks. Otherwise it samples a
/// skeleton, lets each node *explore* its nearest skeleton nodes, *solves* the skeleton at the tree's
/// root, and *refines* the result with Bellman-Ford, until that is quiet.
///
/// Two guards bound the worst case. After the first pass, Bellman-Ford gets at least a third of the
/// rounds, so the total is at most 3·(hop depth) + Õ(√n + D). And past the rounds that Theorem 5.3
/// is predicted to need, that algorithm takes over.
///
/// ```
/// use congest_core::*;
/// use sssp_skeleton::Adaptive;
///
/// // A light path, and a hub whose heavy edges keep the diameter at 2.
/// let n = 10_000;
/// let path = (2..n).map(|v| (v - 1, v, 1));
/// let graph = Graph::from_edges(n as usize, path.chain((1..n).map(|v| (v, 0, 1_000_000))))?;
/// let mut network = Congest::new(&graph, NodeId(1), Options::default())?;
/// let solution = Adaptive::default().run(&mut network)?;
///
/// let run = network.finish(solution.routes)?;
/// assert_eq!(run.values[9_999].distance(), Some(9_998));
/// assert!(run.statistics.total.cost.rounds < 1_000);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Adaptive {
    /// The rounds after which Theorem 5.3 takes over, instead of its [`Forecast`].
    pub budget: Option<u64>,
}

impl Adaptive {
    /// Finds the distances and a shortest-path tree of the network's input.
    pub fn run(&self, network: &mut Congest) -> Result<Solution> {
        let input = Instance::of(network);
        let solution = self.distances(network, &input)?;
        if solution.stage == Some(Stage::BellmanFord) {
            return Ok(solution);
        }
        let distances = solution.routes.into_map(|_, route| route.distance());
        let hops = network.facts().nodes.isqrt();
        let routes =
            choose_parents_with(network, &ByMessages, hops, distances, |network, graph| {
                Ok(self.distances(network, graph)?.routes.into_map(|_, route| route.distance()))
            })?;
        Ok(Solution { routes, ..solution })
    }

    /// The routes have parents only if Bellman-Ford finished the job.
    fn distances(&self, network: &mut Congest, graph: &Instance<Edges>) -> Result<Solution> {
        let (facts, start) = (network.facts(), network.clock());
        let mut routes =
            network.local(|node| Route::new((node == facts.source).then_some(0), None));
        let opening = Until::QuietWithin(plan::opening_rounds(facts));
        let ending = network.phase("bellman-ford", |network| {
            BellmanFord::default().run(network, &graph.edges, &mut routes, opening)
        })?;
        if ending == Ending::Quiet {
            return Ok(Solution { stage: Some(Stage::BellmanFord), ..routes.into() });
        }

        let predicted = Forecast::clique_skeleton(facts, 0, &Parameters::default()).rounds as u64;
        let deadline = start.saturating_add(self.budget.unwrap_or(predicted));
        let without_parents =
            |distances: Local<Option<u64>>| distances.into_map(|_, d| Route::new(d, None));
        let (chosen, reach) = network.phase("sample", plan::sample)?;
        let mut passes = Passes::new(network, &graph.edges, &routes, &chosen);
        drop((routes, chosen));
        if let Some(pass) = plan::run_passes(network, &mut passes, reach, deadline)? {
            let routes = without_parents(passes.into_distances());
            return Ok(Solution { stage: Some(Stage::Skeleton { pass }), ..routes.into() });
        }

        drop(passes);
        let steps = clique_steps(network, &Parameters::default());
        let exact = network.phase("clique-skeleton", |network| steps.distances(network, graph))?;
        let routes = without_parents(exact.distances);
        Ok(Solution { stage: Some(Stage::CliqueSkeleton), calls: exact.calls, ..routes.into() })
    }
}
