//! What a problem or an algorithm may require of its graph.

use std::fmt;

use congest_core::Facts;
use congest_graphs::NamedGraph;

/// A property that the graph must have. A run on another graph is refused, and a comparison or a
/// sweep marks it as [not applicable](crate::Status::NotApplicable).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Demand {
    /// The links connect all nodes, whichever way the edges point.
    Connected,
    /// Each edge has a reverse edge of the same weight.
    Undirected,
}

/// `connected` or `undirected`.
impl fmt::Display for Demand {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(match self {
            Self::Connected => "connected",
            Self::Undirected => "undirected",
        })
    }
}

impl Demand {
    /// What a graph with these `facts` lacks, in words that follow "NAME needs".
    pub(crate) fn lack(self, named: &NamedGraph, facts: Facts) -> Option<String> {
        let (graph, name) = (&named.graph, |node| named.names.name(node));
        match self {
            Self::Connected => (facts.nodes < graph.node_count() as u64).then(|| {
                let (linked, nodes, source) = (facts.nodes, graph.node_count(), name(facts.source));
                format!("a connected graph, and only {linked} of the {nodes} nodes are linked to node {source}")
            }),
            Self::Undirected => {
                let edges: Vec<_> = graph.edges().map(|it| (it.from, it.to, it.weight)).collect();
                let is_one_way = |&&(from, to, weight): &&_| edges.binary_search(&(to, from, weight)).is_err();
                edges.iter().find(is_one_way).map(|&(from, to, _)| {
                    let (from, to) = (name(from), name(to));
                    format!("an undirected graph, and the edge from {from} to {to} has no reverse of the same weight")
                })
            }
        }
    }
}
