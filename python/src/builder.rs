//! Turning Python's edges into a graph.

use std::collections::HashSet;

use congest_core::NodeId;
use congest_graphs::{GraphBuilder, Names, Weight};
use pyo3::exceptions::{PyKeyError, PyTypeError};
use pyo3::prelude::*;
use pyo3::types::{PyDict, PyFloat, PyList, PyString, PyTuple};

use crate::errors::{GraphError, WeightError};
use crate::graph::Graph;
use crate::monitor::Monitor;
use crate::weight::weight;

type Object<'py> = Bound<'py, PyAny>;

/// Collects edges between any hashable nodes.
#[pyclass(module = "congest._native")]
pub struct Builder {
    /// Each node's id. A node that is not in it yet is added.
    #[pyo3(get)]
    ids: Py<PyDict>,
    /// The key of the weight among an edge's attributes, or `None` to make every weight 1.
    key: Py<PyAny>,
    is_undirected: bool,
    edges: GraphBuilder,
    seen: u64,
    /// Whether a finite weight was not an integer by type.
    #[pyo3(get)]
    has_floats: bool,
    /// Whether any edge had a weight.
    #[pyo3(get)]
    has_weights: bool,
    /// The ends of the first edge that had none, and the keys of the numbers that it had instead.
    #[pyo3(get)]
    weightless: Option<Py<PyTuple>>,
}

/// A node, with its id.
type End<'a, 'py> = (&'a Object<'py>, NodeId);

#[pymethods]
impl Builder {
    #[new]
    fn new(ids: Py<PyDict>, key: Py<PyAny>, is_undirected: bool) -> Self {
        let (edges, seen, has_floats, has_weights, weightless) = Default::default();
        Self { ids, key, is_undirected, edges, seen, has_floats, has_weights, weightless }
    }

    /// Adds what networkx's `adjacency()` yields.
    fn add_adjacency(&mut self, adjacency: &Object<'_>, is_multigraph: bool) -> PyResult<()> {
        for row in adjacency.try_iter()? {
            let (tail, heads): (Object<'_>, Object<'_>) = row?.extract()?;
            let tail = (&tail, self.id(&tail)?);
            for_each_item(&heads, |head, data| {
                let head = (&head, self.id(&head)?);
                match is_multigraph {
                    true => for_each_item(&data, |_, data| self.add_attributed(tail, head, &data)),
                    false => self.add_attributed(tail, head, &data),
                }
            })?;
        }
        Ok(())
    }

    /// Adds edges of the forms `(u, v)`, `(u, v, weight)` and `(u, v, attributes)`.
    fn add_edges(&mut self, edges: &Object<'_>) -> PyResult<()> {
        for (position, edge) in edges.try_iter()?.enumerate() {
            let edge = edge?;
            let parts: Vec<_> = match (edge.cast::<PyTuple>(), edge.cast::<PyList>()) {
                (Ok(tuple), _) => tuple.iter().collect(),
                (_, Ok(list)) => list.iter().collect(),
                _ => Vec::new(),
            };
            let ([tail, head] | [tail, head, _]) = &parts[..] else {
                return Err(GraphError::new_err(format!(
                    "edge {position} is {}, where (u, v), (u, v, weight) or (u, v, attributes) is expected",
                    edge.repr()?
                )));
            };
            if is_missing(tail) || is_missing(head) {
                let edge = edge.repr()?;
                return Err(GraphError::new_err(format!("edge {position} lacks a node: {edge}")));
            }
            let (tail, head) = ((tail, self.id(tail)?), (head, self.id(head)?));
            match parts.get(2).filter(|_| !self.key.is_none(edge.py())) {
                Some(data) if data.is_instance_of::<PyDict>() => {
                    self.add_attributed(tail, head, data)?;
                }
                given => self.add(tail, head, given)?,
            }
        }
        Ok(())
    }

    fn finish(
        &mut self,
        py: Python<'_>,
        description: String,
        decimals: Option<u32>,
        is_direction_assumed: bool,
    ) -> PyResult<Graph> {
        let (names, edges) = (names(self.ids.bind(py))?, std::mem::take(&mut self.edges));
        if names.is_empty() {
            return Err(GraphError::new_err("the graph has no nodes"));
        }
        let named = Monitor::silent().aside(py, move || edges.finish(names, decimals))?;
        let mut named = named.map_err(|fault| WeightError::new_err(fault.to_string()))?;
        (named.description, named.is_direction_assumed) = (description, is_direction_assumed);
        Ok(named.into())
    }
}

