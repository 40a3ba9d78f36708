//! `sssp algorithms`: the catalogue.

use clap::Args;
use sssp_lab::Catalogue;
use sssp_report::tables;

use crate::failure::Result;
use crate::output::Destination;

/// List the algorithms, with their models, sources and options
#[derive(Args)]
pub struct Algorithms {
    /// Write JSON, with each option's type, range and default
    #[arg(long)]
    json: bool,
}

impl Algorithms {
    pub fn run(self, catalogue: &Catalogue) -> Result<()> {
        Destination::STDOUT.write(|out| match self.json {
            true => writeln!(out, "{:#}", catalogue.to_json()),
            false => write!(out, "{}", tables::algorithms(catalogue)),
        })
    }
}
