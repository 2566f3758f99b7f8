//! The HTTP API: one file for each resource.

mod answer;
mod assignments;
mod availability;
mod body;
mod clashes;
mod console;
mod day;
mod depots;
mod dispatch;
mod driver;
mod error;
mod events;
mod extract;
mod head_timer;
mod idempotency;
mod job_results;
mod jobs;
mod layers;
mod links;
mod listing;
mod merge;
mod probes;
mod quotes;
mod routes;
mod server;
mod sheets;
mod spec;
mod submit;
mod tasks;
mod upload;
mod vehicles;
mod versions;

use std::sync::Arc;
use std::time::Duration;

use axum::Router;
use metrics_exporter_prometheus::PrometheusHandle;
use tokio::sync::{OwnedSemaphorePermit, Semaphore};
use tokio_util::sync::CancellationToken;
use utoipa_axum::router::OpenApiRouter;
use utoipa_axum::routes;

pub(crate) use console::tile_source;
pub(crate) use layers::Access;
pub(crate) use server::serve;
pub(crate) use spec::yaml as openapi_yaml;

use crate::jobs::Pulse;
use crate::model::Limits;
use crate::operation::{Operation, off_runtime};
use crate::store::Store;

/// What the operator has set.
pub(crate) struct Settings {
    pub limits: Limits,
    pub max_body_bytes: usize,
    pub max_queued_jobs: usize,
    pub idle_timeout: Duration,
    pub access: Access,
    /// Where drivers reach the service: a scheme and a host.
    pub public_url: Option<String>,
    pub tile_url: Option<String>,
    pub tile_attribution: Option<String>,
}

/// What every handler can reach.
pub(crate) struct Service {
    operation: Operation,
    settings: Settings,
    metrics: PrometheusHandle,
    worker_pulse: Pulse,
    shutdown: CancellationToken,
    /// One permit for each KiB of request bodies that may be in memory at once.
    body_memory: Arc<Semaphore>,
    /// Bounds the threads that parse, check and format.
    heavy_work: Arc<Semaphore>,
}

type App = Arc<Service>;

impl Service {
    pub fn new(
        operation: Operation,
        settings: Settings,
        metrics: PrometheusHandle,
        worker_pulse: Pulse,
        shutdown: CancellationToken,
    ) -> App {
        let body_memory = Arc::new(Semaphore::new(body::permits_for(&settings)));
        let heavy_work = Arc::new(Semaphore::new(2 * std::thread::available_parallelism().map_or(1, usize::from)));
        Arc::new(Self { operation, settings, metrics, worker_pulse, shutdown, body_memory, heavy_work })
    }

    fn store(&self) -> &Store {
        &self.operation.store
    }

    /// To be held while working on a large document, or on all of a depot's work.
    async fn heavy_turn(&self) -> OwnedSemaphorePermit {
        self.heavy_work.clone().acquire_owned().await.expect("the semaphore is never closed")
    }

    /// Runs `work`, which deals with `bytes` of data, where it cannot hold other requests up.
    async fn compute<T: Send + 'static>(&self, bytes: usize, work: impl FnOnce() -> T + Send + 'static) -> T {
        const TRIVIAL: usize = 16 * 1024;
        if bytes < TRIVIAL {
            return work();
        }
        let turn = self.heavy_turn().await;
        // The thread keeps the turn, since it goes on if the caller hangs up.
        off_runtime(move || {
            let _turn = turn;
            work()
        })
        .await
    }
}

/// Routes and their OpenAPI description, from one registration.
fn documented() -> OpenApiRouter<App> {
    OpenApiRouter::with_openapi(spec::base())
        .routes(routes!(submit::solve))
        .routes(routes!(submit::check))
        .routes(routes!(submit::create_job, jobs::list_jobs))
        .routes(routes!(jobs::get_job, jobs::delete_job))
        .routes(routes!(jobs::cancel_job))
        .routes(routes!(job_results::get_plan))
        .routes(routes!(job_results::get_problem))
        .routes(routes!(job_results::get_events))
        .routes(routes!(dispatch::dispatch))
        .routes(routes!(routes::list_routes))
        .routes(routes!(routes::get_route))
        .routes(routes!(routes::complete_stop))
        .routes(routes!(routes::reopen_stop))
        .routes(routes!(routes::withdraw))
        .routes(routes!(links::create_link, links::revoke_links))
        .routes(routes!(driver::get_own_route))
        .routes(routes!(driver::complete_own_stop))
        .routes(routes!(driver::reopen_own_stop))
        .routes(routes!(events::list_events))
        .routes(routes!(depots::create_depots, depots::list_depots))
        .routes(routes!(depots::get_depot, depots::replace_depot, depots::delete_depot))
        .routes(routes!(day::get_day))
        .routes(routes!(depots::close_day))
        .routes(routes!(tasks::create_tasks, tasks::list_tasks))
        .routes(routes!(tasks::get_task, tasks::replace_task, tasks::delete_task))
        .routes(routes!(tasks::cancel_task))
        .routes(routes!(assignments::assign_task))
        .routes(routes!(assignments::quote_assignment))
        .routes(routes!(quotes::quote))
        .routes(routes!(vehicles::create_vehicles, vehicles::list_vehicles))
        .routes(routes!(vehicles::get_vehicle, vehicles::replace_vehicle, vehicles::delete_vehicle))
        .routes(routes!(availability::offer_availability, availability::list_availability))
        .routes(routes!(
            availability::get_availability,
            availability::replace_availability,
            availability::delete_availability
        ))
        .routes(routes!(probes::healthz))
        .routes(routes!(probes::readyz))
        .routes(routes!(probes::metrics))
}

fn router(app: App) -> Router {
    let routes = Router::from(documented()).merge(spec::pages()).merge(console::pages());
    layers::around(routes, &app).with_state(app)
}
