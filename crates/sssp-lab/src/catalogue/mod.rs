//! The catalogue: all that a front end needs to know about algorithms.

mod arguments;
mod entry;
mod guide;
mod json;
mod list;
mod parameter;

pub use arguments::Arguments;
pub use entry::Entry;
pub use guide::Guide;
pub use list::Catalogue;
pub use parameter::{Kind, Parameter};
