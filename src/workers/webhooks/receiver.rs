//! Sends messages to one URL, signed as Standard Webhooks specifies.

use std::time::{Duration, Instant};

use reqwest::{StatusCode, Url};

use crate::outbound;
use crate::store::{Delivery, Result, Secret, Store};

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

pub(super) struct Receiver {
    client: reqwest::Client,
    url: String,
    secrets: Vec<Secret>,
    /// It has answered 410, and is sent nothing more.
    is_gone: bool,
    /// A receiver that asks for a pause means all messages.
    paused_until: Instant,
}

/// Why a message was not accepted.
struct Rejection {
    cause: String,
    is_gone: bool,
    retry_after: Duration,
}

impl Receiver {
    pub fn new(url: &str, secrets: Vec<Secret>) -> std::result::Result<Self, String> {
        let client = outbound::client(&Url::parse(url).map_err(|error| error.to_string())?, TIMEOUT, TIMEOUT)?;
        Ok(Self { client, url: url.to_owned(), secrets, is_gone: false, paused_until: Instant::now() })
    }

    /// Sends what the outbox has under `address`, until nothing more is due or the receiver asks for a pause.
    pub async fn send_due(&mut self, store: &Store, address: &str) -> Result<()> {
        while self.paused_until <= Instant::now() {
            let due = store.claim_deliveries(address, AT_ONCE, LEASE).await?;
            let settled = futures_util::future::try_join_all(due.iter().map(|delivery| self.deliver(store, delivery)));
            let rejections: Vec<_> = settled.await?.into_iter().flatten().collect();
            if rejections.iter().any(|rejection| rejection.is_gone) {
                tracing::error!(
                    "a webhook receiver has answered 410; its messages are dropped until this node restarts"
                );
                self.is_gone = true;
            }
            let pause = rejections.iter().map(|rejection| rejection.retry_after).max();
            self.paused_until = Instant::now() + pause.unwrap_or_default();
            if due.len() < AT_ONCE {
                break;
            }
        }
        Ok(())
    }

    /// Sends a message, and removes it from the outbox or puts it off.
    async fn deliver(&self, store: &Store, delivery: &Delivery) -> Result<Option<Rejection>> {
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
        store.settle_delivery(id, retry_in).await?;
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
