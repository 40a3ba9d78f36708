//! Peers that go wrong after the start.

use std::io::Write;
use std::net::TcpStream;
use std::sync::mpsc::channel;
use std::thread;
use std::time::Duration;

use congest_cluster::Cluster;
use congest_core::{Congest, Edge, Error, Graph, GraphSize, NodeId, Options};
use congest_core::{Transport, TransportError};

use crate::mock::{self, frame, header, words};
use crate::{HASTY, PATIENT, each, free_hosts};

/// Ranks 0 and 1, and the sockets of a mock rank 2 to each.
fn with_mock(timeout: Duration) -> (Vec<Cluster>, Vec<TcpStream>) {
    let hosts = free_hosts(3);
    thread::scope(|scope| {
        let sockets = scope.spawn(|| each(&hosts.addresses()[..2], |&to| mock::join(to, 3)));
        let ranks = each(0..2, |rank| Cluster::join(&hosts, rank, timeout).unwrap());
        (ranks, sockets.join().unwrap())
    })
}

/// Exchanges parcels of `size` bytes until that fails, and checks that it stays so.
fn first_error(mut cluster: Cluster, size: usize) -> String {
    let mut exchange = || cluster.exchange(&mut vec![vec![0; size]; 3]);
    let error = (0..3).find_map(|_| exchange().err()).expect("the fault is seen");
    assert_eq!(exchange(), Err(error.clone()));
    error.to_string()
}

#[test]
fn a_connection_that_closes_is_blamed_even_by_those_who_still_have_theirs() {
    let half_a_frame = &frame(&[0; 100])[..90];
    for last_words in [&[], &header(8, 0)[..20], half_a_frame] {
        let (ranks, mut sockets) = with_mock(PATIENT);
        sockets.remove(0).write_all(last_words).unwrap();
        for error in each(ranks, |cluster| first_error(cluster, 8)) {
            assert_eq!(error, "rank 2 was lost: its connection closed without warning");
        }
    }
}

#[test]
fn a_silent_peer_is_frozen_whether_or_not_the_buffers_fill() {
    each([8, 30 << 20], |size| {
        let (ranks, _sockets) = with_mock(HASTY);
        for error in each(ranks, |cluster| first_error(cluster, size)) {
            assert_eq!(error, "rank 2 has not answered for 1.5s: it is frozen or cut off");
        }
    });
}

#[test]
fn bytes_that_are_no_frame_are_an_error() {
    let cases = [
        vec![0xff; 48],
        vec![0; 48],
        header(u64::MAX, 0),
        header(1 << 40, 0),
        header((64 << 10) + 2, 0),
        header(0, 0),
        header(1, 5),
        words(&[0, 0, 3, 9, 1, 0]),
        frame(&[9]),
        frame(&[2, 2]),
        frame(&[3, 0]),
        frame(&[3, 0, 0, 0, 7]),
        frame(&[3, 0, 0, 0, 1, 0xff]),
    ];
    each(cases, |bytes| {
        let (ranks, mut sockets) = with_mock(PATIENT);
        sockets[1].write_all(&bytes).unwrap();
        for error in each(ranks, |cluster| first_error(cluster, 8)) {
            assert_eq!(error, "rank 2 sent bytes that don't decode", "{bytes:?}");
        }
    });
}

#[test]
fn a_good_frame_with_bad_contents_is_an_error_of_the_engine_and_of_the_agreement() {
    let absurd_bit_count = [&[0], &[0xff; 8][..]].concat();
    for through_engine in [true, false] {
        let (ranks, mut sockets) = with_mock(PATIENT);
        sockets.iter_mut().for_each(|it| it.write_all(&frame(&absurd_bit_count)).unwrap());
        let errors = each(ranks, |cluster| {
            if !through_engine {
                return cluster.agree([("the seed", 1)]).unwrap_err().to_string();
            }
            let size = GraphSize { nodes: 3, edges: 1, max_weight: 1 };
            let graph = Graph::from_share(size, cluster.share(), vec![Edge::from((0, 1, 1))]);
            let options = Options::default().transport(cluster.clone());
            let error = Congest::new(&graph.unwrap(), NodeId(0), options).unwrap_err();
            let Error::Transport(fault) = error else { panic!("{error}") };
            cluster.report(fault.clone());
            fault.to_string()
        });
        assert_eq!(errors, ["rank 2 sent bytes that don't decode"; 2]);
    }
}

#[test]
fn a_process_that_leaves_gives_its_reason() {
    for reason in [None, Some("ran out of disk")] {
        let mut ranks = Cluster::loopback(3, PATIENT).unwrap();
        reason.inspect(|&reason| ranks[1].report(TransportError::new(1, reason)));
        ranks.remove(1);
        for error in each(ranks, |cluster| first_error(cluster, 8)) {
            assert_eq!(
                error,
                format!("rank 1 {}", reason.unwrap_or("left before the run was over"))
            );
        }
    }
}

#[test]
fn supervised_work_is_abandoned_when_a_peer_is_lost() {
    let (ranks, sockets) = with_mock(PATIENT);
    assert_eq!(ranks[0].supervise(|| 7).unwrap(), 7);
    let (_never, endless) = channel::<()>();
    let outcome = ranks[0].supervise(move || {
        drop(sockets);
        endless.recv()
    });
    assert!(outcome.unwrap_err().to_string().starts_with("rank 2 was lost"));
}

#[test]
fn a_process_that_panics_says_so_before_it_leaves() {
    for _ in 0..20 {
        let mut ranks = Cluster::loopback(3, PATIENT).unwrap();
        let doomed = ranks.remove(1);
        let doomed = thread::spawn(move || {
            let _held = doomed;
            std::panic::resume_unwind(Box::new("a bug"));
        });
        assert_eq!(each(ranks, |cluster| first_error(cluster, 8)), ["rank 1 panicked"; 2]);
        assert!(doomed.join().is_err());
    }
}
