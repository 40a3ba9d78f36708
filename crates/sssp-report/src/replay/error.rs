//! Why no page was made.

use std::io;

/// Why a run did not become a page.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum ReplayError {
    /// The graph is past what a page can draw.
    #[error(
        "a replay draws at most {limit} {what}, and this graph has {count}; \
         use a smaller graph, or record a transcript"
    )]
    #[non_exhaustive]
    GraphTooLarge {
        /// `nodes` or `links`.
        what: &'static str,
        /// How many the graph has.
        count: usize,
        /// The most that a page draws.
        limit: usize,
    },
    /// The run passed [`Replay::max_events`](crate::Replay::max_events), and was stopped.
    #[error(
        "the run is too large to embed: it passed {limit} messages and state changes in round \
         {round}; use a smaller graph or smaller weights, choose an algorithm with fewer messages, \
         or raise the limit on events"
    )]
    #[non_exhaustive]
    RunTooLarge {
        /// The limit on events.
        limit: u64,
        /// The round in which it was passed.
        round: u64,
    },
    /// A line is not part of a transcript of this graph.
    #[error("line {line} of the transcript: {cause}")]
    #[non_exhaustive]
    Transcript {
        /// The line, from 1.
        line: u64,
        /// What is wrong with it.
        cause: String,
    },
    /// The transcript could not be read.
    #[error("can't read the transcript: {0}")]
    Io(#[from] io::Error),
    /// The algorithm failed.
    #[error(transparent)]
    Run(#[from] sssp_lab::Error),
}
