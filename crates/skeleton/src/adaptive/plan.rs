//! The adaptive algorithm's choices. They follow from what all nodes know, and affect rounds alone.

use congest_core::{Congest, Edges, Facts, Local, Machine, Result, Until};
use hopsets::NearestSources;

use super::passes::{Passes, Verdict};

pub(super) fn knob(name: &str, default: u64) -> u64 {
    std::env::var(name).map_or(default, |it| it.parse().unwrap())
}

/// σ stops growing past 16 when all nodes together would hold more labels than this, a gigabyte.
const MAX_LABELS: u64 = 1 << 26;

/// The rounds that Solve spends on each skeleton node: an edge on the way down, and its edges on the
/// way up if one link carries them all. Several edges fit a message.
const ROUNDS_DOWN: f64 = 0.4;
const ROUNDS_UP: f64 = 1.2;
/// A gap in a sample of k among n is longer than (n/k)·(ln k + c) with probability e^−c.
const GAP_MARGIN: f64 = 4.0;

/// The rounds from the setup to the sampling, which Bellman-Ford has to itself.
pub(super) fn opening_rounds(facts: Facts) -> u64 {
    facts.nodes.isqrt() / 8 + facts.diameter_bound * knob("OPEN", 2) / 2 + 16
}

/// What all nodes learn about the edges.
#[derive(Clone, Copy)]
pub(super) struct Survey {
    edges: u64,
    typical_weight: u64,
}

impl Survey {
    pub fn take(network: &mut Congest, edges: &Edges) -> Result<Self> {
        let mut own = network.local(|_| (0_u64, u64::MAX));
        network.fold_in(edges, &mut own, |own, edge| *own = (own.0 + 1, own.1.min(edge.weight)));
        let offer = |_, &(degree, lightest): &(u64, u64)| {
            (degree > 0).then(|| (degree, u64::from((lightest + 1).next_power_of_two().ilog2())))
        };
        let (edges, lengths) =
            network.reduce(&own, offer, |a, b| (a.0 + b.0, a.1 + b.1))?.unwrap_or((1, 0));
        let typical_weight = (lengths as f64 / network.facts().nodes as f64).exp2() as u64;
        Ok(Self { edges, typical_weight })
    }
}

/// Samples the skeleton. Also returns its reach: the rounds in which a search crosses every gap.
pub(super) fn sample(
    network: &mut Congest,
    edges: &Edges,
    survey: Survey,
) -> Result<(Local<bool>, u64)> {
    let Facts { source, nodes, diameter_bound, .. } = network.facts();
    let centring_pays = 3 * diameter_bound < 2 * nodes.isqrt();
    let busiest_link =
        if centring_pays { network.centre_tree()? } else { nodes } as f64 / nodes as f64;
    let nodes = nodes as f64;

    // This balances Explore's (n/k)·ln k rounds against Solve's, with ln k ≈ ln n / 2 + 1.
    let rounds_for_a_node = ROUNDS_DOWN + ROUNDS_UP * busiest_link;
    let size = (nodes * (nodes.ln() / 2.0 + 1.0) / rounds_for_a_node).sqrt().min(nodes / 4.0)
        * knob("K", 100) as f64
        / 100.0;
    let mut degrees = network.local(|_| 0_u64);
    network.fold_in(edges, &mut degrees, |degree, _| *degree += 1);
    let chosen = network.draw(&degrees, |node, &degree, random| {
        // A hub outside the skeleton would fill all its neighbours' lists with the same labels.
        let share = (1.0 / nodes).max(degree as f64 / survey.edges as f64 / 2.0);
        node == source || random.chance(size * share)
    });
    network.observe("skeleton", &chosen, |_, &chosen| chosen.then_some(true))?;
    let longest_gap = nodes / size * (size.ln().max(0.0) + GAP_MARGIN);
    Ok((chosen, longest_gap as u64 + 8))
}

/// Runs passes until the distances are exact. Returns the number of the last.
pub(super) fn run_passes(
    network: &mut Congest,
    passes: &mut Passes<'_>,
    reach: u64,
    survey: Survey,
) -> Result<(u32, Verdict)> {
    let Facts { nodes, diameter_bound, .. } = network.facts();
    let widest = (MAX_LABELS / nodes).max(16) as usize;
    let (mut breadth, mut radius) =
        (knob("SIGMA", 4) as usize, survey.typical_weight.saturating_mul(reach * knob("RAD", 8)));
    let trips = (reach / (4 * diameter_bound)).max(1).min(knob("TRIPS", 1000));
    let mut next_explore = 1;
    for pass in 1.. {
        if pass == next_explore && breadth <= widest {
            let search = NearestSources::new(knob("TOTAL", 4) as usize * breadth)
                .from_one_neighbour(breadth)
                .radius(radius);
            passes.explore(network, search, reach + diameter_bound.min(reach / 2))?;
            (breadth, radius, next_explore) =
                (4 * breadth, u64::MAX, pass + knob("EVERY", 2) as u32);
        }
        passes.solve(network, trips)?;
        passes.refine(network, Until::Rounds(diameter_bound.min(reach / 16) + 8), true)?;
        let verdict = passes.check(network)?;
        if !verdict.is_inexact {
            return Ok((pass, verdict));
        }
        passes.refine(network, Until::QuietWithin(reach), false)?;
    }
    unreachable!()
}
