//! One request to OSRM, with its timeout and retries.

use std::cell::{Cell, OnceCell, RefCell};
use std::sync::Arc;
use std::time::{Duration, Instant};

use reqwest::{StatusCode, Url};
use serde::Deserialize;
use serde::de::DeserializeOwned;

use super::cache::Cache;
use super::{Result, RouterError};
use crate::outbound;
use crate::travel::roads::Point;

const ATTEMPTS: u32 = 4;
const FIRST_PAUSE: Duration = Duration::from_millis(50);
const CONNECT_TIMEOUT: Duration = Duration::from_secs(3);
const ANSWER_TIMEOUT: Duration = Duration::from_secs(15);
/// The least pause after a 429.
const THROTTLE_PAUSE: Duration = Duration::from_secs(1);
/// How long one request may be put off where the job has no limit.
const LONGEST_THROTTLING: Duration = Duration::from_secs(120);
/// Shorter values in the URL's query are no keys, and hiding them would garble a message.
const SHORTEST_KEY: usize = 4;

pub(super) struct Client {
    /// Made when it is first needed, since loading the CA certificates takes longer than an answer from the cache.
    http: OnceCell<Result<reqwest::Client, String>>,
    base: Url,
    /// What the server has said before.
    pub cache: Arc<Cache>,
    deadline: Option<Instant>,
    /// A pause that the server asks for holds all requests back.
    paused_until: Cell<Instant>,
    /// Of a request that is being retried: a better explanation than that the time ran out.
    last_failure: RefCell<Option<String>>,
}

enum Failure {
    /// OSRM closes connections when idle or much used, so this is routine.
    Passing(String),
    /// The server wants a pause. That uses up time, and no attempt.
    Throttled(StatusCode, Duration),
    Final(String),
}

impl Client {
    pub fn new(base: &Url, cache: Arc<Cache>, deadline: Option<Instant>) -> Self {
        Self {
            http: OnceCell::new(),
            base: base.clone(),
            cache,
            deadline,
            paused_until: Cell::new(Instant::now()),
            last_failure: RefCell::default(),
        }
    }

    pub fn last_failure(&self) -> Option<RouterError> {
        self.last_failure.take().map(RouterError::Failed)
    }

    pub async fn get<T: DeserializeOwned>(&self, service: &str, points: &[Point], query: &str) -> Result<T> {
        let url = self.url(service, points, query);
        let deadline = self.deadline.unwrap_or_else(|| Instant::now() + LONGEST_THROTTLING);
        let mut attempt = 1;
        loop {
            while Instant::now() < self.paused_until.get() {
                tokio::time::sleep_until(self.paused_until.get().into()).await;
            }
            match self.try_once(url.clone()).await {
                Ok(answer) => {
                    self.last_failure.take();
                    return Ok(answer);
                }
                Err(Failure::Throttled(status, pause)) => self.pause(status, pause, deadline)?,
                Err(Failure::Passing(what)) if attempt < ATTEMPTS => {
                    self.last_failure.replace(Some(what));
                    tokio::time::sleep(FIRST_PAUSE * 3u32.pow(attempt - 1)).await;
                    attempt += 1;
                }
                Err(Failure::Passing(what) | Failure::Final(what)) => return Err(RouterError::Failed(what)),
            }
        }
    }

    fn url(&self, service: &str, points: &[Point], query: &str) -> Url {
        // Six fixed decimals: OSRM refuses exponents.
        let written = |&[lon, lat]: &Point| format!("{:.6},{:.6}", f64::from(lon) / 1e6, f64::from(lat) / 1e6);
        let points: Vec<_> = points.iter().map(written).collect();
        let mut url = self.base.clone();
        url.set_path(&format!("{}/{service}/v1/driving/{}", self.base.path().trim_end_matches('/'), points.join(";")));
        let operators = self.base.query().filter(|query| !query.is_empty());
        let queries: Vec<_> = [query, "generate_hints=false"].into_iter().chain(operators).collect();
        url.set_query(Some(&queries.join("&")));
        url
    }

    /// Fails at once if the pause would outlast the `deadline`.
    fn pause(&self, status: StatusCode, pause: Duration, deadline: Instant) -> Result<()> {
        let what = format!("answered {status}, and a pause of {} s is more than the time allows", pause.as_secs());
        let end = Instant::now() + pause;
        if end > deadline {
            return Err(RouterError::Failed(what));
        }
        self.paused_until.set(self.paused_until.get().max(end));
        self.last_failure.replace(Some(what));
        Ok(())
    }

    async fn try_once<T: DeserializeOwned>(&self, url: Url) -> Result<T, Failure> {
        #[derive(Deserialize)]
        struct Refusal {
            code: String,
            #[serde(default)]
            message: String,
        }
        let http = self.http.get_or_init(|| outbound::client(&self.base, CONNECT_TIMEOUT, ANSWER_TIMEOUT));
        let http = http.as_ref().map_err(|cause| Failure::Final(format!("cannot be asked: {cause}")))?;
        let unreachable = |error| Failure::Passing(format!("cannot be reached: {}", outbound::cause(error)));
        let response = http.get(url).send().await.map_err(unreachable)?;
        let status = response.status();
        let pause = outbound::retry_after(&response);
        let body = response.bytes().await.map_err(unreachable)?;
        if status == StatusCode::OK {
            let unreadable = |error| Failure::Final(self.without_keys(format!("sent an unreadable answer: {error}")));
            return serde_json::from_slice(&body).map_err(unreadable);
        }
        if status == StatusCode::TOO_MANY_REQUESTS || (status == StatusCode::SERVICE_UNAVAILABLE && pause.is_some()) {
            return Err(Failure::Throttled(status, pause.unwrap_or_default().max(THROTTLE_PAUSE)));
        }
        Err(match serde_json::from_slice(&body) {
            _ if status.is_server_error() => Failure::Passing(format!("answered {status}")),
            Ok(Refusal { code, message }) => {
                Failure::Final(self.without_keys(format!("refused a request: {code:?} {message:?}")))
            }
            Err(_) => Failure::Final(format!("answered {status}")),
        })
    }

    /// A server may quote the request.
    fn without_keys(&self, text: String) -> String {
        let pairs = self.base.query().unwrap_or_default().split('&');
        let as_sent = pairs.map(|pair| pair.split_once('=').map_or(pair, |(_, value)| value).to_owned());
        let decoded = self.base.query_pairs().map(|(_, value)| value.into_owned());
        let keys = as_sent.chain(decoded).filter(|value| value.len() >= SHORTEST_KEY);
        keys.fold(text, |text, key| text.replace(&key, "…"))
    }
}
