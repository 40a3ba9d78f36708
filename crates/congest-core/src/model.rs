//! The variants of CONGEST.

use std::fmt;

/// What a node may send in a round.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Model {
    /// Broadcast CONGEST: one message, the same to all neighbours.
    #[default]
    Broadcast,
    /// Plain CONGEST: one message for each neighbour.
    Plain,
}

/// `broadcast` or `plain`.
impl fmt::Display for Model {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(match self {
            Self::Broadcast => "broadcast",
            Self::Plain => "plain",
        })
    }
}
