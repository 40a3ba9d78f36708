//! The lines of a transcript.

use std::borrow::Cow;

use congest_core::Transcript;
use serde::Deserialize;
use serde_json::Value;

/// The label under which a transcript holds each node's incoming edges.
pub(super) const INPUT_EDGES: &str = "input edges";
/// The label of a node's parent in a tree of links.
pub(super) const TREE_PARENT: &str = "tree parent";

#[derive(Default, Deserialize)]
pub(super) struct Header {
    format_version: u64,
    pub algorithm: Option<String>,
    pub source: Option<String>,
    pub decimals: Option<u32>,
    pub nodes: Option<usize>,
    pub bandwidth_bits: Option<u64>,
}

impl Header {
    pub fn parse(text: &[u8]) -> Result<Self, String> {
        let header: Self =
            parse(text).map_err(|cause| format!("no transcript starts so: {cause}"))?;
        if header.format_version > Transcript::FORMAT_VERSION {
            return Err(format!("format {} is newer than this release", header.format_version));
        }
        match header.decimals {
            Some(decimals @ 1000..) => Err(format!("no weight has {decimals} decimals")),
            _ => Ok(header),
        }
    }
}

#[derive(Deserialize)]
pub(super) struct Line<'a> {
    pub round: u64,
    pub from: Option<Cow<'a, str>>,
    pub to: Option<Cow<'a, str>>,
    #[serde(default)]
    pub bits: u32,
    #[serde(default)]
    pub message: Value,
    #[serde(default)]
    pub words: Value,
    pub probe: Option<Cow<'a, str>>,
    pub piece: Option<u64>,
    pub pieces: Option<u64>,
    pub enter: Option<Cow<'a, str>>,
    pub leave: Option<Cow<'a, str>>,
    pub note: Option<Cow<'a, str>>,
    pub show: Option<Cow<'a, str>>,
    pub node: Option<Cow<'a, str>>,
    #[serde(default)]
    pub value: Value,
    pub times: Option<[u64; 2]>,
}

/// The tail and the weight of each edge, if `value` is a list of incoming edges.
pub(super) fn in_edges(value: &Value) -> Option<Vec<(&str, u64)>> {
    let edges = value.as_array()?.iter();
    edges.map(|edge| edge["tail"].as_str().zip(edge["weight"].as_u64())).collect()
}

pub(super) fn parse<'a, T: Deserialize<'a>>(text: &'a [u8]) -> Result<T, String> {
    serde_json::from_slice(text).map_err(|error| {
        let cause = error.to_string();
        cause.rsplit_once(" at line ").map_or(&*cause, |(cause, _)| cause).to_owned()
    })
}
