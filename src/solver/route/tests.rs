//! Whatever the evaluator predicts or keeps is what a replay from nothing gives.

use rand::seq::SliceRandom;
use rand::{RngExt, SeedableRng};
use serde_json::{Value, json};

use super::{Route, Splice, Unchanged};
use crate::solver::Rng;
use crate::solver::instance::{Instance, Stop};
use crate::solver::tests::{Bench, problem};

const TASKS: [(&str, i32, u32); 7] =
    [("a", 5, 2), ("b", -9, 3), ("c", 14, 1), ("d", 3, 4), ("p", -4, 2), ("pq", 8, 3), ("pr", 11, 1)];

/// Each rule of time that has a summary of its own is there or not, by a bit of `rules`.
fn random_problem(rules: u64, rng: &mut Rng) -> Value {
    let [has_windows, has_several, has_ready, is_timed, has_breaks, has_dues, has_promises] =
        [0, 1, 2, 3, 4, 5, 6].map(|bit| rules >> bit & 1 == 1);
    let mut problem = problem(&TASKS, &[(2, 0)]);
    problem["vehicles"][0]["capacity"] = json!({"kg": 7, "l": 8});
    if is_timed {
        problem["vehicles"][0]["cost"] = json!({"fixed": 3, "per_time": 0.5});
    }
    if has_breaks {
        let rest = |id: usize| {
            let opens = rng.random_range(0..120);
            json!({"id": id, "duration": 9, "windows": [{"earliest": opens, "latest": opens + 15}]})
        };
        problem["vehicles"][0]["availability"][0]["breaks"] = (0..2).map(rest).collect();
    }
    for task in problem["tasks"].as_array_mut().unwrap() {
        task["quantity"] = json!({"kg": task["quantity"], "l": rng.random_range(0..5)});
        task["service"] = rng.random_range(0..4).into();
        let count = usize::from(has_windows) + 2 * usize::from(has_several);
        let opens = (0..count).map(|_| rng.random_range(0..150));
        task["windows"] = opens.map(|opens| json!({"earliest": opens, "latest": opens + 90 / count})).collect();
        if has_dues {
            task["due"] = rng.random_range(0..100).into();
            task["late_cost"] = 0.3.into();
        }
        if has_ready && task["kind"] == "delivery" {
            task["ready"] = rng.random_range(0..60).into();
        }
    }
    if has_promises {
        let promise = |&(task, ..): &(&str, i32, u32)| {
            let earliest = rng.random_range(0..150);
            json!({"task": task, "earliest": earliest, "latest": earliest + 30})
        };
        problem["current"] = json!({"change_cost": 7, "promises": TASKS.iter().map(promise).collect::<Value>()});
    }
    problem
}

/// The tasks in random order, with depot visits among them.
fn random_stops(instance: &Instance, rng: &mut Rng) -> Vec<Stop> {
    let mut stops: Vec<_> = (0..TASKS.len()).map(|task| Stop::call(instance, task, 1)).collect();
    stops.extend([Stop::depot(instance, 0); 2]);
    stops.shuffle(rng);
    stops
}

#[test]
fn a_splice_is_priced_and_evaluated_as_its_replay_is() {
    let mut on_time = 0;
    for seed in 0..1280 {
        let mut rng = Rng::seed_from_u64(seed);
        let bench = Bench::new(&random_problem(seed % 128, &mut rng));
        let instance = &bench.instance;
        for _ in 0..20 {
            // Depot visits at both ends strand nothing, as a splice must not.
            let pool = random_stops(instance, &mut rng);
            let (new_stops, others) = pool.split_at(rng.random_range(0..=3));
            let depot = [Stop::depot(instance, 0)];
            let old_stops = [&depot, &others[..rng.random_range(0..=4)], &depot].concat();
            let start = rng.random_range(1..old_stops.len());
            let replaced = start..rng.random_range(start..old_stops.len());

            let mut route = Route::of(instance, 0, &old_stops);
            let splice = Splice { replaced: replaced.clone(), stops: new_stops };
            let predicted = route.totals_with(instance, &instance.legs, &splice);
            let unchanged = Unchanged { head: start, tail: old_stops.len() - replaced.end };
            route.stops.splice(replaced, new_stops.iter().copied());
            route.evaluate(instance, unchanged);

            let replay = Route::of(instance, 0, &route.stops);
            assert_eq!((route.totals, &route.gaps), (replay.totals, &replay.gaps), "seed {seed}");
            // Under these rules, how late a late route is depends on where it is cut.
            let uses = &instance.uses;
            if replay.totals.hours.late > 0 && (uses.several_windows || uses.breaks || uses.dues) {
                assert!(predicted.hours.late > 0, "seed {seed}");
            } else {
                assert_eq!(predicted, replay.totals, "seed {seed}");
            }
            on_time += usize::from(replay.totals.hours.late == 0);
        }
    }
    assert!(on_time > 8000, "only {on_time} routes were on time");
}

#[test]
fn no_call_costs_less_in_promises_than_their_count_says() {
    let mut charged = 0;
    for seed in 0..640 {
        let mut rng = Rng::seed_from_u64(seed);
        // With promises and without `due`, whose price would count as well.
        let bench = Bench::new(&random_problem(64 + seed % 32, &mut rng));
        let instance = &bench.instance;
        let mut stops = random_stops(instance, &mut rng);
        stops.truncate(rng.random_range(3..=stops.len()));
        let whole = Route::of(instance, 0, &stops);
        for position in (0..stops.len()).filter(|&position| stops[position].is_call() && whole.totals.hours.late == 0) {
            let rest = Route::of(instance, 0, &[&stops[..position], &stops[position + 1..]].concat());
            let drives = [position, position + 1].map(|gap| whole.gaps[gap].duration);
            let site = stops[position].site();
            let bound =
                rest.promised().unwrap().hours_yielding_to(instance, &instance.shifts[0], position, site, drives);
            assert!(bound.late_cost <= whole.totals.hours.late_cost, "seed {seed}");
            charged += usize::from(bound.late_cost > 0);
        }
    }
    assert!(charged > 100, "only {charged} calls broke a promise");
}
