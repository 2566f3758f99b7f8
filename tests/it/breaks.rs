//! Breaks: where they go, when they are not taken, and what a re-plan makes of them.

use serde_json::{Value, json};

use crate::support::{Json, calls, check, outline, problem, solve, task, vehicle};

pub fn lunch(earliest: i32, latest: i32) -> Value {
    json!({"id": "lunch", "duration": 30, "windows": [{"earliest": earliest, "latest": latest}]})
}

pub fn between(task: Value, earliest: i32, latest: i32) -> Value {
    task.set("/windows", json!([{"earliest": earliest, "latest": latest}]))
}

fn day(tasks: impl IntoIterator<Item = Value>, breaks: impl IntoIterator<Item = Value>) -> Value {
    problem(tasks, [vehicle("v", 10).set("/availability/0/breaks", Vec::from_iter(breaks))])
}

fn taken(start: i32) -> Value {
    json!([{"id": "lunch", "start": start, "end": start + 30}])
}

#[test]
fn a_short_morning_route_is_not_dragged_to_noon() {
    let route = &solve(&day([between(task("a", "delivery", 20, 1), 0, 20)], [lunch(100, 120)]))["routes"][0];
    assert_eq!((route["duration"].number(), route.get("breaks")), (40.0, None));
}

#[test]
fn an_afternoon_route_leaves_after_lunch() {
    let route = &solve(&day([between(task("a", "delivery", 20, 1), 200, 210)], [lunch(100, 120)]))["routes"][0];
    assert_eq!((route["stops"][0]["departure"].number(), route.get("breaks")), (180.0, None));
}

#[test]
fn a_break_interrupts_a_long_drive() {
    let route = &solve(&day([between(task("a", "delivery", 200, 1), 0, 230)], [lunch(100, 120)]))["routes"][0];
    assert_eq!(route["breaks"], taken(100));
    assert_eq!(route["stops"].each("arrival"), json!([null, 0, 230, 430]));
}

#[test]
fn waiting_counts_as_rest() {
    let tasks = [between(task("a", "delivery", 10, 1), 10, 10), between(task("b", "delivery", 20, 1), 150, 150)];
    let route = &solve(&day(tasks, [lunch(100, 120)]))["routes"][0];
    assert_eq!((&route["breaks"], route["duration"].number()), (&taken(100), 170.0));
}

#[test]
fn a_break_never_interrupts_a_service() {
    let long = between(task("a", "delivery", 90, 1), 90, 90).set("/service", 40);
    let entry = &solve(&day([long.clone()], [lunch(100, 120)]))["unassigned"][0];
    assert_eq!(entry["reason"]["code"], "window");
    assert_eq!(solve(&day([long], [lunch(100, 130)]))["routes"][0]["breaks"], taken(130));
}

#[test]
fn a_break_goes_wherever_all_tasks_fit() {
    // Taken as soon as it may be it makes b late, and as late as it may be, c.
    let tasks = [("a", 10, 100), ("b", 20, 110), ("c", 30, 150), ("d", 40, 160)];
    let tasks = tasks.map(|(id, x, time)| between(task(id, "delivery", x, 1), time, time));
    let route = &solve(&day(tasks, [lunch(100, 155)]))["routes"][0];
    assert_eq!((outline(route), &route["breaks"]), ("origin depot a:1 b:1 c:1 d:1 destination".into(), &taken(110)));
}

#[test]
fn breaks_whose_hours_overlap_come_in_the_order_that_fits() {
    let tasks = [("a", 10), ("b", 20), ("c", 60)].map(|(id, time)| between(task(id, "delivery", 10, 1), time, time));
    let coffee = json!({"id": "coffee", "duration": 10, "windows": [{"earliest": 10, "latest": 40}]});
    let plan = solve(&day(tasks, [lunch(5, 30), coffee.set("/windows/0/latest", 35)]));
    assert_eq!(plan["routes"][0]["breaks"].each("id"), json!(["coffee", "lunch"]));
    assert_eq!(plan["unassigned"], json!([]));
}

