//! Several platforms on one service.

mod apart;
mod erasure;
mod keys;
mod limits;
mod registry;

use serde_json::{Value, json};

use crate::live::van;
use crate::support::database::Database;
use crate::support::server::Server;
use crate::support::{Json, at, task};

const OPERATOR: &str = "the-operators-key";

/// Its requests are the operator's, until it is told to use another key.
fn guarded(database: &Database, flags: &[&str]) -> Server {
    let server = Server::start(database, &[&["--api-key", OPERATOR], flags].concat());
    server.using(OPERATOR);
    server
}

impl Server {
    /// Returns an admin's key.
    #[track_caller]
    fn add_tenant(&self, tenant: Value) -> String {
        self.using(OPERATOR).post("/v1/tenants", &tenant).expect(201);
        self.add_key(tenant["id"].text(), "admin")["key"].text().to_owned()
    }

    /// It is named after its scope.
    #[track_caller]
    fn add_key(&self, tenant: &str, scope: &str) -> Value {
        let key = json!({"name": scope, "scopes": [scope]});
        self.using(OPERATOR).post(&format!("/v1/tenants/{tenant}/keys"), &key).expect(201)
    }

    /// Dispatches one route: origin, depot, `a` with this `quantity`, `b`, destination. Returns its path.
    #[track_caller]
    fn begin_day(&self, quantity: i32) -> String {
        self.post("/v1/depots", &json!({"location": at(0, 0)})).expect(201);
        let first =
            task("a", "delivery", 10, quantity).with(json!({"windows": [{"latest": 15}], "metadata": {"shop": 7}}));
        self.post("/v1/tasks", &json!([first, task("b", "delivery", 20, 1)])).expect(201);
        self.post("/v1/vehicles", &van("v", 10)).expect(201);
        self.go_live()
    }
}
