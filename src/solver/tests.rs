//! Each operator by itself, and the parts of the engine, on tiny instances along the x axis.

use std::collections::BTreeSet;

use serde_json::{Value, json};

use super::chain::Chain;
use super::instance::{Instance, Stop};
use super::operators::{MoveContext, Operator};
use super::route::Route;
use super::score::Penalty;
use super::solution::Solution;
use super::*;
use crate::model::Preset;

/// Tasks are `(name, x, quantity)`: a name that starts with `p` is a pickup. Vehicles are `(x of both ends, capacity)`.
pub(super) fn problem(tasks: &[(&str, i32, u32)], vehicles: &[(i32, u32)]) -> Value {
    let at = |x: i32| json!({"x": x, "y": 0});
    let task = |&(id, x, quantity): &(&str, i32, u32)| json!({"id": id, "kind": if id.starts_with('p') { "pickup" } else { "delivery" }, "location": at(x), "quantity": quantity});
    let vehicle = |(id, &(x, capacity)): (usize, &(i32, u32))| json!({"id": id, "capacity": capacity, "availability": [{"origin": at(x), "destination": at(x)}]});
    json!({"depot": {"location": at(0)}, "tasks": tasks.iter().map(task).collect::<Value>(), "vehicles": vehicles.iter().enumerate().map(vehicle).collect::<Value>()})
}

pub(super) struct Bench {
    problem: Problem,
    networks: Networks,
    pub instance: Instance,
}

impl Bench {
    pub fn new(problem: &Value) -> Self {
        let problem = Problem::from_json(problem.to_string().as_bytes()).unwrap();
        let networks =
            Networks::of(&problem, |_, travel| crate::travel::Network::without_router(travel).ok_or(())).unwrap();
        let instance = start::prepare(&problem, &networks, &[], Purpose::Search);
        Self { problem, networks, instance }
    }

    /// From words such as `| a:5`, in which the bar is the depot.
    fn stops(&self, outline: &str) -> Vec<Stop> {
        let stop = |word: &str| match word.split_once(':') {
            Some((id, share)) => Stop::call(&self.instance, self.problem.task_positions()[id], share.parse().unwrap()),
            None => Stop::depot(&self.instance, 0),
        };
        outline.split_whitespace().map(stop).collect()
    }

    /// Routes are separated by slashes.
    fn solution(&self, outline: &str) -> Solution<'_> {
        let mut solution = Solution::empty(&self.instance);
        for (shift, words) in outline.split('/').enumerate() {
            solution.edit(shift, |route| route.extend(&self.stops(words)));
        }
        solution.commit();
        solution
    }

    /// A feasible solution also goes through the checker.
    fn outline(&self, solution: &Solution) -> String {
        let routes = Snapshot::of(solution).itineraries(&self.instance, &self.problem);
        let (report, _) = crate::check::check_itineraries(&self.problem, &self.networks, &routes);
        assert_eq!(report.valid, solution.is_feasible());
        let word = |stop: &Stop| {
            if stop.is_depot() { "|".into() } else { format!("{}:{}", self.problem.tasks[stop.task()].id, stop.share) }
        };
        let route = |shift| solution.route(shift).stops.iter().map(word).collect::<Vec<_>>().join(" ");
        (0..self.instance.shifts.len()).map(route).collect::<Vec<_>>().join(" / ").trim().to_owned()
    }

    /// All that `operator` makes of `start` in many tries. Each is undone, which must restore everything.
    fn neighbours(&self, operator: Operator, start: &str) -> BTreeSet<String> {
        let mut solution = self.solution(start);
        let settings = Settings::of(Preset::Paper, &solution, Outset::default());
        let moves = Settings::of(Preset::Default, &solution, Outset { is_crowded: true, ..Outset::default() }).moves;
        let mut context = MoveContext::new(Rng::seed_from_u64(1), settings.penalty, moves);
        let before = (self.outline(&solution), solution.score().clone(), solution.hash());
        let neighbour = |_| {
            let made =
                operator.apply(&mut solution, &mut context, Penalty::PROHIBITIVE).then(|| self.outline(&solution));
            assert!(made.is_none() || solution.score().shortfall <= before.1.shortfall);
            solution.undo();
            assert_eq!((self.outline(&solution), solution.score().clone(), solution.hash()), before);
            made
        };
        (0..400).filter_map(neighbour).collect()
    }
}

#[track_caller]
fn assert_reaches(operator: Operator, problem: &Value, start: &str, goal: &str) {
    let found = Bench::new(problem).neighbours(operator, start);
    assert!(found.contains(goal), "{found:?}");
}

