//! Delivers the outbox to one URL, signed as Standard Webhooks specifies. Each message arrives at least once.

use std::time::Duration;

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use hmac::{Hmac, KeyInit, Mac};
use reqwest::{StatusCode, Url};
use sha2::Sha256;

use crate::outbound;
use crate::store::{Delivery, Notice, POLL, Result, Store};

const AT_ONCE: usize = 16;
const TIMEOUT: Duration = Duration::from_secs(20);
/// Longer than an attempt can take.
const LEASE: Duration = Duration::from_secs(25);
/// Pauses double from a second to an hour, so this many attempts span about three days.
const MOST_ATTEMPTS: u32 = 84;
const LONGEST_PAUSE: Duration = Duration::from_secs(3600);
/// Each pause is stretched by up to this share, so that messages that failed together do not come back together.
const JITTER: f64 = 0.25;
const LONGEST_RETRY_AFTER: Duration = Duration::from_hours(24);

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
    let parsed = Url::parse(&url).map_err(|error| error.to_string());
    let client = match parsed.and_then(|url| outbound::client(&url, TIMEOUT, TIMEOUT)) {
        Ok(client) => client,
        Err(cause) => return tracing::error!(cause, "webhooks cannot be sent, and stay in the outbox"),
    };
    let mut notices = store.subscribe();
    let mut sender = Sender { store, client, url, secrets, is_gone: false };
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
    /// The receiver has answered 410, and is sent nothing more.
    is_gone: bool,
}

/// Why a message was not accepted.
struct Rejection {
    cause: String,
    is_gone: bool,
    retry_after: Duration,
}

impl Sender {
    /// Returns how many were due.
    async fn send_due(&mut self) -> Result<usize> {
        let due = self.store.claim_deliveries(&self.url, AT_ONCE, LEASE).await?;
        let settled = futures_util::future::try_join_all(due.iter().map(|delivery| self.deliver(delivery))).await?;
        let rejections: Vec<_> = settled.into_iter().flatten().collect();
        if rejections.iter().any(|rejection| rejection.is_gone) {
            tracing::error!("a webhook receiver has answered 410; its messages are dropped until this node restarts");
            self.is_gone = true;
        }
        // A receiver that asks for a pause means all messages.
        if let Some(pause) = rejections.iter().map(|rejection| rejection.retry_after).max() {
            tokio::time::sleep(pause).await;
        }
        Ok(due.len())
    }

    /// Sends a message, and removes it from the outbox or puts it off.
    async fn deliver(&self, delivery: &Delivery) -> Result<Option<Rejection>> {
        let Delivery { id, attempts, .. } = delivery;
        let rejection = if self.is_gone { None } else { self.send(delivery).await.err() };
        let (outcome, retry_in) = match &rejection {
            None if self.is_gone => ("gone", None),
            None => ("delivered", None),
            Some(rejection) if rejection.is_gone => ("gone", None),
            Some(_) if *attempts >= MOST_ATTEMPTS => ("abandoned", None),
            Some(rejection) => ("retried", Some(pause_after(*attempts, rejection.retry_after))),
        };
        if let Some(Rejection { cause, .. }) = &rejection {
            tracing::warn!(webhook_id = id, attempts, failure = cause, outcome, "a webhook was not accepted");
        }
        metrics::counter!("sparehaul_webhooks_total", "outcome" => outcome).increment(1);
        self.store.settle_delivery(id, retry_in).await?;
        Ok(rejection)
    }

    async fn send(&self, Delivery { id, payload, .. }: &Delivery) -> std::result::Result<(), Rejection> {
        let timestamp = jiff::Timestamp::now().as_second();
        let signatures: Vec<_> = self.secrets.iter().map(|secret| secret.sign(id, timestamp, payload)).collect();
        let request = (self.client.post(&self.url).body(payload.clone()))
            .header("content-type", "application/json")
            .header("webhook-id", id)
            .header("webhook-timestamp", timestamp)
            .header("webhook-signature", signatures.join(" "));
        match request.send().await {
            Ok(response) if response.status().is_success() => Ok(()),
            Ok(response) => Err(Rejection {
                cause: response.status().to_string(),
                is_gone: response.status() == StatusCode::GONE,
                retry_after: outbound::retry_after(&response).unwrap_or_default().min(LONGEST_RETRY_AFTER),
            }),
            Err(error) => Err(Rejection { cause: outbound::cause(error), is_gone: false, retry_after: Duration::ZERO }),
        }
    }
}

fn pause_after(attempts: u32, retry_after: Duration) -> Duration {
    let doubled = Duration::from_secs(1 << (attempts - 1).min(12)).min(LONGEST_PAUSE);
    doubled.max(retry_after).mul_f64(1.0 + JITTER * rand::random::<f64>())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn pauses_double_vary_and_are_never_shorter_than_the_receiver_asks() {
        for (attempts, retry_after, least) in [(1, 0, 1.0), (4, 5, 8.0), (4, 60, 60.0), (80, 0, 3600.0)] {
            let pauses = [(); 20].map(|()| pause_after(attempts, Duration::from_secs(retry_after)).as_secs_f64());
            assert!(pauses.iter().all(|pause| (least..=least * 1.25).contains(pause)), "{pauses:?}");
            assert!(pauses.iter().any(|&pause| pause != pauses[0]));
        }
    }
}
