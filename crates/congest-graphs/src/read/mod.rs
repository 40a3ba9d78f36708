//! Reading graph files. Each format's reader streams its edges into one builder.

mod builder;
mod chooser;
mod dimacs;
mod direction;
mod error;
pub(crate) mod format;
mod gml;
mod graphml;
mod ids;
mod in_memory;
mod input;
mod labels;
mod limits;
mod marks;
mod matrix_market;
mod metis;
pub(crate) mod number;
mod roster;
mod scale;
mod table;
mod text;
mod tntp;
mod twins;
mod unpack;
mod xml;

use std::fs::File;
use std::io::{Read, Seek};
use std::path::Path;

use builder::{Builder, Keep, Outcome};
use congest_core::Share;
use error::{Fault, Result, fault, show};
pub use error::{ReadError, ReadErrorKind};
pub use format::{Format, UnknownFormat};
pub use in_memory::{GraphBuilder, Weight};
use input::Input;
pub use table::end_columns;

use crate::NamedGraph;

/// What a file can't say of itself, and which part of it to keep.
///
/// ```
/// let mut options = congest_graphs::ReadOptions::default();
/// options.weight = Some("minutes".into());
/// let file = "from,to,km,minutes\nBern,Thun,27,19\n";
/// let trains = congest_graphs::read(file.as_bytes(), "trains.csv", &options)?;
/// assert_eq!(trains.graph.size().max_weight, 19);
/// # Ok::<(), congest_graphs::ReadError>(())
/// ```
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct ReadOptions {
    /// The format, if it is not to be detected.
    pub format: Option<Format>,
    /// Makes every edge go both ways.
    pub undirected: bool,
    /// The column (by name, or number from 1) or attribute that holds the weights.
    /// `none` gives every edge the weight 1.
    pub weight: Option<String>,
    /// Rounds the weights to at most this many decimal places.
    pub decimals: Option<u32>,
    /// The attribute of a GraphML or GML file's nodes that names them, in place of their ids.
    /// `id` keeps the ids, and silences the warning about labels that are other numbers.
    pub names: Option<String>,
    /// Refuses a graph whose [`Footprint`](crate::Footprint) passes this many bytes.
    pub memory_limit: Option<u64>,
    /// The part of the graph to keep.
    pub share: Share,
}

impl ReadOptions {
    fn is_unweighted(&self) -> bool {
        self.weight.as_ref().is_some_and(|name| name.eq_ignore_ascii_case("none"))
    }

    /// Refuses to choose a weight by name in a format that has only one.
    fn expect_nameless_weight(&self) -> Result<()> {
        match &self.weight {
            Some(name) if !text::is_among(&text::fold(name), "none weight") => {
                let kind =
                    ReadErrorKind::UnknownWeight { name: name.clone(), available: Vec::new() };
                Err(Fault::from(kind).at(0))
            }
            _ => Ok(()),
        }
    }
}

/// Reads the file at `path`, which may be gzipped.
///
/// With a [`Share`], only the edges with an owned end are ever held. To that end, a file that does
/// not declare its nodes is read twice.
pub fn read_path(path: impl AsRef<Path>, options: &ReadOptions) -> Result<NamedGraph, ReadError> {
    let name = path.as_ref().display().to_string();
    let read_file = || {
        let mut file = File::open(path)?;
        let is_split = options.share.processes() > 1 && file.metadata()?.is_file();
        let mut keep = if is_split { Keep::Undecided } else { Keep::All };
        let mut first_digest = None;
        loop {
            let (outcome, digest) = pass(&mut file, &name, options, keep)?;
            if *first_digest.get_or_insert(digest) != digest {
                return Err(fault!(Malformed, "the file changed while it was being read"));
            }
            match outcome {
                Outcome::Graph(graph) => return Ok(*graph),
                Outcome::Again(flags) => keep = flags,
            }
            file.rewind()?;
        }
    };
    read_file().map_err(|fault| fault.in_file(&name))
}

/// Reads any stream, such as standard input. `name` appears in errors, and its extension is a hint.
///
/// A stream can't be read twice. So with a [`Share`], a file that does not declare its nodes is
/// held whole until its end.
pub fn read(
    mut reader: impl Read,
    name: &str,
    options: &ReadOptions,
) -> Result<NamedGraph, ReadError> {
    match pass(&mut reader, name, options, Keep::All).map_err(|fault| fault.in_file(name))? {
        (Outcome::Graph(graph), _) => Ok(*graph),
        (Outcome::Again(_), _) => unreachable!("a pass that keeps every edge is the last"),
    }
}

/// Reads the whole stream once. Also returns the digest of its text.
fn pass(
    reader: &mut dyn Read,
    name: &str,
    options: &ReadOptions,
    keep: Keep,
) -> Result<(Outcome, u64)> {
    let mut input = Input::new(unpack::unpack(Box::new(reader))?)?;
    let hint = options.format.or_else(|| Format::hinted(name));
    let format = options.format.map_or_else(|| Format::detect(input.sample(), hint), Ok)?;
    let mut builder = Builder::new(options, keep);
    let title = match format {
        Format::Dimacs => dimacs::read(&mut input, &mut builder),
        Format::EdgeList | Format::Csv | Format::Tsv => {
            table::read(&mut input, &mut builder, hint, name)
        }
        Format::MatrixMarket => matrix_market::read(&mut input, &mut builder),
        Format::Metis => metis::read(&mut input, &mut builder),
        Format::GraphMl => graphml::read(&mut input, &mut builder),
        Format::Gml => gml::read(&mut input, &mut builder),
        Format::Tntp => tntp::read(&mut input, &mut builder),
    };
    let (title, digest) = (title.map_err(|fault| fault.at(input.line()))?, input.digest());
    drop(input);
    Ok((builder.finish(&title, digest)?, digest))
}

/// A header's count of `what`.
fn count(text: &[u8], what: &str) -> Result<u64> {
    number::whole(text).ok_or_else(|| {
        match text.iter().all(u8::is_ascii_digit) && !text.is_empty() {
            true => fault!(Limit, "{} {what} are more than the limit", show(text)),
            false => {
                fault!(Malformed, "the number of {what} must be a whole number, not {}", show(text))
            }
        }
    })
}

/// The fault of a line, `text`, that lacks the `form`. `is_cut` if the file ends within it.
fn bad_line(form: &str, text: String, is_cut: bool) -> Fault {
    match is_cut {
        true => fault!(CutShort, "it ends in {text}"),
        false => fault!(Malformed, "expected {form}, not {text}"),
    }
}
