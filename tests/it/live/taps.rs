//! Taps that are handed in late: none is lost, whatever has happened to their route.

use serde_json::{Value, json};

use super::phone::{Phone, tap_at};
use super::{clock, day, in_seconds, on_duty, seconds, shipment, spare_van, stocked, van};
use crate::support::database::Database;
use crate::support::server::{Reply, Server};
use crate::support::{Json, outline, task};

on_both_databases!(
    a_refused_tap_keeps_none_of_the_later_ones_back,
    a_key_counts_once_and_tells_what_has_become_of_its_tap,
    a_tap_finds_its_task_under_a_new_stop,
    a_delivery_that_a_plan_gave_to_another_is_accepted_and_taken_from_that_one,
    more_than_was_ordered_is_accepted_by_raising_the_order,
    taps_after_the_day_is_closed_are_held_and_set_the_ledgers_right,
    a_shipment_is_accepted_after_its_route_has_ended,
    a_canceled_shipment_that_was_picked_up_rides_back_unless_it_was_delivered_too,
    a_revoked_link_hands_in_for_a_day_and_reads_nothing,
    a_tap_that_differs_from_the_record_amends_it,
    an_undo_takes_back_the_last_stop_or_a_held_tap,
    a_stop_that_one_batch_takes_back_and_fails_is_told_again,
    goods_that_are_missing_at_the_depot_are_open_again,
    goods_that_are_missing_from_a_completed_loading_are_held,
    a_link_goes_on_to_the_route_that_takes_its_hours_over,
    a_time_that_cannot_be_is_flagged,
    a_faulty_batch_stores_nothing,
    retention_keeps_a_route_with_a_held_tap,
);

impl Server {
    fn held(&self) -> Value {
        self.read("/v1/completions?status=held")["items"].clone()
    }

    fn settle(&self, tap: &Value, verb: &str) -> Reply {
        self.post(&format!("/v1/completions/{}/{verb}", tap["id"].text()), &Value::Null)
    }

    #[track_caller]
    fn accept_all(&self) {
        for tap in self.held().items() {
            assert_eq!(self.settle(tap, "accept").expect(200)["status"], "accepted");
        }
    }
}

/// The phone of a new route, and a tap for each of its stops as they are now.
fn set_out<'a>(server: &'a Server, route: &str) -> (Phone<'a>, Vec<Value>) {
    let phone = Phone::linked_to(server, route);
    let taps = phone.route().expect(200)["stops"].items().iter().map(tap_at).collect();
    (phone, taps)
}

fn a_refused_tap_keeps_none_of_the_later_ones_back(database: &Database) {
    let server = day(database);
    let route = server.go_live();
    let (phone, taps) = set_out(&server, &route);
    server.cancel("a").expect(200);
    assert_eq!(phone.outcomes(&taps[1..4]), json!(["applied", "stop_gone", "applied"]));
    assert_eq!(server.ledger("b"), json!(["done", 0, 0, 3]));
    assert_eq!(server.told("stop.completed").each("task"), json!([null, "b"]));

    let held = server.read("/v1/depots/main/day")["held"].clone();
    assert_eq!((&held, &held), (&server.held(), &server.told("completion.held")));
    assert_eq!((&held[0]["task"], &held[0]["planned"]), (&json!("a"), &json!({"quantity": 4})));
    server.accept_all();
    assert_eq!(server.ledger("a"), json!(["done", 0, 0, 4]));
    assert_eq!(server.outlines(), ["v: origin depot b:3 a:4 destination"]);
    server.replan(json!({}));
}

fn a_key_counts_once_and_tells_what_has_become_of_its_tap(database: &Database) {
    let server = day(database);
    let route = server.go_live();
    let (phone, taps) = set_out(&server, &route);
    let batch = [taps[2].clone(), taps[1].clone(), taps[1].clone()];
    let first = phone.hand_in(&batch).expect(200);
    assert_eq!(first["items"].each("outcome"), json!(["held", "applied", "applied"]));
    server.post(&format!("{route}/stops/1/reopen"), &Value::Null).expect(200);
    assert_eq!(phone.hand_in(&batch).expect(200)["items"], first["items"]);
    assert_eq!(server.read(&route)["status"], "planned");

    let held = &server.held()[0];
    assert_eq!(server.settle(held, "dismiss").expect(200), server.settle(held, "dismiss").expect(200));
    server.settle(held, "accept").expect_error(409, "completion_settled");
    assert_eq!(phone.hand_in(&batch).expect(200)["items"].each("status"), json!(["dismissed", "applied", "applied"]));
    assert_eq!(server.ledger("a"), json!(["assigned", 0, 4, 0]));
    assert_eq!(server.told("completion.*").each("status"), json!(["held", "dismissed"]));
}

