//! Webhooks that are still to be delivered. They are written with their events, so neither exists without the other.

use std::time::Duration;

use serde::Serialize;
use serde_json::value::RawValue;
use sqlx::Row;
use sqlx::any::AnyRow;

use super::StoredEvent;
use crate::model::to_json;
use crate::store::db::{Cell, insert, sql};
use crate::store::{Result, Store, Tx};

/// Who is told of which events.
#[derive(Default)]
pub(crate) struct Webhooks {
    pub urls: Vec<String>,
    pub types: Vec<&'static str>,
}

impl Webhooks {
    pub(in crate::store) fn wants(&self, kind: &str) -> bool {
        !self.urls.is_empty() && self.types.contains(&kind)
    }
}

/// The body of a webhook.
#[derive(Serialize)]
struct Message<'a> {
    r#type: &'a str,
    timestamp: &'a str,
    data: &'a RawValue,
    /// The event's, by which a receiver can put messages in order.
    id: &'a str,
}

pub(crate) struct Delivery {
    /// The same on every attempt.
    pub id: String,
    pub payload: String,
    /// This one included.
    pub attempts: u32,
}

impl Tx {
    pub(in crate::store) async fn fill_outbox(&mut self, events: &[StoredEvent]) -> Result<()> {
        let mut rows = Vec::new();
        for url in &self.store.webhooks.urls {
            for event in events {
                let message = Message { r#type: &event.kind, timestamp: &event.time, data: &event.data, id: &event.id };
                let id = format!("msg_{}", uuid::Uuid::now_v7().simple());
                rows.push(vec![Cell::text(id), Cell::text(url), Cell::text(to_json(&message)), Cell::number(0)]);
            }
        }
        insert(&mut self.inner, "webhook_outbox", &["id", "url", "payload", "due_at"], rows, "").await
    }
}

impl Store {
    /// Takes up to `most` deliveries to `url` that are due, and hides them from other nodes for `lease`.
    pub async fn claim_deliveries(&self, url: &str, most: usize, lease: Duration) -> Result<Vec<Delivery>> {
        let (now, skip_locked) = (self.dialect.now(), self.dialect.skip_locked());
        let query = sql(format!(
            "UPDATE webhook_outbox SET attempts = attempts + 1, due_at = {now} + $2
             WHERE id IN (SELECT id FROM webhook_outbox WHERE url = $1 AND due_at <= {now} ORDER BY due_at, id LIMIT {most} {skip_locked})
             RETURNING id, payload, attempts"
        ));
        let rows = query.bind(url).bind(lease.as_millis() as i64).fetch_all(&self.writers).await?;
        let delivery = |row: &AnyRow| {
            let attempts: i64 = row.try_get(2)?;
            Ok(Delivery { id: row.try_get(0)?, payload: row.try_get(1)?, attempts: attempts as u32 })
        };
        rows.iter().map(delivery).collect()
    }

    /// Removes a delivery, or with `retry_in` puts it off.
    pub async fn settle_delivery(&self, id: &str, retry_in: Option<Duration>) -> Result<()> {
        let now = self.dialect.now();
        let query = match retry_in {
            Some(pause) => format!("UPDATE webhook_outbox SET due_at = {now} + {} WHERE id = $1", pause.as_millis()),
            None => "DELETE FROM webhook_outbox WHERE id = $1".into(),
        };
        sql(query).bind(id).execute(&self.writers).await.map(drop)
    }
}
