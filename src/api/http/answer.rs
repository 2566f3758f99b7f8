//! The answer to a request that creates something.

use axum::http::{StatusCode, header};
use axum::response::{IntoResponse, Response};
use percent_encoding::{AsciiSet, CONTROLS, utf8_percent_encode};
use serde::Serialize;

use super::versions::etag;
use crate::model::to_json;
use crate::operation::Answer;

/// All but the characters that RFC 3986 allows in one step of a path.
const NOT_IN_A_STEP: &AsciiSet = &CONTROLS
    .add(b' ')
    .add(b'"')
    .add(b'#')
    .add(b'%')
    .add(b'/')
    .add(b'<')
    .add(b'>')
    .add(b'?')
    .add(b'[')
    .add(b'\\')
    .add(b']')
    .add(b'^')
    .add(b'`')
    .add(b'{')
    .add(b'|')
    .add(b'}');

impl Answer {
    pub fn new(status: StatusCode, body: &impl Serialize) -> Self {
        Self { status: status.as_u16(), location: None, version: None, body: to_json(body) }
    }

    /// Sets `Location`. Each step is escaped, as ids are the caller's text.
    pub fn at(self, steps: &[&str]) -> Self {
        let steps: Vec<_> = steps.iter().map(|step| utf8_percent_encode(step, NOT_IN_A_STEP).to_string()).collect();
        Self { location: Some(format!("/v1/{}", steps.join("/"))), ..self }
    }
}

impl IntoResponse for Answer {
    fn into_response(self) -> Response {
        let status = StatusCode::from_u16(self.status).unwrap_or(StatusCode::OK);
        let location = self.location.map(|path| [(header::LOCATION, path)]);
        (status, [(header::CONTENT_TYPE, "application/json")], location, self.version.as_deref().map(etag), self.body)
            .into_response()
    }
}
