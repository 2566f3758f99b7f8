//! Freezes stored work into the parts of a problem.

use std::collections::{HashMap, HashSet};

use super::odd_records::Admission;
use super::upkeep::recall;
use super::{LiveRoute, StoredTask, Work};
use crate::model::{
    Availability, Current, GivenRoute, GivenStop, Goods, Parts, PlanningOptions, Problem, Stop, StopKind, Task, Time,
    Totals, Vehicle, Warning, Window, quoted,
};

/// What goes into the problem.
pub(super) struct Extent<'a> {
    pub depot: &'a str,
    pub now: Option<Time>,
    pub options: &'a PlanningOptions,
    pub range: Window,
    pub change_cost: f64,
    pub takes_vehicle: &'a dyn Fn(&Vehicle) -> bool,
    /// A live route that is not taken keeps its availability and its goods.
    pub takes_route: &'a dyn Fn(&LiveRoute) -> bool,
    /// Whether the open part of a task is taken. What is on the routes always is.
    pub takes_open: &'a dyn Fn(&StoredTask) -> bool,
}

pub(super) struct Frozen {
    pub parts: Parts,
    /// Of the records that are left out.
    pub warnings: Vec<Warning>,
}

/// A live route in the problem, with the position of its availability there.
struct Placed<'a> {
    route: &'a LiveRoute,
    availability: usize,
}

/// What the depot's live routes have to do with one task.
#[derive(Default)]
struct Involvement<'a> {
    /// Those in the problem that call at it.
    inside: Vec<&'a LiveRoute>,
    /// Those that stay out of it, and keep their calls.
    outside: Vec<&'a LiveRoute>,
    /// When undelivered goods will be back at the depot.
    returns: Vec<Time>,
}

impl<'a> Extent<'a> {
    /// All of a depot's work.
    pub fn of(depot: &'a str, now: Option<Time>, options: &'a PlanningOptions) -> Self {
        Self {
            depot,
            now,
            options,
            range: Window::default(),
            change_cost: 0.0,
            takes_vehicle: &|_| true,
            takes_route: &|_| true,
            takes_open: &|_| true,
        }
    }

    /// None if there is no such depot.
    pub fn freeze(&self, work: &Work) -> Option<Frozen> {
        let depot = work.depots.get(self.depot)?.clone();
        let mut admission = Admission::new(work.usual_styles(self.depot), self.options, depot.location);
        let (vehicles, placed) = self.fleet(work, &mut admission);

        let mut current = Current { now: self.now, change_cost: self.change_cost, ..Current::default() };
        let involvements = self.involvements(work, &placed);
        let fleet: HashSet<_> = vehicles.iter().map(|vehicle| &vehicle.id).collect();
        let mut tasks = Vec::new();
        let uninvolved = Involvement::default();
        for stored in work.tasks.values().filter(|stored| stored.depot == self.depot) {
            let involvement = involvements.get(&stored.task.id).unwrap_or(&uninvolved);
            let Some(mut task) = self.task(stored, involvement, &mut admission, &mut current) else { continue };
            if let Some(allowed) = &mut task.vehicles {
                allowed.retain(|vehicle| fleet.contains(vehicle));
            }
            tasks.push(task);
        }

        let by_id: HashMap<_, _> = tasks.iter().map(|task| (task.id.as_str(), task)).collect();
        current.routes = placed.iter().map(|placed| placed.as_current(self.now, &by_id)).collect();
        current.keep_promises = !current.routes.is_empty();
        let says_something = self.now.is_some() || !current.routes.is_empty() || !current.promised.is_empty();
        let mut parts = Parts { depot, tasks, vehicles, current: says_something.then_some(current) };
        let warnings = admission.finish(&mut parts);
        Some(Frozen { parts, warnings })
    }

