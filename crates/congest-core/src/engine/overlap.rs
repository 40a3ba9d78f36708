//! A node that sends for both the foreground and the background sends one message.

use std::collections::BTreeMap;

use serde_json::{Map, Value};

use super::crew::Site;
use super::header::{BITS_WITHOUT_MESSAGE, HEADER_BITS, Header, Shared};
use super::log::{Contents, Entry, Log};
use super::outbox::Tally;
use crate::graph::Links;
use crate::transcript::Sent;
use crate::{NodeId, Result, Rule, Violation, Wire};

/// For a flood that is computed and not run: the size of what a node sends in a round, if it sends.
pub(crate) type Schedule<'a> = &'a dyn Fn(u64, NodeId) -> Option<u64>;

/// What the foreground has sent in the rounds that the background has yet to run.
pub(crate) struct Foreground<'a> {
    pub(super) log: &'a mut Log,
    pub flood: Option<Schedule<'a>>,
}

impl Foreground<'_> {
    pub fn may_send(&self) -> bool {
        self.flood.is_some() || !self.log.entries.is_empty()
    }

    /// Takes the sends that the foreground has already counted out of the `tally` of the background's
    /// `log`, and empties that. The log runs up to `round`.
    pub(super) fn join<M: Wire>(
        self,
        log: &mut Log,
        mut tally: Tally,
        round: u64,
        links: &Links,
        site: &mut Site<'_>,
    ) -> Result<Tally> {
        let is_fast = !site.settings.step_by_step;
        let mut share = |own: &Entry, foreground_bits| {
            let degree = links.ports(own.node.index() - links.owned.start).len() as u64;
            tally.messages -= 1;
            tally.deliveries -= degree;
            // A probe that travels alone is run only on the link to the parent.
            tally.skipped -= if is_fast && own.bits == Entry::BARE_PROBE { degree - 1 } else { 0 };
            tally.max_bits = tally.max_bits.max(own.size(BITS_WITHOUT_MESSAGE) + foreground_bits);
        };
        log.for_each_shared(self.log, |own, other| share(own, other.size(HEADER_BITS)));
        if let Some(flood) = self.flood {
            log.entries
                .iter()
                .for_each(|own| _ = flood(own.round, own.node).map(|it| share(own, it)));
        }
        log.entries.clear();

        let later = self.log.contents.split_off(&(round + 1, NodeId(0)));
        let mut sends: BTreeMap<_, [Option<Contents>; 2]> = BTreeMap::new();
        let tracks =
            [std::mem::take(&mut log.contents), std::mem::replace(&mut self.log.contents, later)];
        for (track, contents) in tracks.into_iter().enumerate() {
            contents
                .into_iter()
                .for_each(|(key, it)| sends.entry(key).or_default()[track] = Some(it));
        }
        sends.into_iter().try_for_each(|(key, parts)| put_on_the_link::<M>(key, parts, site))?;
        Ok(tally)
    }
}

/// Encodes and decodes the one message that holds the background's part and the foreground's.
fn put_on_the_link<M: Wire>(
    (round, from): (u64, NodeId),
    parts: [Option<Contents>; 2],
    site: &mut Site<'_>,
) -> Result<()> {
    let (encoding, [background, foreground]) = (site.settings.encoding, &parts);
    let sent = Shared::<M> {
        background: background.as_ref().and_then(|it| encoding.decode(&it.bits)),
        foreground: foreground.as_ref().map(|it| it.bits.clone()),
    };
    let bits = encoding.encode(&sent);
    let is_intact = encoding.decode(&bits).is_some_and(|heard: Shared<M>| {
        let header = heard.background.as_ref().map(|it: &Header<M>| encoding.encode(it));
        header.as_ref() == background.as_ref().map(|it| &it.bits)
            && heard.foreground == sent.foreground
    });
    if !is_intact {
        return Err(Violation::new(Rule::Decodable, round, from, bits.len()).into());
    }
    if let Some(recorder) = &mut site.recorder {
        let is_probe = parts.iter().flatten().any(|part| part.is_probe);
        let named = ["background", "foreground"].into_iter().zip(parts);
        let text: Map<_, _> =
            named.filter_map(|(name, it)| Some((name.into(), it?.text))).collect();
        let text = Value::Object(text);
        recorder.message(round, Sent { from, to: None, bits: bits.len(), text, is_probe });
    }
    Ok(())
}
