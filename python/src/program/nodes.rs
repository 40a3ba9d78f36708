//! One Python object at each node, as a program of the engine.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, OnceLock};

use congest_core::{Arrival, Congest, Local, Machine, Network, NodeId, Program, Wake, Wire, Words};
use pyo3::intern;
use pyo3::prelude::*;
use pyo3::types::{IntoPyDict, PyList};

use super::hosted::Hosted;
use super::message::Message;
use super::outbox::Outbox;
use crate::errors::ProgramError;

pub(super) struct Nodes {
    program: Arc<Hosted>,
    /// Each node's `NodeId`.
    ids: Py<PyList>,
    /// Each node's object, unless the run failed before it was made.
    objects: Vec<OnceLock<Py<PyAny>>>,
    outbox: Py<Outbox>,
}

/// What one node knows at the start.
#[derive(Clone, Default)]
struct View {
    neighbours: Vec<NodeId>,
    incoming: Vec<(NodeId, u64)>,
    outgoing: Vec<(NodeId, u64)>,
}

impl Nodes {
    /// Makes each node's object from what that node knows.
    pub fn start(
        py: Python<'_>,
        program: &Arc<Hosted>,
        network: &mut Congest,
    ) -> PyResult<(Self, Local<NodeId>)> {
        let count = AtomicUsize::new(0);
        let mut views = network.neighbours(|_, neighbours| {
            count.fetch_add(1, Ordering::Relaxed);
            View { neighbours: neighbours.into(), ..View::default() }
        });
        let edges = network.edges();
        network.fold_in(&edges, &mut views, |view, it| view.incoming.push((it.from, it.weight)));
        network.fold_out(&mut views, |view, it| view.outgoing.push((it.to, it.weight)));

        let facts = network.facts();
        let known = [
            ("source", facts.source.0.into()),
            ("n", facts.nodes),
            ("max_weight", facts.max_weight),
            ("diameter_bound", facts.diameter_bound),
            ("bandwidth", network.bandwidth().unwrap_or(u64::MAX)),
        ];
        let start = (count.into_inner(), network.clock(), known.into_py_dict(py)?);
        let ids: Py<PyList> = program.host.call_method1(py, "start", start)?.extract(py)?;
        let outbox = Py::new(py, Outbox::new(Arc::clone(program), ids.clone_ref(py)))?;
        let objects = ids.bind(py).iter().map(|_| OnceLock::new()).collect();
        let nodes = Self { program: Arc::clone(program), ids, objects, outbox };
        let states = network.draw(&views, |node, view, random| {
            let object = program.attempt(node, 0, |py| nodes.create(py, node, view, random.bits()));
            object.map(|it| nodes.objects[node.index()].set(it));
            node
        });
        Ok((nodes, states))
    }

    fn object(&self, node: NodeId) -> Option<&Py<PyAny>> {
        self.objects[node.index()].get()
    }

    fn create(&self, py: Python<'_>, node: NodeId, view: &View, seed: u64) -> PyResult<Py<PyAny>> {
        let id = |node: &NodeId| self.ids.bind(py).get_item(node.index());
        let weights = |edges: &[(NodeId, u64)]| {
            let pairs = edges.iter().map(|(node, weight)| Ok((id(node)?, *weight)));
            pairs.collect::<PyResult<Vec<_>>>()?.into_py_dict(py)
        };
        let neighbours = view.neighbours.iter().map(id).collect::<PyResult<Vec<_>>>()?;
        let own =
            (id(&node)?, neighbours, weights(&view.incoming)?, weights(&view.outgoing)?, seed);
        self.program.host.call_method1(py, intern!(py, "create"), own)
    }
}

impl Program for Nodes {
    type State = NodeId;
    type Message = Message;

    fn send(&self, &mut node: &mut NodeId, out: &mut impl congest_core::Outbox<Message>) -> Wake {
        let (Some(object), round) = (self.object(node), out.round()) else { return Wake::NEVER };
        let (woken, letters) = self.outbox.get().lend(node, round, || {
            self.program.attempt(node, round, |py| {
                wake("send", &object.bind(py).call_method1(intern!(py, "send"), (&self.outbox,))?)
            })
        });
        for letter in letters {
            match letter {
                (Some(to), message) => out.send(to, message),
                (None, message) => out.broadcast(message),
            }
        }
        woken.unwrap_or(Wake::NEVER)
    }

    fn receive(&self, &mut node: &mut NodeId, arrival: Arrival, message: &Message) -> Wake {
        let Some(object) = self.object(node) else { return Wake::NEVER };
        let woken = self.program.attempt(node, arrival.round, |py| {
            let ids = self.ids.bind(py);
            let given =
                (message.to_python(ids)?, ids.get_item(arrival.from.index())?, arrival.weight);
            wake("receive", &object.bind(py).call_method1(intern!(py, "receive"), given)?)
        });
        woken.unwrap_or(Wake::NEVER)
    }

    fn show(&self, &node: &NodeId) -> Option<(&'static str, u64)> {
        let (object, (attribute, label)) = (self.object(node)?, self.program.shown?);
        Python::attach(|py| {
            let value = object.bind(py).getattr(attribute).ok()?;
            // An id would be shown as a number, which is not its node's name.
            let is_id = value.get_type().is(self.ids.bind(py).get_item(0).ok()?.get_type());
            Some((label, value.extract().ok().filter(|_| !is_id)?))
        })
    }

    fn in_words(&self, message: &Message) -> Option<Words> {
        let sentence = self.program.says.as_ref();
        sentence.and_then(|it| message.in_sentence(it)).or_else(|| message.in_words())
    }
}

/// What the `result` of a `method` asks for.
fn wake(method: &str, result: &Bound<'_, PyAny>) -> PyResult<Wake> {
    if result.is_none() {
        return Ok(Wake::NEVER);
    }
    result.extract().map(Wake::next_if).or_else(|_| match result.extract::<u64>() {
        Ok(round @ 1..) if round < 1 << 62 => Ok(Wake::at(round)),
        _ => Err(ProgramError::new_err(format!(
            "{method} returned {}, but it may return only True, False, None or a round from 1",
            result.repr()?
        ))),
    })
}
