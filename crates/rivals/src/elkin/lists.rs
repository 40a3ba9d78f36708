//! Each node's k nearest virtual nodes, by Bellman-Ford in steps of k rounds.

use congest_core::{Arrival, NodeId, Outbox, Program, Wake, Words, wire_struct, words};

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Label {
    distance: u64,
    hops: u32,
    origin: NodeId,
}
wire_struct!(Label { distance, hops, origin }, |it| {
    let (origin, distance) = (Words::origin(it.origin), Words::weight(it.distance));
    words!("the search from {} has come a distance of {}, at hop {}", origin, distance, it.hops)
});

#[derive(Clone)]
pub(super) struct List {
    /// In ascending order, each with whether it has changed in this step.
    labels: Vec<(Label, bool)>,
    /// What changed in the step before, and is sent in this one.
    outgoing: Vec<Label>,
}

impl List {
    /// A virtual node passes its own id.
    pub fn new(own: Option<NodeId>) -> Self {
        let own = own.map(|origin| (Label { distance: 0, hops: 0, origin }, true));
        Self { labels: own.into_iter().collect(), outgoing: Vec::new() }
    }

    /// The labels of `node` as shortcuts to it.
    pub fn shortcuts(&self, node: NodeId) -> Vec<(NodeId, NodeId, u64)> {
        let others = self.labels.iter().filter(|(label, _)| label.origin != node);
        others.map(|(label, _)| (label.origin, node, label.distance)).collect()
    }
}

/// Virtual nodes pass labels on like any other.
pub(super) struct Search {
    /// k.
    pub breadth: u64,
}

impl Search {
    /// The first round of the step after the one that `round` is in.
    fn next_step(&self, round: u64) -> Wake {
        Wake::at(round.next_multiple_of(self.breadth) + 1)
    }
}

impl Program for Search {
    type State = List;
    type Message = Label;
    const EDGES_ONLY: bool = true;

    fn send(&self, list: &mut List, out: &mut impl Outbox<Label>) -> Wake {
        if (out.round() - 1).is_multiple_of(self.breadth) {
            let changed = list.labels.iter_mut().rev();
            list.outgoing
                .extend(changed.filter_map(|it| std::mem::take(&mut it.1).then_some(it.0)));
        }
        list.outgoing.pop().inspect(|&label| out.broadcast(label));
        match (list.outgoing.is_empty(), list.labels.iter().any(|it| it.1)) {
            (false, _) => Wake::NEXT,
            (true, true) => self.next_step(out.round()),
            (true, false) => Wake::NEVER,
        }
    }

    fn receive(&self, list: &mut List, arrival: Arrival, heard: &Label) -> Wake {
        let Some(weight) = arrival.weight else { return Wake::NEVER };
        let label = Label { distance: heard.distance + weight, hops: heard.hops + 1, ..*heard };
        let (labels, breadth) = (&mut list.labels, self.breadth as usize);
        let place = labels.partition_point(|known| known.0 <= label);
        if place == breadth || labels[..place].iter().any(|known| known.0.origin == label.origin) {
            return Wake::NEVER;
        }
        labels.retain(|known| known.0.origin != label.origin);
        labels.insert(place, (label, true));
        labels.truncate(breadth);
        self.next_step(arrival.round)
    }

    fn show(&self, list: &List) -> Option<(&'static str, u64)> {
        list.labels.first().map(|(label, _)| ("nearest source", label.distance))
    }
}
