//! On a tight day, nothing that fits is left out, and the urgent tasks least of all.

use serde_json::{Value, json};

use super::{delivery, distance, planted_cost, route, search, shuffled, somewhere, van};
use crate::support::generate::{Dice, seeds};
use crate::support::{Json, at, problem};

/// A day that is built route by route, so that a full plan is known.
#[derive(Default)]
struct Day {
    tasks: Vec<Value>,
    vans: Vec<Value>,
    routes: Vec<Value>,
}

impl Day {
    fn add(&mut self, van: Value, round: Vec<Value>) {
        self.routes.push(route(&van, &round));
        self.vans.push(van);
        self.tasks.extend(round);
    }

    /// Adds a van whose hours, and the windows of whose `round`, leave little room for another order of calls.
    fn add_timed(&mut self, van: Value, mut round: Vec<Value>) {
        const SERVICE: f64 = 10.0;
        const SLACK: f64 = 15.0;
        let mut here = at(0, 0);
        let mut time = 0.0;
        for task in &mut round {
            time += distance(&here, &task["location"]);
            here = task["location"].clone();
            task["windows"] = json!([{"earliest": (time - SLACK).max(0.0).floor(), "latest": (time + SLACK).ceil()}]);
            task["service"] = json!(SERVICE);
            time += SERVICE;
        }
        let back = time + distance(&here, &at(0, 0));
        self.add(van.set("/availability/0/latest", back.ceil() + 1.0), round);
    }

    /// The search serves every planted task, whatever becomes of the `others`.
    #[track_caller]
    fn assert_served_beside(self, others: Vec<Value>, dice: &mut Dice, seed: u64) {
        let optional: Vec<_> = others.iter().map(|task| task["id"].clone()).collect();
        let problem = problem(shuffled([self.tasks, others].concat(), dice), self.vans);
        let unassigned: Value = optional.iter().map(|id| json!({"task": id})).collect();
        planted_cost(&problem, &json!({"routes": self.routes, "unassigned": unassigned}));
        let left_out = search(&problem)["unassigned"].each("task");
        let missed: Vec<_> = left_out.items().iter().filter(|id| !optional.contains(id)).collect();
        assert!(missed.is_empty(), "seed {seed}: {missed:?}");
    }
}

/// `count` random sizes that add up to `total`.
fn cut(total: usize, count: usize, dice: &mut Dice) -> Vec<usize> {
    let weights: Vec<_> = (0..count).map(|_| dice.roll(1, 20)).collect();
    let sum: usize = weights.iter().sum();
    let mut sizes: Vec<_> = weights.iter().map(|weight| total * weight / sum).collect();
    sizes[0] += total - sizes.iter().sum::<usize>();
    sizes
}

fn round_of(count: usize, van: usize, dice: &mut Dice) -> Vec<Value> {
    (0..count).map(|call| delivery(format!("{van}-{call}"), somewhere(dice), 1)).collect()
}

#[test]
fn a_fleet_that_is_nearly_full_in_two_dimensions_takes_everything() {
    for seed in seeds(3) {
        let mut dice = Dice::new(seed);
        let mut day = Day::default();
        for number in 0..14 {
            let mut round = round_of(5, number, &mut dice);
            let weights = cut(776, 5, &mut dice);
            let volumes = cut(582, 5, &mut dice);
            for (call, task) in round.iter_mut().enumerate() {
                task["quantity"] = json!({"kg": weights[call], "litres": volumes[call]});
            }
            // Both are 97% full.
            day.add(van(format!("van {number}"), json!({"kg": 800, "litres": 600})), round);
        }
        day.assert_served_beside(Vec::new(), &mut dice, seed);
    }
}

#[test]
fn scarce_skills_are_kept_for_the_tasks_that_need_them() {
    const SKILLS: [&str; 6] = ["cold", "lift", "gas", "cash", "crane", "keys"];
    for seed in seeds(3) {
        let mut dice = Dice::new(seed);
        let mut day = Day::default();
        for number in 0..12 {
            let skills = [SKILLS[number % 6], SKILLS[(number + dice.roll(1, 5)) % 6]];
            let mut round = round_of(5, number, &mut dice);
            for task in &mut round {
                if dice.chance(0.5) {
                    task["requires"] = json!([dice.pick(&skills)]);
                }
            }
            day.add_timed(van(format!("van {number}"), 5).set("/skills", json!(skills)), round);
        }
        day.assert_served_beside(Vec::new(), &mut dice, seed);
    }
}

#[test]
fn every_urgent_task_is_served_before_any_other() {
    for seed in seeds(3) {
        let mut dice = Dice::new(seed);
        let mut day = Day::default();
        for number in 0..6 {
            let round = round_of(12, number, &mut dice).into_iter().map(|task| task.set("/priority", 5));
            day.add_timed(van(format!("van {number}"), 99), round.collect());
        }
        let routine = |number| delivery(format!("routine {number}"), somewhere(&mut dice), 1).set("/service", 10);
        let others = (0..28).map(routine).collect();
        day.assert_served_beside(others, &mut dice, seed);
    }
}
