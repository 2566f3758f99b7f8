//! What is usual at some depots: how times, places and loads are written there, and what time it is.

use std::collections::BTreeSet;

use super::Work;
use crate::dispatch::{LiveRoute, Refusal};
use crate::model::{Clock, Fault, Styled, Styles, Task, Time};

/// Those of `depots` that could be in one problem with `task`, and with the first such.
pub(crate) fn depots_that_suit(work: &Work, task: &Task, depots: &[String]) -> Vec<String> {
    let mut usual = task.styles();
    let mut suitable = Vec::new();
    for (id, depot) in depots.iter().filter_map(|id| work.depots.get_key_value(id)) {
        if depot.styles().clash_with(usual).is_none() {
            usual = usual.or(depot.styles());
            suitable.push(id.clone());
        }
    }
    // With none, the first one says what is wrong.
    if suitable.is_empty() { depots.iter().take(1).cloned().collect() } else { suitable }
}

/// Those of the depots and their live routes, and else those of the majority.
pub(crate) fn usual_styles(work: &Work, depots: &[impl AsRef<str>]) -> Styles {
    let known = depots.iter().filter_map(|depot| work.depots.get(depot.as_ref()));
    let of_depot = known.map(Styled::styles).reduce(Styles::or).unwrap_or_default();
    let of_routes = work.live_routes_at(depots).next().map(|route| route.stops[0].stop.styles()).unwrap_or_default();
    let fleet: Vec<_> = work.vehicles.values().map(Styled::styles).collect();
    let kinds_of_vehicle: BTreeSet<_> = fleet.iter().copied().collect();
    // However many tasks agree, they have no say if no vehicle could serve them.
    let has_say =
        |styles: &Styles| fleet.is_empty() || kinds_of_vehicle.iter().any(|&kind| styles.clash_with(kind).is_none());
    let tasks = work.tasks_at(depots).map(|stored| stored.task.styles());
    of_depot.or(of_routes).or(Styles::most_common(tasks.filter(has_say).chain(fleet.iter().copied())))
}

/// What time it is at `depots`, if nobody says.
pub(crate) fn default_now(work: &Work, depots: &[impl AsRef<str>], wall_clock: f64) -> Option<Time> {
    let now = match sample_time(work, depots) {
        Some(sample) if sample.is_date() => Some(Clock::like(Some(sample), None).time(wall_clock.floor())),
        _ => Time::last_of(work.live_routes_at(depots).filter_map(LiveRoute::last_seen)),
    };
    // A depot may have gone over to another style since its last day was closed.
    let usual = usual_styles(work, depots);
    let closed_until = work.last_closing(depots).filter(|time| time.styles().clash_with(usual).is_none());
    Time::last_of(now.into_iter().chain(closed_until))
}

/// As [`default_now`], but not before the live routes were planned.
pub(crate) fn latest_known_time(work: &Work, depots: &[impl AsRef<str>], wall_clock: f64) -> Option<Time> {
    let planned = work.live_routes_at(depots).filter_map(|route| route.planned_at).filter(|time| !time.is_date());
    Time::last_of(planned.chain(default_now(work, depots, wall_clock)))
}

pub(crate) fn require_time_style(work: &Work, depots: &[impl AsRef<str>], now: Time) -> Result<(), Refusal> {
    match now.styles().clash_with(usual_styles(work, depots)) {
        Some(clash) => Err(Fault::new("/now", format!("this {clash}")).into()),
        None => Ok(()),
    }
}

/// A time of the work at `depots`, in its usual style.
pub(crate) fn sample_time(work: &Work, depots: &[impl AsRef<str>]) -> Option<Time> {
    let usual = usual_styles(work, depots);
    let spans = work.vehicles.values().flat_map(|vehicle| &vehicle.availability);
    let of_tasks = work.tasks.values().flat_map(|stored| stored.task.times());
    let mut times = spans.flat_map(|span| span.times()).chain(of_tasks);
    times.find(|time| time.styles().clash_with(usual).is_none())
}