fn a_tap_finds_its_task_under_a_new_stop(database: &Database) {
    let tasks = [task("a", "pickup", 10, 4), task("b", "pickup", 20, 3)];
    let server = stocked(database, &[], &tasks, &[van("v", 10), spare_van("w", 10)]);
    let route = server.go_live();
    let (phone, taps) = set_out(&server, &route);
    server.assign_to("a", "w").expect(200);
    server.edit("/v1/tasks/a", "/quantity", 6).expect(200);
    server.assign_to("a", "v").expect(200);
    let tap = taps.iter().find(|tap| tap["task"] == "a").unwrap();
    assert!(!server.read(&route)["stops"].each("id").items().contains(&tap["stop"]));
    assert_eq!(phone.outcomes(&[tap.clone().set("/task", Value::Null)]), json!(["applied"]));
    assert_eq!(server.ledger("a"), json!(["open", 2, 0, 4]));
}

fn a_delivery_that_a_plan_gave_to_another_is_accepted_and_taken_from_that_one(database: &Database) {
    let server = day(database);
    let route = server.go_live();
    let (phone, taps) = set_out(&server, &route);
    server.post("/v1/vehicles", &van("w", 10)).expect(201);
    server.assign_to("b", "w").expect(200);
    assert_eq!(phone.outcomes(&taps[1..4]), json!(["applied", "applied", "stop_gone"]));
    server.accept_all();
    assert_eq!(server.outlines(), ["v: origin depot a:4 b:3 destination"]);
    assert_eq!(server.ledger("b"), json!(["done", 0, 0, 3]));

    assert_eq!(phone.outcomes(&[taps[3].clone().set("/key", "again")]), json!(["stop_gone"]));
    server.settle(&server.held()[0], "accept").expect_error(409, "already_done");
    assert_eq!(server.held().items().len(), 1);
}

fn more_than_was_ordered_is_accepted_by_raising_the_order(database: &Database) {
    let server = day(database);
    let route = server.go_live();
    let (phone, taps) = set_out(&server, &route);
    server.edit("/v1/tasks/a", "/quantity", 2).expect(200);
    assert_eq!(
        phone.outcomes(&[taps[1].clone(), taps[2].clone().set("/quantity", 4)]),
        json!(["applied", "invalid_input"])
    );
    server.accept_all();
    assert_eq!((server.ledger("a"), &server.read("/v1/tasks/a")["quantity"]), (json!(["done", 0, 0, 4]), &json!(4)));
    assert_eq!(server.outlines(), ["v: origin depot a:4 b:3 destination"]);
}

fn taps_after_the_day_is_closed_are_held_and_set_the_ledgers_right(database: &Database) {
    let server = day(database);
    let route = server.go_live();
    let (phone, taps) = set_out(&server, &route);
    phone.outcomes(&taps[1..2]);
    server.post("/v1/depots/main/close-day", &json!({"now": 2000})).expect(200);
    phone.route().expect_error(410, "route_ended");
    let late = [taps[2].clone(), taps[3].clone().set("/quantity", 1), taps[4].clone()];
    assert_eq!(phone.outcomes(&late), json!(["route_ended", "route_ended", "route_ended"]));
    assert_eq!(server.ledger("a"), json!(["expired", 4, 0, 0]));

    server.accept_all();
    assert_eq!([server.ledger("a"), server.ledger("b")], [json!(["done", 0, 0, 4]), json!(["expired", 2, 0, 1])]);
    assert_eq!(server.read(&route)["unconfirmed"], json!([{"task": "b", "quantity": 2}]));
}

fn a_shipment_is_accepted_after_its_route_has_ended(database: &Database) {
    let server = stocked(database, &[], &[shipment("s", [10, 20], 5)], &[van("v", 10)]);
    let route = server.go_live();
    let (phone, taps) = set_out(&server, &route);
    server.post(&format!("{route}/withdraw"), &Value::Null).expect(200);
    phone.outcomes(&taps[1..3]);
    server.settle(&server.held()[0], "accept").expect(200);
    assert_eq!(server.waiting("s"), json!([[5, 0, "main"]]));
    server.accept_all();
    assert_eq!((server.ledger("s"), server.waiting("s")), (json!(["done", 0, 0, 5]), json!([])));
    assert_eq!(server.read(&route)["unconfirmed"], Value::Null);
}

