//! What a route pays, whatever becomes of it, and what that adds up to.

use serde_json::{Value, json};

use super::offers::offered;
use super::phone::Phone;
use super::{outsider, stocked, van};
use crate::support::database::Database;
use crate::support::server::Server;
use crate::support::{Json, eventually, task};

on_both_databases!(
    an_offer_that_is_driven_pays_what_it_said_at_any_pace_and_rates,
    a_route_that_loses_an_order_is_priced_anew_at_the_agreed_rates,
    a_withdrawn_route_pays_what_was_done,
    an_employee_is_paid_by_the_times_reported,
    a_statement_is_the_sum_of_its_routes_and_outlasts_them,
    a_route_counts_on_the_day_of_its_own_clock,
    performance_tells_how_the_calls_and_offers_went,
);

/// The route of [`offered`] then pays 3 + 20 + 10 + 4.
fn at_rates(vehicle: Value) -> Value {
    vehicle.set("/cost", json!({"fixed": 3, "per_distance": 0.5, "per_time": 0.25, "per_stop": 2, "minimum": 18}))
}

fn accepted(database: &Database) -> (Server, String) {
    let (server, route) = offered(database, at_rates(outsider("v", 10)));
    assert_eq!(server.accept(&route)["offer"]["cost"], 37.0);
    (server, route)
}

fn statements(server: &Server, query: &str) -> Value {
    server.read(&format!("/v1/statements?{query}"))["items"].clone()
}

fn an_offer_that_is_driven_pays_what_it_said_at_any_pace_and_rates(database: &Database) {
    let (server, route) = accepted(database);
    server.edit("/v1/vehicles/v", "/cost", json!({"fixed": 1000})).expect(200);
    for (stop, time) in [(1, 5), (2, 50), (3, 90), (4, 400)] {
        assert_eq!(statements(&server, ""), json!([]), "only a route that has ended counts");
        server.complete(&route, stop, json!({"time": time})).expect(200);
    }
    let expected = json!({"vehicle": "v", "routes": 1, "calls": 2, "distance": 40.0, "duration": 400.0, "cost": 37.0});
    assert_eq!(statements(&server, ""), json!([expected]));

    server.post(&format!("{route}/stops/4/reopen"), &Value::Null).expect(200);
    assert_eq!(statements(&server, ""), json!([]));
    server.drive(&route, 4..=4);
    assert_eq!(statements(&server, "").each("cost"), json!([37.0]));
}

fn a_route_that_loses_an_order_is_priced_anew_at_the_agreed_rates(database: &Database) {
    let (server, route) = accepted(database);
    server.edit("/v1/vehicles/v", "/cost", json!({"fixed": 1000})).expect(200);
    server.cancel("b").expect(200);
    let seen = Phone::linked_to(&server, &route).route().expect(200);
    assert_eq!(json!([seen["cost"], seen["offer"]["cost"]]), json!([3.0 + 10.0 + 5.0 + 2.0, 37.0]));

    // A failed call is paid, and so is the way back with its goods.
    server.drive(&route, 1..=1);
    server.complete(&route, 2, json!({"failed": true})).expect(200);
    let ended = server.drive(&route, 3..=4);
    assert_eq!(json!([ended["status"], ended["cost"]]), json!(["completed", 20.0]));
}

fn a_withdrawn_route_pays_what_was_done(database: &Database) {
    let withdraw = |server: &Server, route: &str| {
        server.post(&format!("{route}/withdraw"), &json!({"goods_returned": true})).expect(200)["cost"].number()
    };
    let (server, route) = accepted(database);
    assert_eq!(withdraw(&server, &route), 0.0);

    server.post("/v1/vehicles", &at_rates(outsider("w", 10))).expect(201);
    let route = server.go_live();
    server.accept(&route);
    server.drive(&route, 1..=2);
    assert_eq!(withdraw(&server, &route), 18.0, "the minimum, since 3 + 5 + 2.5 + 2 is less");
    assert_eq!(statements(&server, "").each("vehicle"), json!(["w"]));
}

fn an_employee_is_paid_by_the_times_reported(database: &Database) {
    let (server, route) = offered(database, at_rates(van("own", 10)));
    let figures = |route: &Value| ["cost", "distance", "duration"].map(|key| route[key].number());
    assert_eq!(figures(&server.drive(&route, 1..=3)), [37.0, 40.0, 40.0]);
    assert_eq!(figures(&server.complete(&route, 4, json!({"time": 80})).expect(200)), [47.0, 40.0, 80.0]);
    server.edit("/v1/vehicles/own", "/cost", json!({"fixed": 1000})).expect(200);
    assert_eq!(statements(&server, "").each("cost"), json!([47.0]));
}

