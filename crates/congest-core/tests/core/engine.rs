use std::ops::ControlFlow;

use congest_core::*;
use proptest::prelude::*;

use crate::support::*;

/// Sends, sleeps and wakes at times that depend on everything heard so far, in its order.
struct Chatter {
    per_port: bool,
}

/// A digest of the node's history, and the turns that it has left.
type Mood = (u64, u64);

fn stir(digest: &mut u64, value: u64) -> u64 {
    *digest = (*digest ^ value).wrapping_mul(0x9e37_79b9_7f4a_7c15).rotate_left(23);
    *digest >> 8
}

fn nap(choice: u64, round: u64, turns: u64) -> Wake {
    match choice % 8 {
        _ if turns == 0 => Wake::NEVER,
        0 | 1 => Wake::NEVER,
        2 => Wake::NEXT,
        3 => Wake::at(round.saturating_sub(2)),
        4 => Wake::at(round + 1000 + choice / 8 % 50),
        _ => Wake::at(round + choice / 8 % 20),
    }
}

impl Program for Chatter {
    type State = Mood;
    type Message = u64;

    fn send(&self, (digest, turns): &mut Mood, out: &mut impl Outbox<u64>) -> Wake {
        let choice = stir(digest, out.round());
        *turns = turns.saturating_sub(1);
        if self.per_port && choice % 3 == 1 {
            let some = out.neighbours().iter().rev().filter(|to| (choice >> (to.0 % 32)) & 1 == 1);
            some.copied().collect::<Vec<_>>().into_iter().for_each(|to| out.send(to, to.0.into()));
        } else if !choice.is_multiple_of(3) {
            out.broadcast(choice % 1000);
        }
        nap(choice / 3, out.round(), *turns)
    }

    fn receive(&self, (digest, turns): &mut Mood, arrival: Arrival, &heard: &u64) -> Wake {
        stir(digest, heard + 1000 * u64::from(arrival.from.0));
        nap(stir(digest, arrival.weight.map_or(0, |weight| weight + 1)), arrival.round, *turns)
    }
}

struct NaiveOutbox<'a> {
    graph: &'a Graph,
    node: NodeId,
    round: u64,
    letters: &'a mut Vec<(NodeId, NodeId, u64)>,
    messages: &'a mut u64,
}

impl Outbox<u64> for NaiveOutbox<'_> {
    fn node(&self) -> NodeId {
        self.node
    }

    fn round(&self) -> u64 {
        self.round
    }

    fn neighbours(&self) -> &[NodeId] {
        self.graph.neighbours(self.node)
    }

    fn broadcast(&mut self, message: u64) {
        *self.messages += 1;
        self.letters
            .extend(self.graph.neighbours(self.node).iter().map(|&to| (self.node, to, message)));
    }

    fn send(&mut self, to: NodeId, message: u64) {
        *self.messages += 1;
        self.letters.push((self.node, to, message));
    }
}

fn first_mood(node: NodeId) -> Mood {
    (node.0.into(), 6)
}

/// Visits every node in every round. Returns the states, the messages, the deliveries, and the
/// round after which no node was busy, or else the limit.
fn naive(graph: &Graph, program: &Chatter, limit: u64) -> (Vec<Mood>, u64, u64, u64) {
    let nodes = || (0..graph.node_count() as u32).map(NodeId);
    let mut states: Vec<Mood> = nodes().map(first_mood).collect();
    let mut wakes: Vec<Wake> = depths(graph).iter().map(|it| Wake::next_if(it.is_some())).collect();
    let (mut messages, mut deliveries, mut round) = (0, 0, 0);
    while round < limit && wakes.iter().any(|&wake| wake != Wake::NEVER) {
        round += 1;
        let mut letters = Vec::new();
        for node in nodes() {
            if wakes[node.index()].is_due(round) {
                let (letters, messages) = (&mut letters, &mut messages);
                let mut out = NaiveOutbox { graph, node, round, letters, messages };
                wakes[node.index()] = program.send(&mut states[node.index()], &mut out);
            }
        }
        for (from, to, message) in letters {
            let weight = graph.out_edges(from).find(|edge| edge.to == to).map(|edge| edge.weight);
            let wake = program.receive(
                &mut states[to.index()],
                Arrival::new(from, weight, round),
                &message,
            );
            wakes[to.index()] = wakes[to.index()].min(wake);
            deliveries += 1;
        }
    }
    (states, messages, deliveries, round)
}

fn chatter(graph: &Graph, program: &Chatter, until: Until) -> (Vec<Mood>, Ending, Cost) {
    let model = if program.per_port { Model::Plain } else { Model::Broadcast };
    let run = in_every_way(graph, model, |network| {
        // A run that is cut off must leave no wake-up behind for the next one.
        network.run(program, &network.edges(), &mut network.local(first_mood), Until::Rounds(3))?;
        let mut moods = network.local(first_mood);
        let ending =
            network.phase("chatter", |it| it.run(program, &it.edges(), &mut moods, until))?;
        Ok(moods.map(|_, &mood| (mood, ending == Ending::Quiet)))
    });
    let ending = if run.values[0].1 { Ending::Quiet } else { Ending::OutOfRounds };
    let cost = run.statistics.total.find("chatter").unwrap().cost;
    (run.values.into_iter().map(|(mood, _)| mood).collect(), ending, cost)
}

