//! A sweep's figures, as SVG.

mod axis;
mod cast;
mod data;
mod rounds;
mod steps;
mod svg;

use sssp_lab::{Algorithm, Catalogue, ShortestPaths, SweepRow};

use cast::{Cast, Role};
use data::{Variable, good_rounds, grouped_by};
use rounds::{Figure, Yardstick};

/// One figure.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Plot {
    /// A name for its file, with no folder in it.
    pub file_name: String,
    /// The file's contents.
    pub svg: String,
}

/// Draws a sweep. The order of the rows does not matter.
///
/// | File | Shows |
/// |---|---|
/// | `crossover.svg` | For every family, each shortest-path algorithm's rounds beside the hop depth. |
/// | `rounds-FAMILY.svg` | Rounds against n, with each theorem's curve. |
/// | `rounds-FAMILY-by-KEY.svg` | The same against a key of the generator that the sweep varied. |
/// | `steps-FAMILY.svg` | Each step's share of the rounds. |
///
/// The files for a problem other than shortest paths have its name in front.
///
/// `algorithms` supply their [curves](Algorithm::curve); the built-in ones need not be listed. Runs
/// that stopped, failed or gave a wrong answer are left out, and counted under the figure.
///
/// ```
/// use sssp_lab::{Builtin, Sweep};
///
/// let folder = tempfile::tempdir()?;
/// let rows = Sweep::new(&["grid"], &[100, 400])?.run(&[&Builtin::BellmanFord], &folder, |_| ())?;
/// for plot in sssp_report::plots(&rows, &[]) {
///     std::fs::write(folder.path().join(plot.file_name), plot.svg)?;
/// }
/// assert!(folder.path().join("rounds-grid.svg").exists());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn plots(rows: &[SweepRow], algorithms: &[&dyn Algorithm]) -> Vec<Plot> {
    let given = algorithms.iter().map(|it| Role::new(it.name(), it.curve(), Some(it.model())));
    draw(rows, &Catalogue::builtin(), given.collect())
}

/// Like [`plots`], with the curves of the entries of `catalogue`.
pub fn plots_with(rows: &[SweepRow], catalogue: &Catalogue) -> Vec<Plot> {
    draw(rows, catalogue, Vec::new())
}

fn draw(rows: &[SweepRow], catalogue: &Catalogue, given: Vec<Role<'_>>) -> Vec<Plot> {
    let mut rows: Vec<&SweepRow> = rows.iter().collect();
    rows.sort_by_key(|row| (&row.spec, &row.algorithm));
    let problems = grouped_by(rows, |row| &row.problem).into_iter();
    problems
        .flat_map(|(problem, rows)| {
            of_problem(problem, &rows, &Cast::new(problem, &rows, catalogue, &given))
        })
        .collect()
}

fn of_problem(problem: &str, rows: &[&SweepRow], cast: &Cast<'_>) -> Vec<Plot> {
    let (mut plots, mut prefix) = (Vec::new(), format!("{problem}-"));
    if problem == ShortestPaths::NAME {
        let crossover = Figure {
            rows,
            cast,
            variable: Variable::swept(rows)[0],
            yardstick: Yardstick::HopDepth,
        };
        plots.push(Plot::new("crossover", crossover.draw()));
        prefix.clear();
    }
    for (family, rows) in grouped_by(rows.iter().copied(), |row| &row.family) {
        if rows.iter().all(|row| good_rounds(row).is_none()) {
            continue;
        }
        for variable in Variable::swept(&rows) {
            let name = match variable {
                Variable::Nodes => format!("{prefix}rounds-{family}"),
                Variable::Key(key) => format!("{prefix}rounds-{family}-by-{key}"),
            };
            let figure = Figure { rows: &rows, cast, variable, yardstick: Yardstick::Theorems };
            plots.push(Plot::new(&name, figure.draw()));
        }
        plots.push(Plot::new(&format!("{prefix}steps-{family}"), steps::draw(&rows, cast)));
    }
    plots
}

impl Plot {
    /// The name comes from a file, so it must not be able to name another folder.
    fn new(name: &str, svg: String) -> Self {
        let stem = name.replace(|letter: char| !letter.is_alphanumeric() && letter != '-', "_");
        Self { file_name: format!("{stem}.svg"), svg }
    }
}
