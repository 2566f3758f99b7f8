//! Dispatching a plan, news from the road, and planning again.

use serde_json::{Value, json};

use super::{day, in_hours, spare_van, stocked, van};
use crate::support::database::Database;
use crate::support::server::Server;
use crate::support::{Json, at, outline, task, vehicle};

on_both_databases!(
    dispatch_reserves_once_and_a_rival_plan_is_refused,
    a_late_short_delivery_reopens_moves_the_estimates_and_sends_the_goods_back,
    withdrawing_needs_the_goods_back_closes_the_availability_and_reopens_the_work,
    what_is_reserved_cannot_be_pulled_away,
    a_new_plan_keeps_what_is_done_and_being_driven_to_and_replaces_the_rest,
    a_route_that_a_new_plan_does_without_is_canceled,
    two_depots_racing_for_one_driver_do_not_both_get_them,
    two_requests_for_one_job_dispatch_it_once,
    with_dates_now_and_completions_come_from_the_clock,
    a_job_can_dispatch_itself_and_tells_how_that_went,
);

fn dispatch_reserves_once_and_a_rival_plan_is_refused(database: &Database) {
    let server = day(database);
    let job = server.select(json!({}));
    let rival = server.select(json!({}));
    let answer = server.dispatch(&job).expect(201);
    assert_eq!(outline(&answer["routes"][0]), "origin depot a:4 b:3 destination");
    assert_eq!(answer["routes"][0]["availability"], "day");
    assert_eq!([&answer["canceled"], &answer["adjusted"]], [&json!([]); 2]);
    assert_eq!(server.dispatch(&job).expect(200), answer);
    assert_eq!(server.read("/v1/routes")["items"], answer["routes"]);
    assert_eq!(
        server.dispatch(&rival).expect_error(409, "plan_outdated")["errors"].each("message"),
        json!([
            r#"task "a" has changed"#,
            r#"task "b" has changed"#,
            r#"availability "day" of vehicle "v" has changed"#
        ])
    );
    assert_eq!(server.ledger("a"), json!(["assigned", 0, 4, 0]));
    assert_eq!(server.read("/v1/tasks/a")["routes"], answer["routes"].each("id"));

    let inline = server.submit(&crate::jobs::quick());
    server.ended(&inline);
    server.dispatch(&inline).expect_error(409, "not_dispatchable");
}

fn a_late_short_delivery_reopens_moves_the_estimates_and_sends_the_goods_back(database: &Database) {
    let server = day(database);
    let route = server.go_live();
    server.complete(&route, 2, Value::Null).expect_error(409, "stop_out_of_order");
    server.complete(&route, 9, Value::Null).expect_error(404, "not_found");
    server.drive(&route, 1..=1);
    server.complete(&route, 2, json!({"quantity": 5})).expect_error(422, "invalid_input");

    let state = server.complete(&route, 2, json!({"time": 18, "quantity": 1})).expect(200);
    assert_eq!(outline(&state), "origin depot a:1 b:3 depot destination");
    assert_eq!(state["status"], "under_way");
    assert_eq!(state["stops"].each("arrival"), json!([null, 0, 10, 28, 48, 48]));
    assert_eq!(state["stops"].each("load"), json!([0, 7, 6, 3, 0, 0]));
    assert_eq!(state["stops"].each("late"), json!([false, false, true, true, false, false]));
    assert_eq!(state["stops"][4]["unloaded"], json!([{"task": "a", "quantity": 3}]));
    assert_eq!(server.ledger("a"), json!(["open", 3, 0, 1]));
    assert_eq!(server.complete(&route, 2, json!({"time": 18, "quantity": 1})).expect(200), state);
    server.complete(&route, 2, json!({"failed": true})).expect_error(409, "stop_completed");

    assert_eq!(server.drive(&route, 3..=4)["status"], "under_way");
    assert_eq!(server.drive(&route, 5..=5)["status"], "completed");
    assert_eq!(server.ledger("b"), json!(["done", 0, 0, 3]));
    assert_eq!(server.frozen(json!({}))["tasks"].each("quantity"), json!([3]));
}

fn withdrawing_needs_the_goods_back_closes_the_availability_and_reopens_the_work(database: &Database) {
    let server = day(database);
    let route = server.go_live();
    server.drive(&route, 1..=2);
    let withdraw = |body: Value| server.post(&format!("{route}/withdraw"), &body);
    withdraw(Value::Null).expect_error(409, "goods_aboard");
    assert_eq!(withdraw(json!({"goods_returned": true})).expect(200), withdraw(Value::Null).expect(200));
    assert_eq!([server.ledger("a"), server.ledger("b")], [json!(["done", 0, 0, 4]), json!(["open", 3, 0, 0])]);
    assert_eq!(server.read("/v1/tasks/b")["routes"], json!([]));
    assert_eq!(server.read("/v1/vehicles/v")["availability"], json!([]));
    assert_eq!(server.read("/v1/routes")["items"], json!([]));
    server.complete(&route, 3, Value::Null).expect_error(409, "route_ended");
}

fn what_is_reserved_cannot_be_pulled_away(database: &Database) {
    let server = day(database);
    let route = server.go_live();
    for path in ["/v1/tasks/a", "/v1/vehicles/v", "/v1/vehicles/v/availability/day", "/v1/depots/main"] {
        server.delete(path).expect_error(409, "reserved");
    }
    server.edit("/v1/depots/main", "/location", at(1, 1)).expect_error(409, "reserved");
    server.drive(&route, 1..=2);
    server.edit("/v1/tasks/a", "/quantity", 3).expect_error(409, "reserved");
    server.edit("/v1/tasks/b", "/kind", "pickup").expect_error(409, "reserved");
    server.edit("/v1/tasks/b", "/depot", "north").expect_error(409, "reserved");
    server.post("/v1/vehicles/v/availability", &json!({"origin": at(0, 0), "earliest": 2000})).expect(201);
}

