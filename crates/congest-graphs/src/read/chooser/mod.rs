//! Finding the weight among an edge's columns or attributes, in one pass.
//!
//! The best attribute so far supplies the weights. When a better one turns up, the earlier edges
//! had no value for it, so their weights are forgotten. The choice is judged at the end.

mod edge;

use super::builder::Builder;
use super::direction::{Role, Signs};
use super::error::{Fault, Result, fault, quoted_list, show};
use super::ids::Interner;
use super::limits::ATTRIBUTES;
use super::marks::{Marks, is_numeric};
use super::number::{Flaw, Number};
use super::text::{self, fold, is_among};
use crate::{ReadErrorKind, ReadOptions};

const WEIGHT_WORDS: &str = "weight weights edgeweight w wt cost costs length len \
    distance dist value km miles minutes latency gewicht poids peso";
const LABEL_WORDS: &str = "id key index idx osmid fid eid edgeid linkid rowid uid uuid suid \
    unnamed0 type directed timestamp date";

/// Whether a column's name says that it holds weights.
pub(super) fn names_a_weight(name: &str) -> bool {
    is_among(&fold(name), WEIGHT_WORDS)
}

/// Whether a column's name says that its numbers only label the edges.
pub(super) fn names_a_label(name: &str) -> bool {
    let folded = fold(name);
    let is_id = ["_id", " id", ".id", "_ID", " ID", "Id"].iter().any(|end| name.ends_with(end));
    folded.is_empty() || is_id || is_among(&folded, LABEL_WORDS)
}

/// An attribute's claim to be the weight.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Claim {
    None,
    /// It is the weight if no other attribute holds numbers.
    Possible,
    Position,
    SimilarName,
    ExactName,
}

struct Attribute {
    claim: Claim,
    numbers: u64,
    others: u64,
    has_digits: bool,
    is_suspect: bool,
    has_role: bool,
    first_fault: Option<Fault>,
}

pub(super) struct Chooser<'a> {
    wanted: Option<&'a str>,
    /// "column" or "attribute".
    noun: &'static str,
    /// Whether the cells are separated by semicolons.
    pub semicolons: bool,
    names: Interner,
    attributes: Vec<Attribute>,
    chosen: Option<usize>,
    switched: bool,
    marks: Marks,
    weight: Option<Number>,
    /// Why the coming edge has no weight. That is no fault if it only closes the edge.
    flaw: Option<Fault>,
    pub signs: Signs,
}

impl<'a> Chooser<'a> {
    pub fn new(options: &'a ReadOptions, noun: &'static str) -> Self {
        Self {
            wanted: options.weight.as_deref(),
            noun,
            semicolons: false,
            names: Interner::default(),
            attributes: Vec::new(),
            chosen: None,
            switched: false,
            marks: Marks::default(),
            weight: None,
            flaw: None,
            signs: Signs::default(),
        }
    }

    /// The index of the attribute called `name`.
    pub fn attribute(&mut self, name: &[u8]) -> Result<usize> {
        let index = self.names.intern(name)? as usize;
        if index == ATTRIBUTES {
            return Err(fault!(Limit, "the edges pass the limit of {ATTRIBUTES} {}s", self.noun));
        } else if index == self.attributes.len() {
            let (name, wanted) =
                (self.names.texts.get(index as u32), self.wanted.unwrap_or("weight"));
            let role = Role::of(name, self.noun == "column")
                .filter(|role| *role == Role::Cost || !is_similar(name, wanted));
            let claim = match name {
                _ if name == wanted => Claim::ExactName,
                _ if is_similar(name, wanted) => Claim::SimilarName,
                _ if self.wanted.is_some() || names_a_label(name) => Claim::None,
                _ if role.as_ref().is_some_and(Role::rules_out_weight) => Claim::None,
                _ => Claim::Possible,
            };
            let is_suspect = names_a_weight(name);
            self.attributes.push(Attribute {
                claim,
                numbers: 0,
                others: 0,
                has_digits: false,
                is_suspect,
                has_role: role.is_some(),
                first_fault: None,
            });
            role.into_iter().for_each(|role| self.signs.add(index, role));
        }
        Ok(index)
    }

    /// Lets `--weight` also call an attribute `alias`.
    pub fn alias(&mut self, index: usize, alias: &str) {
        if self.wanted.is_some_and(|wanted| is_similar(alias, wanted)) {
            self.attributes[index].claim = self.attributes[index].claim.max(Claim::Position);
        }
    }

    /// Makes an attribute the weight by its format's custom, unless the user names another.
    pub fn presume(&mut self, index: usize) {
        self.alias(index, "weight");
        if self.wanted.is_none() {
            self.attributes[index].claim = self.attributes[index].claim.max(Claim::Position);
        }
    }

    /// Counts an attribute as a candidate even if its values are not numbers.
    pub fn suspect(&mut self, index: usize) {
        self.attributes[index].is_suspect = true;
    }

    /// Gives the coming edge a `value`, already trimmed, for an attribute.
    #[inline(always)]
    pub fn offer(&mut self, index: usize, value: &[u8], line: u64) -> Result<()> {
        let Attribute { claim, has_role, .. } = self.attributes[index];
        if has_role {
            self.signs.offer(index, value);
        }
        if value.is_empty() {
            return Ok(());
        } else if claim < Claim::Position {
            self.survey(index, value, line);
            return Ok(());
        }
        if self.chosen != Some(index) {
            if self.chosen.is_some_and(|chosen| self.attributes[chosen].claim >= claim) {
                return Ok(());
            }
            self.switch(index);
        }
        self.read(index, value, line);
        Ok(())
    }