#[test]
fn the_checker_names_each_way_to_get_a_break_wrong() {
    let problem = day([between(task("a", "delivery", 200, 1), 0, 260).set("/service", 20)], [lunch(100, 240)]);
    let route = json!({"vehicle": "v", "stops": [
        {"type": "origin", "departure": 0}, {"type": "depot"}, {"type": "delivery", "task": "a", "start": 200}]});
    let verdict = |breaks: Value| {
        let report = check(&problem, &json!({"routes": [route.clone().set("/breaks", breaks)]}));
        report.violations.first().map(|violation| violation.message.clone()).unwrap_or_default()
    };
    assert_eq!(verdict(taken(220)), "");
    assert_eq!(verdict(json!([])), r#""v": does not take break "lunch""#);
    assert_eq!(verdict(taken(241)), r#""v": break "lunch" starts at 241, outside its windows"#);
    assert_eq!(verdict(taken(210)), r#""v": break "lunch" interrupts the service at stop 2"#);
    assert_eq!(verdict(taken(220).set("/0/end", 249)), r#""v": break "lunch" is shorter than its 30"#);
    assert_eq!(verdict(taken(220).set("/0/id", "nap")), r#"break "nap" is not one of this availability's"#);
}

#[test]
fn the_checker_places_the_breaks_of_a_plan_without_times() {
    let problem = day([between(task("a", "delivery", 200, 1), 0, 230)], [lunch(100, 120)]);
    let plan = json!({"routes": [{"vehicle": "v", "stops": [{"type": "depot"}, {"type": "delivery", "task": "a"}]}]});
    let report = check(&problem, &plan);
    assert_eq!((report.valid, json!(report.routes[0].breaks)), (true, taken(100)));
}

/// A wide window, so that the break could be taken again.
fn morning() -> (Value, Value) {
    let tasks = [between(task("a", "delivery", 50, 1), 50, 50), between(task("b", "delivery", 60, 1), 90, 90)];
    let problem = day(tasks, [lunch(50, 300)]).set("/vehicles/0/availability/0/destination/x", 400);
    let route = solve(&problem)["routes"][0].clone();
    assert_eq!(route["breaks"], taken(50));
    (problem, route)
}

#[test]
fn a_break_that_has_begun_is_not_planned_again() {
    let (problem, route) = morning();
    for (locked, now) in [(4, 95), (3, 60), (3, 80)] {
        let current = json!({"now": now, "routes": [route.clone().set("/locked", locked)]});
        let plan = solve(&problem.clone().set("/current", current));
        assert_eq!(plan["routes"][0]["breaks"], taken(50), "{locked} locked at {now}");
        assert_eq!(calls(&plan, "b")[0]["start"], 90);
    }
}

#[test]
fn a_wait_among_the_locked_stops_counts_as_the_break() {
    let (problem, route) = morning();
    let current = json!({"now": 90, "routes": [route.with(json!({"locked": 4, "breaks": null}))]});
    let route = &solve(&problem.set("/current", current))["routes"][0];
    assert_eq!((&route["breaks"], route["duration"].number()), (&taken(50), 430.0));
}

#[test]
fn a_missed_break_is_a_warning_and_the_vehicle_works_on() {
    let problem = day([task("a", "delivery", 200, 6), task("b", "delivery", 5, 6)], [lunch(100, 120)]);
    let stops = json!([{"type": "origin", "departure": 0}, {"type": "depot"}, {"type": "delivery", "task": "a", "departure": 200}]);
    let plan = solve(&problem.set("/current", json!({"routes": [{"vehicle": "v", "stops": stops, "locked": 3}]})));
    assert_eq!(outline(&plan["routes"][0]), "origin depot a:6 depot b:6 destination");
    assert_eq!(plan["warnings"].each("message"), json!([r#""v": does not take break "lunch""#]));
}

#[test]
fn a_driver_who_is_late_already_still_eats_and_works_on() {
    let tasks = [between(task("a", "delivery", 50, 6), 0, 60), task("b", "delivery", 5, 6)];
    let stops = json!([{"type": "origin", "departure": 0}, {"type": "depot", "departure": 80}, {"type": "delivery", "task": "a"}]);
    let current = json!({"now": 80, "routes": [{"vehicle": "v", "stops": stops, "locked": 2}]});
    let plan = solve(&day(tasks, [lunch(100, 140)]).set("/current", current));
    assert_eq!(outline(&plan["routes"][0]), "origin depot a:6 depot b:6 destination");
    assert_eq!((&plan["routes"][0]["breaks"], plan["warnings"].each("code")), (&taken(130), json!(["locked_late"])));
}
