//! Freezes the stored work of one depot into a problem.

use serde::Serialize;
use utoipa::ToSchema;

use super::ledger::sum;
use super::{Basis, LiveRoute, StoredTask, Work};
use crate::model::read::{Id, Node, Read};
use crate::model::{Availability, Current, Depot, Task, Time, Vehicle, Window};

/// The stored open work and live routes of one depot, frozen at submission.
#[derive(Clone, Debug, ToSchema)]
pub(crate) struct Selection {
    #[schema(required = false, default = "main")]
    pub depot: String,
    /// Leaves out tasks and idle time that end before this, and starts no new route before it.
    earliest: Option<Time>,
    /// Leaves out tasks and idle time that begin after this, and ends no new route after it.
    latest: Option<Time>,
    /// By default the clock's time; or, if the stored times are not dates, that of the last stop completed.
    now: Option<Time>,
    /// The price of each visit that moves to another vehicle.
    #[serde(default)]
    pub change_cost: f64,
}

/// The parts of a problem that a selection stands for.
#[derive(Serialize)]
pub(crate) struct Frozen {
    depot: Depot,
    pub tasks: Vec<Task>,
    pub vehicles: Vec<Vehicle>,
    #[serde(skip_serializing_if = "Option::is_none")]
    current: Option<Current>,
}

impl Read for Selection {
    fn read(node: &Node) -> Option<Self> {
        node.object(|object| {
            let depot = object.optional("depot").map_or_else(|| super::DEFAULT_DEPOT.into(), |Id(id)| id);
            let (now, change_cost) = (object.optional("now"), object.optional("change_cost").unwrap_or_default());
            let Window { earliest, latest } = Window::read_fields(object)?;
            Some(Self { depot, earliest, latest, now, change_cost })
        })
    }
}

impl Selection {
    /// None if there is no such depot. `wall_clock` is in seconds since 1970.
    pub fn freeze(&self, work: &Work, wall_clock: f64) -> Option<(Frozen, Basis)> {
        let now = self.now.or_else(|| default_now(work, wall_clock));
        let live = |vehicle: &Vehicle, span: &Availability| {
            work.routes
                .iter()
                .find(|route| route.vehicle == vehicle.id && Some(&route.availability) == span.id.as_ref())
        };
        let (mut vehicles, mut routes) = (Vec::new(), Vec::new());
        for vehicle in &work.vehicles {
            let mut availability = Vec::new();
            for span in &vehicle.availability {
                if !work.bookings.contains_key(&(vehicle.id.clone(), span.id.clone().unwrap_or_default())) {
                    availability.extend(self.clip(span, now));
                } else if let Some(route) = live(vehicle, span) {
                    routes.push(route.as_current(availability.len(), now));
                    availability.push(span.clone());
                }
            }
            vehicles.extend((!availability.is_empty()).then(|| Vehicle { availability, ..vehicle.clone() }));
        }
        let mut callers = std::collections::HashMap::<&str, Vec<&LiveRoute>>::new();
        for route in &work.routes {
            route.tasks().for_each(|task| callers.entry(task).or_default().push(route));
        }
        callers.values_mut().for_each(|routes| routes.dedup_by_key(|route| &route.id));
        let tasks = work
            .tasks
            .iter()
            .filter_map(|stored| self.task(stored, callers.get(&*stored.task.id).map_or(&[], Vec::as_slice)));
        let current =
            (now.is_some() || !routes.is_empty()).then_some(Current { now, change_cost: self.change_cost, routes });
        Some((
            Frozen { depot: work.depot.clone()?, tasks: tasks.collect(), vehicles, current },
            Basis::of(&self.depot, work),
        ))
    }

    fn range(&self) -> Window {
        Window { earliest: self.earliest, latest: self.latest }
    }

    /// The part of a free availability that lies in the range, unless it is over.
    fn clip(&self, span: &Availability, now: Option<Time>) -> Option<Availability> {
        let (own, range) = (span.span(), self.range());
        let earliest = if range.opens() > own.opens() { range.earliest } else { own.earliest };
        let latest = if range.closes() < own.closes() { range.latest } else { own.latest };
        let clipped = Window { earliest, latest };
        let is_left = clipped.closes() >= clipped.opens().max(now.map_or(0.0, Time::seconds));
        is_left.then(|| Availability { earliest, latest, ..span.clone() })
    }

    /// The task less what ended routes did of it: what live `routes` did is in `current`.
    fn task(&self, stored: &StoredTask, routes: &[&LiveRoute]) -> Option<Task> {
        let (task, range) = (&stored.task, self.range());
        let meets_range = |window: &Window| window.opens() <= range.closes() && range.opens() <= window.closes();
        if routes.is_empty() && !task.windows.is_empty() && !task.windows.iter().any(meets_range) {
            return None;
        }
        let done_live = sum(routes.iter().flat_map(|route| route.done(&task.id)));
        let done_earlier =
            stored.done.as_ref().map(|done| done_live.iter().fold(done.clone(), |left, live| left.minus(live)));
        let mut task = match done_earlier.filter(|done| !done.is_empty()) {
            Some(done) => task.reduced_to(&task.goods().minus(&done)),
            None => task.clone(),
        };
        // Only a live route's failed call is left of a task that others have finished: all its parcels are named, none due.
        if task.quantity.is_none() && task.parcels.is_empty() {
            task.quantity = Some(stored.task.goods().quantity.times(0.0));
        }
        let back_at_depot = routes.iter().filter_map(|route| route.returns(&task.id));
        task.ready = back_at_depot.chain(task.ready).max_by(|a, b| a.seconds().total_cmp(&b.seconds()));
        Some(task)
    }
}

fn default_now(work: &Work, wall_clock: f64) -> Option<Time> {
    let spans = work.vehicles.iter().flat_map(|vehicle| &vehicle.availability).map(Availability::span);
    let windows = work.tasks.iter().flat_map(|stored| &stored.task.windows).copied();
    match spans.chain(windows).find_map(|window| window.earliest.or(window.latest)) {
        Some(sample) if sample.is_date() => {
            Some(crate::model::Clock::like(Some(sample), None).time(wall_clock.floor()))
        }
        _ => work.routes.iter().filter_map(LiveRoute::last_seen).max_by(|a, b| a.seconds().total_cmp(&b.seconds())),
    }
}
