//! What the connections' threads have learned of the other processes.

use std::sync::{Mutex, MutexGuard, OnceLock, PoisonError};
use std::thread::{self, Thread};

use congest_core::TransportError;

pub(crate) const UNDECODABLE: &str = "sent bytes that don't decode";

pub(crate) struct Health {
    /// The first fault. It ends the run at once, and is passed on to the other processes.
    fault: OnceLock<TransportError>,
    /// Why each rank left, if it has. That is a fault only when more is needed from it.
    departures: Vec<OnceLock<TransportError>>,
    waiter: Mutex<Option<Thread>>,
}

impl Health {
    pub fn new(processes: usize) -> Self {
        let departures = vec![OnceLock::new(); processes];
        Self { fault: OnceLock::new(), departures, waiter: Mutex::new(None) }
    }

    pub fn processes(&self) -> usize {
        self.departures.len()
    }

    pub fn fault(&self) -> Option<&TransportError> {
        self.fault.get()
    }

    /// Notes a fault, and returns the first one: later ones are its consequences.
    pub fn report(&self, fault: TransportError) -> TransportError {
        let first = self.fault.get_or_init(|| fault).clone();
        self.wake();
        first
    }

    pub fn departure(&self, rank: usize) -> Option<&TransportError> {
        self.departures[rank].get()
    }

    pub fn note_departure(&self, reason: TransportError) {
        self.departures[reason.rank].get_or_init(|| reason);
        self.wake();
    }

    /// An error unless every process is still there.
    pub fn expect_all(&self) -> Result<(), TransportError> {
        let trouble = self.fault().or_else(|| self.departures.iter().find_map(OnceLock::get));
        trouble.map_or(Ok(()), |trouble| Err(self.report(trouble.clone())))
    }

    /// Makes this thread the one that is unparked when there is news.
    pub fn wait_here(&self) {
        *lock(&self.waiter) = Some(thread::current());
    }

    pub fn wake(&self) {
        // Unparked outside the lock, which the waiter would otherwise run into.
        let waiter = lock(&self.waiter).clone();
        waiter.inspect(Thread::unpark);
    }
}

/// Locks even after a panic elsewhere, so that a process still says farewell.
pub(crate) fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
