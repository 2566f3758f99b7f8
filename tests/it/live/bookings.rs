//! What is quoted can be booked, at the time that was quoted.

use serde_json::{Value, json};

use super::{path_of, shipment, spare_van, stocked, van};
use crate::support::database::Database;
use crate::support::driver_rules::with_driver_rules;
use crate::support::generate::{Dice, Recipe, seeds};
use crate::support::server::Server;
use crate::support::{Json, task};

on_both_databases!(
    an_option_is_booked_in_its_own_window_and_stays_there,
    a_split_option_is_booked_whole_or_not_at_all,
    a_late_shipment_makes_no_room_on_a_full_route,
);

impl Server {
    fn options_for(&self, order: &Value, now: f64) -> Vec<Value> {
        self.post("/v1/quotes", &json!({"task": order, "now": now})).expect(200)["options"].items().to_vec()
    }

    /// The vehicle and the start of each call that is still to be made at `task`, the earliest first.
    fn calls_at(&self, task: &Value) -> Vec<(Value, Value)> {
        let routes = self.read("/v1/routes?ended=false&limit=1000");
        let mut calls = Vec::new();
        for route in routes["items"].items() {
            let own = route["stops"].items().iter().filter(|stop| stop["task"] == *task && stop["completed"] == false);
            calls.extend(own.map(|stop| (route["vehicle"].clone(), stop["start"].clone())));
        }
        calls.sort_by(|a, b| a.1.number().total_cmp(&b.1.number()));
        calls
    }
}

fn an_option_is_booked_in_its_own_window_and_stays_there(database: &Database) {
    let evening =
        van("v", 10)["availability"][0].clone().with(json!({"id": "evening", "earliest": 2000, "latest": 3000}));
    let server = stocked(
        database,
        &[],
        &[],
        &[van("v", 10).set("/availability", json!([van("v", 10)["availability"][0], evening]))],
    );
    let windows = json!([{"latest": 100}, {"earliest": 400, "latest": 500}, {"earliest": 2400, "latest": 2500}]);
    let order = task("a", "pickup", 10, 1).set("/windows", windows);
    let options = json!(server.options_for(&order, 0.0));
    assert_eq!(
        (options.each("window"), options.each("availability")),
        (json!([0, 1, 2]), json!(["day", "day", "evening"]))
    );
    server.add(order);
    for (window, availability, start) in [(2, "evening", 2400), (1, "day", 400)] {
        let booking = json!({"vehicle": "v", "availability": availability, "window": window});
        let trial = server.post("/v1/tasks/a/quote", &booking).expect(200);
        assert_eq!(
            json!([trial["window"], trial["availability"], trial["start"]]),
            json!([window, availability, start])
        );
        assert_eq!(server.post("/v1/tasks/a/assign", &booking).expect(200)["eta"], start);
    }
    server.replan(json!({}));
    assert_eq!(server.edit("/v1/tasks/a", "/quantity", 2).expect(200)["eta"], 400);

    let assign = |booking: Value| server.post("/v1/tasks/a/assign", &booking.set("/vehicle", "v"));
    assign(json!({"availability": "evening", "window": 0})).expect_error(409, "does_not_fit");
    assert_eq!(assign(json!({"window": 3})).expect(422)["errors"][0]["pointer"], "/window");
    assert_eq!(assign(json!({"availability": "night"})).expect(422)["errors"][0]["pointer"], "/availability");
}

fn a_split_option_is_booked_whole_or_not_at_all(database: &Database) {
    let server = stocked(database, &[], &[], &[van("v", 6), spare_van("w", 6)]);
    let order = task("a", "pickup", 10, 9);
    let option = server.options_for(&order, 0.0).remove(0);
    server.add(order.set("/split", false));
    server.post("/v1/tasks/a/assign", &option).expect_error(409, "does_not_fit");
    server.edit("/v1/tasks/a", "/split", true).expect(200);
    server.edit("/v1/vehicles/w", "/availability/0/earliest", 100).expect(200);
    server.post("/v1/tasks/a/assign", &option).expect_error(409, "quote_outdated");
    assert_eq!(server.outlines(), [""; 0]);

    server.edit("/v1/vehicles/w", "/availability/0/earliest", 0).expect(200);
    server.post("/v1/tasks/a/assign", &option).expect(200);
    assert_eq!((server.ledger("a"), server.outlines().len()), (json!(["assigned", 0, 9, 0]), 2));
}

