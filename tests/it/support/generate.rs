//! Seeded random problems, unfriendly on purpose.

use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};
use serde_json::{Value, json};

use super::Json;

pub struct Dice(Xoshiro256PlusPlus);

impl Dice {
    pub fn new(seed: u64) -> Self {
        Self(Xoshiro256PlusPlus::seed_from_u64(seed))
    }

    pub fn roll(&mut self, least: usize, most: usize) -> usize {
        self.0.random_range(least..=most)
    }

    pub fn chance(&mut self, probability: f64) -> bool {
        self.0.random_bool(probability)
    }

    pub fn pick<'a, T>(&mut self, items: &'a [T]) -> &'a T {
        &items[self.roll(0, items.len() - 1)]
    }

    /// Null, which means absent, unless the chance comes up.
    pub fn maybe<T: Into<Value>>(&mut self, probability: f64, make: impl FnOnce(&mut Self) -> T) -> Value {
        if self.chance(probability) { make(self).into() } else { Value::Null }
    }
}

/// The seeds of a property test: all `count` in CI, and else every fifth, unless they are fewer than that.
/// `SPAREHAUL_TEST_SEEDS=FIRST..END` picks others, for a longer hunt or to repeat one.
pub fn seeds(count: u64) -> impl Iterator<Item = u64> {
    let chosen = std::env::var("SPAREHAUL_TEST_SEEDS").ok();
    match chosen.as_ref().and_then(|range| range.split_once("..")) {
        Some((first, end)) => (first.parse().unwrap()..end.parse().unwrap()).step_by(1),
        None if count < 5 || std::env::var_os("SPAREHAUL_TEST_ALL").is_some() => (0..count).step_by(1),
        None => ((count - 1) % 5..count).step_by(5),
    }
}

#[derive(Clone, Copy)]
pub struct Recipe {
    pub most_tasks: usize,
    pub most_vehicles: usize,
    /// The largest quantity. Up to 3, quantities are whole, so that brute force can list their shares.
    pub largest: usize,
    /// How often each rule of real orders and fleets is used.
    pub rules: f64,
}

const MATRIX_SIZE: usize = 7;

struct Generator {
    dice: Dice,
    recipe: Recipe,
    has_matrix: bool,
    has_dimensions: bool,
    /// Coordinates are multiples of this, so a large one makes many of them equal.
    grid: usize,
}

impl Recipe {
    pub fn problem(self, seed: u64) -> Value {
        let mut dice = Dice::new(seed);
        let (has_matrix, has_dimensions, grid) =
            (dice.chance(0.35), dice.chance(self.rules), *dice.pick(&[1, 1, 1, 20]));
        Generator { dice, recipe: self, has_matrix, has_dimensions, grid }.problem(seed)
    }
}

/// Makes the time of departure matter in `problem`: several narrow windows at each task, and vehicles that are free
/// all day but paid by time or limited in duration.
pub fn with_several_windows(mut problem: Value, seed: u64) -> Value {
    // Another stream than the one that made the problem.
    let mut dice = Dice::new(!seed);
    let windows = |dice: &mut Dice, widest: usize| {
        let mut windows = Vec::new();
        for third in 0..3 {
            let opens = 200 * third + dice.roll(0, 180);
            windows.push(json!({"earliest": opens, "latest": opens + dice.roll(0, widest)}));
        }
        windows.rotate_left(dice.roll(0, 2));
        windows
    };
    problem["depot"]["windows"] = dice.maybe(0.4, |dice| windows(dice, 120));
    for task in problem["tasks"].as_array_mut().unwrap() {
        task["windows"] = dice.maybe(0.9, |dice| windows(dice, 50));
    }
    for vehicle in problem["vehicles"].as_array_mut().unwrap() {
        let hours = json!({"earliest": dice.roll(0, 40), "latest": dice.maybe(0.7, |dice| dice.roll(450, 750))});
        vehicle["availability"] = json!([vehicle["availability"][0].clone().with(hours)]);
        let is_paid_by_time = dice.chance(0.6);
        vehicle["cost"] = json!({"per_time": if is_paid_by_time { *dice.pick(&[0.3, 1.0]) } else { 0.0 }});
        vehicle["max_duration"] = dice.maybe(if is_paid_by_time { 0.3 } else { 1.0 }, |dice| dice.roll(80, 260));
    }
    problem
}

impl Generator {
    fn problem(&mut self, seed: u64) -> Value {
        let least = |most: usize| if seed % 16 == 15 { 0 } else { most.div_ceil(2) };
        let Recipe { most_tasks, most_vehicles, .. } = self.recipe;
        let (tasks, vehicles) =
            (self.dice.roll(least(most_tasks), most_tasks), self.dice.roll(least(most_vehicles), most_vehicles));
        let holes = *self.dice.pick(&[0.0, 0.1, 0.3]);
        let travel = match self.has_matrix {
            true => {
                json!({"type": "matrix", "durations": self.matrix(holes), "distances": self.dice.chance(0.5).then(|| self.matrix(0.0))})
            }
            false => {
                json!({"type": "euclidean", "speed": self.dice.pick(&[1.0, 1.0, 1.7]), "rounding": self.dice.pick(&["none", "nearest", "truncate_tenths"])})
            }
        };
        json!({
            "depot": {"location": self.location(), "windows": self.windows(0.2, 200), "service": self.dice.maybe(0.4, |dice| dice.roll(0, 8))},
            "tasks": (0..tasks).map(|number| self.task(number)).collect::<Value>(),
            "vehicles": (0..vehicles).map(|number| self.vehicle(number)).collect::<Value>(),
            "travel": travel,
            "rules": {"split": self.dice.chance(0.85), "repeat_visits": self.dice.chance(0.2)},
            "search": {"seed": seed},
        })
    }

