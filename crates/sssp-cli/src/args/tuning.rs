//! The algorithms' names, and the flags that tune them.

use std::fmt;
use std::path::PathBuf;

use clap::{Args, ValueEnum};
use congest_graphs::Names;
use sssp_lab::{Builtin, Experiment};
use sssp_skeleton::{Adaptive, Constants, Parameters, Ratio, Sampling, Schedule};

use self::AlgorithmName::{Approximate, CliqueSkeleton, DijkstraSkeleton, Pram};
use super::{parse, skeleton};
use crate::failure::{Failure, Result};

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub enum AlgorithmName {
    /// The baseline, in hop depth + O(D) rounds
    BellmanFord,
    /// Exact, and often in far fewer rounds than Bellman-Ford
    Adaptive,
    /// Theorem 4.1: exact, in Õ(√(nD)) rounds
    DijkstraSkeleton,
    /// Theorem 5.3: exact, in Õ(√n·D^¼ + n^⅗ + D) rounds
    CliqueSkeleton,
    /// Theorem 6.3: within a factor 1 + ε, without parents
    Approximate,
    /// Theorem 6.4: exact, on shared memory, counting work and depth (solve only)
    Pram,
}

impl fmt::Display for AlgorithmName {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(self.to_possible_value().expect("no name is hidden").get_name())
    }
}

impl AlgorithmName {
    /// Fails if a flag was given that none of `chosen` uses.
    pub fn check_flag(chosen: &[Self], flag: &str, users: &[Self]) -> Result<()> {
        if chosen.iter().any(|name| users.contains(name)) {
            return Ok(());
        }
        let [chosen, users] = [chosen, users]
            .map(|names| names.iter().map(Self::to_string).collect::<Vec<_>>().join(", "));
        Err(Failure::Usage(format!("{flag} is not used by {chosen}; it is for {users}")))
    }

    /// The algorithms that run on a CONGEST network.
    pub const ON_NETWORK: &[Self] =
        &[Self::BellmanFord, Self::Adaptive, DijkstraSkeleton, CliqueSkeleton, Approximate];
}

#[derive(Clone, Copy, ValueEnum)]
enum ConstantsName {
    Lean,
    Paper,
}

#[derive(Clone, Copy, ValueEnum)]
enum ScheduleName {
    Detection,
    Delays,
}

#[derive(Args)]
#[command(next_help_heading = "Tuning")]
pub struct TuningArgs {
    /// Constants that are tuned for few rounds, or as printed [default: lean]
    #[arg(long, value_name = "NAME")]
    constants: Option<ConstantsName>,

    /// The error that `approximate` may make, in (0, 1] [default: 0.1]
    #[arg(long, value_name = "E", value_parser = parse::epsilon, allow_negative_numbers = true)]
    epsilon: Option<f64>,

    /// The hop parameter h [default: the theorem's]
    #[arg(long, value_name = "H", value_parser = parse::hops, allow_negative_numbers = true)]
    hops: Option<u64>,

    /// Solve the skeleton by its own skeleton, with this hop parameter h′ [default: only if cheaper]
    #[arg(long, value_name = "H", value_parser = parse::hops, allow_negative_numbers = true)]
    inner_hops: Option<u64>,

    /// The only factor by which a scaling call may underestimate, above 1 and at most 2
    /// [default: the first that works of 1, 257/256, 17/16 and 2]
    #[arg(long, value_name = "A/B")]
    ratio: Option<Ratio>,

    /// The probability that a node joins the skeleton
    #[arg(long, value_name = "P", value_parser = parse::probability, allow_negative_numbers = true)]
    sample_rate: Option<f64>,

    /// A file that lists the skeleton's nodes, one on each line
    #[arg(long, value_name = "FILE", conflicts_with = "sample_rate")]
    pub skeleton: Option<PathBuf>,

    /// How the waves of many sources share the links [default: detection, eager if lean]
    #[arg(long, value_name = "NAME")]
    schedule: Option<ScheduleName>,

    /// The rounds after which `adaptive` hands over to `clique-skeleton` [default: that one's forecast]
    #[arg(long, value_name = "ROUNDS")]
    budget: Option<u64>,
}

/// The tuning flags, as the algorithms take them.
pub struct Tuning {
    pub parameters: Parameters,
    epsilon: f64,
    adaptive: Adaptive,
    skeleton_names: Option<Vec<String>>,
}

