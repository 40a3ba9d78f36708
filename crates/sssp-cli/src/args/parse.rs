//! Parsers for values with a range. Each error gives the range.

use std::time::Duration;

use congest_graphs::Spec;

pub fn count<T: TryFrom<u64>>(text: &str) -> Result<T, &'static str> {
    let value = text.replace('_', "").parse().ok().filter(|&value: &u64| value >= 1);
    value.and_then(|value| value.try_into().ok()).ok_or("it must be a whole number, at least 1")
}

pub fn seconds(text: &str) -> Result<Duration, &'static str> {
    let seconds = text.parse().ok().filter(|&seconds: &f64| seconds > 0.0);
    let seconds = seconds.ok_or("it must be a number of seconds above 0, or inf")?;
    Ok(Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX))
}

pub fn spec(text: &str) -> Result<Spec, congest_graphs::SpecError> {
    let spec: Spec = text.parse()?;
    spec.check().map(|()| spec)
}
