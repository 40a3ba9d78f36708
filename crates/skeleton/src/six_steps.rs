//! Section 3: the auxiliary algorithm.
//!
//! Shortcuts from the source to a sampled skeleton make every node reachable in h hops. They are
//! only α-approximate, so the graph's own edges are made α times heavier to match. Exact distances
//! in that augmented graph, divided by α, are then within α of the true ones, and dominate every
//! edge (Lemma 3.1).

use congest_core::{Ending, Local, Machine, Result, Until};
use hopsets::Route;
use sssp_scaling::{Auxiliary, Bounds, Estimates, Instance};

use crate::first_steps::{Attempt, FirstSteps};
use crate::hops::quiet_after;
use crate::{Hops, Parameters, Ratio, Solver, show};

/// The six steps of section 3, with the searches `H` and the Step 4 solver `S`.
///
/// On a network, a call takes Õ(h + n/h + D) rounds besides Step 4. With the paper's constants it
/// meets Theorem 2.1's conditions with high probability. With lean ones it always does, because it
/// returns only a Step 6 that was quiet, and the rounds are bounded in expectation.
///
/// ```
/// use congest_core::*;
/// use sssp_skeleton::{ByMessages, Gather, Parameters, SixSteps};
///
/// let graph = Graph::from_edges(3, [(0, 1, 5), (1, 2, 0), (0, 2, 6)])?;
/// let mut network = Congest::new(&graph, NodeId(0), Options::default())?;
/// let steps = SixSteps::new(ByMessages, Gather, 2, &Parameters::default());
/// let solution = steps.shortest_paths(&mut network)?;
/// assert_eq!(network.finish(solution.routes)?.values[2].distance(), Some(5));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct SixSteps<H, S>(pub(crate) FirstSteps<H, S>);

impl<H, S> SixSteps<H, S> {
    /// The six steps with the hop parameter `hops`, unless `parameters` has one.
    pub fn new(searches: H, solver: S, hops: u64, parameters: &Parameters) -> Self {
        let (hops, sampling) = (parameters.hops.unwrap_or(hops), parameters.exact_sampling());
        Self(FirstSteps { searches, solver, parameters: parameters.clone(), sampling, hops })
    }

    /// Whether Step 2 can use eager waves for `graph` on this machine.
    pub(crate) fn has_eager_waves<M: Machine>(
        &self,
        machine: &M,
        graph: &Instance<M::Edges>,
    ) -> bool
    where
        H: Hops<M>,
    {
        let waves = self.0.waves(graph, machine.facts().nodes, self.0.parameters.ratio.precision());
        waves
            .is_ok_and(|waves| self.0.searches.eager_pass(machine, waves.rounding, graph).is_some())
    }
}

impl<M: Machine, H: Hops<M>, S: Solver<M>> Auxiliary<M> for SixSteps<H, S> {
    fn call(&self, machine: &mut M, graph: &Instance<M::Edges>) -> Result<Estimates> {
        let (steps, nodes) = (&self.0, machine.facts().nodes);
        let mut waves = steps.waves(graph, nodes, steps.parameters.ratio.precision())?;
        waves.only_at_sources = true;
        let (mut gap, mut hops) = (steps.hops(nodes), steps.hops(nodes));
        loop {
            let mut attempt = steps.sample(machine, graph, waves, gap)?;
            while !attempt.is_complete {
                steps.estimate(machine, &mut attempt)?;
                steps.connect(machine, &mut attempt)?;
                let shortcuts = steps.solve(machine, &mut attempt)?;
                for ratio in steps.parameters.ratios(attempt.is_complete, graph.max_distance) {
                    let augmented = augment(machine, graph, &attempt, &shortcuts, ratio)?;
                    if let Some(estimates) = self.relax(machine, &mut attempt, augmented, hops)? {
                        return Ok(estimates);
                    }
                }
            }
            // The sample has missed a path. At twice the rate, it meets those of all pairs.
            (gap, hops) = (steps.hops(nodes).div_ceil(2), hops.saturating_mul(2));
        }
    }

