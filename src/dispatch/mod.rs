//! The rules of a live day: what is open, what a dispatched plan reserves, and what news and edits change.
//!
//! Each rule is a function from one [`Work`] to the next. None stores anything, and any may be run twice.

mod adjustments;
mod assign;
mod assignment_quote;
mod basis;
mod catch_up;
mod completion;
mod consignments;
mod day;
mod endings;
mod estimates;
mod events;
mod fleet_edits;
mod format_1;
mod freeze;
mod graft;
mod handbacks;
mod haul;
mod landing;
mod ledger;
mod live_route;
mod merging;
mod odd_records;
mod placement;
mod planning;
mod quote;
mod reopening;
mod reserve;
mod select;
mod task_edits;
mod upkeep;
mod waiting;
mod work;

pub(crate) use adjustments::Adjustment;
pub(crate) use assign::Assignment;
pub(crate) use assignment_quote::AssignmentQuote;
pub(crate) use basis::Basis;
pub(crate) use completion::Completion;
pub(crate) use day::Day;
pub(crate) use endings::{Closing, Withdrawal};
pub(crate) use events::{EVENT_TYPES, Event, events_between};
pub(crate) use fleet_edits::name_availabilities;
pub(crate) use landing::{Landing, Proposal};
pub(crate) use ledger::{StoredTask, TaskStatus};
pub(crate) use live_route::{LiveRoute, RouteStatus};
pub(crate) use merging::Merged;
pub(crate) use planning::Planning;
pub(crate) use quote::{Enquiry, Quote};
pub(crate) use reserve::WayBack;
pub(crate) use select::Selection;
pub(crate) use work::{Booking, Rest, Work};

use crate::model::{Fault, quoted};
use crate::planner::SolveError;

/// Of a task or selection that names none.
pub(crate) const DEFAULT_DEPOT: &str = "main";

/// Why a change is not made.
#[derive(Debug)]
pub(crate) enum Refusal {
    /// It does not go with how things stand.
    Conflict {
        code: &'static str,
        message: String,
        faults: Vec<Fault>,
    },
    /// It is wrong in itself.
    Invalid(Vec<Fault>),
    NotFound(String),
    /// The caller meant an earlier version of the record.
    Stale,
    Planner(SolveError),
    /// Not for callers: the rule is to be run again, with the roads that it has asked its atlas for.
    RoadsLacking,
}

impl Refusal {
    pub fn conflict(code: &'static str, message: impl Into<String>) -> Self {
        Self::Conflict { code, message: message.into(), faults: Vec::new() }
    }

    pub fn not_found(what: &str, id: &str) -> Self {
        Self::NotFound(format!("there is no {what} {}", quoted(id)))
    }

    fn reserved(message: impl Into<String>) -> Self {
        Self::conflict("reserved", message)
    }
}

impl From<Fault> for Refusal {
    fn from(fault: Fault) -> Self {
        Self::Invalid(vec![fault])
    }
}

impl From<SolveError> for Refusal {
    fn from(error: SolveError) -> Self {
        Self::Planner(error)
    }
}
