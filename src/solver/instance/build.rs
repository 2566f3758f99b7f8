//! From a problem to an instance.

use std::collections::{BTreeSet, HashMap};

use super::lots::{Lots, UNIT};
use super::replan::Past;
use super::shift::{RouteLimits, Tariff};
use super::{Instance, Legs, Shift, Task, Windows};
use crate::model::{self, Amount, Availability, Goods, Itinerary, Location, Problem, Vehicle};
use crate::solver::units::{LARGEST_TERM, Rate, Scales, Site, TICKS_PER_SECOND, decimal_scale, moment, nearest, ticks};
use crate::travel::{Network, Place};

/// With repeat visits, a task gets at most this many or one for each shift, so huge quantities cannot stall the search.
const MOST_REPEATS: usize = 1000;

#[derive(Clone, Copy, PartialEq)]
pub(in crate::solver) enum Purpose {
    Search,
    /// One insertion, for which a table of legs would not pay.
    Trial,
}

impl Instance {
    /// `current` holds the problem's current routes, with the times of their locked stops.
    pub fn new(problem: &Problem, network: &Network, current: &[Itinerary], purpose: Purpose) -> Self {
        let past = Past::of(problem, current);
        let mut builder = Builder::new(problem, network);
        let tasks = builder.tasks(&past);
        let locations = tasks.iter().map(|task| &problem.tasks[task.source].location).chain([&problem.depot.location]);
        builder.places = locations.map(|location| network.place(location)).collect();
        builder.sites.insert(builder.places[tasks.len()].key(), tasks.len());
        let mut shifts = builder.shifts();
        past.resume(&mut builder, &mut shifts);
        let open_end = builder.places.len();
        shifts.iter_mut().for_each(|shift| shift.destination = shift.destination.min(open_end));

        let legs = Legs::new(network, builder.places, builder.scales.distance, purpose == Purpose::Search);
        for shift in &mut shifts {
            shift.depot_distances =
                [legs.get(shift.origin, tasks.len()), legs.get(tasks.len(), shift.destination)].map(|leg| leg.distance);
        }

        let change_cost = problem.current.as_ref().map_or(0.0, |current| current.change_cost);
        let predictable = builder.dimensions.len() == 1
            && tasks.iter().all(Task::is_predictable)
            && shifts.iter().all(|shift| shift.limits == RouteLimits::default() && !shift.is_timed());
        let plain = predictable
            && change_cost == 0.0
            && tasks.iter().all(|task| task.requires.is_empty())
            && problem.vehicles.iter().all(|vehicle| vehicle.cost == model::Cost::default())
            && shifts.iter().all(|shift| shift.under_way.is_none());
        let depot_based = |shift: &Shift| (shift.origin, shift.destination) == (tasks.len(), tasks.len());
        let windows =
            |task: &Task| Windows::new(&problem.tasks[task.source].windows, problem.tasks[task.source].service);
        let mut instance = Self {
            windows: tasks
                .iter()
                .map(windows)
                .chain([Windows::new(&problem.depot.windows, problem.depot.service)])
                .collect(),
            classes: classify(&mut shifts, change_cost > 0.0),
            legs,
            commitments: vec![Default::default(); shifts.len()],
            ranks: builder.priorities.len() + 1,
            repeat_visits: problem.rules.repeat_visits,
            change_cost: nearest(change_cost * builder.scales.cost),
            predictable,
            plain,
            has_shortcuts: matches!(network, Network::Matrix { .. } | Network::Roads(_)),
            single_trips: plain
                && shifts.iter().all(depot_based)
                && tasks.iter().all(|task| task.kind == tasks[0].kind),
            vicinities: tasks.iter().map(|_| Default::default()).collect(),
            scales: builder.scales,
            tasks,
            shifts,
        };
        past.bind(&mut instance);
        instance
    }
}

pub(super) struct Builder<'a> {
    pub problem: &'a Problem,
    pub network: &'a Network,
    pub dimensions: Vec<String>,
    pub scales: Scales,
    /// The distinct ones, highest first.
    priorities: Vec<u8>,
    skills: HashMap<&'a str, u32>,
    places: Vec<Place>,
    /// The depot and the ends of shifts, so that equal ends are one site.
    sites: HashMap<([u64; 3], usize), Site>,
}

