//! When the checker lets a vehicle leave, if the plan does not say.

use serde_json::{Value, json};

use crate::checker::routes;
use crate::support::brute_force::cost_in_order;
use crate::support::generate::{Dice, seeds, with_several_windows};
use crate::support::{Json, at, check, problem, task, vehicle};

fn windows(bounds: &[(f64, f64)]) -> Value {
    bounds.iter().map(|(earliest, latest)| json!({"earliest": earliest, "latest": latest})).collect()
}

/// Two calls and 40 of driving. Leaving at 10 takes 210, at 310 takes 70, and at 610 or 810 takes 50.
fn day(terms: Value) -> Value {
    let near = windows(&[(610.0, 620.0), (10.0, 20.0), (810.0, 820.0), (310.0, 320.0)]);
    let far = windows(&[(200.0, 210.0), (360.0, 370.0), (640.0, 650.0), (840.0, 850.0)]);
    let tasks =
        [task("d1", "delivery", 10, 1).set("/windows", near), task("d2", "delivery", 20, 1).set("/windows", far)];
    problem(tasks, [vehicle("v", 5).with(terms)])
}

fn paid_by_time() -> Value {
    json!({"cost": {"per_distance": 0, "per_time": 1}})
}

fn plan() -> Value {
    json!({"routes": routes(&["depot d1:1 d2:1"])})
}

/// The departure and duration of the first route, and the rules that the plan breaks.
fn replay(problem: &Value, plan: &Value) -> (f64, f64, Vec<&'static str>) {
    let report = check(problem, plan);
    let route = json!(report.routes[0]);
    let broken = report.violations.iter().map(|violation| violation.code).collect();
    (route["stops"][0]["departure"].number(), route["duration"].number(), broken)
}

#[test]
fn a_vehicle_whose_time_is_free_ends_as_early_as_it_can() {
    assert_eq!(replay(&day(json!({})), &plan()), (10.0, 210.0, vec![]));
}

#[test]
fn a_vehicle_paid_by_time_takes_the_first_of_the_shortest_routes() {
    let problem = day(paid_by_time());
    assert_eq!(replay(&problem, &plan()), (610.0, 50.0, vec![]));
    assert_eq!(check(&problem, &plan()).summary.cost, 50.0);
    assert_eq!(replay(&problem.set("/vehicles/0/max_duration", 300), &plan()), (610.0, 50.0, vec![]));
}

#[test]
fn a_limit_delays_the_route_no_more_than_it_must() {
    for (limit, departure, duration) in [(210, 10.0, 210.0), (209, 310.0, 70.0), (70, 310.0, 70.0), (69, 610.0, 50.0)] {
        assert_eq!(replay(&day(json!({"max_duration": limit})), &plan()), (departure, duration, vec![]), "{limit}");
    }
    assert_eq!(replay(&day(json!({"max_duration": 49})), &plan()), (610.0, 50.0, vec!["max_duration"]));
}

#[test]
fn a_later_departure_keeps_every_other_rule() {
    for (place, value, departure, duration) in [
        ("/vehicles/0/availability/0/latest", json!(660), 610.0, 50.0),
        ("/vehicles/0/availability/0/latest", json!(659), 310.0, 70.0),
        ("/vehicles/0/availability/0/earliest", json!(611), 810.0, 50.0),
        ("/current", json!({"now": 611}), 810.0, 50.0),
        ("/depot/windows", windows(&[(0.0, 605.0)]), 605.0, 55.0),
        ("/depot/windows", windows(&[(0.0, 400.0), (100.0, 200.0), (700.0, 900.0)]), 810.0, 50.0),
        ("/tasks/0/ready", json!(611), 810.0, 50.0),
        ("/tasks/0/service", json!(15), 605.0, 55.0),
    ] {
        let problem = day(paid_by_time()).set(place, value.clone());
        assert_eq!(replay(&problem, &plan()), (departure, duration, vec![]), "{place}: {value}");
    }
}

