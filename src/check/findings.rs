//! What the checker has found wrong.

use serde::Serialize;
use utoipa::ToSchema;

use crate::model::Warning;

/// A broken rule.
#[derive(Clone, Debug, PartialEq, Serialize, ToSchema)]
#[non_exhaustive]
pub struct Violation {
    /// Stable, for programs.
    pub code: &'static str,
    /// Where in the plan, as a JSON pointer.
    pub pointer: String,
    /// For people.
    pub message: String,
}

#[derive(Default)]
pub(super) struct Findings {
    pub violations: Vec<Violation>,
    pub warnings: Vec<Warning>,
}

impl Findings {
    pub fn violation(&mut self, code: &'static str, pointer: impl Into<String>, message: impl Into<String>) {
        self.violations.push(Violation { code, pointer: pointer.into(), message: message.into() });
    }
}
