//! Several depots that share one fleet.

use serde_json::{Value, json};

use super::{path_of, spare_van, stocked, van};
use crate::support::database::Database;
use crate::support::server::Server;
use crate::support::{Json, at, task};

on_both_databases!(
    depots_that_are_selected_together_share_a_route,
    a_plan_for_one_depot_leaves_a_route_that_also_works_for_another,
    a_selection_of_depots_names_its_faults,
    a_task_for_any_depot_is_planned_once,
    a_vehicle_works_for_its_own_depots_only,
    undelivered_goods_go_back_to_where_they_were_loaded,
    a_completed_route_is_revived_only_while_all_its_depots_are_in_place,
);

/// `main` at 0 has a:4 for 30, and `east` at 10 has b:3 for 20.
fn two_depots(database: &Database, vehicles: &[Value]) -> Server {
    let server = stocked(database, &[], &[task("a", "delivery", 30, 4)], vehicles);
    server.post("/v1/depots", &json!({"id": "east", "location": at(10, 0)})).expect(201);
    server.add(task("b", "delivery", 20, 3).set("/depot", "east"));
    server
}

/// It ends at 40, so that one order of the stops is the best.
fn eastbound(id: &str) -> Value {
    van(id, 10).set("/availability/0/destination", at(40, 0))
}

fn both() -> Value {
    json!({"depots": ["main", "east"]})
}

fn depots_that_are_selected_together_share_a_route(database: &Database) {
    let server = two_depots(database, &[eastbound("v")]);
    let earlier = server.select(json!({"depot": "east"}));
    let job = server.select(both());
    let route = server.dispatch(&job).expect(201)["routes"][0].clone();
    assert_eq!(server.outlines(), ["v: origin main east b:3 a:4 destination"]);
    assert_eq!(route["stops"].each("depot"), json!([null, "main", "east", null, null, null]));
    assert_eq!(route["stops"].each("load"), json!([0, 4, 7, 4, 0, 0]));
    assert_eq!([&route["depot"], &route["depots"]], [&json!("main"), &both()["depots"]]);
    assert_eq!(server.read(&earlier)["replaced_by"], server.read(&job)["id"]);
    server.dispatch(&earlier).expect_error(409, "plan_outdated");
    for depot in ["main", "east"] {
        assert_eq!(server.read(&format!("/v1/routes?depot={depot}"))["items"], json!([route]));
        assert_eq!(server.read(&format!("/v1/depots/{depot}/day"))["routes"].each("id"), json!([route["id"]]));
        server.delete(&format!("/v1/depots/{depot}")).expect_error(409, "reserved");
    }

    let cursor = server.read("/v1/events?after=now")["next"].clone();
    server.drive(&path_of(&route), 1..=2);
    let events = server.read(&format!("/v1/events?after={}", cursor.text()));
    assert_eq!(events["items"].each("data").each("depot"), both()["depots"]);
    let closing = server.post("/v1/depots/east/close-day", &json!({"now": 2000})).expect(200);
    assert_eq!(closing["reopened"], json!(["a", "b"]));
}

fn a_plan_for_one_depot_leaves_a_route_that_also_works_for_another(database: &Database) {
    let server = two_depots(database, &[eastbound("v")]);
    let route = server.replan(both())["routes"][0].clone();
    server.post("/v1/vehicles", &spare_van("w", 10)).expect(201);
    server.add(task("c", "delivery", 25, 1));
    let job = server.select(json!({}));
    let warnings = server.plan(&job)["warnings"].clone();
    assert_eq!(warnings.each("code"), json!(["left_out"]));
    assert!(warnings[0]["message"].text().contains("select.depots"), "{warnings}");
    server.dispatch(&job).expect(201);
    assert_eq!(server.read(&path_of(&route)), route);
    assert_eq!(server.outlines()[1], "w: origin depot c:1 destination");

    assert_eq!(server.replan(both())["canceled"].items().len(), 1);
    assert_eq!(server.outlines(), ["v: origin main east b:3 c:1 a:4 destination"]);
}

