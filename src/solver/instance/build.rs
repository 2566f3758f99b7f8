//! From a problem to an instance.

use std::collections::HashMap;

use super::builder::Builder;
use super::past::Past;
use super::under_way::{bind_commitments, resume_shifts};
use super::vicinity::Vicinities;
use super::{Instance, Legs, RulesInUse, Shift, Task, Windows};
use crate::model::{Itinerary, Kind, Preset, Problem};
use crate::solver::units::{HORIZON, ShiftId, moment};
use crate::travel::Network;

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
        let mut builder = Builder::new(problem, network, &past);
        let tasks = builder.tasks(&past);
        let mut shifts = builder.shifts();
        resume_shifts(&past, &mut builder, &mut shifts);

        let depot = tasks.len();
        let open_end = builder.places.len();
        let is_one_kind = tasks.iter().all(|task| task.kind == tasks[0].kind);
        for shift in &mut shifts {
            shift.destination = shift.destination.min(open_end);
            let is_depot_based = shift.origin == depot && shift.destination == depot && shift.under_way.is_none();
            shift.gains_nothing_by_reloading = is_one_kind && is_depot_based && shift.tariff.fixed == 0;
        }

        let legs = Legs::new(network, &builder.places, builder.scales.distance, purpose == Purpose::Search);
        let windows = windows_of(problem, &tasks);
        let uses = RulesInUse {
            pickups: tasks.iter().any(|task| task.kind == Kind::Pickup),
            deadlines: can_be_late(&tasks, &windows, &shifts, &legs),
            several_windows: windows.iter().any(Windows::are_several),
            release_times: windows.iter().any(|site| site.ready > 0),
            durations: shifts.iter().any(Shift::is_timed),
            call_rules: tasks.iter().any(Task::has_call_rules) || shifts.iter().any(|shift| shift.carried().is_some()),
        };
        let change_cost = problem.current.as_ref().map_or(0.0, |current| current.change_cost);
        let vicinities = Vicinities::new(&builder.places[..depot]);
        let mut instance = Self {
            classes: classify(&mut shifts, change_cost > 0.0),
            legs,
            commitments: vec![Default::default(); shifts.len()],
            ranks: builder.precedences.len() + 1,
            repeat_visits: problem.rules.repeat_visits,
            change_cost: builder.scales.charge(change_cost),
            counts_overload_at_each_stop: problem.search.preset == Preset::Paper,
            has_shortcuts: matches!(network, Network::Matrix { .. } | Network::Roads(_)),
            scales: builder.scales,
            vicinities,
            uses,
            windows,
            tasks,
            shifts,
        };
        bind_commitments(&past, &mut instance);
        instance
    }
}

/// Of the tasks, then of the depot.
fn windows_of(problem: &Problem, tasks: &[Task]) -> Vec<Windows> {
    let of_task = |task: &Task| {
        let given = &problem.tasks[task.source];
        let ready = given.ready.filter(|_| task.aboard.is_none()).map_or(0, |ready| moment(ready.seconds()));
        Windows::new(&given.windows, given.service, ready)
    };
    let of_depot = Windows::new(&problem.depot.windows, problem.depot.service, 0);
    tasks.iter().map(of_task).chain([of_depot]).collect()
}

fn can_be_late(tasks: &[Task], windows: &[Windows], shifts: &[Shift], legs: &Legs) -> bool {
    let is_bounded = |site: &Windows| site.closes < HORIZON || site.are_several();
    if windows.iter().any(is_bounded) || shifts.iter().any(|shift| shift.latest < HORIZON) {
        return true;
    }
    // Even open hours end at the horizon. A route has at most two legs for each call.
    let starts = windows.iter().map(|site| site.opens).chain(shifts.iter().map(|shift| shift.earliest));
    let longest_service = windows.iter().map(|site| site.service).max().unwrap_or_default();
    let longest_handling = tasks.iter().map(|task| task.handling(task.lots.whole)).max().unwrap_or_default();
    let longest_step = (legs.slowest() + longest_service + longest_handling) as f64;
    let most_calls: f64 = tasks.iter().map(|task| f64::from(task.visit_limit)).sum();
    starts.max().unwrap_or_default() as f64 + longest_step * (2.0 * most_calls + 2.0) >= HORIZON as f64
}

/// Groups interchangeable shifts. Where changes cost, it matters which vehicle a shift belongs to.
fn classify(shifts: &mut [Shift], vehicles_differ: bool) -> Vec<Vec<ShiftId>> {
    let mut classes = Vec::new();
    let mut known = HashMap::new();
    for (id, shift) in shifts.iter_mut().enumerate() {
        let identity = (shift.under_way.is_some() || vehicles_differ).then_some(id);
        let span = (shift.origin, shift.destination, shift.earliest, shift.latest);
        let key = (identity, span, shift.capacity.clone(), shift.skills.clone(), shift.tariff, shift.limits);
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
