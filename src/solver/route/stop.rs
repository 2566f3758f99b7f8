//! A call at a task, or a visit to the depot.

use crate::model::{Kind, Problem, Step, StopKind};
use crate::solver::instance::{Instance, Share};
use crate::solver::units::{Load, Site, TaskId, Time};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(in crate::solver) struct Stop {
    site: u32,
    /// None at the depot.
    pub kind: Option<Kind>,
    pub share: Share,
    /// What is handed over, in the first dimension.
    pub handled: Load,
    /// With the handling of the share.
    pub service: Time,
}

impl Stop {
    #[inline]
    pub fn depot(instance: &Instance) -> Self {
        let site = instance.depot();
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
        let Some(kind) = self.kind else { return Step::bare(StopKind::Depot) };
        let task = &instance.tasks[self.task()];
        let goods = task.lots.goods_of(&problem.tasks[task.source], self.share, earlier);
        Step { task: Some(task.source), goods, ..Step::bare(kind.into()) }
    }
}
