//! The pure rules of a live day: what is open, what a dispatched plan reserves, and what an event changes.

mod basis;
mod edits;
mod events;
mod ledger;
mod live_route;
mod reserve;
mod select;

use std::collections::HashMap;

pub(crate) use basis::{Basis, fingerprint};
pub(crate) use edits::{bookings_ended_by, may_replace_task, name_availabilities};
pub(crate) use events::Completion;
pub(crate) use ledger::{StoredTask, TaskStatus};
pub(crate) use live_route::{LiveRoute, RouteStatus, WayBack};
pub(crate) use reserve::reserve;
pub(crate) use select::{Frozen, Selection};

use crate::model::{Depot, Fault, Vehicle};

/// Of a task or selection that names none.
pub(crate) const DEFAULT_DEPOT: &str = "main";

/// Everything that concerns planning at one depot, as of one moment.
pub(crate) struct Work {
    pub depot: Option<Depot>,
    /// Those that are not done, and those on its live routes.
    pub tasks: Vec<StoredTask>,
    pub vehicles: Vec<Vehicle>,
    /// The depot's routes that are planned or under way.
    pub routes: Vec<LiveRoute>,
    /// The route, of whichever depot, that holds each booked availability; by vehicle and availability id.
    pub bookings: HashMap<(String, String), String>,
}

/// Why a change is not made.
#[derive(Debug)]
pub(crate) enum Refusal {
    /// It does not go with how things stand.
    Conflict { code: &'static str, message: String, faults: Vec<Fault> },
    /// It is wrong in itself.
    Invalid(Fault),
}

impl Refusal {
    fn conflict(code: &'static str, message: impl Into<String>) -> Self {
        Self::Conflict { code, message: message.into(), faults: Vec::new() }
    }
}