fn a_selection_of_depots_names_its_faults(database: &Database) {
    let server = two_depots(database, &[van("v", 10)]);
    server.post("/v1/depots", &json!({"id": "globe", "location": {"lat": 1, "lon": 1}})).expect(201);
    let too_many: Vec<_> = (0..251).map(|number| format!("d{number}")).collect();
    for (selection, pointer, cause) in [
        (json!({"depots": []}), "/select/depots", "at least one"),
        (json!({"depots": "main"}), "/select/depots", "a list"),
        (json!({"depots": ["east", "east"]}), "/select/depots", "twice"),
        (json!({"depots": too_many}), "/select/depots", "250"),
        (json!({"depots": ["main"], "depot": "main"}), "/select/depots", "not both"),
        (json!({"depots": ["main", "west"]}), "/select/depots/1", "no depot"),
        (json!({"depots": ["main", "globe"]}), "/select", "globe"),
        (json!({"depot": "*"}), "/select/depot", "no depot"),
    ] {
        let errors =
            &server.post("/v1/jobs", &json!({"select": selection})).expect_error(422, "invalid_input")["errors"];
        assert_eq!(errors.each("pointer"), json!([pointer]));
        assert!(errors[0]["message"].text().contains(cause), "{errors}");
    }
    assert_eq!(server.read("/v1/jobs")["items"], json!([]));
}

fn a_task_for_any_depot_is_planned_once(database: &Database) {
    let server = two_depots(database, &[eastbound("v"), eastbound("w").set("/depots", json!(["east"]))]);
    server.edit("/v1/vehicles/v", "/depots", json!(["main"])).expect(200);
    server.add(task("any", "delivery", 35, 1).set("/depot", "*"));
    assert_eq!(server.read("/v1/tasks/any")["warnings"], Value::Null);
    let rival = server.select(json!({"depot": "east"}));
    server.go_live();
    server.dispatch(&rival).expect_error(409, "plan_outdated");
    server.replan(json!({"depot": "east"}));
    assert_eq!(server.outlines(), ["v: origin depot a:4 any:1 destination", "w: origin depot b:3 destination"]);

    server.assign_to("any", "w").expect(200);
    assert_eq!(server.outlines(), ["v: origin depot a:4 destination", "w: origin east b:3 any:1 destination"]);
}

fn a_vehicle_works_for_its_own_depots_only(database: &Database) {
    let server = two_depots(database, &[eastbound("v").set("/depots", json!(["east", "unbuilt"]))]);
    assert_eq!(server.frozen(json!({}))["vehicles"], json!([]));
    let job = server.select(both());
    assert_eq!(server.plan(&job)["unassigned"][0]["reason"]["code"], "depots");
    server.dispatch(&job).expect(201);
    assert_eq!(server.outlines(), ["v: origin east b:3 destination"]);
    server.assign_to("a", "v").expect_error(409, "does_not_fit");

    server.edit("/v1/vehicles/v", "/depots", json!(["main"])).expect(200);
    assert_eq!(server.ledger("b"), json!(["open", 3, 0, 0]));
}

fn a_completed_route_is_revived_only_while_all_its_depots_are_in_place(database: &Database) {
    let server = two_depots(database, &[eastbound("v")]);
    let route = path_of(&server.replan(both())["routes"][0]);
    server.drive(&route, 1..=5);
    let reopen = || server.post(&format!("{route}/stops/5/reopen"), &Value::Null);
    server.edit("/v1/depots/east", "/location", at(11, 0)).expect(200);
    reopen().expect_error(409, "route_ended");
    server.edit("/v1/depots/east", "/location", at(10, 0)).expect(200);
    reopen().expect(200);
}

fn undelivered_goods_go_back_to_where_they_were_loaded(database: &Database) {
    let server = two_depots(database, &[eastbound("v")]);
    let route = path_of(&server.replan(both())["routes"][0]);
    server.drive(&route, 1..=2);
    let state = server.complete(&route, 3, json!({"quantity": 1})).expect(200);
    let visit = &state["stops"][5];
    assert_eq!([&visit["depot"], &visit["arrival"]], [&json!("east"), &json!(50)]);
    assert_eq!(visit["unloaded"], json!([{"task": "b", "quantity": 2}]));
}
