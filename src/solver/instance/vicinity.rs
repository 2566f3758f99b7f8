//! For each task, the tasks and idle vehicles that are worth a look.

use std::collections::HashMap;
use std::sync::OnceLock;

use super::{Instance, Kind, Leg, Map, Shift, with_map};
use crate::model::Location;
use crate::solver::units::{Cost, Site, TaskId};
use crate::travel::Driving;

const NEIGHBOURS: usize = 100;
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
    /// By class: from the origin to its first depot, and from there to the destination.
    depot_legs: OnceLock<Box<[[Leg; 2]]>>,
}

/// A task among those at its address.
struct Resident {
    number: u32,
    of: u32,
}

impl Vicinities {
    /// `locations` are those of the tasks.
    pub fn new(locations: &[Location]) -> Self {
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
            depot_legs: OnceLock::new(),
        }
    }
}

impl Instance {
    /// `task` itself, then the tasks nearest to it.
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
        let nearest = least(others.map(|(other, _)| (map.remoteness(task, other), other as u32)), NEIGHBOURS - 1);
        [task as u32].into_iter().chain(nearest.into_iter().map(|(_, other)| other)).collect()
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
            let Some(depot) = self.only_depot(shift, id) else {
                let last_call = id + usize::from(task.kind == Kind::ShipmentPickup);
                let drive = leg(shift.origin, id) + leg(id, last_call) + leg(last_call, shift.destination);
                // A depot on the way may be a shortcut.
                let drive = if self.has_shortcuts && task.kind.is_depot_goods() { Leg::default() } else { drive };
                return Some((shift.tariff.cost(drive.distance, drive.duration + windows.service), class));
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
            Some((shift.tariff.cost(drive.distance, drive.duration + windows.service), class))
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