fn a_canceled_shipment_that_was_picked_up_rides_back_unless_it_was_delivered_too(database: &Database) {
    let server = stocked(database, &[], &[shipment("s", [10, 20], 5), task("a", "pickup", 30, 1)], &[van("v", 10)]);
    let (phone, taps) = set_out(&server, &server.go_live());
    server.cancel("s").expect(200);
    phone.outcomes(&taps.into_iter().filter(|tap| tap["task"] == "s").collect::<Vec<_>>());
    server.settle(&server.held()[0], "accept").expect(200);
    let unloaded = || {
        server.read(&server.route_of("v"))["stops"].items().iter().rfind(|stop| stop["type"] == "depot").unwrap()["unloaded"].each("task")
    };
    assert_eq!(unloaded(), json!(["s", "a"]));
    server.accept_all();
    assert_eq!((server.ledger("s"), unloaded()), (json!(["done", 0, 0, 5]), json!(["a"])));
    server.replan(json!({}));
}

fn a_revoked_link_hands_in_for_a_day_and_reads_nothing(database: &Database) {
    let server = day(database);
    let route = server.go_live();
    let (phone, taps) = set_out(&server, &route);
    server.delete(&format!("{route}/link")).expect(204);
    phone.route().expect_error(401, "link_invalid");
    assert_eq!(phone.outcomes(&taps[1..3]), json!(["link_revoked", "link_revoked"]));
    assert_eq!(server.read(&route)["status"], "planned");
    let received = server.held()[1]["received"].clone();
    server.accept_all();
    assert_eq!(
        (server.ledger("a"), &server.read(&route)["stops"][2]["received"]),
        (json!(["done", 0, 0, 4]), &received)
    );

    let other = Phone::linked_to(&server, &route);
    server.post(&format!("{route}/withdraw"), &json!({"goods_returned": true})).expect(200);
    database.query("UPDATE revoked_links SET revoked_at = revoked_at - 86400001");
    phone.hand_in(&taps[3..4]).expect_error(401, "link_invalid");
    other.hand_in(&taps[3..4]).expect(200);
    database.query("UPDATE routes SET ended_at = ended_at - 86400001");
    other.hand_in(&taps[3..4]).expect_error(401, "link_invalid");
}

fn a_tap_that_differs_from_the_record_amends_it(database: &Database) {
    let server = day(database);
    let route = server.go_live();
    let (phone, taps) = set_out(&server, &route);
    server.drive(&route, 1..=3);
    let truth = [taps[1].clone(), taps[2].clone().set("/quantity", 1), taps[3].clone().set("/failed", true)];
    assert_eq!(phone.outcomes(&truth), json!(["applied", "stop_completed", "stop_completed"]));
    server.accept_all();
    assert_eq!([server.ledger("a"), server.ledger("b")], [json!(["open", 3, 0, 1]), json!(["open", 3, 0, 0])]);
    assert_eq!(server.outlines(), ["v: origin depot a:1 b:0 depot destination"]);
}

fn an_undo_takes_back_the_last_stop_or_a_held_tap(database: &Database) {
    let server = day(database);
    let route = server.go_live();
    let (phone, taps) = set_out(&server, &route);
    let undo = |tap: &Value| tap.clone().with(json!({"key": format!("undo {}", tap["key"]), "reopen": true}));
    let early = taps[3].clone().set("/key", "early");
    assert_eq!(phone.outcomes(&[early.clone(), undo(&early)]), json!(["stop_out_of_order", "applied"]));
    assert_eq!(server.held(), json!([]));

    assert_eq!(phone.hand_in(&taps[1..]).expect(200)["status"], "completed");
    assert_eq!(phone.hand_in(&[undo(&taps[4])]).expect(200)["status"], "under_way");
    phone.route().expect(200);
}

fn a_stop_that_one_batch_takes_back_and_fails_is_told_again(database: &Database) {
    let server = day(database);
    let (phone, taps) = set_out(&server, &server.go_live());
    phone.outcomes(&taps[1..3]);
    let second_thoughts = [json!({"key": "undo", "reopen": true}), json!({"key": "fail", "failed": true})];
    assert_eq!(phone.outcomes(&second_thoughts.map(|news| taps[2].clone().with(news))), json!(["applied", "applied"]));
    assert_eq!(server.told("stop.completed").each("quantity"), json!([null, 4, 0]));
}

fn goods_that_are_missing_at_the_depot_are_open_again(database: &Database) {
    let server = day(database);
    let route = server.go_live();
    let (phone, taps) = set_out(&server, &route);
    phone.outcomes(&[taps[1].clone().set("/loaded", json!([{"task": "b", "quantity": 2}]))]);
    let loaded = server.read(&route);
    assert_eq!(outline(&loaded), "origin depot b:2 destination");
    assert_eq!(loaded["stops"][1]["not_loaded"], json!([{"task": "a", "quantity": 4}, {"task": "b", "quantity": 1}]));
    assert_eq!([server.ledger("a"), server.ledger("b")], [json!(["open", 4, 0, 0]), json!(["open", 1, 2, 0])]);

    phone.outcomes(&[taps[1].clone().with(json!({"key": "undo", "reopen": true}))]);
    assert_eq!(server.outlines(), ["v: origin depot a:4 b:3 destination"]);
    server.complete(&route, 1, json!({"loaded": [{"task": "a"}, {"task": "b"}]})).expect(200);
    server.complete(&route, 2, json!({"loaded": []})).expect_error(422, "invalid_input");
    assert_eq!(server.ledger("b"), json!(["assigned", 0, 3, 0]));
}

