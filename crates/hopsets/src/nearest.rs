//! Each node's σ nearest sources, by exact distances.
//!
//! This is Bellman-Ford for many sources, in which a node keeps only its σ least labels and sends
//! the least unsent one in each round.

use congest_core::{
    Arrival, Ending, InEdge, Local, Network, NodeId, Outbox, Program, Result, Until, Wake,
    wire_struct,
};
use smallvec::SmallVec;

/// The weight of a path from a source, with no other source inside it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Label {
    distance: u64,
    source: NodeId,
}
wire_struct!(Label { source, distance });

#[derive(Clone, Copy, Debug)]
struct Entry {
    distance: u64,
    source: NodeId,
    /// The neighbour that first brought this source.
    via: NodeId,
    unsent: bool,
}

impl Entry {
    #[inline]
    fn label(self) -> Label {
        Label { distance: self.distance, source: self.source }
    }
}

/// What one node knows in [`nearest_sources`].
#[derive(Clone, Debug)]
#[repr(C, align(32))]
pub struct Nearest {
    /// No label beyond this distance has a place, so most are turned away without a search.
    cutoff: u64,
    /// In ascending order of label.
    entries: SmallVec<[Entry; 4]>,
    /// The node's own id, if it is a source.
    source: Option<NodeId>,
}

impl Nearest {
    /// The state of a node that has heard of no source. A source passes its own id.
    pub fn new(source: Option<NodeId>) -> Self {
        Self { cutoff: u64::MAX, entries: SmallVec::new(), source }
    }

    /// Makes the node, whose id is `node`, a source from the next run on.
    pub fn become_source(&mut self, node: NodeId) {
        self.source = Some(node);
    }

    /// Whether the node is a source.
    pub fn is_source(&self) -> bool {
        self.source.is_some()
    }

    /// The sources heard of and the weights of paths from them, the nearest first. A source does
    /// not list itself.
    pub fn edges(&self) -> impl Iterator<Item = InEdge> + '_ {
        self.entries.iter().map(|entry| InEdge { from: entry.source, weight: entry.distance })
    }

    /// For each neighbour that brought any, the nearest of the sources in [`edges`](Self::edges).
    pub fn nearest_by_neighbour(&self) -> impl Iterator<Item = InEdge> + '_ {
        let is_first =
            |at: usize| self.entries[..at].iter().all(|it| it.via != self.entries[at].via);
        self.edges().enumerate().filter_map(move |(at, edge)| is_first(at).then_some(edge))
    }
}

/// Finds each node's `count` nearest sources, over paths with no source inside them. Ties go to the
/// lower id.
///
/// Every label is the weight of a real path whenever the run ends, and all are exact if it ends
/// quiet. With one source for a node, this is Bellman-Ford. With σ, a label waits for at most σ − 1
/// others, or for their improvements, at each hop.
///
/// ```
/// use congest_core::*;
/// use hopsets::{Nearest, nearest_sources};
///
/// let graph = Graph::from_edges(4, [(0, 3, 5), (1, 3, 2), (2, 3, 9)])?;
/// let mut network = Congest::new(&graph, NodeId(0), Options::default())?;
/// let mut lists = network.local(|node| Nearest::new((node.0 < 3).then_some(node)));
/// let edges = network.edges();
/// nearest_sources(&mut network, &edges, &mut lists, 2, Until::Quiet)?;
///
/// let ids = lists.map(|_, list| list.edges().map(|edge| edge.from).collect::<Vec<_>>());
/// assert_eq!(network.finish(ids)?.values[3], [NodeId(1), NodeId(0)]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn nearest_sources<N: Network>(
    network: &mut N,
    edges: &N::Edges,
    lists: &mut Local<Nearest>,
    count: usize,
    until: Until,
) -> Result<Ending> {
    // A neighbour may have had no room for a label that it heard in an earlier run.
    lists.update(|_, list| list.entries.iter_mut().for_each(|entry| entry.unsent = true));
    NearestSources::new(count).run(network, edges, lists, until)
}

/// [`nearest_sources`] with further limits on the labels that a node keeps.
#[derive(Clone, Copy, Debug)]
pub struct NearestSources {
    count: usize,
    from_one_neighbour: usize,
    inner_radius: u64,
    radius: u64,
}

