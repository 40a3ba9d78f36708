use std::collections::VecDeque;

use congest_core::*;
use proptest::prelude::*;
pub use test_support::{Recount, Tape, on_shares, seeded};

pub const SOURCE: NodeId = NodeId(0);

/// Graphs with loops, parallel edges and, often, several components.
pub fn graphs() -> impl Strategy<Value = Graph> {
    (1..40_u32).prop_flat_map(|n| {
        proptest::collection::vec((0..n, 0..n, 0..50_u64), 0..3 * n as usize)
            .prop_map(move |edges| Graph::from_edges(n as usize, edges).unwrap())
    })
}

pub fn path(nodes: u32) -> Graph {
    Graph::from_edges(nodes as usize, (1..nodes).map(|v| (v - 1, v, 1))).unwrap()
}

pub fn start(graph: &Graph) -> Congest {
    Congest::new(graph, SOURCE, Options::default()).unwrap()
}

/// Each node's number of links from the source.
pub fn depths(graph: &Graph) -> Vec<Option<u64>> {
    let mut depths = vec![None; graph.node_count()];
    let mut queue = VecDeque::from([(SOURCE, 0)]);
    while let Some((node, depth)) = queue.pop_front() {
        if depths[node.index()].is_none() {
            depths[node.index()] = Some(depth);
            queue.extend(graph.neighbours(node).iter().map(|&next| (next, depth + 1)));
        }
    }
    depths
}

pub fn height(graph: &Graph) -> u64 {
    depths(graph).into_iter().flatten().max().unwrap()
}

pub fn cost_of(network: Congest, phase: &str) -> Cost {
    let nothing = network.local(|_| ());
    network.finish(nothing).unwrap().statistics.total.find(phase).unwrap().cost
}

/// Runs `driver` in every way that the engine has, requires them all to agree, and returns the result.
pub fn in_every_way<T: Wire + PartialEq + std::fmt::Debug>(
    graph: &Graph,
    model: Model,
    driver: impl Fn(&mut Congest) -> Result<Local<T>> + Sync,
) -> Finished<T> {
    in_every_way_with(graph, |options| options.model(model), driver)
}

/// The same, with `prepare` applied to each way's options.
pub fn in_every_way_with<T: Wire + PartialEq + std::fmt::Debug>(
    graph: &Graph,
    prepare: impl Fn(Options) -> Options + Sync,
    driver: impl Fn(&mut Congest) -> Result<Local<T>> + Sync,
) -> Finished<T> {
    let run = |graph: &Graph, options: Options| {
        let mut network = Congest::new(graph, SOURCE, prepare(options)).unwrap();
        let values = driver(&mut network).unwrap();
        network.finish(values).unwrap()
    };
    let recorded = |graph: &Graph, options: Options| {
        let tape = Tape::default();
        (run(graph, options.transcript(Transcript::new(tape.clone()))), tape.text())
    };
    let fast = run(graph, Options::default().threads(1));
    assert_eq!(run(graph, Options::default().threads(3).force_threads()), fast, "threads");
    assert_eq!(on_shares(graph, 3, run).remove(0), fast, "processes");

    let (mut slow, transcript) = recorded(graph, Options::default());
    assert_eq!(on_shares(graph, 2, recorded).remove(0), (slow.clone(), transcript.clone()));
    let lines: Vec<serde_json::Value> = transcript.lines().map(|it| it.parse().unwrap()).collect();
    let Statistics { bits, congestion, working_rounds, rounds_per_step, .. } = fast.statistics;
    let Cost { rounds, messages, deliveries, .. } = fast.statistics.total.cost;
    assert_eq!(Recount::of(graph, &lines), Recount { messages, deliveries, bits, congestion });
    if height(graph) > 0 && rounds_per_step == 1 && lines.iter().all(|it| it["piece"].is_null()) {
        assert_eq!(Recount::working_rounds(&lines, rounds), working_rounds);
    }
    let (rounds, sizes): (Vec<_>, Vec<_>) =
        lines.iter().map(|it| (it["round"].as_u64(), it["bits"].as_u64())).unzip();
    assert!(rounds.is_sorted() && rounds.last() <= Some(&Some(fast.statistics.total.cost.rounds)));
    assert_eq!(sizes.into_iter().max().flatten().unwrap_or(0), fast.statistics.max_message_bits);
    assert!(fast.statistics.max_message_bits <= fast.statistics.bandwidth_bits);
    assert_eq!(slow.statistics.fast_forwarded_deliveries, 0);
    slow.statistics.fast_forwarded_deliveries = fast.statistics.fast_forwarded_deliveries;
    assert_eq!(slow, fast, "step by step");
    fast
}
