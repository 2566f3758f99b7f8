//! A call at a task, or a visit to the depot.

use crate::model::{Kind, Problem, Step, StopKind};
use crate::solver::instance::{Instance, Share};
use crate::solver::units::{Load, Site, TaskId};

/// Positions in the pairs of loads that stops and gaps hold.
pub(in crate::solver) const DELIVERY: usize = Kind::Delivery as usize;
pub(in crate::solver) const PICKUP: usize = Kind::Pickup as usize;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(in crate::solver) struct Stop {
    site: u32,
    /// None at the depot.
    pub kind: Option<Kind>,
    pub share: Share,
    /// Delivered and picked up, in the first dimension. One of them is 0, which spares the hot loops a branch.
    pub load: [Load; 2],
}

impl Stop {
    #[inline]
    pub fn depot(instance: &Instance) -> Self {
        Self { site: instance.depot() as u32, kind: None, share: 0, load: [0; 2] }
    }

    #[inline]
    pub fn call(instance: &Instance, id: TaskId, share: Share) -> Self {
        let (task, mut load) = (&instance.tasks[id], [0; 2]);
        load[task.kind as usize] = task.lots.load(share, 0);
        Self { site: id as u32, kind: Some(task.kind), share, load }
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

    /// What is handed over, in the first dimension.
    pub fn handled(&self) -> Load {
        self.load[DELIVERY] + self.load[PICKUP]
    }

    /// In the caller's terms. `earlier` is what other stops take of the same task.
    pub fn as_step(&self, instance: &Instance, problem: &Problem, earlier: Share) -> Step {
        let Some(kind) = self.kind else { return Step::bare(StopKind::Depot) };
        let task = &instance.tasks[self.task()];
        let goods = task.lots.goods_of(&problem.tasks[task.source], self.share, earlier);
        Step { task: Some(task.source), goods, ..Step::bare(kind.into()) }
    }
}
