//! The day is closed, and with it the routes and tasks whose time is over.

use std::collections::BTreeSet;
use std::ops::RangeInclusive;

use serde::Serialize;
use utoipa::ToSchema;

use super::handbacks::hand_all_in;
use crate::dispatch::route::{LiveRoute, RouteEdit};
use crate::dispatch::state::{Closure, default_now, require_time_style, sample_time};
use crate::dispatch::{Planning, Refusal, StoredTask, TaskStatus, Work};
use crate::model::{Cargo, FIRST_DATE, Time, Warning, quoted};

/// What closing a day did.
#[derive(Debug, Default, Serialize, ToSchema)]
pub(crate) struct Closing {
    /// The time up to which it was closed. Null if none was given, and none is known.
    pub now: Option<Time>,
    /// The ids of the routes that it ended.
    pub routes: Vec<String>,
    /// The ids of the tasks that lost a call.
    pub reopened: Vec<String>,
    /// The ids of the tasks whose last window had closed, reopened ones included.
    pub expired: Vec<String>,
    /// What those routes had not reported handing over. Plans take it to be back at the depot, and each route
    /// lists it as `unconfirmed` until `confirm-return`.
    pub goods_aboard: Vec<GoodsAboard>,
}

#[derive(Debug, Serialize, ToSchema)]
pub(crate) struct GoodsAboard {
    route: String,
    vehicle: String,
    cargo: Vec<Cargo>,
}

/// Closes the day of `depot` up to `now`, or else up to the time that a selection would take.
pub(crate) fn close_day(
    work: &mut Work,
    depot: &str,
    now: Option<Time>,
    planning: &Planning,
) -> Result<Closing, Refusal> {
    work.depot(depot)?;
    let Some(now) = now.or_else(|| default_now(work, &[depot], planning.present.seconds)) else {
        return Ok(Closing::default());
    };
    require_time_style(work, &[depot], now)?;
    let closing = end_overdue(work, depot, 0.0..=now.seconds(), planning)?;
    work.close_until(depot, now);
    Ok(Closing { now: Some(now), ..closing })
}

/// Closes the day up to `cutoff`, in seconds since 1970, if the depot's times are dates.
pub(crate) fn close_forgotten_day(
    work: &mut Work,
    depot: &str,
    cutoff: f64,
    planning: &Planning,
) -> Result<Closing, Refusal> {
    if !sample_time(work, &[depot]).is_some_and(Time::is_date) {
        return Ok(Closing::default());
    }
    end_overdue(work, depot, FIRST_DATE..=cutoff, planning)
}

/// Someone has seen at the depot what the route of this `id` had aboard when it was ended.
pub(crate) fn confirm_return(work: &mut Work, id: &str, planning: &Planning) -> Result<(), Refusal> {
    let mut route = RouteEdit::of(work.route(id)?);
    if route.is_live() {
        return Err(Refusal::conflict("route_live", "the route has not ended; complete its depot visit"));
    }
    route.unconfirmed().clear();
    work.save([route], planning)
}

/// For a plan that counts on the goods that `route` should have brought back.
pub(crate) fn unconfirmed_goods(route: &LiveRoute) -> Warning {
    let tasks: Vec<_> = route.unconfirmed.iter().map(|cargo| quoted(&cargo.task)).collect();
    let message = format!(
        "nobody has confirmed that vehicle {} brought back the goods of {} from route {}",
        quoted(&route.vehicle),
        tasks.join(", "),
        route.id
    );
    Warning::new("goods_unconfirmed", message)
}

/// `route`, ended whatever stops it has left.
pub(in crate::dispatch) fn end_route(work: &mut Work, mut route: RouteEdit) -> RouteEdit {
    hand_all_in(work, &route);
    route.close();
    route
}

/// Ends the routes whose hours, and the open tasks whose windows, end in the `past`.
fn end_overdue(
    work: &mut Work,
    depot: &str,
    past: RangeInclusive<f64>,
    planning: &Planning,
) -> Result<Closing, Refusal> {
    let is_past = |time: Time| past.contains(&time.seconds());
    let is_overdue = |route: &&LiveRoute| route.hours.latest.is_some_and(is_past);
    let overdue: Vec<_> = work.live_routes_at(&[depot]).filter(is_overdue).map(RouteEdit::of).collect();
    let undone = overdue.iter().flat_map(|route| route.ahead()).filter_map(|live| live.stop.task.clone());
    let reopened = undone.collect::<BTreeSet<_>>().into_iter().collect();
    let routes = overdue.iter().map(|route| route.id.clone()).collect();
    let goods_aboard = overdue.iter().filter_map(|route| GoodsAboard::of(route)).collect();
    let ended: Vec<_> = overdue.into_iter().map(|route| end_route(work, route)).collect();
    work.save(ended, planning)?;

    let has_expired = |stored: &&StoredTask| {
        stored.status() == TaskStatus::Open && stored.assigned.is_none() && stored.deadline().is_some_and(is_past)
    };
    let expired: Vec<_> = work.tasks_at(&[depot]).filter(has_expired).map(|stored| stored.task.id.clone()).collect();
    for task in &expired {
        work.change_task(task, |stored| stored.closure = Some(Closure::Expired))?;
    }
    Ok(Closing { now: None, routes, reopened, expired, goods_aboard })
}

impl GoodsAboard {
    /// None if there are none.
    fn of(route: &LiveRoute) -> Option<Self> {
        let cargo = route.cargo_aboard();
        (!cargo.is_empty()).then(|| Self { route: route.id.clone(), vehicle: route.vehicle.clone(), cargo })
    }
}
