//! Delivers the outbox to one URL, signed as Standard Webhooks specifies. Each message arrives at least once.

use std::time::Duration;

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use hmac::{Hmac, KeyInit, Mac};
use sha2::Sha256;

use crate::store::{Delivery, Notice, Result, Store};

const AT_ONCE: usize = 16;
const TIMEOUT: Duration = Duration::from_secs(10);
/// Longer than an attempt can take.
const LEASE: Duration = Duration::from_secs(15);
const POLL: Duration = Duration::from_millis(500);
/// Pauses double from a second to an hour, so this many attempts span about three days.
const MOST_ATTEMPTS: u32 = 84;
const LONGEST_PAUSE: Duration = Duration::from_secs(3600);

/// A signing key. It never shows in logs.
#[derive(Clone)]
pub(crate) struct Secret(Hmac<Sha256>);

impl Secret {
    pub fn parse(text: &str) -> std::result::Result<Self, &'static str> {
        let key = STANDARD.decode(text.strip_prefix("whsec_").unwrap_or(text)).ok().filter(|key| key.len() >= 24);
        key.and_then(|key| Hmac::new_from_slice(&key).ok())
            .map(Self)
            .ok_or("must be whsec_ and the Base64 of at least 24 random bytes")
    }

    fn sign(&self, id: &str, timestamp: i64, payload: &str) -> String {
        let signature = self.0.clone().chain_update(format!("{id}.{timestamp}.{payload}")).finalize();
        format!("v1,{}", STANDARD.encode(signature.into_bytes()))
    }
}

/// Runs for as long as the process does. Several secrets give several signatures, for rotation.
pub(crate) async fn deliver_webhooks(store: Store, url: String, secrets: Vec<Secret>) {
    let client = match reqwest::Client::builder().timeout(TIMEOUT).redirect(reqwest::redirect::Policy::none()).build() {
        Ok(client) => client,
        Err(error) => return tracing::error!(%error, "webhooks cannot be sent, and stay in the outbox"),
    };
    let mut notices = store.subscribe();
    let sender = Sender { store, client, url, secrets };
    loop {
        match sender.send_due().await {
            Ok(AT_ONCE) => continue,
            Ok(_) => {}
            Err(error) => tracing::warn!(%error, "cannot read the webhook outbox"),
        }
        notices.wait(POLL, |notice| *notice == Notice::Happened).await;
    }
}

struct Sender {
    store: Store,
    client: reqwest::Client,
    url: String,
    secrets: Vec<Secret>,
}

impl Sender {
    /// Returns how many were due.
    async fn send_due(&self) -> Result<usize> {
        let due = self.store.claim_deliveries(&self.url, AT_ONCE, LEASE).await?;
        futures_util::future::try_join_all(due.iter().map(|delivery| self.send(delivery))).await.map(|sent| sent.len())
    }

    async fn send(&self, Delivery { id, payload, attempts }: &Delivery) -> Result<()> {
        let timestamp = jiff::Timestamp::now().as_second();
        let signatures: Vec<_> = self.secrets.iter().map(|secret| secret.sign(id, timestamp, payload)).collect();
        let request = self.client.post(&self.url).header("content-type", "application/json").body(payload.clone());
        let request = request
            .header("webhook-id", id)
            .header("webhook-timestamp", timestamp)
            .header("webhook-signature", signatures.join(" "));
        let failure = match request.send().await {
            Ok(response) => (!response.status().is_success()).then(|| response.status().to_string()),
            // The URL may hold a token.
            Err(error) => Some(error.without_url().to_string()),
        };
        let (outcome, retry_in) = match &failure {
            None => ("delivered", None),
            Some(_) if *attempts >= MOST_ATTEMPTS => ("abandoned", None),
            Some(_) => ("retried", Some(Duration::from_secs(1 << (attempts - 1).min(12)).min(LONGEST_PAUSE))),
        };
        if let Some(failure) = failure {
            tracing::warn!(webhook_id = id, attempts, failure, outcome, "a webhook was not accepted");
        }
        metrics::counter!("sparehaul_webhooks_total", "outcome" => outcome).increment(1);
        self.store.settle_delivery(id, retry_in).await
    }
}
