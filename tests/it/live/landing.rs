//! A plan is dispatched after the day has moved on.

use std::sync::atomic::{AtomicBool, Ordering};

use serde_json::{Value, json};

use super::{by, day, in_hours, path_of, spare_van, stocked, van};
use crate::support::database::Database;
use crate::support::{Json, at, outline, task, vehicle};

on_both_databases!(
    progress_and_metadata_need_no_adjustment,
    goods_loaded_meanwhile_stay_with_their_vehicle,
    a_new_order_does_not_board_a_vehicle_that_has_left,
    new_edited_and_canceled_orders_are_fitted_in,
    a_withdrawn_drivers_work_goes_to_another,
    a_call_that_failed_meanwhile_gets_its_goods_back_first,
    a_route_that_is_reopened_meanwhile_overtakes_nothing,
    a_replan_that_another_has_overtaken_is_refused,
    plans_for_different_hours_do_not_overtake_each_other,
    a_plan_whose_hours_are_over_is_refused,
    a_plan_that_has_lain_is_fitted_to_the_clock_unless_it_is_for_later,
    replans_land_while_stops_are_being_completed,
);

/// Each as `code task`.
fn adjusted(answer: &Value) -> Vec<String> {
    let described = |item: &Value| format!("{} {}", item["code"].text(), item["task"].as_str().unwrap_or("-"));
    answer["adjusted"].items().iter().map(described).collect()
}

fn progress_and_metadata_need_no_adjustment(database: &Database) {
    let server = day(database);
    let route = server.go_live();
    server.add(task("c", "pickup", 30, 2).set("/windows", json!([{"earliest": 30}])));
    let job = server.select(json!({"now": 0}));
    server.drive(&route, 1..=2);
    server.edit("/v1/tasks/b", "/metadata", "ring twice").expect(200);

    let answer = server.dispatch(&job).expect(201);
    let landed = &answer["routes"][0];
    assert_eq!(outline(landed), "origin depot a:4 b:3 c:2 depot destination");
    assert_eq!(landed["stops"].each("completed"), json!([true, true, true, false, false, false, false]));
    assert_eq!((&landed["stops"][3]["metadata"], &answer["adjusted"]), (&json!("ring twice"), &json!([])));
}

fn goods_loaded_meanwhile_stay_with_their_vehicle(database: &Database) {
    let server = day(database);
    server.put("/v1/vehicles/v", &spare_van("v", 10)).expect(200);
    let route = server.go_live();
    server.post("/v1/vehicles", &van("w", 10)).expect(201);
    let job = server.select(json!({}));
    assert_eq!(server.plan(&job)["routes"].each("vehicle"), json!(["w"]));
    server.drive(&route, 1..=1);

    let answer = server.dispatch(&job).expect(201);
    assert_eq!(server.outlines(), ["v: origin depot a:4 b:3 destination"]);
    assert_eq!(adjusted(&answer), ["moved a", "moved b"]);
    assert_eq!([&answer["adjusted"][0]["from"], &answer["adjusted"][0]["to"]], [&json!(["w"]), &json!(["v"])]);
    assert_eq!(server.dispatch(&job).expect(200), answer);
}

fn a_new_order_does_not_board_a_vehicle_that_has_left(database: &Database) {
    let server = day(database);
    let route = server.go_live();
    server.add(task("c", "delivery", 5, 1));
    server.add(by(task("urgent", "delivery", 6, 1), 8));
    let job = server.select(json!({}));
    server.drive(&route, 1..=1);

    let answer = server.dispatch(&job).expect(201);
    assert_eq!(server.outlines(), ["v: origin depot a:4 b:3 depot c:1 destination"]);
    assert_eq!(adjusted(&answer)[0], "reopened urgent");
}

fn new_edited_and_canceled_orders_are_fitted_in(database: &Database) {
    let server = day(database);
    server.add(task("gone", "pickup", 3, 1));
    server.add(task("deleted", "pickup", 4, 1));
    let job = server.select(json!({}));
    server.cancel("gone").expect(200);
    server.delete("/v1/tasks/deleted").expect(204);
    server.edit("/v1/tasks/a", "/quantity", 5).expect(200);
    server.edit("/v1/tasks/b", "/location", at(22, 0)).expect(200);
    server.add(task("new", "delivery", 30, 2));

    let answer = server.dispatch(&job).expect(201);
    assert_eq!(server.outlines(), ["v: origin depot a:5 b:3 new:2 destination"]);
    assert_eq!(adjusted(&answer), ["resized a", "edited b", "removed deleted", "removed gone", "added new"]);
    assert_eq!(answer["routes"][0]["stops"].each("arrival"), json!([null, 0, 10, 22, 30, 60]));
}

fn a_withdrawn_drivers_work_goes_to_another(database: &Database) {
    let server = day(database);
    server.post("/v1/vehicles", &spare_van("w", 10)).expect(201);
    let route = server.go_live();
    let job = server.select(json!({}));
    server.post(&format!("{route}/withdraw"), &Value::Null).expect(200);
    assert_eq!(adjusted(&server.dispatch(&job).expect(201)), ["moved a", "moved b"]);
    assert_eq!(server.outlines(), ["w: origin depot a:4 b:3 destination"]);
}

