//! What may be traded for cost: lateness, overtime, optional tasks and even durations.

use serde_json::{Value, json};

use crate::breaks::between;
use crate::support::generate::Dice;
use crate::support::{Json, at, calls, check, outline, problem, solve, task, vehicle};

fn due(task: Value, due: i32, late_cost: f64) -> Value {
    task.with(json!({"due": due, "late_cost": late_cost}))
}

#[test]
fn a_late_order_is_served_at_a_price_and_a_dear_one_first() {
    let day = |price| {
        problem(
            [due(task("far", "delivery", 30, 1), 29, price), task("near", "delivery", 10, 1).set("/service", 5)],
            [vehicle("v", 9)],
        )
    };
    let plan = solve(&day(2.0));
    assert_eq!(outline(&plan["routes"][0]), "origin depot far:1 near:1 destination");
    assert_eq!((calls(&plan, "far")[0]["lateness"].number(), plan["summary"]["cost"].number()), (1.0, 62.0));
    assert_eq!(calls(&plan, "near")[0].get("lateness"), None);
    assert_eq!(solve(&day(0.0))["warnings"].each("code"), json!(["no_late_cost"]));
}

#[test]
fn leaving_later_trades_lateness_for_paid_waiting() {
    let departure = |late_cost| {
        let tasks = [
            between(due(task("a", "delivery", 10, 1), 20, late_cost), 0, 60),
            between(task("b", "delivery", 20, 1), 100, 100),
        ];
        let plan = solve(&problem(tasks, [vehicle("v", 9).set("/cost", json!({"per_time": 1}))]));
        (plan["routes"][0]["stops"][0]["departure"].number(), plan["summary"]["cost"].number())
    };
    assert_eq!(departure(3.0), (10.0, 150.0));
    assert_eq!(departure(0.5), (50.0, 130.0));
}

#[test]
fn a_courier_who_is_paid_by_the_stop_gets_the_far_call_and_a_van_the_cluster() {
    let near = (1..=4).map(|x| task(&format!("d{x}"), "delivery", x, 1));
    let courier = vehicle("courier", 9).set("/cost", json!({"per_distance": 0, "per_stop": 7}));
    let plan = solve(&problem(near.chain([task("far", "delivery", -50, 1)]), [vehicle("van", 9), courier]));
    assert_eq!(outline(&plan["routes"][1]), "origin depot far:1 destination");
    assert_eq!(plan["routes"].each("cost"), json!([8.0, 7.0]));
}

#[test]
fn a_vehicle_that_is_paid_its_minimum_anyway_is_filled_first_and_drives_no_further_than_it_must() {
    let tasks = [3, 9, 1, 7, 5].map(|x| task(&format!("d{x}"), "delivery", x, 1));
    let tasks = tasks.into_iter().chain([task("cold", "delivery", -1, 1).set("/requires", json!(["cold"]))]);
    let hired = vehicle("hired", 9).with(json!({"skills": ["cold"], "cost": {"per_distance": 2, "minimum": 100}}));
    let plan = solve(&problem(tasks, [vehicle("own", 9), hired]));
    let summary = &plan["summary"];
    assert_eq!([&summary["vehicles_used"], &summary["cost"], &summary["distance"]], [1.0, 100.0, 20.0]);
}

#[test]
fn locked_calls_count_towards_the_minimum_and_lateness_comes_on_top() {
    let paid = vehicle("v", 9).set("/cost", json!({"per_distance": 0, "per_stop": 10, "minimum": 25}));
    let other = vehicle("w", 9).set("/cost", json!({"per_distance": 0, "per_stop": 6}));
    let tasks = [due(task("p1", "pickup", 5, 1), 3, 1.0), task("p2", "pickup", 6, 1), task("p3", "pickup", 7, 1)];
    let current = crate::checker::routes(&["origin p1:1 p2:1 depot"]).set("/0/locked", 3);
    let plan = solve(&problem(tasks, [paid, other]).set("/current", json!({"routes": current})));
    assert_eq!(plan["routes"].each("cost"), json!([32.0]));
}

#[test]
fn overtime_is_paid_and_a_second_van_may_be_cheaper() {
    let cost = |per_time: f64| {
        let van =
            |id| vehicle(id, 9).set("/cost", json!({"fixed": 15, "overtime": {"after": 60, "per_time": per_time}}));
        let plan = solve(&problem([task("e", "delivery", 20, 1), task("w", "delivery", -20, 1)], [van("v"), van("w")]));
        (plan["summary"]["vehicles_used"].number(), plan["summary"]["cost"].number())
    };
    assert_eq!(cost(0.5), (1.0, 105.0));
    assert_eq!(cost(1.0), (2.0, 110.0));
}

