//! What giving a task to a vehicle by hand would cost.

use serde::Serialize;
use utoipa::ToSchema;

use super::{Assignment, LiveRoute, Planning, Refusal, RouteStatus, Work};
use crate::model::{Cost, Time, rounded};
use crate::travel::{Leg, Need};

#[derive(Debug, Serialize, ToSchema)]
pub(crate) struct AssignmentQuote {
    /// By how much the routes would cost more. It is negative if the move saves.
    cost: f64,
    /// When the vehicle's next call at the task would start.
    start: Option<Time>,
}

impl Work {
    /// Makes the assignment, which the caller is not to store.
    pub fn quote_assignment(
        &mut self,
        id: &str,
        assignment: &Assignment,
        depots: &[String],
        planning: &Planning,
    ) -> Result<AssignmentQuote, Refusal> {
        let before = self.routes.clone();
        self.assign(id, assignment, depots, planning)?;
        let mut extra = 0.0;
        for route in self.routes.values().filter(|&route| before.get(&route.id) != Some(route)) {
            let cost = &self.vehicle(&route.vehicle)?.cost;
            extra += route.cost(cost, planning);
            extra -= before.get(&route.id).map_or(0.0, |old| old.cost(cost, planning));
        }
        let own = self.live_routes().filter(|route| Some(&route.vehicle) == assignment.vehicle.as_ref());
        let call = own.flat_map(LiveRoute::ahead).find(|live| live.is_at(id));
        Ok(AssignmentQuote { cost: rounded(extra, 6), start: call.and_then(|live| live.stop.start) })
    }
}

impl LiveRoute {
    fn cost(&self, cost: &Cost, planning: &Planning) -> f64 {
        if self.status == RouteStatus::Canceled {
            return 0.0;
        }
        let legs = planning.legs_of(self, Need::Decision);
        let direct = self.destination().and_then(|to| legs.between(&self.stops[0].stop.location, to));
        let driven = Leg { distance: self.distance(&legs), duration: self.duration() };
        let late_cost: f64 =
            self.stops.iter().filter_map(|live| Some(live.rules.late_cost_at(live.stop.start?.seconds()))).sum();
        driven.priced(cost, direct.unwrap_or_default()) + late_cost
    }
}
