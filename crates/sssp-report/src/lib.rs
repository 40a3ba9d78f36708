#![doc = include_str!("../README.md")]

mod plot;
mod replay;
pub mod tables;
mod text;

pub use plot::{Plot, plots, plots_with};
pub use replay::{Replay, ReplayError};
