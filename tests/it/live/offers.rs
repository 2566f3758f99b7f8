//! Routes that their drivers may refuse, and that then stay as they were accepted.

use serde_json::{Value, json};

use super::phone::Phone;
use super::{by, clock, in_seconds, on_duty, outsider, path_of, seconds, spare_van, stocked, van};
use crate::support::database::Database;
use crate::support::server::Server;
use crate::support::{Json, eventually, outline, task};

on_both_databases!(
    nothing_of_an_offer_is_driven_or_promised_before_it_is_accepted,
    an_offer_shows_its_terms_and_no_customer,
    a_driver_accepts_only_what_they_saw,
    declined_work_goes_to_others_unless_it_is_assigned_by_hand,
    the_other_shares_of_a_declined_order_stay,
    an_offer_expires_once_on_two_nodes,
    an_offer_ends_by_the_time_to_leave,
    of_racing_answers_and_plans_one_wins,
    no_replan_or_quote_changes_an_offer_or_a_frozen_route,
    a_plan_from_before_a_refusal_or_a_freeze_does_not_undo_it,
    bad_answers_and_settings_are_refused,
);

/// One offer: origin, depot, a:4 at 10, b:3 at 20, destination. It pays 40.
pub fn offered(database: &Database, vehicle: Value) -> (Server, String) {
    let tasks = [by(task("a", "delivery", 10, 4), 15), by(task("b", "delivery", 20, 3), 25)];
    let server = stocked(database, &[], &tasks, &[vehicle]);
    let route = server.go_live();
    (server, route)
}

/// The route's status, and its offer's.
pub fn standing(route: &Value) -> [&str; 2] {
    [route["status"].text(), route["offer"]["status"].text()]
}

fn nothing_of_an_offer_is_driven_or_promised_before_it_is_accepted(database: &Database) {
    let (server, route) = offered(database, outsider("v", 10));
    let offer = server.read(&route);
    assert_eq!(standing(&offer), ["planned", "pending"]);
    assert_eq!(json!([offer["frozen"], offer["offer"]["cost"], offer["cost"]]), json!([true, 40.0, 40.0]));
    assert!((seconds(&offer["offer"]["expires"]) - clock() - 600.0).abs() < 60.0, "{offer}");
    server.complete(&route, 1, Value::Null).expect_error(409, "not_accepted");
    let phone = Phone::linked_to(&server, &route);
    phone
        .tap(&format!("{}/complete", offer["stops"][1]["id"].text()), "k", json!({}))
        .expect_error(409, "not_accepted");
    assert_eq!(server.read("/v1/tasks/a")["promised"], Value::Null);

    assert_eq!(standing(&server.accept(&route)), ["planned", "accepted"]);
    assert!(server.read("/v1/tasks/a")["promised"].is_object());
    assert_eq!(standing(&server.drive(&route, 1..=4)), ["completed", "accepted"]);
    let told =
        ["made", "accepted", "declined", "expired"].map(|kind| server.told(&format!("offer.{kind}")).items().len());
    assert_eq!(told, [1, 1, 0, 0]);
}

fn an_offer_shows_its_terms_and_no_customer(database: &Database) {
    let order = |id, x, quantity| task(id, "delivery", x, quantity).set("/metadata", json!({"name": "the bakery"}));
    let driver = outsider("v", 10).set("/availability/0/destination/x", 12).set("/cost", json!({"per_stop": 2.5}));
    let server = stocked(database, &[], &[order("order-1", 10, 4), order("order-2", 20, 3)], &[driver]);
    let route = server.go_live();
    let phone = Phone::linked_to(&server, &route);
    let reply = phone.route();
    let seen = reply.expect(200);
    let figures = ["distance", "detour", "duration", "calls", "load"].map(|key| seen[key].number());
    assert_eq!((figures, &seen["offer"]["cost"]), ([28.0, 16.0, 28.0, 2.0, 7.0], &json!(33.0)));
    assert!(seen["area"]["radius"].number() >= 5.0 && seen["stops"] == json!([]), "{seen}");
    assert!(!reply.text().contains("bakery") && !reply.text().contains("order-"), "{seen}");

    phone.post("accept", &json!({"revision": seen["revision"]})).expect(200);
    assert!(phone.route().text().contains("bakery"));
}

fn a_driver_accepts_only_what_they_saw(database: &Database) {
    let (server, route) = offered(database, outsider("v", 10));
    let accept = |revision: &Value| server.post(&format!("{route}/accept"), &json!({"revision": revision}));
    let seen = server.read(&route)["revision"].clone();
    server.cancel("b").expect(200);
    accept(&seen).expect_error(409, "offer_changed");
    server.post(&format!("{route}/decline"), &json!({"revision": seen})).expect_error(409, "offer_changed");

    let anew = server.read(&route);
    assert_eq!(server.told("offer.made").each("cost"), json!([40.0, 20.0]));
    let accepted = accept(&anew["revision"]).expect(200);
    assert_eq!(accepted["offer"]["cost"], 20.0);
    assert_eq!(accept(&anew["revision"]).expect(200), accepted, "a retry changes nothing");
    server.decline(&route).expect_error(409, "offer_accepted");
}

