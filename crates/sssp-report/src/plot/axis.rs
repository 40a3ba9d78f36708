//! A logarithmic axis and its ticks.

use super::svg::Label;
use crate::text::grouped;

/// The least room for a tick's label, in pixels.
const TICK_ROOM: f64 = 48.0;

#[derive(Clone, Copy)]
pub(super) struct Axis {
    /// The common logarithms of the ends.
    ends: [f64; 2],
    has_fractions: bool,
    pub pixels: [f64; 2],
}

impl Axis {
    /// An axis that holds the positive `values`, with a margin.
    pub fn around(values: impl IntoIterator<Item = f64>, pixels: [f64; 2]) -> Self {
        let logs: Vec<f64> =
            values.into_iter().map(f64::log10).filter(|it| it.is_finite()).collect();
        let low = logs.iter().copied().reduce(f64::min).unwrap_or(1.0);
        let high = logs.iter().copied().fold(low, f64::max);
        let margin = (0.06 * (high - low)).max(0.2 - (high - low) / 2.0);
        Self { ends: [low - margin, high + margin], has_fractions: low < 0.0, pixels }
    }

    pub fn at(&self, value: f64) -> f64 {
        let ([low, high], [start, end]) = (self.ends, self.pixels);
        start + (end - start) * (value.log10() - low) / (high - low)
    }

    /// The values on the axis that are one of `digits` times a power of ten, with that power.
    pub fn multiples(&self, digits: &[u32]) -> Vec<(f64, i32)> {
        let [low, high] = self.ends;
        let powers = low.floor() as i32..=high.floor() as i32;
        let all = powers.flat_map(|power| {
            digits.iter().map(move |&digit| (f64::from(digit) * 10_f64.powi(power), power))
        });
        let is_held = |value: f64| {
            (self.has_fractions || value >= 1.0) && (low..=high).contains(&value.log10())
        };
        all.filter(|&(value, _)| is_held(value)).collect()
    }

    /// Powers of ten, or round numbers between them if the axis is short.
    pub fn ticks(&self) -> Vec<(f64, Label)> {
        let powers = self.multiples(&[1]);
        if powers.len() >= 2 && self.ends[1] - self.ends[0] > 1.9 {
            let stride = powers.len().div_ceil(8);
            let label = |(value, power)| (value, Label::power("10", power));
            return powers.into_iter().step_by(stride).map(label).collect();
        }
        let mut round = self.multiples(&[1, 2, 5]);
        if round.len() < 2 {
            round = self.multiples(&[1, 2, 3, 4, 5, 7]);
        }
        round.into_iter().map(|(value, _)| (value, number(value))).collect()
    }

    /// A tick at each of the ascending `values`, if their labels have room.
    pub fn ticks_at(&self, values: &[f64]) -> Option<Vec<(f64, Label)>> {
        let has_room = |pair: &[f64]| {
            let room = number(pair[1]).width(12.0).min(TICK_ROOM) + 4.0;
            self.at(pair[1]) - self.at(pair[0]) >= room
        };
        let ticks = values.iter().map(|&value| (value, number(value)));
        values.windows(2).all(has_room).then(|| ticks.collect())
    }
}

fn number(value: f64) -> Label {
    if value < 1e6 && value.fract() > 1e-9 {
        return Label::from(&*(value as f32).to_string());
    }
    match value.round() as u64 {
        millions if millions >= 1_000_000 && millions % 1_000_000 == 0 => {
            let power = millions.ilog10();
            let digits = value / 10_f64.powi(power as i32);
            Label::power(&if digits == 1.0 { "10".into() } else { format!("{digits}·10") }, power)
        }
        plain => Label::from(&*grouped(plain)),
    }
}