impl Builder {
    fn id(&self, node: &Object<'_>) -> PyResult<NodeId> {
        let ids = self.ids.bind(node.py());
        match ids.get_item(node) {
            Ok(Some(id)) => id.extract().map(NodeId),
            Ok(None) => ids.set_item(node, ids.len()).map(|()| NodeId(ids.len() as u32 - 1)),
            Err(error) if error.is_instance_of::<PyTypeError>(node.py()) => {
                Err(GraphError::new_err(format!("the node {} is not hashable", node.repr()?)))
            }
            Err(error) => Err(error),
        }
    }

    fn add_attributed(&mut self, tail: End, head: End, data: &Object<'_>) -> PyResult<()> {
        let (py, key) = (data.py(), self.key.bind(data.py()));
        let given = match data.cast_exact::<PyDict>() {
            _ if key.is_none() => None,
            Ok(data) => data.get_item(key)?,
            Err(_) => match data.get_item(key) {
                Err(error) if error.is_instance_of::<PyKeyError>(py) => None,
                found => Some(found?),
            },
        };
        match given {
            // As in networkx, this hides the edge.
            Some(given) if given.is_none() => return Ok(()),
            Some(_) => {}
            None => self.note_weightless(tail.0, head.0, Some(data))?,
        }
        self.add(tail, head, given.as_ref())
    }

    fn note_weightless(
        &mut self,
        tail: &Object<'_>,
        head: &Object<'_>,
        attributes: Option<&Object<'_>>,
    ) -> PyResult<()> {
        if self.weightless.is_some() {
            return Ok(());
        }
        let mut keys = Vec::new();
        if let Some(attributes) = attributes {
            for_each_item(attributes, |key, value| {
                keys.extend(weight(&value)?.is_ok().then_some(key));
                Ok(())
            })?;
        }
        self.weightless = Some((tail, head, keys).into_pyobject(tail.py())?.unbind());
        Ok(())
    }

    fn add(&mut self, (u, tail): End, (v, head): End, given: Option<&Object<'_>>) -> PyResult<()> {
        self.seen += 1;
        if self.seen.is_multiple_of(1 << 14) {
            u.py().check_signals()?;
        }
        self.has_weights |= given.is_some();
        let (weight, is_integer) = match given {
            None => {
                self.note_weightless(u, v, None)?;
                (Weight::from(1), true)
            }
            Some(given) => match weight(given)? {
                Ok(weight) => weight,
                Err(fault) => {
                    let (u, v) = (u.repr()?, v.repr()?);
                    return Err(WeightError::new_err(format!("edge ({u}, {v}): {fault}")));
                }
            },
        };
        self.has_floats |= !is_integer && weight != Weight::INFINITE;
        self.edges.add(tail, head, weight);
        if self.is_undirected {
            self.edges.add(head, tail, weight);
        }
        Ok(())
    }
}

/// The columns of an edge's two ends, if their names tell them.
#[pyfunction]
pub fn end_columns(names: Vec<String>) -> Option<(usize, usize)> {
    congest_graphs::end_columns(&names)
}

fn for_each_item<'py>(
    mapping: &Object<'py>,
    mut visit: impl FnMut(Object<'py>, Object<'py>) -> PyResult<()>,
) -> PyResult<()> {
    if let Ok(dictionary) = mapping.cast_exact::<PyDict>() {
        return dictionary.iter().try_for_each(|(key, value)| visit(key, value));
    }
    mapping.call_method0("items")?.try_iter()?.try_for_each(|item| {
        let (key, value) = item?.extract()?;
        visit(key, value)
    })
}

fn is_missing(node: &Object<'_>) -> bool {
    node.is_none() || node.cast::<PyFloat>().is_ok_and(|float| float.value().is_nan())
}

/// A different text for each node. Of nodes that print alike, such as 1 and "1", the later gets a number.
fn names(ids: &Bound<'_, PyDict>) -> PyResult<Names> {
    let text = |node: Object<'_>| match node.cast_exact::<PyString>() {
        Ok(text) => Ok(text.to_string_lossy().into_owned()),
        Err(_) => Ok(node.str()?.to_string_lossy().into_owned()),
    };
    let mut texts: Vec<String> = ids.keys().iter().map(text).collect::<PyResult<_>>()?;
    let mut taken = HashSet::with_capacity(texts.len());
    let repeats: Vec<_> = (0..texts.len()).filter(|&id| !taken.insert(&texts[id])).collect();
    let renamed = repeats.into_iter().map(|id| {
        let mut name = format!("{} #{id}", texts[id]);
        while taken.contains(&name) {
            name.insert(texts[id].len() + 1, '#');
        }
        (id, name)
    });
    for (id, name) in renamed.collect::<Vec<_>>() {
        texts[id] = name;
    }
    Ok(texts.into_iter().collect())
}
