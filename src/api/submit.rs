//! The requests that carry a problem: `POST /v1/jobs`, `/v1/solve` and `/v1/check`.

use std::collections::BTreeMap;

use axum::Json;
use axum::extract::State;
use axum::http::{StatusCode, header};
use axum::response::{IntoResponse, Response};
use serde::Serialize;
use serde_json::value::RawValue;

use super::App;
use super::answer::Answer;
use super::body::Payload;
use super::error::{ApiError, Result};
use super::extract::Params;
use super::idempotency::{Idempotency, KeyHeader};
use super::job_results::{Format, plan_of};
use super::jobs::{Wait, await_job};
use super::spec::{self, shapes};
use crate::check::Report;
use crate::dispatch::{Basis, Selection};
use crate::model::read::{self, Node, Object};
use crate::model::{
    Fault, GivenPlan, InputError, Limits, Parts, Plan, PlanningOptions, Problem, Search, quoted, to_json,
};
use crate::planner::{Planner, SolveError};
use crate::store::{Demand, Fleet, Job, NewJob, Scope};

/// `/v1/solve` waits this much longer than the longest search, for the job's turn.
const QUEUE_WAIT: f64 = 60.0;

/// Queue a job
///
/// The job is stored before the answer. The body is a problem, or has `select` in place of `depot`, `tasks` and `vehicles`.
#[utoipa::path(post, path = "/v1/jobs", tag = "jobs", params(KeyHeader),
    request_body(content = shapes::Submission, examples(("problem" = (value = json!(spec::example("problem")))), ("select" = (value = json!(spec::example("select")))))),
    responses((status = 202, description = "The job", body = Job, headers(("Location" = String, description = "The job's path")))))]
pub(super) async fn create_job(
    State(app): State<App>,
    _: Params<super::extract::Nothing>,
    payload: Payload,
) -> Result<Answer> {
    enqueue(&app, payload).await
}

/// Queue a job, wait, and answer with its plan
///
/// The job goes on if the caller hangs up. `wait` is by default a minute more than the longest search.
#[utoipa::path(post, path = "/v1/solve", tag = "jobs", params(Wait, Format, KeyHeader),
    request_body(content = shapes::Submission, example = json!(spec::example("problem"))),
    responses((status = 200, description = "The plan", headers(("Location" = String, description = "The job's path")),
            content((Plan = "application/json"), (shapes::GeoJson = "application/geo+json"), (String = "text/csv"))),
        (status = 202, description = "The job, which had not ended when the wait did or the node shut down", body = Job)))]
pub(super) async fn solve(
    State(app): State<App>,
    Params(wait, format): Params<Wait, Format>,
    payload: Payload,
) -> Result<Response> {
    let patience = wait.or(app.settings.limits.search_seconds + QUEUE_WAIT)?;
    let location = enqueue(&app, payload).await?.location.unwrap_or_default();
    let outcome = async {
        let job = await_job(&app, location.rsplit('/').next().unwrap_or_default(), patience).await?;
        match &job.error {
            None if job.has_ended() => plan_of(&app, &job, format).await,
            None => Ok((StatusCode::ACCEPTED, Json(job)).into_response()),
            Some(error) if error.code == "router_failed" => Err(SolveError::Router(error.message.clone()).into()),
            Some(error) => Err(ApiError::new(StatusCode::INTERNAL_SERVER_ERROR, &error.code, &error.message)),
        }
    };
    let outcome = outcome.await;
    Ok(([(header::LOCATION, location)], outcome).into_response())
}

/// Check a plan made or edited elsewhere
///
/// A broken rule is a result, not an error: the answer is 200 with `valid` false.
#[utoipa::path(post, path = "/v1/check", tag = "jobs", request_body(content = shapes::CheckRequest, example = json!(spec::example("check"))),
    responses((status = 200, description = "The plan's times, totals and every broken rule", body = Report)))]
pub(super) async fn check(State(app): State<App>, payload: Payload) -> Result<Json<Report>> {
    let limits = app.settings.limits;
    let planner = app.operation.planner.clone();
    let both = move |object: &mut Object| {
        let problem = object.require("problem").and_then(|node| Problem::read(&node, &limits));
        let plan = object.required::<GivenPlan>("plan");
        Some((problem?, plan?))
    };
    let checked = app.compute(usize::MAX, move || {
        let (problem, plan) = payload.read(|node| node.object(both))?;
        planner.check(&problem, &plan).map_err(|error| match error.pointer() {
            Some(pointer) => Fault::new(format!("/problem{pointer}"), error.to_string()).into(),
            None => ApiError::from(error),
        })
    });
    checked.await.map(Json)
}

enum Submission {
    Inline(Box<NewJob>),
    Select(Box<SelectRequest>),
}

struct SelectRequest {
    selection: Selection,
    options: PlanningOptions,
    /// The problem's other keys, as they were sent.
    rest: BTreeMap<&'static str, Box<RawValue>>,
}

