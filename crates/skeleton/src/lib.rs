#![doc = include_str!("../README.md")]

mod adaptive;
mod announced;
mod approximate;
mod baseline;
mod edge_codes;
mod exact;
mod first_steps;
mod five_steps;
mod forecast;
mod hops;
mod level;
mod memory;
mod parameters;
mod parents;
mod ratio;
mod reports;
mod sequential;
mod six_steps;
mod skeleton;
mod solution;
mod solvers;

pub use adaptive::Adaptive;
pub use approximate::{Approximator, approximate, approximate_in_clique};
pub use baseline::{bellman_ford, with_head_start};
pub use exact::{clique_skeleton, dijkstra_skeleton, exact_in_clique};
pub use forecast::Forecast;
pub use hops::{ByMessages, Hops};
pub use hopsets::{Route, Sampling, Schedule};
pub use parameters::{Parameters, Regime};
pub use parents::{choose_parents, choose_parents_or_solve};
pub use ratio::Ratio;
pub use six_steps::SixSteps;
pub use skeleton::{GrowingSkeleton, Skeleton, Solver};
pub use solution::{Solution, Stage};
pub use solvers::{Gather, TreeDijkstra};
pub use sssp_scaling::{Call, Constants};
