//! One odd record stops nothing.

use serde_json::{Value, json};

use super::{stocked, van};
use crate::support::database::Database;
use crate::support::server::Server;
use crate::support::{Json, at, task};

on_both_databases!(
    what_clashes_is_refused_when_it_is_written,
    what_is_stored_already_is_left_out_with_a_warning,
    a_pallet_order_after_the_pallet_trucks_shift_is_left_out,
    a_task_for_an_unknown_depot_is_warned_of_and_never_moved_silently,
    no_change_makes_a_route_end_after_the_year_5000,
    a_route_that_is_stored_so_opens_and_can_be_mended,
);

fn kilos(kg: i32) -> Value {
    json!({"kg": kg})
}

fn fleet_in_kilos(database: &Database) -> Server {
    let vans = ["v", "w"].map(|id| van(id, 0).set("/capacity", kilos(10)));
    stocked(database, &[], &[task("a", "pickup", 1, kilos(1))], &vans)
}

fn warnings_of_a_full_plan(server: &Server, selection: Value) -> Vec<String> {
    let plan = server.plan(&server.select(selection));
    assert_eq!((plan["routes"].items().len(), &plan["unassigned"]), (1, &json!([])));
    let left_out = plan["warnings"].items().iter().filter(|warning| warning["code"] == "left_out");
    left_out.map(|warning| warning["message"].text().to_owned()).collect()
}

fn what_clashes_is_refused_when_it_is_written(database: &Database) {
    let server = fleet_in_kilos(database);
    server.post("/v1/vehicles", &json!({"id": "idle", "capacity": kilos(1)})).expect(201);
    let on_the_globe = json!({"lat": 1, "lon": 1});
    let dated = json!([{"latest": "2100-01-01T00:00:00Z"}]);
    let fine = task("b", "pickup", 1, kilos(1));
    for (reply, subject) in [
        (server.post("/v1/vehicles", &van("plain", 10)), "quantities"),
        (server.put("/v1/vehicles/v", &van("v", 10)), "quantities"),
        (server.post("/v1/vehicles/idle/availability", &json!({"origin": on_the_globe})), "locations"),
        (server.post("/v1/tasks", &json!([task("b", "pickup", 1, 1)])), "quantities"),
        (server.post("/v1/tasks?dry_run=true", &fine.clone().set("/location", on_the_globe)), "locations"),
        (server.edit("/v1/tasks/a", "/windows", dated), "times"),
    ] {
        assert!(reply.expect_error(422, "invalid_input")["detail"].text().contains(subject), "{}", reply.text());
    }
    assert_eq!(warnings_of_a_full_plan(&server, json!({})), [""; 0]);
}