#[test]
fn an_optional_task_is_served_only_if_that_is_cheaper() {
    let day = |price: i32| {
        problem(
            [task("a", "delivery", 10, 1), task("far", "delivery", 50, 1).set("/skip_cost", price)],
            [vehicle("v", 9)],
        )
    };
    let skipped = solve(&day(79));
    assert_eq!([&skipped["summary"]["cost"], &skipped["summary"]["skip_cost"]], [20.0, 79.0]);
    assert_eq!(
        [&skipped["unassigned"][0]["reason"]["code"], &skipped["unassigned"][0]["reason"]["kind"]],
        ["not_worth_it", "skipped"]
    );
    let served = solve(&day(81));
    assert_eq!([&served["summary"]["cost"], &served["summary"]["skip_cost"]], [100.0, 0.0]);
    assert!(!check(&day(79), &skipped.set("/summary/skip_cost", 0)).valid);
}

#[test]
fn optional_tasks_that_are_only_worth_it_together_are_served() {
    let village = (0..8).map(|number| task(&format!("t{number}"), "delivery", 100 + number, 1).set("/skip_cost", 30));
    assert_eq!(solve(&problem(village, [vehicle("v", 9)]))["unassigned"], json!([]));
}

#[test]
fn an_optional_task_never_takes_the_place_of_another_nor_loses_a_promise() {
    let tasks = [
        between(task("must", "pickup", 30, 1), 0, 30),
        between(task("may", "pickup", -5, 1), 0, 5).set("/skip_cost", 1e6),
    ];
    assert_eq!(solve(&problem(tasks, [vehicle("v", 9)]))["unassigned"].each("task"), json!(["may"]));

    let routes = json!([{"vehicle": "v", "stops": [{"type": "pickup", "task": "may"}, {"type": "depot"}]}]);
    let day = problem([task("may", "pickup", 50, 1).set("/skip_cost", 1)], [vehicle("v", 9)]);
    let left_out = |keeps: bool| {
        solve(&day.clone().set("/current", json!({"routes": routes, "keep_promises": keeps})))["summary"]["skip_cost"]
            .clone()
    };
    assert_eq!([left_out(false), left_out(true)], [1.0, 0.0]);
}

#[test]
fn a_partial_task_pays_for_the_part_left_out() {
    let order = task("a", "delivery", 10, 12).with(json!({"partial": true, "skip_cost": 60}));
    let plan = solve(&problem([order], [vehicle("v", 9)]));
    assert_eq!([&plan["summary"]["cost"], &plan["summary"]["skip_cost"]], [20.0, 15.0]);
}

#[test]
fn balance_shares_a_day_among_the_vans_and_is_no_part_of_the_cost() {
    let mut dice = Dice::new(1);
    let mut place = || at(dice.roll(0, 100) as i32 - 50, dice.roll(0, 100) as i32 - 50);
    let tasks: Vec<_> = (0..40)
        .map(|number| task(&format!("t{number}"), "delivery", 0, 1).with(json!({"location": place(), "service": 10})))
        .collect();
    let vans = ["v", "w", "x", "y"].map(|id| vehicle(id, 40));
    let plan = |balance: f64| {
        solve(
            &problem(tasks.clone(), vans.clone())
                .with(json!({"rules": {"balance": balance}, "search": {"iterations": 5000}})),
        )
    };
    let durations =
        |plan: &Value| plan["routes"].items().iter().map(|route| route["duration"].number()).collect::<Vec<_>>();

    let cheapest = plan(0.0);
    assert_eq!((durations(&cheapest).len(), cheapest["search"].get("balance")), (1, None));
    let even = plan(1.0);
    let longest = durations(&even).into_iter().fold(0.0, f64::max);
    assert!(
        durations(&even).len() == 4 && durations(&even).iter().all(|&duration| duration > 0.85 * longest),
        "{even}"
    );
    assert_eq!(even["summary"]["cost"], even["summary"]["distance"]);
    assert!(even["summary"]["cost"].number() < 1.5 * cheapest["summary"]["cost"].number());
}

#[test]
fn a_task_that_fits_one_van_is_split_if_its_handling_would_be_overtime() {
    let van = |id| vehicle(id, 20).set("/cost", json!({"overtime": {"after": 70, "per_time": 10}}));
    let plan = solve(&problem([task("a", "delivery", 10, 10).set("/service_per_unit", 10)], [van("v"), van("w")]));
    assert_eq!(calls(&plan, "a").iter().map(|call| call["quantity"].number()).collect::<Vec<_>>(), [5.0, 5.0]);
    assert_eq!(plan["summary"]["cost"], 40.0);
}
