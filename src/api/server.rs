//! Accepting connections.

use std::time::Duration;

use hyper_util::rt::{TokioIo, TokioTimer};
use hyper_util::server::graceful::GracefulShutdown;
use hyper_util::service::TowerToHyperService;
use tokio::net::TcpListener;

use super::App;

/// For the headers of a request, and so also for a connection that lies idle.
const HEADER_TIMEOUT: Duration = Duration::from_secs(10);
const HEADER_BYTES: usize = 64 * 1024;

/// Serves until the shutdown signal, then lets the requests in flight finish.
pub(crate) async fn serve(listener: TcpListener, app: App) {
    let (shutdown, service) = (app.shutdown.clone(), TowerToHyperService::new(super::router(app)));
    let mut http = hyper::server::conn::http1::Builder::new();
    http.timer(TokioTimer::new()).header_read_timeout(HEADER_TIMEOUT).max_buf_size(HEADER_BYTES);
    let connections = GracefulShutdown::new();
    while let Some(accepted) = shutdown.run_until_cancelled(listener.accept()).await {
        match accepted {
            Ok((stream, _)) => {
                let _ = stream.set_nodelay(true);
                tokio::spawn(connections.watch(http.serve_connection(TokioIo::new(stream), service.clone())));
            }
            Err(error) => {
                // Out of file descriptors, as a rule: wait for connections to close.
                tracing::warn!(%error, "cannot accept a connection");
                tokio::time::sleep(Duration::from_millis(100)).await;
            }
        }
    }
    drop(listener);
    connections.shutdown().await;
}
