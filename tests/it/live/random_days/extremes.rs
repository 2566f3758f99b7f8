//! Values that are valid and absurd. Whatever is done with them, nothing fails on our side.

use serde_json::json;

use super::Operation;
use crate::support::Json;
use crate::support::server::Reply;

const EXTREMES: [f64; 6] = [1e-300, 1e9, 9e10, 1e11, 1e15, 1e300];

#[track_caller]
fn survive(reply: Reply) -> Reply {
    assert!(reply.status < 500, "{}", reply.text());
    reply
}

impl Operation {
    /// Gives one record such a value, works with it, and takes it back.
    pub(super) fn go_to_extremes(&mut self) {
        let (Some(task), Some(vehicle)) = (self.any("/v1/tasks?ended=false"), self.any("/v1/vehicles?limit=1000"))
        else {
            return;
        };
        let task_path = format!("/v1/tasks/{}", task["id"].text());
        let of_task: &[&str] = match task["kind"].text() {
            "shipment" => &["/pickup/service", "/delivery/location/x", "/delivery/setup"],
            _ => &["/service", "/setup", "/location/x", "/service_per_unit", "/late_cost"],
        };
        let (path, pointers) = match self.dice.roll(0, 3) {
            0 => ("/v1/depots/main".into(), &["/service", "/settings/promise_within"][..]),
            1 => (
                format!("/v1/vehicles/{}", vehicle["id"].text()),
                &["/speed_factor", "/cost/per_distance", "/cost/per_time"][..],
            ),
            _ => (task_path.clone(), of_task),
        };
        // The audit knows goods that were sent for by their place.
        if task["metadata"]["returns"].is_string() {
            return;
        }
        let (pointer, value) = (*self.dice.pick(pointers), *self.dice.pick(&EXTREMES));
        println!("{path}{pointer} = {value:e}");
        let node = &self.nodes[1];
        let usual = node.read(&path);
        let patch =
            pointer.rsplit('/').filter(|key| !key.is_empty()).fold(json!(value), |inner, key| json!({key: inner}));
        if survive(node.patch(&path, &patch)).status != 200 {
            return;
        }
        let forced = json!({"vehicle": vehicle["id"], "force": true, "now": self.now});
        survive(node.post(&format!("{task_path}/quote"), &forced));
        survive(node.post(&format!("{task_path}/assign"), &forced));
        survive(node.post("/v1/quotes", &json!({"task": self.orders.last(), "now": self.now})));
        survive(node.post("/v1/jobs", &json!({"select": {"now": self.now}, "search": {"iterations": 0}})));
        for list in ["/v1/depots/main/day", "/v1/routes?status=all", "/v1/tasks"] {
            node.read(list);
        }
        node.put(&path, &usual).expect(200);
    }
}