    fn matrix(&mut self, holes: f64) -> Value {
        let mut cell = |row, column| {
            if row == column { 0.into() } else { self.dice.maybe(1.0 - holes, |dice| dice.roll(0, 400) as f64 / 8.0) }
        };
        (0..MATRIX_SIZE).map(|row| (0..MATRIX_SIZE).map(|column| cell(row, column)).collect::<Value>()).collect()
    }

    fn location(&mut self) -> Value {
        let [x, y] = [(); 2].map(|()| self.dice.roll(0, 40) / self.grid * self.grid);
        if self.has_matrix { json!({"index": self.dice.roll(0, MATRIX_SIZE - 1)}) } else { json!({"x": x, "y": y}) }
    }

    fn windows(&mut self, probability: f64, widest: usize) -> Value {
        let window = |dice: &mut Dice| {
            let (opens, is_tight) = (dice.roll(0, 200), dice.chance(0.2));
            let closes = opens + if is_tight { 0 } else { dice.roll(0, widest) };
            json!({"earliest": dice.maybe(0.9, |_| opens), "latest": dice.maybe(0.9, |_| closes)})
        };
        self.dice.maybe(probability, |dice| (0..dice.roll(1, 3)).map(|_| window(dice)).collect::<Value>())
    }

    fn amount(&mut self, least: usize, most: usize) -> Value {
        let [first, second] = [(); 2].map(|()| self.dice.roll(least, most));
        match self.has_dimensions {
            true => json!({"kg": first, "m3": second as f64 / 10.0}),
            false if self.recipe.largest > 3 && self.dice.chance(0.15) => {
                json!(first as f64 + self.dice.pick(&[0.5, 0.125, 1.0 / 3.0]))
            }
            false => json!(first),
        }
    }

    fn task(&mut self, number: usize) -> Value {
        let (rules, largest, is_delivery) = (self.recipe.rules, self.recipe.largest, self.dice.chance(0.55));
        let goods = if self.dice.chance(if self.has_dimensions { 0.6 } else { rules }) {
            let counts: &[usize] = if largest <= 3 { [&[2][..], &[1, 1]][self.dice.roll(0, 1)] } else { &[3, 1, 2] };
            let parcel =
                |(id, count)| json!({"id": id, "size": self.amount(0, largest.div_ceil(3).max(2)), "count": count});
            json!({"parcels": (0..).zip(counts).map(parcel).collect::<Value>()})
        } else {
            let least = usize::from(self.dice.chance(0.9));
            json!({"quantity": self.amount(least, largest * least)})
        };
        goods.with(json!({
            "id": format!("t{number}"),
            "kind": if is_delivery { "delivery" } else { "pickup" },
            "location": self.location(),
            "windows": self.windows(0.6, 90),
            "service": self.dice.maybe(0.6, |dice| dice.roll(0, 12)),
            "split": self.dice.maybe(0.2, |dice| dice.chance(0.5)),
            "service_per_unit": self.dice.maybe(rules, |dice| dice.roll(1, 60) as f64 / largest as f64),
            "max_visits": self.dice.maybe(rules, |dice| dice.roll(1, 3)),
            "min_share": self.dice.maybe(rules, |dice| dice.roll(1, largest.div_ceil(2))),
            "partial": self.dice.maybe(rules, |_| true),
            "priority": self.dice.maybe(rules, |dice| dice.roll(0, 2) * 50),
            "ready": self.dice.maybe(if is_delivery { rules } else { 0.0 }, |dice| dice.roll(0, 150)),
            "requires": self.dice.maybe(rules, |dice| [*dice.pick(&["cold", "lift"])]),
        }))
    }

    fn vehicle(&mut self, number: usize) -> Value {
        let (rules, largest) = (self.recipe.rules, self.recipe.largest);
        let (opens, length) = (self.dice.roll(0, 80), self.dice.roll(60, 320));
        let mut spans = vec![(self.dice.maybe(0.9, |_| opens), json!(opens + length))];
        if self.dice.chance(0.2) {
            spans.push((json!(opens + length), self.dice.maybe(0.5, |_| opens + 2 * length)));
        }
        let span = |(earliest, latest)| json!({"origin": self.location(), "destination": self.dice.chance(0.75).then(|| self.location()), "earliest": earliest, "latest": latest});
        let availability: Value = spans.into_iter().map(span).collect();
        let cost = |dice: &mut Dice| json!({"fixed": dice.pick(&[0, 0, 35]), "per_distance": dice.pick(&[0.0, 0.4, 1.0, 2.5]), "per_time": dice.pick(&[0.0, 0.3, 1.0]), "detour_only": dice.chance(0.4)});
        json!({
            "id": format!("v{number}"),
            "capacity": self.amount(largest.div_ceil(3), largest + largest / 3),
            "availability": availability,
            "skills": self.dice.maybe((3.0 * rules).min(0.8), |dice| *dice.pick(&[&["cold"][..], &["lift"], &["cold", "lift"]])),
            "cost": self.dice.maybe((2.0 * rules).min(0.8), cost),
            "max_distance": self.dice.maybe(rules, |dice| dice.roll(50, 200)),
            "max_duration": self.dice.maybe(rules, |dice| dice.roll(60, 250)),
            "max_depot_visits": self.dice.maybe(rules, |dice| dice.roll(0, 3)),
        })
    }
}
