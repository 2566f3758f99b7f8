//! Tasks.

use std::collections::HashMap;

use serde::Deserialize;
use utoipa::IntoParams;

use super::clashes::Depots;
use super::upload::Upload;
use super::{Destination, Sent, Uploaded, json_names};
use crate::dispatch::{DEFAULT_DEPOT, StoredTask, TaskStatus, edit};
use crate::formats::sheet::Notice;
use crate::model::read::Id;
use crate::model::{Fault, Kind, Styled, Task};
use crate::operation::{Answer, Expected, Key, Operation, Result};
use crate::store::{Page, Paging, Scope};

/// A stored task, and whether its depot exists.
pub(crate) struct KnownTask {
    pub stored: StoredTask,
    pub has_depot: bool,
}

impl KnownTask {
    fn among(depots: &Depots, stored: StoredTask) -> Self {
        Self { has_depot: depots.contain(&stored.depot), stored }
    }
}

#[derive(Deserialize, IntoParams)]
#[into_params(parameter_in = Query)]
pub(crate) struct TaskFilter {
    depot: Option<String>,
    #[param(inline)]
    kind: Option<Kind>,
    #[param(inline)]
    status: Option<TaskStatus>,
    /// Whether they are done, canceled or expired.
    ended: Option<bool>,
}

impl Operation {
    /// Each task comes with its depot, if it names one.
    pub async fn upload_tasks(
        &self,
        sent: Sent<(Task, Option<String>)>,
        target: &Destination,
        key: Key,
        render: fn(Uploaded<KnownTask>) -> Answer,
    ) -> Result<Answer> {
        if let Some(objection) = Id::objection(target.depot()) {
            return Err(Fault::new("", format!("in the query: depot {objection}")).into());
        }
        let upload = self.read_json_or_sheet::<StoredTask, _>(sent, self.quota.limits.tasks, target).await?;
        let upload = self.at_their_depots(upload, target).await?;
        let depots = Depots::of(&self.store, &upload.items).await?;
        let clashes = depots.clashes(&self.store, &upload.items).await?;
        let render = |uploaded: Uploaded<StoredTask>| render(uploaded.map(|stored| KnownTask::among(&depots, stored)));
        self.create_or_merge(upload, clashes, (key, target), render).await
    }

    /// A task that names no depot goes to that of the query. Without that, one that is merged stays at its own.
    async fn at_their_depots(
        &self,
        mut upload: Upload<(Task, Option<String>)>,
        target: &Destination,
    ) -> Result<Upload<StoredTask>> {
        let ids: Vec<_> = upload.items.iter().filter(|_| target.is_merge()).map(|(task, _)| &task.id).collect();
        let known: Vec<StoredTask> = self.store.get_many(&ids).await?;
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

    pub async fn tasks(&self, filter: TaskFilter, paging: Paging) -> Result<Page<KnownTask>> {
        let TaskFilter { depot, kind, status, ended } = filter;
        let by_end = TaskStatus::ALL.into_iter().filter(|status| Some(status.has_ended()) == ended);
        let filters = [
            ("depot", Vec::from_iter(depot)),
            ("kind", json_names(kind)),
            ("status", json_names(status)),
            ("status", json_names(by_end)),
        ];
        let Page { items, next } = self.store.list(&filters, paging).await?;
        let depots = Depots::of(&self.store, &items).await?;
        Ok(Page { items: items.into_iter().map(|stored| KnownTask::among(&depots, stored)).collect(), next })
    }

    pub async fn task(&self, id: &str) -> Result<KnownTask> {
        self.known(self.stored(id).await?).await
    }

    pub(in crate::operation) async fn known(&self, stored: StoredTask) -> Result<KnownTask> {
        Ok(KnownTask::among(&Depots::of(&self.store, std::slice::from_ref(&stored)).await?, stored))
    }

    /// Without a `depot` the task stays at its own.
    pub async fn replace_task(&self, task: Task, depot: Option<String>, version: Expected) -> Result<KnownTask> {
        let old: StoredTask = self.stored(&task.id).await?;
        let new = [StoredTask::new(task.clone(), depot.clone().unwrap_or_else(|| old.depot.clone()))];
        // A task that is odd already can still be edited.
        if (task.styles(), &new[0].depot) != (old.task.styles(), &old.depot)
            && let Some((_, clash)) = Depots::of(&self.store, &new).await?.clashes(&self.store, &new).await?.pop()
        {
            return Err(Fault::new("", clash).into());
        }
        let replaced = self.change(Scope::task(&task.id), move |work, planning| {
            version.require(work.task(&task.id)?)?;
            edit::replace_task(work, &task, depot.as_deref(), planning)
        });
        self.known(replaced.await?.0.task(&old.task.id)?.clone()).await
    }

    pub async fn cancel_task(&self, id: &str, version: Expected) -> Result<KnownTask> {
        let task = id.to_owned();
        let canceled = self.change(Scope::task(id), move |work, planning| {
            version.require(work.task(&task)?)?;
            edit::cancel_task(work, &task, planning)
        });
        self.known(canceled.await?.0.task(id)?.clone()).await
    }

    pub async fn delete_task(&self, id: String, version: Expected) -> Result<()> {
        let deleted = self.change(Scope::task(&id), move |work, _| {
            version.require(work.task(&id)?)?;
            edit::delete_task(work, &id)
        });
        deleted.await.map(drop)
    }
}
