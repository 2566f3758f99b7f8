//! A driver's side of the API.

use reqwest::Method;
use serde_json::{Value, json};

use crate::support::Json;
use crate::support::server::{Reply, Server, send};

pub struct Phone<'a> {
    pub server: &'a Server,
    pub token: String,
}

impl<'a> Phone<'a> {
    /// `path` is a route's, or a vehicle's.
    pub fn linked_to(server: &'a Server, path: &str) -> Self {
        let link = server.post(&format!("{path}/link"), &Value::Null).expect(201);
        let token = link["url"].text().strip_prefix(&format!("http://{}/driver#", server.address)).unwrap();
        Self { server, token: token.to_owned() }
    }

    pub fn route(&self) -> Reply {
        self.get("route")
    }

    /// `path` is what follows `/v1/driver/`.
    pub fn get(&self, path: &str) -> Reply {
        self.send(Method::GET, path, &Value::Null)
    }

    pub fn post(&self, path: &str, body: &Value) -> Reply {
        self.send(Method::POST, path, body)
    }

    pub fn send(&self, method: Method, path: &str, body: &Value) -> Reply {
        let request = self.server.request(method, &format!("/v1/driver/{path}")).bearer_auth(&self.token);
        send(if body.is_null() { request } else { request.json(body) })
    }

    /// `tap` is such as `1/complete?age=5`.
    pub fn tap(&self, tap: &str, key: &str, news: Value) -> Reply {
        let request = self.server.request(Method::POST, &format!("/v1/driver/stops/{tap}"));
        send(request.bearer_auth(&self.token).header("idempotency-key", key).json(&news))
    }

    pub fn hand_in(&self, taps: &[Value]) -> Reply {
        self.post("completions", &json!({"items": taps}))
    }

    /// For each tap `applied`, or the code with which it is held.
    #[track_caller]
    pub fn outcomes(&self, taps: &[Value]) -> Value {
        let outcome = |item: &Value| item.get("code").unwrap_or(&item["outcome"]).clone();
        self.hand_in(taps).expect(200)["items"].items().iter().map(outcome).collect()
    }
}

/// As planned, under the stop's id for a key.
pub fn tap_at(stop: &Value) -> Value {
    json!({"key": stop["id"], "stop": stop["id"], "task": stop["task"]})
}
