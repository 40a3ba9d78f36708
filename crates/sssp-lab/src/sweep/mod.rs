//! Graphs × sources × seeds × bandwidths × algorithms, on all cores.

mod job;
mod plan;
mod row;
mod run;
mod store;
mod subject;
mod vary;

pub use plan::Sweep;
pub use row::SweepRow;
pub use run::SweepEvent;
pub use store::read_runs;
