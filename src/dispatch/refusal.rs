//! Why a change is not made.

use crate::model::{Fault, quoted};
use crate::planner::SolveError;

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

    /// For a record that is stored, and damaged.
    pub fn unreadable(what: &str, id: &str) -> Self {
        let advice = if what == "route" { "plan its work again" } else { "POST it again to replace it" };
        Self::conflict("unreadable", format!("the stored {what} {} cannot be read; {advice}", quoted(id)))
    }

    pub(super) fn reserved(message: impl Into<String>) -> Self {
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
