//! `ETag` and `If-Match`: a change that was meant for an earlier version of a record is refused.

use std::convert::Infallible;

use axum::Json;
use axum::extract::FromRequestParts;
use axum::http::header;
use axum::http::request::Parts;
use axum::response::{IntoResponse, Response};
use serde::Serialize;
use utoipa::IntoParams;

use crate::dispatch::{LiveRoute, Refusal, StoredTask};
use crate::model::{Availability, Depot, Vehicle, to_json};
use crate::store::fingerprint;

pub(super) trait Versioned: Serialize + Sized {
    /// Changes whenever the record does, and not when it is saved unchanged.
    fn version(&self) -> String {
        fingerprint(&[to_json(self).as_bytes()])
    }
}

impl Versioned for Availability {}
impl Versioned for Depot {}
impl Versioned for StoredTask {}
impl Versioned for Vehicle {}

impl Versioned for LiveRoute {
    fn version(&self) -> String {
        self.revision.to_string()
    }
}

/// An answer with the `ETag` of the record that it shows.
pub(super) struct Tagged<T> {
    version: String,
    view: T,
}

impl<T> Tagged<T> {
    pub fn new<R: Versioned>(record: R, view: impl FnOnce(R) -> T) -> Self {
        Self { version: record.version(), view: view(record) }
    }
}

impl<T: Serialize> IntoResponse for Tagged<T> {
    fn into_response(self) -> Response {
        ([(header::ETAG, format!("\"{}\"", self.version))], Json(self.view)).into_response()
    }
}

/// The versions that a request is meant for, if it names any.
#[derive(IntoParams)]
#[into_params(parameter_in = Header, names("If-Match"))]
pub(super) struct IfMatch(
    /// The `ETag` of the version that was read. If the record has changed since, the answer is 412.
    #[param(value_type = Option<String>, nullable = false)]
    Option<Vec<String>>,
);

impl IfMatch {
    pub fn require(&self, record: &impl Versioned) -> Result<(), Refusal> {
        match &self.0 {
            Some(versions) if !versions.iter().any(|version| version == "*" || *version == record.version()) => {
                Err(Refusal::Stale)
            }
            _ => Ok(()),
        }
    }
}

impl<S: Send + Sync> FromRequestParts<S> for IfMatch {
    type Rejection = Infallible;

    async fn from_request_parts(parts: &mut Parts, _: &S) -> Result<Self, Infallible> {
        let mut versions = Vec::new();
        for value in parts.headers.get_all(header::IF_MATCH) {
            // A proxy that compresses an answer marks its tag as weak, though the record is the same.
            let bare = |tag: &str| tag.trim().trim_start_matches("W/").trim_matches('"').to_owned();
            versions.extend(String::from_utf8_lossy(value.as_bytes()).split(',').map(bare));
        }
        Ok(Self(Some(versions).filter(|versions| !versions.is_empty())))
    }
}
