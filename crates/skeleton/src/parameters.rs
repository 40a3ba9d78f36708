//! What a user may set, and the hop parameters that the theorems choose.

use congest_core::{Error, Facts, Result};
use hopsets::{Rounding, Sampling, Schedule};
use sssp_scaling::Constants;

use crate::Ratio;

/// The settings of the paper's algorithms. Start from the default, and set what differs.
///
/// ```
/// use sssp_skeleton::{Constants, Parameters};
///
/// let mut parameters = Parameters::default();
/// parameters.constants = Constants::Paper;
/// parameters.hops = Some(40);
/// ```
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Parameters {
    /// The paper's constants, or tuned ones.
    pub constants: Constants,
    /// h, instead of the theorem's choice. At least 1, and cut down to n.
    pub hops: Option<u64>,
    /// h′, for the skeleton of the skeleton. At least 1, and cut down to the skeleton's size. With
    /// lean constants, giving it makes Step 4 use the inner level whatever that costs.
    pub inner_hops: Option<u64>,
    /// α, for the exact algorithms.
    pub ratio: Ratio,
    /// How the exact algorithms choose their outer skeleton, instead of the constants' rate.
    pub sampling: Option<Sampling>,
    /// How the waves of Step 2 share the links. With lean constants, source detection is eager.
    pub schedule: Schedule,
}

impl Parameters {
    /// Fails with [`Error::Parameter`] if a setting is out of range.
    pub fn validate(&self) -> Result<()> {
        if self.hops == Some(0) || self.inner_hops == Some(0) {
            return Err(Error::Parameter("a hop parameter must be from 1 to n".into()));
        }
        if matches!(self.sampling, Some(Sampling::Rate(rate)) if !(0.0..=1.0).contains(&rate)) {
            return Err(Error::Parameter("a sampling rate must be from 0 to 1".into()));
        }
        Ok(())
    }

    /// The sampling of an exact algorithm.
    pub(crate) fn exact_sampling(&self) -> Sampling {
        self.sampling.clone().unwrap_or(if self.is_lean() {
            Sampling::Lean
        } else {
            Sampling::Paper
        })
    }

    /// The sampling of the approximation, which has no Step 6 to make up for a miss.
    pub(crate) fn approximate_sampling(&self) -> Sampling {
        if self.is_lean() { Sampling::SingleSource } else { Sampling::Paper }
    }

    pub(crate) fn is_lean(&self) -> bool {
        self.constants == Constants::Lean
    }

    /// Whether Step 2 uses eager waves, where they suit the machine.
    pub(crate) fn is_eager(&self) -> bool {
        self.is_lean() && self.schedule != Schedule::Delays
    }

    /// The rounding of Step 2. Lean scales stop at the bound on the distances.
    pub(crate) fn rounding(
        &self,
        hops: u64,
        precision: u64,
        max_weight: u64,
        max_distance: u64,
    ) -> Result<Rounding> {
        let farthest = if self.is_lean() { max_distance } else { 1 << 63 };
        Rounding::new(hops, precision, hops.saturating_mul(max_weight).min(farthest))
    }

    /// Whether Step 6 tries several ratios.
    pub(crate) fn has_ladder(&self) -> bool {
        self.is_lean() && !self.ratio.is_pinned()
    }

    /// The ratios for Step 6 to try in turn. While the waves can still go on, more of them cost less
    /// than the further calls that a ratio above 1 would need.
    pub(crate) fn ratios(&self, waves_are_complete: bool, max_distance: u64) -> Vec<Ratio> {
        match (self.has_ladder(), waves_are_complete) {
            (false, _) => vec![self.ratio],
            (true, false) => vec![Ratio::ONE],
            (true, true) => Ratio::ladder(max_distance).collect(),
        }
    }

    /// The settings of the level below, whose hop parameter is `hops`.
    pub(crate) fn inner(&self, hops: u64) -> Self {
        Self { hops: Some(hops), inner_hops: None, sampling: None, ..self.clone() }
    }

    /// h for Theorem 4.1. A lean one balances the waves against one upcast for each of the
    /// n·(ln n + 2)/h skeleton nodes. Eager waves cross about h edges once, and timed ones at each scale.
    pub(crate) fn dijkstra_hops(&self, facts: Facts) -> u64 {
        let (nodes, diameter) = sizes(facts);
        let passes = if self.is_eager() { 1.0 } else { nodes.log2() + 6.0 };
        let balance = if self.is_lean() { (nodes.ln() + 2.0) / passes } else { 1.0 };
        choose(self.hops, (nodes * diameter * balance).sqrt(), facts)
    }

    /// h and h′ for Theorem 5.3.
    pub(crate) fn clique_hops(&self, facts: Facts) -> (u64, u64) {
        match Regime::of(facts) {
            Regime::HighDiameter => self.high_diameter_hops(facts, 1.0),
            Regime::LowDiameter => {
                let (nodes, _) = sizes(facts);
                (
                    choose(self.hops, nodes.powf(0.6), facts),
                    choose(self.inner_hops, nodes.powf(0.2), facts),
                )
            }
        }
    }

    /// h and h′ for Theorem 6.3. Eager waves pay for the gaps in the sample and not for h, so a larger
    /// h makes up for a sampling rate that is about three times that of the exact algorithms.
    pub(crate) fn approximate_hops(&self, facts: Facts) -> (u64, u64) {
        self.high_diameter_hops(facts, if self.is_eager() { 4.0 } else { 1.0 })
    }

    fn high_diameter_hops(&self, facts: Facts, factor: f64) -> (u64, u64) {
        let (nodes, diameter) = sizes(facts);
        let (hops, inner) =
            (factor * nodes.sqrt() * diameter.powf(0.25), nodes.sqrt() / diameter.powf(0.75));
        (choose(self.hops, hops, facts), choose(self.inner_hops, inner, facts))
    }
}

fn sizes(facts: Facts) -> (f64, f64) {
    (facts.nodes as f64, facts.diameter_bound.max(1) as f64)
}

fn choose(given: Option<u64>, formula: f64, facts: Facts) -> u64 {
    given.unwrap_or(formula.round() as u64).clamp(1, facts.nodes)
}

/// The two ways in which Theorem 5.3 balances its terms.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Regime {
    /// D < n^⅖: h = n^⅗ and h′ = n^⅕.
    LowDiameter,
    /// D ≥ n^⅖: h = √n·D^¼ and h′ = max(1, √n / D^¾).
    HighDiameter,
}

impl Regime {
    /// The regime for the bound on D that the nodes learned.
    pub fn of(facts: Facts) -> Self {
        let high =
            u128::from(facts.diameter_bound).saturating_pow(5) >= u128::from(facts.nodes).pow(2);
        if high { Self::HighDiameter } else { Self::LowDiameter }
    }
}