#[test]
fn a_route_that_is_late_anyway_does_not_leave_later() {
    let late = day(paid_by_time()).set("/vehicles/0/availability/0/latest", 219);
    assert_eq!(replay(&late, &plan()), (10.0, 210.0, vec!["availability"]));
}

#[test]
fn a_locked_route_leaves_later_unless_it_has_left_by_now() {
    let current = json!({"routes": plan()["routes"].clone().set("/0/locked", 1)});
    let problem = day(paid_by_time()).set("/current", current);
    assert_eq!(replay(&problem, &plan()), (610.0, 50.0, vec![]));
    assert_eq!(replay(&problem.set("/current/now", 10), &plan()), (10.0, 210.0, vec![]));
}

#[test]
fn stated_times_pick_the_windows() {
    let problem = day(paid_by_time());
    for (start, departure, duration) in [(20, 10.0, 210.0), (320, 310.0, 70.0), (820, 810.0, 50.0)] {
        let plan = plan().set("/routes/0/stops/1/start", start);
        assert_eq!(replay(&problem, &plan), (departure, duration, vec![]), "{start}");
    }
}

#[test]
fn a_departure_between_milliseconds_is_rounded_down_and_keeps_its_window() {
    // At this speed the first leg takes 3.3333…, and the window closes at 620.
    let problem = day(paid_by_time()).set("/travel", json!({"type": "euclidean", "speed": 3}));
    assert_eq!(replay(&problem, &plan()), (616.666, 30.001, vec![]));
}

#[test]
fn a_long_route_with_many_windows_finds_its_shortest_day() {
    const CALLS: usize = 2000;
    const DAYS: usize = 25;
    const SHORTEST_DAY: usize = 17;
    // The calls are at the depot and open for an instant each day: 2 apart, but on the shortest day 1 apart.
    let call = |number: usize| {
        let instant = |day: usize| (day * 10_000 + number * if day == SHORTEST_DAY { 1 } else { 2 }) as f64;
        let bounds: Vec<_> = (0..DAYS).map(|day| (instant(day), instant(day))).collect();
        task(&format!("d{number}"), "delivery", 0, 0).set("/windows", windows(&bounds))
    };
    let van = vehicle("v", 5).with(paid_by_time()).set("/availability/0/latest", Value::Null);
    let calls: String = (0..CALLS).map(|number| format!(" d{number}:0")).collect();
    let plan = json!({"routes": routes(&[&format!("depot{calls}")])});
    assert_eq!(replay(&problem((0..CALLS).map(call), [van]), &plan), (170_000.0, 1999.0, vec![]));
}

#[test]
fn random_routes_cost_what_the_best_choice_of_windows_does() {
    let mut left_later = 0;
    for seed in seeds(2000) {
        let mut dice = Dice::new(seed);
        let mut tasks = Vec::new();
        let mut outline = String::from("depot");
        for number in 0..dice.roll(1, 5) {
            let location = at(dice.roll(0, 20) as i32, dice.roll(0, 1) as i32 * 7);
            let ready = if dice.chance(0.1) { dice.roll(0, 300) } else { 0 };
            let details = json!({"location": location, "service": dice.roll(0, 9), "ready": ready});
            tasks.push(task(&format!("d{number}"), "delivery", 0, 1).with(details));
            outline += &format!(" d{number}:1");
        }
        let travel = json!({"type": "euclidean", "speed": 1, "rounding": "none"});
        let problem = with_several_windows(problem(tasks, [vehicle("v", 5)]).set("/travel", travel), seed);
        let plan = json!({"routes": routes(&[&outline])});

        let report = check(&problem, &plan);
        let least = cost_in_order(&problem);
        assert_eq!(report.valid, least.is_some(), "seed {seed}: {:?}\n{problem}", report.violations);
        let Some(least) = least else { continue };
        assert!((report.summary.cost - least).abs() < 0.002, "seed {seed}: {report:?}, least {least}\n{problem}");

        let unpaid = problem.set("/vehicles/0/cost", Value::Null).set("/vehicles/0/max_duration", Value::Null);
        if report.summary.duration < check(&unpaid, &plan).summary.duration {
            left_later += 1;
        }
    }
    assert!(left_later > 0);
}
