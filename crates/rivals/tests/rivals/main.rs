//! The rivals against petgraph's Dijkstra, and their rounds.

mod hostile;

use congest_core::*;
use proptest::prelude::*;
use sssp_rivals::*;
use sssp_skeleton::{Parameters, Schedule, Solution, clique_skeleton};
use test_support::{Tape, assert_shortest_path_tree, generated, seeded};

const SOURCE: NodeId = NodeId(0);

/// A path with gaps, under chords: long shortest paths, zero cycles, and unreachable nodes.
fn edges(most_nodes: u32) -> impl Strategy<Value = (usize, Vec<(u32, u32, u64)>)> {
    (1..most_nodes, prop::sample::select(vec![0, 3, 1000, 1_u64 << 48])).prop_flat_map(
        |(n, top)| {
            let weight = prop_oneof![1 => Just(0), 3 => 0..=top];
            let path = prop::collection::vec(prop::option::weighted(0.97, weight), n as usize - 1);
            let chords = prop::collection::vec((0..n, 0..n, 0..=30 * top), 0..n as usize);
            (path, chords).prop_map(move |(path, chords)| {
                let path =
                    (0..).zip(path).filter_map(|(node, weight)| Some((node, node + 1, weight?)));
                (n as usize, path.chain(chords).collect())
            })
        },
    )
}

fn graphs(most_nodes: u32) -> impl Strategy<Value = Graph> {
    edges(most_nodes).prop_map(|(nodes, edges)| Graph::from_edges(nodes, edges).unwrap())
}

fn undirected(nodes: usize, edges: Vec<(u32, u32, u64)>) -> Graph {
    Graph::from_edges(nodes, edges.into_iter().flat_map(|(a, b, w)| [(a, b, w), (b, a, w)]))
        .unwrap()
}

/// Runs `algorithm`, and checks its answer.
fn exactly(
    graph: &Graph,
    options: Options,
    algorithm: impl FnOnce(&mut Congest) -> Result<Solution>,
) -> Statistics {
    let mut network = Congest::new(graph, SOURCE, options.threads(1)).unwrap();
    let routes = algorithm(&mut network).unwrap().routes;
    let run = network.finish(routes).unwrap();
    assert_shortest_path_tree(
        graph,
        SOURCE,
        run.values.iter().map(|it| (it.distance(), it.parent())),
    );
    run.statistics
}

fn plain() -> Options {
    Options::default().model(Model::Plain)
}

fn elkin(sample_rate: Option<f64>) -> impl FnOnce(&mut Congest) -> Result<Solution> {
    let mut elkin = Elkin::default();
    elkin.sample_rate = sample_rate;
    move |network| elkin.run(network)
}

proptest! {
    #![proptest_config(seeded(128))]

    #[test]
    fn collect_is_exact_within_its_bound(graph in graphs(90)) {
        let rounds = exactly(&graph, plain(), collect).total.cost.rounds;
        prop_assert!(rounds <= graph.size().edges + 16 * graph.node_count() as u64 + 16);
    }

    #[test]
    fn elkin_is_exact_for_any_sample((nodes, edges) in edges(250), seed: u64, rate in prop::option::of(0.0..0.1)) {
        exactly(&undirected(nodes, edges), Options::default().seed(seed), elkin(rate));
    }

    #[test]
    fn smoothing_is_exact_for_dense_and_thin_samples(graph in graphs(120), seed: u64, hops in prop::option::of(1..120_u64)) {
        let mut parameters = Parameters::default();
        parameters.hops = hops;
        exactly(&graph, Options::default().seed(seed), |it| smoothing(it, &parameters));
    }
}

/// Timed waves round their estimates, so the real oracle then needs the bands and its start values.
#[test]
fn smoothing_repairs_the_errors_of_timed_waves() {
    let mut parameters = Parameters::default();
    parameters.schedule = Schedule::Delays;
    for spec in ["hub-path:60,max=100000", "zero-path:50,run=3,max=100000"] {
        let total =
            exactly(&generated(spec).graph, Options::default(), |it| smoothing(it, &parameters))
                .total;
        assert!(total.find("spread the start values").is_some(), "{spec}");
        assert_eq!(
            total.find("check").unwrap().runs,
            total.find("scaling call").unwrap().runs,
            "{spec}"
        );
    }
}

#[test]
fn elkins_shortcuts_save_passes_and_a_directed_graph_is_refused() {
    let graph = generated("hub-path:3000").graph;
    let passes =
        |rate| exactly(&graph, Options::default(), elkin(rate)).findings["passes"].as_u64();
    assert!(passes(None) < passes(Some(0.0)));

    let one_way = Graph::from_edges(2, [(0, 1, 2), (1, 0, 3)]).unwrap();
    let refusal = elkin(None)(&mut Congest::new(&one_way, SOURCE, Options::default()).unwrap());
    assert!(matches!(refusal, Err(Error::Parameter(cause)) if cause.contains("undirected")));
}

#[test]
fn each_keeps_to_its_rounds() {
    let rounds = |run: Statistics| run.total.cost.rounds;
    assert!(rounds(exactly(&generated("hub-path:16384").graph, plain(), collect)) <= 60);
    let all_zero = generated("hub-path:8000,min=0,max=0").graph;
    assert!(
        rounds(exactly(&all_zero, Options::default(), |it| smoothing(it, &Parameters::default())))
            < 2000
    );
    let (graph, lean) = (generated("tree-path:4096").graph, Parameters::default());
    assert!(rounds(exactly(&graph, Options::default(), elkin(None))) <= 25_000);
    let theorem = rounds(exactly(&graph, Options::default(), |it| clique_skeleton(it, &lean)));
    assert!(rounds(exactly(&graph, Options::default(), |it| smoothing(it, &lean))) <= 2 * theorem);
}

/// The transcript from the end of the setup.
fn transcript(
    graph: &Graph,
    options: Options,
    algorithm: impl FnOnce(&mut Congest) -> Result<Solution>,
) -> String {
    let tape = Tape::default();
    exactly(graph, options.transcript(Transcript::new(tape.clone())), algorithm);
    tape.text().split_once("\"leave\":\"setup\"}\n").unwrap().1.into()
}

#[test]
fn transcripts() {
    let (path, pair) = (undirected(3, vec![(0, 1, 4), (1, 2, 5)]), undirected(2, vec![(0, 1, 4)]));
    insta::assert_snapshot!("collect", transcript(&path, plain(), collect));
    insta::assert_snapshot!("elkin", transcript(&pair, Options::default(), elkin(None)));
    let with_defaults = |network: &mut Congest| smoothing(network, &Parameters::default());
    insta::assert_snapshot!("smoothing", transcript(&pair, Options::default(), with_defaults));
}
