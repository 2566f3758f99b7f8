//! The accounts of the routes that have ended.

use jiff::civil::Date;
use serde::Deserialize;
use utoipa::IntoParams;

use super::{Operation, Result, time_in_query};
use crate::dispatch::Account;
use crate::model::Fault;
use crate::store::{Filter, Paging};

const MOST_ACCOUNTS: usize = 100_000;

/// A route counts in the one period in which it set out.
#[derive(Deserialize, IntoParams)]
#[into_params(parameter_in = Query)]
pub(crate) struct Period {
    /// Leaves out the routes that set out before this: a number, RFC 3339 text, `now`, or a day by the route's own clock.
    from: Option<String>,
    /// Leaves out those that set out at this time or later, or after this day.
    to: Option<String>,
}

#[derive(Default, Deserialize, IntoParams)]
#[into_params(parameter_in = Query)]
pub(crate) struct AccountFilter {
    pub vehicle: Option<String>,
    /// A route for several counts at its first.
    pub depot: Option<String>,
}

impl Operation {
    /// The earliest first.
    pub async fn accounts(
        &self,
        period: Period,
        AccountFilter { vehicle, depot }: AccountFilter,
    ) -> Result<Vec<Account>> {
        let bound = |name, text: Option<String>| {
            let is_day = text.as_ref().is_some_and(|text| Date::strptime("%F", text).is_ok());
            let seconds = text.map(|text| time_in_query(name, &text, None)).transpose()?;
            Ok::<_, Fault>((if is_day { "began_at_local" } else { "began_at" }, seconds.map(|seconds| seconds as i64)))
        };
        let [(from_column, from), (to_column, to)] = [bound("from", period.from)?, bound("to", period.to)?];
        if from_column == to_column && from.zip(to).is_some_and(|(from, to)| to <= from) {
            return Err(Fault::new("", "in the query: the period ends before it begins").into());
        }
        let mut filters = match from_column == to_column {
            true => vec![Filter::Range(from_column, from, to)],
            false => vec![Filter::Range(from_column, from, None), Filter::Range(to_column, None, to)],
        };
        filters
            .extend([Filter::Among("vehicle", Vec::from_iter(vehicle)), Filter::Among("depot", Vec::from_iter(depot))]);
        let mut page = self.store.list::<Account>(&filters, Paging::first(MOST_ACCOUNTS)).await?;
        if page.next.is_some() {
            return Err(Fault::new("", format!("in the query: the period has more than {MOST_ACCOUNTS} routes")).into());
        }
        page.items.sort_by(|a, b| a.start.seconds().total_cmp(&b.start.seconds()));
        Ok(page.items)
    }
}
