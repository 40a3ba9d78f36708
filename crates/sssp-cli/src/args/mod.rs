//! The groups of flags that several commands share.

mod input;
mod network;
mod node_list;
pub mod parse;
mod reading;
pub mod tuning;

pub use input::{Input, InputArgs};
pub use network::NetworkArgs;
pub use reading::ReadArgs;
pub use tuning::Tuning;
