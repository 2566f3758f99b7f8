//! A plan that is to be dispatched.

use std::collections::HashSet;
use std::sync::Arc;

use crate::dispatch::{Basis, Survey, Work};
use crate::model::{Plan, Problem, Time};

/// A plan keeps its `now` for so many seconds, since a route's stored times follow the road and not the clock.
const FRESH: f64 = 300.0;

/// An ended job's plan, with all that it was made from.
pub(crate) struct Proposal {
    pub job: String,
    /// Seconds since 1970.
    pub submitted_at: f64,
    pub problem: Arc<Problem>,
    pub plan: Plan,
    /// One for each route of the plan.
    pub surveys: Vec<Survey>,
    pub basis: Basis,
}

impl Proposal {
    /// When the plan was made for, if it says.
    pub fn now(&self) -> Option<Time> {
        self.problem.current.as_ref()?.now
    }

    /// The ids of the stored tasks that the plan calls at.
    pub(super) fn planned_tasks(&self) -> HashSet<&str> {
        let calls = self.plan.routes.iter().flat_map(|route| &route.stops).filter_map(|stop| stop.task.as_deref());
        calls.map(|id| self.basis.consignments.stored(id).0).collect()
    }

    /// Up to when the day has been closed, if that was after the plan was made.
    pub(super) fn closed_since(&self, work: &Work) -> Option<Time> {
        work.last_closing(self.basis.depots()).filter(|&time| Some(time) != self.basis.closed_until)
    }

    /// A `now` that is a date moves on as the plan lies, but not past the clock: a plan for tomorrow keeps.
    pub(super) fn aged_now(&self, wall_clock: f64) -> Option<Time> {
        let now = self.now()?;
        let staleness = wall_clock - self.submitted_at.max(now.seconds()) - FRESH;
        Some(if now.is_date() && staleness > 0.0 { now.plus(staleness.floor()) } else { now })
    }
}
