//! `Idempotency-Key`: the same request gets the same answer, and another request under the key an error.

use axum::http::StatusCode;
use utoipa::IntoParams;

use super::App;
use super::answer::Answer;
use super::body::Payload;
use super::error::{ApiError, Result};
use crate::model::{Fault, to_json};
use crate::store::{Remembered, Tx, fingerprint};

const LONGEST_KEY: usize = 255;
/// A retry may wait for another length of time, ask for another format, or tell of a tap that has grown older.
const MAY_DIFFER: [&str; 3] = ["wait=", "format=", "age="];

/// The header, for the spec.
#[derive(IntoParams)]
#[into_params(parameter_in = Header, names("Idempotency-Key"))]
#[expect(dead_code, reason = "only described")]
pub(super) struct KeyHeader(
    /// Makes a retry safe for 24 hours: the same request gets the same answer, and creates nothing more.
    #[param(min_length = 1, max_length = 255, nullable = false)]
    Option<String>,
);

/// The key of one request with the request's fingerprint, if it has a key.
pub(super) struct Idempotency(Option<(String, String)>);

impl Idempotency {
    pub fn of(payload: &Payload) -> Result<Self> {
        let Some(key) = payload.headers.get("idempotency-key") else { return Ok(Self(None)) };
        let key = key.to_str().ok().filter(|key| (1..=LONGEST_KEY).contains(&key.len()));
        let key =
            key.ok_or_else(|| Fault::new("", format!("Idempotency-Key must be 1 to {LONGEST_KEY} ASCII characters")))?;
        let pairs = payload.uri.query().unwrap_or_default().split('&');
        let lasting = pairs.filter(|pair| !MAY_DIFFER.iter().any(|name| pair.starts_with(name)));
        let query = lasting.collect::<Vec<_>>().join("&");
        Ok(Self(Some((
            key.to_owned(),
            fingerprint(&[payload.uri.path().as_bytes(), query.as_bytes(), &payload.bytes]),
        ))))
    }

    /// Keeps the key apart from those of other callers. No header can hold the line break.
    pub fn within(self, owner: &str) -> Self {
        Self(self.0.map(|(key, request)| (format!("{owner}\n{key}"), request)))
    }

    /// The earlier answer, for a request that cannot be validated without reading state that may have moved on.
    pub async fn earlier_answer(&self, app: &App) -> Result<Option<Answer>> {
        let Some((key, request)) = &self.0 else { return Ok(None) };
        app.store().remembered(key).await?.map(|earlier| replay(&earlier, request)).transpose()
    }

    /// Commits what `tx` has written; or, if the key has an answer already, rolls it back.
    pub async fn commit(&self, tx: Tx, answer: impl Future<Output = Answer>) -> Result<Answer> {
        if self.0.is_some() {
            return self.once(tx, async |_| Ok(answer.await)).await;
        }
        tx.commit().await?;
        Ok(answer.await)
    }

    /// Runs `create` in `tx` and commits, unless the key has an answer already. After an error the key is still free.
    pub async fn once(&self, mut tx: Tx, create: impl AsyncFnOnce(&mut Tx) -> Result<Answer>) -> Result<Answer> {
        if let Some((key, request)) = &self.0
            && let Some(earlier) = tx.take_key(key, request).await?
        {
            return replay(&earlier, request);
        }
        let answer = create(&mut tx).await?;
        if let Some((key, _)) = &self.0 {
            tx.remember(key, to_json(&answer)).await?;
        }
        tx.commit().await?;
        Ok(answer)
    }
}

fn replay(earlier: &Remembered, request: &str) -> Result<Answer> {
    if earlier.request != request {
        return Err(ApiError::new(
            StatusCode::UNPROCESSABLE_ENTITY,
            "idempotency_key_reused",
            "this Idempotency-Key was used for another request",
        ));
    }
    Ok(serde_json::from_str(&earlier.answer).map_err(|error| sqlx::Error::Decode(error.into()))?)
}