    fn fleet<'w>(&self, work: &'w Work, admission: &mut Admission) -> (Vec<Vehicle>, Vec<Placed<'w>>) {
        for route in work.live_routes_at(self.depot).filter(|route| self.takes(route, work)) {
            admission.take_vehicle(&work.vehicles[&route.vehicle]);
        }
        let mut vehicles = Vec::new();
        let mut placed = Vec::new();
        for vehicle in work.vehicles.values().filter(|vehicle| (self.takes_vehicle)(vehicle)) {
            let mut availability = Vec::new();
            for span in &vehicle.availability {
                let booking = work.booking(&vehicle.id, span.id.as_deref().unwrap_or_default());
                let free = match &booking {
                    None => self.clip(span),
                    Some(booking) => booking.rest.and_then(|rest| self.clip(&rest.of(span))),
                };
                let route = booking.and_then(|booking| work.routes.get(&booking.route));
                if let Some(route) = route.filter(|route| route.is_live() && self.takes(route, work)) {
                    placed.push(Placed { route, availability: availability.len() });
                    availability.push(route.resumes.map_or_else(|| span.clone(), |rest| rest.of(span)));
                } else {
                    availability.extend(free.filter(|span| admission.admits_span(vehicle, span)));
                }
            }
            if !availability.is_empty() {
                vehicles.push(vehicle.with_availability(availability));
            }
        }
        (vehicles, placed)
    }

    fn takes(&self, route: &LiveRoute, work: &Work) -> bool {
        self.concerns(route, work) && !self.has_lapsed(route)
    }

    fn concerns(&self, route: &LiveRoute, work: &Work) -> bool {
        route.depot == self.depot
            && (self.takes_route)(route)
            && work.vehicles.get(&route.vehicle).is_some_and(self.takes_vehicle)
    }

    /// Whether its hours went by without a word from its driver.
    fn has_lapsed(&self, route: &LiveRoute) -> bool {
        route.completed == 0 && route.is_over_at(self.now)
    }

    /// The part of a free availability that lies in the range, unless it is over.
    fn clip(&self, span: &Availability) -> Option<Availability> {
        let hours = span.span().within(&self.range)?;
        let is_left = hours.closes() >= self.now.map_or(0.0, Time::seconds);
        is_left.then(|| Availability { earliest: hours.earliest, latest: hours.latest, ..span.clone() })
    }

    /// By task.
    fn involvements<'w>(&self, work: &'w Work, placed: &[Placed<'w>]) -> HashMap<String, Involvement<'w>> {
        let mut involvements = HashMap::<String, Involvement>::new();
        for Placed { route, .. } in placed {
            for task in route.tasks() {
                involvements.entry(task.to_owned()).or_default().inside.push(route);
            }
        }
        for route in work.live_routes().filter(|route| route.depot == self.depot) {
            for task in route.tasks().into_iter().filter(|_| !self.concerns(route, work)) {
                involvements.entry(task.to_owned()).or_default().outside.push(route);
            }
            for cargo in route.undelivered() {
                involvements.entry(cargo.task).or_default().returns.extend(route.back_at_depot());
            }
        }
        involvements
    }

    /// The task less what routes outside the problem have done or will do, if it belongs in the problem.
    fn task(
        &self,
        stored: &StoredTask,
        involvement: &Involvement,
        admission: &mut Admission,
        current: &mut Current,
    ) -> Option<Task> {
        let id = &stored.task.id;
        let inside = &involvement.inside;
        let done_inside = Goods::sum(inside.iter().flat_map(|route| route.done(id)));
        let ahead_inside = Goods::sum(inside.iter().flat_map(|route| route.assigned(id)));
        let ahead_outside = Goods::sum(involvement.outside.iter().flat_map(|route| route.assigned(id)));
        let mut to_plan = match (stored.wanted(), ahead_outside) {
            _ if !(self.takes_open)(stored) => ahead_inside.clone(),
            (Some(wanted), Some(taken)) => Some(wanted.minus(&taken)).filter(|rest| !rest.is_empty()),
            (wanted, _) => wanted,
        };
        if inside.is_empty()
            && !(to_plan.is_some() && self.is_in_range(&stored.task) && admission.admits_task(&stored.task))
        {
            return None;
        }
        let windows = stored.remaining_windows();
        if windows.is_none() && ahead_inside.is_none() && to_plan.take().is_some() {
            admission.leave_out_task(&stored.task, "failed, and its windows close before its retry_from".into());
        }

        let Some(to_plan) = to_plan else {
            if inside.is_empty() {
                return None;
            }
            current.closed.push(id.clone());
            return Some(stored.task.clone());
        };
        if stored.is_promised && ahead_inside.is_none() {
            current.promised.push(id.clone());
        }
        let goods = done_inside.map_or_else(|| to_plan.clone(), |done| done.plus(&to_plan));
        let mut task =
            if goods.is_about(&stored.task.goods()) { stored.task.clone() } else { stored.task.reduced_to(&goods) };
        task.ready = Time::last_of(involvement.returns.iter().copied().chain(task.ready));
        task.windows = windows.unwrap_or(task.windows);
        let holds_pin =
            |route: &&LiveRoute| Some(&route.vehicle) == stored.pinned_to.as_ref() && !route.is_over_at(self.now);
        if let Some(route) = inside.iter().copied().find(holds_pin) {
            task.vehicles = Some(vec![route.vehicle.clone()]);
        }
        Some(task)
    }

    fn is_in_range(&self, task: &Task) -> bool {
        task.windows.is_empty() || task.windows.iter().any(|window| window.within(&self.range).is_some())
    }
}