impl<'a> Builder<'a> {
    fn new(problem: &'a Problem, network: &'a Network) -> Self {
        let dimensions = problem.dimensions();
        let required: BTreeSet<_> = problem.tasks.iter().flat_map(|task| &task.requires).map(String::as_str).collect();
        let priorities: BTreeSet<_> = problem.tasks.iter().map(|task| task.priority).collect();
        Self {
            problem,
            network,
            scales: choose_scales(problem, network, &dimensions),
            dimensions,
            priorities: priorities.into_iter().rev().collect(),
            skills: required.into_iter().zip(0..).collect(),
            places: Vec::new(),
            sites: HashMap::new(),
        }
    }

    fn tasks(&self, past: &Past) -> Vec<Task> {
        let shifts = past.shift_count();
        let most_visits = if self.problem.rules.repeat_visits { shifts.max(MOST_REPEATS) } else { shifts };
        let unserved = self.problem.tasks.iter().enumerate().filter_map(|(source, task)| {
            let limit = self.problem.visit_limit(task).saturating_sub(past.visits(source)).max(1);
            let divisible = limit > 1 || (task.partial && !matches!(task.quantity, Some(Amount::Named(_))));
            let remainder = self.task(source, past.unsettled_goods(source)?, divisible);
            Some(Task {
                rank: 1 + self.priorities.iter().take_while(|&&higher| higher > task.priority).count(),
                partial: task.partial,
                visit_limit: limit.min(most_visits as u64) as u32,
                least_units: if remainder.is_divisible() {
                    nearest(task.min_share * UNIT).min(remainder.lots.units(remainder.lots.whole))
                } else {
                    0
                },
                ready: task.ready.map_or(0, |ready| moment(ready.seconds())),
                requires: self.skill_numbers(&task.requires),
                barred: past.barred(source),
                homes: past.homes(source),
                ..remainder
            })
        });
        let aboard =
            past.aboard().map(|(shift, source, goods)| Task { aboard: Some(shift), ..self.task(source, goods, false) });
        aboard.chain(unserved).collect()
    }

    /// A task that outranks all others and has no rules of its own.
    fn task(&self, source: usize, goods: Goods, divisible: bool) -> Task {
        let task = &self.problem.tasks[source];
        Task {
            source,
            kind: task.kind,
            lots: Lots::new(task, goods, divisible, &self.dimensions, &self.scales),
            rank: 0,
            partial: false,
            visit_limit: 1,
            least_units: 0,
            service_per_unit: task.service_per_unit,
            ready: 0,
            requires: Box::default(),
            aboard: None,
            barred: Box::default(),
            homes: Box::default(),
        }
    }

    /// Skills that no task requires are dropped.
    fn skill_numbers(&self, names: &[String]) -> Box<[u32]> {
        let numbers: BTreeSet<_> = names.iter().filter_map(|name| self.skills.get(name.as_str())).collect();
        numbers.into_iter().copied().collect()
    }

    pub fn site(&mut self, location: &Location) -> Site {
        let place = self.network.place(location);
        *self.sites.entry(place.key()).or_insert_with(|| {
            self.places.push(place);
            self.places.len() - 1
        })
    }

    fn shifts(&mut self) -> Vec<Shift> {
        let (problem, mut shifts) = (self.problem, Vec::new());
        for (position, vehicle) in problem.vehicles.iter().enumerate() {
            for (availability, span) in vehicle.availability.iter().enumerate() {
                let capacity = self
                    .dimensions
                    .iter()
                    .enumerate()
                    .map(|(d, name)| self.scales.capacity(d, vehicle.capacity.get(name)));
                shifts.push(Shift {
                    vehicle: position,
                    availability,
                    class: 0,
                    depot_distances: [0; 2],
                    capacity: capacity.collect(),
                    origin: self.site(&span.origin),
                    // The site of open ends is only known once all others are.
                    destination: span.destination.map_or(Site::MAX, |location| self.site(&location)),
                    earliest: moment(problem.start_of(span).max(problem.now())),
                    latest: moment(span.span().closes()),
                    skills: self.skill_numbers(&vehicle.skills),
                    tariff: self.tariff(vehicle, span),
                    limits: RouteLimits {
                        distance: vehicle.max_distance.map(|distance| nearest(distance * self.scales.distance)),
                        duration: vehicle.max_duration.map(ticks),
                        depot_visits: vehicle.max_depot_visits.map(|visits| visits as usize),
                    },
                    under_way: None,
                });
            }
        }
        shifts
    }

