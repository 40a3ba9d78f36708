//! Tests of the whole crate, through its public interface.

mod bad_input;
mod costs;
mod exact;
mod machines;
mod min_plus;
mod steps;

use congest_core::{Graph, NodeId};
use proptest::prelude::*;
use sssp_pram::{Options, Parameters, Route, Run, shortest_paths};
use test_support::{assert_shortest_path_tree, dijkstra, seeded};

const SOURCE: NodeId = NodeId(0);

/// Small directed graphs, with zero weights, unreachable nodes and weights up to the limit.
fn graphs() -> impl Strategy<Value = Graph> {
    (1..40_u32, prop::sample::select(vec![0, 1, 9, 1000, 1 << 33, u64::MAX])).prop_flat_map(
        |(nodes, max)| {
            let max = max.min((Graph::DISTANCE_LIMIT - 1) / u64::from(nodes));
            let weight = prop_oneof![Just(0), Just(max), 0..=max, 0..=max.min(20)];
            prop::collection::vec((0..nodes, 0..nodes, weight), 0..4 * nodes as usize)
                .prop_map(move |edges| Graph::from_edges(nodes as usize, edges).unwrap())
        },
    )
}

fn generate(spec: &str) -> Graph {
    test_support::generated(spec).graph
}

fn with_hops(hops: u64) -> Parameters {
    let mut parameters = Parameters::default();
    parameters.hops = Some(hops);
    parameters
}

/// Runs the algorithm, and checks its distances and its tree.
fn solve(graph: &Graph, parameters: &Parameters, options: Options) -> Run {
    let run = shortest_paths(graph, SOURCE, parameters, options).unwrap();
    let routes = run.routes.iter().map(|route| (route.distance(), route.parent()));
    assert_shortest_path_tree(graph, SOURCE, routes);
    run
}
