//! All of `sssp` for another problem: a maximal independent set, by Luby's algorithm.

use std::process::ExitCode;

use congest_core::*;
use congest_graphs::NamedGraph;
use sssp_lab::{Catalogue, Entry, Method, Output, Problem, Runnable, Table};

struct IndependentSet;

impl Problem for IndependentSet {
    type Value = bool;

    fn name(&self) -> &str {
        "maximal-independent-set"
    }

    fn check(&self, named: &NamedGraph, _: NodeId, in_set: &[bool]) -> Result<(), String> {
        for node in (0..in_set.len() as u32).map(NodeId) {
            let is_covered = named.graph.neighbours(node).iter().any(|next| in_set[next.index()]);
            if in_set[node.index()] == is_covered {
                let fault =
                    if is_covered { "is in the set, beside a member" } else { "could join" };
                return Err(format!("node {} {fault}", named.names.name(node)));
            }
        }
        Ok(())
    }

    fn output(&self, in_set: Vec<bool>) -> Output {
        Table::of_column("in_set", in_set).into()
    }

    fn baseline(&self) -> Option<Box<dyn Method<Problem = Self>>> {
        Some(Box::new(LocalMaxima { is_random: false }))
    }
}

#[derive(Clone)]
enum Note {
    Bid(u64),
    Joined,
}
wire_enum!(Note { Bid(priority), Joined }, |note| match *note {
    Note::Bid(priority) => words!("I bid {}", priority),
    Note::Joined => words!("I have joined the set"),
});

/// An undecided node during one contest.
#[derive(Clone)]
struct Bidder {
    bid: (u64, NodeId),
    is_beaten: bool,
    in_set: Option<bool>,
}

/// Two rounds: all bid, and then the nodes that outbid all their neighbours join the set.
struct Contest;

impl Program for Contest {
    type State = Bidder;
    type Message = Note;

    fn send(&self, bidder: &mut Bidder, out: &mut impl Outbox<Note>) -> Wake {
        if out.round() == 1 {
            out.broadcast(Note::Bid(bidder.bid.0));
        } else if !bidder.is_beaten {
            bidder.in_set = Some(true);
            out.broadcast(Note::Joined);
        }
        Wake::next_if(out.round() == 1)
    }

    fn receive(&self, bidder: &mut Bidder, arrival: Arrival, note: &Note) -> Wake {
        match *note {
            Note::Bid(priority) => bidder.is_beaten |= (priority, arrival.from) > bidder.bid,
            Note::Joined => bidder.in_set = Some(false),
        }
        Wake::NEVER
    }

    fn show(&self, bidder: &Bidder) -> Option<(&'static str, u64)> {
        bidder.in_set.map(|in_set| ("in_set", in_set.into()))
    }
}

/// With random bids this is Luby's algorithm, which needs O(log n) contests with high probability.
/// Without them the ids decide, and it can need n/2.
struct LocalMaxima {
    is_random: bool,
}

impl Method for LocalMaxima {
    type Problem = IndependentSet;

    fn name(&self) -> &str {
        if self.is_random { "luby" } else { "largest-id" }
    }

    fn problem(&self) -> IndependentSet {
        IndependentSet
    }

    fn run(&self, network: &mut Congest) -> Result<Local<bool>> {
        let range = if self.is_random { network.facts().nodes.pow(2) } else { 0 };
        let (edges, mut in_set, mut contests) = (network.edges(), network.local(|_| None), 0);
        // Asking who is left takes O(D) rounds, so the nodes ask after ever longer batches of contests.
        let mut batch = network.facts().nodes.ilog2() + 1;
        loop {
            for _ in 0..batch {
                let undecided = in_set.select(|_, in_set| in_set.is_none().then_some(()));
                let mut bidders = network.draw(&undecided, |node, (), random| Bidder {
                    bid: (random.below(range), node),
                    is_beaten: false,
                    in_set: None,
                });
                network.phase("contest", |it| {
                    it.run(&Contest, &edges, &mut bidders, Until::Rounds(2))
                })?;
                in_set.update_with(&bidders, |_, in_set, bidder| *in_set = bidder.in_set);
                contests += 1;
            }
            let is_left = |_, in_set: &Option<bool>| in_set.is_none().then_some(());
            if network.phase("count", |it| it.reduce(&in_set, is_left, |(), ()| ()))?.is_none() {
                network.report("contests", contests);
                return Ok(in_set.map(|_, in_set| *in_set == Some(true)));
            }
            batch *= 2;
        }
    }
}

fn entry(summary: &str, is_random: bool) -> Entry {
    Entry::new(summary, [], move |_| Runnable::new(LocalMaxima { is_random }))
        .explain(
            "contest",
            "A node that outbids its undecided neighbours joins, and they drop out.",
        )
        .explain("count", "A convergecast tells all nodes whether any is still undecided.")
}

fn main() -> ExitCode {
    let luby = entry("Random bids: O(log n + D) rounds", true).cite("Luby (1986)");
    let baseline = entry("The baseline: the largest id wins", false);
    sssp_cli::main(Catalogue::default().with(baseline).with_default(luby))
}
