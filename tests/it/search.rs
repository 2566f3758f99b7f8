//! Limits, the stop signal, progress and repeatability.

use std::sync::atomic::{AtomicBool, Ordering};

use serde_json::{Value, json};
use sparehaul::Planner;

use crate::support::generate::Recipe;
use crate::support::{Json, assert_valid, parse, problem, solve, task, vehicle};

fn sample(most_tasks: usize, search: Value) -> Value {
    Recipe { most_tasks, most_vehicles: most_tasks / 2, largest: 30, rules: 0.0 }.problem(1).set("/search", search)
}

#[test]
fn the_same_seed_threads_and_iterations_give_the_same_plan() {
    for (tasks, threads, preset) in [(40, 1, "default"), (40, 3, "default"), (700, 2, "default"), (40, 2, "paper")] {
        let run = |seed| {
            solve(&sample(tasks, json!({"iterations": 1500, "threads": threads, "seed": seed, "preset": preset})))
        };
        let (first, again, other) = (run(7), run(7), run(8));
        assert_eq!((&first["routes"], &first["unassigned"]), (&again["routes"], &again["unassigned"]));
        assert_ne!(first["routes"], other["routes"]);
        assert_eq!(
            first["search"].clone().set("/seconds", 0),
            json!({"preset": preset, "seed": 7, "threads": threads, "iterations": 1500, "seconds": 0})
        );
    }
}

#[test]
fn the_stop_signal_ends_an_endless_search_with_its_best_plan() {
    for preset in ["default", "paper"] {
        let (problem, stop, mut costs) = (
            sample(40, json!({"time_limit": 1e6, "preset": preset, "threads": 2})),
            AtomicBool::new(false),
            Vec::new(),
        );
        let plan = Planner::default().solve(&parse(&problem), &stop, |progress| {
            let provisional = progress.plan().unwrap();
            assert!(provisional.provisional);
            assert_valid(&problem, &json!(provisional));
            assert!((provisional.summary.cost - progress.cost()).abs() < 0.01);
            costs.push((provisional.summary.tasks_unassigned, provisional.summary.cost));
            stop.store(costs.len() >= 3, Ordering::Relaxed);
        });
        let plan = plan.unwrap();
        assert_valid(&problem, &json!(plan));
        costs.push((plan.summary.tasks_unassigned, plan.summary.cost));
        assert!(costs.is_sorted_by(|earlier, later| earlier >= later), "{costs:?}");
    }
}

#[test]
fn a_limit_or_stop_before_the_first_plan_leaves_tasks_unassigned_and_says_so() {
    let base = problem([task("a", "delivery", 5, 1)], [vehicle("v", 1)]);
    for (search, stop) in [(json!({"time_limit": 1e-9}), false), (json!({}), true), (json!({"preset": "paper"}), true)]
    {
        let plan = json!(
            Planner::default().solve(&parse(&base.clone().set("/search", search)), &stop.into(), |_| {}).unwrap()
        );
        assert_valid(&base, &plan);
        assert_eq!(plan["unassigned"][0]["reason"]["code"], "time_limit");
    }
}

#[test]
fn without_a_limit_the_search_ends_by_itself() {
    let base = problem([task("a", "delivery", 5, 1), task("b", "pickup", 9, 1)], [vehicle("v", 1)]);
    for preset in ["default", "paper"] {
        let plan = json!(sparehaul::solve(&parse(&base.clone().set("/search", json!({"preset": preset})))).unwrap());
        assert_valid(&base, &plan);
        assert_eq!(plan["unassigned"], json!([]));
    }
}

#[test]
fn the_paper_preset_makes_the_published_number_of_steps() {
    let base = problem([task("a", "delivery", 5, 1)], [vehicle("v", 1)]).set("/search", json!({"preset": "paper"}));
    let plan = sparehaul::solve(&parse(&base)).unwrap();
    assert_valid(&base, &json!(plan));
    // 100 × 0.93⁹⁵ is the last temperature above 0.1.
    assert_eq!(plan.search.iterations, 96 * 30 * (2 + 150));
}
