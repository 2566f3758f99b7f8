//! Accepting connections.

use std::time::Duration;

use hyper::server::conn::http1;
use hyper_util::rt::TokioIo;
use hyper_util::server::graceful::GracefulShutdown;
use hyper_util::service::TowerToHyperService;
use tokio::net::TcpListener;
use tokio_util::io::InspectReader;

use super::head_timer::HeadTimer;
use crate::api::{App, router};

const HEADER_BYTES: usize = 64 * 1024;

/// Serves until the shutdown signal, then lets the requests in flight finish.
pub(crate) async fn serve(listener: TcpListener, app: App) {
    let shutdown = app.host.shutdown.clone();
    let mut http = http1::Builder::new();
    http.header_read_timeout(app.settings.idle_timeout).max_buf_size(HEADER_BYTES);
    let service = TowerToHyperService::new(router(app));
    let connections = GracefulShutdown::new();
    while let Some(accepted) = shutdown.run_until_cancelled(listener.accept()).await {
        match accepted {
            Ok((stream, _)) => {
                let _ = stream.set_nodelay(true);
                let timer = HeadTimer::default();
                http.timer(timer.clone());
                let stream = InspectReader::new(stream, move |bytes: &[u8]| timer.note_read(bytes));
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
