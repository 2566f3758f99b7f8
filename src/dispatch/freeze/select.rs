//! A caller's choice of the stored work that is to be planned.

use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use super::{Choice, Extent};
use crate::dispatch::{DEFAULT_DEPOT, Planning, Work};
use crate::model::read::{Id, MOST_FAULTS, Node, Read};
use crate::model::{Fault, MOST_DEPOTS, PlanningOptions, Time, Window, is_default, quoted};

/// The stored open work and live routes of one depot or several, frozen at submission.
#[derive(Clone, Debug, Default, Serialize, Deserialize, ToSchema)]
pub(crate) struct Selection {
    #[schema(required = false, default = "main")]
    pub depot: String,
    /// In place of `depot`: plans these together, with one fleet.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    #[schema(min_items = 1, max_items = 250)]
    pub depots: Vec<String>,
    /// Leaves out tasks and idle time that end before this, and starts no new route before it.
    earliest: Option<Time>,
    /// Leaves out tasks and idle time that begin after this, and ends no new route after it.
    latest: Option<Time>,
    /// By default the clock's time; or, if the stored times are not dates, that of the last stop completed. It is then
    /// never before the end of the last day closed.
    pub now: Option<Time>,
    /// Plans only the tasks of these ids. The others stay with their vehicles, and routes without any of these as they are.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub tasks: Option<Vec<String>>,
    /// Plans only the vehicles of these ids. The routes of the others stay as they are.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub vehicles: Option<Vec<String>>,
    /// Plans as if the day had been closed up to `now`, and closes it when the plan is dispatched.
    #[serde(default, skip_serializing_if = "is_default")]
    pub close_day: bool,
    /// The price of each visit that moves to another vehicle, and of each promise that is broken.
    #[serde(default)]
    pub change_cost: f64,
    /// Dispatches the plan as soon as it is found. The job's `dispatch` tells how that went.
    #[serde(default)]
    pub dispatch: bool,
}

impl Read for Selection {
    fn read(node: &Node) -> Option<Self> {
        node.object(|object| {
            let depot = object.optional("depot").map(|Id(id)| id);
            let depots = object.get("depots").and_then(|node| read_depots(&node)).unwrap_or_default();
            if object.has("depot") && object.has("depots") {
                object.report("depots", "give depot or depots, not both");
            }
            let depot = depot.or(depots.first().cloned()).unwrap_or_else(|| DEFAULT_DEPOT.into());
            let now = object.optional("now");
            let change_cost = object.optional("change_cost").unwrap_or_default();
            let dispatch = object.optional("dispatch").unwrap_or_default();
            let [tasks, vehicles] = ["tasks", "vehicles"].map(|key| object.optional(key).map(Id::texts));
            let close_day = object.optional("close_day").unwrap_or_default();
            let Window { earliest, latest } = Window::read_fields(object)?;
            Some(Self { depot, depots, earliest, latest, now, tasks, vehicles, close_day, change_cost, dispatch })
        })
    }
}

fn read_depots(node: &Node) -> Option<Vec<String>> {
    if node.for_each(|_, _| {})? == 0 {
        return node.refuse("must list at least one depot");
    }
    let ids = Id::texts(node.list(MOST_DEPOTS, Node::read)?);
    match ids.iter().enumerate().find(|&(position, id)| ids[..position].contains(id)) {
        Some((_, id)) => node.refuse(format!("lists {} twice", quoted(id))),
        None => Some(ids),
    }
}

impl Selection {
    pub fn all_depots(&self) -> &[String] {
        if self.depots.is_empty() { std::slice::from_ref(&self.depot) } else { &self.depots }
    }

    pub(in crate::dispatch) fn extent<'a>(
        &'a self,
        depots: &'a [String],
        now: Option<Time>,
        options: &'a PlanningOptions,
        planning: &Planning,
    ) -> Extent<'a> {
        Extent {
            range: Window { earliest: self.earliest, latest: self.latest },
            change_cost: self.change_cost,
            names_depots: !self.depots.is_empty(),
            tasks: Choice::of(self.tasks.as_deref()),
            vehicles: Choice::of(self.vehicles.as_deref()),
            ..Extent::of(depots, now, options, planning.present)
        }
    }

    /// Those of its `tasks` and `vehicles` that its depots do not have.
    pub(super) fn unknown_ids(&self, work: &Work) -> Vec<Fault> {
        let mut faults = Vec::new();
        for (position, id) in self.tasks.iter().flatten().enumerate() {
            let objection = match work.tasks.get(id) {
                None => "is not stored",
                Some(stored) if self.all_depots().iter().any(|depot| work.may_go_through(stored, depot)) => continue,
                Some(_) => "belongs to another depot",
            };
            faults.push(Fault::new(format!("/select/tasks/{position}"), format!("task {} {objection}", quoted(id))));
        }
        let vehicles = self.vehicles.iter().flatten().enumerate();
        for (position, id) in vehicles.filter(|(_, id)| !work.vehicles.contains_key(*id)) {
            faults.push(Fault::new(
                format!("/select/vehicles/{position}"),
                format!("vehicle {} is not stored", quoted(id)),
            ));
        }
        faults.truncate(MOST_FAULTS);
        faults
    }
}
