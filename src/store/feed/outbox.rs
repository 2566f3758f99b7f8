//! Webhooks that are still to be delivered. They are written with their events, so neither exists without the other.

use std::time::Duration;

use serde::Serialize;
use serde_json::value::RawValue;
use sqlx::Row;
use sqlx::any::AnyRow;

use super::{Actor, StoredEvent};
use crate::model::to_json;
use crate::store::db::{Cell, TenantNumber, insert, sql, tenant};
use crate::store::{Database, Notice, Result, Store, TenantWebhook, Tx};

/// In the place of a URL: wherever the tenant's own webhook points when the message is sent.
pub(crate) const OWN_WEBHOOK: &str = "";

/// Who is told of which events.
#[derive(Clone, Default)]
pub(crate) struct Webhooks {
    pub urls: Vec<String>,
    pub types: Vec<&'static str>,
}

impl Webhooks {
    pub(super) fn wants(&self, kind: &str) -> bool {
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
    #[serde(skip_serializing_if = "Option::is_none")]
    actor: Option<&'a Actor>,
}

pub(crate) struct Delivery {
    /// The same on every attempt.
    pub id: String,
    pub payload: String,
    /// This one included.
    pub attempts: u32,
}

impl Tx {
    /// Those of the flags, and the tenant's `own`.
    pub(super) fn receivers(&self, own: Option<TenantWebhook>) -> Vec<Webhooks> {
        let own = own.map(|webhook| Webhooks { urls: vec![OWN_WEBHOOK.into()], types: webhook.types() });
        own.into_iter().chain([Webhooks::clone(&self.store.webhooks)]).collect()
    }

    pub(super) async fn fill_outbox(&mut self, receivers: &[Webhooks], events: &[StoredEvent]) -> Result<()> {
        let mut rows = Vec::new();
        for StoredEvent { id, kind, time, data, actor } in events {
            let message = to_json(&Message { r#type: kind, timestamp: time, data, id, actor: actor.as_ref() });
            for url in receivers.iter().filter(|receiver| receiver.wants(kind)).flat_map(|receiver| &receiver.urls) {
                let id = format!("msg_{}", uuid::Uuid::now_v7().simple());
                rows.push(vec![Cell::text(id), Cell::text(url), Cell::text(&message), Cell::number(0)]);
            }
        }
        self.notices.extend((!rows.is_empty()).then_some(Notice::Announced));
        insert(&mut self.inner, "webhook_outbox", &["id", "url", "payload", "due_at"], rows, "").await
    }
}

impl Database {
    /// Those with a message for their own webhook that is due.
    pub async fn tenants_with_deliveries(&self) -> Result<Vec<TenantNumber>> {
        let query =
            format!("SELECT DISTINCT tenant FROM webhook_outbox WHERE url = $1 AND due_at <= {}", self.dialect.now());
        sql(query).bind(OWN_WEBHOOK).fetch_all(&self.readers).await?.iter().map(tenant).collect()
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

    pub async fn drop_deliveries(&self, url: &str) -> Result<()> {
        sql("DELETE FROM webhook_outbox WHERE url = $1").bind(url).execute(&self.writers).await.map(drop)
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
