//! For each task, the tasks and idle vehicles that are worth a look.

use std::sync::OnceLock;

use super::{Instance, Map, with_map};
use crate::model::Kind;
use crate::solver::units::{Cost, TaskId};

const NEIGHBOURS: usize = 100;
pub(in crate::solver) const SHORTLIST: usize = 64;

/// Filled on first use, so that the time limit holds while the lists are made.
#[derive(Default)]
pub(super) struct Vicinity {
    neighbours: OnceLock<Box<[u32]>>,
    shortlist: OnceLock<Box<[(Cost, usize)]>>,
}

impl Instance {
    /// `task` itself, then the tasks nearest to it.
    #[inline]
    pub fn neighbours(&self, task: TaskId) -> impl Iterator<Item = TaskId> {
        let list = self.vicinities[task]
            .neighbours
            .get_or_init(|| with_map!(&self.legs, map => self.nearest_tasks(map, task)));
        list.iter().map(|&other| other as TaskId)
    }

    /// The classes that might serve `task` by themselves, each with the least that would cost, cheapest first.
    #[inline]
    pub fn shortlist(&self, task: TaskId) -> &[(Cost, usize)] {
        self.vicinities[task].shortlist.get_or_init(|| {
            with_map!(&self.legs, map => {
                let priced = |class| Some((self.least_cost_alone(map, task, class)?, class));
                least((0..self.classes.len()).filter_map(priced), SHORTLIST).as_slice().into()
            })
        })
    }

    fn nearest_tasks(&self, map: &impl Map, task: TaskId) -> Box<[u32]> {
        let others = (0..self.tasks.len())
            .map(|other| (if other == task { -1 } else { map.remoteness(task, other) }, other as u32));
        least(others, NEIGHBOURS).iter().map(|&(_, other)| other).collect()
    }

    #[inline(always)]
    fn least_cost_alone(&self, map: &impl Map, id: TaskId, class: usize) -> Option<Cost> {
        let member = *self.classes[class].first()?;
        let (shift, task, windows) = (&self.shifts[member], &self.tasks[id], &self.windows[id]);
        let in_time = shift.earliest <= windows.closes && windows.opens + windows.service <= shift.latest;
        if !in_time || shift.capacity[0] < task.lots.least_load() || !task.admits(member, shift) {
            return None;
        }
        let ([to_depot, from_depot], depot) = (shift.depot_distances, self.depot());
        let direct = match task.kind {
            Kind::Delivery => to_depot + map.through(depot, id, shift.destination),
            Kind::Pickup => map.through(shift.origin, id, depot) + from_depot,
        };
        let distance =
            if self.has_shortcuts { direct.min(to_depot + map.through(depot, id, depot) + from_depot) } else { direct };
        Some(shift.tariff.cost(distance, 0))
    }
}

/// The `count` least items, in order.
fn least<T: Ord + Copy>(items: impl Iterator<Item = T>, count: usize) -> Vec<T> {
    let (mut kept, mut bar) = (Vec::with_capacity(2 * count), None);
    for item in items {
        if bar.is_none_or(|bar| item < bar) {
            kept.push(item);
        }
        if kept.len() == 2 * count {
            bar = Some(*kept.select_nth_unstable(count).1);
            kept.truncate(count);
        }
    }
    kept.sort_unstable();
    kept.truncate(count);
    kept
}
