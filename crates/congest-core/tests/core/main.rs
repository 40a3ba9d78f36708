//! The engine and its collectives, through the public interface.

mod background;
mod collectives;
mod engine;
mod graph;
mod rules;
mod support;
mod transcripts;
mod wire;
