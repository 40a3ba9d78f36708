//! The entry of Theorem 6.4, on shared memory.

use sssp_skeleton::Parameters;

use super::options::{self, exact_values, hop_values};
use super::theorems::citation;
use crate::values::merged;
use crate::{Entry, Runnable};

pub(super) fn entry() -> Entry {
    let summary = "Theorem 6.4: exact, on shared memory, counting work and depth";
    Entry::new(summary, options::of_exact(), |given| runnable(options::parameters(given)))
        .memory_at_each_node(300)
        .cite(&citation("6.4"))
}

pub(crate) fn runnable(parameters: Parameters) -> Runnable<'static> {
    let values = merged([hop_values(&parameters), exact_values(&parameters)]);
    Runnable::on_shared_memory("pram", parameters, values)
}