fn a_statement_is_the_sum_of_its_routes_and_outlasts_them(database: &Database) {
    let id = "=SUM(A1), \"van\"";
    let shifts: Value =
        (0..3).map(|n| json!({"origin": {"x": 0, "y": 0}, "earliest": 100 * n, "latest": 100 * n + 50})).collect();
    let driver = van(id, 10).with(json!({"availability": shifts, "cost": {"per_distance": 0.3333}}));
    let order = |n: i32| {
        task(&format!("t{n}"), "delivery", 11, 1)
            .set("/windows", json!([{"earliest": 100 * n, "latest": 100 * n + 50}]))
    };
    let server = stocked(database, &["--retention", "1"], &[0, 1, 2].map(order), &[driver]);
    let routes = server.replan(json!({}))["routes"].clone();
    for route in routes.items() {
        server.drive(&super::path_of(route), 1..=1);
        assert_eq!(server.complete(&super::path_of(route), 2, Value::Null).expect(200)["cost"], 3.67);
    }
    eventually("the routes to be removed", || (server.ids("/v1/routes?status=all") == json!([])).then_some(()));
    assert_eq!(statements(&server, "").each("cost"), json!([11.01]));
    assert_eq!(statements(&server, "from=60&to=160").each("routes"), json!([1]));
    assert_eq!(statements(&server, "vehicle=other"), json!([]));

    let reply = server.get("/v1/statements?format=csv");
    let mut reader = csv::Reader::from_reader(reply.text().trim_start_matches('\u{feff}').as_bytes());
    let rows: Vec<_> = reader.records().map(Result::unwrap).map(|row| [0, 10].map(|n| row[n].to_owned())).collect();
    assert_eq!(rows, vec![[format!("'{id}"), "3.67".into()]; 3]);
    for query in ["from=soon", "from=9&to=1", "format=pdf"] {
        server.get(&format!("/v1/statements?{query}")).expect(422);
    }
}

fn a_route_counts_on_the_day_of_its_own_clock(database: &Database) {
    let began = jiff::Timestamp::now() - jiff::SignedDuration::from_mins(10);
    let in_utc = jiff::tz::Offset::UTC.to_datetime(began);
    // There it is another day.
    let offset = jiff::tz::offset(if in_utc.hour() < 12 { -12 } else { 12 });
    let start = format!("{:.0}", began.display_with_offset(offset));
    let driver = van("v", 10).set("/availability/0/earliest", start.clone()).set("/availability/0/latest", Value::Null);
    let server = stocked(database, &[], &[task("a", "delivery", 10, 1)], &[driver]);
    server.drive(&super::path_of(&server.replan(json!({"now": start}))["routes"][0]), 1..=3);

    let days = [in_utc.date(), offset.to_datetime(began).date()].map(|day| day.to_string());
    assert_eq!(days.each_ref().map(|day| statements(&server, &format!("from={day}&to={day}")).items().len()), [0, 1]);
    assert_eq!(server.read("/v1/performance")["days"].each("day"), json!([days[1]]));
}

fn performance_tells_how_the_calls_and_offers_went(database: &Database) {
    let (server, declined) = offered(database, outsider("no", 10));
    server.decline(&declined).expect(200);
    server.post("/v1/vehicles", &at_rates(outsider("yes", 10))).expect(201);
    server.add(
        task("c", "delivery", 20, 1).with(json!({"service": 4, "windows": [{"earliest": 30}], "requires": ["k"]})),
    );
    server.edit("/v1/vehicles/yes", "/skills", json!(["k"])).expect(200);
    let route = server.go_live();
    server.accept(&route);
    for (stop, news) in [(1, json!({"time": 0})), (2, json!({"time": 13})), (3, json!({"time": 29}))] {
        server.complete(&route, stop, news).expect(200);
    }
    server.complete(&route, 4, json!({"failed": true, "time": 39})).expect(200);
    let cost = server.drive(&route, 5..=6)["cost"].number();

    let performance = server.read("/v1/performance?depot=main");
    let expected = json!({"routes": 1, "done": 2, "failed": 1, "on_time": 1, "offers": 2, "offers_accepted": 1, "cost": cost,
        "cost_per_task": (cost * 50.0).round() / 100.0, "planned_stop_time": 1.3, "real_stop_time": 6.0});
    assert_eq!(performance["total"], expected);
    assert_eq!(performance["vehicles"].each("offers_accepted"), json!([0, 1]));
    assert_eq!(server.read("/v1/performance?depot=north")["total"]["routes"], 0);
}
