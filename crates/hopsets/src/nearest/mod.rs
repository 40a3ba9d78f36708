//! Each node's σ nearest sources, by exact distances.
//!
//! This is Bellman-Ford for many sources, in which a node keeps only its σ least labels and sends
//! the least unsent one in each round.

mod list;

use congest_core::{
    Arrival, Ending, Local, Network, NodeId, Outbox, Program, Result, Until, Wake, Words,
    wire_struct, words,
};

pub use self::list::Nearest;

/// The weight of a path from a source, with no other source inside it.
#[derive(Clone, Copy, Debug)]
struct Label {
    source: NodeId,
    distance: u64,
}
wire_struct!(Label { source, distance }, |it| {
    words!(
        "the search from {} has come a distance of {}",
        Words::origin(it.source),
        Words::weight(it.distance)
    )
});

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
    lists.update(|_, list| (0..list.len()).for_each(|at| list.set_unsent(at, true)));
    NearestSources::new(count).run(network, edges, lists, until)
}

/// [`nearest_sources`] with further limits on the labels that a node keeps.
#[derive(Clone, Copy, Debug)]
pub struct NearestSources {
    count: usize,
    from_one_neighbour: usize,
    inner_radius: u64,
    radius: u64,
    /// The rounds for each unit of distance.
    pace: f64,
    head_start: u64,
}

impl NearestSources {
    /// Each node keeps its `count` nearest sources.
    pub fn new(count: usize) -> Self {
        Self {
            count: count.max(1),
            from_one_neighbour: usize::MAX,
            inner_radius: u64::MAX,
            radius: u64::MAX - 1,
            pace: 0.0,
            head_start: 0,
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

    /// Holds each label back until a path whose edges all weigh `typical_weight` would have brought it,
    /// if it had begun `head_start` rounds before this run. A label that came early over a few heavy
    /// edges is then mostly beaten before it is sent. None waits longer than one at the inner radius.
    pub fn paced(self, typical_weight: u64, head_start: u64) -> Self {
        Self { pace: 1.0 / typical_weight.max(1) as f64, head_start, ..self }
    }

    fn cutoff(&self, list: &Nearest) -> u64 {
        let last = (list.len() >= self.count).then(|| list.farthest()).flatten();
        last.map_or(u64::MAX, |last| list.label(last).0)
    }

    /// Runs the search, or goes on with one that was cut short.
    pub fn run<N: Network>(
        self,
        network: &mut N,
        edges: &N::Edges,
        lists: &mut Local<Nearest>,
        until: Until,
    ) -> Result<Ending> {
        lists.update(|_, list| list.cutoff = self.cutoff(list));
        network.run(&Explore(self), edges, lists, until)
    }
}

struct Explore(NearestSources);

impl Explore {
    /// When a label of this distance may be sent.
    #[inline]
    fn turn(&self, distance: u64) -> Wake {
        let NearestSources { pace, head_start, inner_radius, .. } = self.0;
        Wake::at(((distance.min(inner_radius) as f64 * pace) as u64).saturating_sub(head_start))
    }

    /// Whether `label` is one of the nearest that `neighbour` has brought, and the place of the
    /// farthest of those, if that must make room for it.
    #[inline]
    fn judge(
        &self,
        list: &Nearest,
        label: (u64, NodeId),
        neighbour: NodeId,
    ) -> (bool, Option<usize>) {
        let NearestSources { from_one_neighbour, inner_radius, .. } = self.0;
        let (mut count, mut nearer, mut farthest) = (0, 0, (label, None));
        list.for_each_from(neighbour, |at| {
            let other = list.label(at);
            (count, nearer) = (count + 1, nearer + usize::from(other < label));
            farthest = farthest.max((other, Some(at)));
        });
        let is_wanted = nearer < if label.0 > inner_radius { 1 } else { from_one_neighbour };
        (
            is_wanted,
            farthest.1.filter(|_| count >= from_one_neighbour || farthest.0.0 > inner_radius),
        )
    }

    /// Takes a source that the node does not have, if there is a place for it.
    #[inline(never)]
    fn admit(&self, list: &mut Nearest, label: (u64, NodeId), neighbour: NodeId) -> bool {
        let (is_wanted, displaced) = self.judge(list, label, neighbour);
        if !is_wanted || list.source == Some(label.1) {
            return false;
        }
        let place = displaced.or_else(|| match list.len() < self.0.count {
            true => Some(list.len()),
            false => list.farthest().filter(|&last| label < list.label(last)),
        });
        let Some(place) = place else { return false };
        list.put(place, label, neighbour);
        list.cutoff = self.0.cutoff(list);
        true
    }
}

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
        let Some(at) = list.next_to_send() else { return Wake::NEVER };
        let (distance, source) = list.label(at);
        if !self.turn(distance).is_due(out.round()) {
            return self.turn(distance);
        }
        out.broadcast(Label { source, distance });
        list.set_unsent(at, false);
        list.next_to_send().map_or(Wake::NEVER, |at| self.turn(list.label(at).0))
    }

    #[inline(always)]
    fn receive(&self, list: &mut Nearest, arrival: Arrival, heard: &Label) -> Wake {
        let distance = heard.distance.saturating_add(arrival.weight.unwrap_or(u64::MAX));
        if distance > self.0.radius {
            return Wake::NEVER;
        }
        let label = (distance, heard.source);
        match list.find(heard.source) {
            Some(at) if list.label(at).0 <= distance => return Wake::NEVER,
            Some(_)
                if distance > self.0.inner_radius && !self.judge(list, label, arrival.from).0 =>
            {
                return Wake::NEVER;
            }
            Some(at) => list.lower(at, distance),
            None if distance <= list.cutoff && self.admit(list, label, arrival.from) => {}
            None => return Wake::NEVER,
        }
        if list.source.is_some() { Wake::NEVER } else { self.turn(distance) }
    }

    fn show(&self, list: &Nearest) -> Option<(&'static str, u64)> {
        list.edges().next().map(|edge| ("nearest source", edge.weight))
    }
}
