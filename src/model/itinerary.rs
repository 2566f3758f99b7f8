//! A given route with its names looked up: the form in which the solver and the checker take it.

use std::collections::HashMap;

use super::{
    Availability, Break, Cargo, Fault, GivenGoods, GivenRoute, GivenStop, Goods, Location, Pause, Problem, StopKind,
    Time, owed_breaks, quoted,
};

/// Runs from the origin to the destination, if there is one.
#[derive(Clone, Debug)]
pub(crate) struct Itinerary {
    pub vehicle: usize,
    pub availability: usize,
    pub steps: Vec<Step>,
    /// How many steps stay. Always 0 outside `current`.
    pub locked: usize,
    /// Whether the vehicle has left its last locked stop for the depot. Never outside `current`.
    pub heads_for_depot: bool,
    /// The breaks that `current` has settled, in order.
    pub past_breaks: Vec<Pause>,
    /// Any others that the route states.
    pub breaks: Vec<Pause>,
}

/// How a vehicle goes on from its last locked stop.
pub(crate) struct Resumption {
    /// When it left its origin, and when it was done at that stop.
    pub left_at: f64,
    pub free_from: f64,
    /// When it leaves that stop.
    pub leaves: f64,
    /// When it would have had to leave to get as far, had it taken none of its past breaks since.
    pub as_if_at: f64,
    pub owed_breaks: Vec<(usize, Break)>,
}

#[derive(Clone, Debug)]
pub(crate) struct Step {
    pub kind: StopKind,
    /// A position in the problem's tasks, at a delivery or a pickup.
    pub task: Option<usize>,
    pub goods: Goods,
    pub shortfall: Option<Goods>,
    pub recalled: Vec<Cargo>,
    pub arrival: Option<f64>,
    pub start: Option<f64>,
    pub departure: Option<f64>,
}

impl Step {
    pub fn bare(kind: StopKind) -> Self {
        Self {
            kind,
            task: None,
            goods: Goods::default(),
            shortfall: None,
            recalled: Vec::new(),
            arrival: None,
            start: None,
            departure: None,
        }
    }

    pub fn is_depot(&self) -> bool {
        self.kind == StopKind::Depot
    }

    /// The arrival, the start and the departure.
    pub fn set_times(&mut self, times: [Option<f64>; 3]) {
        [self.arrival, self.start, self.departure] = times;
    }

    pub fn has_times(&self) -> bool {
        self.arrival.or(self.start).or(self.departure).is_some()
    }

    /// Whether the vehicle called and nothing was handed over.
    pub fn failed(&self) -> bool {
        self.shortfall.is_some() && self.goods.is_empty()
    }
}

impl Itinerary {
    pub fn new(vehicle: usize, availability: usize, steps: Vec<Step>) -> Self {
        Self {
            vehicle,
            availability,
            steps,
            locked: 0,
            heads_for_depot: false,
            past_breaks: Vec::new(),
            breaks: Vec::new(),
        }
    }

    /// The vehicle was done at its origin and at its last locked stop at the two `departures`. It waits there for `now`,
    /// unless it heads for the depot, which is `to_depot` away: then it leaves the depot no earlier.
    pub fn resumption(&self, problem: &Problem, [left_at, free_from]: [f64; 2], now: f64, to_depot: f64) -> Resumption {
        let to_depot = if self.heads_for_depot { to_depot } else { 0.0 };
        let head_start = if self.heads_for_depot { to_depot + problem.depot.service } else { 0.0 };
        let leaves = free_from.max(now - head_start);
        let rested_until = self.past_breaks.iter().map(|pause| pause.end).fold(leaves, f64::max);
        let resting: f64 = self.past_breaks.iter().map(|pause| pause.overlap(leaves, rested_until)).sum();
        let driven = (rested_until - leaves - resting).min(to_depot);
        Resumption {
            left_at,
            free_from,
            leaves,
            as_if_at: rested_until - driven,
            owed_breaks: owed_breaks(&problem.span_of(self).breaks, &self.past_breaks, left_at, free_from),
        }
    }

    /// The deliveries that are aboard after the locked steps, by their positions.
    pub fn deliveries_aboard(&self) -> impl Iterator<Item = usize> {
        let loaded = self.steps[..self.locked].iter().any(|step| step.kind == StopKind::Depot);
        (self.locked..self.steps.len())
            .take_while(move |&position| loaded && self.steps[position].kind != StopKind::Depot)
            .filter(|&position| self.steps[position].kind == StopKind::Delivery)
    }

    /// The goods that must go to the depot after the locked steps: pickups, and deliveries that fell short or were recalled.
    pub fn bound_for_depot(&self) -> impl Iterator<Item = &Goods> {
        let locked = &self.steps[..self.locked];
        let trip = &locked[locked.iter().rposition(Step::is_depot).unwrap_or(0)..];
        let of_calls = trip.iter().filter_map(|step| match step.kind {
            StopKind::Pickup => Some(&step.goods).filter(|_| !step.failed()),
            _ => step.shortfall.as_ref(),
        });
        of_calls.chain(trip.iter().flat_map(|step| &step.recalled).map(|cargo| &cargo.goods))
    }
}

