//! What an orchestrator and Prometheus ask.

use std::time::Duration;

use axum::Json;
use axum::extract::State;
use axum::http::{StatusCode, header};
use axum::response::IntoResponse;
use serde::Serialize;
use utoipa::ToSchema;

use super::App;
use super::http::{ApiError, Result};
use crate::operation::JobStatus;

/// A probe must not wait out the pool's own timeout.
const PATIENCE: Duration = Duration::from_secs(2);

#[derive(Serialize, ToSchema)]
pub(super) struct Health {
    #[schema(example = "ok")]
    status: &'static str,
}

/// Whether the process is alive
#[utoipa::path(get, path = "/healthz", tag = "operations", security(()), responses((status = 200, description = "It is", body = Health)))]
pub(super) async fn healthz() -> Json<Health> {
    Json(Health { status: "ok" })
}

/// Whether the database answers, and the worker loop turns
#[utoipa::path(get, path = "/readyz", tag = "operations", security(()), responses((status = 200, description = "Both do", body = Health)))]
pub(super) async fn readyz(State(app): State<App>) -> Result<Json<Health>> {
    let not_ready = |code, detail| ApiError::new(StatusCode::SERVICE_UNAVAILABLE, code, detail).retry_after(2);
    if app.host.shutdown.is_cancelled() {
        return Err(not_ready("shutting_down", "the node is shutting down"));
    }
    tokio::time::timeout(PATIENCE, app.host.ping())
        .await
        .map_err(|_| not_ready("database_unavailable", "the database did not answer"))??;
    if app.worker_pulse.has_stalled() {
        return Err(not_ready("worker_stalled", "the node has not been able to look for jobs lately"));
    }
    Ok(healthz().await)
}

/// Metrics for Prometheus
#[utoipa::path(get, path = "/metrics", tag = "operations", responses((status = 200, description = "The text format", body = String, content_type = "text/plain")))]
pub(super) async fn metrics(State(app): State<App>) -> impl IntoResponse {
    let backlogs =
        async { tokio::try_join!(app.host.backlog(JobStatus::Queued), app.host.backlog(JobStatus::Running)) };
    let backlogs = tokio::time::timeout(PATIENCE, backlogs).await.ok().and_then(std::result::Result::ok);
    metrics::gauge!("sparehaul_database_up").set(u8::from(backlogs.is_some()));
    metrics::gauge!("sparehaul_worker_loop_age_seconds").set(app.worker_pulse.age());
    if let Some(((queued, oldest), (running, _))) = backlogs {
        metrics::gauge!("sparehaul_queue_depth").set(queued as f64);
        metrics::gauge!("sparehaul_queue_oldest_age_seconds").set(oldest);
        metrics::gauge!("sparehaul_jobs_running").set(running as f64);
    }
    ([(header::CONTENT_TYPE, "text/plain; version=0.0.4; charset=utf-8")], app.metrics.render())
}
