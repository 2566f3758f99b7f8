//! Where times are dates, silence is news.

use serde_json::{Value, json};

use super::{clock, in_seconds, on_duty, path_of, seconds, spare_van, stocked, van};
use crate::support::database::Database;
use crate::support::server::Server;
use crate::support::{Json, eventually, task};

on_both_databases!(
    no_estimate_lies_in_the_past_and_reading_writes_nothing,
    the_clock_alone_raises_each_alarm_once_on_two_nodes,
    a_replan_moves_the_work_of_a_driver_who_is_overdue_at_the_start,
    replanning_does_not_make_up_for_silence,
    a_vehicle_that_loses_its_next_stop_turns_where_it_is,
);

/// A route that was planned to leave so many seconds `ago`.
fn begun(server: &Server, ago: i64) -> String {
    path_of(&server.replan(json!({"now": in_seconds(-ago)}))["routes"][0])
}

fn no_estimate_lies_in_the_past_and_reading_writes_nothing(database: &Database) {
    let tasks = [
        task("a", "delivery", 100, 1).set("/service", 20),
        task("b", "delivery", 300, 1).set("/windows", json!([{"earliest": in_seconds(-10)}])),
    ];
    let server =
        stocked(database, &[], &tasks, &[on_duty(van("v", 10)).set("/availability/0/destination", Value::Null)]);
    let route = begun(&server, 400);
    server.complete(&route, 1, json!({"time": in_seconds(-400)})).expect(200);
    let stored =
        || database.query("SELECT sum(length(document)) FROM routes UNION ALL SELECT last_id FROM event_counter");
    let (before, written) = (clock(), stored());

    let day = server.read("/v1/depots/main/day");
    for shown in [server.read(&route), server.read("/v1/routes")["items"][0].clone(), day["routes"][0].clone()] {
        let [a, b] = [2, 3].map(|position| shown["stops"][position].clone());
        assert!(["arrival", "start", "departure"].iter().all(|key| seconds(&a[key]) >= before), "{a}");
        assert_eq!(seconds(&b["arrival"]) - seconds(&a["departure"]), 200.0);
        assert_eq!((&shown["revision"], &a["overdue"]), (&json!(2), &json!(false)));
    }
    assert_eq!(day["tasks"][1]["eta"], day["routes"][0]["stops"][3]["start"]);
    assert!(seconds(&server.read("/v1/tasks/b")["eta"]) >= before + 200.0);
    assert_eq!(stored(), written);
}

fn the_clock_alone_raises_each_alarm_once_on_two_nodes(database: &Database) {
    let flags = ["--overdue-after", "6"];
    let server = stocked(database, &flags, &[], &[on_duty(van("v", 10))]);
    let _other = Server::start(database, &flags);
    server.patch("/v1/depots/main", &json!({"settings": {"promise_within": 5}})).expect(200);
    let start = in_seconds(0);
    server.add(task("window", "pickup", 100, 1).set("/windows", json!([{"latest": in_seconds(104)}])));
    server.add(task("due", "pickup", 200, 1).with(json!({"due": in_seconds(204), "late_cost": 100})));
    let route = path_of(&server.replan(json!({"now": start}))["routes"][0]);
    // The first stop is reported, so that the one at hand is awaited at once.
    server.add(task("first", "pickup", 0, 1));
    server.post("/v1/tasks/first/assign", &json!({"vehicle": "v", "force": true, "now": start})).expect(200);
    let planned = server.read(&route);
    assert_eq!(planned["stops"][1]["task"], "first");

    let count = |kind: &str| server.told(kind).items().len();
    let all = || ["stop.late", "stop.overdue", "task.rescheduled"].map(count);
    eventually("the alarms", || (all() == [2, 1, 3]).then_some(()));
    let late = server.told("stop.late");
    assert_eq!((late.each("task"), late.each("cause")), (json!(["window", "due"]), json!(["window", "due"])));
    let shown = server.read(&route);
    assert_eq!(shown["revision"], planned["revision"]);
    let stops = &shown["stops"];
    assert_eq!([&stops[1]["overdue"], &stops[2]["late"], &stops[3]["past_due"]], [true; 3]);
    assert_eq!(server.ids("/v1/tasks?to_tell=true"), json!(["due", "first", "window"]));

    // Both nodes look again meanwhile.
    server.read("/v1/events?after=now&wait=5");
    assert_eq!(
        server.complete(&route, 1, Value::Null).expect(200)["stops"]
            .each("overdue")
            .items()
            .iter()
            .filter(|flag| **flag == true)
            .count(),
        0
    );
    assert_eq!(all(), [2, 1, 3]);
}

fn a_replan_moves_the_work_of_a_driver_who_is_overdue_at_the_start(database: &Database) {
    let fleet = [van("v", 10), spare_van("w", 10)].map(on_duty);
    let server = stocked(database, &[], &[task("a", "delivery", 100, 1)], &fleet);
    let route = begun(&server, 700);
    assert_eq!(server.read(&route)["stops"][1]["overdue"], true);
    let job = server.select(json!({}));
    assert_eq!(server.warnings_of(&job), json!(["no_show"]));
    server.dispatch(&job).expect(201);
    assert_eq!(server.outlines(), ["w: origin depot a:1 destination"]);
    let missed = server.read(&route);
    assert_eq!((&missed["status"], &missed["no_show"]), (&json!("canceled"), &json!(true)));
    assert_eq!(server.read("/v1/depots/main/day")["routes"].each("vehicle"), json!(["v", "w"]));

    server.replan(json!({}));
    assert_eq!(server.outlines(), ["w: origin depot a:1 destination"]);
    server.edit("/v1/vehicles/v", "/availability/0/earliest", in_seconds(0)).expect(200);
    server.assign_to("a", "v").expect(200);
}

fn replanning_does_not_make_up_for_silence(database: &Database) {
    let fleet = [van("v", 10), spare_van("w", 10)].map(on_duty);
    let server = stocked(database, &[], &[task("a", "delivery", 100, 1)], &fleet);
    let route = begun(&server, 700);
    for ago in [400, 200] {
        assert_eq!(begun(&server, ago), route);
    }
    assert_eq!(server.told("stop.overdue").items().len(), 1);
    server.replan(json!({}));
    assert_eq!(server.read(&route)["no_show"], true);
}

fn a_vehicle_that_loses_its_next_stop_turns_where_it_is(database: &Database) {
    let server = stocked(database, &[], &[task("a", "delivery", 1000, 1)], &[on_duty(van("v", 10))]);
    let route = begun(&server, 400);
    server.complete(&route, 1, json!({"time": in_seconds(-400)})).expect(200);
    let left = seconds(&server.read(&route)["stops"][1]["departure"]);
    let before = clock();
    server.cancel("a").expect(200);
    let way_out_and_back = 2.0 * (before - 1.0 - left)..=2.0 * (clock() - left);
    let back = server.read(&route)["stops"][2].clone();
    assert!(back["type"] == "depot" && way_out_and_back.contains(&(seconds(&back["arrival"]) - left)), "{back}");
    assert_eq!(server.replan(json!({}))["routes"][0]["stops"][2]["arrival"], back["arrival"]);
}
