//! `/v1/statements`: what each vehicle has earned.

use std::collections::BTreeMap;

use axum::Json;
use axum::http::header;
use axum::response::{IntoResponse, Response};
use serde::{Deserialize, Serialize};
use utoipa::{IntoParams, ToSchema};

use crate::api::http::{Params, Result};
use crate::api::live::links::LastingLink;
use crate::dispatch::{Account, RouteStatus, in_cents};
use crate::formats::csv_table::{self, text};
use crate::model::{Time, rounded, to_json};
use crate::operation::{AccountFilter, Operation, Period};

#[derive(Serialize, ToSchema)]
pub(in crate::api) struct Statements {
    /// By vehicle id.
    items: Vec<Statement>,
}

/// The sum of the routes that a vehicle has driven.
#[derive(Default, Serialize, ToSchema)]
pub(in crate::api) struct Statement {
    vehicle: String,
    routes: usize,
    calls: usize,
    distance: f64,
    duration: f64,
    cost: f64,
    /// Of those routes, the ones from before format 7 whose distance is not known. They add nothing to it or the cost.
    #[serde(default, skip_serializing_if = "crate::model::is_default")]
    unpriced: usize,
}

/// One route that has ended.
#[derive(Serialize, ToSchema)]
pub(in crate::api) struct StatementLine {
    route: String,
    depot: String,
    status: RouteStatus,
    /// When it set out.
    start: Time,
    calls: usize,
    distance: Option<f64>,
    duration: f64,
    /// What its driver had last accepted.
    offered: Option<f64>,
    cost: Option<f64>,
}

/// A driver's own.
#[derive(Serialize, ToSchema)]
pub(in crate::api) struct OwnStatement {
    #[serde(flatten)]
    total: Statement,
    /// The earliest first.
    items: Vec<StatementLine>,
}

#[derive(Clone, Copy, Default, Deserialize, ToSchema)]
#[serde(rename_all = "snake_case")]
enum StatementFormat {
    #[default]
    Json,
    Csv,
}

#[derive(Deserialize, IntoParams)]
#[into_params(parameter_in = Query)]
pub(in crate::api) struct StatementChoice {
    vehicle: Option<String>,
    /// A route for several counts at its first.
    depot: Option<String>,
    /// `csv` has a row for each route.
    #[param(inline)]
    format: Option<StatementFormat>,
}

impl Statement {
    fn of<'a>(vehicle: &str, accounts: impl IntoIterator<Item = &'a Account>) -> Self {
        let mut sum = Self { vehicle: vehicle.to_owned(), ..Self::default() };
        for Account { usage, cost, .. } in accounts {
            sum.routes += 1;
            sum.calls += usage.calls;
            sum.distance = rounded(sum.distance + usage.distance.unwrap_or(0.0), 6);
            sum.duration = rounded(sum.duration + usage.duration, 3);
            sum.cost = in_cents(sum.cost + cost.unwrap_or(0.0));
            sum.unpriced += usize::from(cost.is_none());
        }
        sum
    }
}

impl From<Account> for StatementLine {
    fn from(Account { id, depot, status, start, usage, offered, cost, .. }: Account) -> Self {
        let (calls, distance, duration) = (usage.calls, usage.distance, usage.duration);
        Self { route: id, depot, status, start, calls, distance, duration, offered, cost }
    }
}

async fn driven(operation: &Operation, period: Period, filter: AccountFilter) -> Result<Vec<Account>> {
    let mut accounts = operation.accounts(period, filter).await?;
    accounts.retain(|account| account.is_driven);
    Ok(accounts)
}

fn as_csv(accounts: &[Account]) -> String {
    let header =
        ["vehicle", "route", "depot", "day", "start", "status", "calls", "distance", "duration", "offered", "cost"];
    let money = |amount: Option<f64>| amount.map(|amount| format!("{amount:.2}")).unwrap_or_default();
    let row = |account: &Account| {
        [
            text(&account.vehicle),
            account.id.clone(),
            text(&account.depot),
            account.day().map(|day| day.to_string()).unwrap_or_default(),
            account.start.to_string(),
            to_json(&account.status).replace('"', ""),
            account.usage.calls.to_string(),
            account.usage.distance.map(|distance| distance.to_string()).unwrap_or_default(),
            account.usage.duration.to_string(),
            money(account.offered),
            money(account.cost),
        ]
    };
    csv_table::write([header.map(String::from)].into_iter().chain(accounts.iter().map(row)))
}

/// Read what each vehicle has earned
///
/// By the routes that have ended, at the rates of their day. Retention does not remove these.
#[utoipa::path(get, path = "/v1/statements", tag = "pay", params(Period, StatementChoice),
    responses((status = 200, description = "The statements", content((Statements = "application/json"), (String = "text/csv")))))]
pub(in crate::api) async fn get_statements(
    operation: Operation,
    Params(period, StatementChoice { vehicle, depot, format }): Params<Period, StatementChoice>,
) -> Result<Response> {
    let accounts = driven(&operation, period, AccountFilter { vehicle, depot }).await?;
    if let Some(StatementFormat::Csv) = format {
        return Ok(([(header::CONTENT_TYPE, csv_table::MEDIA_TYPE)], as_csv(&accounts)).into_response());
    }
    let mut by_vehicle = BTreeMap::<_, Vec<_>>::new();
    accounts.iter().for_each(|account| by_vehicle.entry(&account.vehicle).or_default().push(account));
    let items = by_vehicle.into_iter().map(|(vehicle, own)| Statement::of(vehicle, own)).collect();
    Ok(Json(Statements { items }).into_response())
}

/// Read what the driver of a lasting link has earned
#[utoipa::path(get, path = "/v1/driver/statement", tag = "driver", security(("link" = [])), params(Period),
    responses((status = 200, description = "The sum, and each route", body = OwnStatement)))]
pub(in crate::api) async fn get_own_statement(
    operation: Operation,
    LastingLink(vehicle): LastingLink,
    Params(period, _): Params<Period>,
) -> Result<impl IntoResponse> {
    let accounts = driven(&operation, period, AccountFilter { vehicle: Some(vehicle.clone()), depot: None }).await?;
    let total = Statement::of(&vehicle, &accounts);
    let statement = OwnStatement { total, items: accounts.into_iter().map(StatementLine::from).collect() };
    Ok(([(header::CACHE_CONTROL, "no-store")], Json(statement)))
}
