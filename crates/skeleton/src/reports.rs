//! Skeleton nodes report edges to the root, which solves the graph of all reports so far.

use std::collections::HashMap;

use congest_core::{Data, InEdge, Local, Network, NodeId, Result, wire_enum, wire_struct};

use crate::announced::Announced;
use crate::sequential::{KnownGraph, Shortcut};

/// A skeleton node's new distance. The root sends these in ascending order, so the step from the
/// one before is enough, and is short.
#[derive(Clone, Copy)]
struct Fall {
    node: NodeId,
    step: u64,
}
wire_struct!(Fall { node, step });

/// On links too narrow for a whole [`Shortcut`], its tail and then its weight travel apart.
#[derive(Clone, Copy)]
enum Half {
    Tail { head: NodeId, tail: NodeId },
    Weight { head: NodeId, weight: u64 },
}
wire_enum!(Half { Tail { head, tail }, Weight { head, weight } });

impl Half {
    fn of(Shortcut { tail, head, weight }: Shortcut) -> [Self; 2] {
        [Self::Tail { head, tail }, Self::Weight { head, weight }]
    }

    /// One node's items arrive in order, so a weight belongs to its head's latest tail.
    fn join(halves: Vec<Self>) -> Vec<Shortcut> {
        let mut tails = HashMap::new();
        let whole = |half| match half {
            Self::Tail { head, tail } => tails.insert(head, tail).and(None),
            Self::Weight { head, weight } => Some(Shortcut { tail: tails[&head], head, weight }),
        };
        halves.into_iter().filter_map(whole).collect()
    }
}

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
        let solve = |graph: &mut KnownGraph, edges: Vec<Shortcut>| {
            let mut last = 0;
            let fall = |(distance, node)| Fall {
                node,
                step: distance - std::mem::replace(&mut last, distance),
            };
            graph.extend(edges).into_iter().map(fall).collect()
        };
        let start = network.clock();
        let Self { reporters, graph, .. } = self;
        let falls = match Shortcut::is_too_wide_for(network) {
            false => network.consult_root(reporters, offer, graph, solve)?,
            true => network.consult_root(
                reporters,
                |head, own| offer(head, own).into_iter().flat_map(Half::of),
                graph,
                |graph, halves| solve(graph, Half::join(halves)),
            )?,
        };
        self.rounds += network.clock() - start;

        let mut distance = 0;
        for fall in &falls {
            distance += fall.step;
            announced.lower(fall.node, distance);
        }
        Ok(!falls.is_empty())
    }
}
