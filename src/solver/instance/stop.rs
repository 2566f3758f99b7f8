//! A call at a task, or a visit to a depot.

use super::{Instance, Kind, Share};
use crate::model::{Problem, Step};
use crate::solver::units::{DepotId, Load, Site, TaskId, Time};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(in crate::solver) struct Stop {
    site: u32,
    /// None at a depot.
    pub kind: Option<Kind>,
    pub share: Share,
    /// What is handed over, in the first dimension.
    pub handled: Load,
    /// With the handling of the share.
    pub service: Time,
}

impl Stop {
    /// Fills the unused part of a buffer.
    pub const BLANK: Self = Self { site: 0, kind: None, share: 0, handled: 0, service: 0 };

    #[inline]
    pub fn depot(instance: &Instance, depot: DepotId) -> Self {
        let site = instance.depot_site(depot);
        Self { site: site as u32, kind: None, share: 0, handled: 0, service: instance.windows[site].service }
    }

    #[inline(always)]
    pub fn call(instance: &Instance, id: TaskId, share: Share) -> Self {
        let task = &instance.tasks[id];
        Self {
            site: id as u32,
            kind: Some(task.kind),
            share,
            handled: task.lots.load(share, 0),
            service: instance.windows[id].service + task.handling(share),
        }
    }

    #[inline]
    pub fn site(&self) -> Site {
        self.site as Site
    }

    /// Only for calls.
    #[inline]
    pub fn task(&self) -> TaskId {
        self.site()
    }

    /// None for a call.
    #[inline]
    pub fn depot_id(&self, instance: &Instance) -> Option<DepotId> {
        self.is_depot().then(|| (self.site() - instance.tasks.len()) as DepotId)
    }

    /// Whether it is a depot visit at which the goods of `task` may get on or off.
    #[inline]
    pub fn serves(&self, instance: &Instance, task: TaskId) -> bool {
        self.depot_id(instance).is_some_and(|depot| instance.tasks[task].goes_through(depot))
    }

    /// Whether it delivers the share of a shipment that is picked up at `pickup`.
    #[inline]
    pub fn completes(&self, pickup: &Self) -> bool {
        self.site == pickup.site + 1 && self.share == pickup.share
    }

    #[inline]
    pub fn is_depot(&self) -> bool {
        self.kind.is_none()
    }

    #[inline]
    pub fn is_call(&self) -> bool {
        self.kind.is_some()
    }

    /// Only for calls.
    #[inline(always)]
    pub fn load(&self, instance: &Instance, dimension: usize) -> Load {
        if dimension == 0 { self.handled } else { instance.tasks[self.task()].lots.load(self.share, dimension) }
    }

    /// In the caller's terms. `earlier` is what other stops take of the same task.
    pub fn as_step(&self, instance: &Instance, problem: &Problem, earlier: Share) -> Step {
        let Some(kind) = self.kind else { return Step::visit(self.site() - instance.tasks.len()) };
        let task = &instance.tasks[self.task()];
        let goods = task.lots.goods_of(&problem.tasks[task.source], self.share, earlier);
        Step::call(problem, task.source, kind.into(), goods)
    }
}
