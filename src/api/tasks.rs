//! `/v1/tasks`.

use axum::Json;
use axum::extract::State;
use axum::http::StatusCode;
use serde::{Deserialize, Serialize};
use utoipa::{IntoParams, ToSchema};

use super::App;
use super::answer::Answer;
use super::body::Payload;
use super::error::{ApiError, Result};
use super::extract::{Ids, Params};
use super::idempotency::{Idempotency, KeyHeader};
use super::listing::{List, Paging, words};
use super::spec::{self, shapes};
use super::upload::{Destination, Reader, Zone, replacement};
use crate::dispatch::{DEFAULT_DEPOT, StoredTask, TaskStatus, may_replace_task};
use crate::formats::sheet::{SheetOptions, Subject};
use crate::model::read::{Id, Object};
use crate::model::{Amount, Fault, Goods, Kind, Task};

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
    /// Delivered, or picked up.
    done: Amount,
}

impl From<StoredTask> for TaskState {
    fn from(stored: StoredTask) -> Self {
        let (status, open) = (stored.status(), stored.open().quantity);
        let [assigned, done] = [stored.assigned, stored.done]
            .map(|goods: Option<Goods>| open.times(0.0).plus(&goods.unwrap_or_default().quantity, 1.0));
        Self { task: stored.task, depot: stored.depot, status, open, assigned, done }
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
}

/// A task as it was read can be sent back: what we add to it is passed over.
fn read(object: &mut Object, id: Option<String>, default_depot: &str) -> Option<StoredTask> {
    object.ignore(&["status", "open", "assigned", "done"]);
    let depot = object.optional("depot").map_or_else(|| default_depot.to_owned(), |Id(depot)| depot);
    Some(StoredTask::new(Task::read_named(object, id)?, depot))
}

/// Create one task or many
///
/// From JSON, or by content type from CSV, TSV or xlsx. All are stored or none.
#[utoipa::path(post, path = "/v1/tasks", tag = "tasks", params(Destination, SheetOptions, KeyHeader),
    request_body(content(
        (shapes::NewTasks = "application/json", example = json!(spec::example("tasks"))),
        (String = "text/csv", example = json!(include_str!("../../examples/tasks.csv"))),
        (String = "text/tab-separated-values"),
        (shapes::File = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"))),
    responses((status = 201, description = "The task, or for a list or sheet the items", body = shapes::CreatedTasks),
        (status = 200, description = "A dry run's result", body = shapes::CreatedTasks)))]
pub(super) async fn create_tasks(
    State(app): State<App>,
    Params(target, options): Params<Destination, SheetOptions>,
    payload: Payload,
) -> Result<Answer> {
    let (key, depot) = (Idempotency::of(&payload)?, target.depot.unwrap_or_else(|| DEFAULT_DEPOT.into()));
    if let Some(objection) = Id::objection(&depot) {
        return Err(Fault::new("", format!("in the query: depot {objection}")).into());
    }
    let item = move |object: &mut Object| {
        let id = object.required("id").map(|Id(id)| id);
        read(object, id, &depot)
    };
    let upload = Reader { most: app.settings.limits.tasks, subject: Some(Subject::Tasks), options, item }
        .upload(&app, payload)
        .await?;
    upload.create(&app, &key, target.dry_run == Some(true), TaskState::from).await
}

/// List tasks
#[utoipa::path(get, path = "/v1/tasks", tag = "tasks", params(Filter, Paging), responses((status = 200, description = "A page", body = List<TaskState>)))]
pub(super) async fn list_tasks(
    State(app): State<App>,
    Params(filter, paging): Params<Filter, Paging>,
) -> Result<Json<List<TaskState>>> {
    let filters =
        [("depot", Vec::from_iter(filter.depot)), ("kind", words(filter.kind)), ("status", words(filter.status))];
    paging.list::<StoredTask, _>(&app, &filters, TaskState::from).await.map(Json)
}

/// Read a task
#[utoipa::path(get, path = "/v1/tasks/{id}", tag = "tasks", params(("id" = String, Path, example = "bakery")),
    responses((status = 200, description = "The task", body = TaskState)))]
pub(super) async fn get_task(State(app): State<App>, Ids(id): Ids<String>) -> Result<Json<TaskState>> {
    app.store
        .get::<StoredTask>(&id)
        .await?
        .map(|stored| Json(stored.into()))
        .ok_or_else(|| ApiError::not_found("task", &id))
}

/// Replace a task
///
/// While some of it is assigned, only its priority and metadata can change.
#[utoipa::path(put, path = "/v1/tasks/{id}", tag = "tasks", params(("id" = String, Path, example = "bakery"), Zone),
    request_body(content = shapes::NewTask, example = json!(spec::example("tasks")[0])),
    responses((status = 200, description = "The task", body = TaskState)))]
pub(super) async fn replace_task(
    State(app): State<App>,
    Ids(id): Ids<String>,
    Params(zone, _): Params<Zone>,
    payload: Payload,
) -> Result<Json<TaskState>> {
    let new = replacement(&app, payload, (&id, zone), |object, id| read(object, id, DEFAULT_DEPOT)).await?;
    let mut tx = app.store.begin_work().await?;
    let old: StoredTask = tx.get(&id).await?.ok_or_else(|| ApiError::not_found("task", &id))?;
    may_replace_task(&old, &new, &tx.routes_calling_at(&id).await?)?;
    let stored = [StoredTask { task: new.task, depot: new.depot, ..old }];
    tx.put(&stored).await?;
    tx.commit().await?;
    let [stored] = stored;
    Ok(Json(stored.into()))
}

/// Delete a task
///
/// Refused while a live route calls at it.
#[utoipa::path(delete, path = "/v1/tasks/{id}", tag = "tasks", params(("id" = String, Path)), responses((status = 204, description = "Deleted")))]
pub(super) async fn delete_task(State(app): State<App>, Ids(id): Ids<String>) -> Result<StatusCode> {
    let mut tx = app.store.begin_work().await?;
    if let Some(route) = tx.routes_calling_at(&id).await?.iter().find(|route| route.is_live()) {
        return Err(ApiError::conflict("reserved", format!("route {} is live and calls at the task", route.id)));
    }
    tx.delete::<StoredTask>(&id).await?.then_some(()).ok_or_else(|| ApiError::not_found("task", &id))?;
    tx.commit().await?;
    Ok(StatusCode::NO_CONTENT)
}
