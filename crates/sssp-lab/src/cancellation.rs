//! Stopping runs from another thread.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

/// A switch that stops every run that was given a clone of it, within a few milliseconds of simulation.
///
/// ```
/// use sssp_lab::{Builtin, Cancellation, Error, Experiment};
///
/// let graph = "grid:100".parse::<congest_graphs::Spec>()?.generate()?;
/// let cancellation = Cancellation::default();
/// let experiment = Experiment::new(&graph).cancellation(cancellation.clone());
/// cancellation.cancel();
/// assert!(matches!(experiment.solve(&Builtin::BellmanFord), Err(Error::Cancelled)));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Cancellation(Arc<AtomicBool>);

impl Cancellation {
    /// Stops the runs that are going on, and refuses later ones.
    pub fn cancel(&self) {
        self.0.store(true, Ordering::Relaxed);
    }

    /// Whether [`cancel`](Self::cancel) has been called.
    pub fn is_cancelled(&self) -> bool {
        self.0.load(Ordering::Relaxed)
    }
}
