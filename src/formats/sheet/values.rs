//! One cell as the JSON value of its field.

use serde_json::{Value, json};

use super::columns::{Column, Form};
use super::dates::{self, Calendar};
use super::numbers::{self, Convention};
use super::{Cell, Decimal, Row, SheetOptions};
use crate::model::{Amount, InputError, quoted};

const DELIVERY: [&str; 6] = ["delivery", "deliveries", "deliver", "dropoff", "drop", "d"];
const PICKUP: [&str; 6] = ["pickup", "pickups", "collection", "collect", "pick", "p"];
const YES: [&str; 7] = ["true", "yes", "y", "1", "x", "wahr", "vrai"];
const NO: [&str; 6] = ["false", "no", "n", "0", "falsch", "faux"];
/// The years 2000 to 2099, as Excel counts.
const EXCEL_DAYS: std::ops::Range<f64> = 36_526.0..73_051.0;

/// How one file writes its numbers and dates.
pub(super) struct Dialect {
    convention: Convention,
    calendar: Calendar,
}

impl Dialect {
    /// From the options, and from the cells that can be read in only one way.
    pub fn of(
        rows: &[Row],
        columns: &[Column],
        delimiter: Option<u8>,
        options: &SheetOptions,
    ) -> Result<Self, InputError> {
        let texts = |wanted: fn(Form) -> bool| {
            let positions: Vec<_> = columns
                .iter()
                .filter(|column| column.field.as_ref().is_some_and(|&(_, form)| wanted(form)))
                .map(|c| c.position)
                .collect();
            rows.iter().flat_map(|row| &row.cells).filter_map(move |(position, cell)| match cell {
                Cell::Text(text) if positions.contains(position) => Some(text.as_str()),
                _ => None,
            })
        };
        // Coordinates are pasted with points in every country, so theirs say little about the other numbers.
        let in_degrees = || texts(|form| matches!(form, Form::Latitude | Form::Longitude));
        let marks =
            texts(|form| matches!(form, Form::Number | Form::Length(_) | Form::Time)).filter_map(numbers::evidence);
        let mut marks = marks.chain(in_degrees().filter(|text| text.contains(',')).map(|_| Decimal::Comma)).peekable();
        let convention = match (options.decimal, marks.peek().is_some(), unanimous(marks)) {
            (Some(stated), ..) => Convention::Stated(stated),
            (_, _, Some(seen)) => Convention::Seen(seen),
            (_, false, _) if delimiter == Some(b',') || in_degrees().next().is_some() => Convention::PointsAreDecimal,
            _ => Convention::Unknown,
        };
        let order =
            options.date_order.or_else(|| unanimous(texts(|form| form == Form::Time).filter_map(dates::evidence)));
        Ok(Self {
            convention,
            calendar: Calendar { zone: options.zone()?, day: options.day()?, order, repeated: options.repeated_time },
        })
    }

    pub fn value(&self, cell: &Cell, form: Form) -> Result<Value, String> {
        let number = |value: f64| json!(Amount::Plain(value));
        match (form, cell) {
            (_, Cell::Error(error)) => Err(format!("holds {error}, which is no value")),
            (Form::Text, Cell::DateTime(_) | Cell::Clock(_)) => {
                Err("has been turned into a date; format the column as text".into())
            }
            (Form::Text, _) => Ok(cell.text().into()),
            (Form::Kind, _) => either(cell, (&DELIVERY, "delivery"), (&PICKUP, "pickup")).map(Value::from),
            (Form::Flag, _) => either(cell, (&YES, true), (&NO, false)).map(Value::from),
            (Form::Names, _) => {
                Ok(cell.text().split([',', ';', '|']).map(str::trim).filter(|name| !name.is_empty()).collect())
            }
            (Form::Number, _) => self.number(cell, f64::INFINITY).map(number),
            (Form::Latitude | Form::Longitude, _) => self.number(cell, 180.0).map(number),
            (Form::Length(_), Cell::Clock(seconds)) => Ok(number(*seconds)),
            (Form::Length(_), Cell::Text(text)) if text.contains(':') => {
                (dates::clock_seconds(text).filter(|_| text.matches(':').count() == 2)).map(number).ok_or_else(|| {
                    format!("{} could be hours or minutes; write h:mm:ss, or a number of seconds", quoted(text))
                })
            }
            (Form::Length(unit), _) => self.number(cell, f64::INFINITY).map(|value| number(value * unit)),
            (Form::Time, Cell::DateTime(local)) => self.calendar.local(*local).map(|time| json!(time)),
            (Form::Time, Cell::Clock(seconds)) => self.calendar.on_the_day(*seconds).map(|time| json!(time)),
            (Form::Time, Cell::Text(text))
                if text.contains([':', '/', '-'])
                    || text.matches('.').count() == 2 && numbers::evidence(text).is_none() =>
            {
                self.calendar.read(text).map(|time| json!(time))
            }
            // 8.30 with a date given is a time of day mistyped, not 8.3 seconds after 1970 began.
            (Form::Time, _) if self.calendar.day.is_some() => {
                Err(format!("{} is not a time of day such as 08:00", quoted(&cell.text())))
            }
            (Form::Time, _) => match self.number(cell, f64::INFINITY)? {
                days if self.calendar.zone.is_some() && EXCEL_DAYS.contains(&days) && days.fract() != 0.0 => Err(
                    format!("{days} looks like an Excel date that has lost its format; format the column as a date"),
                ),
                seconds => Ok(number(seconds)),
            },
        }
    }

    fn number(&self, cell: &Cell, most: f64) -> Result<f64, String> {
        match cell {
            Cell::Number(number) => Ok(*number),
            Cell::Text(text) => numbers::read(text, self.convention, most),
            _ => Err(format!("holds the date or time {}, not a number", cell.text())),
        }
    }
}

fn unanimous<T: PartialEq>(mut votes: impl Iterator<Item = T>) -> Option<T> {
    let first = votes.next()?;
    votes.all(|vote| vote == first).then_some(first)
}

/// One of two values, each with the words that mean it.
fn either<T>(cell: &Cell, one: (&[&str], T), other: (&[&str], T)) -> Result<T, String> {
    let word: String = cell.text().to_lowercase().replace([' ', '-', '_'], "");
    let expected = format!("{} is neither {} nor {}", quoted(&cell.text()), one.0[0], other.0[0]);
    [one, other].into_iter().find(|(words, _)| words.contains(&word.as_str())).map(|(_, value)| value).ok_or(expected)
}
