//! The approximate algorithms. Each is the five steps of section 6.1, with its own Step 4.

use congest_core::{Error, Network, Result};

use crate::first_steps::prepare;
use crate::five_steps::Approximation;
use crate::level::expected_size;
use crate::solvers::{InClique, Inner};
use crate::{Gather, Parameters, Solution};

/// Theorem 6.3: distances within a factor 1 + `epsilon`, for 0 < `epsilon` ≤ 1, in
/// Õ((√n·D^¼ + D)/ε) rounds.
///
/// No estimate is ever below the distance, and the upper bound holds with high probability. There
/// are no parents. The `ratio` and `sampling` of `parameters` are not used.
///
/// ```
/// use congest_core::*;
/// use sssp_skeleton::{Parameters, approximate};
///
/// let graph = Graph::from_edges(3, [(0, 1, 5000), (1, 2, 3000)])?;
/// let mut network = Congest::new(&graph, NodeId(0), Options::default())?;
/// let solution = approximate(&mut network, 0.1, &Parameters::default())?;
/// let estimate = network.finish(solution.routes)?.values[2].distance().unwrap();
/// assert!((8000..=8800).contains(&estimate));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn approximate<N: Network>(
    network: &mut N,
    epsilon: f64,
    parameters: &Parameters,
) -> Result<Solution> {
    let precision = precision(epsilon, parameters)?;
    let (hops, inner_hops) = parameters.approximate_hops(network.facts());
    let size = expected_size(&parameters.approximate_sampling(), network.facts(), hops);
    prepare(network, parameters, size)?;
    let solver = InClique::new(Inner::Approximate { precision }, inner_hops, parameters);
    let solution = Approximation::new(solver, hops, precision, parameters).solution(network)?;
    Ok(Solution { inner_hops: Some(inner_hops), ..solution })
}

/// Lemma 6.2: the same guarantee as [`approximate`], for the Broadcast LOCAL Clique, in Õ(h/ε)
/// rounds and Õ(n²/(εh)) bits. h is √n unless `parameters` has one.
///
/// ```
/// use bclique::Clique;
/// use congest_core::*;
/// use sssp_skeleton::{Parameters, approximate_in_clique};
///
/// let graph = Graph::from_edges(3, [(0, 1, 5000), (1, 2, 3000)])?;
/// let mut clique = Clique::new(&graph, NodeId(0), 1)?;
/// let solution = approximate_in_clique(&mut clique, 0.5, &Parameters::default())?;
/// let (routes, _cost) = clique.finish(&solution.routes)?;
/// assert!((8000..=12000).contains(&routes[2].distance().unwrap()));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn approximate_in_clique<N: Network>(
    clique: &mut N,
    epsilon: f64,
    parameters: &Parameters,
) -> Result<Solution> {
    let hops = parameters.hops.unwrap_or(clique.facts().nodes.isqrt());
    Approximation::new(Gather, hops, precision(epsilon, parameters)?, parameters).solution(clique)
}

/// q, such that the errors of Steps 2 and 4 multiply to (1 + 1/q)² ≤ 1 + ε.
pub(crate) fn precision(epsilon: f64, parameters: &Parameters) -> Result<u64> {
    parameters.validate()?;
    if !(epsilon > 0.0 && epsilon <= 1.0) {
        return Err(Error::Parameter(format!("ε must be above 0 and at most 1, not {epsilon}")));
    }
    let least = if parameters.is_lean() { 1.0 + (1.0 + epsilon).sqrt() } else { 3.0 } / epsilon;
    if least > 1e9 {
        return Err(Error::Parameter(format!(
            "ε = {epsilon:e} is too small to round for: use an exact algorithm"
        )));
    }
    // The margin covers the rounding of the floats.
    Ok((least * (1.0 + 1e-12)).ceil() as u64)
}
