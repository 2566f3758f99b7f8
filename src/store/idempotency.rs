//! The answers given to requests with an `Idempotency-Key`. They commit with what the request created.

use std::time::Duration;

use sqlx::Row;
use sqlx::any::AnyRow;

use super::db::sql;
use super::{Database, Result, Store, Tx};

const FIND: &str = "SELECT request, answer FROM idempotency_keys WHERE id = $1";

pub(crate) struct Remembered {
    /// The fingerprint of the request that first used the key.
    pub request: String,
    pub answer: String,
}

fn remembered(row: Option<AnyRow>) -> Result<Option<Remembered>> {
    row.map(|row| Ok(Remembered { request: row.try_get(0)?, answer: row.try_get(1)? })).transpose()
}

impl Store {
    pub async fn remembered(&self, key: &str) -> Result<Option<Remembered>> {
        remembered(sql(FIND).bind(key).fetch_optional(&self.readers).await?)
    }
}

impl Database {
    pub async fn forget_keys(&self, age: Duration) -> Result<()> {
        let query = sql(format!("DELETE FROM idempotency_keys WHERE created_at < {} - $1", self.dialect.now()));
        query.bind(age.as_millis() as i64).execute(&self.writers).await.map(drop)
    }
}

impl Tx {
    /// Takes `key` for this transaction. If another has it, waits for that one, and returns what it answered.
    pub async fn take_key(&mut self, key: &str, request: &str) -> Result<Option<Remembered>> {
        let now = self.store.dialect.now();
        let query = sql(format!(
            "INSERT INTO idempotency_keys (id, request, created_at) VALUES ($1, $2, {now}) ON CONFLICT (id) DO NOTHING"
        ));
        if query.bind(key).bind(request).execute(&mut self.inner).await? > 0 {
            return Ok(None);
        }
        remembered(sql(FIND).bind(key).fetch_optional(&mut self.inner).await?)
    }

    pub async fn remember(&mut self, key: &str, answer: String) -> Result<()> {
        let query = sql("UPDATE idempotency_keys SET answer = $2 WHERE id = $1");
        query.bind(key).bind(answer).execute(&mut self.inner).await.map(drop)
    }
}
