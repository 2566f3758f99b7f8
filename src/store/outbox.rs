//! Webhooks that are still to be delivered. They are written with the job's end, so neither exists without the other.

use std::time::Duration;

use serde_json::json;
use sqlx::Row;

use super::records::word;
use super::{Job, Notice, Result, Store, Tx, sql};

pub(crate) struct Delivery {
    /// The same on every attempt.
    pub id: String,
    pub payload: String,
    /// This one included.
    pub attempts: u32,
}

impl Tx {
    pub(super) async fn announce_end(&mut self, job: &Job) -> Result<()> {
        let status = word(&job.status);
        for url in self.store.webhook_urls.iter() {
            let payload = json!({"type": format!("job.{status}"), "timestamp": job.ended_at, "data": job}).to_string();
            let query = sql("INSERT INTO webhook_outbox (id, url, payload, due_at) VALUES ($1, $2, $3, 0)");
            query
                .bind(format!("msg_{}", uuid::Uuid::now_v7().simple()))
                .bind(url)
                .bind(payload)
                .execute(&mut *self.inner)
                .await?;
        }
        self.notices.push(Notice::Ended(job.id.clone()));
        Ok(())
    }
}

impl Store {
    /// Takes up to `most` deliveries to `url` that are due, and hides them from other nodes for `lease`.
    pub async fn claim_deliveries(&self, url: &str, most: usize, lease: Duration) -> Result<Vec<Delivery>> {
        let (now, skip_locked) = (self.dialect.now(), self.dialect.skip_locked());
        let query = sql(format!(
            "UPDATE webhook_outbox SET attempts = attempts + 1, due_at = {now} + $2
             WHERE id IN (SELECT id FROM webhook_outbox WHERE url = $1 AND due_at <= {now} ORDER BY due_at LIMIT {most} {skip_locked})
             RETURNING id, payload, attempts"
        ));
        let rows = query.bind(url).bind(lease.as_millis() as i64).fetch_all(&self.writers).await?;
        rows.iter()
            .map(|row| {
                Ok(Delivery {
                    id: row.try_get(0)?,
                    payload: row.try_get(1)?,
                    attempts: row.try_get::<i64, _>(2)? as u32,
                })
            })
            .collect()
    }

    /// Removes a delivery, or with `retry_in` puts it off.
    pub async fn settle_delivery(&self, id: &str, retry_in: Option<Duration>) -> Result<()> {
        let query = match retry_in {
            Some(pause) => format!(
                "UPDATE webhook_outbox SET due_at = {} + {} WHERE id = $1",
                self.dialect.now(),
                pause.as_millis()
            ),
            None => "DELETE FROM webhook_outbox WHERE id = $1".into(),
        };
        sql(query).bind(id).execute(&self.writers).await.map(drop)
    }
}
