//! What the processes of a run must agree on. The list is taken from the argument parser, so it
//! includes any flag that is added later.

use std::fs;
use std::path::Path;

use xxhash_rust::xxh3::xxh3_64;

use super::relay::is_read_once;
use crate::args::Tuning;
use crate::failure::{Failure, Result};
use crate::invocation::Invocation;

/// The flags that may differ between processes. So may the input's path: its digest is compared.
const OWN_FLAGS: [&str; 8] =
    ["hosts", "rank", "peer-timeout", "threads", "output", "output-format", "raw-names", "report"];

/// The version, and each flag that shapes the run, with its value.
pub fn of_this_process(invocation: &Invocation) -> Result<Vec<(String, String)>> {
    let mut terms = vec![("the version of sssp".into(), env!("CARGO_PKG_VERSION").into())];
    let (matches, tuning) = (invocation.values(), Tuning::of(invocation));
    for argument in invocation.flags() {
        let Some(flag) = argument.get_long().filter(|it| !OWN_FLAGS.contains(it)) else { continue };
        for value in matches.get_raw(argument.get_id().as_str()).into_iter().flatten() {
            let value = match flag {
                "transcript" => "set".into(),
                _ if tuning.is_file(argument) => {
                    format!("a file with digest {:016x}", digest(flag, Path::new(value))?)
                }
                _ => value.to_string_lossy().into_owned(),
            };
            terms.push((format!("--{flag}"), value));
        }
    }
    Ok(terms)
}

fn digest(flag: &str, path: &Path) -> Result<u64> {
    let fault =
        |cause: &dyn std::fmt::Display| Failure::Usage(format!("{}: {cause}", path.display()));
    if is_read_once(path) {
        return Err(fault(&format!("every process reads --{flag}, so it must be a regular file")));
    }
    Ok(xxh3_64(&fs::read(path).map_err(|cause| fault(&cause))?))
}
