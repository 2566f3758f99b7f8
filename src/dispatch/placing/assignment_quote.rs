//! What giving a task to a vehicle by hand would cost.

use serde::Serialize;
use utoipa::ToSchema;

use super::{Assignment, assign};
use crate::dispatch::route::{Legs, LiveRoute, RouteStatus};
use crate::dispatch::{Planning, Refusal, Work};
use crate::model::{Cost, Time, rounded};
use crate::travel::{Leg, Need};

#[derive(Debug, Serialize, ToSchema)]
pub(crate) struct AssignmentQuote {
    /// By how much the routes would cost more. It is negative if the move saves.
    cost: f64,
    /// When the vehicle's next call at the task would start.
    start: Option<Time>,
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
        let cost = &after.vehicle(&route.vehicle)?.cost;
        extra += cost_of(route, cost, planning);
        extra -= before.routes.get(&route.id).map_or(0.0, |old| cost_of(old, cost, planning));
    }
    let own = after.live_routes().filter(|route| Some(&route.vehicle) == assignment.vehicle.as_ref());
    let call = own.flat_map(LiveRoute::ahead).find(|live| live.is_at(id));
    Ok(AssignmentQuote { cost: rounded(extra, 6), start: call.and_then(|live| live.stop.start) })
}

fn cost_of(route: &LiveRoute, cost: &Cost, planning: &Planning) -> f64 {
    if route.status == RouteStatus::Canceled {
        return 0.0;
    }
    let legs = Legs::of(route, Need::Decision, planning);
    let direct = route.destination().and_then(|to| legs.between(&route.stops[0].stop.location, to));
    let driven = Leg { distance: legs.distance(route), duration: route.duration() };
    let late_costs = route.stops.iter().filter_map(|live| Some(live.rules.late_cost_at(live.stop.start?.seconds())));
    driven.priced(cost, direct.unwrap_or_default()) + late_costs.sum::<f64>()
}
