//! A stream on which timely can't fail.
//!
//! Timely's loops panic on a failed read or write, and trust every header. This stream hands them
//! only whole, checked frames. On any fault it notes the cause, and gives them the bytes of a clean
//! shutdown.

use std::io::{self, BufReader, Cursor, ErrorKind, Read, Write};
use std::net::{Shutdown, TcpStream};
use std::sync::Arc;
use std::time::Duration;

use congest_core::TransportError;
use timely_communication::allocator::zero_copy::stream::Stream;

use super::frame::{self, FAREWELL, HEADER_BYTES, HEARTBEAT, LAST_PIECE, PIECE};
use super::health::{Health, UNDECODABLE};

/// Timely's end of a stream.
const CLEAN_SHUTDOWN: [u8; HEADER_BYTES] = [0; HEADER_BYTES];

/// One socket for both of a link's threads.
struct Socket(Arc<TcpStream>);

impl Read for Socket {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        (&*self.0).read(buffer)
    }
}

pub(super) struct Guarded {
    socket: BufReader<Socket>,
    peer: usize,
    timeout: Duration,
    health: Arc<Health>,
    /// The frame that timely is reading.
    frame: Cursor<Vec<u8>>,
    frames_read: usize,
    is_over: bool,
}

impl Guarded {
    pub fn new(
        socket: Arc<TcpStream>,
        peer: usize,
        timeout: Duration,
        health: Arc<Health>,
    ) -> Self {
        let (socket, frame) = (BufReader::new(Socket(socket)), Cursor::default());
        Self { socket, peer, timeout, health, frame, frames_read: 0, is_over: false }
    }

    fn tcp(&self) -> &Arc<TcpStream> {
        &self.socket.get_ref().0
    }

    /// Reads up to the next piece of a parcel. Returns false if the peer said farewell.
    fn read_piece(&mut self) -> io::Result<bool> {
        loop {
            let bytes = self.frame.get_mut();
            bytes.resize(HEADER_BYTES, 0);
            self.socket.read_exact(bytes)?;
            let length =
                frame::checked_length(bytes, self.frames_read).ok_or(ErrorKind::InvalidData)?;
            bytes.resize(HEADER_BYTES + length, 0);
            self.socket.read_exact(&mut bytes[HEADER_BYTES..])?;
            self.frames_read += 1;
            let reason = match &bytes[HEADER_BYTES..] {
                [PIECE | LAST_PIECE, ..] => return Ok(true),
                [HEARTBEAT] => continue,
                [FAREWELL] => Some(TransportError::new(self.peer, "left before the run was over")),
                [FAREWELL, fault @ ..] => frame::decode_fault(fault, self.health.processes()),
                _ => None,
            };
            match reason.ok_or(ErrorKind::InvalidData)? {
                own if own.rank == self.peer => self.health.note_departure(own),
                another => drop(self.health.report(another)),
            }
            // The peer waits for this sign that all it sent has arrived.
            self.tcp().shutdown(Shutdown::Write).ok();
            return Ok(false);
        }
    }

    fn report(&self, error: &io::Error) {
        let cause = match error.kind() {
            ErrorKind::InvalidData => UNDECODABLE.into(),
            _ if is_timeout(error) => {
                format!("has not answered for {:?}: it is frozen or cut off", self.timeout)
            }
            _ => "was lost: its connection closed without warning".into(),
        };
        self.health.report(TransportError::new(self.peer, cause));
    }
}

fn is_timeout(error: &io::Error) -> bool {
    matches!(error.kind(), ErrorKind::WouldBlock | ErrorKind::TimedOut)
}

impl Read for Guarded {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.frame.position() == self.frame.get_ref().len() as u64 && !self.is_over {
            // Timely has now queued the last frame. It wakes only the thread that made the queue.
            self.health.wake();
            self.is_over = !self.read_piece().inspect_err(|it| self.report(it)).unwrap_or(false);
            if self.is_over {
                *self.frame.get_mut() = CLEAN_SHUTDOWN.into();
            }
            self.frame.set_position(0);
        }
        self.frame.read(buffer)
    }
}

impl Write for Guarded {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if !self.is_over
            && let Err(error) = (&**self.tcp()).write_all(bytes)
        {
            self.is_over = true;
            // A closed connection is for the reader to judge: a farewell may still be unread.
            if is_timeout(&error) {
                self.report(&error);
            }
        }
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

impl Stream for Guarded {
    fn try_clone(&self) -> io::Result<Self> {
        Ok(Self::new(self.tcp().clone(), self.peer, self.timeout, self.health.clone()))
    }

    fn set_nonblocking(&self, nonblocking: bool) -> io::Result<()> {
        self.tcp().set_nonblocking(nonblocking)
    }

    fn shutdown(&self, how: Shutdown) -> io::Result<()> {
        self.tcp().shutdown(how).or(Ok(()))
    }
}
