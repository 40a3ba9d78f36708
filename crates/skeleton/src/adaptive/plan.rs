//! The adaptive algorithm's choices. They follow from what all nodes know, and affect rounds alone.

use congest_core::{Congest, Ending, Facts, Local, Machine, Result};

use super::passes::Passes;

/// σ in the first pass. A path needs one label for each direction, and a hub may take another.
const FIRST_BREADTH: usize = 4;
const BREADTH_GROWTH: usize = 4;
/// From the second Explore on, Refine gets this many passes to find what Explore missed.
const PASSES_FOR_A_BREADTH: u32 = 3;
/// σ stops growing past 16 when all nodes together would hold more labels than this, a gigabyte.
const MAX_LABELS: u64 = 1 << 26;

/// The rounds that Solve spends on each skeleton node: its distance on the way down, and its edges
/// on the way up if one link carries them all. Several of each fit a message.
const ROUNDS_DOWN: f64 = 0.3;
const ROUNDS_UP: f64 = 1.5;
/// A gap in a sample of k among n is longer than (n/k)·(ln k + c) with probability e^−c.
const GAP_MARGIN: f64 = 4.0;

/// The rounds of the opening Bellman-Ford: several times the hop depth of a typical real network,
/// and a small share of what a skeleton costs.
pub(super) fn opening_rounds(facts: Facts) -> u64 {
    facts.nodes.isqrt() / 4 + 6 * facts.diameter_bound + 16
}

/// Samples the skeleton. Also returns its reach: the rounds in which a search crosses every gap.
pub(super) fn sample(network: &mut Congest) -> Result<(Local<bool>, u64)> {
    let Facts { source, nodes, diameter_bound, .. } = network.facts();
    let nodes = nodes as f64;
    let busiest_link = network.centre_tree()? as f64 / nodes;
    let degrees = network.neighbours(|_, neighbours| neighbours.len() as u64);
    let ports = network.reduce(&degrees, |_, &degree| Some(degree), |a, b| a + b)?.unwrap_or(1);

    // This balances Explore's (n/k)·ln k rounds against Solve's, with ln k ≈ ln n / 2 + 1.
    let rounds_for_a_node = ROUNDS_DOWN + ROUNDS_UP * busiest_link;
    let size = (nodes * (nodes.ln() / 2.0 + 1.0) / rounds_for_a_node).sqrt().min(nodes / 4.0);
    let chosen = network.draw(&degrees, |node, &degree, random| {
        // A hub outside the skeleton would fill all its neighbours' lists with the same labels.
        let share = (1.0 / nodes).max(degree as f64 / ports as f64 / 2.0);
        node == source || random.chance(size * share)
    });
    network.observe("skeleton", &chosen, |_, &chosen| chosen.then_some(true))?;
    let longest_gap = nodes / size * (size.ln().max(0.0) + GAP_MARGIN);
    Ok((chosen, longest_gap as u64 + 2 * diameter_bound + 8))
}

/// Runs passes until one ends quiet, and returns its number. `None` if the clock passes `deadline`.
pub(super) fn run_passes(
    network: &mut Congest,
    passes: &mut Passes<'_>,
    reach: u64,
    deadline: u64,
) -> Result<Option<u32>> {
    let Facts { nodes, diameter_bound, .. } = network.facts();
    let widest = (MAX_LABELS / nodes).max(16) as usize;
    let (mut pass, mut breadth, mut next_explore) = (1, FIRST_BREADTH, 1);
    while network.clock() < deadline {
        let (start, mut explored_all) = (network.clock(), false);
        if pass == next_explore && breadth <= widest {
            explored_all = passes.explore(network, breadth, reach)? == Ending::Quiet;
            breadth *= BREADTH_GROWTH;
            next_explore += if pass == 1 { 1 } else { PASSES_FOR_A_BREADTH };
        }
        passes.solve(network)?;
        let rounds = if pass == 1 && explored_all {
            // Either this only confirms the answer, or σ was too small and a long search is wasted.
            reach / 16 + 3 * diameter_bound + 8
        } else {
            // Bellman-Ford keeps a third of the rounds.
            reach.max((network.clock() - start).div_ceil(2))
        };
        if passes.refine(network, rounds)? == Ending::Quiet {
            return Ok(Some(pass));
        }
        pass += 1;
    }
    Ok(None)
}
