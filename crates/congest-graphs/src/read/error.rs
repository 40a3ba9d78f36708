//! Why a file can't be read.

use std::{fmt, io};

use congest_core::GraphError;

/// A file that can't be read. It displays as `FILE, line N: CAUSE`.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub struct ReadError {
    /// The file's name.
    pub file: String,
    /// The line, from 1, unless the fault lies in the file as a whole.
    pub line: Option<u64>,
    /// The cause.
    pub kind: ReadErrorKind,
    /// What to do about it, if the cause does not say.
    pub advice: Option<&'static str>,
}

impl fmt::Display for ReadError {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.line {
            Some(line) => write!(formatter, "{}, line {line}: {}", self.file, self.kind),
            None => write!(formatter, "{}: {}", self.file, self.kind),
        }?;
        self.advice.map_or(Ok(()), |advice| write!(formatter, "; {advice}"))
    }
}

/// The cause of a [`ReadError`].
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum ReadErrorKind {
    /// The bytes could not be fetched.
    #[error("{0}")]
    Io(io::Error),
    /// The file is of a kind that is not read.
    #[error("{0}")]
    Unsupported(String),
    /// The file breaks the rules of its format.
    #[error("{0}")]
    Malformed(String),
    /// The file ends too soon.
    #[error("the file is cut short: {0}")]
    CutShort(String),
    /// The file holds no node.
    #[error("the file holds no graph: it has no nodes")]
    Empty,
    /// An edge names a node that the file does not declare.
    #[error("{0}")]
    UndeclaredNode(String),
    /// A weight is below zero.
    #[error("the weight {0} is negative; weights must be zero or more")]
    NegativeWeight(String),
    /// A weight is not a number, or can be read in two ways.
    #[error("{0}")]
    BadWeight(String),
    /// Each of these columns or attributes could be the weight.
    #[error(
        "the weight could be {}; choose with --weight NAME, or --weight none for 1 on every edge",
        quoted_list(.0, " or ")
    )]
    AmbiguousWeight(Vec<String>),
    /// The weight that was asked for is not in the file.
    #[error("there is no column or attribute {name:?} for --weight; {}", offer(available))]
    UnknownWeight {
        /// The name that was asked for.
        name: String,
        /// The names in the file.
        available: Vec<String>,
    },
    /// The file passes a stated limit.
    #[error("{0}")]
    Limit(String),
}

fn offer(available: &[String]) -> String {
    match available {
        [] => "the edges have no named values".into(),
        _ => format!("the edges have {}", quoted_list(available, " and ")),
    }
}

/// `"a", "b" or "c"`, cut off if it is very long.
pub(super) fn quoted_list(names: &[String], conjunction: &str) -> String {
    const SHOWN: usize = 24;
    let mut items: Vec<_> = names.iter().take(SHOWN).map(|name| show(name.as_bytes())).collect();
    if names.len() > SHOWN {
        items.push(format!("{} more", names.len() - SHOWN));
    }
    let last = items.pop().unwrap_or_default();
    if items.is_empty() { last } else { items.join(", ") + conjunction + &last }
}

/// A piece of the file, quoted, short and safe to print.
pub(super) fn show(text: &[u8]) -> String {
    const SHOWN: usize = 60;
    let text = super::text::decode(text.trim_ascii());
    let start: String = text.chars().take(SHOWN).collect();
    format!("{start:?}{}", if start.len() < text.len() { "..." } else { "" })
}

/// An error that does not know its file yet. It is boxed to keep the hot paths' results small.
#[derive(Debug)]
pub(super) struct Fault(Box<(Option<u64>, ReadErrorKind, Option<&'static str>)>);

pub(super) type Result<T, E = Fault> = std::result::Result<T, E>;

impl Fault {
    /// Places the fault on `line`, unless it has a place. Line 0 is the file as a whole.
    pub fn at(mut self, line: u64) -> Self {
        self.0.0.get_or_insert(line);
        self
    }

    pub fn advise(mut self, advice: &'static str) -> Self {
        self.0.2 = Some(advice);
        self
    }

    pub fn is_negative_weight(&self) -> bool {
        matches!(self.0.1, ReadErrorKind::NegativeWeight(_))
    }

    pub fn into_kind(self) -> ReadErrorKind {
        self.0.1
    }

    pub fn in_file(self, file: &str) -> ReadError {
        let (line, kind, advice) = *self.0;
        ReadError { file: file.into(), line: line.filter(|&line| line > 0), kind, advice }
    }
}

impl From<ReadErrorKind> for Fault {
    #[cold]
    fn from(kind: ReadErrorKind) -> Self {
        Self(Box::new((None, kind, None)))
    }
}

impl From<io::Error> for Fault {
    fn from(error: io::Error) -> Self {
        error.downcast::<ReadErrorKind>().unwrap_or_else(ReadErrorKind::Io).into()
    }
}

impl From<GraphError> for Fault {
    fn from(error: GraphError) -> Self {
        ReadErrorKind::Limit(error.to_string()).into()
    }
}

/// A [`Fault`] of the given kind, with a formatted message.
macro_rules! fault {
    ($kind:ident, $($message:tt)+) => {
        $crate::read::error::Fault::from($crate::ReadErrorKind::$kind(format!($($message)+)))
    };
}
pub(super) use fault;
