//! Goods that go straight from a pickup to a delivery.

use serde_json::{Value, json};

use crate::checker::codes;
use crate::support::{Json, at, outline, parse, problem, shipment, solve, task, vehicle};
use crate::validation::faults;

fn without_depot(tasks: impl IntoIterator<Item = Value>, vehicles: impl IntoIterator<Item = Value>) -> Value {
    problem(tasks, vehicles).set("/depot", Value::Null)
}

fn one_shipment() -> Value {
    without_depot([shipment("s", 10, 30, 6)], [vehicle("v", 6), vehicle("w", 6)])
}

/// From words such as `+6 -6`, which pick up and deliver the shipment `s`. One text for each of the vehicles v and w.
fn routes(outlines: &[&str]) -> Value {
    let stop = |word: &str| {
        let change: i32 = word.parse().unwrap();
        json!({"type": if change > 0 { "pickup" } else { "delivery" }, "task": "s", "quantity": change.abs()})
    };
    let route =
        |(words, id): (&&str, &str)| json!({"vehicle": id, "stops": words.split(' ').map(stop).collect::<Value>()});
    outlines.iter().zip(["v", "w"]).map(route).collect()
}

#[test]
fn each_end_has_its_own_place_windows_service_and_setup() {
    let plan = solve(
        &one_shipment()
            .set(
                "/tasks/0/pickup",
                json!({"location": at(10, 0), "windows": [{"latest": 12}], "setup": 2, "service": 3}),
            )
            .set("/tasks/0/delivery", json!({"location": at(30, 0), "windows": [{"earliest": 50}], "service": 7})),
    );
    let stops = &plan["routes"][0]["stops"];
    assert_eq!(stops.each("type"), json!(["origin", "pickup", "delivery", "destination"]));
    assert_eq!(stops.each("departure"), json!([0, 15, 57, null]));
    assert_eq!(stops.each("load"), json!([0, 6, 0, 0]));
}

/// The origin, the pickup, the delivery and the destination are 1 to 4, and the depot is 0. No road leads from a place in
/// `missing` to the next. Each vehicle carries 10, and the search ends with its first plan.
fn with_missing_roads(missing: &[usize], quantity: u32, vehicles: &[&str]) -> Value {
    let has_road = |from: usize, to: usize| to != from + 1 || !missing.contains(&from);
    let row = |from| (0..5).map(|to| has_road(from, to).then_some(u8::from(from != to))).collect::<Vec<_>>();
    let place = |index: usize| json!({"location": {"index": index}});
    let shift = json!({"origin": {"index": 1}, "destination": {"index": 4}});
    json!({
        "depot": place(0),
        "tasks": [{"id": "s", "kind": "shipment", "pickup": place(2), "delivery": place(3), "quantity": quantity}],
        "vehicles": vehicles.iter().map(|id| json!({"id": id, "capacity": 10, "availability": [shift]})).collect::<Value>(),
        "travel": {"type": "matrix", "durations": (0..5).map(row).collect::<Vec<_>>()},
        "search": {"iterations": 0},
    })
}

#[test]
fn the_first_plan_goes_by_way_of_a_depot_where_no_other_road_leads() {
    for (missing, expected) in [
        (&[1][..], "origin depot pickup delivery destination"),
        (&[2], "origin pickup depot delivery destination"),
        (&[3], "origin pickup delivery depot destination"),
        (&[1, 2, 3], "origin depot pickup depot delivery depot destination"),
    ] {
        let plan = solve(&with_missing_roads(missing, 10, &["v"]));
        assert_eq!(plan["routes"][0]["stops"].each("type"), expected.split(' ').collect::<Value>());
    }
}

#[test]
fn a_shipment_that_has_to_pass_a_depot_is_split_as_its_rules_allow() {
    for (rules, expected) in [
        (json!({}), json!([10, 10, 5])),
        (json!({"min_share": 7}), json!([10, 8, 7])),
        (json!({"max_visits": 2, "partial": true}), json!([10, 10])),
        (json!({"max_visits": 2}), json!([])),
    ] {
        let problem = with_missing_roads(&[2], 25, &["u", "v", "w"]);
        let task = problem["tasks"][0].clone().with(rules);
        let plan = solve(&problem.set("/tasks/0", task));
        let routes = plan["routes"].as_array().unwrap();
        let mut shares: Vec<_> = routes.iter().map(|route| route["stops"][1]["quantity"].as_u64().unwrap()).collect();
        shares.sort_by(|a, b| b.cmp(a));
        assert_eq!(json!(shares), expected);
    }
}

