//! Where the rules on sending are enforced, and messages are counted.

use std::ops::AddAssign;

use super::letter::Letter;
use crate::graph::Links;
use crate::layout::Layout;
use crate::pace::Pace;
use crate::{Edges, Encoding, Model, NodeId, Outbox, Rule, Violation, Wire};

/// The rules of one program's run.
#[derive(Clone, Copy)]
pub(crate) struct Rules<'a> {
    /// All links. A program may run on fewer, if the others' receivers would ignore it.
    pub network: &'a Links,
    pub layout: &'a Layout,
    pub model: Model,
    pub encoding: Encoding,
    pub pace: Pace,
    pub bandwidth: u64,
    /// The bits that each message sets aside for termination detection.
    pub header_bits: u64,
    /// The bits that say, outside `bandwidth`, that a message has nothing of the background's.
    pub outer_bits: u64,
    /// The rounds before this program.
    pub earlier_rounds: u64,
    /// Whether receivers get the decoded bits of a message, and not the value itself.
    pub through_bits: bool,
}

impl Rules<'_> {
    pub fn size(&self, message: &impl Wire) -> u64 {
        self.header_bits + self.encoding.size(message)
    }

    pub fn violation(&self, rule: Rule, round: u64, node: NodeId, bits: u64) -> Violation {
        Violation::new(
            rule,
            self.pace.first_round(self.earlier_rounds + round),
            self.layout.id(node),
            bits,
        )
    }

    #[inline]
    pub fn degree(&self, node: NodeId) -> u64 {
        self.network.ports(node.index() - self.network.owned.start).len() as u64
    }
}

/// What a process's nodes sent. The background's sums are corrections to the foreground's, and can be
/// below zero, so they wrap.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Tally {
    pub messages: u64,
    pub deliveries: u64,
    /// The deliveries that were computed and not run.
    pub skipped: u64,
    /// Over all deliveries.
    pub bits: u64,
    pub max_bits: u64,
}

impl AddAssign for Tally {
    #[inline]
    fn add_assign(&mut self, other: Self) {
        self.messages = self.messages.wrapping_add(other.messages);
        self.deliveries = self.deliveries.wrapping_add(other.deliveries);
        self.bits = self.bits.wrapping_add(other.bits);
        self.skipped += other.skipped;
        self.max_bits = self.max_bits.max(other.max_bits);
    }
}

/// The outbox of each awake node in turn. Sending only notes whether anything is unusual, and the
/// rules are checked in full at the end of the round if so.
pub(super) struct NodeOutbox<'a, M> {
    pub node: NodeId,
    round: u64,
    rules: &'a Rules<'a>,
    links: &'a Links,
    /// How the program knows the nodes.
    layout: &'a Layout,
    letters: &'a mut Vec<Letter<M>>,
    /// The messages of each node from `first` on.
    traffic: &'a mut [i64],
    first: u32,
    last_sender: NodeId,
    unusual: bool,
    ports: u64,
    bits: u64,
    max_bits: u64,
}

