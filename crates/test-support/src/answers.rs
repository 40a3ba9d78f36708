//! Answers that share no code with the algorithms.

use congest_core::{Edge, Graph, NodeId};
use petgraph::graph::{DiGraph, NodeIndex};

/// Each node's distance from `source`, by petgraph's Dijkstra.
pub fn dijkstra(graph: &Graph, source: NodeId) -> Vec<Option<u64>> {
    dijkstra_on(graph.node_count(), graph.edges(), source)
}

/// Like [`dijkstra`], on a list of edges.
pub fn dijkstra_on(
    nodes: usize,
    edges: impl IntoIterator<Item = Edge>,
    source: NodeId,
) -> Vec<Option<u64>> {
    let mut copy = DiGraph::<(), u64>::new();
    (0..nodes).for_each(|_| _ = copy.add_node(()));
    copy.extend_with_edges(edges.into_iter().map(|edge| (edge.from.0, edge.to.0, edge.weight)));
    let found =
        petgraph::algo::dijkstra(&copy, NodeIndex::new(source.index()), None, |it| *it.weight());
    copy.node_indices().map(|node| found.get(&node).copied()).collect()
}

/// Checks each node's distance and parent: the distances are exact, and tight edges lead from the
/// source through the parents to every node that it reaches.
#[track_caller]
pub fn assert_shortest_path_tree(
    graph: &Graph,
    source: NodeId,
    routes: impl IntoIterator<Item = (Option<u64>, Option<NodeId>)>,
) {
    let (distances, parents): (Vec<_>, Vec<_>) = routes.into_iter().unzip();
    assert_eq!(distances, dijkstra(graph, source));
    assert_eq!(parents[source.index()], None);
    let (mut open, mut reached) = (vec![source], 0);
    while let Some(node) = open.pop() {
        reached += 1;
        for edge in graph.out_edges(node).filter(|edge| parents[edge.to.index()] == Some(node)) {
            let offered = distances[node.index()].map(|distance| distance + edge.weight);
            assert_eq!(distances[edge.to.index()], offered, "the edge from a parent is tight");
            open.push(edge.to);
        }
    }
    assert_eq!(reached, distances.iter().flatten().count(), "the parents lead to the source");
    assert_eq!(reached - 1, parents.iter().flatten().count(), "only reached nodes have parents");
}