fn a_late_shipment_makes_no_room_on_a_full_route(database: &Database) {
    let tasks = [
        task("first", "pickup", 5, 1),
        task("next", "pickup", 6, 1),
        shipment("s", [10, 20], 1).set("/delivery/windows", json!([{"latest": 25}])),
    ];
    let server = stocked(database, &[], &tasks, &[van("v", 10).set("/max_tasks", 4)]);
    let route = server.go_live();
    server.complete(&route, 0, json!({"time": 100})).expect(200);
    let order = task("a", "pickup", 7, 1);
    let quote = server.post("/v1/quotes", &json!({"task": order})).expect(200);
    assert_eq!((&quote["options"], &quote["reason"]["code"]), (&json!([]), &json!("max_tasks")));

    server.post("/v1/vehicles", &spare_van("w", 10)).expect(201);
    assert_eq!(server.options_for(&order, 100.0)[0]["calls"].each("vehicle"), json!(["w"]));
}

/// Half of a random problem is live, and behind its plan. The rest is quoted and booked. Returns how much of it was.
fn book_what_is_quoted(seed: u64) -> usize {
    let recipe = Recipe { most_tasks: 20, most_vehicles: 5, largest: 30, rules: 0.25 };
    let is_usable = |problem: &Value| problem["travel"]["type"] == "euclidean" && problem["tasks"].items().len() > 7;
    let problem = (seed * 100..).map(|seed| recipe.problem(seed)).find(is_usable).unwrap();
    let problem = if seed.is_multiple_of(2) { with_driver_rules(problem, 0.3, seed) } else { problem };
    let mut dice = Dice::new(seed);
    let mut orders = problem["tasks"].items().to_vec();
    for order in orders.iter_mut().step_by(3) {
        super::random_days::make_shipment(order, &mut dice);
    }
    let later = orders.split_off(orders.len() / 2);

    let database = Database::sqlite();
    let server = Server::start(&database, &[]);
    let settings = json!({"travel": problem["travel"], "rules": problem["rules"], "profiles": problem["profiles"]});
    server.post("/v1/depots", &problem["depot"].clone().set("/settings", settings)).expect(201);
    server.post("/v1/vehicles", &problem["vehicles"]).expect(201);
    server.post("/v1/tasks", &json!(orders)).expect(201);
    for route in server.replan(json!({}))["routes"].items() {
        let left = route["stops"][0]["departure"].number() + *dice.pick(&[0.0, 20.0, 80.0]);
        server.complete(&path_of(route), 0, json!({"time": left})).expect(200);
    }

    let now = dice.roll(0, 60) as f64;
    let mut booked = 0;
    for order in later {
        let options = server.options_for(&order, now);
        if options.is_empty() {
            continue;
        }
        let option = dice.pick(&options);
        let calls = option["calls"].items();
        let is_on_one_route = calls
            .iter()
            .all(|call| call["availability"] == option["availability"] && call["vehicle"] == calls[0]["vehicle"]);
        let booking = match is_on_one_route {
            true => {
                json!({"vehicle": calls[0]["vehicle"], "availability": option["availability"], "window": option["window"]})
            }
            false => option.clone(),
        };
        server.add(order.clone());
        let reply = server.post(&format!("/v1/tasks/{}/assign", order["id"].text()), &booking.set("/now", now));
        assert_eq!(reply.status, 200, "seed {seed}: {option}\n{}", reply.text());
        let quoted: Vec<_> = calls.iter().map(|call| (call["vehicle"].clone(), call["start"].clone())).collect();
        assert_eq!(server.calls_at(&order["id"]), quoted, "seed {seed}: {order}");
        booked += 1;
    }
    server.plan(&server.select(json!({"now": now})));
    booked
}

#[test]
fn every_option_of_a_random_day_is_booked_at_its_times() {
    assert!(seeds(16).map(book_what_is_quoted).sum::<usize>() > 0);
}

#[test]
fn among_many_routes_a_quote_finds_a_near_one_or_else_any() {
    let database = Database::sqlite();
    let tasks: Vec<_> = (0..1300)
        .map(|n| task(&format!("t{n}"), "pickup", 10 + n / 20 * 6, 1).set("/vehicles", json!([format!("v{}", n / 20)])))
        .collect();
    let fleet: Vec<_> =
        (0..65).map(|n| van(&format!("v{n}"), 30).set("/skills", json!([format!("skill {n}")]))).collect();
    let server = stocked(&database, &[], &tasks, &fleet);
    let job = server.submit(&json!({"select": {}, "search": {"iterations": 0}}));
    server.ended(&job);
    server.dispatch(&job).expect(201);

    let order = task("a", "pickup", 394, 1);
    let taker = |order: &Value| {
        let option = server.options_for(order, 0.0).remove(0);
        json!([option["calls"][0]["vehicle"], option["cost"]])
    };
    assert_eq!(taker(&order), json!(["v64", 0.0]));
    assert_eq!(taker(&order.set("/requires", json!(["skill 1"]))), json!(["v1", 756.0]));
}
