//! The events feed. Events commit with the change that they tell of, and their ids rise in the order of the commits.

use serde::Serialize;
use serde_json::value::RawValue;
use sqlx::Row;
use sqlx::any::AnyRow;
use utoipa::ToSchema;

use crate::store::db::{Cell, insert, sql, timestamp};
use crate::store::{Notice, Result, Store, Tx};

/// Something that happened.
#[derive(Serialize, ToSchema)]
pub(crate) struct StoredEvent {
    /// Also a cursor to go on from.
    pub id: String,
    #[serde(rename = "type")]
    pub kind: String,
    #[schema(format = DateTime)]
    pub time: String,
    /// The job; or the ids and the state of the route, stop or task.
    #[schema(value_type = Object)]
    pub data: Box<RawValue>,
}

/// The events after a cursor, as of one moment.
pub(crate) struct Feed {
    pub events: Vec<StoredEvent>,
    pub last_id: i64,
    /// Events up to this id have been removed.
    pub removed_until: i64,
}

impl StoredEvent {
    fn new(id: i64, kind: String, created_at: i64, data: String) -> Result<Self> {
        let data = RawValue::from_string(data).map_err(|error| sqlx::Error::Decode(error.into()))?;
        Ok(Self { id: id.to_string(), kind, time: timestamp(created_at), data })
    }

    fn from_row(row: &AnyRow) -> Result<Self> {
        Self::new(row.try_get("id")?, row.try_get("kind")?, row.try_get("created_at")?, row.try_get("data")?)
    }
}

impl Store {
    /// Of these `kinds`, or without any of all.
    pub async fn events(&self, after: i64, limit: usize, kinds: &[&'static str]) -> Result<Feed> {
        let mut snapshot = self.begin_snapshot().await?;
        let counter = sql("SELECT last_id, removed_until FROM event_counter").fetch_one(&mut snapshot).await?;
        let of_kind = if kinds.is_empty() { String::new() } else { format!("AND kind IN ('{}')", kinds.join("', '")) };
        let query = sql(format!(
            "SELECT id, kind, created_at, data FROM events WHERE id > $1 {of_kind} ORDER BY id LIMIT {limit}"
        ));
        let rows = query.bind(after).fetch_all(&mut snapshot).await?;
        snapshot.commit().await?;
        Ok(Feed {
            events: rows.iter().map(StoredEvent::from_row).collect::<Result<_>>()?,
            last_id: counter.try_get("last_id")?,
            removed_until: counter.try_get("removed_until")?,
        })
    }
}

impl Tx {
    /// The last thing before a commit: it takes the counter, which every other writer of events then waits for.
    pub(in crate::store) async fn write_events(&mut self) -> Result<()> {
        let pending = std::mem::take(&mut self.events);
        if pending.is_empty() {
            return Ok(());
        }
        let count = pending.len() as i64;
        let clock = self.store.dialect.now();
        let query = sql(format!("UPDATE event_counter SET last_id = last_id + $1 RETURNING last_id, {clock}"));
        let counter = query.bind(count).fetch_one(&mut self.inner).await?;
        let first_id = counter.try_get::<i64, _>(0)? - count + 1;
        let now: i64 = counter.try_get(1)?;

        let mut rows = Vec::new();
        let mut announced = Vec::new();
        for (id, event) in (first_id..).zip(pending) {
            rows.push(vec![Cell::number(id), Cell::text(event.kind), Cell::number(now), Cell::text(&event.data)]);
            if self.store.webhooks.wants(event.kind) {
                announced.push(StoredEvent::new(id, event.kind.to_owned(), now, event.data)?);
            }
        }
        insert(&mut self.inner, "events", &["id", "kind", "created_at", "data"], rows, "").await?;
        self.notices.push(Notice::Happened);
        self.fill_outbox(&announced).await
    }
}
