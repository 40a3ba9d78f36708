//! The approximate algorithms. Each is the five steps of section 6.1, with its own Step 4.

use congest_core::{Error, Local, Network, Result};
use sssp_scaling::Instance;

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
    let approximator = Approximator::new(network, parameters)?;
    let (solution, inner_hops) =
        (approximator.steps(precision).solution(network)?, approximator.inner_hops);
    Ok(Solution { inner_hops: Some(inner_hops), ..solution })
}

/// Theorem 6.3 as a part of another algorithm: on any weights, and with start values.
///
/// ```
/// use congest_core::*;
/// use sssp_scaling::Instance;
/// use sssp_skeleton::{Approximator, Parameters};
///
/// let graph = Graph::from_edges(3, [(0, 1, 5000), (1, 2, 3000)])?;
/// let mut network = Congest::new(&graph, NodeId(0), Options::default())?;
/// let (input, starts) = (Instance::of(&network), network.local(|node| (node.0 == 1).then_some(1000)));
/// let approximator = Approximator::new(&mut network, &Parameters::default())?;
/// let estimates = approximator.distances(&mut network, &input, Some(&starts), 0.1)?;
/// assert!((Some(4000)..=Some(4400)).contains(&network.finish(estimates)?.values[2]));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Approximator {
    hops: u64,
    inner_hops: u64,
    parameters: Parameters,
}

impl Approximator {
    /// Chooses h and h′ for `network`, and centres its tree if that is likely to pay.
    pub fn new(network: &mut impl Network, parameters: &Parameters) -> Result<Self> {
        let (hops, inner_hops) = parameters.approximate_hops(network.facts());
        let size = expected_size(&parameters.approximate_sampling(), network.facts(), hops);
        prepare(network, parameters, size)?;
        Ok(Self { hops, inner_hops, parameters: parameters.clone() })
    }

    /// The estimates of [`approximate`] for `graph`. A node's value in `starts` stands for an edge of
    /// that weight from the source, and the graph's bound on the distances must allow for those edges.
    pub fn distances<N: Network>(
        &self,
        network: &mut N,
        graph: &Instance<N::Edges>,
        starts: Option<&Local<Option<u64>>>,
        epsilon: f64,
    ) -> Result<Local<Option<u64>>> {
        self.steps(precision(epsilon, &self.parameters)?).distances(network, graph, starts)
    }

    fn steps(&self, precision: u64) -> Approximation<InClique> {
        let solver =
            InClique::new(Inner::Approximate { precision }, self.inner_hops, &self.parameters);
        Approximation::new(solver, self.hops, precision, &self.parameters)
    }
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
