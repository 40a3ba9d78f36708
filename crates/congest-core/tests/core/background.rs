//! A program beside the driver, and interrupting the driver.

use congest_core::*;
use proptest::prelude::*;

use crate::support::*;

/// A token that wanders over the links for as many rounds as it says, whichever way the tree runs.
/// A node's state is its id, the token if it holds it, and the last round in which it sent.
struct Wander;

type Visit = (NodeId, Option<u32>, u64);

impl Program for Wander {
    type State = Visit;
    /// The receiver, and the steps that are left.
    type Message = (NodeId, u32);

    fn send(&self, (_, token, last): &mut Visit, out: &mut impl Outbox<(NodeId, u32)>) -> Wake {
        if let Some(steps) = token.take().filter(|&it| it > 0 && !out.neighbours().is_empty()) {
            let choice = steps.wrapping_mul(0x9e37_79b9) as usize >> 8;
            out.broadcast((out.neighbours()[choice % out.neighbours().len()], steps - 1));
            *last = out.round();
        }
        Wake::NEVER
    }

    fn receive(
        &self,
        (id, token, _): &mut Visit,
        _: Arrival,
        &(to, steps): &(NodeId, u32),
    ) -> Wake {
        *token = (to == *id).then_some(steps);
        Wake::next_if(to == *id)
    }

    fn show(&self, visit: &Visit) -> Option<(&'static str, u64)> {
        Some(("value", visit.2))
    }
}

fn holding(steps: u32) -> impl Fn(NodeId, NodeId) -> Visit + Send + 'static {
    move |node, source| (node, (node == source).then_some(steps), 0)
}

/// Each node sends in a few rounds of its own, with sleep in between.
struct Chatter;

impl Program for Chatter {
    type State = u64;
    type Message = u64;

    fn send(&self, turns: &mut u64, out: &mut impl Outbox<u64>) -> Wake {
        out.broadcast(*turns * 100);
        *turns = turns.saturating_sub(1);
        if *turns > 0 { Wake::at(out.round() + 3 * *turns) } else { Wake::NEVER }
    }

    fn receive(&self, _: &mut u64, _: Arrival, _: &u64) -> Wake {
        Wake::NEVER
    }

    fn show(&self, turns: &u64) -> Option<(&'static str, u64)> {
        Some(("value", *turns))
    }
}

/// Every kind of operation. Returns the nodes in the network.
fn busy_driver(network: &mut Congest) -> Result<usize> {
    let mut turns = network.local(|node| u64::from(node.0 % 5));
    let items = network.phase("gather", |it| it.gather(&turns, |node, _| [node; 2]))?;
    network.phase("chatter", |it| it.run(&Chatter, &it.edges(), &mut turns, Until::Quiet))?;
    network.centre_tree()?;
    network.gather(&turns, |_, _| None::<u64>)?;
    network.reduce(&turns, |node, _| Some(node), NodeId::max)?;
    Ok(items.len() / 2)
}

fn last_sends(network: &mut Congest) -> Local<u64> {
    network.end_background::<Wander>().unwrap().map(|_, visit| visit.2)
}

