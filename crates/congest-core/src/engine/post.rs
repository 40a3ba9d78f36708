//! Carries a round's messages between processes.

use super::letter::{Letter, Mail};
use super::worker::{Post, Status};
use crate::graph::Links;
use crate::processes::Processes;
use crate::{BitSink, BitSource, NodeId, Result, Rule, TransportError, Violation, Wire};

impl Processes {
    /// Writes each letter once for each other process that it reaches, and keeps only its ports
    /// that lead to this one.
    fn pack<M: Wire>(&mut self, mail: &mut Mail<M>, links: &Links) {
        let block_size = self.share.block(self.nodes) as u32;
        mail.sort_out(links, block_size, self.share.rank(), |rank, letter, _| {
            let mut out = self.encoding.writer(&mut self.parcels[rank]);
            out.flag(true);
            out.node(letter.from);
            out.option((!letter.is_broadcast()).then_some(&letter.to));
            letter.message.put(&mut out);
        });
        self.parcels.iter_mut().for_each(|parcel| self.encoding.writer(parcel).flag(false));
    }
}

/// Appends the letters that [`Processes::pack`] wrote.
fn unpack<M: Wire>(
    from: &mut BitSource<'_>,
    links: &Links,
    letters: &mut Vec<Letter<M>>,
) -> Option<()> {
    while from.flag()? {
        let (sender, to, message) = <(NodeId, Option<NodeId>, M)>::get(from)?;
        let row = links.row(sender).filter(|&row| row >= links.owned.len())?;
        let ports = match to {
            Some(to) => links.port_to(row, to).map(|port| port..port + 1)?,
            None => links.ports(row),
        };
        let (to, ports) = (to.unwrap_or(Letter::<M>::ALL), ports.start as u32..ports.end as u32);
        letters.push(Letter { from: sender, to, ports, message });
    }
    Some(())
}

/// The post between processes, for one program.
pub(super) struct ProcessPost<'a> {
    pub processes: &'a mut Processes,
    pub links: &'a Links,
    pub probe_links: &'a Links,
}

impl<M: Wire> Post<M> for ProcessPost<'_> {
    fn exchange(
        &mut self,
        status: Status,
        letters: &mut Mail<M>,
        probes: &mut Mail<()>,
    ) -> Result<Status> {
        let processes = &mut *self.processes;
        for parcel in &mut processes.parcels {
            parcel.clear();
            status.put(&mut processes.encoding.writer(parcel));
        }
        processes.pack(letters, self.links);
        processes.pack(probes, self.probe_links);
        processes.exchange()?;

        let (mut all, own) = (status, processes.share.rank());
        for (rank, parcel) in processes.parcels.iter().enumerate() {
            if rank == own {
                continue;
            }
            let from = &mut processes.encoding.reader(parcel);
            let theirs = Status::get(from).filter(|_| {
                unpack(from, self.links, letters.arriving(rank, own)).is_some()
                    && unpack(from, self.probe_links, probes.arriving(rank, own)).is_some()
                    && from.remaining() == 0
            });
            all = all.merge(theirs.ok_or_else(|| TransportError::undecodable(rank))?);
        }
        Ok(all)
    }
}

crate::wire_struct!(Status { earliest_wake, sent, has_letters, quiet, work, violation });

/// The rules without a parameter, by their number on the wire. Bandwidth comes after them.
const RULES: [Rule; 4] = [Rule::OneMessage, Rule::Broadcast, Rule::Neighbour, Rule::Decodable];

impl Wire for Violation {
    fn put(&self, out: &mut impl BitSink) {
        let rule = match self.rule {
            Rule::Bandwidth { limit } => RULES.len() as u64 + limit,
            rule => RULES.iter().take_while(|&&other| other != rule).count() as u64,
        };
        (rule, self.round, self.node, self.bits).put(out);
    }

    fn get(from: &mut BitSource<'_>) -> Option<Self> {
        let (rule, round, node, bits): (u64, _, _, _) = Wire::get(from)?;
        let rule = match rule.checked_sub(RULES.len() as u64) {
            Some(limit) => Rule::Bandwidth { limit },
            None => RULES[rule as usize],
        };
        Some(Self::new(rule, round, node, bits))
    }
}
