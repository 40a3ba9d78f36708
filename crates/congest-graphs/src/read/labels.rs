//! The labels of declared nodes, which `--names` makes their names.

use std::collections::{BTreeSet, HashMap};

use congest_core::NodeId;

use super::error::{Result, fault, quoted_list, show};
use super::limits::{ATTRIBUTES, NAME_BYTES};
use super::number;
use super::text::{self, fold};
use crate::names::Texts;
use crate::{Names, ReadOptions};

/// The attributes that label a node, the better one first.
const USUAL: [&str; 2] = ["label", "name"];

pub(super) struct Labels {
    /// The attributes to take, folded, the best first.
    wanted: Vec<String>,
    /// The best of those that a node has had, with its spelling.
    best: Option<(usize, String)>,
    /// The interned index and the line of each node that has that one, in step with `texts`.
    owners: Vec<(u32, u64)>,
    texts: Texts,
    attributes: BTreeSet<String>,
}

impl Labels {
    pub fn new(options: &ReadOptions) -> Self {
        let wanted =
            options.names.as_ref().map_or(USUAL.map(String::from).into(), |name| vec![fold(name)]);
        let (best, owners, texts, attributes) = Default::default();
        Self { wanted, best, owners, texts, attributes }
    }

    /// The rank of a nodes' attribute, if its values are wanted.
    pub fn rank(&mut self, attribute: &str) -> Option<usize> {
        if self.attributes.len() < ATTRIBUTES && !self.attributes.contains(attribute) {
            self.attributes.insert(attribute.into());
        }
        let is_wanted =
            |wanted: &String| wanted.eq_ignore_ascii_case(attribute) || *wanted == fold(attribute);
        self.wanted.iter().position(is_wanted)
    }

    pub fn give(&mut self, node: u32, attribute: &str, value: &[u8], line: u64) {
        let value = text::trim(value);
        let Some(rank) = self.rank(attribute).filter(|_| (1..=NAME_BYTES).contains(&value.len()))
        else {
            return;
        };
        if self.best.as_ref().is_none_or(|best| rank < best.0) {
            (self.best, self.owners, self.texts) =
                (Some((rank, attribute.into())), Vec::new(), Texts::default());
        }
        if self.best.as_ref().is_some_and(|best| rank == best.0) {
            self.owners.push((node, line));
            self.texts.push(&text::decode(value));
        }
    }

    /// The nodes' names and labels, given their `ids` and the node of each interned index.
    pub fn apply(
        labels: Option<Self>,
        ids: Names,
        nodes: &[NodeId],
        options: &ReadOptions,
        warnings: &mut Vec<String>,
    ) -> Result<(Names, Option<Names>)> {
        let wanted = options.names.as_ref().filter(|name| !name.eq_ignore_ascii_case("id"));
        let Some(labels @ Self { best: Some((_, attribute)), .. }) = &labels else {
            let Some(wanted) = wanted else { return Ok((ids, None)) };
            let known = Vec::from_iter(labels.into_iter().flat_map(|it| it.attributes));
            let known = if known.is_empty() { "none".into() } else { quoted_list(&known, " and ") };
            return Err(fault!(
                Malformed,
                "no node has an attribute {wanted:?} for --names; they have {known}"
            )
            .at(0));
        };
        let mut by_node = vec![("", 0); ids.len()];
        for (&(index, line), text) in labels.owners.iter().zip(labels.texts.iter()) {
            by_node[nodes[index as usize].index()] = (text, line);
        }
        let texts: Names = by_node.iter().map(|it| it.0).collect();
        if wanted.is_some() {
            return check_distinct(&by_node, &ids, attribute).map(|()| (texts, None));
        }
        warnings.extend(
            misleading_number(&by_node, &ids, attribute).filter(|_| options.names.is_none()),
        );
        Ok((ids, options.names.is_none().then_some(texts)))
    }
}

fn check_distinct(labels: &[(&str, u64)], ids: &Names, attribute: &str) -> Result<()> {
    let mut seen = HashMap::new();
    for (&(label, line), id) in labels.iter().zip(ids.iter()) {
        let fault = match seen.insert(label, id) {
            _ if label.is_empty() => format!("the node {id} has no {attribute}"),
            Some(other) => format!(
                "the nodes {other} and {id} both have the {attribute} {}",
                show(label.as_bytes())
            ),
            None => continue,
        };
        return Err(fault!(Malformed, "{fault}, so --names can't name the nodes by it").at(line));
    }
    Ok(())
}

/// A warning if a label is a number that a user would take for the node's id.
fn misleading_number(labels: &[(&str, u64)], ids: &Names, attribute: &str) -> Option<String> {
    let number = |label: &str| number::id(label.trim_start_matches('-').as_bytes());
    let are_numbers = labels.iter().all(|it| it.0.is_empty() || number(it.0).is_some());
    let (_, (&(label, _), id)) =
        (0..).map(NodeId).zip(labels.iter().zip(ids.iter())).find(|&(node, (it, _))| {
            number(it.0).is_some() && ids.position(it.0).map_or(are_numbers, |named| named != node)
        })?;
    Some(format!(
        "the node with the id {id} has the {attribute} {label}, and nodes go by their ids; \
         --names {attribute} names them by that, and --names id keeps the ids"
    ))
}