#[track_caller]
fn assert_only(operator: Operator, problem: &Value, start: &str, all: &[&str]) {
    let found = Bench::new(problem).neighbours(operator, start);
    assert_eq!(found, all.iter().map(|&outline| outline.to_owned()).collect());
}

#[test]
fn relocate_moves_a_visit_and_brings_or_drops_depot_visits() {
    let tasks = problem(&[("a", 5, 2), ("p", 9, 3)], &[(0, 9), (20, 9)]);
    assert_only(Operator::Relocate, &tasks, "| a:2 / p:3 |", &["/ p:3 | a:2", "| a:2 p:3 | /"]);
}

#[test]
fn two_calls_at_one_task_merge() {
    let tasks = problem(&[("a", 5, 7)], &[(0, 9), (1, 9)]);
    assert_only(Operator::Relocate, &tasks, "| a:4 / | a:3", &["/ | a:7", "| a:7 /"]);
}

#[test]
fn exchange_swaps_two_visits() {
    let tasks = problem(&[("a", 5, 5), ("p", 9, 3)], &[(0, 9), (20, 9)]);
    assert_only(Operator::Exchange, &tasks, "| a:5 / p:3 |", &["p:3 | / | a:5"]);
}

#[test]
fn relocate_split_trades_a_share_for_as_much_of_another_task() {
    let tasks = problem(&[("a", 5, 7), ("b", 9, 6)], &[(0, 9), (1, 9)]);
    assert_only(Operator::RelocateSplit, &tasks, "| a:4 / | a:3 b:6", &["| b:4 / | a:7 b:2"]);
}

#[test]
fn repair_hands_on_exactly_the_excess() {
    let tasks = problem(&[("a", 5, 7), ("b", 9, 1), ("c", 20, 1)], &[(0, 6), (1, 9)]);
    assert_only(Operator::Repair, &tasks, "| a:7 b:1 / | c:1", &["| a:5 b:1 / | a:2 c:1", "| a:7 / | b:1 c:1"]);
    assert_only(Operator::Repair, &tasks, "| a:5 b:1 / | a:2 c:1", &[]);
}

#[test]
fn change_vehicle_moves_what_fits() {
    assert_only(Operator::ChangeVehicle, &problem(&[("a", 5, 7)], &[(0, 9), (1, 4)]), "| a:7 /", &["| a:3 / | a:4"]);
}

#[test]
fn strings_untangle_routes_and_split_where_that_saves_a_vehicle() {
    let crossed = problem(&[("a", 10, 1), ("b", -10, 1), ("c", 11, 1), ("d", -11, 1)], &[(0, 2), (0, 2), (0, 2)]);
    let bench = Bench::new(&crossed);
    let found = bench.neighbours(Operator::Strings, "| a:1 b:1 / | c:1 d:1 /");
    assert_eq!(found.iter().map(|outline| bench.solution(outline).score().cost / 1_000_000).min(), Some(44));
    let heavy = Bench::new(&problem(&[("a", 50, 6), ("b", 50, 6), ("c", 50, 6)], &[(0, 9); 9]));
    let found = heavy.neighbours(Operator::Strings, "| a:6 / | b:6 / | c:6");
    assert!(found.iter().any(|outline| outline.matches('|').count() == 2));
}

#[test]
fn tasks_at_other_hours_are_farther_neighbours_only_where_shifts_are_short() {
    let mut day = problem(&[("a", 10, 1), ("near_but_late", 11, 1), ("far", 20, 1)], &[(0, 9); 2]);
    for (task, opens) in [0, 900, 0].into_iter().enumerate() {
        day["tasks"][task]["windows"] = json!([{"earliest": opens, "latest": opens + 100}]);
    }
    let neighbours = |day: &Value| Bench::new(day).instance.neighbours(0).collect::<Vec<_>>();
    assert_eq!(neighbours(&day), [0, 1, 2]);
    day["vehicles"][0]["availability"][0]["latest"] = 500.into();
    day["vehicles"][1]["availability"][0]["earliest"] = 500.into();
    assert_eq!(neighbours(&day), [0, 2, 1]);
}