    fn tariff(&self, vehicle: &Vehicle, span: &Availability) -> Tariff {
        let (cost, scales) = (&vehicle.cost, &self.scales);
        let free = span
            .destination
            .filter(|_| cost.detour_only)
            .and_then(|to| self.network.leg(&span.origin, &to))
            .unwrap_or_default();
        Tariff {
            fixed: nearest(cost.fixed * scales.cost),
            per_distance: Rate::new(cost.per_distance * scales.cost / scales.distance),
            per_time: Rate::new(cost.per_time * scales.cost / TICKS_PER_SECOND),
            free_distance: nearest(free.distance * scales.distance),
            free_time: ticks(free.duration),
        }
    }
}

/// As fine as the integers allow. Cost is scaled so that no rate is above 1.
fn choose_scales(problem: &Problem, network: &Network, dimensions: &[String]) -> Scales {
    let spans = || problem.vehicles.iter().flat_map(|vehicle| &vehicle.availability);
    let ends = spans().flat_map(|span| [Some(&span.origin), span.destination.as_ref()]).flatten();
    let locations = problem.tasks.iter().map(|task| &task.location).chain([&problem.depot.location]).chain(ends);
    let longest = network.longest_leg(&locations.map(|location| network.place(location)).collect::<Vec<_>>());
    let distance = decimal_scale(longest.distance, LARGEST_TERM, 1e6);

    let windows = problem.tasks.iter().flat_map(|task| &task.windows).chain(&problem.depot.windows);
    let waits =
        windows.map(|window| window.opens()).chain(problem.tasks.iter().filter_map(|task| Some(task.ready?.seconds())));
    let longest_wait =
        waits.fold(problem.now(), f64::max) - spans().map(|span| problem.start_of(span)).fold(f64::MAX, f64::min);
    let services = problem.tasks.iter().map(|task| task.service + task.service_per_unit * task.units(&task.goods()));
    let longest_step = longest.duration + longest_wait.max(0.0) + services.fold(problem.depot.service, f64::max);
    let change_cost = problem.current.as_ref().map_or(0.0, |current| current.change_cost);
    let bounds = problem.vehicles.iter().map(|vehicle| vehicle.cost).flat_map(|cost| {
        let by_time = TICKS_PER_SECOND.min(LARGEST_TERM / longest_step) / cost.per_time;
        [distance / cost.per_distance, by_time, LARGEST_TERM / cost.fixed.max(change_cost)]
    });

    let total = problem.tasks.iter().fold(Amount::default(), |sum, task| sum.plus(&task.goods().quantity, 1.0));
    let load = dimensions.iter().map(|name| decimal_scale(total.get(name), 1e17, 1e9)).collect();
    Scales { distance, cost: bounds.fold(1e18, f64::min), load }
}

/// Groups interchangeable shifts. Where changes cost, it matters which vehicle a shift belongs to.
fn classify(shifts: &mut [Shift], vehicles_differ: bool) -> Vec<Vec<usize>> {
    let (mut classes, mut known) = (Vec::new(), HashMap::new());
    for (id, shift) in shifts.iter_mut().enumerate() {
        let identity = (shift.under_way.is_some() || vehicles_differ).then_some(id);
        let times = (shift.origin, shift.destination, shift.earliest, shift.latest);
        let key = (identity, times, shift.capacity.clone(), shift.skills.clone(), shift.tariff, shift.limits);
        shift.class = *known.entry(key).or_insert_with(|| {
            classes.push(Vec::new());
            classes.len() - 1
        });
        if shift.under_way.is_none() {
            classes[shift.class].push(id);
        }
    }
    classes
}
