//! Making the graph, once the whole file has been seen.

use congest_core::{Graph, GraphSize, NodeId};
use xxhash_rust::xxh3::xxh3_64_with_seed;

use super::{Builder, Direction, Ids, Keep, Outcome, no_memory};
use crate::read::error::{Result, show};
use crate::read::ids::{self, Interner};
use crate::read::labels::Labels;
use crate::read::number::Number;
use crate::read::twins::twins;
use crate::{NamedGraph, Names, ReadErrorKind};

impl Builder<'_> {
    /// `format` is how the description names the format, and `digest` is that of the file's text.
    pub fn finish(mut self, format: &str, digest: u64) -> Result<Outcome> {
        let (names, nodes) = self.name_nodes()?;
        if names.is_empty() {
            return Err(ReadErrorKind::Empty.into());
        }
        let scale = self.extent.scale(names.len(), self.options.decimals)?;
        if let Keep::Undecided = self.keep {
            let owned = self.options.share.owned(names.len());
            let flags = nodes.iter().map(|node| owned.contains(&node.index())).collect();
            return Ok(Outcome::Again(Keep::Flagged(flags)));
        }
        self.check_memory(names.len() as u64).map_err(|fault| fault.at(0))?;
        let (names, labels) =
            Labels::apply(self.labels.take(), names, &nodes, self.options, &mut self.warnings)?;
        self.warnings.extend(twins(&names));
        if !nodes.is_empty() {
            ids::ends(&mut self.edges).for_each(|end| *end = nodes[end.index()]);
        }
        let default_source = self.source.map_or(NodeId(0), |index| nodes[index as usize]);
        drop(nodes);
        self.scale_weights(scale.decimals);
        let (direction, undirected) = (self.direction, self.options.undirected);
        self.warnings.extend(self.ways.pair_streets());
        let edges = self.ways.mirror(&mut self.edges, direction, undirected).map_err(no_memory)?;
        if self.ways.closed() > 0 {
            self.edges.retain(|edge| edge.weight != Number::INFINITE.digits);
        }
        self.edges.shrink_to_fit();

        let description = format!(
            "{format}, {}, {}",
            self.ways.describe(direction, undirected),
            self.weight_text()
        );
        let weights_rounded = scale.rounding.is_some();
        self.warnings.extend(scale.rounding);
        let settings = format!(
            "{description} {}{}",
            scale.decimals,
            self.options.names.as_deref().unwrap_or_default()
        );
        let size = GraphSize { nodes: names.len(), edges, max_weight: scale.max_weight };
        Ok(Outcome::Graph(Box::new(NamedGraph {
            graph: Graph::from_share(size, self.options.share, self.edges)?,
            names,
            decimals: scale.decimals.into(),
            weights_rounded,
            default_source,
            description,
            warnings: self.warnings,
            labels,
            is_direction_assumed: direction == Direction::Unstated
                && !undirected
                && !self.ways.is_any_stated(),
            digest: xxh3_64_with_seed(settings.as_bytes(), digest),
        })))
    }

    /// The names, and the node for each interned index. That is empty if the ends are nodes now.
    fn name_nodes(&mut self) -> Result<(Names, Vec<NodeId>)> {
        let interner = match &mut self.ids {
            &mut Ids::Declared { count, line } => {
                self.check_backed(count, line)?;
                return Ok((Names::numbered(1, count as usize), Vec::new()));
            }
            Ids::Numbers { largest } => match ids::rank_numbers(&mut self.edges, *largest) {
                Some(names) => return Ok((names, Vec::new())),
                None => Interner::from_numbers(&mut self.edges)?,
            },
            Ids::Interned(interner) => std::mem::take(interner),
        };
        if let Some(index) = interner.recoded {
            let name = show(interner.texts.get(index).as_bytes());
            self.warnings
                .push(format!("names that are not UTF-8 are read as Windows-1252: {name}"));
        }
        Ok(interner.finish(self.labels.is_some(), &mut self.warnings))
    }

    fn scale_weights(&mut self, decimals: u16) {
        let places = std::mem::take(&mut self.places);
        if decimals == 0 && places.is_empty() {
            return;
        }
        for (edge, places) in
            self.edges.iter_mut().zip(places.into_iter().chain(std::iter::repeat(0)))
        {
            let weight = Number { digits: edge.weight, places, cut: false };
            if weight != Number::INFINITE {
                edge.weight = weight.scaled(decimals).expect("the largest weight fits");
            }
        }
    }

    /// Also warns of edges that lack the weight that others have.
    fn weight_text(&mut self) -> String {
        let super::Count { listed, weightless, first_weightless_line: line, .. } = self.count;
        if weightless > 0 && (weightless < listed || self.weight_origin.is_some()) {
            self.warnings.push(format!(
                "the weight is missing on {weightless} of {listed} edges, first on line {line}, \
                 and is taken as 1"
            ));
        }
        let closed = Some(self.ways.closed()).filter(|&count| count > 0);
        let closed =
            closed.map(|count| format!(", {count} closed and left out")).unwrap_or_default();
        let text: String = match &self.weight_origin {
            Some(origin) => format!("weights from {origin}"),
            None if weightless < listed => "weighted".into(),
            None => "unweighted (every edge is 1)".into(),
        };
        text + &closed
    }
}
