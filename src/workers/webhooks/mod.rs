//! Delivers the outbox: to the URLs of the flags, and to each tenant's own. Each message arrives at least once.

mod receiver;

use std::collections::HashMap;

use tokio::task::JoinHandle;

use self::receiver::Receiver;
use crate::store::{Database, Notice, OWN_WEBHOOK, POLL, Result, Secret, Store, TenantNumber, TenantWebhook};

/// Runs for as long as the process does. Several secrets give several signatures, for rotation.
pub(crate) async fn deliver_webhooks(database: Database, url: String, secrets: Vec<Secret>) {
    let mut receiver = match Receiver::new(&url, secrets) {
        Ok(receiver) => receiver,
        Err(cause) => return tracing::error!(cause, "webhooks cannot be sent, and stay in the outbox"),
    };
    let store = database.store(TenantNumber::DEFAULT, None);
    let mut notices = database.subscribe();
    loop {
        warn_of(receiver.send_due(&store, &url).await);
        notices.wait(POLL, |notice| *notice == Notice::Announced).await;
    }
}

/// A tenant's webhook as it was last used. It lasts from one round to the next, with what its receiver has asked for.
type Used = Option<(TenantWebhook, Receiver)>;

/// Runs for as long as the process does. Each tenant's round is a task, so that a slow receiver holds up no other.
pub(crate) async fn deliver_tenants_webhooks(database: Database) {
    let mut rounds: HashMap<TenantNumber, JoinHandle<Used>> = HashMap::new();
    let mut notices = database.subscribe();
    loop {
        for tenant in warn_of(database.tenants_with_deliveries().await).unwrap_or_default() {
            if rounds.get(&tenant).is_some_and(|round| !round.is_finished()) {
                continue;
            }
            let (store, last_round) = (database.store(tenant, None), rounds.remove(&tenant));
            let round = async move {
                let mut used = if let Some(round) = last_round { round.await.ok().flatten() } else { None };
                warn_of(send_to_own_webhook(&store, &mut used).await);
                used
            };
            rounds.insert(tenant, tokio::spawn(round));
        }
        notices.wait(POLL, |notice| *notice == Notice::Announced).await;
    }
}

async fn send_to_own_webhook(store: &Store, used: &mut Used) -> Result<()> {
    let Some(webhook) = store.owner().await?.and_then(|owner| owner.webhook) else {
        *used = None;
        return store.drop_deliveries(OWN_WEBHOOK).await;
    };
    if used.as_ref().is_none_or(|(earlier, _)| *earlier != webhook) {
        let secrets = webhook.secret.iter().filter_map(|secret| Secret::parse(secret).ok()).collect();
        let receiver = Receiver::new(&webhook.url, secrets);
        let receiver =
            receiver.inspect_err(|cause| tracing::error!(cause, "webhooks cannot be sent, and stay in the outbox"));
        *used = receiver.ok().map(|receiver| (webhook, receiver));
    }
    match used {
        Some((_, receiver)) => receiver.send_due(store, OWN_WEBHOOK).await,
        None => Ok(()),
    }
}

fn warn_of<T>(result: Result<T>) -> Option<T> {
    result.inspect_err(|error| tracing::warn!(%error, "cannot read the webhook outbox")).ok()
}