async fn enqueue(app: &App, payload: Payload) -> Result<Answer> {
    let key = Idempotency::of(&payload)?;
    if let Some(answer) = key.earlier_answer(app).await? {
        return Ok(answer);
    }
    let admission = Admission::of(app);
    let job = match payload.json(app, move |node| admission.submission(node)).await? {
        Submission::Inline(job) => *job,
        Submission::Select(request) => freeze(app, *request).await?,
    };
    let most = app.settings.max_queued_jobs;
    key.once(app.store().begin().await?, async |tx| {
        let full = || {
            ApiError::new(StatusCode::TOO_MANY_REQUESTS, "queue_full", format!("{most} jobs are queued already"))
                .retry_after(5)
        };
        let job = tx.submit(job, most).await?.ok_or_else(full)?;
        tracing::info!(job_id = job.id, "job queued");
        Ok(Answer::new(StatusCode::ACCEPTED, &job).at(&["jobs", &job.id]))
    })
    .await
}

async fn freeze(app: &App, SelectRequest { selection, options, rest }: SelectRequest) -> Result<NewJob> {
    let admission = Admission::of(app);
    let _turn = app.heavy_turn().await;
    let frozen = app.operation.read(
        Scope::depots(selection.all_depots(), Fleet::FreeFrom(selection.now)),
        move |work, planning| {
            let (parts, basis) = Basis::freeze(&selection, work, &options, planning.wall_clock)?;
            Ok(admission.stored_work(&parts, &rest).map(|job| NewJob { basis: Some(basis), ..job }))
        },
    );
    Ok(frozen.await??)
}

/// What this service takes on.
struct Admission {
    limits: Limits,
    planner: Planner,
}

impl Admission {
    fn of(app: &App) -> Self {
        Self { limits: app.settings.limits, planner: app.operation.planner.clone() }
    }

    fn submission(&self, node: &Node) -> Option<Submission> {
        node.object(|object| {
            if object.has("select") {
                return self.selection(object);
            }
            object.ignore(&["select"]);
            self.problem(object, false).map(|job| Submission::Inline(Box::new(job)))
        })
    }

    fn problem(&self, object: &mut Object, is_stored_work: bool) -> Option<NewJob> {
        let problem = Problem::read_fields(object, &self.limits)?;
        if let Err(error) = self.planner.require_solvable(&problem) {
            object.node.context.report(error.pointer().unwrap_or_default(), error.to_string());
        }
        let is_replan = is_stored_work || problem.current.is_some();
        let is_short = is_replan && problem.search.is_short(problem.tasks.len());
        Some(NewJob {
            demand: Demand { threads: problem.search.threads(), is_short },
            problem: object.node.raw.get().to_owned(),
            basis: None,
            tasks: problem.tasks.len(),
            vehicles: problem.vehicles.len(),
        })
    }

    fn selection(&self, object: &mut Object) -> Option<Submission> {
        let options = PlanningOptions::read_fields(object);
        if let Some(node) = object.get("search") {
            Search::read(&node, &self.limits);
        }
        for key in ["depot", "depots", "tasks", "vehicles"] {
            if let Some(node) = object.get(key) {
                node.report("give select or this, not both");
            }
        }
        // The routes and the time come from the selection, but the price may stand where it does in a problem.
        let change_cost = object.get("current").and_then(|node| node.object(|current| current.optional("change_cost")));
        let mut selection: Selection = object.required("select")?;
        selection.change_cost = change_cost.unwrap_or(selection.change_cost);
        let rest = ["timezone", "travel", "profiles", "rules", "search"]
            .into_iter()
            .filter_map(|key| Some((key, object.get(key)?.raw.to_owned())));
        Some(Submission::Select(Box::new(SelectRequest { selection, options, rest: rest.collect() })))
    }

    /// The request may not go with the stored work, or that be past a limit. Such a fault names the item by its id.
    fn stored_work(&self, frozen: &Parts, rest: &impl Serialize) -> std::result::Result<NewJob, InputError> {
        #[derive(Serialize)]
        struct Whole<'a, R> {
            #[serde(flatten)]
            frozen: &'a Parts,
            #[serde(flatten)]
            rest: &'a R,
        }
        let by_id = |pointer: &str| {
            let [_, list, position] = *pointer.split('/').take(3).collect::<Vec<_>>() else { return None };
            match list {
                "tasks" => {
                    Some(format!("stored task {}", quoted(&frozen.tasks.get(position.parse::<usize>().ok()?)?.id)))
                }
                "vehicles" => Some(format!(
                    "stored vehicle {}",
                    quoted(&frozen.vehicles.get(position.parse::<usize>().ok()?)?.id)
                )),
                "depots" => Some(format!("stored {}", frozen.depots.name(position.parse().ok()?))),
                _ => None,
            }
        };
        let translate =
            |fault: Fault| match ["/travel", "/profiles", "/search"].iter().any(|own| fault.pointer.starts_with(own)) {
                true => fault,
                false => Fault::new(
                    "/select",
                    format!("{}, {fault}", by_id(&fault.pointer).unwrap_or("in the stored work".into())),
                ),
            };
        read::document(to_json(&Whole { frozen, rest }).as_bytes(), |node| {
            node.object(|object| self.problem(object, true))
        })
        .map_err(|error| match error {
            InputError::Invalid(faults) => InputError::Invalid(faults.into_iter().map(translate).collect()),
            other => other,
        })
    }
}
