//! One column, and the field that its header and its cells make it.

use super::header::Title;
use crate::formats::sheet::cells::{Form, Measure, Unit, looks_like, moments, split_number, values};
use crate::formats::sheet::fields::{Claim, Dimension, Field, METADATA, Mapping, Meaning, Side, Subject};
use crate::formats::sheet::file::{Cell, Table};
use crate::formats::sheet::reading::ColumnReading;
use crate::model::Kind;

/// So many of a column's cells tell what it holds.
const SAMPLE: usize = 40;
const LONGEST_SAMPLE: usize = 60;

#[derive(Clone, Debug)]
pub(crate) struct Column {
    pub position: usize,
    pub title: String,
    /// None sends the cells to `metadata`.
    pub meaning: Option<Meaning>,
    /// For one that goes to `metadata`: the field that its header suggests.
    pub passed_over: Option<&'static Field>,
    pub is_mapped: bool,
    /// For a load: what its cells are converted to.
    pub dimension: Option<Dimension>,
    /// Whether its cells have several units and its header none, so that a bare number could be in any.
    pub has_mixed_units: bool,
    /// Its first cells.
    pub sample: Vec<Cell>,
}

impl Column {
    /// With `has_sides`, a header that can be for an end of a shipment is.
    pub(super) fn new(title: &Title, body: &Table, subject: Subject, mappings: &[Mapping], has_sides: bool) -> Self {
        let cells = || body.cells_in(title.position);
        let sample: Vec<_> = cells().take(SAMPLE).cloned().collect();
        let mut meanings = Meaning::all_of(&title.text, subject);
        meanings.sort_by_key(|meaning| meaning.claim);
        let mapping = mappings.iter().rfind(|mapping| mapping.is_for(&title.text) && mapping.suits(subject));
        let mut meaning = match mapping {
            Some(mapping) => mapping.meaning(subject),
            None if has_sides => {
                let mut sided = Meaning::all_at_sides(&title.text, subject);
                sided.sort_by_key(|meaning| meaning.claim);
                let meaning = likeliest(&sided, &sample).or_else(|| likeliest(&meanings, &sample)).cloned();
                meanings.splice(..0, sided);
                meaning
            }
            None => likeliest(&meanings, &sample).filter(|meaning| !is_stray_kind(meaning, &sample)).cloned(),
        };
        let mut has_mixed_units = false;
        if let Some(meaning) = meaning.as_mut().filter(|meaning| meaning.unit.is_none()) {
            let measures = meaning.field.form.measures();
            let stated = title.unit.iter().map(String::as_str).chain(unit_in_title(&title.text));
            meaning.unit = stated.into_iter().find_map(|text| Unit::named(text, measures));
            let unit_in = |cell: &Cell| Unit::named(split_number(cell.as_text()?).1, measures);
            let mut in_cells = cells().filter(|_| !meaning.field.form.is_about_time()).filter_map(unit_in);
            if meaning.unit.is_none()
                && let Some(first) = in_cells.next()
            {
                has_mixed_units = in_cells.any(|unit| unit != first);
                meaning.unit = Some(if has_mixed_units { Unit::base_of(first.measure) } else { first });
            }
        }
        Self {
            position: title.position,
            title: title.text.clone(),
            passed_over: meanings.first().map(|meaning| meaning.field),
            meaning,
            is_mapped: mapping.is_some(),
            dimension: None,
            has_mixed_units,
            sample,
        }
    }

    pub fn field(&self) -> Option<&'static Field> {
        self.meaning.as_ref().map(|meaning| meaning.field)
    }

    pub fn form(&self) -> Option<Form> {
        self.field().map(|field| field.form)
    }

    pub fn side(&self) -> Option<Side> {
        self.field()?.side
    }

    pub fn is_place(&self) -> bool {
        self.field().and_then(Field::call_part) == Some("location")
    }

    pub fn unit(&self) -> Option<Unit> {
        self.meaning.as_ref()?.unit
    }

    /// As the sheet has it. It has a name only if its header is one such as `quantity.kg`.
    pub fn stated_dimension(&self) -> Dimension {
        match (self.meaning.as_ref().and_then(|meaning| meaning.dimension.as_deref()), self.form()) {
            (Some(name), _) => Dimension::named(name),
            (None, Some(Form::Load(measure))) => Dimension::plain(measure, self.unit()),
            (None, _) => Dimension::plain(Measure::Count, None),
        }
    }

    /// Whether its cells go to `pointer`, or to somewhere within.
    pub fn is_within(&self, pointer: &str) -> bool {
        self.field().is_some_and(|field| is_within(field.pointer, pointer))
    }

    pub fn send_to_metadata(&mut self) {
        self.passed_over = self.meaning.take().map(|meaning| meaning.field);
    }

    pub fn reading(&self) -> ColumnReading {
        let base_unit = || match self.form()? {
            Form::Length(measure) | Form::Rate(measure) => Some(Unit::base_of(measure)),
            _ => self.dimension.as_ref()?.unit,
        };
        let shown = |cell: &Cell| match cell {
            Cell::Day(day) => day.to_string(),
            other => other.text().chars().take(LONGEST_SAMPLE).collect(),
        };
        ColumnReading {
            header: self.title.clone(),
            field: self.meaning.as_ref().map_or(METADATA.into(), Meaning::name),
            unit: self.unit().or_else(base_unit).map(|unit| unit.symbol),
            sample: self.sample.first().map(shown),
        }
    }
}

pub(super) fn is_within(pointer: &str, whole: &str) -> bool {
    pointer.strip_prefix(whole).is_some_and(|rest| rest.is_empty() || rest.starts_with('/') || whole.ends_with('/'))
}

/// What stands in brackets, or else the last word.
fn unit_in_title(title: &str) -> Option<&str> {
    title.split_once(['(', '[', '（']).or_else(|| title.rsplit_once([' ', '_'])).map(|(_, unit)| unit)
}

/// The firmest meaning that the cells fit. Else a sure one, whose cells will then be faults.
fn likeliest<'a>(meanings: &'a [Meaning], sample: &[Cell]) -> Option<&'a Meaning> {
    let fits = |meaning: &&Meaning| mostly(sample, |cell| looks_like(cell, meaning.field.form));
    meanings.iter().find(fits).or_else(|| meanings.iter().find(|meaning| meaning.claim <= Claim::Sure))
}

/// In a sheet without ends, a doubtful header such as "Service type" is not the kind for holding the word "shipment".
fn is_stray_kind(meaning: &Meaning, sample: &[Cell]) -> bool {
    let is_depot_order = |cell: &Cell| looks_like(cell, Form::Kind) && values::kind_named(cell) != Some(Kind::Shipment);
    meaning.field.form == Form::Kind && meaning.claim > Claim::Sure && !mostly(sample, is_depot_order)
}

/// Whether at least half of the cells that say anything pass `test`. False if there are none.
pub(super) fn mostly(sample: &[Cell], test: impl Fn(&Cell) -> bool) -> bool {
    let passing = sample.iter().filter(|cell| test(cell)).count();
    passing > 0 && 2 * passing >= sample.iter().filter(|cell| test(cell) || !moments::is_open(cell)).count()
}
