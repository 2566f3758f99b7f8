//! What a load column counts, such as weight in kg.

use super::catalogue::Subject;
use super::meaning::Meaning;
use crate::formats::sheet::cells::{Form, LOADS, Measure, Unit};

/// One thing that loads are counted in.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Dimension {
    /// Empty for a plain number.
    pub name: String,
    /// None for a name that tells us nothing.
    pub measure: Option<Measure>,
    pub unit: Option<Unit>,
}

impl Dimension {
    pub fn plain(measure: Measure, unit: Option<Unit>) -> Self {
        let measure = unit.map_or(measure, |unit| unit.measure);
        Self { name: String::new(), measure: Some(measure), unit: unit.filter(|_| measure != Measure::Count) }
    }

    pub fn named(name: &str) -> Self {
        let meanings = [Subject::Tasks, Subject::Vehicles].map(|subject| Meaning::all_of(name, subject));
        let known = meanings.iter().flatten().find_map(|meaning| match meaning.field.form {
            Form::Load(measure) => Some(Self::plain(measure, meaning.unit)),
            _ => None,
        });
        let known = known.or_else(|| Unit::named(name, &LOADS).map(|unit| Self::plain(unit.measure, Some(unit))));
        Self { name: name.to_owned(), ..known.unwrap_or(Self { name: String::new(), measure: None, unit: None }) }
    }

    pub fn is_named(&self) -> bool {
        !self.name.is_empty()
    }

    /// Whether the two cannot stand side by side in one sheet.
    pub fn is_like(&self, other: &Self) -> bool {
        if self.is_named() && other.is_named() { self.name == other.name } else { self.measures_as(other) }
    }

    pub fn measures_as(&self, other: &Self) -> bool {
        self.measure.is_some() && self.measure == other.measure
    }

    pub fn says_nothing(&self) -> bool {
        !self.is_named() && self.measure == Some(Measure::Count)
    }

    /// Its name, its unit, or what it measures.
    pub fn label(&self) -> &str {
        match (self.unit, self.measure) {
            _ if self.is_named() => &self.name,
            (Some(unit), _) => unit.symbol,
            (None, Some(Measure::Weight)) => "weight",
            (None, Some(Measure::Volume)) => "volume",
            (None, _) => "units",
        }
    }

    pub fn with_name(&self) -> Self {
        Self { name: self.label().to_owned(), ..self.clone() }
    }
}
