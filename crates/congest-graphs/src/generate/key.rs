//! A family's settings, and their values for one graph.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;

/// A setting of a family, written `KEY=VALUE` in a [`Spec`](crate::Spec).
#[derive(Debug)]
pub struct Key {
    /// The name in a spec.
    pub name: &'static str,
    /// What it sets, with its default.
    pub description: &'static str,
    pub(super) default: fn(&Shape) -> u64,
    pub(super) range: fn(&Shape) -> RangeInclusive<u64>,
}

impl Key {
    /// The keys that every family has.
    pub const COMMON: &'static [Key] = &[
        Key {
            name: "max",
            description: "the greatest light weight (1000)",
            default: |_| 1000,
            range: |shape| 0..=(congest_core::Graph::DISTANCE_LIMIT - 1) / shape.nodes,
        },
        Key {
            name: "min",
            description: "the least light weight (1, but 0 in skip-path)",
            default: |shape| shape.min_weight.min(shape.value("max")),
            range: |shape| 0..=shape.value("max"),
        },
        Key {
            name: "shuffle",
            description: "1 to shuffle every id but the source's (1 where there are heavy edges)",
            default: |shape| shape.shuffled.into(),
            range: |_| 0..=1,
        },
    ];
}

/// What a generator and its keys may read of a spec.
pub(super) struct Shape<'a> {
    pub nodes: u64,
    /// The family's defaults for `min` and `shuffle`.
    pub min_weight: u64,
    pub shuffled: bool,
    /// The family's own keys.
    pub keys: &'static [Key],
    pub given: &'a BTreeMap<&'static str, u64>,
}

impl Shape<'_> {
    /// The value of a key that the family has.
    pub fn value(&self, name: &str) -> u64 {
        self.given.get(name).copied().unwrap_or_else(|| {
            let key = Key::COMMON.iter().chain(self.keys).find(|key| key.name == name);
            (key.expect("a family reads only its own keys").default)(self)
        })
    }
}
