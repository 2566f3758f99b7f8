//! Keys, and the defence of a service without them against other sites' pages.

use reqwest::Method;

use crate::support::database::Database;
use crate::support::server::{Reply, Server, send};
use crate::support::sparehaul;

fn get(server: &Server, path: &str, headers: &[(&str, &str)]) -> Reply {
    send(headers.iter().fold(server.request(Method::GET, path), |request, &(name, value)| request.header(name, value)))
}

#[test]
fn any_of_the_keys_opens_everything_but_what_is_public_and_none_is_logged() {
    let database = Database::sqlite();
    let server = Server::launch(
        sparehaul()
            .args(["serve", "--database", &database.url])
            .env("SPAREHAUL_API_KEY", "old-key,new-key")
            .env("SPAREHAUL_LOG", "trace"),
    );
    for path in ["/v1/jobs", "/v1/tasks", "/metrics"] {
        assert_eq!(server.get(path).header("www-authenticate"), "Bearer");
        for wrong in ["Bearer old-ke", "Bearer ", "Basic old-key", "old-key", "Bearer old-key,new-key"] {
            get(&server, path, &[("authorization", wrong)]).expect_error(401, "unauthorized");
        }
        for right in ["Bearer old-key", "bearer new-key"] {
            assert_eq!(get(&server, path, &[("authorization", right), ("host", "dispatch.example.com")]).status, 200);
        }
    }
    for path in ["/", "/console/app.js", "/healthz", "/readyz", "/openapi.yaml", "/docs/"] {
        assert_eq!(server.get(path).status, 200, "{path}");
    }
    assert!(!server.log().contains("old-k") && !server.log().contains("new-key"));
}

#[test]
fn listening_beyond_loopback_without_a_key_is_refused() {
    for flags in [&["--listen", "0.0.0.0:0"][..], &["--api-key", ""]] {
        let output =
            sparehaul().args(["serve", "--database", "refused-before-it-is-opened"]).args(flags).output().unwrap();
        assert!(
            output.status.code() == Some(2) && String::from_utf8_lossy(&output.stderr).contains("--api-key"),
            "{output:?}"
        );
    }
}

#[test]
fn without_a_key_other_sites_are_turned_away_unless_named() {
    let database = Database::sqlite();
    let server = Server::start(
        &database,
        &["--allowed-host", "dispatch.example.com", "--cors-origin", "https://app.example.com"],
    );
    for origin in ["https://other.example.com", "null", "http://127.0.0.1:1"] {
        let reply = send(
            server
                .request(Method::POST, "/v1/depots")
                .header("origin", origin)
                .body(r#"{"location": {"x": 0, "y": 0}}"#),
        );
        reply.expect_error(403, "origin_not_allowed");
        assert_eq!(reply.header("access-control-allow-origin"), "");
    }
    for host in ["rebound.example.com", "localhost.example.com:8080", "127.0.0.1.example.com"] {
        get(&server, "/v1/jobs", &[("host", host), ("origin", &format!("http://{host}"))])
            .expect_error(403, "host_not_allowed");
    }
    for host in [&server.address, "localhost:8080", "[::1]:8080", "dispatch.example.com"] {
        get(&server, "/v1/jobs", &[("host", host), ("origin", &format!("http://{host}"))]).expect(200);
    }
    let partner = get(&server, "/v1/jobs", &[("origin", "https://app.example.com")]);
    assert_eq!((partner.status, partner.header("access-control-allow-origin")), (200, "https://app.example.com"));
}

#[test]
fn cors_is_off_unless_configured() {
    let database = Database::sqlite();
    let server = Server::start(&database, &["--api-key", "key"]);
    let preflight = server
        .request(Method::OPTIONS, "/v1/jobs")
        .header("origin", "https://app.example.com")
        .header("access-control-request-method", "POST");
    assert_eq!(send(preflight).header("access-control-allow-origin"), "");
}
