//! All of `sssp` for another problem: all-pairs shortest paths, by pipelined Bellman-Ford.

use std::collections::{BTreeMap, BTreeSet};
use std::process::ExitCode;

use congest_core::*;
use congest_graphs::NamedGraph;
use petgraph::graph::DiGraph;
use sssp_lab::{Catalogue, Cell, Entry, Method, Output, Problem, Runnable, Table};

/// A node's distance from each source that reaches it, by ascending source.
type Distances = Vec<(NodeId, u64)>;

struct AllPairs;

impl Problem for AllPairs {
    type Value = Distances;

    fn name(&self) -> &str {
        "all-pairs"
    }

    fn check(&self, named: &NamedGraph, _: NodeId, found: &[Distances]) -> Result<(), String> {
        let mut reversed = DiGraph::<(), u64>::new();
        found.iter().for_each(|_| _ = reversed.add_node(()));
        reversed.extend_with_edges(named.graph.edges().map(|it| (it.to.0, it.from.0, it.weight)));
        for (node, found) in (0..).zip(found) {
            let right = petgraph::algo::dijkstra(&reversed, node.into(), None, |it| *it.weight());
            let is_right = |(source, distance): &(NodeId, u64)| {
                right.get(&petgraph::graph::NodeIndex::new(source.index())) == Some(distance)
            };
            if found.len() != right.len() || !found.iter().all(is_right) {
                return Err(format!(
                    "node {} has a wrong distance",
                    named.names.name(NodeId(node))
                ));
            }
        }
        Ok(())
    }

    fn output(&self, values: Vec<Distances>) -> Output {
        let mut table = Table::new(&["source", "distance"]);
        for (node, distances) in (0..).map(NodeId).zip(values) {
            for (source, distance) in distances {
                table.push(node, [source.into(), Cell::Distance(Some(distance))]);
            }
        }
        table.into()
    }

    fn baseline(&self) -> Option<Box<dyn Method<Problem = Self>>> {
        Some(Box::new(ManySources { is_pipelined: false }))
    }
}

#[derive(Clone, Default)]
struct Labels {
    known: BTreeMap<NodeId, u64>,
    unsent: BTreeSet<(u64, NodeId)>,
}

impl Labels {
    /// Keeps `distance` if it is the least so far from `source`, and says whether it was.
    fn offer(&mut self, source: NodeId, distance: u64) -> bool {
        let is_news = self.known.get(&source).is_none_or(|&known| distance < known);
        if is_news {
            let beaten = self.known.insert(source, distance);
            beaten.inspect(|&beaten| _ = self.unsent.remove(&(beaten, source)));
            self.unsent.insert((distance, source));
        }
        is_news
    }
}

/// Bellman-Ford from many sources. In each round, a node sends its least unsent label.
struct Relax;

impl Program for Relax {
    type State = Labels;
    type Message = (u64, NodeId);

    fn send(&self, labels: &mut Labels, out: &mut impl Outbox<(u64, NodeId)>) -> Wake {
        if let Some(label) = labels.unsent.pop_first() {
            out.broadcast(label);
        }
        Wake::next_if(!labels.unsent.is_empty())
    }

    fn receive(&self, labels: &mut Labels, arrival: Arrival, heard: &(u64, NodeId)) -> Wake {
        Wake::next_if(arrival.weight.is_some_and(|weight| labels.offer(heard.1, heard.0 + weight)))
    }
}

/// Starts all sources together, or as the baseline one after another.
struct ManySources {
    is_pipelined: bool,
}

impl Method for ManySources {
    type Problem = AllPairs;

    fn name(&self) -> &str {
        if self.is_pipelined { "pipelined" } else { "one-by-one" }
    }

    fn problem(&self) -> AllPairs {
        AllPairs
    }

    fn run(&self, network: &mut Congest) -> Result<Local<Distances>> {
        let (edges, mut labels) = (network.edges(), network.local(|_| Labels::default()));
        let turns = match self.is_pipelined {
            true => vec![None],
            false => network.phase("list", |it| it.gather(&labels, |node, _| [Some(node)]))?,
        };
        for turn in turns {
            let starts = |node| turn.is_none_or(|source| source == node);
            labels.update(|node, labels| _ = starts(node) && labels.offer(node, 0));
            network.phase("relax", |it| it.run(&Relax, &edges, &mut labels, Until::Quiet))?;
        }
        Ok(labels.into_map(|_, labels| labels.known.into_iter().collect()))
    }
}

fn entry(summary: &str, is_pipelined: bool) -> Entry {
    Entry::new(summary, [], move |_| Runnable::new(ManySources { is_pipelined }))
        .explain("list", "All nodes learn all ids, and so the order of the sources' turns.")
        .explain("relax", "In each round, a node tells its neighbours its least unsent distance.")
}

fn main() -> ExitCode {
    let baseline = entry("The baseline: Bellman-Ford from each source in turn", false);
    let pipelined = entry("Bellman-Ford from all sources at once", true);
    sssp_cli::main(Catalogue::default().with(baseline).with_default(pipelined))
}
