//! Why a task was not planned, and what would let it in.

use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use crate::model::{Amount, Metadata, ParcelCount, is_default};

/// A task, or the part of it, that no route serves.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, ToSchema)]
#[non_exhaustive]
pub struct Unassigned {
    /// The task's id.
    pub task: String,
    /// How much is left.
    pub quantity: Amount,
    /// Which parcels are left.
    #[serde(default, skip_serializing_if = "is_default")]
    pub parcels: Vec<ParcelCount>,
    /// Why.
    pub reason: Reason,
    /// One change that lets the task into this plan, if one was found.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub remedy: Option<Remedy>,
    /// The task's.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub metadata: Option<Metadata>,
}

/// Why a task was left out.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, ToSchema)]
#[non_exhaustive]
pub struct Reason {
    /// The rule in the way, as listed in `docs/problem.md`.
    pub code: String,
    /// Whether other tasks are to blame.
    pub kind: ReasonKind,
    /// For people.
    pub message: String,
}

/// Whether other tasks are to blame.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum ReasonKind {
    /// It could not be served even as the only task.
    Impossible,
    /// It could be served, but not beside the others.
    CrowdedOut,
    /// The search has not got far enough to tell.
    Unknown,
    /// It is optional, and leaving it out is cheaper.
    Skipped,
}

/// A change to the problem that was tried, and let the task into the plan without displacing another.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, ToSchema)]
#[non_exhaustive]
pub struct Remedy {
    /// For people.
    pub message: String,
    /// The change, as a JSON Patch (RFC 6902) of the problem.
    pub patch: Vec<PatchStep>,
}

/// One operation of a JSON Patch.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, ToSchema)]
#[non_exhaustive]
pub struct PatchStep {
    /// Always `add`, which sets the value whether or not there is one.
    pub op: String,
    /// A JSON pointer into the problem.
    pub path: String,
    /// The new value.
    pub value: serde_json::Value,
}
