//! The text that names a generated graph.

use std::collections::BTreeMap;
use std::fmt;
use std::ops::RangeInclusive;
use std::str::FromStr;

use congest_core::{Graph, GraphError, Share};
use xxhash_rust::xxh3::xxh3_64;

use super::Family;
use super::canvas::Canvas;
use super::key::Shape;
use crate::{Footprint, NamedGraph, Names};

const DEFAULT_SEED: u64 = 1;
const MAX_NODES: u64 = 1 << 30;

/// A generated graph, written `FAMILY:NODES[:SEED][,KEY=VALUE]...`.
///
/// One spec gives one graph, on every machine. Its nodes are named 1 to n, and 1 is the source.
///
/// ```
/// use congest_graphs::Spec;
///
/// let mut spec: Spec = "grid:100,width=4".parse()?;
/// spec.set_nodes(12);
/// spec.set("max", "9")?;
/// assert_eq!(spec.to_string(), "grid:12:1,max=9,width=4");
/// assert_eq!(spec.generate()?.graph.size().edges, 34);
/// # Ok::<(), congest_graphs::SpecError>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Spec {
    family: &'static Family,
    nodes: usize,
    seed: u64,
    values: BTreeMap<&'static str, u64>,
}

/// Why a [`Spec`] can't be read or generated.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum SpecError {
    /// The text has the wrong form.
    #[error("{0:?} is not of the form FAMILY:NODES[:SEED][,KEY=VALUE]..., as in grid:100:7,max=9")]
    Syntax(String),
    /// No family has this name.
    #[error("there is no family {:?}; the families are {}", .0, family_names())]
    UnknownFamily(String),
    /// The family has no such key.
    #[error("{} has no key {key:?}; its keys are {}", family.name, key_names(family))]
    UnknownKey {
        /// The family.
        family: &'static Family,
        /// The key that was given.
        key: String,
    },
    /// A value is not a whole number.
    #[error("{key} must be a whole number below 2^64, not {value:?}")]
    NotANumber {
        /// What the value was for.
        key: &'static str,
        /// The value that was given.
        value: String,
    },
    /// A value doesn't suit the family, or the other values.
    #[error("in {spec}, {key} must be from {} to {}, not {value}", range.start(), range.end())]
    OutOfRange {
        /// The whole spec.
        spec: String,
        /// What the value was for.
        key: &'static str,
        /// The value that was given.
        value: u64,
        /// The values that would do.
        range: RangeInclusive<u64>,
    },
    /// The edges would pass [`Graph::MAX_EDGES`], or the memory for them was refused.
    #[error("about {0} edges are too many for one process")]
    TooLarge(u64),
    /// The graph passes a limit of [`Graph`].
    #[error(transparent)]
    Graph(#[from] GraphError),
}

fn family_names() -> String {
    Family::ALL.iter().map(|family| family.name).collect::<Vec<_>>().join(", ")
}

fn key_names(family: &Family) -> String {
    family.all_keys().map(|key| key.name).collect::<Vec<_>>().join(", ")
}

fn number(key: &'static str, value: &str) -> Result<u64, SpecError> {
    let digits = value.trim().replace('_', "");
    digits.parse().map_err(|_| SpecError::NotANumber { key, value: value.into() })
}

impl Spec {
    /// The family called `family`, with the default seed and keys.
    pub fn new(family: &str, nodes: usize) -> Result<Self, SpecError> {
        let found = Family::ALL.iter().find(|known| known.name.eq_ignore_ascii_case(family.trim()));
        let family = found.ok_or_else(|| SpecError::UnknownFamily(family.into()))?;
        Ok(Self { family, nodes, seed: DEFAULT_SEED, values: BTreeMap::new() })
    }