fn declined_work_goes_to_others_unless_it_is_assigned_by_hand(database: &Database) {
    let (server, route) = offered(database, outsider("v", 10));
    let declined = server.decline(&route).expect(200);
    assert_eq!(standing(&declined), ["canceled", "declined"]);
    assert_eq!(json!([declined["offer"]["reason"], declined["cost"]]), json!(["too far", 0.0]));
    assert_eq!(server.decline(&route).expect(200), declined);
    server.post(&format!("{route}/accept"), &json!({"revision": 1})).expect_error(409, "offer_declined");
    assert_eq!(server.ledger("a"), json!(["open", 4, 0, 0]));
    assert_eq!(server.ids("/v1/vehicles/v/availability"), json!(["day"]));

    server.edit("/v1/tasks/a", "/metadata", "edited").expect(200);
    assert_eq!(server.read("/v1/tasks/a")["declined_by"], json!(["v"]));
    server.add(task("c", "pickup", 5, 1));
    let job = server.select(json!({}));
    let reasons = server.plan(&job)["unassigned"].each("reason").each("code");
    assert_eq!(reasons, json!(["declined", "declined"]));
    server.dispatch(&job).expect(201);
    assert_eq!(server.outlines(), ["v: origin c:1 depot destination"]);
    assert_eq!(server.told("task.unplaced").each("id"), json!(["a", "b"]));
    assert_eq!(server.read("/v1/tasks/a")["unplaced"]["code"], "declined");

    server.assign_to("a", "v").expect(200);
    assert_eq!(standing(&server.read(&server.route_of("v"))), ["planned", "pending"]);
    server.post("/v1/vehicles", &spare_van("own", 10)).expect(201);
    server.replan(json!({}));
    assert_eq!(server.outlines()[0], "own: origin depot b:3 destination");
    assert_eq!(server.read(&server.route_of("own"))["offer"], Value::Null);
    assert_eq!(server.read("/v1/tasks")["items"].each("unplaced"), json!([null, null, null]));
}

fn the_other_shares_of_a_declined_order_stay(database: &Database) {
    let once = |id| outsider(id, 5).set("/availability/0/latest", 25);
    let server = stocked(database, &[], &[task("a", "delivery", 10, 10)], &[once("v"), once("w")]);
    server.replan(json!({}));
    let kept = server.accept(&server.route_of("w"));
    server.decline(&server.route_of("v")).expect(200);
    assert_eq!(server.ledger("a"), json!(["open", 5, 5, 0]));

    server.post("/v1/vehicles", &outsider("x", 20)).expect(201);
    server.replan(json!({}));
    assert_eq!(server.outlines(), ["w: origin depot a:5 destination", "x: origin depot a:5 destination"]);
    assert_eq!(server.read(&path_of(&kept))["revision"], kept["revision"]);
}

fn an_offer_expires_once_on_two_nodes(database: &Database) {
    let server = stocked(database, &[], &[task("a", "delivery", 10, 4)], &[outsider("v", 10)]);
    let _other = Server::start(database, &[]);
    server.patch("/v1/depots/main", &json!({"settings": {"offer_timeout": 1}})).expect(200);
    let route = server.go_live();
    let ended = eventually("the expiry", || Some(server.read(&route)).filter(|route| route["status"] != "planned"));
    assert_eq!(standing(&ended), ["canceled", "expired"]);
    server.post(&format!("{route}/accept"), &json!({"revision": 1})).expect_error(409, "offer_expired");
    assert_eq!(server.read("/v1/tasks/a")["declined_by"], json!(["v"]));
    assert_eq!(server.told("offer.expired").items().len(), 1);
}

fn an_offer_ends_by_the_time_to_leave(database: &Database) {
    let soon = on_duty(outsider("v", 10)).set("/availability/0/earliest", in_seconds(300));
    let order = task("a", "pickup", 10, 4).set("/windows", json!([{"latest": in_seconds(320)}]));
    let server = stocked(database, &[], &[order], &[soon]);
    let offer = server.read(&server.go_live());
    assert_eq!(offer["offer"]["expires"], offer["stops"][0]["departure"]);

    server.post("/v1/vehicles", &on_duty(outsider("w", 10))).expect(201);
    server.decline(&path_of(&offer)).expect(200);
    let asked_at = clock();
    let next = server.read(&server.go_live());
    assert!(seconds(&next["offer"]["expires"]) >= asked_at + 100.0, "there is time to answer: {next}");
    assert!(seconds(&next["offer"]["expires"]) <= seconds(&next["stops"][0]["departure"]), "{next}");
}