proptest! {
    #![proptest_config(seeded(96))]

    #[test]
    fn its_end_is_noticed_neither_early_nor_late(graph in graphs(), steps in 0..250_u32, is_late: bool) {
        let early = |options: Options| if is_late { options } else { options.background(Wander, holding(steps)) };
        let run = in_every_way_with(&graph, early, |network| {
            if is_late {
                network.centre_tree()?;
                assert!(network.start_background(Wander, holding(steps))?);
            }
            let visits = network.phase("wait", Network::join_background::<Wander>)?;
            Ok(visits.unwrap().map(|_, visit| visit.2))
        });
        let (steps, height) = (if height(&graph) == 0 { 0 } else { u64::from(steps) }, height(&graph));
        prop_assert_eq!(run.values.iter().max(), Some(&steps));
        if !is_late {
            let latest = steps.max(height) + 2 * height + height / 4 + steps / 100 + 8;
            prop_assert!((steps + height..=latest).contains(&run.statistics.total.cost.rounds));
        }
    }

    #[test]
    fn the_driver_does_not_delay_it_and_is_dropped_at_its_end(graph in graphs(), steps in 0..250_u32) {
        let prepare = |options: Options| options.background(Wander, holding(steps));
        let alone = in_every_way_with(&graph, prepare, |network| {
            network.race(|network| network.idle(u64::MAX))?;
            Ok(last_sends(network))
        });
        let beside = in_every_way_with(&graph, prepare, |network| {
            network.race(|network| (0..).try_for_each(|_| busy_driver(network).map(drop)))?;
            Ok(last_sends(network))
        });
        prop_assert_eq!(beside.values, alone.values);
        prop_assert_eq!(beside.statistics.total.cost.rounds, alone.statistics.total.cost.rounds);
    }

    #[test]
    fn narrow_links_take_whole_steps_for_the_same_run(graph in graphs(), steps in 0..60_u32, words in 1..3_u64) {
        let on_links_of = |words| {
            let prepare = |it: Options| it.bandwidth_words(words).split_messages(4).background(Wander, holding(steps));
            in_every_way_with(&graph, prepare, |network| {
                network.race(|network| (0..).try_for_each(|_| busy_driver(network).map(drop)))?;
                Ok(last_sends(network))
            })
        };
        let (wide, narrow) = (on_links_of(4), on_links_of(words));
        prop_assert_eq!(narrow.values, wide.values);
        let (wide, narrow) = (wide.statistics, narrow.statistics);
        prop_assert_eq!(narrow.total.cost.rounds * words, wide.total.cost.rounds * 4);
        prop_assert_eq!(narrow.working_rounds * words, wide.working_rounds * 4);
        prop_assert_eq!(narrow.bits, wide.bits);
    }

    #[test]
    fn a_deadline_ends_any_operation_and_the_network_works_on(graph in graphs(), rounds in 0..90_u64, steps in proptest::option::of(0..99_u32)) {
        let prepare = |options: Options| match steps {
            Some(steps) => options.background(Wander, holding(steps)),
            None => options,
        };
        in_every_way_with(&graph, prepare, |network| {
            let (start, nodes) = (network.clock(), network.facts().nodes as usize);
            // The inner deadline is the later one, so the interruption must pass through it.
            match network.within(rounds, |it| it.within(rounds + 5, busy_driver))? {
                Some(count) => assert!(count == Some(nodes) && network.clock() <= start + rounds),
                None => assert_eq!(network.clock(), start + rounds),
            }
            assert_eq!(busy_driver(network)?, nodes);
            Ok(network.local(|_| ()))
        });
    }
}

/// Each node passes on, in no bits at all, the first message that it hears.
struct Ripple;

impl Program for Ripple {
    type State = bool;
    type Message = ();

    fn send(&self, _: &mut bool, out: &mut impl Outbox<()>) -> Wake {
        out.broadcast(());
        Wake::NEVER
    }

    fn receive(&self, has_heard: &mut bool, _: Arrival, (): &()) -> Wake {
        Wake::next_if(!std::mem::replace(has_heard, true))
    }
}

/// Such a message makes the driver's shorter, and can save it a piece.
#[test]
fn a_background_message_of_no_bits_is_counted_exactly() {
    for size in 0..14 {
        let prepare = |it: Options| it.bandwidth_words(1).split_messages(4);
        in_every_way_with(&path(3), prepare, |network| {
            network.start_background(Ripple, |node, source| node == source)?;
            let values = network.local(|_| 1_u64 << size);
            network.phase("tell", |it| it.broadcast(&values, |&value| vec![value]))?;
            Ok(values)
        });
    }
}

#[test]
fn it_takes_its_room_from_the_driver_and_gives_it_back() {
    let options = |words| Options::default().bandwidth_words(words).background(Wander, holding(3));
    let mut network = Congest::new(&path(4), SOURCE, options(4)).unwrap();
    assert_eq!(network.bandwidth(), Some(64 - (16 + 5) - 3));
    assert!(!network.start_background(Wander, holding(1)).unwrap());
    assert!(
        network.end_background::<Chatter>().is_none()
            && network.end_background::<Wander>().is_some()
    );
    assert_eq!(network.bandwidth(), Some(64));
    assert!(Congest::new(&path(4), SOURCE, options(3)).unwrap().background::<Wander>().is_none());

    let too_large = Options::default().background(Wander, holding(u32::MAX));
    let error = Congest::new(&path(4), SOURCE, too_large).unwrap_err();
    assert!(matches!(error, Error::Violation(it) if it.rule == Rule::Bandwidth { limit: 24 }));
}

#[test]
fn transcript_of_a_background_program() {
    let tape = Tape::default();
    let options = Options::default().transcript(Transcript::new(tape.clone()));
    let mut network =
        Congest::new(&path(2), SOURCE, options.background(Wander, holding(3))).unwrap();
    let visits = network.join_background::<Wander>().unwrap().unwrap();
    network.finish(visits).unwrap();
    insta::assert_snapshot!(tape.text());
}
