//! For each task, the tasks and idle vehicles that are worth a look.

use std::collections::HashMap;
use std::sync::OnceLock;

use super::{Instance, Kind, Leg, Map, Shift, Windows, with_map};
use crate::model::Location;
use crate::solver::units::{Cost, Distance, HORIZON, Site, TaskId};
use crate::travel::Driving;

const NEIGHBOURS: usize = 100;
/// Were all shifts very short, the time between two tasks' windows would part them like this share of it in driving.
const TIME_APART: f64 = 0.5;
/// The most neighbours from one address, or a busy one would hide all others.
const PER_ADDRESS: u32 = 6;
pub(in crate::solver) const SHORTLIST: usize = 64;

/// Classes, each behind the least that it could cost.
type Shortlist = Box<[(Cost, usize)]>;

/// The lists are filled on first use, so that the time limit holds while they are made.
pub(super) struct Vicinities {
    /// All by task.
    neighbours: Vec<OnceLock<Box<[u32]>>>,
    shortlists: Vec<OnceLock<Shortlist>>,
    residents: Vec<Resident>,
    /// Tasks at different hours can trade places only where shifts span both. 0 if all span the day.
    time_weight: f64,
    /// By class: from the origin to its first depot, and from there to the destination.
    depot_legs: OnceLock<Box<[[Leg; 2]]>>,
}

/// A task among those at its address.
struct Resident {
    number: u32,
    of: u32,
}

impl Vicinities {
    /// `locations` and `windows` are those of the tasks.
    pub fn new(locations: &[Location], windows: &[Windows], shifts: &[Shift]) -> Self {
        let mut counts = HashMap::new();
        let mut residents = Vec::new();
        for location in locations {
            let count = counts.entry(location.key()).or_insert(0);
            residents.push(Resident { number: *count, of: 0 });
            *count += 1;
        }
        for (resident, location) in residents.iter_mut().zip(locations) {
            resident.of = counts[&location.key()];
        }
        Self {
            neighbours: vec![OnceLock::new(); locations.len()],
            shortlists: vec![OnceLock::new(); locations.len()],
            residents,
            time_weight: TIME_APART * share_off_duty(windows, shifts),
            depot_legs: OnceLock::new(),
        }
    }
}

impl Instance {
    /// `task` itself, then the tasks nearest to it in place and time.
    #[inline]
    pub fn neighbours(&self, task: TaskId) -> impl Iterator<Item = TaskId> {
        let nearest = || with_map!(&self.legs, map => self.nearest_tasks(map, task));
        self.vicinities.neighbours[task].get_or_init(nearest).iter().map(|&other| other as TaskId)
    }

    /// The classes that might serve `task` by themselves, each with the least that would cost, cheapest first.
    #[inline]
    pub fn shortlist(&self, task: TaskId) -> &[(Cost, usize)] {
        self.vicinities.shortlists[task].get_or_init(|| with_map!(&self.legs, map => self.cheapest_classes(map, task)))
    }

    fn nearest_tasks(&self, map: &impl Map, task: TaskId) -> Box<[u32]> {
        // Each task sees another few of a busy address.
        let is_seen = |resident: &Resident| {
            resident.of <= PER_ADDRESS || (resident.number + task as u32) % resident.of < PER_ADDRESS
        };
        let residents = self.vicinities.residents.iter().enumerate();
        let others = residents.filter(|&(other, resident)| is_seen(resident) && other != task);
        let counts_time = self.vicinities.time_weight > 0.0;
        let candidates = if counts_time { 2 * NEIGHBOURS } else { NEIGHBOURS };
        let mut nearest = least(others.map(|(other, _)| (map.remoteness(task, other), other as u32)), candidates);
        if counts_time {
            self.sort_by_place_and_time(map, task, &mut nearest);
        }
        [task as u32].into_iter().chain(nearest.into_iter().map(|(_, other)| other)).take(NEIGHBOURS).collect()
    }

    /// `nearest` are tasks, each behind its remoteness from `task`, and come in that order.
    fn sort_by_place_and_time(&self, map: &impl Map, task: TaskId, nearest: &mut [(i64, u32)]) {
        let shorter_leg = |other: u32| {
            let [there, back] =
                [(task, other as Site), (other as Site, task)].map(|(a, b)| map.leg(Driving::USUAL, a, b));
            std::cmp::min_by_key(there, back, |leg| leg.distance)
        };
        let Some(middling) = nearest.get(nearest.len() / 2).map(|&(_, other)| shorter_leg(other)) else { return };
        let distance_per_tick =
            self.vicinities.time_weight * middling.distance as f64 / middling.duration.max(1) as f64;
        let own = &self.windows[task];
        nearest.sort_by_cached_key(|&(_, other)| {
            let theirs = &self.windows[other as Site];
            let apart = (own.opens - theirs.closes).max(theirs.opens - own.closes).max(0);
            shorter_leg(other).distance.saturating_add((apart as f64 * distance_per_tick) as Distance)
        });
    }

