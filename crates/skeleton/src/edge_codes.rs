//! How skeleton edges are written on their way to the root and back.

use std::collections::HashMap;

use congest_core::{BitSink, BitSource, NodeId, Wire, wire_enum};

use crate::sequential::Shortcut;

/// An edge of a forest that is listed depth first, so that its tail is mostly clear from the edge before.
#[derive(Clone, Copy)]
pub(crate) struct Branch {
    tail: Tail,
    head: NodeId,
    weight: u64,
}

#[derive(Clone, Copy)]
enum Tail {
    /// The head of the edge before.
    Child,
    /// The tail of the edge before.
    Sibling,
    Other(NodeId),
}

impl Wire for Branch {
    fn put(&self, out: &mut impl BitSink) {
        out.field("from the last head", &matches!(self.tail, Tail::Child));
        match self.tail {
            Tail::Child => {}
            Tail::Sibling => out.field("new tail", &None::<NodeId>),
            Tail::Other(tail) => out.field("new tail", &Some(tail)),
        }
        out.field("head", &self.head);
        out.field("weight", &self.weight);
    }

    fn get(from: &mut BitSource<'_>) -> Option<Self> {
        let tail = match from.flag()? {
            true => Tail::Child,
            false => Option::get(from)?.map_or(Tail::Sibling, Tail::Other),
        };
        Some(Self { tail, head: from.node()?, weight: from.number()? })
    }
}

impl Branch {
    /// The most bits that one takes beyond those of a [`Shortcut`].
    pub const EXTRA_BITS: u64 = 2;

    /// Lists a `forest`, in which an edge comes after the edge into its tail. A node's leaves go
    /// first, because the next edge then has the same tail.
    pub fn list(forest: &[Shortcut]) -> Vec<Self> {
        let mut children: HashMap<NodeId, Vec<Shortcut>> = HashMap::new();
        forest.iter().for_each(|&edge| children.entry(edge.tail).or_default().push(edge));
        let (mut branches, mut last, mut open) = (Vec::new(), None::<Shortcut>, Vec::new());
        for first in forest {
            let mut node = first.tail;
            loop {
                let mut edges = children.remove(&node).unwrap_or_default();
                edges.sort_by_key(|edge| !children.contains_key(&edge.head));
                open.append(&mut edges);
                let Some(edge @ Shortcut { tail, head, weight }) = open.pop() else { break };
                let tail = match last.replace(edge) {
                    Some(last) if last.head == tail => Tail::Child,
                    Some(last) if last.tail == tail => Tail::Sibling,
                    _ => Tail::Other(tail),
                };
                branches.push(Self { tail, head, weight });
                node = head;
            }
        }
        branches
    }

    /// The edges of a [`list`](Self::list).
    pub fn edges(branches: Vec<Self>) -> Vec<Shortcut> {
        let mut last = Shortcut { tail: NodeId(0), head: NodeId(0), weight: 0 };
        let edge = |Self { tail, head, weight }| {
            let tail = match tail {
                Tail::Child => last.head,
                Tail::Sibling => last.tail,
                Tail::Other(tail) => tail,
            };
            last = Shortcut { tail, head, weight };
            last
        };
        branches.into_iter().map(edge).collect()
    }
}

/// On links too narrow for a whole [`Shortcut`], its tail and then its weight travel apart.
#[derive(Clone, Copy)]
pub(crate) enum Half {
    Tail { head: NodeId, tail: NodeId },
    Weight { head: NodeId, weight: u64 },
}
wire_enum!(Half { Tail { head, tail }, Weight { head, weight } });

impl Half {
    pub fn of(Shortcut { tail, head, weight }: Shortcut) -> [Self; 2] {
        [Self::Tail { head, tail }, Self::Weight { head, weight }]
    }

    /// One node's items arrive in order, so a weight belongs to its head's latest tail.
    pub fn join(halves: Vec<Self>) -> Vec<Shortcut> {
        let mut tails = HashMap::new();
        let whole = |half| match half {
            Self::Tail { head, tail } => tails.insert(head, tail).and(None),
            Self::Weight { head, weight } => Some(Shortcut { tail: tails[&head], head, weight }),
        };
        halves.into_iter().filter_map(whole).collect()
    }
}
