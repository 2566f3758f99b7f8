//! Turns a day and a time of day into an instant.

use std::collections::BTreeSet;

use jiff::SignedDuration;
use jiff::civil::{Date, DateTime};
use jiff::tz::{AmbiguousOffset, TimeZone};

use crate::formats::sheet::options::{DateOrder, RepeatedTime};
use crate::model::{Time, local_time};

pub(crate) struct Calendar {
    pub zone: Option<TimeZone>,
    /// That of the option `date`.
    pub day: Option<Date>,
    /// For a fleet that is read together with its orders.
    pub days_of_orders: BTreeSet<Date>,
    pub order: Option<DateOrder>,
    pub repeated: Option<RepeatedTime>,
    /// Whether 900 is nine o'clock, and not so many seconds.
    pub digits_are_times: bool,
}

impl Calendar {
    /// `seconds` are those that the clocks show since midnight.
    pub fn at(&self, day: Option<Date>, seconds: f64) -> Result<Time, String> {
        let day = day.ok_or("a time without a date needs the option date, such as 2027-01-15, or a date column")?;
        let zone =
            self.zone.as_ref().ok_or("a time without an offset needs the option timezone, such as Europe/Paris")?;
        let local = SignedDuration::try_from_secs_f64(seconds).and_then(|since| DateTime::from(day).checked_add(since));
        let local = local.map_err(|error| error.to_string())?;
        match (zone.to_ambiguous_timestamp(local).offset(), self.repeated) {
            (AmbiguousOffset::Fold { before, after }, Some(which)) => {
                local_time(local, &TimeZone::fixed(if which == RepeatedTime::Earlier { before } else { after }))
            }
            (AmbiguousOffset::Fold { .. }, None) => local_time(local, zone)
                .map_err(|message| format!("{message}, or set the option repeated_time to earlier or later")),
            _ => local_time(local, zone),
        }
    }

    /// Also where the clocks skip or repeat midnight.
    pub fn start_of(&self, day: Date) -> Result<Time, String> {
        let Some(zone) = &self.zone else { return self.at(Some(day), 0.0) };
        let start = zone.to_zoned_datetime(day.into()).map_err(|error| error.to_string())?;
        local_time(start.datetime(), &TimeZone::fixed(start.offset()))
    }

    /// Its last second.
    pub fn end_of(&self, day: Date) -> Result<Time, String> {
        Ok(self.start_of(day.tomorrow().map_err(|error| error.to_string())?)?.plus(-1.0))
    }
}
