//! Step 6: synchronous Bellman-Ford, from the nodes whose distance fell in the round before.
//!
//! In a large round, each task owns a range of nodes. It delivers the offers that stay in its range,
//! which the layout makes most of them, and leaves the rest in buffers for a second pass. So nothing is
//! written twice at once, and no atomics are needed.

use std::time::Instant;

use congest_core::{Ending, Local, NodeId, Result, Until};
use hopsets::Route;
use rayon::prelude::*;

use crate::edges::{NODES_PER_TASK, Outgoing};
use crate::layout::{Layout, Slot};
use crate::{Cost, Edges, Pram};

/// A round with fewer senders takes less time than waking another thread.
const PARALLEL_SENDERS: usize = 1024;
/// The watcher is asked after this much work.
const WORK_PER_POLL: u64 = 1 << 18;

/// One node's route, and the round in which its distance last fell.
#[derive(Clone, Copy)]
struct Label {
    distance: u64,
    parent: NodeId,
    round: u32,
}

#[derive(Clone, Copy)]
struct Offer {
    distance: u64,
    tail: NodeId,
    head: Slot,
}

impl Label {
    /// Takes `offer` if it is better, and lists the node in `fallen` once a round. Of a round's
    /// equal offers the lowest tail wins, so their order does not matter.
    #[inline(always)]
    fn consider(&mut self, offer: Offer, round: u32, fallen: &mut Vec<Sender>) {
        let (Offer { distance, tail, head }, is_first) = (offer, self.round != round);
        if distance < self.distance
            || (distance == self.distance && !is_first && tail < self.parent)
        {
            *self = Self { distance, parent: tail, round };
            if is_first {
                fallen.push((head, distance));
            }
        }
    }
}

/// A node whose distance fell, with that distance.
type Sender = (Slot, u64);

/// The routes that `hopsets::BellmanFord` finds. Rounds after the last change don't run.
pub(crate) fn relax(
    pram: &mut Pram,
    edges: &Edges,
    routes: &mut Local<Route>,
    max_distance: u64,
    until: Until,
) -> Result<Ending> {
    let (edges, routes) = (pram.outgoing(edges), pram.domain.open_mut(routes));
    // With the least distance that is too large for "none", one comparison tests both.
    let too_far = max_distance.saturating_add(1);
    let Layout { nodes, slots } = &*edges.layout;
    let start = |node: &NodeId| {
        let route = routes[node.index()];
        let distance = route.distance().map_or(too_far, |distance| distance.min(too_far));
        Label { distance, parent: NodeId(0), round: 0 }
    };
    let mut labels: Vec<_> = nodes.par_iter().with_min_len(NODES_PER_TASK).map(start).collect();
    let distances = labels.iter().zip(0..).map(|(label, node)| (Slot(node), label.distance));
    let mut senders: Vec<Sender> = distances.filter(|&(_, distance)| distance < too_far).collect();
    let mut cost = Cost::step(labels.len());

    let (mut round, mut next, mut ranges) = (0, Vec::new(), Ranges::new(labels.len()));
    let mut in_order = true;
    while !senders.is_empty() && until.limit().is_none_or(|limit| u64::from(round) < limit) {
        round += 1;
        let large = senders.len() >= PARALLEL_SENDERS && ranges.fallen.len() > 1;
        let (parallel, started) = (large && pram.pacer.wants_threads(), large.then(Instant::now));
        if parallel && !in_order {
            senders.sort_unstable_by_key(|(node, _)| node.0);
        }
        in_order = parallel;
        let visits = if parallel {
            ranges.round(&edges, &mut labels, &senders, &mut next, round)
        } else {
            let visits = offer_all(&edges, &senders, |offer| {
                labels[offer.head.index()].consider(offer, round, &mut next);
            });
            next.iter_mut().for_each(|(node, distance)| *distance = labels[node.index()].distance);
            visits
        };
        if let Some(started) = started {
            pram.pacer.note(visits, started.elapsed());
        }
        std::mem::swap(&mut senders, &mut next);
        next.clear();
        cost += Cost::step(visits);
        if cost.work >= WORK_PER_POLL {
            pram.charge(std::mem::take(&mut cost));
            pram.poll()?;
        }
    }

    routes.par_iter_mut().zip(slots).with_min_len(NODES_PER_TASK).for_each(|(route, slot)| {
        let label = labels[slot.index()];
        if label.round > 0 {
            *route = Route::new(Some(label.distance), Some(label.parent));
        } else if label.distance == too_far {
            *route = Route::UNREACHED;
        }
    });
    cost += Cost::step(labels.len());
    pram.charge(cost);
    Ok(if senders.is_empty() && until.detects_quiet() {
        Ending::Quiet
    } else {
        Ending::OutOfRounds
    })
}

