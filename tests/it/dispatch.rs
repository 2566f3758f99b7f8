//! Live routes: dispatching, news from the road, and planning again.

use serde_json::{Value, json};

use crate::support::database::Database;
use crate::support::server::{Reply, Server};
use crate::support::{Json, at, outline, task, vehicle};

/// One route: origin, depot, a:4 at 10, b:3 at 20 (by 25), destination at 40.
fn day(database: &Database) -> Server {
    let server = Server::start(database, &[]);
    server.post("/v1/depots", &json!({"location": at(0, 0)})).expect(201);
    let tasks = [
        task("a", "delivery", 10, 4).set("/windows", json!([{"latest": 15}])),
        task("b", "delivery", 20, 3).set("/windows", json!([{"latest": 25}])),
    ];
    server.post("/v1/tasks", &json!(tasks)).expect(201);
    server.post("/v1/vehicles", &vehicle("v", 10).set("/availability/0/id", "day")).expect(201);
    server
}

pub fn dispatch(server: &Server, job: &str) -> Reply {
    server.post(&format!("{job}/dispatch"), &Value::Null)
}

/// Returns the path of the first route.
fn go_live(server: &Server) -> String {
    format!("/v1/routes/{}", dispatch(server, &server.select(json!({}))).expect(201)["routes"][0]["id"].text())
}

fn complete(server: &Server, route: &str, stop: usize, news: Value) -> Reply {
    server.post(&format!("{route}/stops/{stop}/complete"), &news)
}

fn ledger(server: &Server, task: &str) -> Value {
    let state = server.get(&format!("/v1/tasks/{task}")).expect(200);
    json!([state["status"], state["open"], state["assigned"], state["done"]])
}

on_both_databases!(
    dispatch_reserves_once_and_a_rival_plan_is_refused,
    only_a_change_that_the_plan_relies_on_stops_it,
    a_late_short_delivery_reopens_moves_the_estimates_and_sends_the_goods_back,
    withdrawing_needs_the_goods_back_closes_the_availability_and_reopens_the_work,
    what_is_reserved_cannot_be_pulled_away,
    a_new_plan_keeps_what_is_done_and_being_driven_to_and_replaces_the_rest,
    a_route_that_a_new_plan_does_without_is_canceled,
    two_depots_racing_for_one_driver_do_not_both_get_them,
    with_dates_now_and_completions_come_from_the_clock
);

fn dispatch_reserves_once_and_a_rival_plan_is_refused(database: &Database) {
    let server = day(database);
    let (job, rival) = (server.select(json!({})), server.select(json!({})));
    let routes = dispatch(&server, &job).expect(201);
    assert_eq!(
        (outline(&routes["routes"][0]).as_str(), routes["routes"][0]["availability"].text()),
        ("origin depot a:4 b:3 destination", "day")
    );
    assert_eq!(
        (dispatch(&server, &job).expect(200), server.get("/v1/routes").expect(200)["items"].clone()),
        (routes.clone(), routes["routes"].clone())
    );
    let refusal = dispatch(&server, &rival).expect_error(409, "plan_outdated");
    assert_eq!(
        refusal["errors"].each("message"),
        json!([
            r#"task "a" has changed"#,
            r#"task "b" has changed"#,
            r#"availability "day" of vehicle "v" has changed"#
        ])
    );
    assert_eq!(ledger(&server, "a"), json!(["assigned", 0, 4, 0]));

    let inline = server.submit(&crate::jobs::quick());
    server.ended(&inline);
    dispatch(&server, &inline).expect_error(409, "not_dispatchable");
}

fn only_a_change_that_the_plan_relies_on_stops_it(database: &Database) {
    let server = day(database);
    for (path, field, value) in
        [("/v1/tasks/a", "/quantity", 5), ("/v1/vehicles/v", "/capacity", 11), ("/v1/depots/main", "/service", 1)]
    {
        let job = server.select(json!({}));
        server.put(path, &server.get(path).expect(200).set(field, value)).expect(200);
        assert_eq!(dispatch(&server, &job).expect_error(409, "plan_outdated")["errors"].items().len(), 1);
        assert_eq!(
            (server.get("/v1/routes").expect(200)["items"].clone(), ledger(&server, "b")),
            (json!([]), json!(["open", 3, 0, 0]))
        );
    }
    let job = server.select(json!({}));
    server.post("/v1/tasks", &task("new", "pickup", 1, 1)).expect(201);
    server.put("/v1/tasks/a", &server.get("/v1/tasks/a").expect(200)).expect(200);
    dispatch(&server, &job).expect(201);
}