proptest! {
    #![proptest_config(seeded(40))]

    #[test]
    fn split_messages_arrive_whole_and_every_piece_is_counted(graph in graphs(), per_port: bool, words in 2..4_u64) {
        let (program, model) = (Chatter { per_port }, if per_port { Model::Plain } else { Model::Broadcast });
        let prepare = |options: Options| options.model(model).bandwidth_words(1).split_messages(words);
        let run = in_every_way_with(&graph, prepare, |network| {
            network.centre_tree()?;
            let mut moods = network.local(first_mood);
            network.phase("chatter", |it| it.run(&program, &it.edges(), &mut moods, Until::QuietWithin(200)))?;
            Ok(moods)
        });
        prop_assert_eq!(run.values, naive(&graph, &program, 200).0);
        prop_assert_eq!(run.statistics.total.find("chatter").unwrap().cost.rounds % words, 0);
    }

    #[test]
    fn the_engine_agrees_with_a_naive_simulator(graph in graphs(), per_port: bool, rounds in 0..2500_u64) {
        let program = Chatter { per_port };
        let (moods, _, cost) = chatter(&graph, &program, Until::Rounds(rounds));
        let (expected, messages, deliveries, _) = naive(&graph, &program, rounds);
        prop_assert_eq!(moods, expected);
        prop_assert_eq!((cost.rounds, cost.messages, cost.deliveries), (rounds, messages, deliveries));
    }

    #[test]
    fn quiet_is_found_after_the_last_wake_up_and_paid_for(graph in graphs(), per_port: bool) {
        let program = Chatter { per_port };
        let (moods, ending, cost) = chatter(&graph, &program, Until::Quiet);
        let (expected, messages, _, last) = naive(&graph, &program, u64::MAX);
        prop_assert_eq!((moods, ending), (expected, Ending::Quiet));
        let height = height(&graph);
        prop_assert!((last + 2 * height..=last + 66 * height.max(1)).contains(&cost.rounds));
        let probes = cost.rounds.isqrt() + cost.rounds / 64 + 2;
        prop_assert!((messages..=messages + probes * graph.node_count() as u64).contains(&cost.messages));
    }

    #[test]
    fn a_limit_on_quiet_is_kept(graph in graphs(), limit in 0..1500_u64) {
        let program = Chatter { per_port: false };
        let (moods, ending, cost) = chatter(&graph, &program, Until::QuietWithin(limit));
        let (expected, _, _, last) = naive(&graph, &program, limit);
        prop_assert_eq!(moods, expected);
        match ending {
            Ending::Quiet => prop_assert!(last < cost.rounds && cost.rounds <= limit),
            Ending::OutOfRounds => prop_assert_eq!(cost.rounds, limit),
        }
    }
}

/// Wakes once, in the given round, and notes it.
struct Alarm(u64);

impl Program for Alarm {
    type State = u64;
    type Message = ();

    fn send(&self, woke: &mut u64, out: &mut impl Outbox<()>) -> Wake {
        assert!(self.0 != 13 || out.node() != NodeId(3), "an unlucky node");
        *woke = out.round();
        if out.round() < self.0 { Wake::at(self.0) } else { Wake::NEVER }
    }

    fn receive(&self, _: &mut u64, _: Arrival, (): &()) -> Wake {
        Wake::NEVER
    }
}

fn alarm(options: Options, round: u64, until: Until) -> Result<Finished<u64>> {
    let mut network = Congest::new(&path(4), SOURCE, options)?;
    let mut woke = network.local(|_| 0);
    network.run(&Alarm(round), &network.edges(), &mut woke, until)?;
    network.finish(woke)
}

#[test]
fn idle_rounds_are_counted_and_not_run() {
    let run = alarm(Options::default(), 1 << 50, Until::Rounds(1 << 51)).unwrap();
    assert_eq!((run.values[3], run.statistics.total.cost.rounds), (1 << 50, 11 + (1 << 51)));
}

#[test]
fn the_round_limit_is_exact() {
    for until in [Until::Quiet, Until::Rounds(70)] {
        let limited = |limit| alarm(Options::default().max_rounds(limit), 50, until);
        let rounds = limited(1000).unwrap().statistics.total.cost.rounds;
        assert!(limited(rounds).is_ok());
        for limit in 0..rounds {
            assert!(matches!(limited(limit), Err(Error::RoundLimit(said)) if said == limit));
        }
    }
}

#[test]
fn a_watch_stops_a_long_run() {
    let options = Options::default().watch(|progress| match progress.rounds {
        0 => ControlFlow::Continue(()),
        _ => ControlFlow::Break(()),
    });
    assert!(matches!(alarm(options, 1 << 50, Until::Quiet), Err(Error::Stopped)));
}

#[test]
#[should_panic = "an unlucky node"]
fn a_panic_on_one_thread_does_not_hang_the_others() {
    alarm(Options::default().threads(2).force_threads(), 13, Until::Quiet).unwrap();
}

#[test]
fn each_node_has_its_own_stream_and_the_seed_decides_it() {
    let draws = |network: &mut Congest| {
        let (first, second) = (network.random(), network.random());
        Ok(first.zip(&second, |_, a, b| (a.clone().bits(), b.clone().bits())))
    };
    let usual = in_every_way(&path(20), Model::Broadcast, draws).values;
    let mut network = Congest::new(&path(20), SOURCE, Options::default().seed(2)).unwrap();
    let other = draws(&mut network).unwrap();
    let all = usual.into_iter().chain(network.finish(other).unwrap().values);
    let distinct: std::collections::HashSet<u64> = all.flat_map(|(a, b)| [a, b]).collect();
    assert_eq!(distinct.len(), 80);
}
