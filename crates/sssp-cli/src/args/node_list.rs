//! A file that lists nodes, for an option such as `--skeleton`.

use std::path::Path;

use congest_core::NodeId;
use congest_graphs::Names;

use crate::failure::{Failure, Result};

/// Each line is one name, or else several with spaces or commas between them, or a `#` comment.
pub fn read(path: &Path, names: &Names) -> Result<Vec<NodeId>> {
    let file = path.display();
    let text = std::fs::read_to_string(path)
        .map_err(|error| Failure::Usage(format!("{file}: {error}")))?;
    let mut nodes = Vec::new();
    for (number, line) in (1..).zip(text.trim_start_matches('\u{feff}').lines().map(str::trim)) {
        if line.is_empty() {
            continue;
        }
        match names.find(line) {
            Ok(node) => nodes.push(node),
            Err(_) if line.starts_with('#') => {}
            Err(_) => {
                for word in line.split([' ', '\t', ',']).filter(|word| !word.is_empty()) {
                    let at_line = |unknown| format!("{file}, line {number}: {unknown}");
                    nodes.push(names.find(word).map_err(at_line).map_err(Failure::Usage)?);
                }
            }
        }
    }
    nodes.sort_unstable();
    nodes.dedup();
    Ok(nodes)
}