fn what_is_stored_already_is_left_out_with_a_warning(database: &Database) {
    let server = fleet_in_kilos(database);
    database
        .query(&format!("INSERT INTO vehicles (id, document) VALUES ('a plain one', '{}')", van("a plain one", 10)));
    for id in ["b", "c", "d", "e"] {
        let document = json!({"task": task(id, "pickup", 1, kilos(1)).set("/location", json!({"lat": 1, "lon": 1})), "depot": "main"});
        database.query(&format!("INSERT INTO tasks (id, depot, kind, status, document) VALUES ('{id}', 'main', 'pickup', 'open', '{document}')"));
    }
    let warnings = warnings_of_a_full_plan(&server, json!({}));
    assert_eq!(warnings.len(), 5);
    assert!(
        warnings[0].contains(r#"stored vehicle "a plain one""#) && warnings[1].contains(r#"stored task "b""#),
        "{warnings:?}"
    );
    server.edit("/v1/tasks/b", "/metadata", "still editable").expect(200);
    server.go_live();
    server.post("/v1/quotes", &json!({"task": task("q", "pickup", 2, kilos(1))})).expect(200);
}

fn a_pallet_order_after_the_pallet_trucks_shift_is_left_out(database: &Database) {
    let server = fleet_in_kilos(database);
    let truck = van("truck", 0).set("/capacity", json!({"kg": 900, "pallets": 2})).set("/availability/0/latest", 100);
    server.post("/v1/vehicles", &truck).expect(201);
    server.add(task("pallet", "pickup", 1, json!({"pallets": 1})));
    assert_eq!(warnings_of_a_full_plan(&server, json!({"now": 0})), [""; 0]);
    assert_eq!(
        warnings_of_a_full_plan(&server, json!({"now": 200})),
        [r#"stored task "pallet" is left out: it needs a capacity in "pallets", and no available vehicle has one"#]
    );
}

fn a_task_for_an_unknown_depot_is_warned_of_and_never_moved_silently(database: &Database) {
    let server = stocked(database, &[], &[], &[]);
    let created = server.post("/v1/tasks?depot=north", &task("a", "pickup", 1, 1)).expect(201);
    assert_eq!(created["warnings"].each("code"), json!(["unknown_depot"]));
    assert_eq!(server.put("/v1/tasks/a", &task("a", "pickup", 2, 1)).expect(200)["depot"], "north");
    server.post("/v1/depots", &json!({"id": "north", "location": at(0, 9)})).expect(201);
    assert_eq!(server.read("/v1/tasks/a")["warnings"], Value::Null);
    assert_eq!(server.edit("/v1/tasks/a", "/depot", "main").expect(200)["depot"], "main");
}

/// One route, which leaves at 08:00, serves `a` from 08:00:10 for 7 seconds, and is back at 08:00:27.
fn dated_day(database: &Database) -> (Server, String) {
    let van = van("v", 10).set("/availability/0/earliest", "2100-01-01T08:00:00Z");
    let van = van.set("/availability/0/latest", "2100-01-01T16:00:00Z");
    let server = stocked(database, &[], &[task("a", "pickup", 10, 1).set("/service", 7)], &[van]);
    let route = server.go_live();
    (server, route)
}

fn no_change_makes_a_route_end_after_the_year_5000(database: &Database) {
    let (server, route) = dated_day(database);
    let before = server.read(&route);
    server.add(task("endless", "pickup", 1, 1).set("/service", 1e11));
    for reply in [
        server.edit("/v1/tasks/a", "/service", 1e11),
        server.edit("/v1/tasks/a", "/location/x", 1e12),
        server.edit("/v1/depots/main", "/service", 1e11),
        server.edit("/v1/vehicles/v", "/availability/0/origin/x", 1e12),
        server.post("/v1/tasks/endless/assign", &json!({"vehicle": "v", "force": true})),
    ] {
        let refusal = reply.expect(422);
        assert!(refusal["detail"].text().contains("would end after the year 5000"), "{refusal}");
    }
    assert_eq!(server.read(&route), before);
    assert_eq!(server.read("/v1/tasks/a")["service"].number(), 7.0);
}

fn a_route_that_is_stored_so_opens_and_can_be_mended(database: &Database) {
    let (server, route) = dated_day(database);
    let arrivals = server.read(&route)["stops"].each("arrival");
    database.query(
        r#"UPDATE tasks SET document = replace(document, '"service":7', '"service":100000000007');
        UPDATE routes SET document = replace(document, '"service":7', '"service":100000000007');
        UPDATE routes SET document = replace(document, '2100-01-01T08:00:17', '5268-11-15T17:46:57');
        UPDATE routes SET document = replace(document, '2100-01-01T08:00:27', '5268-11-15T17:47:07')"#,
    );
    assert_eq!(server.read("/v1/routes")["items"][0]["stops"][1]["departure"], "5268-11-15T17:46:57Z");
    server.read("/v1/depots/main/day");
    let job = server.submit(&json!({"select": {}, "search": {"iterations": 0}}));
    assert_eq!(server.read(&format!("{job}/problem"))["tasks"].each("id"), json!(["a"]));
    server.complete(&route, 0, Value::Null).expect(200);
    server.post(&format!("{route}/stops/0/reopen"), &Value::Null).expect(200);
    server.edit("/v1/tasks/a", "/service", 7).expect(200);
    assert_eq!(server.read(&route)["stops"].each("arrival"), arrivals);
}
