//! A text buffer that takes numbers and names without the cost of `fmt`.

use std::io::{self, Write};

use congest_core::NodeId;

use super::escape::Syntax;
use crate::{Decimal, Name, Names};

const PAGE_BYTES: usize = 1 << 16;

pub(super) const GRAPHML_START: &str = "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n\
    <graphml xmlns=\"http://graphml.graphdrawing.org/xmlns\">\n";
pub(super) const GRAPHML_GRAPH: &str = "  <graph edgedefault=\"directed\">\n";
pub(super) const GRAPHML_END: &str = "  </graph>\n</graphml>\n";

pub(super) struct Page<'a> {
    out: &'a mut dyn Write,
    text: String,
    names: &'a Names,
    decimals: u32,
    syntax: Syntax,
}

impl<'a> Page<'a> {
    pub fn new(out: &'a mut dyn Write, names: &'a Names, decimals: u32, syntax: Syntax) -> Self {
        Self { out, text: String::new(), names, decimals, syntax }
    }

    pub fn text(&mut self, text: &str) -> &mut Self {
        self.text.push_str(text);
        self
    }

    pub fn integer(&mut self, value: u64) -> &mut Self {
        self.text(itoa::Buffer::new().format(value))
    }

    pub fn decimal(&mut self, scaled: u64) -> &mut Self {
        Decimal::new(scaled, self.decimals).append_to(&mut self.text);
        self
    }

    /// What separates two cells.
    pub fn gap(&mut self) -> &mut Self {
        self.text(if let Syntax::Tsv(_) = self.syntax { "\t" } else { "," })
    }

    pub fn name(&mut self, node: NodeId) -> &mut Self {
        self.name_in(self.syntax, node)
    }

    pub fn name_in(&mut self, syntax: Syntax, node: NodeId) -> &mut Self {
        match self.names.name(node) {
            Name::Number(number) => self.integer(number),
            Name::Text(name) => {
                syntax.append(name, &mut self.text);
                self
            }
        }
    }

    /// Declares a GraphML attribute that holds weights or distances.
    pub fn graphml_key(&mut self, owner: &str, name: &str) -> &mut Self {
        let kind = if self.decimals == 0 { "long" } else { "double" };
        self.text(&format!(
            "  <key id=\"{name}\" for=\"{owner}\" attr.name=\"{name}\" attr.type=\"{kind}\"/>\n"
        ))
    }

    /// Writes a GraphML edge, with the weight under the key `weight`.
    pub fn graphml_edge(&mut self, from: NodeId, to: NodeId, weight: u64) -> io::Result<()> {
        self.text("    <edge source=\"").name(from).text("\" target=\"").name(to);
        self.text("\"><data key=\"weight\">").decimal(weight).text("</data></edge>").end_line()
    }

    pub fn end_line(&mut self) -> io::Result<()> {
        self.text.push('\n');
        if self.text.len() >= PAGE_BYTES {
            self.out.write_all(self.text.as_bytes())?;
            self.text.clear();
        }
        Ok(())
    }

    pub fn finish(self) -> io::Result<()> {
        self.out.write_all(self.text.as_bytes())?;
        self.out.flush()
    }
}
