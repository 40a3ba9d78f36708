//! The settings of a run.

use std::fmt;
use std::num::NonZeroUsize;
use std::ops::ControlFlow;

use crate::Progress;
use crate::accounts::Watch;

/// How [`shortest_paths`](crate::shortest_paths) runs.
///
/// ```
/// let options = sssp_pram::Options::default().seed(7).threads(2);
/// ```
pub struct Options {
    pub(crate) seed: u64,
    pub(crate) threads: usize,
    pub(crate) memory_limit: Option<u64>,
    pub(crate) watch: Option<Watch>,
}

impl Default for Options {
    fn default() -> Self {
        let threads = std::thread::available_parallelism().map_or(1, NonZeroUsize::get);
        Self { seed: 1, threads, memory_limit: None, watch: None }
    }
}

impl Options {
    /// The seed of all randomness. The default is 1.
    pub fn seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// The threads to use, from 1 to 256. The default is one for each core. Results and costs stay
    /// the same.
    pub fn threads(self, threads: usize) -> Self {
        Self { threads: threads.clamp(1, 256), ..self }
    }

    /// Refuses an h whose tables need more than this many bytes. By default, the limit is what the
    /// allocator is willing to reserve.
    pub fn memory_limit(self, bytes: u64) -> Self {
        Self { memory_limit: Some(bytes), ..self }
    }

    /// Calls `watch` as the phases change and every few milliseconds, from any of the threads. If
    /// it breaks, the run ends with [`Error::Stopped`](congest_core::Error::Stopped).
    pub fn watch(self, watch: impl FnMut(&Progress) -> ControlFlow<()> + Send + 'static) -> Self {
        Self { watch: Some(Box::new(watch)), ..self }
    }
}

impl fmt::Debug for Options {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut options = formatter.debug_struct("Options");
        options.field("seed", &self.seed).field("threads", &self.threads).finish_non_exhaustive()
    }
}
