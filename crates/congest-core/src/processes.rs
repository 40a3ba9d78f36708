//! The processes of a run, which exchange encoded values over a [`Transport`].

use crate::{BitSink, Bits, Encoding, NodeId, Result, Share, Transport, TransportError, Wire};

pub(crate) struct Processes {
    transport: Box<dyn Transport>,
    pub share: Share,
    pub nodes: usize,
    pub encoding: Encoding,
    /// For each rank, what goes to it before an exchange, and what came from it after.
    pub parcels: Vec<Bits>,
    buffers: Vec<Vec<u8>>,
}

impl Processes {
    pub fn new(transport: Box<dyn Transport>, nodes: usize) -> Self {
        let share = transport.share();
        let (parcels, buffers) = (0..share.processes()).map(|_| Default::default()).unzip();
        Self { transport, share, nodes, encoding: Encoding::for_nodes(nodes), parcels, buffers }
    }

    /// Joins all processes' items at rank 0, in order of rank. The others get none.
    pub fn collect<T: Wire>(&mut self, mut items: Vec<T>) -> Result<Vec<T>> {
        self.parcels.iter_mut().for_each(Bits::clear);
        if self.share.rank() > 0 {
            self.encoding.writer(&mut self.parcels[0]).list(&std::mem::take(&mut items));
        }
        self.exchange()?;
        for rank in (1..self.share.processes()).filter(|_| self.share.rank() == 0) {
            items.append(&mut self.decode(rank)?);
        }
        Ok(items)
    }

    /// Gives all processes the `value` of the one that owns `node`.
    pub fn share_from<T: Wire>(&mut self, node: NodeId, value: T) -> Result<T> {
        let owner = self.share.owner(node, self.nodes);
        let is_owner = owner == self.share.rank();
        self.parcels.fill(if is_owner { self.encoding.encode(&value) } else { Bits::default() });
        self.exchange()?;
        if is_owner { Ok(value) } else { self.decode(owner) }
    }

    fn decode<T: Wire>(&self, rank: usize) -> Result<T> {
        Ok(self.encoding.decode(&self.parcels[rank]).ok_or(TransportError::undecodable(rank))?)
    }

    /// Sends each rank its parcel, and replaces that with the rank's own.
    pub fn exchange(&mut self) -> Result<()> {
        for (parcel, buffer) in self.parcels.iter().zip(&mut self.buffers) {
            parcel.write_bytes(buffer);
        }
        self.transport.exchange(&mut self.buffers)?;
        for (rank, (parcel, buffer)) in self.parcels.iter_mut().zip(&self.buffers).enumerate() {
            parcel.read_bytes(buffer).ok_or_else(|| TransportError::undecodable(rank))?;
        }
        Ok(())
    }
}
