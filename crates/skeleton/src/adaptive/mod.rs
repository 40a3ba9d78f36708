//! The adaptive algorithm: the paper's skeleton with exact searches, and no scaling.
//!
//! Every value that a node holds is the weight of a real path, and the algorithm ends only when
//! Bellman-Ford is quiet. So it is always exact, and every choice below affects rounds alone.

mod passes;
mod plan;
mod refine;

use congest_core::{Congest, Edges, Facts, Local, Machine, Result};
use hopsets::{BellmanFord, Route};
use sssp_scaling::Instance;

use self::passes::Passes;
use self::plan::Survey;
use crate::baseline::first_route;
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
        let has_background = network.background::<BellmanFord>().is_some()
            || network.start_background(BellmanFord::default(), first_route)?;
        let _ = has_background;
        let by_skeleton = network.race(|network| self.by_skeleton(network))?;
        let routes = network.end_background::<BellmanFord>();
        Ok(by_skeleton.unwrap_or_else(|| Solution {
            stage: Some(Stage::BellmanFord),
            ..routes.unwrap().into()
        }))
    }

    fn by_skeleton(&self, network: &mut Congest) -> Result<Solution> {
        let (input, start) = (Instance::of(network), network.clock());
        let survey = network.phase("bellman-ford", |network| {
            let survey = Survey::take(network, &input.edges)?;
            network.idle(
                plan::opening_rounds(network.facts()).saturating_sub(network.clock() - start),
            )?;
            Ok(survey)
        })?;
        let routes = network.background::<BellmanFord>().unwrap();
        let (solution, has_parents) = self.distances(network, &input, survey, routes)?;
        if has_parents {
            return Ok(solution);
        }
        let distances = solution.routes.into_map(|_, route| route.distance());
        let Facts { source, nodes, .. } = network.facts();
        let routes = choose_parents_with(
            network,
            &ByMessages,
            nodes.isqrt(),
            distances,
            |network, graph| {
                let (survey, routes) = (
                    Survey::take(network, &graph.edges)?,
                    network.local(|node| first_route(node, source)),
                );
                Ok(self
                    .distances(network, graph, survey, routes)?
                    .0
                    .routes
                    .into_map(|_, route| route.distance()))
            },
        )?;
        Ok(Solution { routes, ..solution })
    }

    /// Goes on from the `routes` so far. Also returns whether all parents have been found.
    fn distances(
        &self,
        network: &mut Congest,
        graph: &Instance<Edges>,
        survey: Survey,
        routes: Local<Route>,
    ) -> Result<(Solution, bool)> {
        let forecast =
            Forecast::clique_skeleton(network.facts(), 0, &Parameters::default()).rounds as u64;
        let by_passes = network.within(self.budget.unwrap_or(forecast), |network| {
            let (chosen, reach) =
                network.phase("sample", |it| plan::sample(it, &graph.edges, survey))?;
            let mut passes = Passes::new(network, &graph.edges, &routes, &chosen);
            drop((routes, chosen));
            let (pass, verdict) = plan::run_passes(network, &mut passes, reach, survey)?;
            let solution =
                Solution { stage: Some(Stage::Skeleton { pass }), ..passes.into_routes().into() };
            Ok((solution, !verdict.lacks_parents))
        })?;
        if let Some(found) = by_passes {
            return Ok(found);
        }
        let steps = clique_steps(network, &Parameters::default());
        let exact = network.phase("clique-skeleton", |network| steps.distances(network, graph))?;
        let routes = exact.distances.into_map(|_, distance| Route::new(distance, None));
        Ok((
            Solution { stage: Some(Stage::CliqueSkeleton), calls: exact.calls, ..routes.into() },
            false,
        ))
    }
}
