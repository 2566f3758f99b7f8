//! `/v1/tasks`.

use std::collections::HashMap;

use axum::Json;
use axum::extract::State;
use axum::http::StatusCode;
use serde::{Deserialize, Serialize};
use utoipa::{IntoParams, ToSchema};

use super::App;
use super::answer::Answer;
use super::body::Payload;
use super::clashes::Depots;
use super::error::{ApiError, Result};
use super::extract::{Ids, Params, Zone};
use super::idempotency::{Idempotency, KeyHeader};
use super::listing::{List, Paging, json_names};
use super::spec::{self, shapes};
use super::upload::{Destination, Reader, Upload, replacement};
use super::versions::{IfMatch, Tagged};
use crate::dispatch::{DEFAULT_DEPOT, StoredTask, TaskStatus, Work, edit};
use crate::formats::sheet::{Notice, SheetOptions};
use crate::model::read::{Id, Object};
use crate::model::{Amount, Fault, Goods, Kind, Location, Styled, Task, Time, Warning, quoted};
use crate::store::Scope;

/// A stored task. `open`, `assigned` and `done` add up to its quantity.
#[derive(Serialize, ToSchema)]
pub(super) struct TaskState {
    #[serde(flatten)]
    task: Task,
    depot: String,
    status: TaskStatus,
    /// On no live route.
    open: Amount,
    /// At stops of live routes that are still to be made.
    assigned: Amount,
    /// Delivered, or picked up for a depot.
    done: Amount,
    /// The ids of the routes that have called here, or will.
    routes: Vec<String>,
    /// The vehicle that it was assigned to by hand, for as long as that is to call here.
    #[serde(skip_serializing_if = "Option::is_none")]
    pinned_to: Option<String>,
    /// After a failed call: the earliest start of the next. A new place or new windows lift it.
    #[serde(skip_serializing_if = "Option::is_none")]
    retry_from: Option<Time>,
    /// Goods that are to be fetched from elsewhere than the task says.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    waiting: Vec<WaitingState>,
    /// `unknown_depot`, while its depot does not exist.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    warnings: Vec<Warning>,
}

/// Goods where a vehicle broke down, or a shipment that came back to a depot.
#[derive(Serialize, ToSchema)]
pub(super) struct WaitingState {
    #[serde(flatten)]
    goods: Goods,
    location: Location,
    /// If that is a depot: its id.
    #[serde(skip_serializing_if = "Option::is_none")]
    depot: Option<String>,
}

impl From<StoredTask> for TaskState {
    fn from(stored: StoredTask) -> Self {
        let status = stored.status();
        let open = stored.open().quantity;
        let in_style = |goods: Option<Goods>| open.times(0.0).plus(&goods.unwrap_or_default().quantity, 1.0);
        Self {
            assigned: in_style(stored.assigned),
            done: in_style(stored.done),
            open,
            status,
            task: stored.task,
            depot: stored.depot,
            routes: stored.routes,
            pinned_to: stored.pinned_to,
            retry_from: stored.retry_from,
            waiting: (stored.waiting.into_iter())
                .filter_map(|lot| Some(WaitingState { goods: lot.goods?, location: lot.location, depot: lot.depot }))
                .collect(),
            warnings: Vec::new(),
        }
    }
}

impl TaskState {
    /// With a warning if its depot is none of `depots`.
    fn new(stored: StoredTask, depots: &Depots) -> Self {
        let mut state = Self::from(stored);
        if !depots.contain(&state.depot) {
            let message = format!("there is no depot {}; the task is in no plan until there is", quoted(&state.depot));
            state.warnings.push(Warning::new("unknown_depot", message));
        }
        state
    }
}

#[derive(Deserialize, IntoParams)]
#[into_params(parameter_in = Query)]
pub(super) struct Filter {
    depot: Option<String>,
    #[param(inline)]
    kind: Option<Kind>,
    #[param(inline)]
    status: Option<TaskStatus>,
    /// Whether they are done, canceled or expired.
    ended: Option<bool>,
}

/// The task, and its depot if it names one. A task as it was read can be sent back: what we add to it is passed over.
fn read(object: &mut Object, id: Option<String>) -> Option<(Task, Option<String>)> {
    object.ignore(&["status", "open", "assigned", "done", "routes", "pinned_to", "retry_from", "waiting", "warnings"]);
    let depot = object.optional("depot").map(|Id(depot)| depot);
    Some((Task::read_named(object, id)?, depot))
}

