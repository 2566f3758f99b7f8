//! `Idempotency-Key`: the same request gets the same answer, and another request under the key an error.

use utoipa::IntoParams;

use super::body::Payload;
use super::error::Result;
use crate::model::Fault;
use crate::operation::{Key, fingerprint};

const LONGEST_KEY: usize = 255;
/// A retry may wait for another length of time, ask for another format, or tell of a tap that has grown older.
const MAY_DIFFER: [&str; 3] = ["wait=", "format=", "age="];

/// The header, for the spec.
#[derive(IntoParams)]
#[into_params(parameter_in = Header, names("Idempotency-Key"))]
#[expect(dead_code, reason = "only described")]
pub(in crate::api) struct KeyHeader(
    /// Makes a retry safe for 24 hours: the same request gets the same answer, and creates nothing more.
    #[param(min_length = 1, max_length = 255, nullable = false)]
    Option<String>,
);

impl Payload {
    pub fn key(&self) -> Result<Key> {
        let Some(key) = self.headers.get("idempotency-key") else { return Ok(Key(None)) };
        let key = key.to_str().ok().filter(|key| (1..=LONGEST_KEY).contains(&key.len()));
        let key =
            key.ok_or_else(|| Fault::new("", format!("Idempotency-Key must be 1 to {LONGEST_KEY} ASCII characters")))?;
        let pairs = self.uri.query().unwrap_or_default().split('&');
        let lasting = pairs.filter(|pair| !MAY_DIFFER.iter().any(|name| pair.starts_with(name)));
        let query = lasting.collect::<Vec<_>>().join("&");
        Ok(Key(Some((key.to_owned(), fingerprint(&[self.uri.path().as_bytes(), query.as_bytes(), &self.body.bytes])))))
    }
}
