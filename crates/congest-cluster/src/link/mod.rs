//! The connection to one other process: timely's send and receive loops, each on a thread.
//!
//! Timely's allocator can't leave the thread that built it, and a `Transport` must. So a link uses
//! the queues beneath the allocator.

mod frame;
mod guarded;
mod health;
mod heartbeat;

use std::collections::VecDeque;
use std::io;
use std::net::{Shutdown, TcpStream};
use std::sync::mpsc::{Receiver, channel};
use std::sync::{Arc, Mutex};
use std::thread::{self, JoinHandle};
use std::time::{Duration, Instant};

use congest_core::TransportError;
use timely_bytes::arc::{Bytes, BytesMut};
use timely_communication::Hooks;
use timely_communication::allocator::zero_copy::bytes_exchange::{
    BytesPull, BytesPush, MergeQueue,
};
use timely_communication::allocator::zero_copy::bytes_slab::BytesRefill;
use timely_communication::allocator::zero_copy::tcp::{recv_loop, send_loop};
use timely_communication::buzzer::Buzzer;
use timely_communication::networking::MessageHeader;

use self::frame::{FAREWELL, HEADER_BYTES, LAST_PIECE, MAX_BODY_BYTES, PIECE};
use self::guarded::Guarded;
pub(crate) use self::health::{Health, UNDECODABLE, lock};
pub(crate) use self::heartbeat::Heartbeat;

/// A socket whose other end has said who it is.
pub(crate) struct Connection {
    pub socket: TcpStream,
    pub peer: usize,
    /// How long the peer waits for a sign of life.
    pub peer_timeout: Duration,
}

struct Outgoing {
    queue: MergeQueue,
    frames_sent: usize,
}

impl Outgoing {
    fn send(&mut self, kind: u8, body: &[u8]) {
        let header = frame::header(self.frames_sent, 1 + body.len());
        let mut bytes = BytesMut::from([&header[..], &[kind], body].concat());
        self.queue.extend([bytes.extract_to(bytes.len())]);
        self.frames_sent += 1;
    }
}

pub(crate) struct Link {
    outgoing: Arc<Mutex<Outgoing>>,
    incoming: MergeQueue,
    drained: Vec<Bytes>,
    /// Runs of whole frames, oldest first.
    unread: VecDeque<Bytes>,
    closing: Closing,
}

impl Link {
    pub fn open(
        Connection { socket, peer, peer_timeout }: Connection,
        timeout: Duration,
        health: &Arc<Health>,
        heartbeat: &Heartbeat,
    ) -> io::Result<Self> {
        socket.set_nonblocking(false)?;
        socket.set_nodelay(true)?;
        socket.set_read_timeout(Some(timeout))?;
        socket.set_write_timeout(Some(timeout))?;
        let socket = Arc::new(socket);
        let guarded = || Guarded::new(socket.clone(), peer, timeout, health.clone());
        let thread = |job| thread::Builder::new().name(format!("cluster:{job}-{peer}"));
        // One spare buffer is enough for small rounds, and a large parcel's memory is given back.
        let refill = BytesRefill { limit: Some(1), ..Hooks::default().refill };

        let (stream, (promise, queue)) = (guarded(), channel());
        let sender =
            thread("send").spawn(move || send_loop(stream, vec![promise], 0, peer, None, None))?;
        let queue = queue.recv().map_err(io::Error::other)?;
        let outgoing = Arc::new(Mutex::new(Outgoing { queue, frames_sent: 0 }));
        heartbeat.add(Arc::downgrade(&outgoing), peer_timeout);

        let (arrivals, incoming) = MergeQueue::new_pair(Buzzer::default(), None, None);
        let (stream, (promise, queue), (running, receiver)) = (guarded(), channel(), channel());
        promise.send(arrivals).ok();
        thread("receive").spawn(move || {
            recv_loop(stream, vec![queue], 0, 0, peer, refill, None);
            drop(running);
        })?;
        let closing = Closing { socket, sender: Some(sender), receiver };
        Ok(Self { outgoing, incoming, drained: Vec::new(), unread: VecDeque::new(), closing })
    }

    /// Queues a parcel. It never blocks.
    pub fn send(&self, mut parcel: &[u8]) {
        while let Some((piece, rest @ [_, ..])) = parcel.split_at_checked(MAX_BODY_BYTES) {
            lock(&self.outgoing).send(PIECE, piece);
            parcel = rest;
        }
        lock(&self.outgoing).send(LAST_PIECE, parcel);
    }

    /// Appends what has arrived of the next parcel, and says whether it is now whole.
    pub fn receive(&mut self, parcel: &mut Vec<u8>) -> bool {
        self.incoming.drain_into(&mut self.drained);
        self.unread.extend(self.drained.drain(..));
        while let Some(frames) = self.unread.front_mut() {
            let Some(header) = MessageHeader::try_read(frames) else {
                self.unread.pop_front();
                continue;
            };
            let frame = frames.extract_to(header.required_bytes());
            parcel.extend_from_slice(&frame[HEADER_BYTES + 1..]);
            if frame[HEADER_BYTES] == LAST_PIECE {
                return true;
            }
        }
        false
    }

    /// Queues the last frame, with the fault that ends the run if there is one.
    pub fn say_farewell(self, fault: Option<&TransportError>) -> Closing {
        lock(&self.outgoing).send(FAREWELL, &fault.map(frame::encode_fault).unwrap_or_default());
        self.closing
    }
}

/// A link's socket and threads. Dropping it cuts the connection, which ends the threads.
pub(crate) struct Closing {
    socket: Arc<TcpStream>,
    sender: Option<JoinHandle<()>>,
    /// Disconnects when the receiving thread ends.
    receiver: Receiver<()>,
}

impl Closing {
    /// Waits until all that was queued is written, for as long as the peer keeps reading.
    pub fn flush(&mut self) {
        self.sender.take().map(JoinHandle::join);
    }

    /// Waits for the peer to close its end. Closing first could discard what is still on its way.
    pub fn linger(&self, deadline: Instant) {
        self.receiver.recv_timeout(deadline.saturating_duration_since(Instant::now())).ok();
    }
}

impl Drop for Closing {
    fn drop(&mut self) {
        self.socket.shutdown(Shutdown::Both).ok();
    }
}
