//! Messages as bits. A message's size is what its encoding writes.

mod bits;
mod describe;
mod macros;
mod standard;

pub use bits::{BitSource, Bits, Encoding};
pub(crate) use describe::describe;

use crate::{NodeId, Words};

/// The bits that hold the length of a [`BitSink::number`].
const LENGTH_BITS: u32 = 6;

/// A value that a node may hold.
pub trait Data: Clone + Send + Sync + 'static {}

impl<T: Clone + Send + Sync + 'static> Data for T {}

/// A value that can be sent. [`wire_struct!`](crate::wire_struct) writes both methods for a struct,
/// and [`wire_enum!`](crate::wire_enum) for an enum.
///
/// The engine sizes a message, writes it to the transcript and ships it between processes through
/// `put` alone, so the three can't disagree.
pub trait Wire: Data {
    /// Writes the value.
    fn put(&self, out: &mut impl BitSink);

    /// Reads what [`put`](Self::put) wrote, or `None` if the bits are no such value.
    fn get(from: &mut BitSource<'_>) -> Option<Self>;

    /// What the value means, for transcripts and replays. Without this they list its fields.
    fn in_words(&self) -> Option<Words> {
        None
    }
}

/// Where a [`Wire`] value writes itself. [`BitSource`] has a reader for each method.
pub trait BitSink: Sized {
    /// The width of a node id.
    fn id_bits(&self) -> u32;

    /// The low `width` bits of `value`, for a width of at most 64.
    fn fixed(&mut self, value: u64, width: u32);

    /// One bit.
    #[inline]
    fn flag(&mut self, value: bool) {
        self.fixed(u64::from(value), 1);
    }

    /// Any number, in 6 + ⌊log₂ value⌋ bits: its length, then its bits after the leading one.
    #[inline]
    fn number(&mut self, value: u64) {
        let (length, width) = number_layout(value);
        self.fixed(u64::from(length), LENGTH_BITS);
        self.fixed(value, width);
    }

    /// A signed number, as the [`number`](Self::number) 2·value, or −2·value − 1 if it is negative.
    #[inline]
    fn signed(&mut self, value: i64) {
        self.number((value << 1 ^ value >> 63) as u64);
    }

    /// Which of `count` variants the value is, in ⌈log₂ count⌉ bits. The name costs nothing, and
    /// transcripts show it under `kind`.
    #[inline]
    fn variant(&mut self, _name: &'static str, index: u64, count: u64) {
        self.fixed(index, variant_width(count));
    }

    /// A node's id, in ⌈log₂ n⌉ bits. Transcripts show the node's name.
    #[inline]
    fn node(&mut self, node: NodeId) {
        self.fixed(u64::from(node.0), self.id_bits());
    }

    /// A part of the message. The name costs nothing, and labels the part in transcripts.
    #[inline]
    fn field(&mut self, _name: &'static str, value: &impl Wire) {
        value.put(self);
    }

    /// One bit, then the value if there is one.
    #[inline]
    fn option(&mut self, value: Option<&impl Wire>) {
        self.flag(value.is_some());
        if let Some(value) = value {
            value.put(self);
        }
    }

    /// The items, at one extra bit each and one for the end.
    #[inline]
    fn list(&mut self, items: &[impl Wire]) {
        for item in items {
            self.option(Some(item));
        }
        self.flag(false);
    }
}

#[inline]
fn variant_width(count: u64) -> u32 {
    u64::BITS - count.saturating_sub(1).leading_zeros()
}

/// A number's length field, and how many of its bits follow.
#[inline]
fn number_layout(value: u64) -> (u32, u32) {
    let length = (u64::BITS - value.leading_zeros()).min(63);
    (length, number_width(length))
}

/// Six bits can't tell 65 lengths apart, so the longest numbers are written whole.
#[inline]
fn number_width(length: u32) -> u32 {
    if length == 63 { 64 } else { length.saturating_sub(1) }
}
