//! The times that a query names.

use jiff::civil::Date;
use jiff::tz::TimeZone;

use super::{Operation, Result};
use crate::model::{Fault, Time, time_zone, wall_clock};
use crate::store::Filter;

/// The seconds that the parameter `name` stands for: a number, `now`, RFC 3339 text, or a day, of which `to` means the
/// end. Without an offset it is in `zone`.
pub(crate) fn time_in_query(name: &str, text: &str, zone: Option<&TimeZone>) -> std::result::Result<f64, Fault> {
    if let Some(seconds) = text.parse::<f64>().ok().filter(|seconds| seconds.is_finite()) {
        return Ok(seconds);
    }
    if text == "now" {
        return Ok(wall_clock());
    }
    let midnight = Date::strptime("%F", text).ok().and_then(|day| {
        let day = if name == "to" { day.tomorrow().ok()? } else { day };
        zone.unwrap_or(&TimeZone::UTC).to_timestamp(day.into()).ok()
    });
    match midnight {
        Some(midnight) => Ok(midnight.as_second() as f64),
        // A plus that was not escaped arrives as a space.
        None => Time::parse(&text.replace(' ', "+"), zone)
            .map(Time::seconds)
            .map_err(|cause| Fault::new("", format!("in the query: {name} {cause}"))),
    }
}

impl Operation {
    /// For a list's `from` and `to`, which are in the zone of its `depot` unless they say otherwise.
    pub(super) async fn during(&self, [from, to]: [Option<String>; 2], depot: Option<&str>) -> Result<Filter> {
        let zone = self.timezone_of(depot.filter(|_| from.is_some() || to.is_some())).await?;
        let zone = zone.and_then(|name| time_zone(&name).ok());
        let seconds =
            |name, text: Option<String>| text.map(|text| time_in_query(name, &text, zone.as_ref())).transpose();
        let (from, to) = (seconds("from", from)?, seconds("to", to)?);
        if from.zip(to).is_some_and(|(from, to)| to < from) {
            return Err(Fault::new("", "in the query: to is before from").into());
        }
        Ok(Filter::During(from.map(|from| from.floor() as i64), to.map(|to| to.ceil() as i64)))
    }
}
