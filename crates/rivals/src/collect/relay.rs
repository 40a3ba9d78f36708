//! Edges on their way up the tree, and answers on their way down.
//!
//! A node's first edge also asks for its answer. The answers come back over each link in the order in
//! which the questions went up, so they need no address.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BinaryHeap, HashMap, VecDeque};

use congest_core::{
    Arrival, Encoding, InEdge, NodeId, Outbox, Program, Wake, Wire, Words, wire_enum, wire_struct,
    words,
};
use hopsets::Route;

use super::tree::Place;

#[derive(Clone, Copy)]
pub(super) struct Report {
    tail: NodeId,
    head: NodeId,
    weight: u64,
    asks: bool,
}
wire_struct!(Report { tail, head, weight, asks }, |it| {
    words!("the edge from {} to {} weighs {}", it.tail, it.head, Words::weight(it.weight))
});

#[derive(Clone)]
pub(super) enum Frame {
    Up { edges: Vec<Report>, last: bool },
    Down { answers: Vec<Route> },
}
wire_enum!(Frame { Up { edges, last }, Down { answers } }, |frame| match frame {
    Frame::Up { edges, last } => {
        let end = if *last { "; that is all" } else { "" };
        words!("for the root: {}{}", Words::list(edges.iter().map(Words::of)), end)
    }
    Frame::Down { answers } => {
        words!("answers, in the order asked: {}", Words::list(answers.iter().map(Words::of)))
    }
});

/// The bits of a message besides its items: the header, the variant, the end of the list, and `last`.
const FRAME_BITS: u64 = 5;

#[derive(Clone)]
pub(super) struct Station {
    pub route: Route,
    id: NodeId,
    parent: NodeId,
    /// The children that have edges left to send.
    open_children: usize,
    has_sent_all: bool,
    upward: VecDeque<Report>,
    /// Who asked, in order, as runs of the same node. That is a child, or this node itself.
    askers: VecDeque<(NodeId, u32)>,
    downward: BTreeMap<NodeId, VecDeque<Route>>,
}

impl Station {
    pub fn new(id: NodeId, place: Place, source: NodeId) -> Self {
        let (upward, askers, downward) = Default::default();
        let (route, parent) =
            (Route::new((id == source).then_some(0), None), place.parent.unwrap_or(id));
        Self {
            route,
            id,
            parent,
            open_children: place.children.len(),
            has_sent_all: false,
            upward,
            askers,
            downward,
        }
    }

    /// A node with no incoming edge asks nothing, as no path leads to it.
    pub fn add_own(&mut self, InEdge { from, weight }: InEdge) {
        self.queue(
            Report { tail: from, head: self.id, weight, asks: self.upward.is_empty() },
            self.id,
        );
    }

    fn queue(&mut self, report: Report, from: NodeId) {
        self.upward.push_back(report);
        match self.askers.back_mut() {
            _ if !report.asks => {}
            Some((last, count)) if *last == from => *count += 1,
            _ => self.askers.push_back((from, 1)),
        }
    }

    fn pass_on(&mut self, answer: Route) {
        let (asker, count) = self.askers.front_mut().expect("each answer was asked for");
        match *asker == self.id {
            true => self.route = answer,
            false => self.downward.entry(*asker).or_default().push_back(answer),
        }
        *count -= 1;
        self.askers.pop_front_if(|run| run.1 == 0);
    }
}

pub(super) struct Relay {
    pub source: NodeId,
    pub encoding: Encoding,
    pub bandwidth: u64,
}

impl Relay {
    /// As many items as fit one message, and at least one, so that a larger one is caught and not stuck.
    fn take<T: Wire>(&self, queue: &mut VecDeque<T>) -> Vec<T> {
        let mut bits = FRAME_BITS;
        let fitting = queue.iter().take_while(|&item| {
            bits += 1 + self.encoding.size(item);
            bits <= self.bandwidth
        });
        let count = fitting.count().max(1).min(queue.len());
        queue.drain(..count).collect()
    }
}

impl Program for Relay {
    type State = Station;
    type Message = Frame;

    fn send(&self, station: &mut Station, out: &mut impl Outbox<Frame>) -> Wake {
        let (is_root, has_all) = (station.parent == station.id, station.open_children == 0);
        if is_root && has_all && !station.has_sent_all {
            let reports = std::mem::take(&mut station.upward);
            let routes = dijkstra(self.source, &reports);
            for report in reports.iter().filter(|report| report.asks) {
                station.pass_on(routes.get(&report.head).copied().unwrap_or(Route::UNREACHED));
            }
            station.has_sent_all = true;
        } else if !is_root && !station.has_sent_all && (has_all || !station.upward.is_empty()) {
            let edges = self.take(&mut station.upward);
            station.has_sent_all = has_all && station.upward.is_empty();
            out.send(station.parent, Frame::Up { edges, last: station.has_sent_all });
        }
        station.downward.retain(|&child, queue| {
            out.send(child, Frame::Down { answers: self.take(queue) });
            !queue.is_empty()
        });
        Wake::next_if(!station.downward.is_empty() || !(is_root || station.upward.is_empty()))
    }

    fn receive(&self, station: &mut Station, arrival: Arrival, frame: &Frame) -> Wake {
        match frame {
            Frame::Up { edges, last } => {
                edges.iter().for_each(|&report| station.queue(report, arrival.from));
                station.open_children -= usize::from(*last);
            }
            Frame::Down { answers } => answers.iter().for_each(|&answer| station.pass_on(answer)),
        }
        Wake::NEXT
    }

    fn show(&self, station: &Station) -> Option<(&'static str, u64)> {
        station.route.distance().map(|distance| ("estimate", distance))
    }
}

/// A node's parent is settled before it, so zero weights make no cycle.
fn dijkstra(source: NodeId, reports: &VecDeque<Report>) -> HashMap<NodeId, Route> {
    let mut out_edges: HashMap<NodeId, Vec<Report>> = HashMap::new();
    reports.iter().for_each(|&edge| out_edges.entry(edge.tail).or_default().push(edge));
    let (mut routes, mut queue) = (HashMap::new(), BinaryHeap::from([Reverse((0, source, None))]));
    while let Some(Reverse((distance, node, parent))) = queue.pop() {
        routes.entry(node).or_insert_with(|| {
            let edges = out_edges.remove(&node).unwrap_or_default().into_iter();
            queue
                .extend(edges.map(|edge| Reverse((distance + edge.weight, edge.head, Some(node)))));
            Route::new(Some(distance), parent)
        });
    }
    routes
}
