//! Bodies that the handlers read or write piece by piece, described for the spec.
#![expect(dead_code, reason = "these types are only described, never made")]

use utoipa::ToSchema;

use crate::api::tasks::TaskState;
use crate::api::upload::Created;
use crate::dispatch::Selection;
use crate::model::{Availability, GivenPlan, Problem, Profiles, Rules, Search, Task, Time, Travel, Vehicle};
use crate::store::StoredDepot;

/// Describes a body that is one item or a list, and the answer to it.
macro_rules! one_or_many {
    ($request:ident: $item:ident, $answer:ident: $stored:ident) => {
        #[derive(ToSchema)]
        #[serde(untagged)]
        pub(in crate::api) enum $request {
            One(Box<$item>),
            Many(Vec<$item>),
        }

        #[derive(ToSchema)]
        #[serde(untagged)]
        pub(in crate::api) enum $answer {
            One(Box<$stored>),
            Many(Created<$stored>),
        }
    };
}

one_or_many!(NewDepots: StoredDepot, CreatedDepots: StoredDepot);
one_or_many!(NewTasks: Task, CreatedTasks: TaskState);
one_or_many!(NewVehicles: Vehicle, CreatedVehicles: Vehicle);
one_or_many!(NewAvailabilities: Availability, CreatedAvailabilities: Availability);

#[derive(ToSchema)]
#[serde(untagged)]
pub(in crate::api) enum Submission {
    Inline(Box<Problem>),
    Select(Box<SelectRequest>),
}

/// A problem made of the stored work.
#[derive(ToSchema)]
pub(in crate::api) struct SelectRequest {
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
pub(in crate::api) struct SelectCurrent {
    /// Overrides that of `select`.
    #[schema(minimum = 0)]
    change_cost: Option<f64>,
}

/// `travel`, `profiles`, `rules` and `timezone` are by default those of the depot's last dispatch.
#[derive(ToSchema)]
pub(in crate::api) struct QuoteRequest {
    /// Its `id` may be left out.
    task: Task,
    /// By default as for `select`.
    now: Option<Time>,
    travel: Option<Travel>,
    profiles: Option<Profiles>,
    rules: Option<Rules>,
    timezone: Option<String>,
}

#[derive(ToSchema)]
pub(in crate::api) struct CheckRequest {
    problem: Problem,
    plan: GivenPlan,
}

/// A `Problem` exactly as it was sent, so with any nulls and numeric ids that it had.
#[derive(ToSchema)]
pub(in crate::api) struct SentProblem {}

/// One server-sent event.
#[derive(ToSchema)]
pub(in crate::api) struct Event {
    /// `progress` or `end`.
    event: String,
    /// The job, as JSON.
    data: String,
}

/// A feature collection (RFC 7946). The `feature` property of each is `route`, `stop` or `unassigned`.
#[derive(ToSchema)]
pub(in crate::api) struct GeoJson {}

#[derive(ToSchema)]
#[schema(value_type = String, format = Binary)]
pub(in crate::api) struct File(Vec<u8>);
