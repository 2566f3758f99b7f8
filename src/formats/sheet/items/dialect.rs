//! How one file writes its numbers and times: by the options, and by the cells that can be read in only one way.

use std::collections::BTreeSet;

use jiff::civil::Date;

use crate::formats::sheet::cells::{Calendar, Convention, Form, dates, is_padded_time, numbers, split_number};
use crate::formats::sheet::columns::Sheet;
use crate::formats::sheet::file::Cell;
use crate::formats::sheet::options::Decimal;
use crate::formats::sheet::vocabulary::folded;
use crate::model::InputError;

pub(super) struct Dialect {
    pub convention: Convention,
    pub calendar: Calendar,
}

impl Dialect {
    pub fn of(sheet: &Sheet, days_of_orders: &BTreeSet<Date>) -> Result<Self, InputError> {
        let options = &sheet.options;
        let day = options.day()?;
        let has_days = day.is_some()
            || !days_of_orders.is_empty()
            || sheet.columns.iter().any(|column| column.form() == Some(Form::Day));
        let digits_are_times = has_days || texts(sheet, Form::is_about_time).any(is_padded_time);
        let orders = texts(sheet, Form::is_about_time).filter_map(|text| dates::evidence(&folded(text)));
        let calendar = Calendar {
            zone: options.zone()?,
            day,
            days_of_orders: days_of_orders.clone(),
            order: options.date_order.or_else(|| unanimous(orders)),
            repeated: options.repeated_time,
            digits_are_times,
        };
        Ok(Self { convention: convention(sheet, digits_are_times), calendar })
    }
}

fn convention(sheet: &Sheet, digits_are_times: bool) -> Convention {
    let is_numeric = move |form: Form| match form {
        Form::Start(_) | Form::End(_) | Form::Time => !digits_are_times,
        _ => matches!(form, Form::Number | Form::Money | Form::Load(_) | Form::Length(_) | Form::Rate(_)),
    };
    // Coordinates are pasted with points in every country, so theirs say little about the other numbers.
    let degrees = texts(sheet, |form| matches!(form, Form::Latitude | Form::Longitude));
    let marks = texts(sheet, is_numeric).filter_map(|text| numbers::evidence(split_number(text).0));
    let mut marks = marks.chain(degrees.filter(|text| text.contains(',')).map(|_| Decimal::Comma)).peekable();
    let has_degrees = texts(sheet, Form::is_in_degrees).next().is_some();
    match (sheet.options.decimal, marks.peek().is_some(), unanimous(marks)) {
        (Some(stated), ..) => Convention::Stated(stated),
        (_, _, Some(seen)) => Convention::Seen(seen),
        (_, false, _) if sheet.table.delimiter == Some(b',') || has_degrees => Convention::PointsAreDecimal,
        _ => Convention::Unknown,
    }
}

/// The text cells of the columns whose form is `wanted`.
fn texts(sheet: &Sheet, wanted: impl Fn(Form) -> bool) -> impl Iterator<Item = &str> {
    let columns = sheet.columns.iter().filter(move |column| column.form().is_some_and(&wanted));
    columns.flat_map(|column| sheet.table.cells_in(column.position)).filter_map(Cell::as_text)
}

fn unanimous<T: PartialEq>(mut votes: impl Iterator<Item = T>) -> Option<T> {
    let first = votes.next()?;
    votes.all(|vote| vote == first).then_some(first)
}
