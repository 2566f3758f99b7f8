//! Goods that wait where a vehicle broke down, and that their task no longer wants, are brought to a depot.

use serde_json::json;

use crate::dispatch::{Refusal, StoredTask, Work};
use crate::model::{Cargo, Kind, Location, Task, to_json};

const RETURN_PREFIX: &str = "return-";

impl StoredTask {
    /// Whether it is a pickup that was stored for such goods.
    pub fn is_return(&self) -> bool {
        self.task.id.starts_with(RETURN_PREFIX)
    }
}

/// For a task that is no longer wanted: has its stranded goods brought to its depot.
pub(super) fn send_for_stranded(work: &mut Work, id: &str) -> Result<(), Refusal> {
    let depot = work.task(id)?.depot.clone();
    let stranded: Vec<_> = work.change_task(id, |stored| {
        let stranded = stored.waiting.iter_mut().filter(|waiting| waiting.depot.is_none());
        stranded.filter_map(|waiting| Some((waiting.goods.take()?, waiting.location))).collect()
    })?;
    for (goods, location) in stranded {
        send_for(work, Cargo { task: id.to_owned(), goods }, location, &depot);
    }
    Ok(())
}

/// Stores a pickup of its own for goods that their task no longer wants.
pub(crate) fn send_for(work: &mut Work, cargo: Cargo, location: Location, depot: &str) {
    let original = work.tasks.get(&cargo.task).map(|stored| &stored.task);
    // They split as they did, unless their task no longer tells how.
    let part = original.map(|task| task.reduced_to(&cargo.goods));
    let is_alike = |part: &Task| !cargo.goods.is_empty() && part.goods().is_about(&cargo.goods);
    let part = part.filter(|part| part.share_step.is_none() && is_alike(part));
    let (quantity, parcels, split) = match part {
        Some(part) => (part.quantity, part.parcels, part.split),
        None => (Some(cargo.goods.quantity), Vec::new(), Some(false)),
    };
    let task = Task {
        id: format!("{RETURN_PREFIX}{}", uuid::Uuid::now_v7()),
        kind: Kind::Pickup,
        location: Some(location),
        quantity,
        parcels,
        unit: original.and_then(|task| task.unit),
        split,
        requires: original.map(|task| task.requires.clone()).unwrap_or_default(),
        metadata: serde_json::from_str(&to_json(&json!({"returns": cargo.task}))).ok(),
        ..Task::default()
    };
    work.add_task(StoredTask::new(task, depot.to_owned()));
}