fn goods_that_are_missing_from_a_completed_loading_are_held(database: &Database) {
    let server = day(database);
    let route = server.go_live();
    let (phone, taps) = set_out(&server, &route);
    server.drive(&route, 1..=1);
    let all = taps[1].clone().set("/loaded", json!([{"task": "a", "quantity": 4}, {"task": "b"}]));
    let short = taps[1].clone().with(json!({"key": "short", "loaded": [{"task": "b", "quantity": 2}]}));
    assert_eq!(phone.outcomes(&[all, short.clone()]), json!(["applied", "stop_completed"]));

    server.accept_all();
    assert_eq!(server.outlines(), ["v: origin depot b:2 destination"]);
    assert_eq!([server.ledger("a"), server.ledger("b")], [json!(["open", 4, 0, 0]), json!(["open", 1, 2, 0])]);
    assert_eq!(phone.outcomes(&[short.set("/key", "again")]), json!(["applied"]));
}

fn a_link_goes_on_to_the_route_that_takes_its_hours_over(database: &Database) {
    let server = day(database);
    let route = server.go_live();
    let (phone, taps) = set_out(&server, &route);
    let first = phone.hand_in(&taps[1..]).expect(200)["items"].clone();
    phone.route().expect_error(410, "route_completed");
    server.add(task("c", "pickup", 5, 1));
    server.assign_to("c", "v").expect(200);
    assert_eq!(outline(&phone.route().expect(200)), "origin c:1 main destination");
    assert_eq!(phone.hand_in(&taps[1..]).expect(200)["items"], first);
    server.delete(&format!("{route}/link")).expect(204);
    phone.route().expect_error(401, "link_invalid");
}

fn a_time_that_cannot_be_is_flagged(database: &Database) {
    let tasks = [("a", 1000), ("b", 2000), ("c", 2010)].map(|(id, x)| task(id, "delivery", x, 1));
    let van = on_duty(van("v", 10)).set("/availability/0/destination", Value::Null);
    let server = stocked(database, &[], &tasks, &[van]);
    let route = server.go_live();
    let (phone, taps) = set_out(&server, &route);
    let dated = [("/age", json!(3000)), ("/age", json!(1000)), ("/age", json!(990)), ("/time", json!(in_seconds(900)))];
    let taps: Vec<_> = taps[1..].iter().zip(dated).map(|(tap, (key, value))| tap.clone().set(key, value)).collect();
    let before = clock();
    phone.outcomes(&taps);
    let stops = server.read(&route)["stops"].clone();
    assert_eq!(stops.each("doubts"), json!([null, ["old"], null, ["too_fast"], ["ahead"]]));
    assert!((before - 1.0..=clock()).contains(&seconds(&stops[1]["received"])));
    assert!((seconds(&stops[1]["received"]) - seconds(&stops[1]["departure"]) - 3000.0).abs() < 0.01);
}

fn a_faulty_batch_stores_nothing(database: &Database) {
    let server = day(database);
    let (phone, taps) = set_out(&server, &server.go_live());
    let refusal = phone.hand_in(&[taps[1].clone(), json!({"stop": "x", "age": -1})]).expect_error(422, "invalid_input");
    assert_eq!(refusal["errors"].each("pointer"), json!(["/items/1/key", "/items/1/age"]));
    assert_eq!(server.ids("/v1/completions"), json!([]));
    let odd = [
        json!({"key": "1", "stop": "nowhere"}),
        taps[1].clone().set("/task", "a"),
        taps[1].clone().with(json!({"key": "3", "quantity": 1})),
    ];
    assert_eq!(phone.outcomes(&odd), json!(["not_found", "wrong_task", "invalid_input"]));
}

fn retention_keeps_a_route_with_a_held_tap(database: &Database) {
    let server = day(database);
    let route = server.go_live();
    let (phone, taps) = set_out(&server, &route);
    server.post(&format!("{route}/withdraw"), &Value::Null).expect(200);
    phone.outcomes(&taps[2..3]);
    let sweeper = Server::start(database, &["--retention", "0.2"]);
    crate::support::eventually("a sweep", || sweeper.ids("/v1/jobs").items().is_empty().then_some(()));
    server.read(&route);
    server.accept_all();
    crate::support::eventually("the route to go", || (server.get(&route).status == 404).then_some(()));
}
