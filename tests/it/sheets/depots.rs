//! Several depots, or none.

use std::process::Output;

use serde_json::{Value, json};

use super::{Desk, notice, upload};
use crate::cli::{printed, run};
use crate::support::{Json, assert_valid, at, calls};

const TWO_DEPOTS: [&str; 4] = ["--depot", "west=0,0", "--depot", "east=100,0"];
const ORDERS: &str = "id,x,y,depot\na,90,0,west\nb,95,0,*\n";
const FLEET: &str = "id,capacity,depots\nv,5,west\nw,5,east\n";

fn solve(tasks: &str, vehicles: &str, flags: &[&str]) -> Output {
    let fleet = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&fleet, vehicles).unwrap();
    run(&[&["solve", "-", "--vehicles", fleet.path().to_str().unwrap(), "--iterations", "50"], flags].concat(), tasks)
}

fn based_at(id: &str, x: i32) -> Value {
    json!({"id": id, "capacity": 5, "availability": [{"origin": at(x, 0), "destination": at(x, 0)}]})
}

fn delivery(id: &str, x: i32) -> Value {
    json!({"id": id, "kind": "delivery", "location": at(x, 0), "quantity": 1})
}

#[test]
fn stored_orders_and_vehicles_name_their_depots() {
    let desk = Desk::new();
    let (main, north) = (json!({"lat": 45.741, "lon": 4.835}), json!({"lat": 45.9, "lon": 4.8}));
    desk.server.post("/v1/depots", &json!({"id": "north", "location": north})).expect(201);
    let orders = desk.read("tasks", "id,lat,lon,depot\na,45.7,4.8,north\nb,45.7,4.8,*\nc,45.7,4.8,\n")["items"].clone();
    assert_eq!((orders.each("depot"), &orders[1]["warnings"]), (json!(["north", "*", "main"]), &Value::Null));

    let fleet = "id,capacity,depots\nu,5,north; main\nv,5,*\nw,5,\n";
    let vehicles = upload(&desk.server, "/v1/vehicles", fleet).expect(201)["items"].clone();
    assert_eq!(vehicles.each("depots"), json!([["north", "main"], null, null]));
    assert_eq!([0, 1].map(|position| &vehicles[position]["availability"][0]["origin"]), [&north, &main]);
    let merged = desk.read("vehicles&mode=merge", "id,depots\nu,*\nv,north\n");
    assert_eq!(merged["items"].each("depots"), json!([null, ["north"]]));

    assert!(desk.refusal("vehicles", "id,capacity,depots\nx,5,south\n").contains(r#"there is no depot "south""#));
    let singular = desk.read("vehicles", "id,capacity,Depot\nx,5,north\n");
    assert_eq!(notice(&singular, "unplaced_column")["map"], "Depot:depots");
}

#[test]
fn the_command_line_takes_several_depots() {
    let plan = printed(&solve(ORDERS, FLEET, &TWO_DEPOTS));
    let problem = json!({
        "depots": [{"id": "west", "location": at(0, 0)}, {"id": "east", "location": at(100, 0)}],
        "tasks": [delivery("a", 90).set("/depot", "west"), delivery("b", 95)],
        "vehicles": [based_at("v", 0).set("/depots", ["west"]), based_at("w", 100).set("/depots", ["east"])],
    });
    assert_valid(&problem, &plan);
    assert_eq!((plan["summary"]["distance"].number(), &plan["unassigned"]), (190.0, &json!([])));
}

#[test]
fn one_depot_without_an_id_serves_all_rows() {
    let plan = printed(&solve(ORDERS, FLEET, &["--depot", "0,0"]));
    let problem = crate::support::problem([delivery("a", 90), delivery("b", 95)], [based_at("v", 0), based_at("w", 0)]);
    assert_valid(&problem, &plan);
    assert_eq!(plan["unassigned"], json!([]));
}

#[test]
fn shipments_alone_need_no_depot() {
    let fleet = "id,capacity,origin x,origin y,destination x,destination y\nv,5,0,0,0,0\n";
    let plan = printed(&solve("id,pickup x,pickup y,delivery x,delivery y\ns,9,0,4,0\n", fleet, &[]));
    let ends = json!({"pickup": {"location": at(9, 0)}, "delivery": {"location": at(4, 0)}});
    let shipment = json!({"id": "s", "kind": "shipment", "quantity": 1}).with(ends);
    assert_valid(&json!({"tasks": [shipment], "vehicles": [based_at("v", 0)]}), &plan);
    assert_eq!(json!(calls(&plan, "s")).each("type"), json!(["pickup", "delivery"]));
}

#[test]
fn depots_that_are_missing_or_unknown_are_named() {
    let mixed = "kind,pickup x,pickup y,delivery x,delivery y\nshipment,1,1,2,2\ndelivery,,,3,3\n";
    for (orders, fleet, flags, cause) in [
        (ORDERS, FLEET, &[][..], "need --depot"),
        (mixed, "capacity,x,y\n5,0,0\n", &[], r#"row 3, column "kind": is no shipment"#),
        (ORDERS, FLEET, &["--depot", "0,0", "--depot", "east=1,1"], "needs an id"),
        (ORDERS, FLEET, &["--depot", "east=0,0", "--depot", "east=1,1"], r#"names "east" twice"#),
        ("x,y,depot\n1,1,south\n", FLEET, &TWO_DEPOTS, r#"row 2, column "depot": there is no depot "south""#),
        (ORDERS, "capacity,depots\n5,west|south\n", &TWO_DEPOTS, r#"row 2, column "depots": there is no depot"#),
        (ORDERS, "capacity\n5\n", &TWO_DEPOTS, "row 2 has no origin, and there are several depots"),
    ] {
        let output = solve(orders, fleet, flags);
        assert!(
            output.status.code() == Some(2) && String::from_utf8_lossy(&output.stderr).contains(cause),
            "{output:?}"
        );
    }
}
