//! A compact particle swarm, as a rival for the paper's comparison: `swarm SEED < PROBLEM > PLAN`.
//!
//! The paper does not describe its swarm. Here a particle has a key for each task and each vehicle. Tasks go, in the
//! order of their keys, to the cheapest feasible position; a vehicle's key scales the price of opening it. It reads the
//! `crowd/paper` instances only, and does not split.

use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};
use serde_json::{Value, json};

const PARTICLES: usize = 40;
const GENERATIONS: usize = 150;
/// Clerc and Kennedy's constriction values.
const INERTIA: f64 = 0.729;
const PULL: f64 = 1.494;
const DEPOT: usize = 0;

#[derive(Clone, Copy, Default)]
struct Site {
    opens: f64,
    closes: f64,
    service: f64,
    delivered: f64,
    picked: f64,
}

/// Site 0 is the depot; then come the tasks, and each vehicle's origin and destination.
struct Instance {
    sites: Vec<Site>,
    distances: Vec<Vec<f64>>,
    capacities: Vec<f64>,
    tasks: usize,
}

fn list(value: &Value) -> &[Value] {
    value.as_array().expect("a list")
}

fn number(value: &Value) -> f64 {
    value.as_f64().expect("a number")
}

impl Instance {
    fn new(problem: &Value) -> Self {
        let timed = |span: &Value| Site {
            opens: number(&span["earliest"]),
            closes: number(&span["latest"]),
            ..Site::default()
        };
        let mut all = vec![(&problem["depot"]["location"], Site { closes: f64::MAX, ..Site::default() })];
        for task in list(&problem["tasks"]) {
            let [delivered, picked] =
                ["delivery", "pickup"].map(|kind| if task["kind"] == kind { number(&task["quantity"]) } else { 0.0 });
            all.push((
                &task["location"],
                Site { service: number(&task["service"]), delivered, picked, ..timed(&task["windows"][0]) },
            ));
        }
        for span in list(&problem["vehicles"]).iter().map(|vehicle| &vehicle["availability"][0]) {
            all.extend([(&span["origin"], timed(span)), (&span["destination"], timed(span))]);
        }
        let tenths = |a: &Value, b: &Value| {
            ((number(&a["x"]) - number(&b["x"])).hypot(number(&a["y"]) - number(&b["y"])) * 10.0 + 1e-9).floor() / 10.0
        };
        Self {
            distances: all.iter().map(|from| all.iter().map(|to| tenths(from.0, to.0)).collect()).collect(),
            sites: all.iter().map(|&(_, site)| site).collect(),
            capacities: list(&problem["vehicles"]).iter().map(|vehicle| number(&vehicle["capacity"])).collect(),
            tasks: list(&problem["tasks"]).len(),
        }
    }

    fn is_feasible(&self, route: &[usize], capacity: f64) -> bool {
        let (mut time, mut peak, mut picked, mut stocked) = (self.sites[route[0]].opens, 0.0f64, 0.0, false);
        let keeps_rules = route.windows(2).all(|pair| {
            let site = &self.sites[pair[1]];
            let start = (time + self.distances[pair[0]][pair[1]]).max(site.opens);
            (time, picked) = (start + site.service, picked + site.picked);
            (peak, picked, stocked) = if pair[1] == DEPOT {
                (0.0, 0.0, true)
            } else {
                ((peak + site.delivered).max(picked), picked, stocked)
            };
            start <= site.closes + 1e-9 && peak <= capacity && (stocked || site.delivered == 0.0)
        });
        keeps_rules && picked == 0.0
    }

