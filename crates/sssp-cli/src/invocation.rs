//! The command line as it was parsed, for the flags that only the catalogue knows.

use clap::{Arg, ArgMatches, Command};
use sssp_lab::Catalogue;

pub struct Invocation {
    pub catalogue: Catalogue,
    pub command: Command,
    pub matches: ArgMatches,
}

impl Invocation {
    /// The values of the subcommand's flags.
    pub fn values(&self) -> &ArgMatches {
        self.matches.subcommand().expect("clap requires a command").1
    }

    /// The subcommand's flags.
    pub fn flags(&self) -> impl Iterator<Item = &Arg> {
        let name = self.matches.subcommand_name().expect("clap requires a command");
        self.command.find_subcommand(name).into_iter().flat_map(Command::get_arguments)
    }
}
