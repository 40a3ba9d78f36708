//! The record of a run, as JSON Lines.

use std::collections::HashMap;
use std::fmt;
use std::io::{BufWriter, Write};

use serde_json::{Map, Value, json};

use crate::processes::Processes;
use crate::wire::describe;
use crate::{Encoding, Error, NodeId, Result, Wire};

/// Where and how a run is recorded.
///
/// The first line has `format_version`. Every other line has `round`, and is one of:
///
/// | Keys | Meaning |
/// |---|---|
/// | `from`, `bits`, `phase`, `message` | A message of that round. `to` is there if it is no broadcast. `probe` is there if it carries a probe for quiet, and the program's own message, if any, is then `message.with`. |
/// | `enter` or `leave` | A phase opens or closes after that round. |
/// | `show`, `node`, `value` | After that round, the node's value under a label changed. `null` clears it. |
///
/// In a run across processes, every process needs a transcript, and only rank 0's is written to.
pub struct Transcript {
    out: BufWriter<Box<dyn Write + Send>>,
    name: Box<dyn Fn(NodeId) -> String + Send>,
    header: Map<String, Value>,
}

impl Transcript {
    /// The `format_version` that is written.
    pub const FORMAT_VERSION: u64 = 1;

    /// Records to `out`, naming each node by its id.
    pub fn new(out: impl Write + Send + 'static) -> Self {
        let header = Map::from_iter([("format_version".into(), Self::FORMAT_VERSION.into())]);
        Self { out: BufWriter::new(Box::new(out)), name: Box::new(|id| id.to_string()), header }
    }

    /// Names the nodes.
    pub fn names(mut self, name: impl Fn(NodeId) -> String + Send + 'static) -> Self {
        self.name = Box::new(name);
        self
    }

    /// Adds a key to the first line.
    pub fn header(mut self, key: &str, value: impl Into<Value>) -> Self {
        self.header.insert(key.into(), value.into());
        self
    }
}

impl fmt::Debug for Transcript {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Transcript").field("header", &self.header).finish_non_exhaustive()
    }
}

/// A [`Transcript`] being written. Each process renders its own nodes' lines, and rank 0 merges them.
pub struct Recorder {
    transcript: Transcript,
    encoding: Encoding,
    is_writer: bool,
    phases: Vec<String>,
    path: String,
    shown: HashMap<(&'static str, NodeId), Value>,
    /// Lines not yet written, each under a key that puts a round's messages before its displays.
    lines: Vec<(u64, Vec<u8>)>,
}

/// One line's worth of message.
pub(crate) struct Sent<'a, M> {
    pub from: NodeId,
    pub to: Option<NodeId>,
    pub bits: u64,
    pub message: Option<&'a M>,
    pub probe: bool,
}

impl Recorder {
    /// Starts the transcript of a machine in one process.
    pub fn new(transcript: Transcript, encoding: Encoding) -> Self {
        Self::for_process(transcript, encoding, true)
    }

    /// Writes one broadcast.
    pub fn broadcast(&mut self, round: u64, from: NodeId, message: &impl Wire) -> Result<()> {
        let bits = self.encoding.size(message);
        self.message(round, Sent { from, to: None, bits, message: Some(message), probe: false });
        self.flush(None)
    }

    /// Writes what is left.
    pub fn finish(self) -> Result<()> {
        self.close(None)
    }

    pub(crate) fn for_process(transcript: Transcript, encoding: Encoding, is_writer: bool) -> Self {
        let header = Value::Object(transcript.header.clone());
        let (phases, path, shown, lines) = Default::default();
        let mut recorder = Self { transcript, encoding, is_writer, phases, path, shown, lines };
        recorder.push_once(0, &header);
        recorder
    }

    /// Notes that a phase opens after `round`.
    pub fn enter(&mut self, round: u64, name: &str) {
        self.phases.push(name.to_owned());
        self.note_phase(round, "enter", name);
    }

    /// Notes that the innermost phase closes after `round`.
    pub fn leave(&mut self, round: u64) {
        if let Some(name) = self.phases.pop() {
            self.note_phase(round, "leave", &name);
        }
    }

    fn note_phase(&mut self, round: u64, event: &str, name: &str) {
        self.path = self.phases.join(" / ");
        self.push_once(2 * round + 1, &json!({ "round": round, event: name }));
    }

    pub(crate) fn message<M: Wire>(&mut self, round: u64, sent: Sent<'_, M>) {
        let name = &self.transcript.name;
        let message = match (sent.message.map(|it| describe(it, self.encoding, name)), sent.probe) {
            (Some(message), false) => message,
            (Some(message), true) => json!({ "busy": true, "with": message }),
            (None, _) => json!({ "busy": true }),
        };
        let mut line = json!({
            "round": round, "from": name(sent.from), "bits": sent.bits,
            "phase": self.path, "message": message,
        });
        if let Some(to) = sent.to {
            line["to"] = name(to).into();
        }
        if sent.probe {
            line["probe"] = "busy".into();
        }
        self.push(2 * round, &line);
    }

    /// Notes a node's value under `label`, if it differs from the last one.
    pub(crate) fn show(
        &mut self,
        round: u64,
        label: &'static str,
        node: NodeId,
        value: Option<impl Wire>,
    ) {
        let name = &self.transcript.name;
        let value = describe(&value, self.encoding, name);
        if *self.shown.get(&(label, node)).unwrap_or(&Value::Null) != value {
            let line = json!({ "round": round, "show": label, "node": name(node), "value": value });
            self.push(2 * round + 1, &line);
            self.shown.insert((label, node), value);
        }
    }

    /// Writes the lines so far. All processes must call this at the same points.
    pub(crate) fn flush(&mut self, processes: Option<&mut Processes>) -> Result<()> {
        if let Some(processes) = processes {
            self.lines = processes.collect(std::mem::take(&mut self.lines))?;
            self.lines.sort_by_key(|&(key, _)| key);
        }
        let out = &mut self.transcript.out;
        self.lines
            .drain(..)
            .try_for_each(|(_, line)| out.write_all(&line))
            .map_err(Error::Transcript)
    }

    pub(crate) fn close(mut self, processes: Option<&mut Processes>) -> Result<()> {
        self.flush(processes)?;
        self.transcript.out.flush().map_err(Error::Transcript)
    }

    fn push(&mut self, key: u64, line: &Value) {
        self.lines.push((key, format!("{line}\n").into_bytes()));
    }

    /// Adds a line that belongs to no node.
    fn push_once(&mut self, key: u64, line: &Value) {
        if self.is_writer {
            self.push(key, line);
        }
    }
}
