//! Settles which column is which field, by its header, its cells and the other columns.

use super::dimension::Dimension;
use super::fields::{Field, Subject};
use super::form::Form;
use super::header::Title;
use super::mapping::{METADATA, Mapping};
use super::meaning::{Claim, Meaning};
use super::moments::{self, Moment, Range};
use super::reading::ColumnReading;
use super::side::Side;
use super::table::{Cell, Row};
use super::units::{Measure, Unit, split_number};
use super::values::{self, looks_like};
use super::vocabulary::words;
use crate::model::{Kind, quoted};

/// So many of a column's cells tell what it holds.
const SAMPLE: usize = 40;
const LONGEST_SAMPLE: usize = 60;

#[derive(Clone, Debug)]
pub(super) struct Column {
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
    pub fn new(title: &Title, body: &[Row], subject: Subject, mappings: &[Mapping], has_sides: bool) -> Self {
        let cells = || body.iter().filter_map(|row| row.cell(title.position));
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

    fn holds_bare_dates(&self) -> bool {
        mostly(&self.sample, |cell| looks_like(cell, Form::Day))
    }

    /// Whether the two would fill the same field.
    fn competes_with(&self, other: &Self) -> bool {
        let (Some(own), Some(theirs)) = (self.field(), other.field()) else { return false };
        match (own.form, theirs.form) {
            (Form::Load(_), Form::Load(_)) => self.stated_dimension().is_like(&other.stated_dimension()),
            (Form::Range(a), Form::Start(b)) | (Form::Start(a), Form::Range(b)) => a == b && own.side == theirs.side,
            _ => is_within(own.pointer, theirs.pointer) || is_within(theirs.pointer, own.pointer),
        }
    }

    /// The least wins: a mapped column, then one whose cells fit, then by its claim. Two ends beat one range.
    fn rank(&self) -> Option<(bool, bool, bool, Claim)> {
        let Meaning { field, claim, .. } = self.meaning.as_ref()?;
        let is_unfit = *claim > Claim::OwnName && !mostly(&self.sample, |cell| looks_like(cell, field.form));
        let is_range = matches!(field.form, Form::Range(_));
        Some((*claim != Claim::Mapped, is_unfit || self.sample.is_empty(), is_range, *claim))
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

/// Leaves each field to one column. Returns a message for each pair that only the caller can decide between.
pub(super) fn settle(columns: &mut [Column], subject: Subject) -> Vec<String> {
    for side in [None, Some(Side::Pickup), Some(Side::Delivery)] {
        take_due_date_as_day(columns, subject, side);
    }
    take_due_as_soft(columns, subject);
    set_untimed_break_aside(columns);
    let mut order: Vec<_> = (0..columns.len()).collect();
    order.sort_by_key(|&position| (columns[position].rank().is_none(), columns[position].rank()));
    let mut messages = Vec::new();
    for (place, &position) in order.iter().enumerate() {
        let column = &columns[position];
        let is_rival = |other: &&Column| other.competes_with(column) || other.title == column.title;
        let Some(winner) = order[..place].iter().map(|&other| &columns[other]).find(is_rival) else { continue };
        if winner.rank() == column.rank() || winner.title == column.title {
            messages.push(format!(
                "the columns {} and {} mean the same; rename one, or set it aside with the option map={}",
                quoted(&winner.title),
                quoted(&column.title),
                quoted(&format!("{}:", column.title))
            ));
        }
        columns[position].send_to_metadata();
    }
    messages
}

/// Beside an end that is a time, a column such as "Due date" gives the day.
fn take_due_date_as_day(columns: &mut [Column], subject: Subject, side: Option<Side>) {
    let is_end =
        |column: &Column| column.side() == side && matches!(column.form(), Some(Form::End(0) | Form::Range(0)));
    let has_day = columns.iter().any(|column| column.side() == side && column.form() == Some(Form::Day));
    if has_day || !columns.iter().any(|column| is_end(column) && !column.holds_bare_dates()) {
        return;
    }
    let is_due_date = |column: &&mut Column| is_end(column) && column.holds_bare_dates() && !column.is_mapped;
    if let Some(column) = columns.iter_mut().find(is_due_date) {
        column.meaning = subject.field_at(side, Form::Day).map(|field| Meaning::of(field, Claim::Sure));
    }
}

/// A column such as "Due" ends the window, unless another gives lateness a price.
fn take_due_as_soft(columns: &mut [Column], subject: Subject) {
    let has = |pointer: &str| columns.iter().any(|column| column.is_within(pointer));
    if !has("/late_cost") || has("/due") {
        return;
    }
    let is_due = |column: &&mut Column| {
        let ends_last_call = column.form() == Some(Form::End(0)) && column.side() != Some(Side::Pickup);
        ends_last_call && !column.is_mapped && words("about deadlines").occur_in(&column.title)
    };
    if let Some(Meaning { field, .. }) = columns.iter_mut().find(is_due).and_then(|column| column.meaning.as_mut()) {
        *field = subject.fields().iter().find(|field| field.name == "due").expect("a sheet with late_cost has due");
    }
}

/// The length of a break is no rule without its hours.
fn set_untimed_break_aside(columns: &mut [Column]) {
    if !columns.iter().filter_map(Column::form).any(Form::is_about_break_hours) {
        for column in columns.iter_mut().filter(|column| column.is_within("/availability/breaks") && !column.is_mapped)
        {
            column.send_to_metadata();
        }
    }
}

/// Without a time zone no local time can be read. That is no reason to refuse a sheet for a column such as "Date",
/// which may be no rule, unless its other times are local too.
pub(super) fn set_doubtful_dates_aside(columns: &mut [Column]) {
    let is_local = |cell: &Cell| {
        let moment = Moment::of_cell(cell, None).filter(|moment| !moment.could_be_number());
        matches!(moment, Some(Moment::Local { .. })) || Range::all_of_cell(cell, None).is_some()
    };
    let holds_local_times =
        |column: &Column| column.form().is_some_and(Form::is_about_time) && column.sample.iter().any(is_local);
    let is_doubtful = |column: &Column| column.meaning.as_ref().is_some_and(|meaning| meaning.claim > Claim::Sure);
    if columns
        .iter()
        .filter(|column| holds_local_times(column))
        .all(|column| is_doubtful(column) && column.holds_bare_dates())
    {
        for column in columns.iter_mut().filter(|column| holds_local_times(column)) {
            column.send_to_metadata();
        }
    }
}
