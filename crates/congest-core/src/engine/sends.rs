//! One round's sends as they are on the links, with the probes riding on the program's messages.

use super::header::Header;
use super::letter::{Letter, from_node_on};
use super::log::{Contents, Entry, Log};
use super::outbox::{Rules, Tally};
use super::overlap::Foreground;
use crate::transcript::{Recorder, Sent};
use crate::{Bits, NodeId, Rule, Violation, Wire};

/// The lists are in ascending order of sender.
#[derive(Clone, Copy)]
pub(super) struct Sends<'a, M> {
    pub letters: &'a [Letter<M>],
    pub probes: &'a [Letter<()>],
    /// The probes that have no message to ride on over some of their links.
    pub bare: &'a [Letter<()>],
    pub rules: &'a Rules<'a>,
    pub probe_bits: u64,
    pub has_header: bool,
}

impl<'a, M: Wire> Sends<'a, M> {
    /// For a run that goes step by step: passes each send through its encoding, header and all, and
    /// writes it to the `log` if there is one, and otherwise to the transcript.
    pub fn note(
        &self,
        round: u64,
        mut log: Option<&mut Log>,
        mut recorder: Option<&mut Recorder>,
    ) -> Result<(), Violation> {
        let of_run = self.rules.earlier_rounds + round;
        for (from, letter, is_probe) in self.in_full() {
            let message = letter.map(|letter| &letter.message);
            let size = message.map_or(self.probe_bits, |message| self.rules.size(message));
            let bits = self.through_bits(message, is_probe);
            let bits =
                bits.ok_or_else(|| self.rules.violation(Rule::Decodable, round, from, size))?;
            let text = recorder.as_ref().map(|it| it.text(message, is_probe)).unwrap_or_default();
            if let Some(log) = &mut log {
                log.contents.insert((of_run, from), Contents { bits, text, is_probe });
            } else if let Some(recorder) = &mut recorder {
                let to = letter.filter(|letter| !letter.is_broadcast()).map(|letter| letter.to);
                recorder.message(of_run, Sent { from, to, bits: size, text, is_probe });
            }
        }
        Ok(())
    }

    /// Logs who sent in `round` of the whole run.
    pub fn add_entries(&self, round: u64, entries: &mut Vec<Entry>) {
        let entry = |letter: &Letter<M>| Entry {
            round,
            node: letter.from,
            bits: self.rules.size(&letter.message) as u32,
        };
        let mut rest = self.letters;
        for probe in self.bare {
            let before = rest.iter().take_while(|letter| letter.from < probe.from).count();
            entries.extend(rest.split_off(..before).unwrap_or_default().iter().map(entry));
            entries.push(Entry { round, node: probe.from, bits: self.probe_bits as u32 });
        }
        entries.extend(rest.iter().map(entry));
    }

    /// Takes the sends that the `foreground` has already counted out of the `tally` of these, which are
    /// from `round` of the whole run.
    pub fn discount(&self, round: u64, foreground: Foreground<'_>, tally: &mut Tally) {
        let (rules, first_owned) = (self.rules, self.rules.network.owned.start);
        let Tally { mut messages, mut deliveries, mut skipped, mut max_bits } = *tally;
        foreground.for_each_shared(round, self.letters, first_owned, |letter, is_shared, bits| {
            let shared = u64::from(is_shared);
            messages -= shared;
            deliveries -= shared * letter.ports.len() as u64;
            max_bits = max_bits.max(shared * (rules.size(&letter.message) + bits));
        });
        foreground.for_each_shared(round, self.bare, first_owned, |probe, is_shared, bits| {
            let (shared, degree) = (u64::from(is_shared), rules.degree(probe.from));
            messages -= shared;
            deliveries -= shared * degree;
            skipped -= shared * (degree - probe.ports.len() as u64);
            max_bits = max_bits.max(shared * (self.probe_bits + bits));
        });
        *tally = Tally { messages, deliveries, skipped, max_bits };
    }

    /// Each send's sender, its message if it has one, and whether it has a probe.
    fn in_full(&self) -> Vec<(NodeId, Option<&'a Letter<M>>, bool)> {
        let has_probe = |node| self.probes.binary_search_by_key(&node, |it| it.from).is_ok();
        let letters = self.letters.iter().map(|it| (it.from, Some(it), has_probe(it.from)));
        let bare = self.bare.iter().map(|probe| (probe.from, None, true));
        let mut sends: Vec<_> = letters.chain(bare).collect();
        sends.sort_by_key(|send| send.0);
        sends
    }

    /// The bits of one send, if a receiver would read the same header from them.
    fn through_bits(&self, message: Option<&M>, is_probe: bool) -> Option<Bits> {
        let encoding = self.rules.encoding;
        if !self.has_header {
            return message.map(|message| encoding.encode(message));
        }
        let header = Header::new(is_probe, message.cloned());
        let bits = encoding.encode(&header);
        (encoding.decode::<Header<M>>(&bits)?.kind() == header.kind()).then_some(bits)
    }
}

/// Fills `bare` with the `probes` that have none of `letters` to ride on over some of their links,
/// and counts those as messages of their own.
#[inline]
pub(super) fn find_bare<M>(
    mut letters: &[Letter<M>],
    probes: &[Letter<()>],
    rules: &Rules<'_>,
    bare: &mut Vec<Letter<()>>,
) -> Tally {
    let mut tally = Tally::default();
    for probe in probes {
        letters = from_node_on(letters, probe.from);
        let own = letters.iter().take_while(|letter| letter.from == probe.from);
        let links = rules.degree(probe.from) - own.map(|it| it.ports.len() as u64).sum::<u64>();
        if links > 0 {
            bare.push(probe.clone());
            tally.messages += 1;
            tally.deliveries += links;
            tally.skipped += links.saturating_sub(probe.ports.len() as u64);
        }
    }
    tally
}
