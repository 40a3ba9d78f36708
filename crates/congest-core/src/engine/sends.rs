//! One round's sends as they are on the links, with the probes riding on the program's messages.

use super::header::Header;
use super::letter::Letter;
use super::log::{Contents, Entry, Log};
use super::outbox::Rules;
use crate::transcript::{Recorder, Sent};
use crate::{Bits, NodeId, Rule, Violation, Wire};

/// Both lists are in ascending order of sender.
#[derive(Clone, Copy)]
pub(super) struct Sends<'a, M> {
    pub letters: &'a [Letter<M>],
    pub probes: &'a [Letter<()>],
    pub rules: &'a Rules<'a>,
    pub probe_bits: u64,
    pub has_header: bool,
}

impl<'a, M: Wire> Sends<'a, M> {
    /// The probes that have no message to ride on over some of their links, and how many those are.
    #[inline]
    pub fn probes_with_bare_links(
        &self,
    ) -> impl Iterator<Item = (&'a Letter<()>, u64)> + use<'a, M> {
        let (mut rest, rules) = (self.letters, self.rules);
        self.probes.iter().filter_map(move |probe| {
            while rest.first().is_some_and(|letter| letter.from < probe.from) {
                rest = &rest[1..];
            }
            let own = rest.iter().take_while(|letter| letter.from == probe.from);
            let bare = rules.degree(probe.from) - own.map(|it| it.ports.len() as u64).sum::<u64>();
            (bare > 0).then_some((probe, bare))
        })
    }

    /// Writes the sends to the `log` if there is one, and otherwise to the transcript. A run that
    /// goes step by step also passes each through its encoding, header and all.
    pub fn note(
        &self,
        round: u64,
        mut log: Option<&mut Log>,
        mut recorder: Option<&mut Recorder>,
    ) -> Result<(), Violation> {
        let of_run = self.rules.earlier_rounds + round;
        if let Some(log) = &mut log {
            self.add_entries(of_run, &mut log.entries);
        }
        if !self.rules.through_bits {
            return Ok(());
        }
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

    fn add_entries(&self, round: u64, entries: &mut Vec<Entry>) {
        let start = entries.len();
        let size = |letter: &Letter<M>| self.rules.size(&letter.message) as u32;
        entries.extend(self.letters.iter().map(|it| Entry {
            round,
            node: it.from,
            bits: size(it),
        }));
        let bare = self.probes_with_bare_links();
        entries.extend(bare.map(|(it, _)| Entry { round, node: it.from, bits: Entry::BARE_PROBE }));
        if entries.len() > start + self.letters.len() {
            entries[start..].sort_by_key(|entry| entry.node);
        }
    }

    /// Each send's sender, its message if it has one, and whether it has a probe.
    fn in_full(&self) -> Vec<(NodeId, Option<&'a Letter<M>>, bool)> {
        let has_probe = |node| self.probes.binary_search_by_key(&node, |it| it.from).is_ok();
        let letters = self.letters.iter().map(|it| (it.from, Some(it), has_probe(it.from)));
        let bare = self.probes_with_bare_links().map(|(probe, _)| (probe.from, None, true));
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
