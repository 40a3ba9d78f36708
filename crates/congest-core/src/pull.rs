//! [`Machine::pull`](crate::Machine::pull) as a node program, for any network.

use std::marker::PhantomData;

use crate::{
    Arrival, Data, InEdge, Local, Network, NodeId, Outbox, Program, Result, Until, Wake, Wire,
    Words,
};

/// Implements [`Machine::pull`](crate::Machine::pull) by one round of messages.
pub fn pull_by_messages<N: Network, T: Data, V: Wire>(
    network: &mut N,
    edges: &N::Edges,
    at: &mut Local<T>,
    tell: impl Fn(&T) -> Option<V> + Sync,
    visit: impl Fn(&mut T, InEdge, Option<&V>) -> Option<u64> + Sync,
) -> Result<N::Edges> {
    let mut mail = at.map(|_, own| Mail { own: own.clone(), told: tell(own), heard: Vec::new() });
    network.run(&Tell(PhantomData), edges, &mut mail, Until::Rounds(1))?;
    let edges = network.map_edges(edges, &mut mail, |Mail { own, heard, .. }, edge| {
        let found = heard.binary_search_by_key(&edge.from, |&(from, _)| from);
        visit(own, edge, found.ok().map(|position| &heard[position].1))
    });
    *at = mail.into_map(|_, mail| mail.own);
    Ok(edges)
}

#[derive(Clone)]
struct Mail<T, V> {
    own: T,
    told: Option<V>,
    heard: Vec<(NodeId, V)>,
}

struct Tell<T, V>(PhantomData<(T, V)>);

impl<T: Data, V: Wire> Program for Tell<T, V> {
    type State = Mail<T, V>;
    type Message = V;
    const EDGES_ONLY: bool = true;

    fn in_words(&self, value: &V) -> Option<Words> {
        Some(Words::of(value))
    }

    fn send(&self, mail: &mut Mail<T, V>, out: &mut impl Outbox<V>) -> Wake {
        if let Some(value) = mail.told.take() {
            out.broadcast(value);
        }
        Wake::NEVER
    }

    fn receive(&self, mail: &mut Mail<T, V>, arrival: Arrival, value: &V) -> Wake {
        if arrival.weight.is_some() {
            mail.heard.push((arrival.from, value.clone()));
        }
        Wake::NEVER
    }
}
