//! Tiny problems reach the optimum that brute force finds, and never beat it.

use crate::support::brute_force::{optimum, rank_of};
use crate::support::generate::{Recipe, seeds};
use crate::support::{Json, solve};

fn compare(rules: f64, count: u64) {
    let (mut compared, mut misses) = (0, Vec::new());
    for seed in seeds(count) {
        let problem =
            Recipe { most_tasks: 3, most_vehicles: 3, largest: 3, rules }.problem(seed).set("/search/iterations", 4000);
        let Some(best) = optimum(&problem) else { continue };
        let found = rank_of(&problem, &solve(&problem));
        compared += 1;
        misses.extend(
            (found.0 != best.0 || (found.1 - best.1).abs() > 0.005)
                .then(|| format!("seed {seed}: {found:?}, optimum {best:?}\n{problem}")),
        );
    }
    assert!(compared > 0 && misses.is_empty(), "{} of {compared}:\n{}", misses.len(), misses.join("\n"));
}

#[test]
fn with_the_core_rules() {
    compare(0.0, 150);
}

#[test]
fn with_random_mixes_of_all_rules() {
    compare(0.25, 250);
}
