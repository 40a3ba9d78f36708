//! How far each call rounds, and how the bound on the distances falls.

/// Which constants an algorithm uses. Its bounds are the same with both.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Constants {
    /// Tuned for few rounds.
    #[default]
    Lean,
    /// As printed, with only the repairs that correctness needs.
    Paper,
}

impl Constants {
    /// For a forecast: the bound on the rounded distances in each call, if distances start at most
    /// `bound`, and each call leaves the share `left_over` of them.
    pub fn call_bounds(self, bound: u64, nodes: u64, left_over: f64) -> Vec<u64> {
        let (mut bound, nodes) = (bound.clamp(1, u64::MAX / 4), nodes.max(1));
        let mut bounds = Vec::new();
        while bound > 0 {
            let shift = self.shift(bound, nodes, None);
            bounds.push(bound >> shift);
            let slack = (bound >> shift) as f64 * left_over;
            bound = self.next_bound(bound, shift, slack as u64, nodes);
        }
        bounds
    }

    /// δ, with 2^δ ≤ Δ/2n, so that rounding costs a path at most Δ/2. `weights` has the largest
    /// weight and the auxiliary algorithm's limit on it, if it has one.
    pub(crate) fn shift(self, bound: u64, nodes: u64, weights: Option<(u64, u64)>) -> u32 {
        let to_units = |units: u64| (bound / units / nodes).max(1).ilog2();
        match (self, weights) {
            (Self::Paper, _) => to_units(2),
            (Self::Lean, None) => to_units(64),
            (Self::Lean, Some((heaviest, limit))) => {
                (u64::BITS - (heaviest / limit.max(1)).leading_zeros()).min(to_units(64))
            }
        }
    }

    /// The next Δ, when no node's bounds differ by more than `slack`.
    pub(crate) fn next_bound(self, bound: u64, shift: u32, slack: u64, nodes: u64) -> u64 {
        let promised = 3 * bound / 4;
        match self {
            Self::Paper => promised,
            Self::Lean => remainder(slack, shift, nodes).min(promised),
        }
    }
}

/// The most that is left of a distance after a call: the `slack` between its bounds, and what
/// rounding took from the path's n − 1 edges.
pub(crate) fn remainder(slack: u64, shift: u32, nodes: u64) -> u64 {
    let unit = 1 << shift;
    slack.saturating_mul(unit).saturating_add((nodes - 1) * (unit - 1))
}
