//! A run's measures, counted again from its transcript alone.

use std::collections::{BTreeMap, HashMap};

use congest_core::{Graph, NodeId};
use serde_json::{Value, json};

/// What crossed the links.
#[derive(Debug, PartialEq, Eq)]
pub struct Recount {
    /// The lines that are messages.
    pub messages: u64,
    /// Their arrivals.
    pub deliveries: u64,
    /// The bits of those.
    pub bits: u64,
    /// The most arrivals over one link in one direction.
    pub congestion: u64,
}

fn node(name: &Value) -> Option<NodeId> {
    Some(NodeId(name.as_str()?.parse().ok()?))
}

fn round(line: &Value) -> u64 {
    line["round"].as_u64().unwrap_or(0)
}

impl Recount {
    /// Counts the `lines` of a transcript that names the nodes of `graph` by their ids.
    ///
    /// # Panics
    /// If a link carries two messages in a round.
    pub fn of(graph: &Graph, lines: &[Value]) -> Self {
        let mut sends = BTreeMap::new();
        for (line, from) in lines.iter().filter_map(|line| Some((line, node(&line["from"])?))) {
            let earlier = sends.insert((round(line), from, node(&line["to"])), &line["bits"]);
            assert!(earlier.is_none(), "a second message: {line}");
        }
        let (mut bits, mut by_link) = (0, HashMap::<_, u64>::new());
        for (&(round, from, to), size) in &sends {
            // Beside messages for single neighbours, a probe goes over the other links.
            let is_free = |next: NodeId| !sends.contains_key(&(round, from, Some(next)));
            for &next in
                graph.neighbours(from).iter().filter(|&&it| to.map_or(is_free(it), |to| to == it))
            {
                bits += size.as_u64().unwrap();
                *by_link.entry((from, next)).or_default() += 1;
            }
        }
        let (deliveries, congestion) =
            (by_link.values().sum(), by_link.into_values().max().unwrap_or(0));
        Self { messages: sends.len() as u64, deliveries, bits, congestion }
    }

    /// The working rounds of a run of this many `rounds`, on more than one node and with whole messages.
    /// A background program must end only with the run, or while the driver is not racing it.
    pub fn working_rounds(lines: &[Value], rounds: u64) -> u64 {
        let (mut last_work, mut overhead, mut parents) = (0, 0, HashMap::new());
        let (mut stops_in_a_row, stop) = (0, json!({ "kind": "stop" }));
        for lines in lines.chunk_by(|a, b| round(a) == round(b)) {
            let (now, mut has_stop, mut is_known_quiet) = (round(&lines[0]), false, false);
            let height = height(&parents);
            for line in lines {
                let message = &line["message"];
                let is_shared = message.get("background").or(message.get("foreground")).is_some();
                let foreground =
                    if is_shared { message.get("foreground") } else { line.get("message") };
                let is_work = |part: &Value| *part != stop && *part != json!({ "busy": true });
                if message.get("background").is_some_and(is_work)
                    || (foreground.is_some_and(is_work) && line["phase"] != "setup")
                {
                    last_work = now;
                }
                has_stop |= foreground == Some(&stop);
                is_known_quiet |=
                    line["leave"] == "setup" || (now == rounds && message["background"] == stop);
                if line["show"] == "tree parent" {
                    parents.insert(node(&line["node"]), node(&line["value"]));
                }
            }
            stops_in_a_row = if has_stop { stops_in_a_row + 1 } else { 0 };
            if is_known_quiet || (has_stop && stops_in_a_row == height) {
                (overhead, last_work, stops_in_a_row) = (overhead + now - last_work, now, 0);
            }
        }
        rounds - overhead
    }
}

fn height(parents: &HashMap<Option<NodeId>, Option<NodeId>>) -> usize {
    let above = |&node: &NodeId| parents.get(&Some(node)).copied().flatten();
    parents.keys().map(|&node| std::iter::successors(node, above).count() - 1).max().unwrap_or(0)
}
