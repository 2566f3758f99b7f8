//! What giving a task to a vehicle by hand would cost.

use serde::Serialize;
use utoipa::ToSchema;

use super::calls::QuotedCall;
use super::{Assignment, assign};
use crate::dispatch::route::{Legs, LiveRoute, RouteStatus};
use crate::dispatch::{Planning, Refusal, Work};
use crate::model::{Cost, StopKind, Time, rounded};
use crate::travel::{Leg, Need};

#[derive(Debug, Serialize, ToSchema)]
pub(crate) struct AssignmentQuote {
    /// By how much the routes would cost more. It is negative if the move saves.
    cost: f64,
    /// When the vehicle's next call at the task would start.
    start: Option<Time>,
    /// The id of the availability that it would be in.
    availability: Option<String>,
    /// The position of the window that it would be served in, if any.
    #[serde(skip_serializing_if = "Option::is_none")]
    window: Option<usize>,
}

pub(crate) fn quote_assignment(
    before: &Work,
    id: &str,
    assignment: &Assignment,
    depots: &[String],
    planning: &Planning,
) -> Result<AssignmentQuote, Refusal> {
    let mut after = before.clone();
    assign(&mut after, id, assignment, depots, planning)?;
    let mut extra = 0.0;
    for route in after.routes.values().filter(|&route| before.routes.get(&route.id) != Some(route)) {
        let cost = route.agreed_rates().unwrap_or(&after.vehicle(&route.vehicle)?.cost);
        extra += cost_of(route, cost, planning);
        extra -= before.routes.get(&route.id).map_or(0.0, |old| cost_of(old, cost, planning));
    }
    let mut calls = QuotedCall::all_at(&after, id);
    calls.retain(|call| assignment.vehicles().any(|vehicle| *vehicle == call.vehicle));
    let task = &after.task(id)?.task;
    let served_at = calls.iter().find(|call| call.kind != Some(StopKind::Pickup)).map(|call| call.start);
    let mut windows = task.windows_at(task.kind.last_stop()).iter();
    Ok(AssignmentQuote {
        cost: rounded(extra, 6),
        start: calls.first().map(|call| call.start),
        availability: calls.first().map(|call| call.availability.clone()),
        window: assignment
            .window
            .or_else(|| windows.position(|window| served_at.is_some_and(|start| window.is_open_at(start.seconds())))),
    })
}

fn cost_of(route: &LiveRoute, cost: &Cost, planning: &Planning) -> f64 {
    if route.status == RouteStatus::Canceled {
        return 0.0;
    }
    let legs = Legs::of(route, Need::Decision, planning);
    let direct = route.destination().and_then(|to| legs.between(&route.stops[0].stop.location, to));
    let driven = Leg { distance: legs.distance(route), duration: route.duration() };
    let late_costs = route.stops.iter().filter_map(|live| Some(live.rules.late_cost_at(live.stop.start?.seconds())));
    let calls = route.stops.iter().filter(|live| live.stop.kind.is_call()).count();
    driven.priced(cost, calls, direct.unwrap_or_default()) + late_costs.sum::<f64>()
}
