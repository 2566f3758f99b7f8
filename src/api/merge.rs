//! `?mode=merge`: items with known ids update them, and the others are added, all or none.

use std::sync::Arc;

use axum::http::StatusCode;
use serde::Serialize;
use serde_json::{Value, json};
use utoipa::ToSchema;

use super::App;
use super::answer::Answer;
use super::error::{ApiError, Result};
use super::idempotency::Idempotency;
use super::upload::Upload;
use crate::dispatch::edit::{self, Merged};
use crate::dispatch::{Planning, Refusal, StoredTask, Work};
use crate::formats::sheet::Subject;
use crate::model::read::MOST_FAULTS;
use crate::model::{InputError, Vehicle};
use crate::store::{Record, Scope};

/// The ids of what a merge did, or in a dry run would do.
#[derive(Default, Serialize, ToSchema)]
pub(super) struct Outcome {
    #[schema(required = false)]
    added: Vec<String>,
    #[schema(required = false)]
    changed: Vec<String>,
    #[schema(required = false)]
    unchanged: Vec<String>,
}

pub(super) trait Mergeable: Record + Clone + Send + Sync + 'static {
    const SUBJECT: Subject;

    /// As a caller would send it.
    fn as_sent(&self) -> Value;

    fn scope(ids: Vec<String>) -> Scope;

    fn find<'w>(work: &'w Work, id: &str) -> Option<&'w Self>;

    /// A vehicle may have `most` availabilities.
    fn merge(&self, work: &mut Work, most: usize, planning: &Planning) -> std::result::Result<Merged, Refusal>;
}

impl Mergeable for StoredTask {
    const SUBJECT: Subject = Subject::Tasks;

    fn as_sent(&self) -> Value {
        let mut task = json!(self.task);
        task["depot"] = self.depot.as_str().into();
        task
    }

    fn scope(ids: Vec<String>) -> Scope {
        Scope::default().with_tasks(ids)
    }

    fn find<'w>(work: &'w Work, id: &str) -> Option<&'w Self> {
        work.tasks.get(id)
    }

    fn merge(&self, work: &mut Work, _: usize, planning: &Planning) -> std::result::Result<Merged, Refusal> {
        edit::merge_task(work, self, planning)
    }
}

impl Mergeable for Vehicle {
    const SUBJECT: Subject = Subject::Vehicles;

    fn as_sent(&self) -> Value {
        json!(self)
    }

    fn scope(ids: Vec<String>) -> Scope {
        Scope::default().with_vehicles(ids)
    }

    fn find<'w>(work: &'w Work, id: &str) -> Option<&'w Self> {
        work.vehicles.get(id)
    }

    fn merge(&self, work: &mut Work, most: usize, planning: &Planning) -> std::result::Result<Merged, Refusal> {
        edit::merge_vehicle(work, self, most, planning)
    }
}

impl<R: Mergeable> Upload<R> {
    /// `clashes` are as for [`Self::create`].
    pub async fn merge<V: Serialize>(
        self,
        app: &App,
        key: &Idempotency,
        dry_run: bool,
        clashes: Vec<(usize, String)>,
        view: impl Fn(R) -> V,
    ) -> Result<Answer> {
        if !dry_run && let Some(answer) = key.earlier_answer(app).await? {
            return Ok(answer);
        }
        let faults = self.faults_before_storing(clashes);
        if !faults.is_empty() {
            return Err(ApiError::from(InputError::Invalid(faults)).with_reading(self.reading()));
        }
        let scope = R::scope(self.items.iter().map(|item| item.id().to_owned()).collect());
        let most = app.settings.limits.availabilities;
        let upload = Arc::new(self);
        let merging = upload.clone();
        let merge = move |work: &mut Work, planning: &Planning| merging.merge_into(work, most, planning);
        let refused = |error: ApiError| error.with_reading(upload.reading());
        let answer = |work: &Work, outcome: Outcome| {
            let status = if dry_run || outcome.added.is_empty() { StatusCode::OK } else { StatusCode::CREATED };
            let views = upload.items.iter().filter_map(|item| R::find(work, item.id())).cloned().map(&view).collect();
            upload.answer_with_list(status, views, Some(outcome))
        };
        if dry_run {
            let tried = app.operation.read(scope, move |work, planning| {
                let mut work = work.clone();
                let outcome = merge(&mut work, planning)?;
                Ok((work, outcome))
            });
            let tried = tried.await;
            let (work, outcome) = tried.map_err(|failure| refused(failure.into()))?;
            return Ok(answer(&work, outcome));
        }
        let staged = app.operation.stage(scope, merge).await.map_err(|failure| refused(failure.into()))?;
        let answer = answer(&staged.work, staged.value);
        let tx = match staged.tx {
            Some(tx) => tx,
            None => app.store().begin_work().await?,
        };
        key.commit(tx, async { answer }).await
    }

    /// Goes on after a refusal, to tell of them all.
    fn merge_into(&self, work: &mut Work, most: usize, planning: &Planning) -> std::result::Result<Outcome, Refusal> {
        let mut outcome = Outcome::default();
        let mut objections = Vec::new();
        let mut conflict = None;
        for (position, item) in self.items.iter().enumerate() {
            let is_outdated = self.is_outdated(item.id(), R::find(work, item.id()).map(R::as_sent));
            let merged = match item.merge(work, most, planning) {
                Ok(Merged::Added | Merged::Changed) if is_outdated => {
                    Err(Refusal::conflict("changed_meanwhile", "it changed while the sheet was read; send that again"))
                }
                other => other,
            };
            match merged {
                Ok(Merged::Added) => outcome.added.push(item.id().to_owned()),
                Ok(Merged::Changed) => outcome.changed.push(item.id().to_owned()),
                Ok(Merged::Unchanged) => outcome.unchanged.push(item.id().to_owned()),
                Err(Refusal::Conflict { code, message, .. }) => {
                    conflict.get_or_insert(code);
                    objections.push((position, "", message));
                }
                Err(Refusal::Invalid(faults)) => {
                    objections.extend(faults.into_iter().map(|fault| (position, "", fault.message)));
                }
                Err(other) => return Err(other),
            }
        }
        let faults = self.faults(objections.into_iter().take(MOST_FAULTS));
        match (faults.first(), conflict) {
            (None, _) => Ok(outcome),
            (Some(first), Some(code)) => {
                Err(Refusal::Conflict { code, message: format!("{first}; nothing was stored"), faults })
            }
            (Some(_), None) => Err(Refusal::Invalid(faults)),
        }
    }
}
