//! Bodies that the handlers read or write piece by piece, described for the spec.
#![expect(dead_code, reason = "these types are only described, never made")]

use utoipa::ToSchema;

use crate::dispatch::Selection;
use crate::model::{GivenPlan, Problem, Profiles, Rules, Search, Task, Time, Travel, Window};

#[derive(ToSchema)]
#[serde(untagged)]
pub(super) enum Submission {
    Inline(Box<Problem>),
    Select(Box<SelectRequest>),
}

/// A problem made of the stored work. The depot's settings give the defaults.
#[derive(ToSchema)]
pub(super) struct SelectRequest {
    select: Selection,
    current: Option<SelectCurrent>,
    travel: Option<Travel>,
    profiles: Option<Profiles>,
    rules: Option<Rules>,
    search: Option<Search>,
    timezone: Option<String>,
}

/// The routes and the time come from `select`.
#[derive(ToSchema)]
pub(super) struct SelectCurrent {
    /// Overrides that of `select`.
    #[schema(minimum = 0)]
    change_cost: Option<f64>,
}

/// `travel`, `profiles`, `rules` and `timezone` are by default those of the depot's settings, or else of its last dispatch.
#[derive(ToSchema)]
pub(super) struct QuoteRequest {
    /// Its `id` may be left out.
    task: Task,
    /// By default as for `select`.
    now: Option<Time>,
    travel: Option<Travel>,
    profiles: Option<Profiles>,
    rules: Option<Rules>,
    timezone: Option<String>,
}

/// A task that is to be stored.
#[derive(ToSchema, serde::Serialize)]
pub(super) struct NewTask {
    #[serde(flatten)]
    task: Task,
    /// When its customer has been told to expect the call. A stored task keeps its own unless this is given, or null.
    promised: Option<Window>,
    /// After so many failed calls its status is `failed`, until it is edited.
    #[schema(minimum = 1)]
    max_attempts: Option<u64>,
}

/// The fields to change (RFC 7396). Null removes one, objects are merged, and lists are replaced.
#[derive(ToSchema)]
pub(super) struct MergePatch {}

#[derive(ToSchema)]
pub(super) struct CheckRequest {
    problem: Problem,
    plan: GivenPlan,
}

/// A `Problem` exactly as it was sent, so with any nulls and numeric ids that it had.
#[derive(ToSchema)]
pub(super) struct SentProblem {}

/// One server-sent event.
#[derive(ToSchema)]
pub(super) struct Event {
    /// `progress` or `end`.
    event: String,
    /// The job, as JSON.
    data: String,
}

/// A feature collection (RFC 7946). The `feature` property of each is `route`, `stop` or `unassigned`.
#[derive(ToSchema)]
pub(super) struct GeoJson {}

#[derive(ToSchema)]
#[schema(value_type = String, format = Binary)]
pub(super) struct File(Vec<u8>);
