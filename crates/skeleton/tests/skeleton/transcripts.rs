//! Small runs, message by message.

use congest_core::*;
use sssp_skeleton::*;

use crate::support::*;

/// The transcript from the end of the setup.
fn transcript(graph: &Graph, algorithm: impl FnOnce(&mut Congest) -> Result<Solution>) -> String {
    let tape = Tape::default();
    run_with(graph, Options::default().transcript(Transcript::new(tape.clone())), algorithm)
        .unwrap();
    tape.text().split_once("\"leave\":\"setup\"}\n").unwrap().1.into()
}

#[test]
fn transcript_of_bellman_ford() {
    insta::assert_snapshot!(transcript(&graph(&[(0, 1, 1), (1, 2, 1), (0, 2, 5)]), bellman_ford));
}

#[test]
fn transcript_of_the_six_steps() {
    let six_steps = |network: &mut Congest| dijkstra_skeleton(network, &Parameters::default());
    insta::assert_snapshot!(transcript(&graph(&[(0, 1, 1)]), six_steps));
}