fn of_racing_answers_and_plans_one_wins(database: &Database) {
    let server = stocked(database, &[], &[], &[]);
    let other = Server::start(database, &[]);
    for round in 0..8 {
        let id = format!("v{round}");
        server.post("/v1/vehicles", &outsider(&id, 10).set("/skills", json!([id]))).expect(201);
        server.add(task(&id, "delivery", 10, 4).set("/requires", json!([id])));
        server.replan(json!({}));
        let (route, job) = (server.route_of(&id), server.select(json!({})));
        let [accepted, declined, dispatched] = std::thread::scope(|scope| {
            let accept = scope.spawn(|| server.post(&format!("{route}/accept"), &json!({"revision": 1})));
            let others = [scope.spawn(|| other.decline(&route)), scope.spawn(|| other.dispatch(&job))];
            let [decline, dispatch] = others;
            [accept, decline, dispatch].map(|request| request.join().unwrap().status)
        });
        let expected = match [accepted, declined, dispatched] {
            [200, 409, 201] => (["planned", "accepted"], json!(["assigned", 0, 4, 0])),
            [409, 200, 201] => (["canceled", "declined"], json!(["open", 4, 0, 0])),
            statuses => panic!("{statuses:?}"),
        };
        assert_eq!((standing(&server.read(&route)), server.ledger(&id)), expected);
    }
}

fn no_replan_or_quote_changes_an_offer_or_a_frozen_route(database: &Database) {
    let dear = |vehicle: Value| vehicle.set("/cost", json!({"fixed": 100}));
    let (server, route) = offered(database, dear(outsider("v", 10)));
    server.add(task("c", "pickup", -9, 1).set("/requires", json!(["key"])));
    server.post("/v1/vehicles", &dear(van("own", 10)).set("/skills", json!(["key"]))).expect(201);
    server.replan(json!({}));
    let own = server.route_of("own");
    assert_eq!(server.read(&own)["frozen"], false);
    assert_eq!(server.post(&format!("{own}/freeze"), &Value::Null).expect(200)["frozen"], true);

    server.post("/v1/vehicles", &van("cheap", 99).set("/skills", json!(["key"]))).expect(201);
    let shape = |path: &str| ["stops", "revision", "offer"].map(|key| server.read(path)[key].clone());
    for (id, now) in [("d", 0), ("e", 3)] {
        let before = [shape(&route), shape(&own)];
        let order = task(id, "pickup", 5, 1);
        let options = server.post("/v1/quotes", &json!({"task": order})).expect(200)["options"].clone();
        assert_eq!(options[0]["calls"].each("vehicle"), json!(["cheap"]));
        server.add(order);
        server.replan(json!({"now": now}));
        assert_eq!([shape(&route), shape(&own)], before);
        server.accept(&route);
    }

    server.delete(&format!("{route}/freeze")).expect_error(409, "offer_binds");
    assert_eq!(server.delete(&format!("{own}/freeze")).expect(200)["frozen"], false);
    server.replan(json!({}));
    assert_eq!(server.read(&own)["status"], "canceled");
}

fn a_plan_from_before_a_refusal_or_a_freeze_does_not_undo_it(database: &Database) {
    let (server, route) = offered(database, outsider("v", 10));
    let job = server.select(json!({}));
    server.decline(&route).expect(200);
    assert!([201, 409].contains(&server.dispatch(&job).status));
    assert_eq!(server.outlines(), [""; 0]);

    server.post("/v1/vehicles", &spare_van("own", 10)).expect(201);
    let own = server.go_live();
    server.post("/v1/vehicles", &van("cheap", 10)).expect(201);
    let job = server.select(json!({}));
    assert_eq!(server.plan(&job)["routes"].each("vehicle"), json!(["cheap"]));
    server.post(&format!("{own}/freeze"), &Value::Null).expect(200);
    assert!([201, 409].contains(&server.dispatch(&job).status));
    assert_eq!(outline(&server.read(&own)), "origin depot a:4 b:3 destination");
    assert_eq!(server.outlines().len(), 1);
}

fn bad_answers_and_settings_are_refused(database: &Database) {
    let (server, route) = offered(database, van("own", 10));
    server.decline(&route).expect_error(409, "no_offer");
    server.post("/v1/routes/none/accept", &json!({"revision": 1})).expect_error(404, "not_found");
    let pointer = |reply: Value| reply["errors"][0]["pointer"].clone();
    assert_eq!(pointer(server.post(&format!("{route}/accept"), &json!({})).expect(422)), "/revision");
    let essay = json!({"reason": "no ".repeat(200)});
    assert_eq!(pointer(server.post(&format!("{route}/decline"), &essay).expect(422)), "/reason");
    for (settings, at) in [
        (json!({"offer_timeout": 0}), "/settings/offer_timeout"),
        (json!({"offer_timeout": 1e300}), "/settings/offer_timeout"),
        (json!({"auto_replan": {"time_limit": 0}}), "/settings/auto_replan/time_limit"),
        (json!({"auto_replan": true}), "/settings/auto_replan"),
    ] {
        assert_eq!(pointer(server.patch("/v1/depots/main", &json!({"settings": settings})).expect(422)), at);
    }
}
