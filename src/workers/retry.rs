//! A result is too dear to drop for an outage.

use std::time::Duration;

use crate::operation::Failure;
use crate::store::JobError;

pub(super) const RETRY: Duration = Duration::from_millis(500);

/// Retries until the database answers.
pub(super) async fn persistently<T, E, F>(operation: impl Fn() -> F) -> Result<T, JobError>
where
    E: Into<Failure>,
    F: Future<Output = Result<T, E>>,
{
    loop {
        match operation().await.map_err(Into::into) {
            Ok(value) => return Ok(value),
            Err(Failure::Outage(error)) => tracing::warn!(%error, "the database does not answer; retrying"),
            Err(error) => {
                tracing::error!(?error, "the database refuses a statement");
                return Err(failure("internal", "the database refused a statement; the log has the details".into()));
            }
        }
        tokio::time::sleep(RETRY).await;
    }
}

pub(super) fn failure(code: &str, message: String) -> JobError {
    JobError { code: code.into(), message }
}