    fn cheapest_classes(&self, map: &impl Map, id: TaskId) -> Shortlist {
        let task = &self.tasks[id];
        let windows = &self.windows[id];
        let base_legs = [map.leg(Driving::USUAL, task.base, id), map.leg(Driving::USUAL, id, task.base)];
        let least_cost = |class: usize, class_legs: [Leg; 2]| {
            let member = *self.classes[class].first()?;
            let shift = &self.shifts[member];
            let is_in_time = shift.earliest <= windows.closes && windows.opens + windows.service <= shift.latest;
            if !is_in_time || shift.capacity[0] < task.lots.least_loads()[0] || !task.admits(member, shift) {
                return None;
            }
            let leg = |from, to| map.leg(shift.driving, from, to);
            let breach = if self.uses.promises { self.least_breach(shift, id) } else { 0 };
            let Some(depot) = self.only_depot(shift, id) else {
                let last_call = id + usize::from(task.kind == Kind::ShipmentPickup);
                let drive = leg(shift.origin, id) + leg(id, last_call) + leg(last_call, shift.destination);
                // A depot on the way may be a shortcut.
                let drive = if self.has_shortcuts && task.kind.is_depot_goods() { Leg::default() } else { drive };
                return Some((shift.tariff.cost(drive.distance, drive.duration + windows.service, 1) + breach, class));
            };
            let [first, last] = match depot == self.depot_site(shift.depots[0]) {
                true => class_legs,
                false => [leg(shift.origin, depot), leg(depot, shift.destination)],
            };
            let [from_depot, to_depot] = match shift.driving == Driving::USUAL && depot == task.base {
                true => base_legs,
                false => [leg(depot, id), leg(id, depot)],
            };
            let mut drive = match task.kind {
                Kind::Delivery => first + from_depot + leg(id, shift.destination),
                _ => leg(shift.origin, id) + to_depot + last,
            };
            if self.has_shortcuts {
                let by_depot = first + from_depot + to_depot + last;
                drive.distance = drive.distance.min(by_depot.distance);
                drive.duration = drive.duration.min(by_depot.duration);
            }
            Some((shift.tariff.cost(drive.distance, drive.duration + windows.service, 1) + breach, class))
        };
        let classes = self.depot_legs().iter().enumerate();
        least(classes.filter_map(|(class, &legs)| least_cost(class, legs)), SHORTLIST).as_slice().into()
    }

    /// The site of the depot through which `shift` has to take the goods of `task`, if there is just one.
    #[inline]
    fn only_depot(&self, shift: &Shift, task: TaskId) -> Option<Site> {
        let task = &self.tasks[task];
        match *shift.depots {
            _ if !task.kind.is_depot_goods() => None,
            [] => None,
            [only] => Some(self.depot_site(only)),
            _ => task.depot.map(|own| self.depot_site(own)),
        }
    }

    fn depot_legs(&self) -> &[[Leg; 2]] {
        let by_first_depot = |shift: &Shift| {
            let depot = self.depot_site(*shift.depots.first()?);
            Some([self.leg(shift, shift.origin, depot), self.leg(shift, depot, shift.destination)])
        };
        let of_class = |members: &Vec<usize>| {
            members.first().and_then(|&first| by_first_depot(&self.shifts[first])).unwrap_or_default()
        };
        self.vicinities.depot_legs.get_or_init(|| self.classes.iter().map(of_class).collect())
    }
}

/// How much of the time from the first closing of the `windows` to the last opening lies outside a shift, on average.
fn share_off_duty(windows: &[Windows], shifts: &[Shift]) -> f64 {
    let closings = windows.iter().map(|site| site.closes).filter(|&closes| closes < HORIZON);
    let start = closings.min().unwrap_or(HORIZON);
    let end = windows.iter().map(|site| site.opens).max().unwrap_or_default();
    if end <= start || shifts.is_empty() {
        return 0.0;
    }
    let off_duty = |shift: &Shift| (shift.earliest.clamp(start, end) - start) + (end - shift.latest.clamp(start, end));
    shifts.iter().map(|shift| off_duty(shift) as f64).sum::<f64>() / (shifts.len() as f64 * (end - start) as f64)
}

/// The `count` least items, in order.
fn least<T: Ord + Copy>(items: impl Iterator<Item = T>, count: usize) -> Vec<T> {
    let mut kept = Vec::with_capacity(2 * count);
    let mut bar = None;
    for item in items {
        if bar.is_some_and(|bar| item >= bar) {
            continue;
        }
        kept.push(item);
        if kept.len() == 2 * count {
            bar = Some(*kept.select_nth_unstable(count).1);
            kept.truncate(count);
        }
    }
    kept.sort_unstable();
    kept.truncate(count);
    kept
}
