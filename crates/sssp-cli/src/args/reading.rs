//! What a file can't say of itself.

use clap::Args;
use congest_graphs::{Format, ReadOptions};

#[derive(Args, Clone)]
#[group(id = "reading", multiple = true)]
pub struct ReadArgs {
    /// The file's format, if it is not to be detected
    #[arg(long, value_name = "NAME", long_help = format_help())]
    format: Option<Format>,

    /// Make every edge go both ways
    #[arg(long)]
    undirected: bool,

    /// The column or attribute that holds the weights, or `none`
    #[arg(long, value_name = "NAME")]
    weight: Option<String>,

    /// Round the weights to at most N decimals
    #[arg(long, value_name = "N")]
    decimals: Option<u32>,

    /// The attribute of a GML or GraphML file's nodes that names them, such as `label` [default: id]
    #[arg(long, value_name = "ATTRIBUTE")]
    names: Option<String>,
}

fn format_help() -> String {
    let names: Vec<_> = Format::ALL.iter().map(|format| format.name()).collect();
    format!("The file's format, if it is not to be detected: {}", names.join(", "))
}

impl ReadArgs {
    pub fn options(&self) -> ReadOptions {
        let mut options = ReadOptions::default();
        (options.format, options.undirected) = (self.format, self.undirected);
        (options.weight, options.decimals) = (self.weight.clone(), self.decimals);
        (options.names, options.memory_limit) =
            (self.names.clone(), Some(sssp_lab::usable_memory()));
        options
    }
}
