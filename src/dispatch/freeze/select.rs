//! A caller's choice of the stored work that is to be planned.

use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use super::Extent;
use crate::dispatch::DEFAULT_DEPOT;
use crate::model::read::{Id, Node, Read};
use crate::model::{MOST_DEPOTS, PlanningOptions, Time, Window, quoted};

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
    /// The price of each visit that moves to another vehicle.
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
            let Window { earliest, latest } = Window::read_fields(object)?;
            Some(Self { depot, depots, earliest, latest, now, change_cost, dispatch })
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
        &self,
        depots: &'a [String],
        now: Option<Time>,
        options: &'a PlanningOptions,
    ) -> Extent<'a> {
        let range = Window { earliest: self.earliest, latest: self.latest };
        let names_depots = !self.depots.is_empty();
        Extent { range, change_cost: self.change_cost, names_depots, ..Extent::of(depots, now, options) }
    }
}