pub(super) async fn stored_task(app: &App, id: &str) -> Result<StoredTask> {
    app.store().get(id).await?.ok_or_else(|| ApiError::not_found("task", id))
}

async fn answer(app: &App, stored: StoredTask) -> Result<Tagged<TaskState>> {
    let depots = Depots::of(app, std::slice::from_ref(&stored)).await?;
    Ok(Tagged::new(stored, |stored| TaskState::new(stored, &depots)))
}

pub(super) async fn answer_from(app: &App, work: &Work, id: &str) -> Result<Tagged<TaskState>> {
    answer(app, work.task(id)?.clone()).await
}

/// Create one task or many
///
/// From JSON, or by content type from CSV, TSV, xlsx, xls or ods. All are stored or none.
#[utoipa::path(post, path = "/v1/tasks", tag = "tasks", params(Destination, SheetOptions, KeyHeader),
    request_body(content(
        (shapes::NewTasks = "application/json", example = json!(spec::example("tasks"))),
        (String = "text/csv", example = json!(include_str!("../../examples/tasks.csv"))),
        (String = "text/tab-separated-values"),
        (shapes::File = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"),
        (shapes::File = "application/vnd.ms-excel"),
        (shapes::File = "application/vnd.oasis.opendocument.spreadsheet"))),
    responses((status = 201, description = "The task, or for a list or sheet the items", body = shapes::CreatedTasks),
        (status = 200, description = "The result of a dry run, or of a merge that added nothing", body = shapes::CreatedTasks)))]
pub(super) async fn create_tasks(
    State(app): State<App>,
    Params(target, options): Params<Destination, SheetOptions>,
    payload: Payload,
) -> Result<Answer> {
    let key = Idempotency::of(&payload)?;
    if let Some(objection) = Id::objection(target.depot()) {
        return Err(Fault::new("", format!("in the query: depot {objection}")).into());
    }
    let item = |object: &mut Object| {
        let id = object.required("id").map(|Id(id)| id);
        read(object, id)
    };
    let reader = Reader { most: app.settings.limits.tasks, options, item };
    let upload = reader.upload_or_import::<StoredTask>(&app, payload, &target).await?;
    let upload = at_their_depots(&app, upload, &target).await?;
    let depots = Depots::of(&app, &upload.items).await?;
    let clashes = depots.clashes(&app, &upload.items).await?;
    let view = |stored| TaskState::new(stored, &depots);
    if target.is_merge() {
        upload.merge(&app, &key, target.dry_run, clashes, view).await
    } else {
        upload.create(&app, &key, target.dry_run, clashes, view).await
    }
}

/// A task that names no depot goes to that of the query. Without that, one that is merged stays at its own.
async fn at_their_depots(
    app: &App,
    mut upload: Upload<(Task, Option<String>)>,
    target: &Destination,
) -> Result<Upload<StoredTask>> {
    let ids: Vec<_> = upload.items.iter().filter(|_| target.is_merge()).map(|(task, _)| &task.id).collect();
    let known: Vec<StoredTask> = app.store().get_many(&ids).await?;
    let known: HashMap<_, _> = known.iter().map(|stored| (stored.task.id.as_str(), stored)).collect();
    for position in 0..upload.items.len() {
        let (task, _) = &upload.items[position];
        let Some(stored) = known.get(task.id.as_str()) else { continue };
        let stays_ended = match stored.status() {
            TaskStatus::Expired => task.has_windows_of(&stored.task),
            TaskStatus::Done => task.goods().fits_in(&stored.task.goods()),
            status => status.has_ended(),
        };
        if stays_ended {
            let message = "the task has ended, and will not be planned again; a new order needs a new id";
            upload.notice(position, Notice::warning("task_ended", message));
        }
    }
    Ok(upload.map(|(task, depot)| {
        let own = known.get(task.id.as_str()).map(|stored| stored.depot.clone());
        let depot = depot.or(target.depot.clone()).or(own).unwrap_or_else(|| DEFAULT_DEPOT.into());
        StoredTask::new(task, depot)
    }))
}

