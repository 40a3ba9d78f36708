//! Step 4 by edges on demand: the root hears only as many skeleton edges as it needs.
//!
//! A skeleton node always reports the edge that would lower its announced distance most. When no
//! node has one, the distances are exact. That alone could take one report for each hop of a path, so
//! nodes also report their lightest edges in bulk: two at first, and twice as many each time that the
//! single edges have cost as much as the last bulk. So the rounds are O(E + (k + D)·log k) at worst,
//! for a skeleton of k nodes and E edges.

use congest_core::{InEdge, Network, Result};

use crate::GrowingSkeleton;
use crate::announced::Announced;
use crate::reports::{Reporter, Reports};

/// A node on a path has an edge from each direction.
pub(crate) const FIRST_BULK: usize = 2;

/// Announces the skeleton's distances. Gives up, and returns false, once all reports on this
/// skeleton have taken `budget` rounds.
pub(super) fn solve(
    network: &mut impl Network,
    skeleton: &mut GrowingSkeleton,
    budget: u64,
) -> Result<bool> {
    let GrowingSkeleton { in_edges, distances, reports, .. } = skeleton;
    let reports = reports.get_or_insert_with(|| Reports::new(network, in_edges));
    let ranked = in_edges.map(|_, edges| in_order_of_promise(edges));
    let (mut bulk, mut next_bulk_at) = (FIRST_BULK, 0);
    while reports.rounds < budget {
        let start = reports.rounds;
        let count = if start >= next_bulk_at { bulk } else { 0 };
        let writes = |node, report: &mut Reporter, edges: &Vec<InEdge>, known: &Announced| {
            let best = known.improvement(node, edges).map(|(_, edge)| edge);
            let may_help = |edge: &&InEdge| known.of(node).is_none_or(|own| edge.weight < own);
            let lightest = edges.iter().filter(may_help).take(count);
            best.iter().chain(lightest).for_each(|&edge| report.add(edge));
        };
        if !reports.send(network, &ranked, writes, distances)? {
            return Ok(true);
        }
        if count > 0 {
            // A report with no edges would also have paid for the way up and down the tree.
            let cost = (reports.rounds - start).saturating_sub(network.facts().diameter_bound);
            (bulk, next_bulk_at) = (bulk.saturating_mul(2), reports.rounds + cost);
        }
    }
    Ok(false)
}

/// The lightest edges come first. But many light edges may all be from far-off tails, so after the
/// first bulk the sizes of weight take turns: the lightest edge of each bit length, then the second.
fn in_order_of_promise(edges: &[InEdge]) -> Vec<InEdge> {
    let mut edges = edges.to_vec();
    edges.sort_unstable_by_key(|edge| (edge.weight, edge.from));
    let rest = edges.split_off(FIRST_BULK.min(edges.len()));
    let sizes = rest.chunk_by(|a, b| a.weight.leading_zeros() == b.weight.leading_zeros());
    let mut in_turns: Vec<_> = sizes.flat_map(|size| size.iter().enumerate()).collect();
    in_turns.sort_by_key(|&(turn, _)| turn);
    edges.extend(in_turns.into_iter().map(|(_, edge)| edge));
    edges
}
