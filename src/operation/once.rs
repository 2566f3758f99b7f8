//! Idempotency keys: the same request gets the same answer, and another request under the key a failure.

use serde::{Deserialize, Serialize};

use super::{Failure, Operation, Result};
use crate::model::to_json;
use crate::store::{Remembered, Tx};

/// What a caller was told, in a form that can be stored and given again.
#[derive(Serialize, Deserialize)]
pub(crate) struct Answer {
    pub status: u16,
    pub location: Option<String>,
    pub version: Option<String>,
    pub body: String,
}

/// The key of one request with the request's fingerprint, if it has a key.
#[derive(Default)]
pub(crate) struct Key(pub Option<(String, String)>);

impl Key {
    /// Keeps it apart from those of other callers. No header can hold the line break.
    pub fn within(self, owner: &str) -> Self {
        Self(self.0.map(|(key, request)| (format!("{owner}\n{key}"), request)))
    }

    /// Takes it for `tx`, unless it has an answer already. If `tx` is rolled back, it is still free.
    pub(super) async fn take(&self, tx: &mut Tx) -> Result<Option<Answer>> {
        let Some((key, request)) = &self.0 else { return Ok(None) };
        tx.take_key(key, request).await?.map(|earlier| given_again(&earlier, request)).transpose()
    }

    /// Commits `tx`, which has taken it, together with the `answer`.
    pub(super) async fn commit(&self, mut tx: Tx, answer: Answer) -> Result<Answer> {
        if let Some((key, _)) = &self.0 {
            tx.remember(key, to_json(&answer)).await?;
        }
        tx.commit().await?;
        Ok(answer)
    }
}

impl Operation {
    /// For a request that cannot be validated without reading state that may have moved on.
    pub(super) async fn earlier_answer(&self, key: &Key) -> Result<Option<Answer>> {
        let Some((key, request)) = &key.0 else { return Ok(None) };
        self.store.remembered(key).await?.map(|earlier| given_again(&earlier, request)).transpose()
    }

    /// Commits what has been `written`, if anything; or, if the key has an answer already, rolls that back.
    pub(super) async fn commit_once(
        &self,
        key: &Key,
        written: Option<Tx>,
        answer: impl Future<Output = Answer>,
    ) -> Result<Answer> {
        let mut tx = match (written, &key.0) {
            (Some(tx), Some(_)) => tx,
            (None, Some(_)) => self.store.begin().await?,
            (None, None) => return Ok(answer.await),
            // Nothing has to hold the lock while the answer is made.
            (Some(tx), None) => {
                tx.commit().await?;
                return Ok(answer.await);
            }
        };
        match key.take(&mut tx).await? {
            Some(earlier) => Ok(earlier),
            None => key.commit(tx, answer.await).await,
        }
    }
}

fn given_again(earlier: &Remembered, request: &str) -> Result<Answer> {
    if earlier.request != request {
        return Err(Failure::KeyReused);
    }
    serde_json::from_str(&earlier.answer).map_err(Failure::unreadable)
}
