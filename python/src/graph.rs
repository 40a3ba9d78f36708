//! A graph that is ready to run on. Python knows its nodes by their ids.

use std::path::PathBuf;
use std::sync::Arc;

use congest_core::{NodeId, Share};
use congest_graphs::{Name, NamedGraph, ReadOptions, Spec};
use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;

use crate::errors::{self, OptionError, with_keywords};
use crate::monitor::Monitor;

#[pyclass(frozen, module = "congest._native")]
pub struct Graph(pub Arc<NamedGraph>);

impl From<NamedGraph> for Graph {
    fn from(named: NamedGraph) -> Self {
        Self(Arc::new(named))
    }
}

/// The fields of `congest._load.Reading`.
#[derive(FromPyObject)]
pub struct Reading {
    column: Option<String>,
    undirected: Option<bool>,
    decimals: Option<u32>,
    format: Option<String>,
    names: Option<String>,
}

impl Reading {
    pub fn options(self) -> PyResult<ReadOptions> {
        let mut options = ReadOptions::default();
        let format = self.format.map(|name| name.parse()).transpose();
        options.format =
            format.map_err(|fault| OptionError::new_err(format!("format: {fault}")))?;
        (options.weight, options.undirected) = (self.column, self.undirected == Some(true));
        (options.decimals, options.names) = (self.decimals, self.names);
        options.memory_limit = Some(sssp_lab::usable_memory());
        Ok(options)
    }
}

#[pymethods]
impl Graph {
    #[staticmethod]
    fn read(py: Python<'_>, path: PathBuf, reading: Reading) -> PyResult<Self> {
        let options = reading.options()?;
        let named =
            Monitor::silent().aside(py, move || congest_graphs::read_path(path, &options))?;
        named.map(Into::into).map_err(errors::of_file)
    }

    #[staticmethod]
    fn generate(py: Python<'_>, spec: String) -> PyResult<Self> {
        let generate = move || sssp_lab::generate(&spec.parse::<Spec>()?, Share::WHOLE);
        Monitor::silent().aside(py, generate)?.map(Into::into).map_err(errors::of_lab)
    }

    fn reversed(&self, py: Python<'_>) -> PyResult<Self> {
        let named = Arc::clone(&self.0);
        Monitor::silent().aside(py, move || NamedGraph::clone(&named).reversed().into())
    }

    #[getter]
    fn description(&self) -> &str {
        &self.0.description
    }

    #[getter]
    fn decimals(&self) -> u32 {
        self.0.decimals
    }

    #[getter]
    fn weights_rounded(&self) -> bool {
        self.0.weights_rounded
    }

    #[getter]
    fn edge_count(&self) -> u64 {
        self.0.graph.size().edges
    }

    #[getter]
    fn default_source(&self) -> u32 {
        self.0.default_source.0
    }

    fn warnings(&self) -> Vec<String> {
        self.0.warnings.iter().map(|warning| with_keywords(warning)).collect()
    }

    fn direction_hint(&self, py: Python<'_>, source: u32) -> Option<String> {
        py.detach(|| self.0.direction_hint_from(NodeId(source))).map(|hint| with_keywords(&hint))
    }

    /// An integer for each node of a numbered graph, and otherwise a string.
    fn nodes<'py>(&self, py: Python<'py>) -> PyResult<Vec<Bound<'py, PyAny>>> {
        let node = |name| match name {
            Name::Number(number) => number.into_bound_py_any(py),
            Name::Text(text) => text.into_bound_py_any(py),
        };
        self.0.names.iter().map(node).collect()
    }

    fn name(&self, node: u32) -> String {
        self.0.names.name(NodeId(node)).to_string()
    }

    /// The node with this name or label. Failing that, the fault in words and the nearest nodes.
    fn find(&self, name: &str) -> (Option<u32>, String, Vec<u32>) {
        match self.0.find(name) {
            Ok(node) => (Some(node.0), String::new(), vec![node.0]),
            Err(unknown) => {
                let nearest = unknown.nearest.iter().filter_map(|it| self.0.names.find(it).ok());
                (None, unknown.to_string(), nearest.map(|node| node.0).collect())
            }
        }
    }

    fn edges(&self) -> Vec<(u32, u32, u64)> {
        self.0.graph.edges().map(|edge| (edge.from.0, edge.to.0, edge.weight)).collect()
    }
}
