//! What an edge's columns or attributes say of its direction.

use super::builder::Way;
use super::error::show;
use super::text::{self, fold, is_among};

/// The meaning of an attribute, by its name.
#[derive(Clone, PartialEq, Eq)]
pub(super) enum Role {
    /// OpenStreetMap's `oneway`, and its relatives.
    OneWay,
    /// Whether the edge goes both ways.
    TwoWay,
    Directed,
    /// Gephi's `Type`, which may also hold anything else.
    Kind,
    /// pgRouting's `cost`. Beside a `reverse_cost`, a negative one closes the edge.
    Cost,
    /// The value of the attribute with this folded name, for the other way.
    Reverse(String),
}

/// Where an edge goes, from its first end to its second or back.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Heading {
    Forward(Way),
    Backward,
}

impl Heading {
    /// yEd writes every graph as directed, and shows an edge's direction by its arrows alone.
    pub fn of_arrows(at_source: bool, at_target: bool) -> Self {
        match (at_source, at_target) {
            (false, true) => Self::Forward(Way::One),
            (true, false) => Self::Backward,
            _ => Self::Forward(Way::Both),
        }
    }
}

impl Role {
    pub fn of(name: &str, in_table: bool) -> Option<Self> {
        let name = fold(name);
        let reversed = name.strip_prefix("reverse").or(name.strip_suffix("reverse"));
        Some(match &*name {
            "oneway" | "isoneway" => Self::OneWay,
            "twoway" | "bidirectional" | "isbidirectional" | "undirected" => Self::TwoWay,
            "directed" | "isdirected" => Self::Directed,
            "type" | "direction" if in_table => Self::Kind,
            "cost" => Self::Cost,
            "rcost" | "revcost" => Self::Reverse("cost".into()),
            _ => Self::Reverse(reversed.filter(|rest| rest.len() > 1)?.into()),
        })
    }

    /// Whether its numbers are no weights.
    pub fn rules_out_weight(&self) -> bool {
        !matches!(self, Self::Cost | Self::Kind)
    }

    /// What a `value` says, or a warning if it should say something and does not.
    pub fn heading(&self, value: &[u8]) -> Result<Option<Heading>, String> {
        const YES: &str = "true yes t y 1 1.0 wahr";
        const NO: &str = "false no f n 0 0.0 falsch";
        let word = text::decode(value).to_lowercase();
        let is = |words| is_among(&word, words);
        Ok(Some(match self {
            // Geofabrik's shapefiles have capitals: from the first end, to it, or both.
            Self::OneWay if value == b"F" || is("ft") => Heading::Forward(Way::One),
            Self::OneWay if value == b"T" || is("-1 -1.0 reverse reversed tf") => Heading::Backward,
            Self::OneWay if is(YES) => Heading::Forward(Way::One),
            // osm2pgrouting writes 2 for no, and 3 for reversible.
            Self::OneWay if is(NO) || is("b both 2 3 reversible alternating unknown") => {
                Heading::Forward(Way::Street)
            }
            // OpenStreetMap leaves the tag out on a two-way street.
            Self::OneWay if is("na nan none null") || word.is_empty() => {
                Heading::Forward(Way::Street)
            }
            Self::Directed | Self::Kind if is("directed") => Heading::Forward(Way::One),
            Self::Directed | Self::Kind if is("undirected mutual both bidirectional") => {
                Heading::Forward(Way::Both)
            }
            Self::Directed if is(YES) => Heading::Forward(Way::One),
            Self::Directed if is(NO) => Heading::Forward(Way::Both),
            Self::TwoWay if is(YES) => Heading::Forward(Way::Street),
            Self::TwoWay if is(NO) => Heading::Forward(Way::One),
            Self::OneWay | Self::Directed | Self::TwoWay if !word.is_empty() => {
                return Err(format!(
                    "{} is no known direction, so such edges go as the file's do",
                    show(value)
                ));
            }
            _ => return Ok(None),
        }))
    }
}

/// The attributes that have a role, with their values at the coming edge.
#[derive(Default)]
pub(super) struct Signs {
    /// Each with the attribute's index.
    values: Vec<(usize, Role, Vec<u8>)>,
    /// What the format says outside the attributes, as an arrow in a drawing does.
    pub stated: Option<Heading>,
    pub warning: Option<String>,
    /// Whether `oneway` has had a `T` or an `F`, and whether it has had a `B`.
    letters: [bool; 2],
}

impl Signs {
    pub fn add(&mut self, attribute: usize, role: Role) {
        self.values.push((attribute, role, Vec::new()));
    }

    #[inline]
    pub fn is_empty(&self) -> bool {
        self.values.is_empty() && self.stated.is_none()
    }

    pub fn offer(&mut self, attribute: usize, value: &[u8]) {
        if let Some((.., kept)) = self.values.iter_mut().find(|it| it.0 == attribute) {
            value.clone_into(kept);
        }
    }

    pub fn value(&self, role: &Role) -> Option<&[u8]> {
        self.values.iter().find(|it| it.1 == *role).map(|it| &*it.2)
    }

    pub fn has_streets(&self) -> bool {
        self.values.iter().any(|it| matches!(it.1, Role::OneWay | Role::TwoWay))
    }

    /// The coming edge's heading. In an undirected file, the order of the ends may be any, so only
    /// `directed` counts there.
    pub fn heading(&mut self, is_undirected: bool, line: u64) -> Heading {
        let mut heading = self.stated;
        for (_, role, value) in &self.values {
            if *role == Role::OneWay {
                self.letters[0] |= matches!(&value[..], b"T" | b"F");
                self.letters[1] |= value == b"B";
            }
            match role.heading(value) {
                _ if is_undirected && *role != Role::Directed => {}
                Ok(said) => heading = heading.or(said),
                Err(warning) => {
                    _ = self.warning.get_or_insert(format!("on line {line}, {warning}"))
                }
            }
        }
        heading.unwrap_or(Heading::Forward(Way::AsTheFile))
    }

    pub fn clear(&mut self) {
        self.stated = None;
        self.values.iter_mut().for_each(|it| it.2.clear());
    }

    pub fn warnings(self) -> impl Iterator<Item = String> {
        let letters = "under oneway, F is read as forward only and T as backward only; if they mean false and true, write those out";
        self.warning.into_iter().chain((self.letters == [true, false]).then(|| letters.into()))
    }
}
