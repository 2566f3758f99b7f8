//! Set-up times, speeds and profiles.

use serde_json::{Value, json};

use crate::breaks::between;
use crate::support::{Json, calls, outline, problem, solve, task, vehicle};

#[test]
fn a_building_pays_for_parking_once_and_before_the_windows() {
    let parcel = |id| between(task(id, "delivery", 10, 1), 50, 51).with(json!({"setup": 5, "service": 1}));
    let plan = solve(&problem([parcel("a"), parcel("b")], [vehicle("v", 9)]));
    let stops = &plan["routes"][0]["stops"];
    assert_eq!(stops.each("arrival"), json!([null, 35, 45, 51, 62]));
    assert_eq!(stops.each("setup"), json!([null, null, 5.0, null, null]));
    assert_eq!(stops.each("start"), json!([null, 35, 50, 51, null]));
}

#[test]
fn the_task_with_the_shorter_set_up_opens_the_door_for_the_other() {
    let slow = between(task("slow", "delivery", 10, 1), 0, 12).set("/setup", 30);
    let plan = solve(&problem([slow, task("quick", "delivery", 10, 1).set("/setup", 2)], [vehicle("v", 9)]));
    assert_eq!(outline(&plan["routes"][0]), "origin depot quick:1 slow:1 destination");
}

#[test]
fn a_faster_vehicle_gets_the_urgent_task_and_drives_as_far() {
    let fleet = [vehicle("van", 9), vehicle("moped", 9).with(json!({"speed_factor": 2, "cost": {"fixed": 5}}))];
    let route = &solve(&problem([between(task("a", "delivery", 40, 1), 0, 20)], fleet))["routes"][0];
    assert_eq!(
        (route["vehicle"].text(), route["duration"].number(), route["distance"].number()),
        ("moped", 40.0, 80.0)
    );
}

#[test]
fn each_vehicle_goes_by_the_matrix_of_its_profile() {
    let at = |index: usize| json!({"index": index});
    let order = |id, index| task(id, "delivery", 0, 1).set("/location", at(index));
    let rider = |id| vehicle(id, 9).set("/availability", json!([{"origin": at(0), "destination": at(0)}]));
    let matrix = |cells: Value| json!({"type": "matrix", "durations": cells});
    let plan = solve(&json!({
        "depot": {"location": at(0)},
        "tasks": [order("old town", 1), order("motorway", 2)],
        "vehicles": [rider("van"), rider("bike").set("/profile", "bike")],
        "travel": matrix(json!([[0, null, 7], [null, 0, null], [7, null, 0]])),
        "profiles": {"bike": matrix(json!([[0, 3, 90], [4, 0, 90], [90, 90, 0]]))},
    }));
    assert_eq!(plan["routes"].each("distance"), json!([14.0, 7.0]));
    assert_eq!(calls(&plan, "old town")[0]["arrival"], 3);
}
