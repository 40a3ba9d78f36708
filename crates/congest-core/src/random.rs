//! A node's own randomness.

use rand::rngs::Xoshiro256PlusPlus;
use rand::{Rng, SeedableRng};

use crate::NodeId;

/// One node's random stream, from [`Machine::random`](crate::Machine::random). It is the same on
/// every platform, and on any number of threads or processes.
///
/// A clone gives the same numbers as the original. For new ones in each pass of a driver's loop, use
/// [`Machine::draw`](crate::Machine::draw).
#[derive(Clone, Debug)]
pub struct Random(Xoshiro256PlusPlus);

impl Random {
    pub(crate) fn new(seed: u64, draw: u64, node: NodeId) -> Self {
        let mix = |key: u64| Xoshiro256PlusPlus::seed_from_u64(key).next_u64();
        Self(Xoshiro256PlusPlus::seed_from_u64(mix(mix(seed) ^ draw) ^ u64::from(node.0)))
    }

    /// 64 random bits.
    pub fn bits(&mut self) -> u64 {
        self.0.next_u64()
    }

    /// True with the given probability. One of 1 or more is always true.
    pub fn chance(&mut self, probability: f64) -> bool {
        ((self.bits() >> 11) as f64) < probability * (1_u64 << 53) as f64
    }

    /// A number in `0..bound`, or 0 for a bound of 0.
    pub fn below(&mut self, bound: u64) -> u64 {
        ((u128::from(self.bits()) * u128::from(bound)) >> 64) as u64
    }
}
