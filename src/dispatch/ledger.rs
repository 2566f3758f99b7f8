//! How much of a task is open, assigned and done. It is always worked out afresh from the routes, never counted up.

use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use super::LiveRoute;
use crate::model::{Goods, Task};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct StoredTask {
    pub task: Task,
    pub depot: String,
    /// None without any such stop, which tells a task of 0 that is served from one that is not.
    pub assigned: Option<Goods>,
    pub done: Option<Goods>,
}

/// `open` while any of the task is, `done` when all is, and else `assigned`.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "snake_case")]
pub(crate) enum TaskStatus {
    Open,
    Assigned,
    Done,
}

impl StoredTask {
    pub fn new(task: Task, depot: String) -> Self {
        Self { task, depot, assigned: None, done: None }
    }

    /// `routes` are all that call at the task, ended ones included.
    pub fn recount<'a>(&mut self, routes: impl Iterator<Item = &'a LiveRoute> + Clone) {
        let id = &self.task.id;
        self.done = sum(routes.clone().flat_map(|route| route.done(id)));
        self.assigned = sum(routes.flat_map(|route| route.assigned(id)));
    }

    pub fn open(&self) -> Goods {
        self.assigned.iter().chain(&self.done).fold(self.task.goods(), |left, taken| left.minus(taken))
    }

    pub fn status(&self) -> TaskStatus {
        match (&self.assigned, &self.done) {
            (None, None) => TaskStatus::Open,
            _ if !self.open().is_empty() => TaskStatus::Open,
            (Some(_), _) => TaskStatus::Assigned,
            (None, Some(_)) => TaskStatus::Done,
        }
    }
}

pub(super) fn sum(parts: impl Iterator<Item = Goods>) -> Option<Goods> {
    parts.reduce(|sum, part| sum.plus(&part))
}
