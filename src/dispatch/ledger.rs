//! How much of a task is open, assigned and done. It is worked out afresh from the routes at every change.

use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use super::LiveRoute;
use super::haul::Source;
use super::waiting::{WaitingGoods, less};
use crate::model::{Goods, Task, Time};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct StoredTask {
    pub task: Task,
    pub depot: String,
    /// None without any such stop, which tells a task of 0 that is served from one that is not.
    pub assigned: Option<Goods>,
    pub done: Option<Goods>,
    /// The ids of the routes that have called here, or will.
    #[serde(default)]
    pub routes: Vec<String>,
    /// Whether it has ever been on a live route.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub(super) is_promised: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) closure: Option<Closure>,
    /// The vehicle that it was assigned to by hand, for as long as that is to call here.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub pinned_to: Option<String>,
    /// After a failed call: the earliest start of the next.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub retry_from: Option<Time>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub waiting: Vec<WaitingGoods>,
    /// What routes did that are not in the [`super::Work`] at hand. They have all ended.
    #[serde(skip)]
    pub(super) done_elsewhere: Option<Goods>,
}

/// Why the rest of a task is not wanted any more.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(super) enum Closure {
    Canceled,
    Expired,
}

/// `open` while any of the task is, `done` when all is, and else `assigned`; unless it is `canceled`, or has `expired`
/// when a day was closed.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "snake_case")]
pub(crate) enum TaskStatus {
    Open,
    Assigned,
    Done,
    Canceled,
    Expired,
}

impl TaskStatus {
    pub const ALL: [Self; 5] = [Self::Open, Self::Assigned, Self::Done, Self::Canceled, Self::Expired];

    pub fn has_ended(self) -> bool {
        !matches!(self, Self::Open | Self::Assigned)
    }
}

impl StoredTask {
    pub fn new(task: Task, depot: String) -> Self {
        Self {
            task,
            depot,
            assigned: None,
            done: None,
            routes: Vec::new(),
            is_promised: false,
            closure: None,
            pinned_to: None,
            retry_from: None,
            waiting: Vec::new(),
            done_elsewhere: None,
        }
    }

    /// For a task of format 1, which did not list its routes.
    pub fn note_route(&mut self, id: &str) {
        if let Err(position) = self.routes.binary_search_by_key(&id, String::as_str) {
            self.routes.insert(position, id.to_owned());
        }
        self.is_promised = true;
    }

    /// `routes` are those at hand that call at the task.
    pub(super) fn set_aside_done_elsewhere(&mut self, routes: &[&LiveRoute]) {
        self.done_elsewhere = self.done_apart_from(routes);
    }

    fn done_apart_from(&self, routes: &[&LiveRoute]) -> Option<Goods> {
        less(self.done.clone(), Goods::sum(routes.iter().flat_map(|route| route.done(&self.task.id))))
    }

    /// `routes` are those at hand that call at the task. They must not be listed in [`Self::routes`] yet.
    pub(super) fn recount(&mut self, routes: &[&LiveRoute]) {
        let id = &self.task.id;
        let done_here = routes.iter().flat_map(|route| route.done(id));
        self.done = Goods::sum(self.done_elsewhere.clone().into_iter().chain(done_here));
        self.assigned = Goods::sum(routes.iter().flat_map(|route| route.assigned(id)));
        self.routes.extend(routes.iter().map(|route| route.id.clone()));
        self.routes.sort();
        self.is_promised |= self.assigned.is_some();
        let is_to_call = |vehicle: &String| {
            routes.iter().any(|route| route.vehicle == *vehicle && route.assigned(id).next().is_some())
        };
        self.pinned_to = self.pinned_to.take().filter(is_to_call);
    }

    pub fn open(&self) -> Goods {
        self.assigned.iter().chain(&self.done).fold(self.task.goods(), |left, taken| left.minus(taken))
    }

    /// What is still to be delivered or picked up, on a route or not.
    pub(super) fn wanted(&self) -> Option<Goods> {
        less(self.closure.is_none().then(|| self.task.goods()), self.done.clone())
    }

    pub fn status(&self) -> TaskStatus {
        match (self.closure, &self.assigned, &self.done) {
            (Some(Closure::Canceled), ..) => TaskStatus::Canceled,
            (Some(Closure::Expired), ..) => TaskStatus::Expired,
            (None, None, None) => TaskStatus::Open,
            _ if !self.open().is_empty() => TaskStatus::Open,
            (None, Some(_), _) => TaskStatus::Assigned,
            (None, None, Some(_)) => TaskStatus::Done,
        }
    }

    /// As [`Self::task_from`], with its windows from `retry_from` on. None if they have closed by then.
    pub(super) fn task_to_retry(&self, source: Source) -> Option<Task> {
        let task = self.task_from(source);
        match self.retry_from {
            Some(time) => task.not_before(time),
            None => Some(task),
        }
    }
}