/// Makes an offer along each edge of the senders. Returns the nodes and edges visited.
#[inline(always)]
fn offer_all(edges: &Outgoing, senders: &[Sender], mut deliver: impl FnMut(Offer)) -> usize {
    let mut visits = senders.len();
    for &(sender, distance) in senders {
        let (tail, out) = (edges.layout.nodes[sender.index()], edges.of(sender));
        visits += out.len();
        for (head, weight) in out {
            deliver(Offer { distance: distance.saturating_add(weight), tail, head });
        }
    }
    visits
}

/// The ranges of slots into which a parallel round is cut.
struct Ranges {
    /// A range has 2^`bits` slots.
    bits: u32,
    /// For each range, its offers to each other range.
    trays: Vec<Vec<Vec<Offer>>>,
    /// For each range, its nodes whose distance fell.
    fallen: Vec<Vec<Sender>>,
}

impl Ranges {
    fn new(nodes: usize) -> Self {
        let threads = rayon::current_num_threads();
        let most = if threads == 1 { 1 } else { (8 * threads).min(128) };
        let bits = nodes.div_ceil(most).next_power_of_two().ilog2();
        let count = nodes.div_ceil(1 << bits);
        Self { bits, trays: vec![vec![Vec::new(); count]; count], fallen: vec![Vec::new(); count] }
    }

    /// One round on all threads. `senders` must be in the order of their ranges, as `next` will be.
    /// Returns the nodes and edges visited.
    fn round(
        &mut self,
        edges: &Outgoing,
        labels: &mut [Label],
        senders: &[Sender],
        next: &mut Vec<Sender>,
        round: u32,
    ) -> usize {
        let Self { bits, trays, fallen } = self;
        let size = 1_usize << *bits;
        let start = |range| senders.partition_point(|(node, _)| node.index() < range * size);
        let ranges = (labels.par_chunks_mut(size), &mut *fallen, &mut *trays).into_par_iter();
        let visits = ranges.enumerate().with_max_len(1).map(|(range, (labels, fallen, trays))| {
            // On the stack, so that tasks don't write lengths to one cache line.
            let mut own = std::mem::take(fallen);
            trays.iter_mut().for_each(Vec::clear);
            let visits = offer_all(edges, &senders[start(range)..start(range + 1)], |offer| {
                match labels.get_mut(offer.head.index().wrapping_sub(range * size)) {
                    Some(label) => label.consider(offer, round, &mut own),
                    None => trays[offer.head.index() >> *bits].push(offer),
                }
            });
            *fallen = own;
            visits
        });
        let visits = visits.sum();

        let ranges = (labels.par_chunks_mut(size), &mut *fallen).into_par_iter();
        ranges.enumerate().for_each(|(range, (labels, fallen))| {
            let mut own = std::mem::take(fallen);
            for &offer in trays.iter().flat_map(|trays| &trays[range]) {
                labels[offer.head.index() & (size - 1)].consider(offer, round, &mut own);
            }
            for (node, distance) in &mut own {
                *distance = labels[node.index() & (size - 1)].distance;
            }
            *fallen = own;
        });
        fallen.iter_mut().for_each(|fallen| next.append(fallen));
        visits
    }
}
