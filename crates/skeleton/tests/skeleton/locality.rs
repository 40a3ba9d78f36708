//! No algorithm reads what its nodes could not know.

use std::collections::{BTreeMap, BTreeSet, HashMap};

use congest_core::*;
use serde_json::Value;
use sssp_skeleton::*;

use crate::support::*;

type Algorithm = fn(&mut Congest) -> Result<Solution>;

fn nested() -> Parameters {
    let mut settings = parameters(Constants::Lean, Some(14), None);
    settings.inner_hops = Some(8);
    settings
}

const ALGORITHMS: [(&str, Algorithm); 7] = [
    ("hub-path:20,max=3", bellman_ford),
    ("hub-path:20,max=3", |it| dijkstra_skeleton(it, &Parameters::default())),
    ("decoy-path:24,max=1", |it| clique_skeleton(it, &nested())),
    ("hub-path:20,max=3", |it| approximate(it, 1.0, &parameters(Constants::Paper, None, None))),
    ("tree-strip:150,max=9", |it| clique_skeleton(it, &Parameters::default())),
    ("decoy-tree:120,max=9", |it| approximate(it, 0.1, &Parameters::default())),
    ("tree-strip:500,width=2", |it| Adaptive::default().run(it)),
];

fn transcript(graph: &Graph, algorithm: Algorithm) -> (String, Run) {
    let file = tempfile::NamedTempFile::new().unwrap();
    let options = Options::default().transcript(Transcript::new(file.reopen().unwrap()));
    let run = run_with(graph, options, algorithm).unwrap();
    (std::fs::read_to_string(file.path()).unwrap(), run)
}

/// What each node sent in each round.
fn sends(transcript: &str) -> BTreeMap<(u64, NodeId), (Value, Value)> {
    let lines = transcript.lines().map(|line| serde_json::from_str::<Value>(line).unwrap());
    let send = |mut line: Value| {
        let from = NodeId(line.get("from")?.as_str()?.parse().ok()?);
        Some(((line["round"].as_u64()?, from), (line["message"].take(), line["probe"].take())))
    };
    lines.filter_map(send).collect()
}

#[test]
fn a_node_acts_differently_only_after_hearing_something_different() {
    for (spec, algorithm) in ALGORITHMS {
        let graph = generate(spec);
        let (before, run) = transcript(&graph, algorithm);
        if run.stage.is_some() {
            assert!(["explore", "solve", "refine"].iter().all(|it| run.total.find(it).is_some()));
        }
        let (before, run) = (sends(&before), exactly(&graph, 1, bellman_ford));
        let mut by_distance: Vec<_> = (0..).map(NodeId).zip(&run.routes).collect();
        let weighs = |route: &Route| {
            route.parent().map(|it| run.routes[it.index()].distance() < route.distance())
        };
        by_distance.retain(|(_, route)| weighs(route) == Some(true));
        by_distance.sort_by_key(|(_, route)| route.distance());
        for (head, route) in
            [by_distance[by_distance.len() / 4], by_distance[by_distance.len() * 2 / 3]]
        {
            let tail = route.parent().unwrap();
            let lighten = |edge: Edge| {
                if (edge.from, edge.to) == (tail, head) { Edge { weight: 0, ..edge } } else { edge }
            };
            let changed =
                Graph::from_edges(graph.node_count(), graph.edges().map(lighten)).unwrap();
            let after = sends(&transcript(&changed, algorithm).0);

            let keys: BTreeSet<_> = before.keys().chain(after.keys()).collect();
            let mut heard = HashMap::from([(tail, 0), (head, 0)]);
            for &(round, node) in keys.into_iter().filter(|key| before.get(key) != after.get(key)) {
                assert!(
                    heard.get(&node).is_some_and(|&it| it < round),
                    "{spec}: node {node}, round {round}"
                );
                graph
                    .neighbours(node)
                    .iter()
                    .for_each(|&next| _ = heard.entry(next).or_insert(round));
            }
            assert!(heard.len() > 2, "{spec}: the change showed in no message");
        }
    }
}

#[test]
fn threads_shares_and_single_steps_give_the_same_run() {
    for (spec, algorithm) in ALGORITHMS {
        let graph = generate(spec);
        let run = |graph: &Graph, options| run_with(graph, options, algorithm).unwrap();
        let expected = run(&graph, Options::default().threads(1));
        assert_eq!(run(&graph, Options::default().threads(2).force_threads()), expected, "{spec}");
        assert_eq!(run(&graph, Options::default().step_by_step(true)), expected, "{spec}");

        let on_share = |transport: ChannelTransport| {
            let share = Graph::from_share(graph.size(), transport.share(), graph.edges().collect());
            run(&share.unwrap(), Options::default().transport(transport))
        };
        let [first, second] = ChannelTransport::connect(2).try_into().unwrap();
        let split = std::thread::scope(|scope| {
            scope.spawn(|| on_share(second));
            on_share(first)
        });
        assert_eq!(split, expected, "{spec}");
    }
}

#[test]
fn transcript_of_bellman_ford() {
    let (transcript, _) = transcript(&graph(&[(0, 1, 1), (1, 2, 1), (0, 2, 5)]), bellman_ford);
    insta::assert_snapshot!(transcript.split_once("\"leave\":\"setup\"}\n").unwrap().1);
}

#[test]
fn transcript_of_the_six_steps() {
    let (transcript, _) =
        transcript(&graph(&[(0, 1, 1)]), |it| dijkstra_skeleton(it, &Parameters::default()));
    insta::assert_snapshot!(transcript.split_once("\"leave\":\"setup\"}\n").unwrap().1);
}
