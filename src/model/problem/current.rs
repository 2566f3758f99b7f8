//! Re-planning: the routes that are under way.

use serde::Serialize;
use utoipa::ToSchema;

use crate::model::read::{Id, Object, ReadObject};
use crate::model::{GivenRoute, StopKind, Time, Window, is_default};

/// The search starts from these routes. Their locked stops stay, and so do the goods aboard after them.
#[derive(Clone, Debug, Default, Serialize, ToSchema)]
pub(crate) struct Current {
    /// Nothing but the locked stops happens before this.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub now: Option<Time>,
    /// The price of each visit by a vehicle to a task that these routes give to other vehicles only, and of
    /// each call that starts outside its promise.
    #[serde(default, skip_serializing_if = "is_default")]
    pub change_cost: f64,
    #[serde(default)]
    pub routes: Vec<GivenRoute>,
    /// Lets the tasks that these routes are still to call at outrank all others of their priority.
    #[serde(default, skip_serializing_if = "is_default")]
    pub keep_promises: bool,
    /// The ids of tasks that have lost their route. They outrank new tasks of their priority.
    #[serde(default, skip_serializing_if = "is_default")]
    pub promised: Vec<String>,
    /// The ids of tasks that are there for their locked calls and goods aboard only. No more of them is wanted.
    #[serde(default, skip_serializing_if = "is_default")]
    pub closed: Vec<String>,
    /// When customers were told to expect their calls. At most one for a task.
    #[serde(default, skip_serializing_if = "is_default")]
    pub promises: Vec<Promise>,
}

/// The span within which service was promised to start.
#[derive(Clone, Debug, PartialEq, Serialize, ToSchema)]
pub(crate) struct Promise {
    pub task: String,
    /// Which end of a shipment is meant: `pickup` or `delivery`. By default the task's last stop.
    #[serde(rename = "type", skip_serializing_if = "Option::is_none")]
    pub kind: Option<StopKind>,
    #[serde(flatten)]
    pub span: Window,
}

impl ReadObject for Current {
    fn read_fields(object: &mut Object) -> Option<Self> {
        Some(Self {
            now: object.optional("now"),
            change_cost: object.optional("change_cost").unwrap_or_default(),
            routes: object.optional("routes").unwrap_or_default(),
            keep_promises: object.optional("keep_promises").unwrap_or_default(),
            promised: object.names("promised"),
            closed: object.names("closed"),
            promises: object.optional("promises").unwrap_or_default(),
        })
    }
}

impl ReadObject for Promise {
    fn read_fields(object: &mut Object) -> Option<Self> {
        let kinds = StopKind::by_name([StopKind::Pickup, StopKind::Delivery]);
        let task = object.required::<Id>("task");
        let kind = object.get("type").and_then(|node| node.choice(&kinds));
        let span = Window::read_fields(object);
        Some(Self { task: task?.0, kind, span: span? })
    }
}