fn a_late_short_delivery_reopens_moves_the_estimates_and_sends_the_goods_back(database: &Database) {
    let server = day(database);
    let route = go_live(&server);
    complete(&server, &route, 2, Value::Null).expect_error(409, "stop_out_of_order");
    complete(&server, &route, 9, Value::Null).expect_error(404, "not_found");
    complete(&server, &route, 1, Value::Null).expect(200);
    complete(&server, &route, 2, json!({"quantity": 5})).expect_error(422, "invalid_input");

    let state = complete(&server, &route, 2, json!({"time": 18, "quantity": 1})).expect(200);
    assert_eq!(
        (outline(&state).as_str(), state["status"].text()),
        ("origin depot a:1 b:3 depot destination", "under_way")
    );
    assert_eq!(
        (state["stops"].each("arrival"), state["stops"].each("load")),
        (json!([null, 0, 10, 28, 48, 48]), json!([0, 7, 6, 3, 0, 0]))
    );
    assert_eq!(state["stops"].each("late"), json!([false, false, true, true, false, false]));
    assert_eq!(
        (&state["stops"][4]["unloaded"], ledger(&server, "a")),
        (&json!([{"task": "a", "quantity": 3}]), json!(["open", 3, 0, 1]))
    );
    assert_eq!(complete(&server, &route, 2, json!({"time": 18, "quantity": 1})).expect(200), state);
    complete(&server, &route, 2, json!({"failed": true})).expect_error(409, "stop_completed");

    let statuses: Value =
        (3..6).map(|stop| complete(&server, &route, stop, Value::Null).expect(200)["status"].clone()).collect();
    assert_eq!(
        (statuses, ledger(&server, "b")),
        (json!(["under_way", "under_way", "completed"]), json!(["done", 0, 0, 3]))
    );
    let rest = server.get(&format!("{}/problem", server.select(json!({})))).expect(200);
    assert_eq!((rest["tasks"].each("quantity"), &rest["vehicles"]), (json!([3]), &json!([])));
}

fn withdrawing_needs_the_goods_back_closes_the_availability_and_reopens_the_work(database: &Database) {
    let server = day(database);
    let route = go_live(&server);
    (1..3).for_each(|stop| _ = complete(&server, &route, stop, Value::Null).expect(200));
    let withdraw = |body: Value| server.post(&format!("{route}/withdraw"), &body);
    withdraw(Value::Null).expect_error(409, "goods_aboard");
    assert_eq!(withdraw(json!({"goods_returned": true})).expect(200), withdraw(Value::Null).expect(200));
    assert_eq!([ledger(&server, "a"), ledger(&server, "b")], [json!(["done", 0, 0, 4]), json!(["open", 3, 0, 0])]);
    assert_eq!(
        (&server.get("/v1/vehicles/v").expect(200)["availability"], &server.get("/v1/routes").expect(200)["items"]),
        (&json!([]), &json!([]))
    );
    complete(&server, &route, 3, Value::Null).expect_error(409, "route_ended");
}

fn what_is_reserved_cannot_be_pulled_away(database: &Database) {
    let server = day(database);
    go_live(&server);
    for path in ["/v1/tasks/a", "/v1/vehicles/v", "/v1/vehicles/v/availability/day", "/v1/depots/main"] {
        server.delete(path).expect_error(409, "reserved");
    }
    let edit = |path, field, value: Value| server.put(path, &server.get(path).expect(200).set(field, value));
    for (path, field) in [
        ("/v1/tasks/a", "/quantity"),
        ("/v1/vehicles/v", "/capacity"),
        ("/v1/vehicles/v/availability/day", "/latest"),
        ("/v1/depots/main", "/service"),
    ] {
        edit(path, field, json!(2)).expect_error(409, "reserved");
    }
    assert_eq!(edit("/v1/tasks/a", "/metadata", json!("ring twice")).expect(200)["assigned"], 4);
    server.post("/v1/vehicles/v/availability", &json!({"origin": at(0, 0), "earliest": 2000})).expect(201);
}

