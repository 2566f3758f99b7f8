//! How much of a task is open, assigned and done. It is worked out afresh from the routes at every change.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use crate::dispatch::LiveRoute;
use crate::model::{Goods, Location, Task, Time};

/// Of a task or selection that names none.
pub(crate) const DEFAULT_DEPOT: &str = "main";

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
    pub is_promised: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub closure: Option<Closure>,
    /// The vehicle that it was assigned to by hand, for as long as that is to call here.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub pinned_to: Option<String>,
    /// After a failed call: the earliest start of the next.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub retry_from: Option<Time>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub waiting: Vec<WaitingGoods>,
    /// What routes did that are not in the work at hand. They have all ended.
    #[serde(skip)]
    done_elsewhere: Option<Goods>,
}

/// Goods that are to be fetched from elsewhere than their task says.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct WaitingGoods {
    /// None once all have been fetched. The entry stays, since calls name it by its position.
    pub goods: Option<Goods>,
    pub location: Location,
    /// If that is a depot: its id.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub depot: Option<String>,
    pub since: Option<Time>,
}

/// Why the rest of a task is not wanted any more.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum Closure {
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
        self.is_promised |= !self.routes.iter().any(|listed| listed == id);
        self.list_route(id, true);
    }

    pub(super) fn list_route(&mut self, id: &str, calls_here: bool) {
        match (self.routes.binary_search_by_key(&id, String::as_str), calls_here) {
            (Err(position), true) => self.routes.insert(position, id.to_owned()),
            (Ok(position), false) => drop(self.routes.remove(position)),
            _ => {}
        }
    }

    pub(super) fn set_aside_done_elsewhere(&mut self, at_hand: &BTreeMap<String, LiveRoute>) {
        let done_here = self.routes.iter().filter_map(|id| at_hand.get(id)).flat_map(|route| route.done(&self.task.id));
        self.done_elsewhere = Goods::less(self.done.clone(), Goods::sum(done_here));
    }

    pub(super) fn recount(&mut self, at_hand: &BTreeMap<String, LiveRoute>) {
        let id = &self.task.id;
        let mut routes = self.routes.iter().filter_map(|id| at_hand.get(id));
        let done_here = routes.clone().flat_map(|route| route.done(id));
        self.done = Goods::sum(self.done_elsewhere.clone().into_iter().chain(done_here));
        self.assigned = Goods::sum(routes.clone().flat_map(|route| route.assigned(id)));
        self.is_promised |= self.assigned.is_some();
        let is_to_call = |route: &LiveRoute| route.assigned(id).next().is_some();
        self.pinned_to.take_if(|vehicle| !routes.any(|route| route.vehicle == *vehicle && is_to_call(route)));
    }

    /// Whether it is the same as `stored`, but for what sums of fractions leave.
    pub(super) fn is_stored_as(&self, stored: &Self) -> bool {
        let is_about = |own: &Option<Goods>, theirs: &Option<Goods>| match (own, theirs) {
            (Some(own), Some(theirs)) => own.is_about(theirs),
            _ => own == theirs,
        };
        let Self { assigned, done, done_elsewhere, .. } = self.clone();
        is_about(&assigned, &stored.assigned)
            && is_about(&done, &stored.done)
            && *self == Self { assigned, done, done_elsewhere, ..stored.clone() }
    }

    pub fn open(&self) -> Goods {
        self.assigned.iter().chain(&self.done).fold(self.task.goods(), |left, taken| left.minus(taken))
    }

    /// What is still to be delivered or picked up, on a route or not.
    pub fn wanted(&self) -> Option<Goods> {
        Goods::less(self.closure.is_none().then(|| self.task.goods()), self.done.clone())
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
}