/// List tasks
#[utoipa::path(get, path = "/v1/tasks", tag = "tasks", params(Filter, Paging), responses((status = 200, description = "A page", body = List<TaskState>)))]
pub(super) async fn list_tasks(
    State(app): State<App>,
    Params(filter, paging): Params<Filter, Paging>,
) -> Result<Json<List<TaskState>>> {
    let by_end = TaskStatus::ALL.into_iter().filter(|status| Some(status.has_ended()) == filter.ended);
    let filters = [
        ("depot", Vec::from_iter(filter.depot)),
        ("kind", json_names(filter.kind)),
        ("status", json_names(filter.status)),
        ("status", json_names(by_end)),
    ];
    let page = paging.page::<StoredTask>(&app, &filters).await?;
    let depots = Depots::of(&app, &page.items).await?;
    Ok(Json(List::of(page, |stored| TaskState::new(stored, &depots))))
}

/// Read a task
#[utoipa::path(get, path = "/v1/tasks/{id}", tag = "tasks", params(("id" = String, Path, example = "bakery")),
    responses((status = 200, description = "The task", body = TaskState, headers(("ETag" = String)))))]
pub(super) async fn get_task(State(app): State<App>, Ids(id): Ids<String>) -> Result<Tagged<TaskState>> {
    answer(&app, stored_task(&app, &id).await?).await
}

/// Replace a task
///
/// Its live routes follow at once: a call that no longer fits is flagged as late, or reopened. Without `depot` the task
/// stays at its own.
#[utoipa::path(put, path = "/v1/tasks/{id}", tag = "tasks", params(("id" = String, Path, example = "bakery"), Zone, IfMatch),
    request_body(content = Task, example = json!(spec::example("tasks")[0])),
    responses((status = 200, description = "The task", body = TaskState, headers(("ETag" = String)))))]
pub(super) async fn replace_task(
    State(app): State<App>,
    Ids(id): Ids<String>,
    Params(zone, _): Params<Zone>,
    version: IfMatch,
    payload: Payload,
) -> Result<Tagged<TaskState>> {
    let (task, depot) = replacement(&app, payload, (&id, zone), read).await?;
    let old = stored_task(&app, &id).await?;
    let new = [StoredTask::new(task.clone(), depot.clone().unwrap_or_else(|| old.depot.clone()))];
    // A task that is odd already can still be edited.
    if (task.styles(), &new[0].depot) != (old.task.styles(), &old.depot)
        && let Some((_, clash)) = Depots::of(&app, &new).await?.clashes(&app, &new).await?.pop()
    {
        return Err(Fault::new("", clash).into());
    }
    let replaced = app.operation.change(Scope::task(&id), move |work, planning| {
        version.require(work.task(&task.id)?)?;
        edit::replace_task(work, &task, depot.as_deref(), planning)
    });
    answer_from(&app, &replaced.await?.0, &id).await
}

/// Delete a task
///
/// Refused while a live route calls at it: cancel it instead.
#[utoipa::path(delete, path = "/v1/tasks/{id}", tag = "tasks", params(("id" = String, Path), IfMatch), responses((status = 204, description = "Deleted")))]
pub(super) async fn delete_task(State(app): State<App>, Ids(id): Ids<String>, version: IfMatch) -> Result<StatusCode> {
    let deleted = app.operation.change(Scope::task(&id), move |work, _| {
        version.require(work.task(&id)?)?;
        edit::delete_task(work, &id)
    });
    deleted.await?;
    Ok(StatusCode::NO_CONTENT)
}

/// Cancel a task
///
/// Its open calls leave their routes, and goods that are aboard ride back to the depot. What is done stays done.
#[utoipa::path(post, path = "/v1/tasks/{id}/cancel", tag = "tasks", params(("id" = String, Path), IfMatch),
    responses((status = 200, description = "The task", body = TaskState, headers(("ETag" = String)))))]
pub(super) async fn cancel_task(
    State(app): State<App>,
    Ids(id): Ids<String>,
    version: IfMatch,
) -> Result<Tagged<TaskState>> {
    let task = id.clone();
    let canceled = app.operation.change(Scope::task(&id), move |work, planning| {
        version.require(work.task(&task)?)?;
        edit::cancel_task(work, &task, planning)
    });
    answer_from(&app, &canceled.await?.0, &id).await
}
