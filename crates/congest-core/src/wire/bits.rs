//! Strings of bits, and counting, writing and reading them.

use smallvec::SmallVec;

use super::{BitSink, LENGTH_BITS, Wire, number_width, variant_width};
use crate::NodeId;

/// How values become bits on one network: it fixes the width of a node id.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Encoding {
    id_bits: u32,
}

impl Encoding {
    /// The encoding for node ids below `nodes`.
    pub fn for_nodes(nodes: usize) -> Self {
        Self { id_bits: nodes.next_power_of_two().ilog2().clamp(1, u32::BITS) }
    }

    /// The bits that `value` takes.
    #[inline]
    pub fn size(self, value: &impl Wire) -> u64 {
        let mut counter = Counter { id_bits: self.id_bits, bits: 0 };
        value.put(&mut counter);
        counter.bits
    }

    /// The bits of `value`.
    pub fn encode(self, value: &impl Wire) -> Bits {
        let mut bits = Bits::default();
        value.put(&mut self.writer(&mut bits));
        bits
    }

    /// The value that `bits` hold, or `None` unless they hold exactly one.
    pub fn decode<T: Wire>(self, bits: &Bits) -> Option<T> {
        let mut source = self.reader(bits);
        T::get(&mut source).filter(|_| source.remaining() == 0)
    }

    /// A sink that appends to `bits`.
    #[inline]
    pub fn writer(self, bits: &mut Bits) -> impl BitSink {
        Writer { id_bits: self.id_bits, bits }
    }

    /// A source that reads `bits` from their start.
    #[inline]
    pub fn reader(self, bits: &Bits) -> BitSource<'_> {
        BitSource { id_bits: self.id_bits, words: &bits.words, position: 0, end: bits.len }
    }

    pub(super) fn id_bits(self) -> u32 {
        self.id_bits
    }
}

/// A string of bits. On the wire it is its length, then its contents.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Bits {
    words: SmallVec<[u64; 3]>,
    len: u64,
}

impl Bits {
    /// The number of bits.
    pub fn len(&self) -> u64 {
        self.len
    }

    /// Whether there are no bits.
    pub fn is_empty(&self) -> bool {
        self.len == 0
    }

    /// Appends `other`.
    pub fn append(&mut self, other: &Self) {
        other.chunks().for_each(|(word, width)| self.push(word, width));
    }

    #[inline]
    fn push(&mut self, value: u64, width: u32) {
        if width == 0 {
            return;
        }
        let value = value & low_bits(width);
        let used = (self.len % 64) as u32;
        match self.words.last_mut() {
            Some(last) if used > 0 => {
                *last |= value << used;
                if used + width > 64 {
                    self.words.push(value >> (64 - used));
                }
            }
            _ => self.words.push(value),
        }
        self.len += u64::from(width);
    }

    #[inline]
    fn chunks(&self) -> impl Iterator<Item = (u64, u32)> {
        let widths = (0..self.len).step_by(64).map(|start| (self.len - start).min(64) as u32);
        self.words.iter().copied().zip(widths)
    }

    /// Writes the bits without their length.
    #[inline]
    pub(crate) fn put_contents(&self, out: &mut impl BitSink) {
        self.chunks().for_each(|(word, width)| out.fixed(word, width));
    }

    pub(crate) fn clear(&mut self) {
        self.words.clear();
        self.len = 0;
    }

    /// Replaces `bytes` with the length and the words.
    pub(crate) fn write_bytes(&self, bytes: &mut Vec<u8>) {
        bytes.clear();
        bytes.extend(self.len.to_le_bytes());
        bytes.extend(self.words.iter().flat_map(|word| word.to_le_bytes()));
    }

    /// Replaces the bits with what [`write_bytes`](Self::write_bytes) wrote.
    pub(crate) fn read_bytes(&mut self, bytes: &[u8]) -> Option<()> {
        let ([len, words @ ..], []) = bytes.as_chunks::<8>() else { return None };
        let len = u64::from_le_bytes(*len);
        (len.div_ceil(64) == words.len() as u64).then(|| {
            self.clear();
            self.words.extend(words.iter().map(|word| u64::from_le_bytes(*word)));
            self.len = len;
        })
    }
}

