//! The approximation ratio of the six steps.

use std::fmt;
use std::str::FromStr;

use congest_core::{Error, Result};

/// The ratio α = a/b by which one call of the six steps may underestimate. The paper's is 2.
///
/// A smaller ratio needs fewer calls, and longer waves.
///
/// A ratio from [`new`](Self::new) or from text is *pinned*: Step 6 uses no other. The default is
/// 2/1 and not pinned, so with lean constants Step 6 tries 1, 257/256 and 17/16 before it. Ratios are
/// equal if their terms are.
///
/// ```
/// let ratio: sssp_skeleton::Ratio = "9/8".parse()?;
/// assert_eq!(ratio.to_string(), "9/8");
/// assert!("1/1".parse::<sssp_skeleton::Ratio>().is_err());
/// # Ok::<(), congest_core::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Eq)]
pub struct Ratio {
    pub(crate) edge_factor: u64,
    pub(crate) shortcut_factor: u64,
    pinned: bool,
}

impl PartialEq for Ratio {
    fn eq(&self, other: &Self) -> bool {
        (self.edge_factor, self.shortcut_factor) == (other.edge_factor, other.shortcut_factor)
    }
}

impl Default for Ratio {
    fn default() -> Self {
        Self::PAPER
    }
}

impl Ratio {
    const MAX_TERM: u64 = 1024;
    const PAPER: Self = Self::rung(2, 1);
    /// The ratio at which a quiet Step 6 is the exact answer.
    pub(crate) const ONE: Self = Self::rung(1, 1);

    const fn rung(edge_factor: u64, shortcut_factor: u64) -> Self {
        Self { edge_factor, shortcut_factor, pinned: false }
    }

    /// The ratio a/b, which must be above 1 and at most 2, with a at most 1024.
    pub fn new(a: u64, b: u64) -> Result<Self> {
        let valid = a <= Self::MAX_TERM && b < a && a <= 2 * b;
        valid.then_some(Self { pinned: true, ..Self::rung(a, b) }).ok_or_else(out_of_range)
    }

    /// Whether Step 6 uses this ratio alone.
    pub fn is_pinned(self) -> bool {
        self.pinned
    }

    /// The ratios in the order in which to try them. After the first, they take 8, 4 and 1 bits off
    /// the distances that are left, and the last is the guarantee. One that could overflow is left out.
    pub(crate) fn ladder(max_distance: u64) -> impl Iterator<Item = Self> {
        let finer = [Self::ONE, Self::rung(257, 256), Self::rung(17, 16)].into_iter();
        finer.filter(move |it| max_distance < u64::MAX / it.edge_factor).chain([Self::PAPER])
    }

    /// The share of a distance that a call may leave: 1 − 1/α.
    pub(crate) fn left_over(self) -> f64 {
        1.0 - self.shortcut_factor as f64 / self.edge_factor as f64
    }

    /// The least q with 1 + 1/q ≤ α.
    pub(crate) fn precision(self) -> u64 {
        self.shortcut_factor.div_ceil(self.edge_factor - self.shortcut_factor)
    }
}

fn out_of_range() -> Error {
    Error::Parameter(format!(
        "a ratio is A/B in whole numbers, above 1 and at most 2, with A at most {}",
        Ratio::MAX_TERM
    ))
}

impl FromStr for Ratio {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let (a, b) = text.split_once('/').unwrap_or((text, "1"));
        let term = |text: &str| text.trim().parse().map_err(|_| out_of_range());
        Self::new(term(a)?, term(b)?)
    }
}

impl fmt::Display for Ratio {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{}/{}", self.edge_factor, self.shortcut_factor)
    }
}
