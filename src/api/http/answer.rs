//! The answer to a request that creates something.

use axum::http::{StatusCode, header};
use axum::response::{IntoResponse, Response};
use serde::Serialize;

use crate::model::to_json;
use crate::operation::Answer;

impl Answer {
    pub fn new(status: StatusCode, body: &impl Serialize) -> Self {
        Self { status: status.as_u16(), location: None, body: to_json(body) }
    }

    /// Sets `Location`. Each step is escaped, as ids are the caller's text.
    pub fn at(self, steps: &[&str]) -> Self {
        let mut url = reqwest::Url::parse("http://host/v1").expect("the URL is valid");
        url.path_segments_mut().expect("an http URL has a path").extend(steps);
        Self { location: Some(url.path().to_owned()), ..self }
    }
}

impl IntoResponse for Answer {
    fn into_response(self) -> Response {
        let status = StatusCode::from_u16(self.status).unwrap_or(StatusCode::OK);
        let location = self.location.map(|path| [(header::LOCATION, path)]);
        (status, [(header::CONTENT_TYPE, "application/json")], location, self.body).into_response()
    }
}
