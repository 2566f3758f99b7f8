//! A tenant, as the operator sets it.

use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use super::Secret;
use crate::dispatch::event_types;
use crate::model::read::{Id, Node, Object, ReadObject};
use crate::outbound::web_url;
use crate::store::db::TenantNumber;

const LONGEST_ID: usize = 64;
const HIGHEST_LIMIT: u64 = 100_000_000;
const MOST_EVENT_PATTERNS: usize = 100;

/// One platform or operation, with records, jobs, events and keys of its own.
#[derive(Clone, Serialize, Deserialize, ToSchema)]
pub(crate) struct Tenant {
    #[serde(skip)]
    pub number: TenantNumber,
    /// Up to 64 ASCII letters, digits, `-`, `_` and `.`, beginning with a letter or digit.
    pub id: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub name: Option<String>,
    #[serde(default)]
    pub limits: TenantLimits,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub webhook: Option<TenantWebhook>,
}

/// Each applies only if it is given.
#[derive(Clone, Copy, Default, Serialize, Deserialize, ToSchema)]
pub(crate) struct TenantLimits {
    /// Jobs that wait; more get 429. It takes the place of `--max-queued-jobs`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub queued_jobs: Option<u64>,
    /// Jobs that run at once, on all nodes; more wait.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub running_jobs: Option<u64>,
    /// Stored tasks that have not ended, and those of a job that brings its problem; more get 422.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub tasks: Option<u64>,
    /// On each node, with bursts of a second's worth; more get 429. Drivers' requests do not count.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(minimum = 0.01)]
    pub requests_per_second: Option<f64>,
}

/// Where a tenant's events are announced.
#[derive(Clone, PartialEq, Serialize, Deserialize, ToSchema)]
pub(crate) struct TenantWebhook {
    pub url: String,
    /// `whsec_` and Base64. It is never answered; a change that leaves it out keeps it.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub secret: Option<String>,
    /// Types such as `route.changed`, `stop.*` or `*`. By default `job.*`.
    #[serde(default)]
    pub events: Vec<String>,
}

impl Tenant {
    pub const DEFAULT_ID: &str = "default";

    /// Its `id` has been read already.
    pub fn read_named(object: &mut Object, id: Option<String>) -> Option<Self> {
        if id.as_deref().is_some_and(|id| !is_usable_id(id)) {
            object.report(
                "id",
                format!("must be up to {LONGEST_ID} ASCII letters, digits, - _ and . and begin with a letter or digit"),
            );
        }
        let name = object.optional("name").map(|Id(name)| name);
        let limits = object.optional("limits").unwrap_or_default();
        let webhook = object.optional("webhook");
        Some(Self { number: TenantNumber::default(), id: id?, name, limits, webhook })
    }

    /// As it may be shown.
    pub fn without_secret(self) -> Self {
        Self { webhook: self.webhook.map(|webhook| TenantWebhook { secret: None, ..webhook }), ..self }
    }

    pub fn secret(&self) -> Option<&String> {
        self.webhook.as_ref()?.secret.as_ref()
    }
}

/// It has to fit in a header and a path as it is.
fn is_usable_id(id: &str) -> bool {
    id.len() <= LONGEST_ID
        && id.starts_with(|first: char| first.is_ascii_alphanumeric())
        && id.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"-_.".contains(&byte))
}

impl ReadObject for TenantLimits {
    fn read_fields(object: &mut Object) -> Option<Self> {
        let rate = object.get("requests_per_second");
        Some(Self {
            queued_jobs: object.whole("queued_jobs", 0, HIGHEST_LIMIT),
            running_jobs: object.whole("running_jobs", 0, HIGHEST_LIMIT),
            tasks: object.whole("tasks", 0, HIGHEST_LIMIT),
            requests_per_second: rate.and_then(|node| node.within(0.01..=HIGHEST_LIMIT as f64)),
        })
    }
}

impl TenantWebhook {
    pub(in crate::store) fn types(&self) -> Vec<&'static str> {
        self.events.iter().flat_map(|pattern| event_types(pattern).unwrap_or_default()).collect()
    }
}

impl ReadObject for TenantWebhook {
    fn read_fields(object: &mut Object) -> Option<Self> {
        let url = object.require("url").and_then(|node| text_that_suits(&node, web_url));
        let secret = object.get("secret").and_then(|node| text_that_suits(&node, Secret::parse));
        let events = object.get("events");
        let events = events.and_then(|node| node.list(MOST_EVENT_PATTERNS, |item| text_that_suits(item, event_types)));
        Some(Self { url: url?, secret, events: events.unwrap_or_else(|| vec!["job.*".into()]) })
    }
}

fn text_that_suits<T, E: Into<String>>(node: &Node, parse: fn(&str) -> Result<T, E>) -> Option<String> {
    let text: String = node.read()?;
    match parse(&text) {
        Ok(_) => Some(text),
        Err(cause) => node.refuse(cause),
    }
}