    /// The distance and the routes that `keys` stand for, if every task finds a place.
    fn decode(&self, keys: &[f64]) -> Option<(f64, Vec<Vec<usize>>)> {
        let mut routes: Vec<_> =
            (0..self.capacities.len()).map(|k| vec![self.tasks + 1 + 2 * k, self.tasks + 2 + 2 * k]).collect();
        let (mut order, mut trial, mut total) = (Vec::from_iter(1..=self.tasks), Vec::new(), 0.0);
        order.sort_by(|a, b| keys[a - 1].total_cmp(&keys[b - 1]));
        for task in order {
            let (forms, mut best, mut bar) =
                ([&[task][..], &[DEPOT, task], &[task, DEPOT], &[DEPOT, task, DEPOT]], None, f64::MAX);
            for (k, route) in routes.iter().enumerate() {
                for (gap, form) in (1..route.len()).flat_map(|gap| forms.map(|form| (gap, form))) {
                    let (from, to, is_idle) = (route[gap - 1], route[gap], route.len() == 2);
                    let (last, inner) =
                        form.iter().fold((from, 0.0), |(here, sum), &site| (site, sum + self.distances[here][site]));
                    let added = inner + self.distances[last][to] - if is_idle { 0.0 } else { self.distances[from][to] };
                    let price = if is_idle { added * keys[self.tasks + k].clamp(0.05, 1.0) } else { added };
                    if price < bar {
                        trial.clone_from(route);
                        trial.splice(gap..gap, form.iter().copied());
                        if self.is_feasible(&trial, self.capacities[k]) {
                            (best, bar) = (Some((k, gap, form, added)), price);
                        }
                    }
                }
            }
            let (k, gap, form, added) = best?;
            routes[k].splice(gap..gap, form.iter().copied());
            total += added;
        }
        Some((total, routes))
    }
}

/// The best keys that the swarm finds.
fn fly(instance: &Instance, rng: &mut Xoshiro256PlusPlus) -> Vec<f64> {
    let size = instance.tasks + instance.capacities.len();
    let mut positions: Vec<Vec<f64>> = (0..PARTICLES).map(|_| (0..size).map(|_| rng.random()).collect()).collect();
    let mut velocities = vec![vec![0.0; size]; PARTICLES];
    let (mut own_best, mut leader): (Vec<_>, _) = (positions.iter().map(|keys| (f64::MAX, keys.clone())).collect(), 0);
    for particle in (0..PARTICLES).cycle().take(PARTICLES * GENERATIONS) {
        let distance = instance.decode(&positions[particle]).map_or(f64::MAX, |(distance, _)| distance);
        if distance < own_best[particle].0 {
            own_best[particle] = (distance, positions[particle].clone());
            leader = if distance < own_best[leader].0 { particle } else { leader };
        }
        for (axis, (key, velocity)) in positions[particle].iter_mut().zip(&mut velocities[particle]).enumerate() {
            let pull: f64 = [particle, leader]
                .iter()
                .map(|&guide| PULL * rng.random::<f64>() * (own_best[guide].1[axis] - *key))
                .sum();
            *velocity = INERTIA * *velocity + pull;
            *key += *velocity;
        }
    }
    own_best.swap_remove(leader).1
}

fn main() {
    let seed = std::env::args().nth(1).and_then(|seed| seed.parse().ok()).expect("usage: swarm SEED < PROBLEM");
    let problem: Value = serde_json::from_reader(std::io::stdin()).expect("a problem");
    let instance = Instance::new(&problem);
    let (_, routes) =
        instance.decode(&fly(&instance, &mut Xoshiro256PlusPlus::seed_from_u64(seed))).expect("a plan for every task");
    let stop = |&site: &usize| match list(&problem["tasks"]).get(site.wrapping_sub(1)) {
        Some(task) => json!({"type": task["kind"], "task": task["id"], "quantity": task["quantity"]}),
        None if site == DEPOT => json!({"type": "depot"}),
        None => json!({"type": if (site - instance.tasks) % 2 == 1 { "origin" } else { "destination" }}),
    };
    let used = routes.iter().zip(list(&problem["vehicles"])).filter(|(route, _)| route.len() > 2);
    let routes: Value = used
        .map(|(route, vehicle)| json!({"vehicle": vehicle["id"], "stops": route.iter().map(stop).collect::<Value>()}))
        .collect();
    println!("{}", json!({"routes": routes}));
}
