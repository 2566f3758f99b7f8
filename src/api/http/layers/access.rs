//! Who may call: whoever has a key; or, where there are no keys, anyone but another site's web page.

use std::net::IpAddr;

use axum::extract::{Request, State};
use axum::http::uri::Authority;
use axum::http::{HeaderMap, StatusCode, header};
use axum::middleware::Next;
use axum::response::Response;
use sha2::{Digest, Sha256};
use subtle::{Choice, ConstantTimeEq};

use crate::api::App;
use crate::api::http::error::{ApiError, Result};

pub(crate) struct Access {
    /// Hashed, so that comparing takes the same time whatever a key's length.
    keys: Vec<[u8; 32]>,
    allowed_hosts: Vec<String>,
    pub(super) cors_origins: Vec<String>,
}

impl Access {
    pub fn new(keys: &[String], allowed_hosts: Vec<String>, cors_origins: Vec<String>) -> Self {
        Self { keys: keys.iter().map(|key| Sha256::digest(key).into()).collect(), allowed_hosts, cors_origins }
    }

    pub fn has_keys(&self) -> bool {
        !self.keys.is_empty()
    }

    fn require_key(&self, headers: &HeaderMap) -> Result<()> {
        let given = bearer(headers).map(Sha256::digest);
        let matches =
            given.map(|given| self.keys.iter().fold(Choice::from(0), |any, key| any | key[..].ct_eq(&given[..])));
        if matches.is_some_and(bool::from) {
            return Ok(());
        }
        Err(ApiError::unauthorized("unauthorized", "send a valid API key as Authorization: Bearer KEY"))
    }

    /// A foreign page can send requests here directly, which `Origin` shows, or by pointing its own name at us, which
    /// `Host` shows.
    fn refuse_other_sites(&self, headers: &HeaderMap) -> Result<()> {
        let forbid = |code, detail: &str| Err(ApiError::new(StatusCode::FORBIDDEN, code, detail));
        let text = |name| headers.get(name).map(|value| value.to_str().unwrap_or("?"));
        let host = text(header::HOST);
        if host.is_some_and(|host| !host.parse().is_ok_and(|authority: Authority| self.is_own_name(authority.host()))) {
            return forbid("host_not_allowed", "without an API key, this Host needs --allowed-host");
        }
        let is_own = |origin: &str| {
            let authority = origin.split_once("://").map(|(_, authority)| authority);
            authority.zip(host).is_some_and(|(authority, host)| authority.eq_ignore_ascii_case(host))
        };
        let is_listed = |origin: &str| self.cors_origins.iter().any(|allowed| allowed == origin);
        if text(header::ORIGIN).is_some_and(|origin| !is_own(origin) && !is_listed(origin)) {
            return forbid("origin_not_allowed", "without an API key, this Origin needs --cors-origin");
        }
        Ok(())
    }

    /// No outsider can register an address, a name without a dot, or one under `localhost`.
    fn is_own_name(&self, name: &str) -> bool {
        name.trim_matches(['[', ']']).parse::<IpAddr>().is_ok()
            || !name.contains('.')
            || name.ends_with(".localhost")
            || self.allowed_hosts.iter().any(|allowed| allowed.eq_ignore_ascii_case(name))
    }
}

/// The secret in `Authorization: Bearer`.
pub(in crate::api) fn bearer(headers: &HeaderMap) -> Option<&str> {
    let (scheme, secret) = headers.get(header::AUTHORIZATION)?.to_str().ok()?.split_once(' ')?;
    scheme.eq_ignore_ascii_case("bearer").then(|| secret.trim())
}

/// The driver's routes ask for the token of a link instead.
fn needs_no_key(path: &str) -> bool {
    ["/", "/driver", "/healthz", "/readyz", "/openapi.yaml", "/docs"].contains(&path)
        || ["/docs/", "/console/", "/v1/driver/"].iter().any(|folder| path.starts_with(folder))
}

pub(super) async fn guard(State(app): State<App>, request: Request, next: Next) -> Result<Response> {
    let access = &app.settings.access;
    match access.has_keys() {
        _ if needs_no_key(request.uri().path()) => {}
        true => access.require_key(request.headers())?,
        false => access.refuse_other_sites(request.headers())?,
    }
    Ok(next.run(request).await)
}
