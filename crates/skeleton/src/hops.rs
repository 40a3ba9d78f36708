//! The two bounded-hop searches that the six steps need from a machine.

use congest_core::{Ending, Facts, InEdge, Local, Machine, Network, NodeId, Result, Until};
use hopsets::{BellmanFord, EagerWaves, Rounding, Route, Standing, Waves};
use sssp_scaling::Instance;

use crate::sequential::Shortcut;
use crate::show;

/// [`EagerWaves::pass`], on the machine `M`.
pub(crate) type EagerPass<M> =
    fn(&mut EagerWaves, &mut M, &<M as Machine>::Edges) -> Result<Standing>;

/// A limit within which the nodes find a relaxation quiet, if no path needs more than `hops` edges.
/// It allows for the wait until the next probe, and for that probe's way up and down the tree.
pub(crate) fn quiet_after(hops: u64, facts: Facts) -> Until {
    Until::QuietWithin(hops.saturating_add(2 * hops.isqrt() + 3 * facts.diameter_bound + 8))
}

/// How a machine runs Step 2's waves and Step 6's relaxation.
pub trait Hops<M: Machine> {
    /// The estimates that [`Waves::run`] promises.
    fn waves(
        &self,
        machine: &mut M,
        edges: &M::Edges,
        sources: &[NodeId],
        waves: &Waves,
    ) -> Result<Local<Vec<InEdge>>>;

    /// The routes that [`BellmanFord::run`] promises, ignoring distances above `max_distance`.
    fn relax(
        &self,
        machine: &mut M,
        edges: &M::Edges,
        routes: &mut Local<Route>,
        max_distance: u64,
        until: Until,
    ) -> Result<Ending>;

    /// About the most memory that [`waves`](Self::waves) takes.
    fn bytes(&self, waves: &Waves, nodes: u64, sources: u64) -> u128 {
        waves.bytes(nodes, sources)
    }

    /// Whether the estimates are the unrounded weights of paths, and their cost hardly depends on
    /// the size of the weights. The reduction then rounds less.
    fn finds_true_weights(&self, _machine: &M) -> bool {
        false
    }

    /// [`EagerWaves::pass`], if those waves [suit](EagerWaves::suit) the machine. Lean constants
    /// then use it in place of [`waves`](Self::waves).
    fn eager_pass(
        &self,
        _machine: &M,
        _rounding: Rounding,
        _graph: &Instance<M::Edges>,
    ) -> Option<EagerPass<M>> {
        None
    }
}

/// [`Hops`] by the node programs of `hopsets`, on any network.
#[derive(Clone, Copy, Debug, Default)]
pub struct ByMessages;

impl<N: Network> Hops<N> for ByMessages {
    fn waves(
        &self,
        network: &mut N,
        edges: &N::Edges,
        sources: &[NodeId],
        waves: &Waves,
    ) -> Result<Local<Vec<InEdge>>> {
        waves.run(network, edges, sources)
    }

    fn relax(
        &self,
        network: &mut N,
        edges: &N::Edges,
        routes: &mut Local<Route>,
        max_distance: u64,
        until: Until,
    ) -> Result<Ending> {
        let relaxation = BellmanFord::default().max_distance(max_distance).label(show::RELAXATION);
        relaxation.run(network, edges, routes, until)
    }

    /// On links so narrow that a skeleton edge might not fit, weights must be rounded.
    fn finds_true_weights(&self, network: &N) -> bool {
        network.bandwidth().is_some() && !Shortcut::is_too_wide_for(network)
    }

    fn eager_pass(
        &self,
        network: &N,
        rounding: Rounding,
        graph: &Instance<N::Edges>,
    ) -> Option<EagerPass<N>> {
        EagerWaves::suit(network, rounding, graph.max_weight, graph.max_distance)
            .then_some(EagerWaves::pass)
    }
}
