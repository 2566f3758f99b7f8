//! Bodies that are packed, too large, too deep or too slow; and the errors of the framework itself.

use std::io::{Read, Write};
use std::net::TcpStream;
use std::process::Command;

use flate2::Compression;
use flate2::read::{GzDecoder, GzEncoder};
use reqwest::Method;

use crate::jobs::quick;
use crate::support::assert_valid;
use crate::support::database::Database;
use crate::support::server::{Server, send};

fn gzip(bytes: impl Read) -> Vec<u8> {
    let mut packed = Vec::new();
    GzEncoder::new(bytes, Compression::fast()).read_to_end(&mut packed).unwrap();
    packed
}

/// Sends `request` and nothing more, and returns all that comes back before the server hangs up.
fn raw(server: &Server, request: &str) -> String {
    let (mut stream, mut answer) = (TcpStream::connect(&server.address).unwrap(), String::new());
    stream.write_all(request.as_bytes()).unwrap();
    stream.read_to_string(&mut answer).unwrap();
    answer
}

#[test]
fn gzip_works_both_ways() {
    let database = Database::sqlite();
    let server = Server::start(&database, &[]);
    let request =
        server.request(Method::POST, "/v1/solve").header("content-encoding", "gzip").header("accept-encoding", "gzip");
    let reply = send(request.body(gzip(quick().to_string().as_bytes())));
    assert_valid(&quick(), &serde_json::from_reader(GzDecoder::new(&reply.bytes[..])).unwrap());
}

#[test]
fn hostile_bodies_are_refused_under_a_memory_cap() {
    let database = Database::sqlite();
    let capped = format!(
        r#"ulimit -d 262144; exec "{}" serve --max-body-bytes 16000000 --database {}"#,
        env!("CARGO_BIN_EXE_sparehaul"),
        database.url
    );
    let server = Server::launch(Command::new("sh").args(["-c", &capped]).env("TOKIO_WORKER_THREADS", "2"));
    let post = |body: Vec<u8>| server.request(Method::POST, "/v1/jobs").body(body);

    assert!(raw(&server, "POST /v1/jobs HTTP/1.1\r\nhost: localhost\r\nconnection: close\r\nexpect: 100-continue\r\ncontent-length: 9000000000\r\n\r\n").starts_with("HTTP/1.1 413"));
    send(post(vec![b' '; 16_000_001])).expect_error(413, "too_large");
    send(post(gzip(std::io::repeat(b' ').take(300_000_000))).header("content-encoding", "gzip"))
        .expect_error(413, "too_large");
    send(post(vec![b'['; 15_000_000])).expect_error(400, "malformed_body");
    for list in ["tasks", "vehicles"] {
        send(post(format!(r#"{{"{list}": [{}0]}}"#, "0,".repeat(7_000_000)).into())).expect_error(422, "invalid_input");
    }
    let rows = format!(r#"{{"travel": {{"type": "matrix", "durations": [{}[]]}}}}"#, "[],".repeat(5_000_000));
    assert!(send(post(rows.into())).expect_error(422, "invalid_input")["errors"].as_array().unwrap().len() <= 1001);
    assert_valid(&quick(), &server.post("/v1/solve", &quick()).expect(200));
}

#[test]
fn a_sender_that_stalls_is_dropped() {
    let database = Database::sqlite();
    let server = Server::start(&database, &[]);
    let [in_body, in_headers] = std::thread::scope(|scope| {
        let stalls = [
            "POST /v1/jobs HTTP/1.1\r\nhost: localhost\r\ncontent-length: 900\r\n\r\n{",
            "POST /v1/jobs HTTP/1.1\r\nhost: loc",
        ];
        stalls.map(|request| scope.spawn(|| raw(&server, request))).map(|stall| stall.join().unwrap())
    });
    assert!(in_body.starts_with("HTTP/1.1 408") && in_body.contains("body_too_slow"), "{in_body}");
    assert!(!in_headers.contains("HTTP/1.1 2"), "{in_headers}");
}

#[test]
fn the_frameworks_own_errors_are_problem_details_too() {
    let database = Database::sqlite();
    let server = Server::start(&database, &[]);
    let post =
        |encoding| send(server.request(Method::POST, "/v1/jobs").header("content-encoding", encoding).body("{}"));
    post("br").expect_error(415, "unsupported_encoding");
    post("gzip").expect_error(400, "malformed_body");
    server.post("/v1/jobs", &serde_json::Value::Null).expect_error(400, "malformed_body");
    server.get("/v1/jobs/x?wait=soon").expect_error(422, "invalid_input");
    for path in ["/v2", "/docs/missing.js", "/v1/tasks/%FF"] {
        server.get(path).expect_error(404, "not_found");
    }
    let wrong_method = server.delete("/v1/jobs");
    wrong_method.expect_error(405, "method_not_allowed");
    assert!(wrong_method.header("allow").contains("POST"));
}

#[test]
fn an_idle_connection_outlasts_the_timeout_for_headers_until_its_own() {
    let database = Database::sqlite();
    let patient = Server::start(&database, &[]);
    let mut stream = TcpStream::connect(&patient.address).unwrap();
    stream.write_all(b"GET /healthz HTTP/1.1\r\nhost: localhost\r\n\r\n").unwrap();
    std::thread::sleep(std::time::Duration::from_secs(11));
    stream.write_all(b"GET /healthz HTTP/1.1\r\nhost: localhost\r\nconnection: close\r\n\r\n").unwrap();
    assert_eq!(std::io::read_to_string(stream).unwrap().matches("HTTP/1.1 200").count(), 2);

    let hasty = Server::start(&database, &["--idle-timeout", "0.5"]);
    assert!(raw(&hasty, "GET /healthz HTTP/1.1\r\nhost: localhost\r\n\r\n").starts_with("HTTP/1.1 200"));
}