impl Frozen {
    /// Fails, with the reason, if the parts and the options do not go together.
    pub fn into_problem(self, options: &PlanningOptions) -> Result<Problem, String> {
        let parts = self.parts;
        let travel =
            options.travel_from(&parts.depot.location).ok_or("locations with an index need travel of type matrix")?;
        if !parts.places().all(|place| travel.reaches(&place)) {
            return Err("a live route has a place that the travel times do not cover".into());
        }
        let lacks_travel =
            |vehicle: &&Vehicle| options.travel_for(vehicle.profile.as_deref(), &parts.depot.location).is_none();
        if let Some(vehicle) = parts.vehicles.iter().find(lacks_travel) {
            return Err(format!("vehicle {} has a live route, and profiles lacks its profile", quoted(&vehicle.id)));
        }
        let problem = parts.into_problem(travel, options);
        match problem.current_routes() {
            Ok(_) => Ok(problem),
            Err(faults) => Err(faults.iter().map(ToString::to_string).collect::<Vec<_>>().join("; ")),
        }
    }
}

impl Placed<'_> {
    fn as_current(&self, now: Option<Time>, tasks: &HashMap<&str, &Task>) -> GivenRoute {
        let route = self.route;
        let (locked, heads_for_depot) = route.locks(now);
        let mut stops: Vec<_> = route.stops.iter().map(|live| live.stop.clone()).collect();
        disown_stale_shortfalls(&mut stops, tasks);
        let given = stops.iter().enumerate().map(|(position, stop)| match GivenStop::from(stop) {
            given if position < locked => given,
            given => GivenStop { arrival: None, start: None, departure: None, ..given },
        });
        GivenRoute {
            vehicle: route.vehicle.clone(),
            availability: self.availability,
            stops: given.collect(),
            breaks: route.breaks.iter().filter(|taken| taken.among(&route.break_rules).is_some()).cloned().collect(),
            locked,
            heads_for_depot,
            totals: Totals::default(),
        }
    }
}

/// A shortfall may name parcels that its task no longer has. They then count as recalled, which names no task's goods.
fn disown_stale_shortfalls(stops: &mut [Stop], tasks: &HashMap<&str, &Task>) {
    for position in 0..stops.len() {
        let stop = &mut stops[position];
        let (Some(id), Some(shortfall)) = (stop.task.clone(), stop.shortfall.clone()) else { continue };
        if tasks.get(id.as_str()).is_none_or(|task| task.goods_meant(&(&shortfall).into()).is_ok()) {
            continue;
        }
        stop.shortfall = Some(shortfall.minus(&shortfall));
        let is_delivery = stop.kind == StopKind::Delivery;
        if let Some(loading) = stops[..position].iter_mut().rfind(|stop| is_delivery && stop.kind == StopKind::Depot) {
            recall(loading, id, shortfall);
        }
    }
}

impl LiveRoute {
    /// How many stops no plan may change, and whether the vehicle then heads for the depot.
    ///
    /// They are those completed and the one being driven to; but what boards at a depot visit is open until that is
    /// reported. A forced call holds all before it in place, since no search would keep it.
    fn locks(&self, now: Option<Time>) -> (usize, bool) {
        if self.is_over_at(now) {
            return (self.completed, false);
        }
        if let Some(forced) = self.ahead().iter().rposition(|live| live.is_forced) {
            return (self.completed + forced + 1, false);
        }
        let next = self.next();
        match self.stops.get(next) {
            _ if self.completed == 0 && !self.is_due_on_the_road(now) => (0, false),
            Some(stop) if stop.is_depot() => (next, true),
            _ => (self.stops.len().min(next + 1), false),
        }
    }

    /// Without a word from the driver, the vehicle counts as on its way until its first stop is overdue.
    fn is_due_on_the_road(&self, now: Option<Time>) -> bool {
        let seconds =
            |position: usize| self.stops.get(position).and_then(|live| live.stop.end()).map_or(0.0, Time::seconds);
        now.is_some_and(|now| seconds(0) < now.seconds() && now.seconds() <= seconds(1))
    }
}
