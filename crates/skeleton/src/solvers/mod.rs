//! The ways to do Step 4.

mod gather;
mod in_clique;
mod on_demand;
mod tree_dijkstra;

pub use gather::Gather;
pub(crate) use in_clique::{InClique, Inner};
pub(crate) use on_demand::FIRST_BULK;
pub use tree_dijkstra::TreeDijkstra;
