//! A sweep's rows, sorted into panels, series and points.

use std::collections::{BTreeMap, BTreeSet};

use sssp_lab::{Status, SweepRow};

use crate::text::grouped;

/// What a horizontal axis measures.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Variable<'a> {
    Nodes,
    Key(&'a str),
}

impl<'a> Variable<'a> {
    /// The variables that take several positive values in `rows`, or n if none does.
    pub fn swept(rows: &[&'a SweepRow]) -> Vec<Self> {
        let keys: BTreeSet<_> =
            rows.iter().flat_map(|row| row.keys()).map(|(key, _)| key).collect();
        let all = std::iter::once(Self::Nodes).chain(keys.into_iter().map(Self::Key));
        let swept: Vec<_> = all.filter(|it| it.groups(rows.iter().copied()).len() > 1).collect();
        if swept.is_empty() { vec![Self::Nodes] } else { swept }
    }

    /// The rows at each value that a logarithmic axis can hold.
    pub fn groups<'r>(
        self,
        rows: impl IntoIterator<Item = &'r SweepRow>,
    ) -> BTreeMap<u64, Vec<&'r SweepRow>> {
        let mut groups = grouped_by(rows, |row| match self {
            Self::Nodes => row.nodes,
            Self::Key(key) => row.keys().find(|it| it.0 == key).map_or(0, |(_, value)| value),
        });
        groups.remove(&0);
        groups
    }

    pub fn title(self) -> &'a str {
        match self {
            Self::Nodes => "nodes n",
            Self::Key("diameter") => "diameter D",
            Self::Key(key) => key,
        }
    }

    pub fn symbol(self) -> &'a str {
        match self {
            Self::Nodes => "n",
            Self::Key("diameter") => "D",
            Self::Key(_) => "x",
        }
    }
}

pub(super) fn grouped_by<'r, K: Ord>(
    rows: impl IntoIterator<Item = &'r SweepRow>,
    key: impl Fn(&'r SweepRow) -> K,
) -> BTreeMap<K, Vec<&'r SweepRow>> {
    let mut groups = BTreeMap::<_, Vec<_>>::new();
    rows.into_iter().for_each(|row| groups.entry(key(row)).or_default().push(row));
    groups
}

/// The graphs that differ only in `variable` and the seed, under a title that says what they share.
pub(super) fn panels<'r>(
    rows: &[&'r SweepRow],
    variable: Variable<'_>,
) -> Vec<(String, Vec<&'r SweepRow>)> {
    let shared = |row: &'r SweepRow| {
        let nodes = (variable != Variable::Nodes).then_some(("n", row.nodes));
        let keys = row.keys().filter(|&(key, _)| variable != Variable::Key(key));
        (&row.family, nodes.into_iter().chain(keys).collect::<Vec<_>>())
    };
    let placed = variable.groups(rows.iter().copied()).into_values().flatten();
    let titled = grouped_by(placed, shared).into_iter().map(|((family, fixed), rows)| {
        let fixed = fixed.into_iter().map(|(key, value)| format!(", {key} = {}", grouped(value)));
        (std::iter::once(family.clone()).chain(fixed).collect(), rows)
    });
    titled.collect()
}

/// The rounds of a run that finished with a right answer.
pub(super) fn good_rounds(row: &SweepRow) -> Option<u64> {
    row.rounds.filter(|_| row.status == Status::Finished && row.agrees != Some(false))
}

/// A measure over the seeds at one value of the variable.
#[derive(Clone, Copy)]
pub(super) struct Point {
    pub x: f64,
    pub median: f64,
    pub range: [f64; 2],
    /// Whether every seed has a value. If the slow ones were stopped, the rest flatter.
    pub is_whole: bool,
}

pub(super) fn points<'r>(
    rows: impl IntoIterator<Item = &'r SweepRow>,
    variable: Variable<'_>,
    measure: impl Fn(&SweepRow) -> Option<f64>,
) -> Vec<Point> {
    let point = |(x, rows): (u64, Vec<&SweepRow>)| {
        let values = rows.iter().filter_map(|row| measure(row));
        let mut values: Vec<f64> = values.filter(|it| it.is_finite() && *it > 0.0).collect();
        values.sort_by(f64::total_cmp);
        let (range, count) = ([*values.first()?, *values.last()?], values.len());
        let median = values[(count - 1) / 2].midpoint(values[count / 2]);
        Some(Point { x: x as f64, median, range, is_whole: count == rows.len() })
    };
    variable.groups(rows).into_iter().filter_map(point).collect()
}

/// The slope of the least-squares line through the whole points, on logarithmic axes.
pub(super) fn exponent(points: &[Point]) -> Option<f64> {
    let whole = points.iter().filter(|point| point.is_whole);
    let logs: Vec<_> = whole.map(|point| (point.x.ln(), point.median.ln())).collect();
    let mean = logs.iter().map(|(x, _)| x).sum::<f64>() / logs.len() as f64;
    let spread: f64 = logs.iter().map(|(x, _)| (x - mean).powi(2)).sum();
    (spread > 0.0).then(|| logs.iter().map(|(x, y)| (x - mean) * y).sum::<f64>() / spread)
}

/// What a reader must know about the runs behind a figure.
pub(super) fn provenance(rows: &[&SweepRow], summary: &str) -> String {
    let seeds = rows.iter().map(|row| row.seed).collect::<BTreeSet<_>>().len();
    let mut text = match seeds {
        1 => "One seed.".into(),
        _ => format!("{summary} over {seeds} seeds."),
    };
    let refused = rows.iter().filter(|row| row.status == Status::NotApplicable).count();
    if refused > 0 {
        text += &format!(" Not applicable to their graph: {refused} of {} runs.", rows.len());
    }
    let left_out = rows.iter().filter(|row| good_rounds(row).is_none()).count() - refused;
    if left_out > 0 {
        text +=
            &format!(" Left out as stopped, failed or wrong: {left_out} of {} runs.", rows.len());
    }
    text
}
