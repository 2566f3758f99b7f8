//! What a real PostgreSQL, and what stands in front of one, does to a node.

use std::net::{TcpListener, TcpStream};
use std::process::{Child, Command, Stdio};

use reqwest::Url;
use serde_json::json;

use crate::jobs::quick;
use crate::support::database::Database;
use crate::support::proxy::Proxy;
use crate::support::server::Server;
use crate::support::{Json, eventually, needs, sparehaul, task};

on_both_databases!(a_column_that_a_later_version_adds_disturbs_nothing, a_refused_statement_is_not_tried_for_ever);

/// A node that reaches `database` through a proxy.
fn behind_proxy(database: &Database, flags: &[&str]) -> (Server, Proxy) {
    let (proxy, url) = Proxy::before(&database.url);
    (Server::launch(sparehaul().args(["serve", "--database", &url]).args(flags)), proxy)
}

#[test]
fn a_failover_in_mid_query_shows_and_is_outlasted() {
    let Some(database) = Database::postgres() else { return };
    let (node, proxy) = behind_proxy(&database, &[]);
    let front = Server::start(&database, &["--workers", "0"]);
    node.ended(&node.submit(&quick()));

    // Only a claim has the lease among its values.
    proxy.fall_silent_at(&15_000_i64.to_be_bytes());
    let job = front.submit(&quick());
    eventually("the silence", || proxy.has_fallen_silent().then_some(()));
    eventually("the stall to show", || node.get("/readyz").text().contains("worker_stalled").then_some(()));
    let metrics = node.get("/metrics");
    let age = metrics.text().lines().find_map(|line| line.strip_prefix("sparehaul_worker_loop_age_seconds "));
    assert!(age.unwrap().parse::<f64>().unwrap() > 10.0);

    assert_eq!(front.ended(&job)["status"], "succeeded");
    node.plan(&job);
    node.get("/readyz").expect(200);
    assert!(node.log().contains("the connection was silent"), "{}", node.log());
}

#[test]
fn a_slow_upload_is_not_taken_for_an_idle_transaction() {
    let Some(database) = Database::postgres() else { return };
    let (node, proxy) = behind_proxy(&database, &["--workers", "0"]);
    proxy.throttle(250_000);
    let problem = quick().set("/tasks/0/metadata", "x".repeat(3_000_000));
    let job = node.submit(&problem);
    proxy.throttle(usize::MAX);
    assert_eq!(node.get(&format!("{job}/problem")).expect(200), problem);
}

fn a_column_that_a_later_version_adds_disturbs_nothing(database: &Database) {
    let server = Server::start(database, &["--database-connections", "2"]);
    let work = |id: &str| {
        let job = server.submit(&quick());
        assert_eq!(server.ended(&job)["status"], "succeeded");
        server.plan(&job);
        server.post("/v1/tasks", &task(id, "pickup", 1, 1)).expect(201);
        server.post(&format!("/v1/tasks/{id}/cancel"), &json!({})).expect(200);
        for list in ["jobs", "tasks", "routes", "events"] {
            server.get(&format!("/v1/{list}")).expect(200);
        }
    };
    work("before");
    for table in ["jobs", "job_problems", "job_plans", "tasks", "routes", "events", "event_counter"] {
        database.query(&format!("ALTER TABLE {table} ADD COLUMN later TEXT"));
    }
    work("after");
    assert!(!server.log().contains("WARN") && !server.log().contains("ERROR"), "{}", server.log());
}

fn a_refused_statement_is_not_tried_for_ever(database: &Database) {
    let server = Server::start(database, &[]);
    database.query("ALTER TABLE job_plans RENAME TO hidden_plans");
    database.query("ALTER TABLE depots RENAME TO hidden_depots");
    assert_eq!(server.get("/v1/depots").expect_error(500, "internal")["status"], 500);
    let failed = server.ended(&server.submit(&quick()));
    assert_eq!([&failed["status"], &failed["error"]["code"]], ["failed", "internal"]);
    assert!(server.log().contains("job_plans") && !server.log().contains("retrying"), "{}", server.log());

    database.query("ALTER TABLE hidden_plans RENAME TO job_plans");
    assert_eq!(server.ended(&server.submit(&quick()))["status"], "succeeded");
}