impl Problem {
    pub(crate) fn span_of(&self, route: &Itinerary) -> &Availability {
        &self.vehicles[route.vehicle].availability[route.availability]
    }

    pub(crate) fn location_of(&self, route: &Itinerary, step: &Step) -> Location {
        let span = self.span_of(route);
        match (step.task, step.kind) {
            (Some(task), _) => self.tasks[task].location,
            (None, StopKind::Depot) => self.depot.location,
            (None, StopKind::Origin) => span.origin,
            (None, _) => span.destination.unwrap_or(span.origin),
        }
    }
}

/// Looks up the names in given routes.
pub(crate) struct Directory<'a> {
    problem: &'a Problem,
    tasks: HashMap<&'a str, usize>,
    vehicles: HashMap<&'a str, usize>,
}

impl<'a> Directory<'a> {
    pub fn of(problem: &'a Problem) -> Self {
        Self { problem, tasks: problem.task_positions(), vehicles: problem.vehicle_positions() }
    }

    pub fn task(&self, id: &str) -> Result<usize, String> {
        self.tasks.get(id).copied().ok_or_else(|| format!("there is no task {}", quoted(id)))
    }

    /// Resolves the route at `pointer`. An origin or destination that it leaves out is supplied.
    pub fn itinerary(&self, route: &GivenRoute, pointer: &str) -> Result<Itinerary, Vec<Fault>> {
        let fault = |key: &str, message: String| Fault::new(format!("{pointer}/{key}"), message);
        let name = quoted(&route.vehicle);
        let &vehicle = (self.vehicles.get(route.vehicle.as_str()))
            .ok_or_else(|| vec![fault("vehicle", format!("there is no vehicle {name}"))])?;
        let availability = (self.problem.vehicles[vehicle].availability.get(route.availability)).ok_or_else(|| {
            vec![fault("availability", format!("vehicle {name} has no availability {}", route.availability))]
        })?;

        let (mut steps, mut faults) = (Vec::new(), Vec::new());
        for (position, stop) in route.stops.iter().enumerate() {
            let step = match stop.kind {
                StopKind::Origin if position > 0 => Err("the origin must be the first stop".into()),
                StopKind::Destination if availability.destination.is_none() => {
                    Err("this availability has no destination".into())
                }
                StopKind::Destination if position + 1 < route.stops.len() => {
                    Err("the destination must be the last stop".into())
                }
                _ => self.step(stop),
            };
            step.map_or_else(|message| faults.push(fault(&format!("stops/{position}"), message)), |s| steps.push(s));
        }
        let mut breaks = Vec::new();
        for (position, taken) in route.breaks.iter().enumerate() {
            let objection = match taken.among(&availability.breaks) {
                None => "is not one of this availability's",
                Some(pause) if breaks.iter().any(|earlier: &Pause| earlier.number == pause.number) => "is taken twice",
                Some(pause) => {
                    breaks.push(pause);
                    continue;
                }
            };
            faults.push(fault(&format!("breaks/{position}"), format!("break {} {objection}", quoted(&taken.id))));
        }
        breaks.sort_by(|a, b| a.start.total_cmp(&b.start));
        if !faults.is_empty() {
            return Err(faults);
        }
        if steps.first().is_none_or(|step| step.kind != StopKind::Origin) {
            steps.insert(0, Step::bare(StopKind::Origin));
        }
        if availability.destination.is_some() && steps.last().is_none_or(|step| step.kind != StopKind::Destination) {
            steps.push(Step::bare(StopKind::Destination));
        }
        Ok(Itinerary { breaks, ..Itinerary::new(vehicle, route.availability, steps) })
    }

    fn step(&self, stop: &GivenStop) -> Result<Step, String> {
        let [arrival, start, departure] =
            [stop.arrival, stop.start, stop.departure].map(|time| time.map(Time::seconds));
        let step = Step { arrival, start, departure, recalled: stop.recalled.clone(), ..Step::bare(stop.kind) };
        let Some(id) = &stop.task else { return Ok(step) };
        let position = self.task(id)?;
        let task = &self.problem.tasks[position];
        if StopKind::from(task.kind) != stop.kind {
            return Err(format!("task {} is not a {}", quoted(id), stop.kind.name()));
        }
        let shortfall = stop.shortfall.as_ref().map(|goods| task.goods_meant(goods)).transpose()?;
        let goods = match &shortfall {
            Some(shortfall) if stop.goods == GivenGoods::default() => task.goods().minus(shortfall),
            _ => task.goods_meant(&stop.goods)?,
        };
        Ok(Step { task: Some(position), goods, shortfall, ..step })
    }
}