fn a_call_that_failed_meanwhile_gets_its_goods_back_first(database: &Database) {
    let tasks = [task("a", "delivery", 10, 4), by(task("b", "delivery", 20, 3), 25)];
    let server = stocked(database, &[], &tasks, &[van("v", 10)]);
    let route = server.read(&server.go_live());
    let job = server.select(json!({}));
    server.drive(&path_of(&route), 1..=1);
    server.complete(&path_of(&route), super::stop_id(&route, "a"), json!({"failed": true})).expect(200);
    server.dispatch(&job).expect(201);
    assert_eq!(server.outlines(), ["v: origin depot a:0 b:3 depot a:4 destination"]);
}

fn a_route_that_is_reopened_meanwhile_overtakes_nothing(database: &Database) {
    let server = stocked(database, &[], &[task("a", "pickup", 10, 4)], &[van("v", 10)]);
    let route = server.go_live();
    server.complete(&route, 1, json!({"failed": true})).expect(200);
    let last = server.read(&route)["stops"].items().len() - 1;
    assert_eq!(server.drive(&route, 2..=last)["status"], "completed");
    server.post("/v1/vehicles", &van("w", 10)).expect(201);
    let job = server.select(json!({}));
    server.post(&format!("{route}/stops/{last}/reopen"), &Value::Null).expect(200);

    server.dispatch(&job).expect(201);
    assert_eq!(server.ledger("a"), json!(["assigned", 0, 4, 0]));
    assert_eq!(server.read(&route)["status"], "under_way");
}

fn a_replan_that_another_has_overtaken_is_refused(database: &Database) {
    let server = day(database);
    let before = server.read(&server.go_live());
    let [older, newer] = [(); 2].map(|()| server.select(json!({})));
    let after = &server.dispatch(&older).expect(201)["routes"][0];
    assert_eq!((&after["revision"], &after["stops"]), (&before["revision"], &before["stops"]));
    assert!(server.dispatch(&newer).expect_error(409, "plan_outdated")["detail"].text().contains(before["id"].text()));
}

fn plans_for_different_hours_do_not_overtake_each_other(database: &Database) {
    let late = json!({"earliest": 2000, "latest": 3000});
    let tasks = [by(task("early", "pickup", 1, 1), 100), task("late", "pickup", 1, 1).set("/windows", json!([late]))];
    let night_van = van("w", 5).set("/availability/0/earliest", 2000).set("/availability/0/latest", 3000);
    let server = stocked(database, &[], &tasks, &[van("v", 5), night_van]);
    for job in [server.select(json!({"latest": 1000})), server.select(json!({"earliest": 1500}))] {
        assert_eq!(server.dispatch(&job).expect(201)["routes"].items().len(), 1);
    }
    assert_eq!(server.outlines(), ["v: origin early:1 depot destination", "w: origin late:1 depot destination"]);
}

fn a_plan_whose_hours_are_over_is_refused(database: &Database) {
    let span = json!([{"origin": at(0, 0), "earliest": in_hours(-9), "latest": in_hours(-1)}]);
    let server = stocked(database, &[], &[task("a", "pickup", 1, 1)], &[vehicle("v", 5).set("/availability", span)]);
    let refusal = server.dispatch(&server.select(json!({"now": in_hours(-9)}))).expect_error(409, "plan_outdated");
    assert!(refusal["detail"].text().contains("hours"));
    assert_eq!(server.ledger("a"), json!(["open", 1, 0, 0]));
}

fn a_plan_that_has_lain_is_fitted_to_the_clock_unless_it_is_for_later(database: &Database) {
    let span = json!([{"origin": at(0, 0), "earliest": in_hours(-9), "latest": in_hours(9)}]);
    let server = stocked(database, &[], &[task("a", "pickup", 1, 1)], &[vehicle("v", 5).set("/availability", span)]);
    let departure_of_old_plan = |now: &str| {
        let job = server.select(json!({"now": now}));
        database.query("UPDATE jobs SET created_at = created_at - 8 * 3600 * 1000");
        server.dispatch(&job).expect(201);
        // An answer would have it no earlier than the clock.
        let planned = database.query("SELECT opens_at FROM routes WHERE ended_at IS NULL")[0];
        jiff::Timestamp::from_second(planned).unwrap().to_string()
    };
    assert!((in_hours(-1)..in_hours(0)).contains(&departure_of_old_plan(&in_hours(-8))));
    let tonight = in_hours(3);
    assert_eq!(departure_of_old_plan(&tonight), tonight);
}

fn replans_land_while_stops_are_being_completed(database: &Database) {
    let tasks: Vec<_> = (1..=60).map(|x| task(&format!("t{x}"), "delivery", x, 1)).collect();
    let server = stocked(database, &[], &tasks, &[van("v", 60)]);
    let route = server.go_live();
    let is_driving = AtomicBool::new(true);
    std::thread::scope(|scope| {
        scope.spawn(|| {
            while is_driving.load(Ordering::Relaxed) {
                server.replan(json!({}));
            }
        });
        let _stop_on_exit = ClearOnDrop(&is_driving);
        server.drive(&route, 1..=61);
    });
    assert_eq!(server.read("/v1/tasks?status=done")["items"].items().len(), 60);
}

/// Clears the flag also if the test fails, so that the other thread ends.
struct ClearOnDrop<'a>(&'a AtomicBool);

impl Drop for ClearOnDrop<'_> {
    fn drop(&mut self) {
        self.0.store(false, Ordering::Relaxed);
    }
}