impl Wire for Bits {
    #[inline]
    fn put(&self, out: &mut impl BitSink) {
        out.number(self.len);
        self.put_contents(out);
    }

    fn get(from: &mut BitSource<'_>) -> Option<Self> {
        let len = from.number()?;
        from.bits(len)
    }
}

/// A mask of the low `width` bits, for a width from 1 to 64.
#[inline]
fn low_bits(width: u32) -> u64 {
    u64::MAX >> (64 - width)
}

struct Counter {
    id_bits: u32,
    bits: u64,
}

impl BitSink for Counter {
    #[inline]
    fn id_bits(&self) -> u32 {
        self.id_bits
    }

    #[inline]
    fn fixed(&mut self, _: u64, width: u32) {
        self.bits += u64::from(width);
    }
}

struct Writer<'a> {
    id_bits: u32,
    bits: &'a mut Bits,
}

impl BitSink for Writer<'_> {
    #[inline]
    fn id_bits(&self) -> u32 {
        self.id_bits
    }

    #[inline]
    fn fixed(&mut self, value: u64, width: u32) {
        self.bits.push(value, width);
    }
}

/// Reads what a [`BitSink`] wrote. Each method returns `None` when the bits run out.
#[derive(Debug)]
pub struct BitSource<'a> {
    id_bits: u32,
    words: &'a [u64],
    position: u64,
    end: u64,
}

impl BitSource<'_> {
    /// The bits not yet read.
    #[inline]
    pub fn remaining(&self) -> u64 {
        self.end - self.position
    }

    /// Reads a [`BitSink::fixed`].
    #[inline]
    pub fn fixed(&mut self, width: u32) -> Option<u64> {
        if width == 0 {
            return Some(0);
        }
        if width > 64 || u64::from(width) > self.remaining() {
            return None;
        }
        let (word, used) = ((self.position / 64) as usize, (self.position % 64) as u32);
        let next = self.words.get(word + 1).copied().unwrap_or(0);
        let both = u128::from(self.words[word]) | u128::from(next) << 64;
        self.position += u64::from(width);
        Some((both >> used) as u64 & low_bits(width))
    }

    /// Reads a [`BitSink::flag`].
    #[inline]
    pub fn flag(&mut self) -> Option<bool> {
        self.fixed(1).map(|bit| bit == 1)
    }

    /// Reads a [`BitSink::number`].
    #[inline]
    pub fn number(&mut self) -> Option<u64> {
        let length = self.fixed(LENGTH_BITS)? as u32;
        let rest = self.fixed(number_width(length))?;
        Some(if length == 63 { rest } else { rest | (1 << length) >> 1 })
    }

    /// Reads a [`BitSink::signed`].
    #[inline]
    pub fn signed(&mut self) -> Option<i64> {
        self.number().map(|folded| (folded >> 1) as i64 ^ -((folded & 1) as i64))
    }

    /// Reads the index of a [`BitSink::variant`].
    #[inline]
    pub fn variant(&mut self, count: u64) -> Option<u64> {
        self.fixed(variant_width(count)).filter(|&index| index < count)
    }

    /// Reads a [`BitSink::node`].
    #[inline]
    pub fn node(&mut self) -> Option<NodeId> {
        self.fixed(self.id_bits).map(|id| NodeId(id as u32))
    }

    /// Reads a [`BitSink::list`] into any collection.
    #[inline]
    pub fn list<T: Wire, C: Default + Extend<T>>(&mut self) -> Option<C> {
        let mut items = C::default();
        while self.flag()? {
            items.extend([T::get(self)?]);
        }
        Some(items)
    }

    /// Reads the next `len` bits as they are.
    pub fn bits(&mut self, len: u64) -> Option<Bits> {
        let mut bits = Bits::default();
        while bits.len < len {
            let width = (len - bits.len).min(64) as u32;
            bits.push(self.fixed(width)?, width);
        }
        Some(bits)
    }
}
