//! The HTML file. All that came from the user is inside one base-64 block, so none of it is ever
//! parsed as markup. `web/run.js` reads that block.

use std::io::Write;

use base64::Engine;
use flate2::{Compression, write::GzEncoder};
use serde_json::json;

use super::tape::{Tape, put_number};
use super::{Replay, layout};
use crate::text::visible;

const UNEXPLAINED: &str =
    "A phase that this algorithm names itself; click a node to see what it sends and hears.";

/// The page's modules, each after those that it imports.
const MODULES: [&str; 8] = [
    include_str!("../../web/dom.js"),
    include_str!("../../web/run.js"),
    include_str!("../../web/camera.js"),
    include_str!("../../web/drawing.js"),
    include_str!("../../web/timeline.js"),
    include_str!("../../web/inspector.js"),
    include_str!("../../web/player.js"),
    include_str!("../../web/main.js"),
];

pub(super) fn page(replay: &Replay<'_>, tape: &Tape) -> String {
    let data = base64::engine::general_purpose::STANDARD.encode(compress(&pack(replay, tape)));
    include_str!("../../web/page.html")
        .replacen("/* STYLE */", include_str!("../../web/page.css"), 1)
        .replacen("/* SCRIPT */", &script(), 1)
        .replacen("<!-- DATA -->", &data, 1)
}

/// Joins the modules into one, since a file that stands alone can't import.
fn script() -> String {
    let lines = MODULES.iter().flat_map(|module| module.lines());
    let own = lines.filter(|line| !line.starts_with("import "));
    own.flat_map(|line| [line.strip_prefix("export ").unwrap_or(line), "\n"]).collect()
}

/// A JSON header, the two tables, the texts' lengths and then the texts.
fn pack(replay: &Replay<'_>, tape: &Tape) -> Vec<u8> {
    let (graph, texts) = (replay.experiment.graph(), tape.texts.in_order());
    let edges = graph.graph.edges();
    let edges = edges.map(|edge| (edge.from.0, edge.to.0, graph.decimal(edge.weight)));
    let phases = tape.phase_names.in_order().into_iter().map(|name| {
        json!({ "name": name, "sentence": tape.guide.sentence(name).unwrap_or(UNEXPLAINED) })
    });
    let source = replay.experiment.source_node();
    let title = replay.title.as_deref().or(tape.algorithm.as_deref()).unwrap_or("Replay");
    let header = json!({
        "title": visible(title),
        "names": graph.names.iter().map(|name| visible(&name.to_string())).collect::<Vec<_>>(),
        "places": layout::layout(&graph.graph, source),
        "edges": edges.collect::<Vec<_>>(),
        "source": source.0,
        "rounds": tape.rounds,
        "bandwidthBits": tape.bandwidth_bits,
        "labels": tape.labels.in_order(),
        "answerLabel": tape.answer_label,
        "phases": phases.collect::<Vec<_>>(),
        "spans": tape.spans,
        "messages": tape.messages.rows,
        "changes": tape.changes.rows,
        "texts": texts.len(),
    })
    .to_string();

    let mut out = Vec::new();
    put_number(&mut out, header.len() as u64);
    out.extend(header.as_bytes());
    tape.messages.append_to(&mut out);
    tape.changes.append_to(&mut out);
    texts.iter().for_each(|text| put_number(&mut out, text.len() as u64));
    texts.iter().for_each(|text| out.extend(text.as_bytes()));
    out
}

fn compress(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = GzEncoder::new(Vec::new(), Compression::default());
    encoder.write_all(bytes).and_then(|()| encoder.finish()).expect("a vector takes every write")
}