fn a_new_plan_keeps_what_is_done_and_being_driven_to_and_replaces_the_rest(database: &Database) {
    let server = day(database);
    let route = server.go_live();
    let before = server.complete(&route, 1, json!({"time": 1})).expect(200);
    server.add(task("c", "pickup", 30, 2));
    assert_eq!(server.frozen(json!({"now": 5}))["current"]["routes"][0]["locked"], 3);
    server.drive(&route, 2..=2);

    let after = &server.replan(json!({"now": 12}))["routes"][0];
    assert_eq!(after["id"], before["id"]);
    assert_eq!(outline(after), "origin depot a:4 b:3 c:2 depot destination");
    assert_eq!(after["stops"].each("completed"), json!([true, true, true, false, false, false, false]));
    assert_eq!([server.ledger("a"), server.ledger("c")], [json!(["done", 0, 0, 4]), json!(["assigned", 0, 2, 0])]);
}

fn a_route_that_a_new_plan_does_without_is_canceled(database: &Database) {
    let server = day(database);
    server.put("/v1/vehicles/v", &spare_van("v", 10)).expect(200);
    let route = server.go_live();
    server.post("/v1/vehicles", &vehicle("w", 10)).expect(201);
    assert_eq!(server.plan(&server.select(json!({"change_cost": 5})))["routes"].each("vehicle"), json!(["v"]));
    let answer = server.replan(json!({}));
    let old = server.read(&route);
    assert_eq!((old["status"].text(), &answer["canceled"]), ("canceled", &json!([old["id"]])));
    assert_eq!(server.ledger("a"), json!(["assigned", 0, 4, 0]));
    server.delete("/v1/vehicles/v").expect(204);
}

/// The statuses with which `jobs` are dispatched, each on its node, at the same moment.
pub(super) fn race(jobs: [(&Server, &str); 2]) -> [u16; 2] {
    std::thread::scope(|scope| {
        let requests = jobs.map(|(node, job)| scope.spawn(move || node.dispatch(job).status));
        requests.map(|request| request.join().unwrap())
    })
}

fn two_depots_racing_for_one_driver_do_not_both_get_them(database: &Database) {
    let server = day(database);
    let other = Server::start(database, &[]);
    server.post("/v1/depots", &json!({"id": "north", "location": at(0, 9)})).expect(201);
    server.post("/v1/tasks?depot=north", &task("n", "pickup", 1, 1)).expect(201);
    let jobs = [server.select(json!({})), server.select(json!({"depot": "north"}))];
    let loser = match race([(&server, &jobs[0]), (&other, &jobs[1])]) {
        [409, 201] => "main",
        [201, 409] => "north",
        statuses => panic!("{statuses:?}"),
    };
    assert_eq!(server.plan(&server.select(json!({"depot": loser})))["routes"], json!([]));
}

fn two_requests_for_one_job_dispatch_it_once(database: &Database) {
    let server = day(database);
    let other = Server::start(database, &[]);
    let job = server.select(json!({}));
    let mut statuses = race([(&server, &job), (&other, &job)]);
    statuses.sort_unstable();
    assert_eq!((statuses, server.outlines().len()), ([200, 201], 1));
}

fn with_dates_now_and_completions_come_from_the_clock(database: &Database) {
    let began = jiff::Timestamp::now() - jiff::SignedDuration::from_secs(1);
    let driver = vehicle("v", 9).set("/availability", json!([{"origin": at(0, 900), "earliest": in_hours(-5)}]));
    let server = stocked(database, &[], &[task("a", "delivery", 10, 4)], &[driver]);
    let route = server.drive(&server.go_live(), 1..=1);
    assert!(
        (began..=jiff::Timestamp::now()).contains(&route["stops"][1]["departure"].text().parse().unwrap()),
        "{route}"
    );
}

fn a_job_can_dispatch_itself_and_tells_how_that_went(database: &Database) {
    let server = stocked(database, &["--workers", "0"], &[task("a", "delivery", 10, 4)], &[van("v", 10)]);
    let request = json!({"select": {"dispatch": true}, "search": {"iterations": 50}});
    let [first, rival, canceled] = [(); 3].map(|()| server.submit(&request));
    assert_eq!(server.read(&first)["dispatch"]["status"], "pending");
    assert_eq!(server.post(&format!("{canceled}/cancel"), &Value::Null).expect(200)["dispatch"]["status"], "skipped");

    let _worker = Server::start(database, &["--workers", "1"]);
    let mut jobs = [&first, &rival].map(|job| server.ended(job));
    jobs.sort_by_key(|job| job["dispatched_at"].is_null());
    let [winner, loser] = jobs;
    assert_eq!(winner["dispatch"]["status"], "dispatched");
    assert_eq!(winner["dispatch"]["routes"], server.read("/v1/routes")["items"].each("id"));
    assert_eq!([&loser["status"], &loser["dispatch"]["status"]], ["succeeded", "refused"]);
    assert_eq!(loser["dispatch"]["error"]["code"], "plan_outdated");
    server.plan(&first);
    server.dispatch(&format!("/v1/jobs/{}", winner["id"].text())).expect(200);
}
