//! Several depots in one problem.

use serde_json::{Value, json};

use crate::checker::codes;
use crate::support::{Json, at, outline, parse, problem, solve, task, vehicle};
use crate::validation::faults;

/// With the depots `west` at -10 and `east` at 20.
fn between_depots(tasks: impl IntoIterator<Item = Value>, vehicles: impl IntoIterator<Item = Value>) -> Value {
    let depots = json!([{"id": "west", "location": at(-10, 0)}, {"id": "east", "location": at(20, 0)}]);
    problem(tasks, vehicles).with(json!({"depot": null, "depots": depots}))
}

fn one_delivery() -> Value {
    between_depots([task("d", "delivery", 30, 5)], [vehicle("v", 9)])
}

fn only_route(problem: &Value) -> String {
    outline(&solve(problem)["routes"][0])
}

#[test]
fn goods_come_from_the_best_depot_that_the_task_and_the_vehicle_allow() {
    assert_eq!(only_route(&one_delivery()), "origin east d:5 destination");
    assert_eq!(only_route(&one_delivery().set("/tasks/0/depot", "*")), "origin east d:5 destination");
    for (place, value) in [
        ("/tasks/0/depot", json!("west")),
        ("/vehicles/0/depots", json!(["west"])),
        ("/depots/1/windows", json!([{"latest": 19}])),
    ] {
        assert_eq!(only_route(&one_delivery().set(place, value)), "origin west d:5 destination", "{place}");
    }
}

#[test]
fn goods_stay_aboard_past_a_depot_that_is_not_theirs() {
    let tasks =
        [task("w", "delivery", 40, 2).set("/depot", "west"), task("e", "delivery", 30, 3).set("/depot", "east")];
    let plan = solve(&between_depots(tasks, [vehicle("v", 5).set("/availability/0/destination", at(50, 0))]));
    assert_eq!(outline(&plan["routes"][0]), "origin west east e:3 w:2 destination");
    assert_eq!(plan["routes"][0]["stops"].each("load"), json!([0, 2, 5, 2, 0, 0]));
}

#[test]
fn a_task_is_split_between_vehicles_of_different_depots() {
    let fleet = [("v", "west"), ("w", "east")].map(|(id, depot)| vehicle(id, 5).set("/depots", json!([depot])));
    let plan = solve(&between_depots([task("d", "delivery", 30, 10)], fleet));
    let outlines: Vec<_> = plan["routes"].items().iter().map(outline).collect();
    assert_eq!(outlines, ["origin west d:5 destination", "origin east d:5 destination"]);
}

#[test]
fn the_checker_finds_goods_of_another_depot_and_a_barred_visit() {
    let plan = |stops: Value| json!({"routes": [{"vehicle": "v", "stops": stops}]});
    let east = json!({"type": "depot", "depot": "east"});
    let from_east = plan(json!([east, {"type": "delivery", "task": "d"}]));
    assert!(codes(&one_delivery(), &from_east).is_empty());
    assert_eq!(codes(&one_delivery().set("/tasks/0/depot", "west"), &from_east), ["depot"]);
    assert_eq!(codes(&one_delivery().set("/vehicles/0/depots", json!(["west"])), &from_east), ["depots"]);

    let for_west = between_depots([task("p", "pickup", 30, 5).set("/depot", "west")], [vehicle("v", 9)]);
    assert_eq!(codes(&for_west, &plan(json!([{"type": "pickup", "task": "p"}, east]))), ["depot"]);
}

#[test]
fn a_depot_that_is_barred_or_closed_is_the_reason_and_has_a_remedy() {
    let from_east = one_delivery().set("/tasks/0/depot", "east");
    for (place, value, code, remedy) in [
        ("/vehicles/0/depots", json!(["west"]), "depots", r#"adding "east" to the depots of "v" lets "v" serve it"#),
        (
            "/depots/1/windows",
            json!([{"latest": 15}]),
            "depot_window",
            r#"closing depot "east" 5 later lets "v" serve it"#,
        ),
    ] {
        let entry = &solve(&from_east.clone().set(place, value))["unassigned"][0];
        assert_eq!((entry["reason"]["code"].text(), entry["remedy"]["message"].text()), (code, remedy));
    }
}

#[test]
fn each_fault_is_named_at_its_pointer() {
    let unnamed_visit = json!({"routes": [{"vehicle": "v", "stops": [{"type": "depot"}]}]});
    for (place, value, pointer, part) in [
        ("/depot", json!({"location": at(0, 0)}), "/depots", "not both"),
        ("/depots/1/id", json!("west"), "/depots/1/id", "duplicate id"),
        ("/depots", Value::Null, "/depot", "required"),
        ("/tasks/0/depot", json!("north"), "/tasks/0/depot", r#"no depot "north""#),
        ("/vehicles/0/depots", json!(["east", "north"]), "/vehicles/0/depots/1", r#"no depot "north""#),
        ("/current", unnamed_visit, "/current/routes/0/stops/0", "depot"),
    ] {
        let found = faults(&one_delivery().set(place, value).to_string());
        assert!(
            matches!(&found[..], [(at, message)] if at.starts_with(pointer) && message.contains(part)),
            "{found:?}"
        );
    }
}

#[test]
fn the_paper_preset_refuses_them() {
    let error = sparehaul::solve(&parse(&one_delivery().set("/search", json!({"preset": "paper"})))).unwrap_err();
    assert!(error.to_string().contains("depots"), "{error}");
}