    /// The family.
    pub fn family(&self) -> &'static Family {
        self.family
    }

    /// The number of nodes.
    pub fn nodes(&self) -> usize {
        self.nodes
    }

    /// The seed.
    pub fn seed(&self) -> u64 {
        self.seed
    }

    /// The value of `key`, set or by default, if the family has that key and the spec is valid.
    pub fn get(&self, key: &str) -> Option<u64> {
        self.check().ok()?;
        self.family.all_keys().any(|known| known.name == key).then(|| self.value(key))
    }

    /// Sets the number of nodes.
    pub fn set_nodes(&mut self, nodes: usize) {
        self.nodes = nodes;
    }

    /// Sets the seed.
    pub fn set_seed(&mut self, seed: u64) {
        self.seed = seed;
    }

    /// Sets one of the family's keys. Its range is left to [`check`](Self::check).
    pub fn set(&mut self, key: &str, value: &str) -> Result<(), SpecError> {
        let family = self.family;
        let found = family.all_keys().find(|known| known.name.eq_ignore_ascii_case(key.trim()));
        let name = found.ok_or_else(|| SpecError::UnknownKey { family, key: key.into() })?.name;
        let value = match (name, value.trim()) {
            ("shuffle", "true" | "yes") => 1,
            ("shuffle", "false" | "no") => 0,
            _ => number(name, value)?,
        };
        self.values.insert(name, value);
        Ok(())
    }

    /// Checks that the values suit the family and each other, without generating anything.
    pub fn check(&self) -> Result<(), SpecError> {
        let within = |key, value, range: RangeInclusive<u64>| match range.contains(&value) {
            true => Ok(()),
            false => Err(SpecError::OutOfRange { spec: self.to_string(), key, value, range }),
        };
        within("the number of nodes", self.nodes as u64, self.family.min_nodes as u64..=MAX_NODES)?;
        let mut keys = self.family.all_keys();
        keys.try_for_each(|key| within(key.name, self.value(key.name), (key.range)(&self.shape())))
    }

    /// About how much memory each of this many `processes` takes to generate its share.
    pub fn footprint(&self, processes: usize) -> Footprint {
        Footprint::of_loading(
            (self.nodes / processes) as u64,
            self.expected_edges() / processes as u64,
        )
    }

    fn expected_edges(&self) -> u64 {
        (self.nodes as u64).saturating_mul((self.family.density)(&self.shape()))
    }

    /// Generates the whole graph.
    pub fn generate(&self) -> Result<NamedGraph, SpecError> {
        self.generate_share(Share::WHOLE)
    }

    /// Generates one process's share of the graph, without ever holding the other edges.
    pub fn generate_share(&self, share: Share) -> Result<NamedGraph, SpecError> {
        self.check()?;
        let expected = self.expected_edges() / share.processes() as u64;
        let mut edges = Vec::new();
        if expected > Graph::MAX_EDGES as u64 || edges.try_reserve(expected as usize).is_err() {
            return Err(SpecError::TooLarge(expected));
        }
        let (min, max) = (self.value("min"), self.value("max"));
        let mut canvas = Canvas::new(self.nodes, self.seed, (min, max), share, edges);
        if self.value("shuffle") == 1 {
            canvas.shuffle_ids();
        }
        (self.family.draw)(&mut canvas, &self.shape());

        let direction = if self.family.directed { "directed" } else { "undirected" };
        let light = if self.family.shuffled { "light " } else { "" };
        let description = format!("generated {self}, {direction}, {light}weights {min} to {max}");
        let values = self.family.all_keys().map(|key| (key.name, self.value(key.name))).collect();
        let digest = xxh3_64(Self { values, ..*self }.to_string().as_bytes());
        let (size, edges) = canvas.finish().map_err(SpecError::TooLarge)?;
        let graph = Graph::from_share(size, share, edges)?;
        Ok(NamedGraph::plain(graph, Names::numbered(1, self.nodes), description, digest))
    }

    fn value(&self, name: &str) -> u64 {
        self.shape().value(name)
    }

    fn shape(&self) -> Shape<'_> {
        let Family { min_weight, shuffled, keys, .. } = *self.family;
        Shape { nodes: self.nodes as u64, min_weight, shuffled, keys, given: &self.values }
    }
}

impl FromStr for Spec {
    type Err = SpecError;

    fn from_str(text: &str) -> Result<Self, SpecError> {
        let syntax = || SpecError::Syntax(text.into());
        let mut parts = text.split(',');
        let mut head = parts.next().unwrap_or_default().split(':');
        let mut spec = Self::new(head.next().unwrap_or_default(), 0)?;
        let nodes = number("the number of nodes", head.next().ok_or_else(syntax)?)?;
        spec.nodes = nodes.try_into().unwrap_or(usize::MAX);
        if let Some(seed) = head.next() {
            spec.seed = number("the seed", seed)?;
        }
        if head.next().is_some() {
            return Err(syntax());
        }
        for part in parts {
            let (key, value) = part.split_once('=').ok_or_else(syntax)?;
            spec.set(key, value)?;
        }
        Ok(spec)
    }
}

impl fmt::Display for Spec {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{}:{}:{}", self.family.name, self.nodes, self.seed)?;
        self.values.iter().try_for_each(|(key, value)| write!(formatter, ",{key}={value}"))
    }
}