impl<'a, M: Wire> NodeOutbox<'a, M> {
    #[inline]
    pub fn new(
        rules: &'a Rules<'a>,
        Edges { links, layout, .. }: &'a Edges,
        round: u64,
        letters: &'a mut Vec<Letter<M>>,
        (first, traffic): (u32, &'a mut [i64]),
    ) -> Self {
        let (node, last_sender) = (NodeId(0), Letter::<M>::ALL);
        let unusual = rules.through_bits;
        Self {
            node,
            round,
            rules,
            links,
            layout,
            letters,
            traffic,
            first,
            last_sender,
            unusual,
            ports: 0,
            bits: 0,
            max_bits: 0,
        }
    }

    /// Ends the round's sending.
    #[inline]
    pub fn close(self) -> Result<Tally, Violation> {
        let Self { rules, letters, round, ports, .. } = self;
        if letters.is_empty() {
            return Ok(Tally::default());
        }
        let max_bits = self.max_bits + rules.header_bits;
        if self.unusual || max_bits > rules.bandwidth {
            let senders = letters.chunk_by_mut(|a, b| a.from == b.from);
            let violations = senders.filter_map(|own| check(own, round, rules).err());
            violations.min_by_key(|violation| violation.node).map_or(Ok(()), Err)?;
        }
        let (deliveries, bits) = match std::ptr::eq(self.links, rules.network) {
            true => (ports, self.bits),
            false => letters.iter().fold((0, 0), |(deliveries, bits), letter| {
                let degree = rules.degree(letter.from);
                (deliveries + degree, bits + degree * rules.encoding.size(&letter.message))
            }),
        };
        Ok(Tally {
            messages: letters.len() as u64,
            deliveries,
            skipped: deliveries - ports,
            bits: bits + deliveries * (rules.header_bits + rules.outer_bits),
            max_bits: max_bits + rules.outer_bits,
        })
    }

    #[inline(always)]
    fn post(&mut self, to: NodeId, ports: std::ops::Range<usize>, message: M) {
        self.unusual |= self.last_sender == self.node;
        self.last_sender = self.node;
        self.ports += ports.len() as u64;
        let bits = self.rules.encoding.size(&message);
        self.bits += bits * ports.len() as u64;
        self.max_bits = self.max_bits.max(bits);
        if let Some(sent) = self.traffic.get_mut((self.node.0 - self.first) as usize) {
            *sent += 1;
        }
        let ports = ports.start as u32..ports.end as u32;
        self.letters.push(Letter { from: self.node, to, ports, message });
    }

    #[inline]
    fn row(&self) -> usize {
        self.node.index() - self.links.owned.start
    }
}

impl<M: Wire> Outbox<M> for NodeOutbox<'_, M> {
    #[inline]
    fn node(&self) -> NodeId {
        self.layout.id(self.node)
    }

    #[inline]
    fn round(&self) -> u64 {
        self.round
    }

    fn neighbours(&self) -> &[NodeId] {
        self.layout
            .neighbours(self.node)
            .unwrap_or_else(|| self.rules.network.receivers(self.row()))
    }

    #[inline(always)]
    fn broadcast(&mut self, message: M) {
        self.post(Letter::<M>::ALL, self.links.ports(self.row()), message);
    }

    fn send(&mut self, to: NodeId, message: M) {
        self.unusual = true;
        let to = self.layout.slot(to);
        let ports = self.links.port_to(self.row(), to).map_or(0..0, |port| port..port + 1);
        // No node has the id that marks a broadcast, so a send to it must still be refused.
        self.post(to.min(NodeId(u32::MAX - 1)), ports, message);
    }
}

/// Checks the letters of one sender, and sorts them by receiver.
#[inline(never)]
fn check<M: Wire>(letters: &mut [Letter<M>], round: u64, rules: &Rules) -> Result<(), Violation> {
    letters.sort_by_key(|letter| rules.layout.id(letter.to));
    let mut previous = None;
    for letter in letters {
        let bits = rules.size(&letter.message);
        let broken = |rule| rules.violation(rule, round, letter.from, bits);
        if bits > rules.bandwidth {
            return Err(broken(Rule::Bandwidth { limit: rules.bandwidth }));
        }
        if !letter.is_broadcast() && rules.model == Model::Broadcast {
            return Err(broken(Rule::Broadcast));
        }
        if !letter.is_broadcast() && letter.ports.is_empty() {
            return Err(broken(Rule::Neighbour));
        }
        if previous.replace(letter.to).is_some_and(|to| to == letter.to || letter.is_broadcast()) {
            return Err(broken(Rule::OneMessage));
        }
        if rules.through_bits {
            let decoded = rules.encoding.decode(&rules.encoding.encode(&letter.message));
            letter.message = decoded.ok_or_else(|| broken(Rule::Decodable))?;
        }
    }
    Ok(())
}