impl NearestSources {
    /// Each node keeps its `count` nearest sources.
    pub fn new(count: usize) -> Self {
        Self {
            count: count.max(1),
            from_one_neighbour: usize::MAX,
            inner_radius: u64::MAX,
            radius: u64::MAX - 1,
        }
    }

    /// A node takes only the nearest `count` new sources from any one neighbour. A crowd of sources on
    /// one side then leaves room for the other sides, but a quiet run need not be exact.
    /// Beyond `inner_radius`, it takes only the nearest one.
    pub fn from_one_neighbour(self, count: usize, inner_radius: u64) -> Self {
        Self { from_one_neighbour: count.max(1), inner_radius, ..self }
    }

    /// Ignores sources that are farther than this.
    pub fn radius(self, radius: u64) -> Self {
        Self { radius: radius.min(u64::MAX - 1), ..self }
    }

    /// Runs the search, or goes on with one that was cut short.
    pub fn run<N: Network>(
        self,
        network: &mut N,
        edges: &N::Edges,
        lists: &mut Local<Nearest>,
        until: Until,
    ) -> Result<Ending> {
        lists.update(|_, list| {
            let last = list.entries.last().filter(|_| list.entries.len() >= self.count);
            list.cutoff = last.map_or(self.radius, |last| last.distance.min(self.radius));
        });
        network.run(&Explore(self), edges, lists, until)
    }
}

struct Explore(NearestSources);

impl Program for Explore {
    type State = Nearest;
    type Message = Label;
    const EDGES_ONLY: bool = true;

    #[inline]
    fn send(&self, list: &mut Nearest, out: &mut impl Outbox<Label>) -> Wake {
        if let Some(source) = list.source {
            out.broadcast(Label { distance: 0, source });
            return Wake::NEVER;
        }
        let mut unsent = list.entries.iter_mut().filter(|entry| entry.unsent);
        if let Some(entry) = unsent.next() {
            entry.unsent = false;
            out.broadcast(entry.label());
        }
        Wake::next_if(unsent.next().is_some())
    }

    #[inline]
    fn receive(&self, list: &mut Nearest, arrival: Arrival, heard: &Label) -> Wake {
        let distance = heard.distance.saturating_add(arrival.weight.unwrap_or(u64::MAX));
        if distance > list.cutoff {
            return Wake::NEVER;
        }
        let (entries, label) = (&mut list.entries, Label { distance, ..*heard });
        let full = entries.len() >= self.0.count;
        if (full && entries[entries.len() - 1].label() <= label)
            || list.source == Some(label.source)
        {
            return Wake::NEVER;
        }
        let entry = Entry {
            distance: label.distance,
            source: label.source,
            via: arrival.from,
            unsent: true,
        };
        let (mut known, mut nearer, mut farthest) = (None, 0, None);
        for (at, other) in entries.iter().enumerate() {
            if other.source == label.source {
                if other.distance <= distance {
                    return Wake::NEVER;
                }
                known = Some(at);
            } else if other.via == arrival.from {
                nearer += usize::from(other.label() < label);
                farthest = Some((at, farthest.map_or(1, |(_, count)| count + 1)));
            }
        }
        let NearestSources { from_one_neighbour, inner_radius, .. } = self.0;
        if (distance > inner_radius && nearer > 0)
            || (known.is_none() && nearer >= from_one_neighbour)
        {
            return Wake::NEVER;
        }
        let displaced = farthest.filter(|&(at, count)| {
            entries[at].label() > label
                && (count >= from_one_neighbour || entries[at].distance > inner_radius)
        });
        let mut at = known.or(displaced.map(|(at, _)| at)).unwrap_or_else(|| {
            if !full {
                entries.push(entry);
            }
            entries.len() - 1
        });
        let entry = Entry { via: known.map_or(entry.via, |at| entries[at].via), ..entry };
        let entries = &mut entries[..];
        while at > 0 && entries[at - 1].label() > label {
            entries[at] = entries[at - 1];
            at -= 1;
        }
        entries[at] = entry;
        if entries.len() >= self.0.count {
            list.cutoff = entries[entries.len() - 1].distance;
        }
        Wake::next_if(list.source.is_none())
    }

    fn show(&self, list: &Nearest) -> Option<(&'static str, u64)> {
        list.entries.first().map(|entry| ("nearest source", entry.distance))
    }
}
