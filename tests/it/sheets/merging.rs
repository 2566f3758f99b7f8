//! The next morning: `mode=merge`.

use serde_json::{Value, json};

use super::{notice, spans, upload};
use crate::live::stocked;
use crate::support::database::Database;
use crate::support::server::{Reply, Server};
use crate::support::{Json, outline, task, vehicle};

on_both_databases!(
    the_same_drivers_get_new_hours,
    a_corrected_sheet_changes_only_what_it_has_columns_for,
    live_routes_follow_and_one_refusal_stores_nothing,
    a_list_of_json_is_merged_too,
);

fn merge(server: &Server, subject: &str, options: &str, sheet: &str) -> Reply {
    upload(server, &format!("/v1/{subject}?mode=merge&timezone=Europe/Paris{options}"), sheet)
}

fn outcome(answer: &Value) -> Value {
    json!([answer["added"], answer["changed"], answer["unchanged"]])
}

fn the_same_drivers_get_new_hours(database: &Database) {
    let server = Server::start(database, &[]);
    let fleet = "id,capacity,origin x,origin y,from,to\nv,9,1,2,8:00,12:00\nw,9,1,2,8:00,12:00\n";
    let hours = |id: &str| spans(&server.get(&format!("/v1/vehicles/{id}")).expect(200)["availability"]);
    let monday = merge(&server, "vehicles", "&date=2099-01-12", fleet).expect(201);
    assert_eq!(outcome(&monday), json!([["v", "w"], [], []]));
    upload(&server, "/v1/vehicles?timezone=Europe/Paris&date=2099-01-13", fleet).expect_error(409, "already_exists");

    let tuesday = "Driver,Hours\nv,9-17\n";
    let preview = merge(&server, "vehicles", "&date=2099-01-13&dry_run=true", tuesday).expect(200);
    assert_eq!((outcome(&preview), hours("v")), (json!([[], ["v"], []]), "12 08:00-12 12:00".into()));
    let merged = merge(&server, "vehicles", "&date=2099-01-13", tuesday).expect(200);
    assert_eq!(hours("v"), "12 08:00-12 12:00, 13 09:00-13 17:00");
    assert_eq!(merged["items"][0]["availability"][1]["origin"], json!({"x": 1.0, "y": 2.0}));
    let again = merge(&server, "vehicles", "&date=2099-01-13", tuesday).expect(200);
    assert_eq!((outcome(&again), &again["items"]), (json!([[], [], ["v"]]), &merged["items"]));

    merge(&server, "vehicles", "&date=2099-01-13", &tuesday.replace("9-17", "10-18")).expect(200);
    merge(&server, "vehicles", "", "id,capacity\nv,20\n").expect(200);
    assert_eq!([hours("v"), hours("w")], ["12 08:00-12 12:00, 13 10:00-13 18:00", "12 08:00-12 12:00"]);
    let stranger = merge(&server, "vehicles", "&date=2099-01-13", "id,Hours\nv,7-8\nu,9-17\n").expect(422);
    assert!(stranger["errors"].to_string().contains("no column for the capacity"));
}

fn a_corrected_sheet_changes_only_what_it_has_columns_for(database: &Database) {
    let extras = json!({"service": 7, "priority": 3, "depot": "north", "metadata": {"erp": 1, "note": "old"}});
    let tasks = [task("a", "pickup", 10, 4).with(extras), task("b", "delivery", 20, 3)];
    let server = stocked(database, &[], &tasks, &[vehicle("v", 10)]);
    let sheet = "id,x,y,qty,priority,note\na,10,0,5,,new\nb,20,0,3,,\nc,30,0,1,,\n";
    assert_eq!(outcome(&merge(&server, "tasks", "", sheet).expect(201)), json!([["c"], ["a"], ["b"]]));
    let a = server.get("/v1/tasks/a").expect(200);
    let fields = json!([a["kind"], a["quantity"], a["service"], a["priority"], a["depot"], a["metadata"]]);
    assert_eq!(fields, json!(["pickup", 5, 7.0, null, "north", {"erp": 1, "note": "new"}]));
    assert_eq!(outcome(&merge(&server, "tasks", "", sheet).expect(200)), json!([[], [], ["a", "b", "c"]]));
    assert_eq!(merge(&server, "tasks", "&depot=main", "id,qty\na,6\n").expect(200)["items"][0]["depot"], "main");

    server.post("/v1/tasks/b/cancel", &Value::Null).expect(200);
    let answer = merge(&server, "tasks", "", sheet).expect(200);
    assert!(notice(&answer, "task_ended")["message"].text().starts_with("row 3"));
    assert_eq!(answer["items"][1]["status"], "canceled");
}

fn live_routes_follow_and_one_refusal_stores_nothing(database: &Database) {
    let server =
        stocked(database, &[], &[task("a", "delivery", 10, 4), task("b", "delivery", 20, 3)], &[vehicle("v", 10)]);
    let live = server.dispatch(&server.select(json!({}))).expect(201)["routes"][0].clone();
    let route = format!("/v1/routes/{}", live["id"].text());
    merge(&server, "tasks", "", "id,qty\nb,5\n").expect(200);
    merge(&server, "vehicles", "", "id,from,to\nv,0,500\n").expect(200);
    assert_eq!(outline(&server.get(&route).expect(200)), "origin depot a:4 b:5 destination");
    assert_eq!(server.get("/v1/vehicles/v").expect(200)["availability"].each("id"), json!([live["availability"]]));

    for stop in 1..=2 {
        server.post(&format!("{route}/stops/{stop}/complete"), &Value::Null).expect(200);
    }
    let before = server.get("/v1/tasks").expect(200);
    let refusal =
        merge(&server, "tasks", "", "id,x,y,qty\nnew,5,0,1\nb,20,0,2\na,10,0,1\n").expect_error(409, "reserved");
    assert_eq!(refusal["errors"].each("row"), json!([4]));
    assert_eq!(server.get("/v1/tasks").expect(200), before);
}

fn a_list_of_json_is_merged_too(database: &Database) {
    let server = stocked(database, &[], &[task("a", "pickup", 10, 4).set("/depot", "north")], &[vehicle("v", 10)]);
    let answer = server.post("/v1/tasks?mode=merge", &json!([task("a", "pickup", 10, 5), task("b", "pickup", 9, 1)]));
    assert_eq!(outcome(&answer.expect(201)), json!([["b"], ["a"], []]));
    assert_eq!(answer.expect(201)["items"].each("depot"), json!(["north", "main"]));
}
