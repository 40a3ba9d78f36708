//! What the paper's algorithms are likely to cost, worked out from n, W and D alone.

use congest_core::{Facts, Result};

use crate::Parameters;
use crate::approximate::precision;
use crate::level::{Cost, Level};
use crate::solvers::{FIRST_BULK, InClique, Inner};

/// A rough estimate of a run's cost, before it starts. It assumes a graph that needs several tries,
/// and that timed waves run their full length, so it tends to be high. It also assumes links that
/// are wide enough for eager waves, and is far too low on narrower ones.
///
/// ```
/// use congest_core::{Facts, NodeId};
/// use sssp_skeleton::{Constants, Forecast, Parameters};
///
/// let (facts, mut parameters) = (Facts::new(NodeId(0), 1_000_000, 1000, 20), Parameters::default());
/// assert!(Forecast::dijkstra_skeleton(facts, 4_000_000, &parameters).rounds < 2e5);
/// parameters.constants = Constants::Paper;
/// assert!(Forecast::dijkstra_skeleton(facts, 4_000_000, &parameters).deliveries > 1e11);
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Forecast {
    /// The rounds.
    pub rounds: f64,
    /// The deliveries that the simulator has to run, which decide its time.
    pub deliveries: f64,
}

impl Forecast {
    /// For [`dijkstra_skeleton`](crate::dijkstra_skeleton), on a graph of `edges` edges.
    pub fn dijkstra_skeleton(facts: Facts, edges: u64, parameters: &Parameters) -> Self {
        let outer = Level::exact(facts, edges, parameters.dijkstra_hops(facts), parameters);
        let rounds = outer.skeleton * facts.diameter_bound as f64;
        Self::of(&outer, Cost { rounds, deliveries: rounds * outer.skeleton / 2.0 }, parameters)
    }

    /// For [`clique_skeleton`](crate::clique_skeleton), on a graph of `edges` edges.
    pub fn clique_skeleton(facts: Facts, edges: u64, parameters: &Parameters) -> Self {
        let (hops, inner_hops) = parameters.clique_hops(facts);
        let outer = Level::exact(facts, edges, hops, parameters);
        let solver = InClique::new(Inner::Exact, inner_hops, parameters);
        Self::of(&outer, step_4(&solver, facts, outer.skeleton), parameters)
    }

    /// For [`approximate`](crate::approximate), on a graph of `edges` edges. Fails as that does if a
    /// parameter is out of range.
    pub fn approximate(
        facts: Facts,
        edges: u64,
        epsilon: f64,
        parameters: &Parameters,
    ) -> Result<Self> {
        let precision = precision(epsilon, parameters)?;
        let (hops, inner_hops) = parameters.approximate_hops(facts);
        let outer = Level::approximate(facts, edges, hops, precision, parameters);
        let solver = InClique::new(Inner::Approximate { precision }, inner_hops, parameters);
        Ok(Self::of(&outer, step_4(&solver, facts, outer.skeleton), parameters))
    }

    fn of(outer: &Level, step_4: Cost, parameters: &Parameters) -> Self {
        let Cost { rounds, deliveries } = match parameters.is_eager() {
            true => outer.eager(step_4, parameters.has_ladder()),
            false => outer.timed(step_4),
        };
        Self { rounds, deliveries }
    }
}

/// The cost of Step 4 of Theorems 5.3 and 6.3, for a skeleton of this `size`.
fn step_4(solver: &InClique, facts: Facts, size: f64) -> Cost {
    if solver.is_forced() {
        return solver.level(facts, size as u64).in_clique(facts);
    }
    let (edges, diameter) = (FIRST_BULK as f64 * size, facts.diameter_bound as f64);
    Cost { rounds: edges + diameter, deliveries: edges * diameter }
}
