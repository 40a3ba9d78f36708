use congest_core::backend::Domain;
use congest_core::*;

use crate::support::*;

#[derive(Clone, Copy)]
enum Deed {
    Broadcast(usize),
    Twice,
    DifferByPort,
    SendTo(u32),
    SendAndBroadcast,
}

/// Node 2 does the deed in the program's round 3, which is round 14 of a run on `path(4)`.
impl Program for Deed {
    type State = ();
    type Message = Vec<bool>;

    fn send(&self, (): &mut (), out: &mut impl Outbox<Vec<bool>>) -> Wake {
        if out.round() < 3 || out.node() != NodeId(2) {
            return Wake::next_if(out.round() < 3);
        }
        match *self {
            Self::Broadcast(flags) => out.broadcast(vec![true; flags]),
            Self::Twice => (0..2).for_each(|_| out.broadcast(vec![])),
            Self::DifferByPort => {
                [1, 3].into_iter().for_each(|to| out.send(NodeId(to), vec![to == 1]))
            }
            Self::SendTo(to) => out.send(NodeId(to), vec![]),
            Self::SendAndBroadcast => {
                out.broadcast(vec![]);
                out.send(NodeId(1), vec![]);
            }
        }
        Wake::NEVER
    }

    fn receive(&self, (): &mut (), _: Arrival, _: &Vec<bool>) -> Wake {
        Wake::NEVER
    }
}

fn violation<T>(result: Result<T>) -> Option<Violation> {
    match result {
        Ok(_) => None,
        Err(Error::Violation(violation)) => Some(violation),
        Err(other) => panic!("{other}"),
    }
}

/// The violation, which threads and every process must report alike.
fn commit(deed: Deed, model: Model, until: Until) -> Option<Violation> {
    let run = |graph: &Graph, options: Options| {
        let mut network = Congest::new(graph, SOURCE, options.model(model)).unwrap();
        violation(network.run(&deed, &network.edges(), &mut network.local(|_| ()), until))
    };
    let found = run(&path(4), Options::default());
    assert_eq!(run(&path(4), Options::default().threads(2).force_threads()), found);
    assert_eq!(on_shares(&path(4), 2, run), [found; 2]);
    found
}

fn broke(rule: Rule, bits: u64) -> Option<Violation> {
    Some(Violation::new(rule, 14, NodeId(2), bits))
}

#[test]
fn a_message_must_fit_the_bandwidth() {
    let send = |flags, until| commit(Deed::Broadcast(flags), Model::Broadcast, until);
    let too_long = broke(Rule::Bandwidth { limit: 64 }, 65);
    assert_eq!(send(31, Until::Rounds(5)), None);
    assert_eq!(send(32, Until::Rounds(5)), too_long);
    assert_eq!(send(31, Until::Quiet), too_long, "the probes' two bits count");
    assert_eq!(
        Error::from(too_long.unwrap()).to_string(),
        "in round 14, node 2 sent a message of 65 bits, but the bandwidth is 64 bits"
    );
}

#[test]
fn only_the_plain_model_allows_differing_messages() {
    assert_eq!(
        commit(Deed::DifferByPort, Model::Broadcast, Until::Rounds(5)),
        broke(Rule::Broadcast, 3)
    );
    assert_eq!(commit(Deed::DifferByPort, Model::Plain, Until::Rounds(5)), None);
}

#[test]
fn a_link_carries_one_message_a_round() {
    assert_eq!(commit(Deed::Twice, Model::Broadcast, Until::Rounds(5)), broke(Rule::OneMessage, 1));
    assert_eq!(
        commit(Deed::SendAndBroadcast, Model::Plain, Until::Rounds(5)),
        broke(Rule::OneMessage, 1)
    );
}

#[test]
fn messages_go_to_neighbours_only() {
    for stranger in [0, 2, 99, u32::MAX] {
        assert_eq!(
            commit(Deed::SendTo(stranger), Model::Plain, Until::Rounds(5)),
            broke(Rule::Neighbour, 1)
        );
    }
}

#[test]
fn a_computed_flood_breaks_the_bandwidth_as_a_real_one_does() {
    let flood = |step_by_step| {
        let mut network =
            Congest::new(&path(4), SOURCE, Options::default().step_by_step(step_by_step)).unwrap();
        violation(network.broadcast(&network.local(|_| ()), |()| vec![1, 1 << 61, 2_u64]))
    };
    assert_eq!(flood(false), Some(Violation::new(Rule::Bandwidth { limit: 64 }, 13, SOURCE, 70)));
    assert_eq!(flood(true), flood(false));
}

/// Claims to take no bits.
#[derive(Clone)]
struct Smuggled(u64);

impl Wire for Smuggled {
    fn put(&self, _: &mut impl BitSink) {}

    fn get(from: &mut BitSource<'_>) -> Option<Self> {
        from.number().map(Self)
    }
}

#[test]
fn step_by_step_catches_a_value_that_is_not_in_its_bits() {
    let mut network =
        Congest::new(&path(2), SOURCE, Options::default().step_by_step(true)).unwrap();
    let offer = |_, (): &()| Some(Smuggled(7));
    let sum = network.reduce(&network.local(|_| ()), offer, |a, b| Smuggled(a.0 + b.0));
    assert_eq!(violation(sum).map(|violation| violation.rule), Some(Rule::Decodable));
}

#[test]
#[should_panic = "another machine"]
fn a_new_domain_does_not_open_a_networks_values() {
    Domain::new(0..4, 1).open(&start(&path(4)).local(|_| 0));
}

#[test]
fn a_source_outside_the_graph_is_refused() {
    assert!(matches!(
        Congest::new(&path(4), NodeId(4), Options::default()),
        Err(Error::Parameter(_))
    ));
}

/// A peer that answers everything with the same bytes.
struct Babbler(Vec<u8>);

impl Transport for Babbler {
    fn share(&self) -> Share {
        Share::new(0, 2).unwrap()
    }

    fn exchange(&mut self, buffers: &mut [Vec<u8>]) -> Result<(), TransportError> {
        buffers[1].clone_from(&self.0);
        Ok(())
    }
}

#[test]
fn bytes_that_do_not_decode_name_their_rank() {
    let framed = |word: u64| [64, word].into_iter().flat_map(u64::to_le_bytes).collect();
    for bytes in [vec![], vec![1, 2, 3], vec![0xff; 16], framed(0), framed(u64::MAX)] {
        let transport = Babbler(bytes);
        let share = Graph::from_share(path(4).size(), transport.share(), path(4).edges().collect());
        let error = Congest::new(&share.unwrap(), SOURCE, Options::default().transport(transport));
        assert_eq!(error.unwrap_err().to_string(), "rank 1 sent bytes that don't decode");
    }
}

#[test]
fn with_split_messages_errors_and_limits_speak_of_true_rounds() {
    let narrow = || Options::default().bandwidth_words(1).split_messages(4);
    let mut network = Congest::new(&path(3), SOURCE, narrow()).unwrap();
    let values = network.local(|_| u64::MAX);
    let error = network.broadcast(&values, |&value| vec![value]).unwrap_err();
    assert!(matches!(error, Error::Violation(it) if it.round == 4 * 8 + 1), "{error}");

    assert!(Congest::new(&path(3), SOURCE, narrow().max_rounds(32)).is_ok());
    let error = Congest::new(&path(3), SOURCE, narrow().max_rounds(31)).unwrap_err();
    assert!(matches!(error, Error::RoundLimit(31)));
}
