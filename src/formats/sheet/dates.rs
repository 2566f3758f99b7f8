//! Dates and times as people and spreadsheets write them.

use jiff::SignedDuration;
use jiff::civil::{Date, DateTime};
use jiff::tz::{AmbiguousOffset, TimeZone};

use super::{DateOrder, RepeatedTime};
use crate::model::{Time, local_time, quoted};

const MONTHS: [&str; 12] = ["jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec"];

/// All that is needed to turn what a cell says into an instant.
pub(super) struct Calendar {
    pub zone: Option<TimeZone>,
    pub day: Option<Date>,
    pub order: Option<DateOrder>,
    pub repeated: Option<RepeatedTime>,
}

impl Calendar {
    pub fn read(&self, text: &str) -> Result<Time, String> {
        if let Ok(time) = Time::parse(text, None) {
            return Ok(time);
        }
        let unreadable =
            || format!("{} is not a time such as 2027-01-15 08:00, 15.01.2027 08:00 or 08:00", quoted(text));
        let (date, clock) = split(text);
        if clock.is_empty() && self.date(date).is_some() {
            return Err(format!("{} has no time of day", quoted(text)));
        }
        let seconds = time_of_day(clock).ok_or_else(unreadable)?;
        if date.is_empty() {
            self.on_the_day(seconds)
        } else {
            self.at(self.date(date).ok_or_else(unreadable)??, seconds)
        }
    }

    pub fn on_the_day(&self, seconds: f64) -> Result<Time, String> {
        self.at(self.day.ok_or("a time without a date needs the option date, such as 2027-01-15")?, seconds)
    }

    fn at(&self, day: Date, seconds: f64) -> Result<Time, String> {
        let local = SignedDuration::try_from_secs_f64(seconds).and_then(|since| DateTime::from(day).checked_add(since));
        self.local(local.map_err(|error| error.to_string())?)
    }

    pub fn local(&self, local: DateTime) -> Result<Time, String> {
        let zone =
            self.zone.as_ref().ok_or("a time without an offset needs the option timezone, such as Europe/Paris")?;
        match (zone.to_ambiguous_timestamp(local).offset(), self.repeated) {
            (AmbiguousOffset::Fold { before, after }, Some(which)) => {
                local_time(local, &TimeZone::fixed(if which == RepeatedTime::Earlier { before } else { after }))
            }
            (AmbiguousOffset::Fold { .. }, None) => local_time(local, zone)
                .map_err(|message| format!("{message}, or set the option repeated_time to earlier or later")),
            _ => local_time(local, zone),
        }
    }

    /// None if it does not look like a date at all.
    fn date(&self, text: &str) -> Option<Result<Date, String>> {
        let [a, b, c] = parts(text)?;
        let month_named = |word: &str| {
            (1..).zip(MONTHS).find(|(_, name)| word.to_lowercase().starts_with(name)).map(|(month, _)| month)
        };
        let number = |word: &str| word.parse::<i16>().ok();
        let (year, month, day) = match (month_named(a), month_named(b)) {
            (Some(month), _) => (c, month, number(b)?),
            (_, Some(month)) if a.len() == 4 => (a, month, number(c)?),
            (_, Some(month)) => (c, month, number(a)?),
            _ if a.len() == 4 => (a, number(b)?, number(c)?),
            _ => match self.order.filter(|_| !text.contains('.')).or_else(|| evidence(text)) {
                Some(DateOrder::Mdy) => (c, number(a)?, number(b)?),
                None if number(a)? != number(b)? && !text.contains('.') => {
                    return Some(Err(format!(
                        "{} could have the day or the month first; set the option date_order to dmy or mdy",
                        quoted(text)
                    )));
                }
                _ => (c, number(b)?, number(a)?),
            },
        };
        let year = number(year)? + if year.len() <= 2 { 2000 } else { 0 };
        let date = Date::new(year, month.try_into().ok()?, day.try_into().ok()?);
        Some(date.map_err(|_| format!("{} is not a day of the calendar", quoted(text))))
    }
}

/// The date and the time of day, either of which may be empty.
fn split(text: &str) -> (&str, &str) {
    let Some(colon) = text.find(':') else { return (text, "") };
    let (date, clock) = text.split_at(text[..colon].trim_end_matches(|c: char| c.is_ascii_digit()).len());
    (date.trim_end_matches(|c: char| c.is_whitespace() || matches!(c, 'T' | ',')), clock)
}

fn parts(date: &str) -> Option<[&str; 3]> {
    let parts = date.split(|c: char| c.is_whitespace() || "./-,年月日".contains(c)).filter(|part| !part.is_empty());
    parts.collect::<Vec<_>>().try_into().ok()
}

/// The order that `text` proves its file to use, if it does.
pub(super) fn evidence(text: &str) -> Option<DateOrder> {
    let [a, b, _] = parts(split(text).0)?;
    match (a.parse::<u16>().ok()?, b.parse::<u16>().ok()?) {
        (13..=31, ..=12) => Some(DateOrder::Dmy),
        (..=12, 13..=31) => Some(DateOrder::Mdy),
        _ => None,
    }
}

/// The seconds since midnight of `8:00`, `08:00:30`, `8:00 PM` or `24:00`.
fn time_of_day(text: &str) -> Option<f64> {
    let text = text.to_lowercase().replace(".m.", "m");
    let (digits, suffix) =
        text.split_at(text.find(|c: char| !c.is_ascii_digit() && !":.".contains(c)).unwrap_or(text.len()));
    let seconds = clock_seconds(digits)?;
    let hours = |range: std::ops::Range<f64>| range.contains(&(seconds / 3600.0));
    match suffix.trim() {
        "" => Some(seconds).filter(|&seconds| seconds <= 86_400.0),
        "am" if hours(1.0..13.0) => Some(seconds % 43_200.0),
        "pm" if hours(1.0..13.0) => Some(seconds % 43_200.0 + 43_200.0),
        _ => None,
    }
}

/// `h:mm` or `h:mm:ss`.
pub(super) fn clock_seconds(text: &str) -> Option<f64> {
    let (hours, rest) = text.split_once(':')?;
    let (minutes, seconds) = rest.split_once(':').unwrap_or((rest, "0"));
    let (hours, minutes, seconds) =
        (hours.parse::<u32>().ok()?, minutes.parse::<u32>().ok()?, seconds.parse::<f64>().ok()?);
    (minutes < 60 && (0.0..60.0).contains(&seconds))
        .then(|| f64::from(hours) * 3600.0 + f64::from(minutes * 60) + seconds)
}
