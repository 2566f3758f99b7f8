//! An order's units are matched with the fleet's.

use serde_json::{Value, json};

use super::{Desk, codes, notice, order, solve_sheets, upload};
use crate::support::{Json, at, problem, task};

/// The quantity and unit that an order gets beside a stored fleet, and the codes of the notices about it.
fn beside(fleet: (&str, &str), headers: &str, cells: &str) -> Value {
    let desk = Desk::new();
    upload(&desk.server, "/v1/vehicles", format!("id;{}\nv;{}\n", fleet.0, fleet.1)).expect(201);
    let answer = desk.read("tasks", order(headers, cells));
    let about_loads: Vec<_> = codes(&answer).into_iter().filter(|&code| code != "default_kind").collect();
    json!([answer["items"][0]["quantity"], answer["items"][0]["unit"], about_loads])
}

#[test]
fn orders_are_converted_to_the_fleets_unit() {
    let in_kg = ("Capacity (kg)", "100");
    for (headers, cells, quantity) in [
        ("Quantity (t)", "2", json!(2000)),
        ("Weight", "1,5 t", json!(1500)),
        ("weight_lbs", "100", json!(45.359237)),
        ("Gewicht in g", "500", json!(0.5)),
        ("重量（吨）", "2", json!(2000)),
        ("quantity.t", "2", json!(2000)),
    ] {
        assert_eq!(beside(in_kg, headers, cells), json!([quantity, "kg", ["unit_converted"]]), "{headers}");
    }
    assert_eq!(beside(("Payload (t)", "3,5"), "Quantity (t)", "2"), json!([2, "t", []]));
    assert_eq!(beside(("Capacity (m³)", "8"), "Volume (l)", "250"), json!([0.25, "m3", ["unit_converted"]]));
    assert_eq!(beside(in_kg, "quantity", "2"), json!([2, "kg", ["unit_assumed"]]));
    assert_eq!(beside(("capacity", "3"), "Quantity (t)", "2"), json!([2, "t", ["unit_assumed"]]));
}

#[test]
fn of_several_columns_those_count_that_the_fleet_has() {
    let columns = ("Qty;Weight (kg);Volume (m3)", "2;400;1,5");
    let both = ("Max weight (t);Max volume (m3)", "1;8");
    assert_eq!(
        beside(("Capacity (kg)", "100"), columns.0, columns.1),
        json!([400, "kg", ["unused_load", "unused_load"]])
    );
    assert_eq!(beside(("capacity", "10"), columns.0, columns.1), json!([2, null, ["unused_load", "unused_load"]]));
    assert_eq!(beside(both, columns.0, columns.1)[0], json!({"m3": 1.5, "t": 0.4}));
    assert_eq!(
        beside(("capacity.kg;capacity.crates", "9;9"), "Poids (kg);quantity.crates", "3;4")[0],
        json!({"crates": 4, "kg": 3})
    );
}

#[test]
fn a_fleet_that_comes_second_is_converted_to_the_orders_unit() {
    let desk = Desk::new();
    upload(&desk.server, "/v1/tasks", order("Quantity (t)", "2")).expect(201);
    let fleet = desk.read("vehicles", "id;Capacity (kg)\nv;100\n");
    assert_eq!(json!([fleet["items"][0]["capacity"], fleet["items"][0]["unit"]]), json!([0.1, "t"]));
    assert_eq!(
        (&fleet["columns"][1]["unit"], &notice(&fleet, "unit_converted")["level"]),
        (&json!("kg"), &json!("note"))
    );
}

#[test]
fn what_cannot_be_converted_is_refused() {
    let desk = Desk::new();
    upload(&desk.server, "/v1/vehicles", "id;Capacity (kg)\nv;100\n").expect(201);
    assert!(desk.refusal("tasks", order("Quantity (m3)", "2")).contains(r#"count in "m3", but the vehicles in "kg""#));
    assert!(desk.refusal("tasks", order("Quantity (kg)", "2 l")).contains("cannot be converted to kg"));
    let mixed = "lat;lon;Weight\n45;4;500 g\n45;4;2 kg\n";
    assert_eq!(desk.read("tasks", mixed)["items"].each("quantity"), json!([0.5, 2]));
    assert!(desk.refusal("tasks", format!("{mixed}45;4;3\n")).contains("3 has no unit"));
    let in_tonnes = json!({"id": "a", "kind": "pickup", "location": {"lat": 45, "lon": 4}, "quantity": 2, "unit": "t"});
    let refusal = desk.server.post("/v1/tasks", &in_tonnes).expect_error(422, "invalid_input");
    assert!(refusal["detail"].text().contains("writes loads as t, where the others use kg"));
}

#[test]
fn two_tonnes_do_not_fit_a_small_van_on_the_command_line() {
    let van = json!({"id": "v", "capacity": 100, "availability": [{"origin": at(0, 0), "destination": at(0, 0)}]});
    let expected = problem([task("a", "delivery", 3, 2000)], [van]);
    let (plan, _) = solve_sheets("id,x,y,Qty,Weight (t)\na,3,0,1,2\n", "id,Max kg,Max m3\nv,100,2\n", &[], expected);
    assert_eq!(plan["unassigned"].each("quantity"), json!([2000]));
}
