//! `/v1/performance`: how the routes that have ended went.

use std::collections::BTreeMap;

use axum::Json;
use serde::Serialize;
use utoipa::ToSchema;

use crate::api::http::{Params, Result};
use crate::dispatch::{Account, in_cents};
use crate::model::rounded;
use crate::operation::{AccountFilter, Operation, Period};

#[derive(Serialize, ToSchema)]
pub(in crate::api) struct Performance {
    total: Figures,
    /// The earliest first.
    days: Vec<DayFigures>,
    /// By id.
    vehicles: Vec<VehicleFigures>,
}

#[derive(Serialize, ToSchema)]
pub(in crate::api) struct DayFigures {
    /// On which the routes set out, by their own clock. Null where times are no dates.
    #[schema(format = Date)]
    day: Option<String>,
    #[serde(flatten)]
    figures: Figures,
}

#[derive(Serialize, ToSchema)]
pub(in crate::api) struct VehicleFigures {
    vehicle: String,
    #[serde(flatten)]
    figures: Figures,
}

#[derive(Serialize, ToSchema)]
pub(in crate::api) struct Figures {
    /// Those that were driven.
    routes: usize,
    /// Calls that handed something over. A shipment counts at its delivery, and a split task once for each share.
    done: u32,
    /// Calls that handed nothing over.
    failed: u32,
    /// Of those done, the ones inside their windows and by their `due`.
    on_time: u32,
    /// Those that were accepted, declined or left to expire, with additions.
    offers: u32,
    offers_accepted: u32,
    cost: f64,
    /// For each call that is done.
    cost_per_task: Option<f64>,
    /// The mean set-up and service that was planned for a call.
    planned_stop_time: Option<f64>,
    /// The mean time between two reports, less the planned drive, rest and wait. So it includes delays on the road.
    real_stop_time: Option<f64>,
}

impl Figures {
    fn of(accounts: &[&Account]) -> Self {
        let count = |of: fn(&Account) -> u32| accounts.iter().map(|account| of(account)).sum::<u32>();
        let sum = |of: fn(&Account) -> f64| accounts.iter().fold(0.0, |sum, account| sum + of(account));
        let mean = |total: f64, count: u32| (count > 0).then(|| total / f64::from(count));
        let at_a_stop = |seconds| mean(seconds, count(|account| account.outcomes.timed)).map(|mean| rounded(mean, 1));
        let done = count(|account| account.outcomes.done);
        let cost = in_cents(sum(|account| account.cost.unwrap_or(0.0)));
        Self {
            routes: accounts.iter().filter(|account| account.is_driven).count(),
            done,
            failed: count(|account| account.outcomes.failed),
            on_time: count(|account| account.outcomes.on_time),
            offers: count(|Account { offers, .. }| offers.accepted + offers.declined + offers.expired),
            offers_accepted: count(|account| account.offers.accepted),
            cost,
            cost_per_task: mean(cost, done).map(in_cents),
            planned_stop_time: at_a_stop(sum(|account| account.outcomes.planned_seconds)),
            real_stop_time: at_a_stop(sum(|account| account.outcomes.real_seconds)),
        }
    }

    /// Of the `accounts` that have the same `key`, in its order.
    fn by<Key: Ord>(accounts: &[Account], key: impl Fn(&Account) -> Key) -> impl Iterator<Item = (Key, Self)> {
        let mut groups = BTreeMap::<_, Vec<_>>::new();
        accounts.iter().for_each(|account| groups.entry(key(account)).or_default().push(account));
        groups.into_iter().map(|(key, group)| (key, Self::of(&group)))
    }
}

/// Read how the work went, by day and by vehicle
///
/// By the routes that have ended. Retention does not remove these.
#[utoipa::path(get, path = "/v1/performance", tag = "pay", params(Period, AccountFilter),
    responses((status = 200, description = "The figures", body = Performance)))]
pub(in crate::api) async fn get_performance(
    operation: Operation,
    Params(period, filter): Params<Period, AccountFilter>,
) -> Result<Json<Performance>> {
    let accounts = operation.accounts(period, filter).await?;
    let days = Figures::by(&accounts, Account::day);
    let vehicles = Figures::by(&accounts, |account| account.vehicle.clone());
    Ok(Json(Performance {
        total: Figures::of(&Vec::from_iter(&accounts)),
        days: days.map(|(day, figures)| DayFigures { day: day.map(|day| day.to_string()), figures }).collect(),
        vehicles: vehicles.map(|(vehicle, figures)| VehicleFigures { vehicle, figures }).collect(),
    }))
}
