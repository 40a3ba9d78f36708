//! The adaptive algorithm's entry.

use sssp_skeleton::Adaptive;

use super::typed::Builtin;
use super::{bellman_ford, theorems};
use crate::{Arguments, Entry, Parameter};

pub(super) fn entry() -> Entry {
    let budget = Parameter::whole(
        "budget",
        "The rounds after which `adaptive` hands over to `clique-skeleton`",
        ..,
    )
    .placeholder("ROUNDS")
    .otherwise("that algorithm's forecast");
    Entry::new("Exact, and often in far fewer rounds than Bellman-Ford", [budget], build)
        .cite("This project, from the skeleton of Forster and Nanongkai (FOCS 2018)")
        .explain(
            "sample",
            "Bellman-Ford has not finished, so the tree moves its root to a central node and a \
             random skeleton is drawn, favouring nodes of high degree.",
        )
        .explain(
            "explore",
            "All skeleton nodes search at once, and every node keeps its few nearest ones, which \
             gives the skeleton its edges.",
        )
        .explain(
            "solve",
            "New skeleton edges travel up the tree; the root runs Dijkstra's algorithm on them and \
             broadcasts the distances that fell.",
        )
        .explain(
            "refine",
            "Bellman-Ford goes on from the improved estimates, noting skeleton edges that were \
             missed; if it falls quiet, every distance is exact.",
        )
        .explain(
            "clique-skeleton",
            "The passes have used up their budget of rounds, so the algorithm of Theorem 5.3 takes \
             over and bounds the worst case.",
        )
        .explain_with(bellman_ford::entry().guide)
        .explain_with(theorems::clique_skeleton().guide)
}

fn build(given: &Arguments) -> Builtin {
    let mut adaptive = Adaptive::default();
    adaptive.budget = given.get("budget");
    Builtin::Adaptive(adaptive)
}