#[test]
fn whole_first_splits_only_what_has_no_place_whole_within_the_allowance() {
    let bench = Bench::new(&problem(&[("a", 50, 6), ("b", 50, 6), ("c", 50, 6)], &[(0, 9); 9]));
    let served = |whole_first, allowance| {
        let mut solution = bench.solution("| a:6 / | b:6");
        let options = insert::InsertionOptions { safe: false, whole_first, ..insert::InsertionOptions::THOROUGH };
        assert!(insert::Inserter::default().serve(&mut solution, 2, &options, allowance, &mut Rng::seed_from_u64(1)));
        bench.outline(&solution).matches("c:").count()
    };
    let less_than_a_route = bench.solution("| a:6").score().cost / 2;
    assert_eq!(served(false, insert::AT_ANY_COST), 2);
    assert_eq!(served(true, insert::AT_ANY_COST), 1);
    assert_eq!(served(true, less_than_a_route), 2);
}

#[test]
fn trade_gives_a_day_or_its_end_to_another_vehicle() {
    let tasks = problem(&[("a", 5, 9), ("b", 9, 9)], &[(-30, 9), (9, 9)]);
    assert_reaches(Operator::Trade, &tasks, "| a:9 | b:9 /", "/ | a:9 | b:9");
    assert_reaches(Operator::Trade, &tasks, "| a:9 / | b:9", "/ | a:9 | b:9");
}

#[test]
fn legs_change_places_and_direction() {
    let tasks = problem(&[("a", 5, 4), ("b", 9, 4), ("c", 7, 9)], &[(1, 9)]);
    assert_reaches(Operator::MoveTrip, &tasks, "| a:4 b:4 | c:9", "| c:9 | a:4 b:4");
    assert_reaches(Operator::MoveTrip, &tasks, "| a:4 b:4 | c:9", "| b:4 a:4 | c:9");
}

#[test]
fn opening_and_forcing_go_where_greedy_insertion_would_not_and_closing_undoes_it() {
    let tasks = problem(&[("a", 5, 1)], &[(1, 9), (40, 9)]);
    assert_only(Operator::Activate, &tasks, "| a:1 /", &["/ | a:1"]);
    assert_reaches(Operator::EmptyRoute, &tasks, "/ | a:1", "| a:1 /");
    let tasks = problem(&[("a", 5, 1), ("b", 6, 1)], &[(1, 9), (40, 9)]);
    assert_reaches(Operator::Force, &tasks, "| a:1 / | b:1", "/ | a:1 b:1");
}

/// Vehicles are `(capacity, fixed cost)`, at the depot, and make one trip.
fn priced_fleet(tasks: &[(&str, i32, u32)], vehicles: &[(u32, u32)]) -> Value {
    let mut problem = problem(tasks, &vehicles.iter().map(|&(capacity, _)| (0, capacity)).collect::<Vec<_>>());
    for (position, &(_, fixed)) in vehicles.iter().enumerate() {
        problem["vehicles"][position]["cost"] = json!({"fixed": fixed});
        problem["vehicles"][position]["max_depot_visits"] = 1.into();
    }
    problem
}

#[test]
fn merging_puts_one_truck_in_the_place_of_several_vans() {
    let fleet = priced_fleet(&[("a", 5, 1), ("b", 6, 1), ("c", 7, 1)], &[(1, 10), (1, 10), (1, 10), (3, 25)]);
    assert_reaches(Operator::Merge, &fleet, "| a:1 / | b:1 / | c:1 /", "/  /  / | a:1 b:1 c:1");
}

#[test]
fn swapping_vehicles_gives_the_long_route_to_the_cheap_one() {
    let mut fleet = priced_fleet(&[("a", 5, 1), ("b", -50, 1)], &[(1, 0), (1, 0)]);
    fleet["vehicles"][1]["cost"]["per_distance"] = 3.into();
    assert_only(Operator::SwapVehicles, &fleet, "| a:1 / | b:1", &["| a:1 / | b:1", "| b:1 / | a:1"]);
}

#[test]
fn a_changed_route_goes_to_the_cheapest_vehicle_that_holds_it() {
    let fleet = priced_fleet(&[("a", 5, 2), ("b", 6, 2)], &[(9, 90), (4, 40), (3, 30)]);
    let found = Bench::new(&fleet).neighbours(Operator::Strings, "| a:2 b:2 / /");
    assert!(found.iter().any(|outline| outline.starts_with("/ |") && outline.ends_with('/')), "{found:?}");
    assert!(found.iter().all(|outline| outline.starts_with('/')), "{found:?}");
}