#[test]
fn it_is_ready_at_its_pickup_and_due_at_its_delivery() {
    let timed = shipment("s", 10, 30, 6).with(json!({"ready": 40, "due": 55, "late_cost": 2}));
    let plan = solve(&without_depot([timed], [vehicle("v", 6)]));
    assert_eq!(plan["routes"][0]["stops"][1]["start"], 40);
    assert_eq!(plan["routes"][0]["stops"].each("lateness"), json!([null, null, 5.0, null]));
    assert_eq!(plan["summary"]["cost"].number(), 70.0);
}

#[test]
fn each_share_is_picked_up_and_delivered_by_one_vehicle() {
    let large = one_shipment().set("/tasks/0/quantity", 12);
    let outlines = |problem: &Value| solve(problem)["routes"].items().iter().map(outline).collect::<Vec<_>>();
    assert_eq!(outlines(&large), ["origin s:6 s:6 destination"; 2]);
    let repeated = large.clone().set("/rules", json!({"repeat_visits": true}));
    assert_eq!(outlines(&repeated), ["origin s:6 s:6 s:6 s:6 destination"]);
    assert_eq!(solve(&large.set("/tasks/0/split", false))["unassigned"][0]["reason"]["code"], "capacity");
}

#[test]
fn it_rides_through_a_depot_visit_and_takes_room_from_depot_goods() {
    let one_way =
        vehicle("v", 10).set("/availability/0/origin", at(-20, 0)).set("/availability/0/destination", at(40, 0));
    let day = problem([shipment("s", -10, 30, 6), task("d", "delivery", 20, 4)], [one_way]);
    let plan = solve(&day);
    assert_eq!(outline(&plan["routes"][0]), "origin s:6 depot d:4 s:6 destination");
    assert_eq!(plan["routes"][0]["stops"].each("load"), json!([0, 6, 10, 6, 0, 0]));
    assert!(solve(&day.set("/tasks/1/quantity", 5))["summary"]["distance"].number() > 60.0);
}

#[test]
fn the_checker_finds_goods_that_appear_or_vanish() {
    let found = |outlines: &[&str]| codes(&one_shipment(), &json!({"routes": routes(outlines)}));
    assert!(found(&["+6 -6"]).is_empty());
    assert!(found(&["+2 -2", "+4 -4"]).is_empty());
    for wrong in [&["-6 +6"][..], &["+6"], &["+6 -5"], &["+6", "-6"], &["+2 -4", "+4 -2"]] {
        assert!(found(wrong).contains(&"shipment"), "{wrong:?}");
    }
    assert!(found(&["+3 -3 +3 -3"]).contains(&"repeat_visits"));
}

#[test]
fn what_is_aboard_is_delivered_by_its_vehicle_and_only_the_rest_is_open() {
    let day = one_shipment().set("/vehicles/0/cost", json!({"per_distance": 50}));
    let plan = solve(&day.set("/current", json!({"routes": routes(&["+2 -2"]).set("/0/locked", 1)})));
    let outlines: Vec<_> = plan["routes"].items().iter().map(outline).collect();
    assert_eq!(outlines, ["origin s:2 s:2 destination", "origin s:4 s:4 destination"]);
}

#[test]
fn a_remedy_names_the_end_whose_window_is_in_the_way() {
    for (end, later) in [("pickup", 5), ("delivery", 25)] {
        let windows = format!("/tasks/0/{end}/windows");
        let remedy = &solve(&one_shipment().set(&windows, json!([{"latest": 5}])))["unassigned"][0]["remedy"];
        assert_eq!(remedy["message"], format!(r#"closing its {end} window {later} later lets "v" serve it"#));
        assert_eq!(remedy["patch"][0]["path"], format!("{windows}/0/latest"));
    }
}

#[test]
fn each_fault_is_named_at_its_pointer() {
    let base = problem([shipment("s", 10, 30, 6), task("d", "delivery", 5, 1)], [vehicle("v", 6)]);
    let closing = base.set("/tasks/0/pickup/windows", json!([{"latest": 50}]));
    for (place, value, part) in [
        ("/tasks/0/location", at(1, 1), "under pickup and delivery"),
        ("/tasks/0/service", json!(5), "under pickup and delivery"),
        ("/tasks/0/delivery", Value::Null, "required"),
        ("/tasks/0/delivery/location", json!({"lat": 1, "lon": 1}), "mixed styles"),
        ("/tasks/0/ready", json!(51), "after the last window"),
        ("/tasks/1/pickup", json!({"location": at(1, 1)}), "only a task of kind"),
        ("/depot", Value::Null, "required"),
    ] {
        let found = faults(&closing.clone().set(place, value).to_string());
        assert!(matches!(&found[..], [(at, message)] if at == place && message.contains(part)), "{found:?}");
    }
}

#[test]
fn the_paper_preset_refuses_them() {
    let error = sparehaul::solve(&parse(&one_shipment().set("/search", json!({"preset": "paper"})))).unwrap_err();
    assert!(error.to_string().contains("shipments"), "{error}");
}
