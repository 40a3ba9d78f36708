//! Refusing a skeleton whose tables would not fit in memory.

use congest_core::{Error, Machine, Result};
use hopsets::Sampling;

/// Fails, naming an h that fits, if the `bytes` for a skeleton of this `size` pass the
/// machine's limit.
pub(crate) fn check(
    machine: &impl Machine,
    size: u64,
    bytes: impl Fn(u64) -> u128,
    sampling: &Sampling,
    hops: u64,
) -> Result<()> {
    let (nodes, limit) =
        (machine.facts().nodes, machine.memory_limit().map_or(u128::MAX, u128::from));
    if bytes(size) <= limit {
        return Ok(());
    }
    // A sample may come out above its expected size.
    let fits = |hops| bytes((1.2 * sampling.rate(nodes, hops) * nodes as f64) as u64 + 8) <= limit;
    let mut larger = std::iter::successors(Some(hops), |hops| Some(hops + hops.div_ceil(8)));
    let advice = match larger.find(|&hops| hops > nodes || fits(hops)).filter(|&hops| hops <= nodes)
    {
        Some(hops) => format!("h = {hops} fits"),
        None => "no h fits with this sampling".into(),
    };
    let gib = |bytes: u128| bytes as f64 / f64::from(1 << 30);
    Err(Error::Parameter(format!(
        "h = {hops} gives a skeleton of {size} nodes, whose tables need {:.1} GiB of memory, \
         and {:.1} GiB can be used: {advice}",
        gib(bytes(size)),
        gib(limit),
    )))
}