    /// Estimates that are true weights can be exact at once, and rounding would only prevent that.
    /// Below n³, or a constant, there are still O(log n) scales.
    fn weight_limit(&self, machine: &M) -> Option<u64> {
        let FirstSteps { searches, parameters, .. } = &self.0;
        let may_be_exact = parameters.has_ladder()
            && parameters.is_eager()
            && searches.finds_true_weights(machine);
        may_be_exact.then(|| machine.facts().nodes.saturating_pow(3).max(1 << 48))
    }
}

/// The graph G′ of Step 5. A shortcut from the source is a distance that its head starts with.
struct Augmented<E> {
    edges: E,
    routes: Local<Route>,
    max_distance: u64,
    ratio: Ratio,
}

/// Step 5: multiply the edges by a and the shortcuts by b, for α = a/b. Nothing is sent.
///
/// For α = 1, every node gets a shortcut, so Step 6 is quiet at once if the skeleton is exact.
fn augment<M: Machine>(
    machine: &mut M,
    graph: &Instance<M::Edges>,
    attempt: &Attempt<M>,
    shortcuts: &Local<Option<u64>>,
    ratio: Ratio,
) -> Result<Augmented<M::Edges>> {
    machine.note("α", ratio);
    machine.phase("step 5: add shortcuts", |machine| {
        let Ratio { edge_factor, shortcut_factor, .. } = ratio;
        let mut routes = machine.local(|_| Route::UNREACHED);
        let to_all = (ratio == Ratio::ONE).then(|| attempt.best_paths());
        routes.update_with(to_all.as_ref().unwrap_or(shortcuts), |_, route, shortcut| {
            *route =
                Route::new(shortcut.and_then(|weight| weight.checked_mul(shortcut_factor)), None);
        });
        let edges = machine
            .map_edges(&attempt.edges, &mut routes, |_, edge| edge.weight.checked_mul(edge_factor));
        let max_distance = graph.max_distance.saturating_mul(edge_factor);
        show::shortcuts(machine, shortcuts, &routes, edge_factor)?;
        Ok(Augmented { edges, routes, max_distance, ratio })
    })
}

impl<H, S> SixSteps<H, S> {
    /// Step 6: Bellman-Ford in G′ for this many `hops`, then divide by a. Rounding down would fall
    /// below half. With lean constants, there is no result unless it was quiet.
    fn relax<M: Machine>(
        &self,
        machine: &mut M,
        attempt: &mut Attempt<M>,
        Augmented { edges, mut routes, max_distance, ratio }: Augmented<M::Edges>,
        hops: u64,
    ) -> Result<Option<Estimates>>
    where
        H: Hops<M>,
    {
        let (FirstSteps { searches, parameters, .. }, facts) = (&self.0, machine.facts());
        let until = match parameters.is_lean() {
            false => Until::Rounds(hops),
            true if attempt.is_complete || ratio != Ratio::ONE => quiet_after(hops, facts),
            true => quiet_after(attempt.early_hops(machine, hops), facts),
        };
        let ending = machine.phase("step 6: relax", |machine| {
            let mut relax = |machine: &mut M| {
                machine.in_units_of([1, ratio.edge_factor], |it| {
                    searches.relax(it, &edges, &mut routes, max_distance, until)
                })
            };
            match parameters.has_ladder() {
                true => machine.phase(&format!("ratio {ratio}"), relax),
                false => relax(machine),
            }
        })?;
        show::clear(machine, &routes, &[show::SHORTCUTS])?;

        let Ratio { edge_factor, shortcut_factor, .. } = ratio;
        let bounds = |d: u64| Bounds { lower: d.div_ceil(edge_factor), upper: d / shortcut_factor };
        let bounds = routes.into_map(|_, route| route.distance().map(bounds));
        if parameters.is_lean() && ending != Ending::Quiet {
            attempt.tighten(machine, bounds.into_map(|_, bounds| bounds.map(|it| it.upper)));
            return Ok(None);
        }
        let mut estimates = Estimates::from(bounds);
        estimates.sample_size = Some(attempt.skeleton.size);
        Ok(Some(estimates))
    }
}
