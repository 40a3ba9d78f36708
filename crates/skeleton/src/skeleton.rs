//! The skeleton graph, and what Step 4 asks of a solver.

use congest_core::{Error, InEdge, Local, Machine, NodeId, Result, words};

use crate::announced::Announced;
use crate::reports::Reports;

/// The skeleton graph H of Step 3.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Skeleton {
    /// Its nodes, in ascending order. The machine's source is one of them.
    pub nodes: Vec<NodeId>,
    /// At each of those nodes and no other, its incoming edges, in ascending order of tail.
    pub in_edges: Local<Vec<InEdge>>,
}

impl Skeleton {
    /// The skeleton on the nodes that have a value in `in_edges`, which is their incoming edges.
    /// The nodes pay for one [`gather`](Machine::gather) to learn who is in it.
    ///
    /// Loops, edges from other nodes, and all but the lightest of parallel edges are dropped. It
    /// fails with [`Error::Parameter`] unless the machine's source is in the skeleton.
    ///
    /// ```
    /// use congest_core::*;
    /// use sssp_skeleton::{Gather, Skeleton, Solver};
    ///
    /// let graph = Graph::from_edges(3, [(0, 1, 5), (1, 2, 4)])?;
    /// let mut network = Congest::new(&graph, NodeId(0), Options::default())?;
    /// let shortcut = InEdge { from: NodeId(0), weight: 9 };
    /// let in_edges = network.local(|_| ()).select(|node, ()| (node.0 != 1).then(|| vec![shortcut]));
    /// let skeleton = Skeleton::new(&mut network, in_edges)?;
    /// assert_eq!(skeleton.nodes, [NodeId(0), NodeId(2)]);
    ///
    /// let distances = Gather.solve(&mut network, &skeleton)?;
    /// assert_eq!(network.reduce(&distances, |_, &distance| distance, u64::max)?, Some(9));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn new(machine: &mut impl Machine, mut in_edges: Local<Vec<InEdge>>) -> Result<Self> {
        let nodes = list(machine, &in_edges)?;
        if nodes.binary_search(&machine.facts().source).is_err() {
            return Err(Error::Parameter("the source must be in the skeleton".into()));
        }
        in_edges.update(|node, edges| {
            edges.retain(|edge| edge.from != node && nodes.binary_search(&edge.from).is_ok());
            edges.sort_unstable();
            edges.dedup_by_key(|edge| edge.from);
        });
        Ok(Self { nodes, in_edges })
    }
}

/// Step 4: distances on the skeleton.
pub trait Solver<M: Machine> {
    /// Gives each skeleton node its distance from the machine's source in `skeleton`, or `None` if
    /// there is no path. Other nodes need no value.
    fn solve(&self, machine: &mut M, skeleton: &Skeleton) -> Result<Local<Option<u64>>>;

    /// Step 4 with lean constants, which makes the distances known to all nodes. It is called again
    /// when the skeleton has gained edges. The default calls [`solve`](Self::solve), and pays to
    /// broadcast the skeleton's nodes and their distances.
    fn solve_for_all(&self, machine: &mut M, skeleton: &mut GrowingSkeleton) -> Result<()> {
        let listed = skeleton.listed(machine)?;
        let distances = self.solve(machine, &listed)?;
        skeleton.distances.broadcast(machine, &distances)
    }

    /// About the most memory that [`solve`](Self::solve) takes for a skeleton of this size, if that
    /// can be much more than its edges take.
    fn bytes(&self, _skeleton_nodes: u64) -> u128 {
        0
    }
}

/// A [`Skeleton`] that may still gain edges, with what Step 4 has found out about it so far.
#[derive(Clone, Debug)]
pub struct GrowingSkeleton {
    pub(crate) size: u64,
    /// Known to all only if that has been paid for.
    pub(crate) nodes: Option<Vec<NodeId>>,
    pub(crate) in_edges: Local<Vec<InEdge>>,
    pub(crate) distances: Announced,
    /// The edges that the root has heard of, if a solver sends it any.
    pub(crate) reports: Option<Reports>,
}

impl GrowingSkeleton {
    /// A skeleton of the `size` nodes that are `chosen`, with no edges.
    pub(crate) fn new(source: NodeId, chosen: &Local<bool>, size: u64) -> Self {
        let in_edges = chosen.select(|_, &chosen| chosen.then(Vec::new));
        Self { size, nodes: None, in_edges, distances: Announced::new(source), reports: None }
    }

    pub(crate) fn of(source: NodeId, Skeleton { nodes, in_edges }: Skeleton) -> Self {
        let (size, distances) = (nodes.len() as u64, Announced::new(source));
        Self { size, nodes: Some(nodes), in_edges, distances, reports: None }
    }

    /// The skeleton as it is now, with its nodes known to all.
    pub(crate) fn listed(&mut self, machine: &mut impl Machine) -> Result<Skeleton> {
        let nodes = match self.nodes.take() {
            Some(nodes) => nodes,
            None => list(machine, &self.in_edges)?,
        };
        Ok(Skeleton { nodes: self.nodes.insert(nodes).clone(), in_edges: self.in_edges.clone() })
    }

    /// At each skeleton node, its announced distance.
    pub(crate) fn own_distances(&self) -> Local<Option<u64>> {
        self.in_edges.map(|node, _| self.distances.of(node))
    }
}

/// Makes the nodes that have a value in `members` known to all, in ascending order.
pub(crate) fn list(
    machine: &mut impl Machine,
    members: &Local<impl congest_core::Data>,
) -> Result<Vec<NodeId>> {
    machine.saying(|&node: &NodeId| words!("{} is in the skeleton", node));
    let mut nodes = machine.gather(members, |node, _| Some(node))?;
    nodes.sort_unstable();
    Ok(nodes)
}
