//! The caller's tasks, vehicles and places, one by one, in the solver's terms.

use std::collections::{BTreeSet, HashMap};

use super::lots::{Lots, UNIT};
use super::past::{Past, Promise};
use super::scales::choose_scales;
use super::shift::{RouteLimits, Shift, Tariff};
use super::skills::SkillNumbers;
use super::task::Task;
use crate::model::{Amount, Availability, Goods, Location, Problem, Vehicle};
use crate::solver::units::{Distance, LARGEST_TERM, Rate, Scales, Site, TICKS_PER_SECOND, moment, nearest, ticks};
use crate::travel::{Network, Place};

/// With repeat visits, a task gets at most this many or one for each shift, so huge quantities cannot stall the search.
const MOST_REPEATS: usize = 1000;

pub(super) struct Builder<'a> {
    pub problem: &'a Problem,
    pub network: &'a Network,
    pub dimensions: Vec<String>,
    pub scales: Scales,
    /// The distinct ones, highest first.
    pub precedences: Vec<(u8, Promise)>,
    /// By site.
    pub places: Vec<Place>,
    skills: SkillNumbers<'a>,
    /// The depot and the ends of shifts, so that equal ends are one site.
    sites: HashMap<([u64; 3], usize), Site>,
}

impl<'a> Builder<'a> {
    pub fn new(problem: &'a Problem, network: &'a Network, past: &Past) -> Self {
        let dimensions = problem.dimensions();
        let precedences: BTreeSet<_> = (0..problem.tasks.len()).map(|task| past.precedence(task)).collect();
        Self {
            problem,
            network,
            scales: choose_scales(problem, network, &dimensions),
            dimensions,
            precedences: precedences.into_iter().rev().collect(),
            skills: SkillNumbers::of(problem),
            places: Vec::new(),
            sites: HashMap::new(),
        }
    }

    /// The goods aboard, then what is unsettled of each task. They and the depot become the first sites.
    pub fn tasks(&mut self, past: &Past) -> Vec<Task> {
        let aboard =
            past.aboard().map(|(shift, source, goods)| Task { aboard: Some(shift), ..self.task(source, goods, false) });
        let most_visits = match self.problem.rules.repeat_visits {
            true => past.shift_count.max(MOST_REPEATS),
            false => past.shift_count,
        };
        let unsettled = (0..self.problem.tasks.len()).filter_map(|source| self.unsettled(past, source, most_visits));
        let tasks: Vec<_> = aboard.chain(unsettled).collect();

        self.places = tasks.iter().map(|task| self.network.place(&self.problem.tasks[task.source].location)).collect();
        self.site(&self.problem.depot.location);
        tasks
    }

    fn unsettled(&self, past: &Past, source: usize, most_visits: usize) -> Option<Task> {
        let task = &self.problem.tasks[source];
        let visits_left = self.problem.visit_limit(task).saturating_sub(past.visits(source)).max(1);
        let divisible = visits_left > 1 || (task.partial && !matches!(task.quantity, Some(Amount::Named(_))));
        let bare = self.task(source, past.unsettled_goods(source)?, divisible);
        let least_units = match bare.is_divisible() {
            true => nearest(task.min_share * UNIT).min(bare.lots.units(bare.lots.whole)),
            false => 0,
        };
        Some(Task {
            rank: 1 + self.precedences.partition_point(|&higher| higher > past.precedence(source)),
            partial: task.partial,
            visit_limit: visits_left.min(most_visits as u64) as u32,
            least_units,
            requires: self.skills.required_by(task),
            barred: past.barred(source),
            homes: past.homes(source),
            ..bare
        })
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
            requires: Box::default(),
            aboard: None,
            barred: Box::default(),
            homes: Box::default(),
        }
    }

    pub fn site(&mut self, location: &Location) -> Site {
        let place = self.network.place(location);
        *self.sites.entry(place.key()).or_insert_with(|| {
            self.places.push(place);
            self.places.len() - 1
        })
    }

    /// An open end is `Site::MAX`, as its site is only known once all others are.
    pub fn shifts(&mut self) -> Vec<Shift> {
        let mut shifts = Vec::new();
        for (position, vehicle) in self.problem.vehicles.iter().enumerate() {
            for availability in 0..vehicle.availability.len() {
                shifts.push(self.shift(position, availability));
            }
        }
        shifts
    }

    fn shift(&mut self, position: usize, availability: usize) -> Shift {
        let problem = self.problem;
        let vehicle = &problem.vehicles[position];
        let span = &vehicle.availability[availability];
        let dimensions = self.dimensions.iter().enumerate();
        let capacity = dimensions.map(|(dimension, name)| self.scales.capacity(dimension, vehicle.capacity.get(name)));
        Shift {
            vehicle: position,
            availability,
            class: 0,
            capacity: capacity.collect(),
            origin: self.site(&span.origin),
            destination: span.destination.map_or(Site::MAX, |location| self.site(&location)),
            earliest: moment(problem.start_of(span).max(problem.now())),
            latest: moment(span.span().closes()),
            skills: self.skills.held_by(vehicle),
            tariff: self.tariff(vehicle, span),
            limits: RouteLimits {
                distance: vehicle.max_distance.map(|distance| self.scales.distance_limit(distance)),
                duration: vehicle.max_duration.map(ticks),
                depot_visits: vehicle.max_depot_visits.map(|visits| visits.try_into().unwrap_or(u32::MAX)),
            },
            gains_nothing_by_reloading: false,
            under_way: None,
        }
    }

    fn tariff(&self, vehicle: &Vehicle, span: &Availability) -> Tariff {
        let cost = &vehicle.cost;
        let scales = &self.scales;
        let unpaid_end = span.destination.filter(|_| cost.detour_only);
        let free = unpaid_end.and_then(|end| self.network.leg(&span.origin, &end)).unwrap_or_default();
        Tariff {
            fixed: scales.charge(cost.fixed),
            per_distance: Rate(cost.per_distance.abs() * scales.cost / scales.distance),
            per_time: Rate(cost.per_time.abs() * scales.cost / TICKS_PER_SECOND),
            free_distance: nearest(free.distance * scales.distance).min(LARGEST_TERM as Distance),
            free_time: ticks(free.duration),
        }
    }
}
