//! The reduction over a sequential auxiliary algorithm, honest or not.

use std::cell::Cell;

use congest_core::*;
use proptest::prelude::*;
use sssp_scaling::*;
use test_support::{dijkstra, dijkstra_on, seeded};

const MOST_NODES: usize = 15;

/// Gathers the graph and halves its distances, the least that Theorem 2.1 allows. The first
/// `lies` calls return the `lie` instead.
#[derive(Default)]
struct Halves {
    lies: Cell<u64>,
    lie: Vec<Option<u64>>,
    heaviest: Cell<u64>,
}

impl Auxiliary<Congest> for Halves {
    fn call(&self, network: &mut Congest, graph: &Instance<Edges>) -> Result<Estimates> {
        let mut own = network.local(|node| (node, Vec::new()));
        network.fold_in(&graph.edges, &mut own, |(to, own), edge| {
            own.push((edge.from, *to, edge.weight))
        });
        let edges = network.gather(&own, |_, own| own.1.clone())?;
        assert!(edges.iter().all(|edge| edge.2 <= graph.max_weight));
        self.heaviest.set(self.heaviest.get().max(graph.max_weight));
        let edges = edges.into_iter().map(|(from, to, weight)| Edge { from, to, weight });
        let distances = dijkstra_on(MOST_NODES, edges, NodeId(0));
        assert!(distances.iter().flatten().all(|&distance| distance <= graph.max_distance));

        let lie = (self.lies.replace(self.lies.get().saturating_sub(1)) > 0).then_some(&self.lie);
        let bounds = network.local(|node| match lie {
            Some(lie) => lie[node.index()].map(|lower| Bounds { lower, upper: lower }),
            None => distances[node.index()].map(|upper| Bounds { lower: upper.div_ceil(2), upper }),
        });
        Ok(bounds.into())
    }
}

fn solve(
    graph: &Graph,
    auxiliary: &Halves,
    constants: Constants,
) -> Result<(Vec<Option<u64>>, Vec<Call>)> {
    let mut network = Congest::new(graph, NodeId(0), Options::default())?;
    let input = Instance::of(&network);
    let exact = Scaling::new(auxiliary, constants).max_attempts(3).run(&mut network, &input)?;
    Ok((network.finish(exact.distances)?.values, exact.calls))
}

proptest! {
    #![proptest_config(seeded(128))]

    #[test]
    fn halves_become_exact_in_few_calls_on_small_weights(
        edges in proptest::collection::vec((0..15_u32, 0..15_u32, 0..1_u64 << 58, 0..64_u32), 0..45),
        constants in prop_oneof![Just(Constants::Paper), Just(Constants::Lean)],
    ) {
        let graph = Graph::from_edges(15, edges.into_iter().map(|(a, b, w, shift)| (a, b, w >> shift))).unwrap();
        let auxiliary = Halves::default();
        let (distances, calls) = solve(&graph, &auxiliary, constants).unwrap();
        prop_assert_eq!(distances, dijkstra(&graph, NodeId(0)));
        prop_assert!(calls.len() as f64 <= (calls[0].distance_bound as f64).log(4.0 / 3.0) + 1.0);
        prop_assert!(calls.iter().all(|call| call.retries == 0));
        let units = if constants == Constants::Paper { 4 } else { 128 };
        prop_assert!(auxiliary.heaviest.get() < units * 15);
    }
}

/// The printed check, d(v) = min d(u) + w, accepts zeros around the cycle. They are not half of the
/// distances, which no node can check. Every other kind of wrong estimate is caught.
#[test]
fn each_kind_of_invalid_estimate_is_retried() {
    let graph = Graph::from_edges(3, [(0, 1, 1), (1, 2, 0), (2, 1, 0)]).unwrap();
    let lies = [
        [Some(1), Some(1), Some(1)],
        [None, None, None],
        [Some(0), Some(0), Some(1)],
        [Some(0), Some(2), Some(2)],
        [Some(0), Some(1), None],
        [Some(0), Some(u64::MAX), Some(u64::MAX)],
    ];
    for lie in lies {
        let auxiliary = Halves { lies: 2.into(), lie: lie.to_vec(), ..Halves::default() };
        let (distances, calls) = solve(&graph, &auxiliary, Constants::Paper).unwrap();
        assert_eq!((distances, calls[0].retries), (vec![Some(0), Some(1), Some(1)], 2), "{lie:?}");
    }
}

#[test]
fn an_auxiliary_that_always_fails_is_an_error_and_no_hang() {
    let liar = Halves { lies: u64::MAX.into(), lie: vec![None; 2], ..Halves::default() };
    let result = solve(&Graph::from_edges(2, [(0, 1, 1)]).unwrap(), &liar, Constants::Lean);
    assert!(matches!(result, Err(Error::CheckFailed(_))));
}

#[test]
fn an_unreachable_node_stays_infinite_when_all_weights_are_zero() {
    let graph = Graph::from_edges(2, [(1, 0, 0)]).unwrap();
    assert_eq!(solve(&graph, &Halves::default(), Constants::Paper).unwrap().0, [Some(0), None]);
}

/// A float can't tell 2^60 − 2 from 2^60.
#[test]
fn the_shift_is_exact_just_below_a_power_of_two() {
    for (weight, shift) in [((1 << 59) - 1, 57), (1 << 59, 58)] {
        let graph = Graph::from_edges(2, [(0, 1, weight)]).unwrap();
        let (distances, calls) = solve(&graph, &Halves::default(), Constants::Paper).unwrap();
        assert_eq!((distances[1], calls[0].shift), (Some(weight), shift));
    }
}

/// Exact distances, for weights below a limit. It counts the edges of each call.
struct Tight(u64, std::cell::RefCell<Vec<u64>>);

impl Auxiliary<Congest> for Tight {
    fn call(&self, network: &mut Congest, graph: &Instance<Edges>) -> Result<Estimates> {
        assert!(graph.max_weight < self.0);
        let mut degrees = network.local(|_| 0);
        network.fold_in(&graph.edges, &mut degrees, |degree, _| *degree += 1);
        self.1.borrow_mut().extend(network.reduce(&degrees, |_, &own| Some(own), |a, b| a + b)?);
        let halves = Halves::default().call(network, graph)?.bounds;
        Ok(halves.map(|_, own| own.map(|own| Bounds { lower: own.upper, ..own })).into())
    }

    fn weight_limit(&self, _: &Congest) -> Option<u64> {
        Some(self.0)
    }
}

#[test]
fn weights_are_rounded_only_as_far_as_the_limit_and_useless_edges_are_dropped() {
    let graph = Graph::from_edges(3, [(0, 1, 1 << 30), (1, 2, 77), (0, 2, 3 << 30)]).unwrap();
    for (limit, shifts, edges) in [(1 << 32, vec![0], vec![3]), (1 << 29, vec![3, 0], vec![3, 2])] {
        let mut network = Congest::new(&graph, NodeId(0), Options::default()).unwrap();
        let (input, tight) = (Instance::of(&network), Tight(limit, Vec::new().into()));
        let exact = Scaling::new(&tight, Constants::Lean).run(&mut network, &input).unwrap();
        assert_eq!(exact.calls.iter().map(|call| call.shift).collect::<Vec<_>>(), shifts);
        assert_eq!(tight.1.take(), edges);
        assert_eq!(network.finish(exact.distances).unwrap().values[2], Some((1 << 30) + 77));
    }
}