impl TuningArgs {
    /// Fails if a flag was given that none of the `chosen` algorithms uses.
    pub fn check(&self, chosen: &[AlgorithmName]) -> Result<()> {
        let of_the_paper = &[DijkstraSkeleton, CliqueSkeleton, Approximate, Pram];
        let exact = &[DijkstraSkeleton, CliqueSkeleton, Pram];
        let flags: [(_, _, &[_]); _] = [
            ("--constants", self.constants.is_some(), of_the_paper),
            ("--epsilon", self.epsilon.is_some(), &[Approximate]),
            ("--hops", self.hops.is_some(), of_the_paper),
            ("--inner-hops", self.inner_hops.is_some(), &[CliqueSkeleton, Approximate]),
            ("--ratio", self.ratio.is_some(), exact),
            ("--sample-rate", self.sample_rate.is_some(), exact),
            ("--skeleton", self.skeleton.is_some(), exact),
            (
                "--schedule",
                self.schedule.is_some(),
                &[DijkstraSkeleton, CliqueSkeleton, Approximate],
            ),
            ("--budget", self.budget.is_some(), &[AlgorithmName::Adaptive]),
        ];
        let mut given = flags.into_iter().filter(|&(_, given, _)| given);
        given.try_for_each(|(flag, _, users)| AlgorithmName::check_flag(chosen, flag, users))
    }

    /// `names` are those of the one graph that the command runs on, if there is just one.
    pub fn resolve(&self, names: Option<&Names>) -> Result<Tuning> {
        let (mut parameters, mut adaptive) = (Parameters::default(), Adaptive::default());
        adaptive.budget = self.budget;
        (parameters.hops, parameters.inner_hops) = (self.hops, self.inner_hops);
        parameters.ratio = self.ratio.unwrap_or_default();
        parameters.sampling = self.sample_rate.map(Sampling::Rate);
        if let Some(ConstantsName::Paper) = self.constants {
            parameters.constants = Constants::Paper;
        }
        if let Some(ScheduleName::Delays) = self.schedule {
            parameters.schedule = Schedule::Delays;
        }
        let mut skeleton_names = None;
        if let Some(file) = &self.skeleton {
            let names = names.ok_or_else(|| {
                Failure::usage("--skeleton lists the nodes of one graph: use --sample-rate here")
            })?;
            let nodes = skeleton::read(file, names)?;
            skeleton_names = Some(nodes.iter().map(|&node| names.name(node).to_string()).collect());
            parameters.sampling = Some(Sampling::Fixed(nodes));
        }
        let epsilon = self.epsilon.unwrap_or(Builtin::DEFAULT_EPSILON);
        Ok(Tuning { parameters, epsilon, adaptive, skeleton_names })
    }
}

impl Tuning {
    /// The tuned algorithm, with only the settings that it uses. Fails for `pram`.
    pub fn on_network(&self, name: AlgorithmName) -> Result<Builtin> {
        let mut parameters = self.parameters.clone();
        Ok(match name {
            AlgorithmName::BellmanFord => Builtin::BellmanFord,
            AlgorithmName::Adaptive => Builtin::Adaptive(self.adaptive.clone()),
            DijkstraSkeleton => {
                parameters.inner_hops = None;
                Builtin::DijkstraSkeleton(parameters)
            }
            CliqueSkeleton => Builtin::CliqueSkeleton(parameters),
            Approximate => {
                (parameters.ratio, parameters.sampling) = (Ratio::default(), None);
                Builtin::Approximate(self.epsilon, parameters)
            }
            Pram => {
                return Err(Failure::usage(
                    "pram has no rounds or messages: run it with `sssp solve`",
                ));
            }
        })
    }

    /// Each of `names` once.
    pub fn all_on_network(&self, names: &[AlgorithmName]) -> Result<Vec<Builtin>> {
        let distinct = names.iter().enumerate().filter(|&(at, name)| !names[..at].contains(name));
        distinct.map(|(_, &name)| self.on_network(name)).collect()
    }

    /// Makes the report list a fixed skeleton by the nodes' own names.
    pub fn annotate<'a>(&self, experiment: Experiment<'a>) -> Experiment<'a> {
        match &self.skeleton_names {
            Some(names) => experiment.parameter("skeleton", names.clone()),
            None => experiment,
        }
    }
}
