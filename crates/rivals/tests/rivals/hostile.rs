//! Smoothing under oracles that use all the error that they are allowed.

use std::cell::Cell;

use proptest::test_runner::TestRunner;
use sssp_scaling::{Auxiliary, Instance};
use test_support::{dijkstra, dijkstra_on};

use super::*;

/// Gathers the graph, and adds to each exact answer a share of the allowed error.
struct Hostile<'a> {
    /// The share in eighths, from the node and the number of the call.
    share: fn(u64, u64) -> u64,
    calls_on_bands: &'a Cell<u64>,
}

const SHARES: [fn(u64, u64) -> u64; 5] = [
    |_, _| 8,
    |node, _| node % 2 * 8,
    |node, call| (node + call) % 2 * 8,
    |node, _| node / 5 % 2 * 8,
    |node, call| (node * 31 + call * 17).wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 61,
];

const MOST_NODES: u32 = 24;

impl Oracle<Congest> for Hostile<'_> {
    fn estimate(
        &self,
        network: &mut Congest,
        graph: &Instance<Edges>,
        starts: Option<&Local<Option<u64>>>,
        precision: u64,
    ) -> Result<Local<Option<u64>>> {
        let mut own = network.local(|node| (node, Vec::new()));
        network
            .fold_in(&graph.edges, &mut own, |(to, own), it| own.push((it.from, *to, it.weight)));
        if let Some(starts) = starts {
            own.update_with(starts, |to, own, start| {
                own.1.extend(start.map(|it| (SOURCE, to, it)))
            });
            self.calls_on_bands.update(|calls| calls + 1);
        }
        let edges = network.gather(&own, |_, own| own.1.clone())?.into_iter();
        let exact = dijkstra_on(
            MOST_NODES as usize,
            edges.map(|(from, to, weight)| Edge { from, to, weight }),
            SOURCE,
        );
        assert!(exact.iter().flatten().all(|&distance| distance <= graph.max_distance));
        let (share, call) = (self.share, self.calls_on_bands.get());
        Ok(network.local(|node| {
            exact[node.index()].map(|it| it + it / precision * share(node.0.into(), call) / 8)
        }))
    }
}

/// The reduction would repeat a call that fails, so this checks the conditions of Theorem 2.1 itself.
#[test]
fn one_call_meets_both_conditions_and_reaches_the_bands() {
    let (total, most) = (Cell::new(0), Cell::new(0));
    let check = |(graph, share): (Graph, fn(u64, u64) -> u64)| {
        let mut network = Congest::new(&graph, SOURCE, Options::default().threads(1)).unwrap();
        let (mut input, exact, calls) =
            (Instance::of(&network), dijkstra(&graph, SOURCE), Cell::new(0));
        // A tight bound leaves the proof no slack.
        input.max_distance = exact.iter().flatten().copied().max().unwrap();
        prop_assume!(input.max_weight.max(input.max_distance) < 1 << 53);
        let call = Smoothing(Hostile { share, calls_on_bands: &calls }).call(&mut network, &input);
        let bounds = call.unwrap().bounds.map(|_, own| own.map(|it| (it.lower, it.upper)));
        let bounds = network.finish(bounds).unwrap().values;
        for (bounds, exact) in bounds.iter().zip(&exact) {
            prop_assert_eq!(bounds.is_some(), exact.is_some());
            let ((lower, upper), exact) = bounds.zip(*exact).unwrap_or_default();
            prop_assert!(lower <= exact && exact <= upper && exact <= 2 * lower);
        }
        for edge in graph.edges() {
            let ends = bounds[edge.from.index()].zip(bounds[edge.to.index()]);
            prop_assert!(ends.is_none_or(|(tail, head)| head.0 <= tail.0 + edge.weight));
        }
        total.update(|graphs| graphs + u64::from(calls.get() > 0));
        most.update(|most| calls.get().max(most));
        Ok(())
    };
    let inputs = (graphs(MOST_NODES), prop::sample::select(SHARES.to_vec()));
    TestRunner::new(seeded(600)).run(&inputs, check).unwrap();
    assert!(total.get() >= 150 && most.get() >= 20, "{total:?} graphs had bands, at most {most:?}");
}
