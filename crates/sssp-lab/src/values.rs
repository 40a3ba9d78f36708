//! Settings as the JSON values that reports and sweeps store.

use sssp_skeleton::{Constants, Parameters, Sampling, Schedule};

/// Named JSON values, in the order in which they were inserted.
pub type Values = serde_json::Map<String, serde_json::Value>;

/// The entries that have a value.
pub(crate) fn given<V: Into<serde_json::Value>>(
    entries: impl IntoIterator<Item = (&'static str, Option<V>)>,
) -> Values {
    entries.into_iter().filter_map(|(key, value)| Some((key.into(), value?.into()))).collect()
}

pub(crate) fn merged(parts: impl IntoIterator<Item = Values>) -> Values {
    parts.into_iter().flatten().collect()
}

/// The settings of every algorithm with a skeleton.
pub(crate) fn hop_values(parameters: &Parameters) -> Values {
    let constants = if parameters.constants == Constants::Paper { "paper" } else { "lean" };
    let mut values = given([("constants", Some(constants))]);
    values.extend(given([("hops", parameters.hops), ("inner_hops", parameters.inner_hops)]));
    values
}

/// The settings that only the exact ones have.
pub(crate) fn exact_values(parameters: &Parameters) -> Values {
    // Lean constants try several ratios, unless one is pinned.
    let has_one_ratio = parameters.ratio.is_pinned() || parameters.constants == Constants::Paper;
    let mut values = given([("ratio", has_one_ratio.then(|| parameters.ratio.to_string()))]);
    let (key, value) = match &parameters.sampling {
        None => return values,
        Some(Sampling::Rate(rate)) => ("sample_rate", (*rate).into()),
        Some(Sampling::Fixed(nodes)) => ("skeleton", nodes.iter().map(|node| node.0).collect()),
        Some(other) => ("sampling", format!("{other:?}").into()),
    };
    values.insert(key.into(), value);
    values
}

pub(crate) fn schedule(parameters: &Parameters) -> Values {
    let name = if parameters.schedule == Schedule::Delays { "delays" } else { "detection" };
    given([("schedule", Some(name))])
}
