//! Building a breadth-first tree, with an echo that tells its root about the network.
//!
//! A node joins under the lowest neighbour that it first hears from, and names that parent to all
//! its neighbours. So two rounds after joining it knows its children. Once they have all reported,
//! it reports too. The root's last child reports in round 2H + 2, for a tree of height H.

use std::marker::PhantomData;

use smallvec::SmallVec;

use crate::{
    Arrival, BitSink, BitSource, Encoding, NodeId, Outbox, Program, Wake, Wire, Words, wire_struct,
    words,
};

/// The depth of a node that the tree has not reached.
pub(super) const OUTSIDE: u32 = u32::MAX;

/// What a node knows about its subtree.
#[derive(Clone, Copy, Debug)]
pub(super) struct Summary {
    pub nodes: u32,
    /// The depth of the deepest node.
    pub height: u32,
    pub max_weight: u64,
}
wire_struct!(Summary { nodes, height, max_weight }, |it| {
    let (size, heaviest) = (it.nodes, Words::weight(it.max_weight));
    words!("size {}, greatest depth {}, heaviest edge {}", size, it.height, heaviest)
});

/// A [`Summary`] whose counts are as wide as an id. That is often longer, but its worst case fits
/// beside a background program.
#[derive(Clone, Copy)]
pub(super) struct Packed(Summary);

impl Packed {
    /// The most bits of a report, from what nodes know before the setup. A word holds n·(W + 1).
    pub fn most_bits(encoding: Encoding, word_bits: u64) -> u64 {
        let id_bits = encoding.size(&NodeId(0));
        let max_weight = (1 << (word_bits + 1).saturating_sub(id_bits).min(63)) - 1;
        encoding.size(&Note::Report(Self(Summary { nodes: 1, height: 0, max_weight })))
    }
}

impl Wire for Packed {
    fn put(&self, out: &mut impl BitSink) {
        out.field("other nodes", &Count(self.0.nodes - 1));
        out.field("height", &Count(self.0.height));
        out.field("max_weight", &self.0.max_weight);
    }

    fn get(from: &mut BitSource<'_>) -> Option<Self> {
        let (Count(others), Count(height), max_weight) = Wire::get(from)?;
        Some(Self(Summary { nodes: others.checked_add(1)?, height, max_weight }))
    }

    fn in_words(&self) -> Option<Words> {
        self.0.in_words()
    }
}

impl From<Summary> for Packed {
    fn from(summary: Summary) -> Self {
        Self(summary)
    }
}

impl From<Packed> for Summary {
    fn from(packed: Packed) -> Self {
        packed.0
    }
}

/// A number below n.
#[derive(Clone, Copy)]
struct Count(u32);

impl Wire for Count {
    fn put(&self, out: &mut impl BitSink) {
        out.fixed(self.0.into(), out.id_bits());
    }

    fn get(from: &mut BitSource<'_>) -> Option<Self> {
        from.node().map(|id| Self(id.0))
    }
}

/// One of the two encodings of a [`Summary`].
pub(super) trait Echo: Wire + Copy + From<Summary> + Into<Summary> {}

impl Echo for Summary {}
impl Echo for Packed {}

#[derive(Clone)]
pub(super) struct Member {
    id: NodeId,
    pub depth: u32,
    pub parent: NodeId,
    /// In ascending order.
    pub children: SmallVec<[NodeId; 4]>,
    pub subtree: Summary,
    /// The nodes in the largest subtree of a child.
    pub largest_branch: u32,
    /// The round in which it reported.
    pub echo: u32,
    unreported_children: u32,
}

impl Member {
    pub fn new(id: NodeId, root: NodeId) -> Self {
        Self {
            id,
            depth: if id == root { 0 } else { OUTSIDE },
            parent: id,
            children: SmallVec::new(),
            subtree: Summary { nodes: 1, height: 0, max_weight: 0 },
            largest_branch: 0,
            echo: 0,
            unreported_children: 0,
        }
    }
}

#[derive(Clone)]
pub(super) enum Note<E> {
    Joined { parent: NodeId },
    Report(E),
}

impl<E: Echo> Wire for Note<E> {
    fn put(&self, out: &mut impl BitSink) {
        out.field("report", &matches!(self, Self::Report(_)));
        match self {
            Self::Joined { parent } => out.field("parent", parent),
            Self::Report(summary) => summary.put(out),
        }
    }

    fn get(from: &mut BitSource<'_>) -> Option<Self> {
        Some(match from.flag()? {
            false => Self::Joined { parent: from.node()? },
            true => Self::Report(E::get(from)?),
        })
    }

    fn in_words(&self) -> Option<Words> {
        Some(match self {
            Self::Joined { parent } => words!("I am in the tree, and my parent is {}", *parent),
            Self::Report(summary) => words!("my subtree is complete: {}", Words::of(summary)),
        })
    }
}

pub(super) struct Bfs<E>(pub PhantomData<E>);

impl<E: Echo> Program for Bfs<E> {
    type State = Member;
    type Message = Note<E>;

    #[inline]
    fn send(&self, member: &mut Member, out: &mut impl Outbox<Note<E>>) -> Wake {
        if out.round() == u64::from(member.depth) + 1 {
            out.broadcast(Note::Joined { parent: member.parent });
            return Wake::at(out.round() + 2);
        }
        if member.unreported_children == 0 && member.depth > 0 {
            member.echo = out.round() as u32;
            out.broadcast(Note::Report(member.subtree.into()));
        }
        Wake::NEVER
    }

    #[inline]
    fn receive(&self, member: &mut Member, arrival: Arrival, note: &Note<E>) -> Wake {
        match *note {
            Note::Joined { .. } if member.depth == OUTSIDE => {
                (member.depth, member.parent) = (arrival.round as u32, arrival.from);
                member.subtree.height = member.depth;
                return Wake::NEXT;
            }
            Note::Joined { parent } if parent == member.id => {
                member.children.push(arrival.from);
                member.unreported_children += 1;
            }
            Note::Report(branch) if member.children.binary_search(&arrival.from).is_ok() => {
                let (own, branch): (_, Summary) = (&mut member.subtree, branch.into());
                own.nodes += branch.nodes;
                own.height = own.height.max(branch.height);
                own.max_weight = own.max_weight.max(branch.max_weight);
                member.largest_branch = member.largest_branch.max(branch.nodes);
                member.unreported_children -= 1;
                return Wake::next_if(member.unreported_children == 0);
            }
            _ => {}
        }
        Wake::NEVER
    }
}