#[test]
fn resequencing_puts_a_long_run_in_order_even_where_the_way_back_is_longer() {
    const CALLS: usize = 60;
    let names: Vec<_> = (1..=CALLS).map(|number| format!("t{number}")).collect();
    let tasks: Vec<_> = names.iter().zip(1..).map(|(name, x)| (name.as_str(), x, 1)).collect();
    let line = problem(&tasks, &[(0, 99)]);

    // The same line up a hill, where climbing takes three times as long.
    let mut hill = line.clone();
    let leg = |from: usize, to: usize| if to > from { 3 * (to - from) } else { from - to };
    let row = |from| (0..=CALLS).map(|to| leg(from, to)).collect::<Value>();
    hill["travel"] = json!({"type": "matrix", "durations": (0..=CALLS).map(row).collect::<Value>()});
    hill["depot"]["location"] = json!({"index": 0});
    hill["vehicles"][0]["availability"] = json!([{"origin": {"index": 0}, "destination": {"index": 0}}]);
    for number in 1..=CALLS {
        hill["tasks"][number - 1]["location"] = json!({"index": number});
    }

    let shuffled: String = (0..CALLS).map(|step| format!(" {}:1", names[step * 7 % CALLS])).collect();
    for (problem, shortest) in [(line, 2 * CALLS), (hill, 4 * CALLS)] {
        let bench = Bench::new(&problem);
        let mut solution = bench.solution(&format!("|{shuffled}"));
        let mut context = MoveContext::new(Rng::seed_from_u64(1), Penalty::STRICT, Default::default());
        for _ in 0..20 {
            Operator::Resequence.apply(&mut solution, &mut context, Penalty::PROHIBITIVE);
            solution.commit();
        }
        assert_eq!(bench.outline(&solution).matches(':').count(), CALLS);
        assert_eq!(solution.route(0).totals.distance, shortest as i64 * 1_000_000);
    }
}

#[test]
fn a_bridge_serves_two_tasks_that_only_reach_the_depot_together() {
    let mut tasks = problem(&[("a", 0, 1), ("b", 0, 1)], &[(0, 9)]);
    let places = [
        "/depot/location",
        "/vehicles/0/availability/0/origin",
        "/vehicles/0/availability/0/destination",
        "/tasks/0/location",
        "/tasks/1/location",
    ];
    for (place, index) in places.iter().zip([0, 0, 0, 1, 2]) {
        *tasks.pointer_mut(place).unwrap() = json!({"index": index});
    }
    tasks["travel"] = json!({"type": "matrix", "durations": [[0, 1, null], [null, 0, 1], [1, null, 0]]});
    assert_only(Operator::Strings, &tasks, "", &[""]);
    assert_reaches(Operator::Bridge, &tasks, "", "| a:1 b:1");
}

#[test]
fn the_three_violations_are_priced_at_four_a_unit() {
    let mut tasks = problem(&[("a", 5, 7), ("p", 9, 2)], &[(0, 6)]);
    tasks["tasks"][1]["windows"] = json!([{"latest": 6}]);
    let bench = Bench::new(&tasks);
    let penalty = Settings::of(Preset::Paper, &bench.solution(""), Outset::default()).penalty;
    let price =
        |outline| (penalty.of(&Route::of(&bench.instance, 0, &bench.stops(outline)).violation) as f64 / 1e6).round();
    assert_eq!(["| a:6", "| a:7", "a:5", "p:2 |", "p:2"].map(price), [0.0, 4.0, 20.0, 12.0, 20.0]);
}

#[test]
fn the_greedy_start_takes_the_longest_availability_the_nearest_task_and_as_much_as_fits() {
    let mut tasks = problem(&[("b", 9, 8), ("a", 5, 6), ("p", 2, 3)], &[(1, 9), (1, 10)]);
    tasks["vehicles"][0]["availability"][0]["latest"] = 500.into();
    let bench = Bench::new(&tasks);
    let mut solution = Solution::empty(&bench.instance);
    start::dynamic_greedy(&mut solution, &Budget::unlimited());
    assert_eq!(bench.outline(&solution), "| b:4 / p:3 | a:6 b:4");
}

#[test]
fn the_tabu_list_keeps_a_chain_from_going_straight_back() {
    let bench = Bench::new(&problem(&[("a", 5, 1)], &[(-1, 9), (-2, 9), (-3, 9)]));
    let visited = |tabu_length| {
        let settings = Settings { tabu_length, ..Settings::of(Preset::Paper, &bench.solution(""), Outset::default()) };
        let mut chain = Chain::new(bench.solution("| a:1"), &settings, Rng::seed_from_u64(1));
        let step = |_| {
            chain.step(1e12, 100, &Budget::unlimited());
            chain.solution.committed().used[0]
        };
        (0..4).map(step).collect::<Vec<_>>()
    };
    assert_eq!((visited(0), visited(8)), (vec![1, 0, 1, 0], vec![1, 2, 2, 2]));
}
