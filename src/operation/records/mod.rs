//! Depots, tasks, vehicles and their idle time.

mod availability;
mod clashes;
mod depots;
mod merge;
mod sent;
mod sheets;
mod tasks;
mod upload;
mod vehicles;

use serde::Serialize;

pub(crate) use sent::{Destination, Sent};
pub(crate) use tasks::{KnownTask, TaskFilter};
pub(crate) use upload::{Outcome, Uploaded};

use super::{Failure, Operation, Result};
use crate::store::{Record, json_name};

impl Operation {
    pub(super) async fn stored<R: Record>(&self, id: &str) -> Result<R> {
        self.store.get(id).await?.ok_or_else(|| Failure::not_found(R::TABLE.trim_end_matches('s'), id))
    }
}

/// The values of a filter on one of our enums.
pub(super) fn json_names<T: Serialize>(values: impl IntoIterator<Item = T>) -> Vec<String> {
    values.into_iter().map(|value| json_name(&value)).collect()
}
