//! Skeleton nodes report edges to the root, which solves the graph of all reports so far.
//!
//! The root broadcasts only the edges that are new in its shortest-path tree, and every node works out
//! the distances from those. So a late correction is one edge, however many distances it lowers.

use std::collections::{HashMap, HashSet};

use congest_core::{Data, InEdge, Local, Network, NodeId, Result};

use crate::announced::Announced;
use crate::edge_codes::{Branch, Half};
use crate::sequential::{KnownGraph, Shortcut};

/// What one skeleton node has told the root, and is about to.
#[derive(Clone, Default)]
pub(crate) struct Reporter {
    told: HashMap<NodeId, u64>,
    news: Vec<InEdge>,
}

impl Reporter {
    /// Whether the root has no edge as light from that tail.
    pub fn is_news(&self, edge: InEdge) -> bool {
        self.told.get(&edge.from).is_none_or(|&told| edge.weight < told)
    }

    /// Puts `edge` in the next report, if it is news.
    pub fn add(&mut self, edge: InEdge) {
        if self.is_news(edge) {
            self.told.insert(edge.from, edge.weight);
            self.news.push(edge);
        }
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Reports {
    /// At the skeleton nodes.
    reporters: Local<Reporter>,
    /// At the root.
    graph: Local<KnownGraph>,
    /// The edges that the root has broadcast, as a set and as a graph.
    heard: (HashSet<Shortcut>, KnownGraph),
    /// The rounds that all reports have taken.
    pub rounds: u64,
}

impl Reports {
    /// No reports yet from the nodes that have a value in `members`.
    pub fn new(network: &impl Network, members: &Local<impl Data>) -> Self {
        let (source, root) = (network.facts().source, network.root());
        let is_root = network.local(|node| node == root);
        Self {
            reporters: members.map(|_, _| Reporter::default()),
            graph: is_root.select(|_, &is_root| is_root.then(|| KnownGraph::new(source))),
            heard: (HashSet::new(), KnownGraph::new(source)),
            rounds: 0,
        }
    }

    /// Each skeleton node `writes` a report from its value in `at`. The root solves, and announces
    /// the distances that fell. Returns whether any did.
    pub fn send<T: Data>(
        &mut self,
        network: &mut impl Network,
        at: &Local<T>,
        writes: impl Fn(NodeId, &mut Reporter, &T, &Announced) + Sync,
        announced: &mut Announced,
    ) -> Result<bool> {
        self.reporters.update_with(at, |node, reporter, own| {
            reporter.news.clear();
            writes(node, reporter, own, announced);
        });
        let offer = |head, own: &Reporter| -> Vec<_> {
            own.news.iter().map(|&edge| Shortcut::new(head, edge)).collect()
        };
        let Self { reporters, graph, heard: (edges_heard, graph_heard), rounds } = self;
        let narrow = Shortcut::is_too_wide_for(network);
        let solve = |graph: &mut KnownGraph, edges| {
            let mut tree = graph.extend(edges);
            tree.retain(|edge| !edges_heard.contains(edge));
            Branch::list(&tree, narrow)
        };
        let start = network.clock();
        let new_edges = Branch::edges(if narrow {
            let halves = |head, own: &_| offer(head, own).into_iter().flat_map(Half::of);
            network
                .consult_root(reporters, halves, graph, |graph, it| solve(graph, Half::join(it)))?
        } else {
            network.consult_root(reporters, offer, graph, solve)?
        });
        *rounds += network.clock() - start;

        edges_heard.extend(&new_edges);
        let fallen = graph_heard.extend(new_edges);
        for &Shortcut { head, .. } in &fallen {
            graph_heard.distance(head).inspect(|&distance| announced.lower(head, distance));
        }
        announced.observe(network, reporters)?;
        Ok(!fallen.is_empty())
    }
}
