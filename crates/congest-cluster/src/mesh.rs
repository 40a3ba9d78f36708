//! One process's links to all the others.

use std::io;
use std::sync::Arc;
use std::thread;
use std::time::{Duration, Instant};

use congest_core::{Share, TransportError};

use crate::link::{Closing, Connection, Health, Heartbeat, Link};

/// How long a process that has seen another's fault tries to pass it on.
const GRACE: Duration = Duration::from_millis(500);
/// Sockets refuse a timeout of zero, and clocks overflow on an endless one.
const TIMEOUTS: (Duration, Duration) = (Duration::from_millis(5), Duration::from_secs(1 << 25));

pub(crate) fn usable_timeout(timeout: Duration) -> Duration {
    timeout.clamp(TIMEOUTS.0, TIMEOUTS.1)
}

/// Dropping it says farewell to every process.
pub(crate) struct Mesh {
    pub share: Share,
    pub timeout: Duration,
    pub health: Arc<Health>,
    /// By rank.
    links: Vec<Option<Link>>,
    heartbeat: Heartbeat,
    awaited: Vec<usize>,
}

impl Mesh {
    /// A mesh with no links yet.
    pub fn new(share: Share, timeout: Duration) -> io::Result<Self> {
        Ok(Self {
            share,
            timeout: usable_timeout(timeout),
            health: Arc::new(Health::new(share.processes())),
            links: (0..share.processes()).map(|_| None).collect(),
            heartbeat: Heartbeat::start()?,
            awaited: Vec::new(),
        })
    }

    /// Opens a link, unless its rank has one.
    pub fn add(&mut self, connection: Connection) -> io::Result<()> {
        if let slot @ None = &mut self.links[connection.peer] {
            *slot = Some(Link::open(connection, self.timeout, &self.health, &self.heartbeat)?);
        }
        Ok(())
    }

    /// The other ranks that have no link yet.
    pub fn missing(&self) -> impl Iterator<Item = usize> {
        (0..self.links.len())
            .filter(|&rank| rank != self.share.rank() && self.links[rank].is_none())
    }

    pub fn exchange(&mut self, buffers: &mut [Vec<u8>]) -> Result<(), TransportError> {
        assert_eq!(buffers.len(), self.links.len(), "each rank needs one buffer");
        let Self { health, links, awaited, .. } = self;
        // An exchange that failed may have left half a parcel behind.
        if let Some(fault) = health.fault().filter(|_| !awaited.is_empty()) {
            return Err(fault.clone());
        }
        health.wait_here();
        for (rank, (link, buffer)) in links.iter().zip(&mut *buffers).enumerate() {
            if let Some(link) = link {
                link.send(buffer);
                buffer.clear();
                awaited.push(rank);
            }
        }
        loop {
            // Bad news is read before the queues: it comes after all that its link carried.
            let mut trouble = health.fault();
            awaited.retain(|&rank| {
                let departure = health.departure(rank);
                let is_whole = links[rank].as_mut().is_none_or(|it| it.receive(&mut buffers[rank]));
                trouble = trouble.or(departure.filter(|_| !is_whole));
                !is_whole
            });
            match trouble {
                _ if awaited.is_empty() => return Ok(()),
                Some(trouble) => return Err(health.report(trouble.clone())),
                None => thread::park(),
            }
        }
    }

    fn close(&mut self) {
        let fault = self.health.fault();
        let mut closing: Vec<_> =
            self.links.drain(..).flatten().map(|link| link.say_farewell(fault)).collect();
        let are_peers_sound = fault.is_none_or(|fault| fault.rank == self.share.rank());
        if are_peers_sound {
            closing.iter_mut().for_each(Closing::flush);
        }
        let deadline = Instant::now() + if are_peers_sound { self.timeout } else { GRACE };
        closing.iter().for_each(|link| link.linger(deadline));
    }
}

impl Drop for Mesh {
    fn drop(&mut self) {
        if !thread::panicking() {
            return self.close();
        }
        self.health.report(TransportError::new(self.share.rank(), "panicked"));
        // A queue of timely's that is dropped by a panicking thread is poisoned, and the farewell lost.
        thread::scope(|scope| _ = thread::Builder::new().spawn_scoped(scope, || self.close()));
    }
}
