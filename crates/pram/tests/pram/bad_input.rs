//! Refusals, and stopping a run.

use std::ops::ControlFlow;
use std::sync::mpsc;

use congest_core::{Error, Share};

use super::*;

fn refusal(graph: &Graph, source: NodeId, parameters: &Parameters) -> String {
    match shortest_paths(graph, source, parameters, Options::default()) {
        Err(Error::Parameter(message)) => message,
        other => panic!("not refused: {:?}", other.map(|run| run.hops)),
    }
}

#[test]
fn a_missing_source_and_zero_hops_are_refused() {
    let (graph, empty) = (generate("path:5"), Graph::from_edges(0, [(0, 0, 0); 0]).unwrap());
    assert!(refusal(&graph, NodeId(5), &Parameters::default()).contains("no node 5"));
    assert!(refusal(&empty, SOURCE, &Parameters::default()).contains("no node 0"));
    assert!(refusal(&graph, SOURCE, &with_hops(0)).contains("from 1 to n"));
}

#[test]
fn a_share_of_a_graph_is_refused() {
    let whole = generate("path:6");
    let half = Graph::from_share(whole.size(), Share::new(0, 2).unwrap(), whole.edges().collect());
    assert!(refusal(&half.unwrap(), SOURCE, &Parameters::default()).contains("whole graph"));
}

#[test]
fn hops_above_n_are_cut_down() {
    assert_eq!(solve(&generate("path:5"), &with_hops(u64::MAX), Options::default()).hops, 5);
}

#[test]
fn a_skeleton_too_large_for_memory_is_refused_with_an_h_that_fits() {
    let graph = Graph::from_edges(1_000_000, [(0, 1, 1)]).unwrap();
    let message = refusal(&graph, SOURCE, &with_hops(1));
    assert!(message.contains("skeleton of 1000000 nodes") && message.contains("GiB"), "{message}");

    // The advised h gets past Step 1, and is stopped before it takes that memory.
    let advice = message.rsplit_once("h = ").unwrap().1.strip_suffix(" fits").unwrap();
    let options = Options::default().watch(|progress| {
        if progress.phase.contains("step 1") {
            ControlFlow::Continue(())
        } else {
            ControlFlow::Break(())
        }
    });
    let run = shortest_paths(&graph, SOURCE, &with_hops(advice.parse().unwrap()), options);
    assert!(matches!(run, Err(Error::Stopped)));
}

#[test]
fn the_memory_limit_that_is_handed_in_decides() {
    let (graph, within) = (generate("path:600"), |bytes| Options::default().memory_limit(bytes));
    let run = shortest_paths(&graph, SOURCE, &with_hops(1), within(1 << 20));
    assert!(matches!(run, Err(Error::Parameter(message)) if message.contains("600 nodes")));
    solve(&graph, &with_hops(1), within(1 << 30));
}

#[test]
fn a_watcher_sees_progress_and_stops_the_long_steps() {
    let cases =
        [("grid:900", 100, "step 2"), ("path:300", 1, "step 4"), ("grid:40000", 40000, "step 6")];
    for (spec, hops, step) in cases {
        let (sender, seen) = mpsc::channel();
        let options = Options::default().watch(move |progress| {
            sender.send(progress.clone()).unwrap();
            if progress.phase.contains(step) {
                ControlFlow::Break(())
            } else {
                ControlFlow::Continue(())
            }
        });
        let run = shortest_paths(&generate(spec), SOURCE, &with_hops(hops), options);
        assert!(matches!(run, Err(Error::Stopped)), "{step}");

        let seen: Vec<_> = seen.iter().collect();
        assert!(seen.iter().map(|progress| progress.work).is_sorted());
        assert_eq!(seen.iter().filter(|progress| progress.phase.contains(step)).count(), 1);
    }
}
