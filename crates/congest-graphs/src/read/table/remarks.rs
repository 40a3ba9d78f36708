//! What the comments at the top of an edge list say of it.

use super::cells::comment;
use crate::read::builder::Direction;
use crate::read::number::whole;
use crate::read::text::{self, fold, is_among};

const KONECT_WEIGHTS: &str = "unweighted positive posweighted signed multisigned weighted \
    multiweighted dynamic multiposweighted";

#[derive(Default)]
pub(super) struct Remarks {
    pub is_konect: bool,
    /// KONECT numbers the two sides of a bipartite graph apart, each from 1.
    pub is_bipartite: bool,
    pub direction: Option<Direction>,
    /// The number of edges, and the line that states it.
    pub edges: Option<(u64, u64)>,
}

impl Remarks {
    /// Takes note of a comment line.
    pub fn note(&mut self, text: &[u8], line: u64) {
        let remark = text::decode(comment(text).unwrap_or_default());
        let words: Vec<String> = remark.split_whitespace().take(8).map(fold).collect();
        let count = |word: &str| Some((whole(word.as_bytes())?, line));
        match words.iter().map(String::as_str).collect::<Vec<_>>()[..] {
            [kind @ ("sym" | "asym" | "bip"), ref rest @ ..]
                if rest.first().is_none_or(|weights| is_among(weights, KONECT_WEIGHTS)) =>
            {
                (self.is_konect, self.is_bipartite) = (true, kind == "bip");
                self.direction =
                    Some(if kind == "asym" { Direction::Directed } else { Direction::Undirected });
            }
            [edges, _, _] if self.is_konect => self.edges = self.edges.or(count(edges)),
            ["nodes", _, "edges", edges] => self.edges = count(edges),
            // SNAP says so in its first line. Later ones may only describe the data's origin.
            ["undirected"] | ["undirected", "graph", ..] if line == 1 => {
                self.direction = Some(Direction::Undirected);
            }
            ["directed"] | ["directed", "graph", ..] if line == 1 => {
                self.direction = Some(Direction::Directed)
            }
            _ => {}
        }
    }
}
