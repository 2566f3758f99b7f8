//! One request to OSRM, with its timeout and retries.

use std::cell::RefCell;
use std::error::Error;
use std::time::Duration;

use reqwest::{StatusCode, Url};
use serde::Deserialize;
use serde::de::DeserializeOwned;

use super::RouterError;
use crate::travel::roads::Point;

const ATTEMPTS: u32 = 4;
const FIRST_PAUSE: Duration = Duration::from_millis(50);
const CONNECT_TIMEOUT: Duration = Duration::from_secs(3);
const ANSWER_TIMEOUT: Duration = Duration::from_secs(15);

pub(super) struct Client {
    http: reqwest::Client,
    base: Url,
    /// Of a request that is being retried: a better explanation than that the time ran out.
    last_failure: RefCell<Option<String>>,
}

enum Failure {
    /// OSRM closes connections when idle or much used, so this is routine.
    Passing(String),
    Final(String),
}

impl Client {
    pub fn new(base: &Url) -> Result<Self, RouterError> {
        let http = reqwest::Client::builder().connect_timeout(CONNECT_TIMEOUT).timeout(ANSWER_TIMEOUT);
        let http = http.redirect(reqwest::redirect::Policy::none()).build();
        let http = http.map_err(|error| RouterError::Failed(format!("cannot be asked: {}", cause(error))))?;
        Ok(Self { http, base: base.clone(), last_failure: RefCell::default() })
    }

    pub fn last_failure(&self) -> Option<RouterError> {
        self.last_failure.take().map(RouterError::Failed)
    }

    pub async fn get<T: DeserializeOwned>(
        &self,
        service: &str,
        points: &[Point],
        query: &str,
    ) -> Result<T, RouterError> {
        // Six fixed decimals: OSRM refuses exponents.
        let points: Vec<_> = points
            .iter()
            .map(|&[lon, lat]| format!("{:.6},{:.6}", f64::from(lon) / 1e6, f64::from(lat) / 1e6))
            .collect();
        let mut url = self.base.clone();
        url.set_path(&format!("{}/{service}/v1/driving/{}", self.base.path().trim_end_matches('/'), points.join(";")));
        url.set_query(Some(&format!("{query}&generate_hints=false")));
        let mut attempt = 1;
        loop {
            match self.try_once(url.clone()).await {
                Ok(answer) => {
                    self.last_failure.take();
                    return Ok(answer);
                }
                Err(Failure::Passing(what)) if attempt < ATTEMPTS => _ = self.last_failure.replace(Some(what)),
                Err(Failure::Passing(what) | Failure::Final(what)) => return Err(RouterError::Failed(what)),
            }
            tokio::time::sleep(FIRST_PAUSE * 3u32.pow(attempt - 1)).await;
            attempt += 1;
        }
    }

    async fn try_once<T: DeserializeOwned>(&self, url: Url) -> Result<T, Failure> {
        #[derive(Deserialize)]
        struct Refusal {
            code: String,
            #[serde(default)]
            message: String,
        }
        let unreachable = |error| Failure::Passing(format!("cannot be reached: {}", cause(error)));
        let response = self.http.get(url).send().await.map_err(unreachable)?;
        let (status, body) = (response.status(), response.bytes().await.map_err(unreachable)?);
        match (status, serde_json::from_slice::<Refusal>(&body)) {
            (StatusCode::OK, _) => serde_json::from_slice(&body)
                .map_err(|error| Failure::Final(format!("sent an unreadable answer: {error}"))),
            _ if status.is_server_error() || status == StatusCode::TOO_MANY_REQUESTS => {
                Err(Failure::Passing(format!("answered {status}")))
            }
            (_, Ok(Refusal { code, message })) => {
                Err(Failure::Final(format!("refused a request: {code:?} {message:?}")))
            }
            _ => Err(Failure::Final(format!("answered {status}"))),
        }
    }
}

/// The innermost cause, without the URL, which may hold a password.
fn cause(error: reqwest::Error) -> String {
    let error = error.without_url();
    std::iter::successors(Some(&error as &dyn Error), |&error| error.source())
        .last()
        .map(ToString::to_string)
        .unwrap_or_default()
}