    #[inline(always)]
    fn read(&mut self, index: usize, value: &[u8], line: u64) {
        match self.marks.read(value, line) {
            Ok(weight) => self.weight = Some(weight),
            Err(fault) => self.note_flaw(index, value, fault.at(line)),
        }
    }

    #[cold]
    fn note_flaw(&mut self, index: usize, value: &[u8], fault: Fault) {
        let may_be_code = value == b"-1"
            && !self.attributes[index].has_role
            && !names_a_weight(self.names.texts.get(index as u32));
        let advice =
            "if the values are codes or signs and no lengths, --weight none gives every edge 1";
        self.flaw = Some(if may_be_code { fault.advise(advice) } else { fault });
    }

    fn switch(&mut self, index: usize) {
        self.switched |= self.chosen.is_some();
        (self.chosen, self.marks) = (Some(index), Marks::default());
        (self.weight, self.flaw) = (None, None);
    }

    /// Notes a value of an attribute that may or may not turn out to be the weight.
    fn survey(&mut self, index: usize, value: &[u8], line: u64) {
        let attribute = &mut self.attributes[index];
        let is_settled = self.chosen.is_some() && self.wanted.is_some();
        if attribute.claim == Claim::None || is_settled {
            return;
        }
        if !is_numeric(value) {
            attribute.others += 1;
            attribute.has_digits = attribute.has_digits || value.iter().any(u8::is_ascii_digit);
            attribute.first_fault.get_or_insert_with(|| Flaw::NotANumber.of(value).at(line));
            return;
        }
        attribute.numbers += 1;
        if *self.chosen.get_or_insert(index) == index {
            self.read(index, value, line);
        }
    }

    /// The weight of the edge whose values have been offered.
    #[inline(always)]
    pub fn take(&mut self, builder: &mut Builder) -> Result<Option<Number>> {
        if std::mem::take(&mut self.switched) {
            builder.forget_weights();
        }
        if let Some((fault, index)) = self.flaw.take().zip(self.chosen) {
            match &mut self.attributes[index] {
                Attribute { claim: Claim::Possible, first_fault, .. } => {
                    _ = first_fault.get_or_insert(fault)
                }
                _ => return Err(fault),
            }
        }
        Ok(self.weight.take())
    }

    fn names_where(&self, test: impl Fn(&str, &Attribute) -> bool) -> Vec<String> {
        let named = self.names.texts.iter().zip(&self.attributes);
        named
            .filter(|(name, attribute)| test(name, attribute))
            .map(|(name, _)| name.into())
            .collect()
    }

    /// Judges the choice, and tells `builder` of it.
    pub fn finish(mut self, builder: &mut Builder) -> Result<()> {
        let is_claimed = |&index: &usize| self.attributes[index].claim >= Claim::Position;
        let claimed = self.chosen.filter(is_claimed);
        let index = match (claimed, self.wanted) {
            (Some(index), _) => Some(index),
            (None, None) => self.only_candidate(builder)?,
            (None, Some(_)) if builder.options.is_unweighted() => None,
            (None, Some(name)) => {
                Some((0..self.attributes.len()).find(is_claimed).ok_or_else(|| {
                    let available = self.names_where(|_, _| true);
                    Fault::from(ReadErrorKind::UnknownWeight { name: name.into(), available }).at(0)
                })?)
            }
        };
        builder.weight_origin = index.map(|index| self.title(index));
        builder.warnings.extend(self.signs.warnings());
        builder.warnings.extend(self.marks.finish(self.semicolons)?);
        Ok(())
    }

    fn title(&self, index: usize) -> String {
        let name = self.names.texts.get(index as u32);
        let is_position = name.parse::<u8>().is_ok();
        format!("{} {}", self.noun, if is_position { name.into() } else { show(name.as_bytes()) })
    }

    /// The one attribute that holds numbers, when none is named as the weight.
    fn only_candidate(&mut self, builder: &mut Builder) -> Result<Option<usize>> {
        let candidates = self.names_where(|_, attribute| {
            attribute.numbers >= attribute.others.max(1)
                || (attribute.others > 0 && attribute.is_suspect)
        });
        let Some(name) = candidates.first() else {
            builder.forget_weights();
            self.marks = Marks::default();
            let passed = self.names_where(|_, seen| seen.numbers > 0 || seen.has_digits);
            if !passed.is_empty() {
                let passed = quoted_list(&passed, " and ");
                let warning =
                    format!("every edge weighs 1: the values of {passed} are not numbers");
                builder.warnings.push(warning);
            }
            return Ok(None);
        };
        let index = self.attribute(name.as_bytes())?;
        let fault = self.attributes[index].first_fault.take();
        match fault {
            Some(fault) if candidates.len() == 1 => return Err(fault),
            None if candidates.len() == 1 && self.chosen == Some(index) => {}
            _ => return Err(Fault::from(ReadErrorKind::AmbiguousWeight(candidates)).at(0)),
        }
        if !names_a_weight(name) {
            builder.warnings.push(format!(
                "{} is taken as the weight, since no other holds numbers; \
                 --weight none gives every edge 1",
                self.title(index)
            ));
        }
        Ok(Some(index))
    }
}

fn is_similar(name: &str, wanted: &str) -> bool {
    let folded = text::fold(name);
    !folded.is_empty() && folded == fold(wanted)
}
