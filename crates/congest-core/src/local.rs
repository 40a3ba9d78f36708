//! Per-node values that driver code can't read.

use std::fmt;
use std::sync::Arc;

use crate::nodes::{Meter, Nodes, Slots};
use crate::{Data, NodeId};

/// One value at each node of a machine, or at some of its nodes.
///
/// A driver can only compute node by node, which is free. To make a value that every node knows,
/// it must pay for a [`reduce`](crate::Machine::reduce) or a [`gather`](crate::Machine::gather).
///
/// ```
/// # use congest_core::*;
/// # let graph = Graph::from_edges(3, [(0, 1, 4), (1, 2, 5)])?;
/// let mut network = Congest::new(&graph, NodeId(0), Options::default())?;
/// let squares = network.local(|node| u64::from(node.0).pow(2));
/// let total = network.reduce(&squares, |_, &square| Some(square), |a, b| a + b)?;
/// assert_eq!(total, Some(5));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// A driver can't look at a node's value:
///
/// ```compile_fail,E0608
/// fn peek(values: &congest_core::Local<u64>) -> u64 {
///     values[0]
/// }
/// ```
///
/// Nor can a closure carry a value out of its node, by assignment or through a cell:
///
/// ```compile_fail,E0594
/// fn sum(values: &congest_core::Local<u64>) -> u64 {
///     let mut sum = 0;
///     values.map(|_, value| sum += value);
///     sum
/// }
/// ```
///
/// ```compile_fail,E0277
/// fn last(values: &congest_core::Local<u64>) -> u64 {
///     let last = std::cell::Cell::new(0);
///     values.map(|_, &value| last.set(value));
///     last.get()
/// }
/// ```
///
/// # Panics
/// The methods that take a second `Local` panic if it belongs to another machine.
#[derive(Clone)]
pub struct Local<T> {
    pub(crate) meter: Arc<Meter>,
    pub(crate) nodes: Nodes,
    pub(crate) values: Vec<T>,
}

impl<T: Data> Local<T> {
    /// Each node computes a new value from its own.
    pub fn map<U: Data>(&self, compute: impl Fn(NodeId, &T) -> U + Sync) -> Local<U> {
        self.with(self.entries().map(|(node, value)| compute(node, value)).collect())
    }

    /// Like [`map`](Self::map), but gives each node its old value to keep or drop.
    pub fn into_map<U: Data>(mut self, compute: impl Fn(NodeId, T) -> U + Sync) -> Local<U> {
        let values = std::mem::take(&mut self.values).into_iter().enumerate();
        self.with(values.map(|(at, value)| compute(self.nodes.id(at), value)).collect())
    }

    /// Each node computes a new value from its two.
    ///
    /// # Panics
    /// If a node has a value here but none in `other`.
    pub fn zip<U: Data, V: Data>(
        &self,
        other: &Local<U>,
        compute: impl Fn(NodeId, &T, &U) -> V + Sync,
    ) -> Local<V> {
        let same = self.same_nodes(other);
        let pairs = self.entries().enumerate().map(|(at, (node, value))| {
            let at = if same { Some(at) } else { other.nodes.position(self.nodes.slot(at)) };
            compute(node, value, &other.values[at.expect("`other` has a value at each node")])
        });
        self.with(pairs.collect())
    }

    /// Each node changes its value.
    pub fn update(&mut self, change: impl Fn(NodeId, &mut T) + Sync) {
        self.meter.count(self.values.len());
        for (at, value) in self.values.iter_mut().enumerate() {
            change(self.nodes.id(at), value);
        }
    }

    /// Each node that has both values changes the first.
    pub fn update_with<U: Data>(
        &mut self,
        other: &Local<U>,
        change: impl Fn(NodeId, &mut T, &U) + Sync,
    ) {
        let same = self.same_nodes(other);
        self.meter.count(other.values.len());
        for (at, (node, value)) in other.entries().enumerate() {
            if let Some(at) =
                if same { Some(at) } else { self.nodes.position(other.nodes.slot(at)) }
            {
                change(node, &mut self.values[at], value);
            }
        }
    }

    /// Keeps values only at the nodes that compute `Some`. Work on the result takes time for those
    /// nodes alone.
    pub fn select<U: Data>(&self, compute: impl Fn(NodeId, &T) -> Option<U> + Sync) -> Local<U> {
        self.meter.count(self.values.len());
        let kept = |(at, (node, value))| Some((self.nodes.slot(at), compute(node, value)?));
        let (slots, values): (Vec<_>, _) = self.entries().enumerate().filter_map(kept).unzip();
        let nodes = Nodes { slots: Slots::Listed(slots.into()), layout: self.nodes.layout.clone() };
        Local { meter: self.meter.clone(), nodes, values }
    }

    #[inline]
    pub(crate) fn entries(&self) -> impl Iterator<Item = (NodeId, &T)> {
        self.values.iter().enumerate().map(|(at, value)| (self.nodes.id(at), value))
    }

    fn with<U>(&self, values: Vec<U>) -> Local<U> {
        self.meter.count(values.len());
        Local { meter: self.meter.clone(), nodes: self.nodes.clone(), values }
    }

    fn same_nodes<U>(&self, other: &Local<U>) -> bool {
        assert!(Arc::ptr_eq(&self.meter, &other.meter), "the values belong to different machines");
        self.nodes.is(&other.nodes)
    }
}

impl<T> fmt::Debug for Local<T> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Local").finish_non_exhaustive()
    }
}
