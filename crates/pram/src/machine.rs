//! The shared-memory machine.

use std::fmt;
use std::sync::{Mutex, MutexGuard, PoisonError};

use congest_core::backend::Domain;
use congest_core::{
    Data, Error, Facts, Graph, InEdge, Local, Machine, NodeId, Phase, Random, Result, Share, Wire,
};
use rayon::prelude::*;

use crate::accounts::Accounts;
use crate::edges::{NODES_PER_TASK, Outgoing};
use crate::pacer::Pacer;
use crate::{Cost, Edges};

/// A parallel random-access machine, which runs on the current rayon pool.
///
/// Nothing is free here. A pass over the nodes or the edges is one step of depth, and
/// [`reduce`](Machine::reduce) and [`gather`](Machine::gather) take 1 + ⌈log₂ n⌉. All nodes take
/// part, whether or not the source reaches them.
///
/// ```
/// use congest_core::{Graph, Machine, NodeId};
///
/// let graph = Graph::from_edges(4, [(0, 1, 3), (1, 2, 8), (3, 2, 1)])?;
/// let mut pram = sssp_pram::Pram::new(&graph, NodeId(0), 1)?;
/// let mut in_weight = pram.local(|_| 0_u64);
/// pram.fold_in(&pram.edges(), &mut in_weight, |sum, edge| *sum += edge.weight);
/// let heaviest = pram.phase("heaviest", |pram| {
///     pram.reduce(&in_weight, |_, &sum| Some(sum), Ord::max)
/// })?;
/// assert_eq!(heaviest, Some(9));
///
/// let (_, total) = pram.finish(&in_weight);
/// assert_eq!(total.find("heaviest").unwrap().cost.depth, 3);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct Pram {
    pub(crate) domain: Domain,
    pub(crate) pacer: Pacer,
    pub(crate) memory_limit: Option<u64>,
    input: Edges,
    facts: Facts,
    accounts: Mutex<Accounts>,
}

impl Pram {
    /// A machine that holds all of `graph`. `seed` decides its random streams.
    pub fn new(graph: &Graph, source: NodeId, seed: u64) -> Result<Self> {
        let nodes = graph.node_count();
        if source.index() >= nodes {
            return Err(Error::Parameter(format!("a graph of {nodes} nodes has no node {source}")));
        }
        if graph.share() != Share::WHOLE {
            let cause = "shared memory needs the whole graph, not one process's share";
            return Err(Error::Parameter(cause.into()));
        }
        // Every processor is one step from every other.
        let facts = Facts::new(source, nodes as u64, graph.size().max_weight, 1);
        let (domain, input) = (Domain::new(0..nodes, seed), Edges::of(graph));
        let (pacer, accounts) = Default::default();
        Ok(Self { domain, pacer, memory_limit: None, input, facts, accounts })
    }

    /// Ends the run. Returns each node's value, by id, and the cost by phase.
    pub fn finish<T: Data>(self, values: &Local<T>) -> (Vec<T>, Phase<Cost>) {
        (self.domain.open(values).to_vec(), self.accounts().ledger.summary())
    }

    /// The accounts, with the node-by-node passes so far charged to the current phase.
    pub(crate) fn accounts(&self) -> MutexGuard<'_, Accounts> {
        let mut accounts = self.accounts.lock().unwrap_or_else(PoisonError::into_inner);
        let local = self.domain.take_work();
        accounts.charge(Cost { work: local.steps.max(local.passes), depth: local.passes });
        accounts
    }

    pub(crate) fn charge(&self, cost: Cost) {
        self.accounts().charge(cost);
    }

    /// Gives the watcher a chance to stop the run.
    pub(crate) fn poll(&self) -> Result<()> {
        self.accounts().poll()
    }

    /// Lays `edges` out for searching, in one pass.
    pub(crate) fn outgoing(&self, edges: &Edges) -> Outgoing {
        self.charge_pass(edges);
        edges.outgoing()
    }

    fn charge_pass(&self, edges: &Edges) {
        assert!(edges.is_on(&self.input), "the edges belong to another machine");
        self.charge(Cost::step(edges.pass_size()));
    }
}

impl Machine for Pram {
    type Edges = Edges;

    fn facts(&self) -> Facts {
        self.facts
    }

    fn edges(&self) -> Edges {
        self.input.clone()
    }

    fn local<T: Data>(&self, compute: impl Fn(NodeId) -> T + Sync) -> Local<T> {
        self.domain.local(compute)
    }

    fn random(&mut self) -> Local<Random> {
        self.domain.random()
    }

    fn fold_in<T: Data>(
        &self,
        edges: &Edges,
        at: &mut Local<T>,
        visit: impl Fn(&mut T, InEdge) + Sync,
    ) {
        self.map_edges(edges, at, |value, edge| {
            visit(value, edge);
            None
        });
    }

    fn map_edges<T: Data>(
        &self,
        edges: &Edges,
        at: &mut Local<T>,
        visit: impl Fn(&mut T, InEdge) -> Option<u64> + Sync,
    ) -> Edges {
        self.charge_pass(edges);
        match self.domain.is_whole(at) {
            true => edges.map(self.domain.open_mut(at), visit),
            false => {
                edges.map(&mut self.domain.open_slots(at), |own, edge| visit(own.as_mut()?, edge))
            }
        }
    }

    fn pull<T: Data, V: Wire>(
        &mut self,
        edges: &Edges,
        at: &mut Local<T>,
        tell: impl Fn(&T) -> Option<V> + Sync,
        visit: impl Fn(&mut T, InEdge, Option<&V>) -> Option<u64> + Sync,
    ) -> Result<Edges> {
        self.poll()?;
        let slots = self.domain.open_slots(at);
        let slots = slots.into_par_iter().with_min_len(NODES_PER_TASK);
        let told: Vec<Option<V>> = slots.map(|own| tell(own?)).collect();
        self.charge(Cost::step(told.len()));
        Ok(self
            .map_edges(edges, at, |own, edge| visit(own, edge, told[edge.from.index()].as_ref())))
    }

    fn reduce<T: Data, V: Wire>(
        &mut self,
        at: &Local<T>,
        offer: impl Fn(NodeId, &T) -> Option<V> + Sync,
        combine: impl Fn(V, V) -> V + Sync,
    ) -> Result<Option<V>> {
        let mut nodes = 0;
        let entries = self.domain.entries(at).inspect(|_| nodes += 1);
        let combined = entries.filter_map(|(node, value)| offer(node, value)).reduce(combine);
        self.charge(Cost::trees(1, nodes));
        self.poll().map(|()| combined)
    }

    fn gather<T: Data, A: Wire, I: IntoIterator<Item = A>>(
        &mut self,
        at: &Local<T>,
        offer: impl Fn(NodeId, &T) -> I + Sync,
    ) -> Result<Vec<A>> {
        let mut nodes = 0;
        let entries = self.domain.entries(at).inspect(|_| nodes += 1);
        let items: Vec<A> = entries.flat_map(|(node, value)| offer(node, value)).collect();
        // Prefix sums give each item its place.
        self.charge(Cost::trees(1, nodes).beside(Cost::step(items.len())));
        self.poll().map(|()| items)
    }

    fn memory_limit(&self) -> Option<u64> {
        self.memory_limit
    }

    fn clock(&self) -> u64 {
        self.accounts().total.depth
    }

    fn enter(&mut self, name: &str) {
        self.accounts().enter(name);
    }

    fn leave(&mut self) {
        self.accounts().ledger.leave();
    }
}

impl fmt::Debug for Pram {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Pram").field("facts", &self.facts).finish_non_exhaustive()
    }
}