fn a_new_plan_keeps_what_is_done_and_being_driven_to_and_replaces_the_rest(database: &Database) {
    let server = day(database);
    let route = go_live(&server);
    complete(&server, &route, 1, json!({"time": 1})).expect(200);
    server.post("/v1/tasks", &task("c", "pickup", 30, 2)).expect(201);
    let (outdated, before) = (server.select(json!({"now": 5})), server.get(&route).expect(200));
    assert_eq!(server.get(&format!("{outdated}/problem")).expect(200)["current"]["routes"][0]["locked"], 3);
    complete(&server, &route, 2, Value::Null).expect(200);
    assert!(
        dispatch(&server, &outdated).expect_error(409, "plan_outdated")["detail"].text().contains(before["id"].text())
    );

    let after = dispatch(&server, &server.select(json!({"now": 12}))).expect(201)["routes"][0].clone();
    assert_eq!((&after["id"], outline(&after).as_str()), (&before["id"], "origin depot a:4 b:3 c:2 depot destination"));
    assert_eq!(after["stops"].each("completed"), json!([true, true, true, false, false, false, false]));
    assert_eq!([ledger(&server, "a"), ledger(&server, "c")], [json!(["done", 0, 0, 4]), json!(["assigned", 0, 2, 0])]);
}

fn a_route_that_a_new_plan_does_without_is_canceled(database: &Database) {
    let server = day(database);
    server.put("/v1/vehicles/v", &vehicle("v", 10).set("/cost", json!({"fixed": 9}))).expect(200);
    let route = go_live(&server);
    server.post("/v1/vehicles", &vehicle("w", 10)).expect(201);
    assert_eq!(server.plan(&server.select(json!({"change_cost": 5})))["routes"].each("vehicle"), json!(["v"]));
    go_live(&server);
    assert_eq!(
        (server.get(&route).expect(200)["status"].text(), ledger(&server, "a")),
        ("canceled", json!(["assigned", 0, 4, 0]))
    );
    server.delete("/v1/vehicles/v").expect(204);
}

fn two_depots_racing_for_one_driver_do_not_both_get_them(database: &Database) {
    let (server, other) = (day(database), Server::start(database, &[]));
    server.post("/v1/depots", &json!({"id": "north", "location": at(0, 9)})).expect(201);
    server.post("/v1/tasks?depot=north", &task("n", "pickup", 1, 1)).expect(201);
    let jobs = [(&server, server.select(json!({}))), (&other, server.select(json!({"depot": "north"})))];
    let mut statuses = std::thread::scope(|scope| {
        jobs.each_ref().map(|(node, job)| scope.spawn(|| dispatch(node, job).status)).map(|race| race.join().unwrap())
    });
    let loser = if statuses[0] == 409 { "main" } else { "north" };
    statuses.sort_unstable();
    assert_eq!(
        (statuses, server.plan(&server.select(json!({"depot": loser})))["routes"].clone()),
        ([201, 409], json!([]))
    );
}

fn with_dates_now_and_completions_come_from_the_clock(database: &Database) {
    let server = Server::start(database, &[]);
    let began = jiff::Timestamp::now() - jiff::SignedDuration::from_secs(1);
    server.post("/v1/depots", &json!({"location": at(0, 0)})).expect(201);
    server.post("/v1/tasks", &task("a", "delivery", 10, 4)).expect(201);
    server
        .post(
            "/v1/vehicles",
            &vehicle("v", 9).set("/availability", json!([{"origin": at(0, 900), "earliest": "2020-01-01T00:00:00Z"}])),
        )
        .expect(201);
    let stops = complete(&server, &go_live(&server), 1, Value::Null).expect(200)["stops"].clone();
    assert!((began..=jiff::Timestamp::now()).contains(&stops[1]["departure"].text().parse().unwrap()), "{stops}");
}
