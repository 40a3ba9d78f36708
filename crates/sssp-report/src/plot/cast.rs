//! The algorithms of a figure, each with its style and its curve.

use std::collections::BTreeSet;

use congest_core::Model;
use sssp_lab::{Catalogue, Curve, SweepRow};

use crate::text::model_names;

/// The algorithms for one problem. An entry of the catalogue has the same style in every sweep.
pub(super) struct Cast<'a>(Vec<Role<'a>>);

#[derive(Clone, Copy)]
pub(super) struct Role<'a> {
    name: &'a str,
    curve: Option<Curve>,
    /// Unknown for an algorithm that is only a name in the rows.
    model: Option<Model>,
}

impl<'a> Role<'a> {
    pub fn new(name: &'a str, curve: Option<Curve>, model: Option<Model>) -> Self {
        Self { name, curve, model }
    }
}

impl<'a> Cast<'a> {
    pub fn new(
        problem: &str,
        rows: &[&'a SweepRow],
        catalogue: &'a Catalogue,
        given: &[Role<'a>],
    ) -> Self {
        let entries =
            catalogue.entries().iter().filter(|it| it.problem == problem && it.model.is_some());
        let mut cast: Vec<_> = entries.map(|it| Role::new(&it.name, it.curve, it.model)).collect();
        for name in rows.iter().map(|row| &*row.algorithm).collect::<BTreeSet<_>>() {
            if cast.iter().all(|role| role.name != name) {
                let role = given.iter().find(|role| role.name == name);
                cast.push(role.copied().unwrap_or(Role::new(name, None, None)));
            }
        }
        Self(cast)
    }

    pub fn style(&self, algorithm: &str) -> usize {
        self.0.iter().position(|role| role.name == algorithm).unwrap_or_default()
    }

    pub fn curve(&self, style: usize) -> Option<Curve> {
        self.0[style].curve
    }

    /// A sentence on the model and the bandwidth of `rows`, if those are known and the same for all.
    pub fn model_note(&self, rows: &[&SweepRow]) -> Option<String> {
        let of_role = |row: &SweepRow| Some(self.0[self.style(&row.algorithm)].model?.to_string());
        let models = rows.iter().map(|row| row.model.clone().or_else(|| of_role(row)));
        let models = model_names(models.collect::<Option<Vec<_>>>()?);
        let words = rows.first()?.settings.get("bandwidth")?;
        rows.iter().all(|row| row.settings.get("bandwidth") == Some(words)).then(|| {
            format!(
                "{models}: a link carries {words} words a round, of log₂ nW bits and at least 16. "
            )
        })
    }
}
