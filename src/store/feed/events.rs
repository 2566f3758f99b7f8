//! The events feed. Events commit with the change that they tell of, and their ids rise in the order of the commits.

use serde::{Deserialize, Serialize};
use serde_json::value::RawValue;
use sqlx::Row;
use sqlx::any::AnyRow;
use utoipa::ToSchema;

use crate::dispatch::Event;
use crate::model::to_json;
use crate::store::db::{Cell, document, insert, sql, timestamp};
use crate::store::{Notice, Result, Store, Tenant, Tx};

/// Who has brought an event about.
#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
#[serde(tag = "type", rename_all = "snake_case")]
pub(crate) enum Actor {
    /// By an `--api-key`, or on a service without any.
    #[schema(title = "OperatorActor")]
    Operator,
    /// By one of the tenant's keys.
    #[schema(title = "KeyActor")]
    Key { id: String, name: String },
    /// By the link to a route.
    #[schema(title = "DriverActor")]
    Driver { vehicle: String },
}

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
    /// Absent if it was the clock. What a job does is done by whoever submitted or canceled it.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub actor: Option<Actor>,
}

/// The events after a cursor, as of one moment.
pub(crate) struct Feed {
    pub events: Vec<StoredEvent>,
    pub last_id: i64,
    /// Events up to this id have been removed.
    pub removed_until: i64,
}

impl StoredEvent {
    fn new(id: i64, kind: String, created_at: i64, data: String, actor: Option<Actor>) -> Result<Self> {
        let data = RawValue::from_string(data).map_err(|error| sqlx::Error::Decode(error.into()))?;
        Ok(Self { id: id.to_string(), kind, time: timestamp(created_at), data, actor })
    }

    fn from_row(row: &AnyRow) -> Result<Self> {
        let actor = document(row, "actor")?;
        Self::new(row.try_get("id")?, row.try_get("kind")?, row.try_get("created_at")?, row.try_get("data")?, actor)
    }
}

impl Store {
    pub async fn last_event(&self) -> Result<i64> {
        let counter = sql("SELECT last_id FROM event_counter").fetch_optional(&self.readers).await?;
        counter.map_or(Ok(0), |row| row.try_get(0))
    }
    /// Of these `kinds`, or without any of all.
    pub async fn events(&self, after: i64, limit: usize, kinds: &[&'static str]) -> Result<Feed> {
        let mut snapshot = self.begin_snapshot().await?;
        let counter = sql("SELECT last_id, removed_until FROM event_counter").fetch_optional(&mut snapshot).await?;
        let counted = |column| counter.as_ref().map_or(Ok(0), |row| row.try_get(column));
        let of_kind = if kinds.is_empty() { String::new() } else { format!("AND kind IN ('{}')", kinds.join("', '")) };
        let query = sql(format!(
            "SELECT id, kind, created_at, data, actor FROM events WHERE id > $1 {of_kind} ORDER BY id LIMIT {limit}"
        ));
        let rows = query.bind(after).fetch_all(&mut snapshot).await?;
        snapshot.commit().await?;
        Ok(Feed {
            events: rows.iter().map(StoredEvent::from_row).collect::<Result<_>>()?,
            last_id: counted("last_id")?,
            removed_until: counted("removed_until")?,
        })
    }
}

impl Tx {
    /// For one that does not follow from a change of the work.
    pub fn add_event(&mut self, event: Event) {
        self.events.push(event);
    }

    pub async fn has_erasure_after(&mut self, event: i64) -> Result<bool> {
        let query = sql("SELECT id FROM events WHERE id > $1 AND kind LIKE '%.erased' LIMIT 1").bind(event);
        Ok(query.fetch_optional(&mut self.inner).await?.is_some())
    }

    /// The last thing before a commit: it takes the counter, which the tenant's other writers of events then wait for.
    pub(in crate::store) async fn write_events(&mut self) -> Result<()> {
        let pending = std::mem::take(&mut self.events);
        if pending.is_empty() {
            return Ok(());
        }
        let count = pending.len() as i64;
        let clock = self.store.dialect.now();
        // The tenant is read here and from no cache, so that a webhook misses nothing from the moment that it is set.
        let query = sql(format!(
            "INSERT INTO event_counter (last_id, removed_until) VALUES ($1, 0)
             ON CONFLICT (tenant) DO UPDATE SET last_id = event_counter.last_id + $1
             RETURNING last_id, {clock}, (SELECT document FROM tenants WHERE removed_at IS NULL) AS owner"
        ));
        let counter = query.bind(count).fetch_one(&mut self.inner).await?;
        let first_id = counter.try_get::<i64, _>(0)? - count + 1;
        let now: i64 = counter.try_get(1)?;

        let receivers = self.receivers(document::<Option<Tenant>>(&counter, "owner")?.and_then(|owner| owner.webhook));
        let actor = self.store.actor.as_ref().map(to_json);

        let mut rows = Vec::new();
        let mut announced = Vec::new();
        for (id, Event { kind, data }) in (first_id..).zip(pending) {
            rows.push(vec![
                Cell::number(id),
                Cell::text(kind),
                Cell::number(now),
                Cell::text(&data),
                Cell::Text(actor.clone()),
            ]);
            if receivers.iter().any(|receiver| receiver.wants(kind)) {
                announced.push(StoredEvent::new(id, kind.to_owned(), now, data, self.store.actor.clone())?);
            }
        }
        insert(&mut self.inner, "events", &["id", "kind", "created_at", "data", "actor"], rows, "").await?;
        self.notices.push(Notice::Happened(self.store.tenant));
        self.fill_outbox(&receivers, &announced).await
    }
}
