//! A sweep's figures, as SVG.

mod axis;
mod data;
mod rounds;
mod steps;
mod svg;

use std::collections::BTreeSet;

use congest_core::Model;
use sssp_lab::{Algorithm, Builtin, Curve, SweepRow};

use crate::text::model_names;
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
/// | `crossover.svg` | For every family, each algorithm's rounds beside the hop depth. |
/// | `rounds-FAMILY.svg` | Rounds against n, with each theorem's curve. |
/// | `rounds-FAMILY-by-KEY.svg` | The same against a key of the generator that the sweep varied. |
/// | `steps-FAMILY.svg` | Each step's share of the rounds. |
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
    let mut rows: Vec<&SweepRow> = rows.iter().collect();
    rows.sort_by_key(|row| (&row.spec, &row.algorithm));
    if rows.is_empty() {
        return Vec::new();
    }
    let (variable, builtins) = (Variable::swept(&rows)[0], Builtin::all());
    let cast = &Cast::new(&rows, &builtins, algorithms);
    let crossover = Figure { rows: &rows, cast, variable, yardstick: Yardstick::HopDepth };
    let mut plots = vec![Plot::new("crossover", crossover.draw())];

    for (family, rows) in grouped_by(rows.iter().copied(), |row| &row.family) {
        if rows.iter().all(|row| good_rounds(row).is_none()) {
            continue;
        }
        for variable in Variable::swept(&rows) {
            let name = match variable {
                Variable::Nodes => format!("rounds-{family}"),
                Variable::Key(key) => format!("rounds-{family}-by-{key}"),
            };
            let figure = Figure { rows: &rows, cast, variable, yardstick: Yardstick::Theorems };
            plots.push(Plot::new(&name, figure.draw()));
        }
        plots.push(Plot::new(&format!("steps-{family}"), steps::draw(&rows, cast)));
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

/// The algorithms, each with a style. A built-in one has the same style in every sweep.
struct Cast<'a>(Vec<Role<'a>>);

struct Role<'a> {
    name: &'a str,
    curve: Option<Curve>,
    /// Unknown for an algorithm that is only a name in the rows.
    model: Option<Model>,
}

impl<'a> Cast<'a> {
    fn new(rows: &[&'a SweepRow], builtins: &'a [Builtin], given: &[&dyn Algorithm]) -> Self {
        let role = |name, algorithm: Option<&dyn Algorithm>| Role {
            name,
            curve: algorithm.and_then(Algorithm::curve),
            model: algorithm.map(Algorithm::model),
        };
        let mut cast: Vec<_> = builtins.iter().map(|it| role(it.name(), Some(it))).collect();
        let names: BTreeSet<&str> = rows.iter().map(|row| &*row.algorithm).collect();
        for name in names {
            if builtins.iter().all(|builtin| builtin.name() != name) {
                cast.push(role(name, given.iter().copied().find(|it| it.name() == name)));
            }
        }
        Self(cast)
    }

    fn style(&self, algorithm: &str) -> usize {
        self.0.iter().position(|role| role.name == algorithm).unwrap_or_default()
    }

    fn curve(&self, style: usize) -> Option<Curve> {
        self.0[style].curve
    }

    /// A sentence on the model and the bandwidth of `rows`, if those are known and the same for all.
    fn model_note(&self, rows: &[&SweepRow]) -> Option<String> {
        let models = rows.iter().map(|row| self.0[self.style(&row.algorithm)].model);
        let models = model_names(models.collect::<Option<Vec<_>>>()?);
        let words = rows.first()?.settings.get("bandwidth")?;
        rows.iter().all(|row| row.settings.get("bandwidth") == Some(words)).then(|| {
            format!(
                "{models}: a link carries {words} words a round, of log₂ nW bits and at least 16. "
            )
        })
    }
}
