//! One skeleton after another, each with wider searches, until the distances are exact.

use congest_core::{Congest, Edges, Local, Machine, Result, Until};
use hopsets::Route;
use sssp_scaling::Instance;

use super::explore::{explore, promising_edges};
use super::passes::Passes;
use super::plan::{PASSES, Plan};
use crate::{Solution, Stage};

/// Goes on from `routes`, whose distances are weights of real paths. Also returns whether every
/// node has found a parent.
pub(super) fn until_exact(
    network: &mut Congest,
    graph: &Instance<Edges>,
    mut routes: Local<Route>,
    typical_weight: u64,
) -> Result<(Solution, bool)> {
    let mut degrees = network.local(|_| 0_u64);
    network.fold_in(&graph.edges, &mut degrees, |degree, _| *degree += 1);
    let mut plan = network.phase("centre", |it| Plan::make(it, graph, &degrees, typical_weight))?;
    let (mut pass, mut only_reached) = (0, false);
    loop {
        let nearest = network.phase("explore", |network| {
            let edges = promising_edges(network, &graph.edges, &mut routes, only_reached)?;
            explore(network, &edges, &plan)
        })?;
        let mut passes = Passes::new(network, graph, &routes, nearest);
        let could_leave_out = !std::mem::take(&mut only_reached);
        for on_this_skeleton in 0..PASSES {
            if on_this_skeleton > 0 {
                passes.refine(network, Until::QuietWithin(plan.reach), false)?;
            }
            passes.solve(network, &plan)?;
            passes.refine(network, Until::Rounds(plan.slack), true)?;
            let verdict = passes.verify(network)?;
            pass += 1;
            if !verdict.is_inexact {
                let stage = Some(Stage::Skeleton { pass });
                return Ok((
                    Solution { stage, ..passes.into_routes().into() },
                    !verdict.lacks_parents,
                ));
            }
            // Skeleton nodes that the source can't reach may have crowded out those that it can.
            only_reached = could_leave_out && verdict.has_unreached;
            if only_reached {
                break;
            }
        }
        routes = passes.into_routes();
        plan.widen(!only_reached);
    }
}