struct PgBouncer {
    process: Child,
    url: String,
    _folder: tempfile::TempDir,
}

impl PgBouncer {
    fn start(program: &str, database: &Database, settings: &str) -> Self {
        let mut url = Url::parse(&database.url).unwrap();
        let port = TcpListener::bind("127.0.0.1:0").unwrap().local_addr().unwrap().port();
        let folder = tempfile::tempdir().unwrap();
        let file = folder.path().join("pgbouncer.ini");
        let password = url.password().map(|password| format!("password={password}")).unwrap_or_default();
        let server = format!("host={} port={}", url.host_str().unwrap(), url.port().unwrap_or(5432));
        let listening = format!("listen_addr = 127.0.0.1\nlisten_port = {port}\nunix_socket_dir =\nauth_type = any");
        let text = format!(
            "[databases]\n* = {server} user={} {password}\n[pgbouncer]\n{listening}\n{settings}",
            url.username()
        );
        std::fs::write(&file, text).unwrap();

        // It refuses to run as root.
        let is_root = Command::new("id").arg("-u").output().unwrap().stdout == b"0\n";
        let user: &[&str] = if is_root { &["-u", "nobody"] } else { &[] };
        let process = Command::new(program).args(user).arg(file).stderr(Stdio::null()).spawn().unwrap();
        url.set_host(Some("127.0.0.1")).unwrap();
        url.set_port(Some(port)).unwrap();
        let bouncer = Self { process, url: url.into(), _folder: folder };
        eventually("PgBouncer to listen", || TcpStream::connect(("127.0.0.1", port)).ok());
        bouncer
    }
}

impl Drop for PgBouncer {
    fn drop(&mut self) {
        let _ = self.process.kill();
        let _ = self.process.wait();
    }
}

#[test]
fn pgbouncer_works_in_session_mode_and_is_refused_at_start_up_otherwise() {
    let Some(program) = needs("SPAREHAUL_TEST_PGBOUNCER") else { return };
    let Some(database) = Database::postgres() else { return };
    let lenient = "ignore_startup_parameters = extra_float_digits";
    for (settings, cause) in [
        (format!("pool_mode = transaction\n{lenient}"), "in transaction mode"),
        ("pool_mode = session".into(), "unsupported startup parameter"),
    ] {
        let bouncer = PgBouncer::start(&program, &database, &settings);
        let output =
            sparehaul().args(["serve", "--listen", "127.0.0.1:0", "--database", &bouncer.url]).output().unwrap();
        let said = String::from_utf8_lossy(&output.stderr);
        assert!(!output.status.success() && said.contains(cause) && said.contains("pool_mode = session"), "{said}");
    }

    let bouncer = PgBouncer::start(&program, &database, &format!("pool_mode = session\n{lenient}"));
    let node = Server::launch(sparehaul().args(["serve", "--database", &bouncer.url]));
    let job = node.submit(&quick());
    node.ended(&job);
    node.plan(&job);
}

#[test]
fn verify_full_trusts_what_the_system_trusts() {
    let Some(program) = needs("SPAREHAUL_TEST_PGBOUNCER") else { return };
    let Some(database) = Database::postgres() else { return };
    let folder = tempfile::tempdir().unwrap();
    let make = "openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=test -keyout key -out certificate \
                -addext subjectAltName=IP:127.0.0.1 -addext basicConstraints=critical,CA:FALSE && chmod -R a+rX .";
    assert!(Command::new("sh").args(["-c", make]).current_dir(&folder).output().unwrap().status.success());
    let path = folder.path().display();
    let files = format!("client_tls_key_file = {path}/key\nclient_tls_cert_file = {path}/certificate");
    let settings = format!("ignore_startup_parameters = extra_float_digits\nclient_tls_sslmode = require\n{files}");
    let bouncer = PgBouncer::start(&program, &database, &settings);

    let mut serve = sparehaul();
    serve.args(["serve", "--listen", "127.0.0.1:0", "--database", &format!("{}?sslmode=verify-full", bouncer.url)]);
    assert!(String::from_utf8_lossy(&serve.output().unwrap().stderr).contains("UnknownIssuer"));
    Server::launch(serve.env("SSL_CERT_FILE", folder.path().join("certificate"))).get("/readyz").expect(200);
}
