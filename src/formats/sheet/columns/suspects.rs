//! Columns that we could not place, and that look like a rule all the same.

use super::column::{Column, mostly};
use crate::formats::sheet::cells::{Form, Measure, Moment, Range, Unit, split_number, values};
use crate::formats::sheet::fields::{Field, Subject};
use crate::formats::sheet::file::Cell;
use crate::formats::sheet::reading::Notice;
use crate::formats::sheet::vocabulary::{simplified, words};

/// A shorter header is one slip away from too many others.
const SHORTEST_MISSPELT: usize = 6;

/// A warning for a `column` that goes to the metadata, if it may hold a rule.
pub(crate) fn warning(column: &Column, subject: Subject) -> Option<Notice> {
    if column.meaning.is_some() || column.is_mapped || column.sample.is_empty() {
        return None;
    }
    if subject == Subject::Vehicles && words("depot").contain(&column.title) {
        let notice = Notice::warning("unplaced_column", "is kept as metadata, so the vehicles may visit any depot");
        return Some(notice.about(&column.title).settled_by("depots", "keeps each to the depots that it names"));
    }
    // A second id or an address is no rule.
    let named = column.passed_over.filter(|field| field.form != Form::Text && !field.form.is_in_degrees());
    let plain_field = |form| subject.field_at(None, form);
    let (sign, field) = match (by_cells(column), named.or_else(|| misspelt(&column.title, subject))) {
        (Some((held, form)), _) => {
            let at_side = subject.field_at(named.and_then(|field| field.side), form);
            (format!("it holds {held}"), at_side.or_else(|| plain_field(form)))
        }
        (None, Some(field)) => ("by its name".into(), Some(field)),
        (None, None) => ("by its name".into(), by_words(&column.title)?.and_then(plain_field)),
    };
    let message = format!("looks like a rule ({sign}), but is kept as metadata, and the plan will NOT heed it");
    let notice = Notice::warning("unplaced_column", message).about(&column.title);
    Some(match field {
        Some(field) => notice.settled_by(field.name, "reads it, and with nothing after the colon leaves it"),
        None => notice.settled_by("", "leaves it, and with a field after the colon reads it"),
    })
}

/// What the cells hold, and the form that would read them.
fn by_cells(column: &Column) -> Option<(&'static str, Form)> {
    let holds = |test: &dyn Fn(&Cell) -> bool| mostly(&column.sample, test);
    let moment = |cell: &Cell| Moment::of_cell(cell, None).filter(|moment| !moment.could_be_number());
    let has_unit = |cell: &Cell, measure: Measure| {
        let (number, unit) = split_number(cell.as_text().unwrap_or_default());
        !number.is_empty() && Unit::named(unit, &[measure]).is_some()
    };
    if holds(&|cell| Range::all_of_cell(cell, None).is_some_and(|ranges| ranges.iter().all(is_in_order))) {
        return Some(("ranges of time", Form::Range(0)));
    }
    if holds(&|cell| moment(cell).is_some_and(|moment| moment.is_whole_day()) && !values::is_number(cell)) {
        return Some(("dates", Form::Day));
    }
    if holds(&|cell| moment(cell).is_some() && !values::is_number(cell) || is_military_time(cell)) {
        let is_start = words("beginning").occur_in(&column.title) || words("from").occur_in(&column.title);
        return Some(("times", if is_start { Form::Start(0) } else { Form::End(0) }));
    }
    let measured = [
        ("weights", Measure::Weight, Form::Load(Measure::Weight)),
        ("volumes", Measure::Volume, Form::Load(Measure::Volume)),
        ("pallets", Measure::Pallets, Form::Load(Measure::Count)),
        ("distances", Measure::Distance, Form::Length(Measure::Distance)),
        ("lengths of time", Measure::Duration, Form::Length(Measure::Duration)),
    ];
    let found = measured.into_iter().find(|&(_, measure, _)| holds(&|cell| has_unit(cell, measure)));
    found.map(|(held, _, form)| (held, form))
}

/// A code such as 17-04 is no range.
fn is_in_order(range: &Range) -> bool {
    let digits = |end: &Option<Moment>| end.as_ref().filter(|moment| moment.could_be_number())?.time();
    digits(&range.start).zip(digits(&range.end)).is_none_or(|(start, end)| start.seconds < end.seconds)
}

/// 0900 or 0930, but not just any code with a zero in front.
fn is_military_time(cell: &Cell) -> bool {
    let is_round = |text: &str| ["00", "15", "30", "45"].iter().any(|minutes| text.ends_with(minutes));
    cell.as_text().is_some_and(|text| values::is_padded_time(text) && is_round(text))
}

fn misspelt(title: &str, subject: Subject) -> Option<&'static Field> {
    let title = simplified(title);
    let is_near = |header: &str| {
        header.len().abs_diff(title.len()) <= 2 && strsim::osa_distance(&simplified(header), &title) == 1
    };
    let mut rules = subject.fields().iter().filter(|field| field.form != Form::Text);
    rules.find(|field| title.is_ascii() && title.len() >= SHORTEST_MISSPELT && field.headers().any(is_near))
}

/// Some if a word of `title` speaks of a rule, with the form that may be meant.
fn by_words(title: &str) -> Option<Option<Form>> {
    let hints = [
        ("about dates", Some(Form::Day)),
        ("about weight", Some(Form::Load(Measure::Weight))),
        ("about volume", Some(Form::Load(Measure::Volume))),
        ("about limits", None),
        ("about times", Some(Form::Range(0))),
        ("about skills", Some(Form::Names)),
    ];
    hints.into_iter().find(|(key, _)| words(key).occur_in(title)).map(|(_, form)| form)
}
