//! The optimum of a tiny problem, by listing every route. It shares nothing with the solver or the checker.

mod all_timings;

use std::collections::HashMap;

use serde_json::Value;

use super::Json;

/// The unserved work at priority 100, 50 and 0, in sixths of a task; then the cost.
pub type Rank = ([usize; 3], f64);

/// The smallest part that a task can be cut into.
struct Piece {
    task: usize,
    size: [f64; 2],
    units: f64,
}

/// A stop: the pieces handled there as a bit set, or none at the depot.
type Stop = u32;

struct Tiny<'a> {
    problem: &'a Value,
    tasks: &'a [Value],
    pieces: Vec<Piece>,
    /// Each route's duration beyond the first is charged the second times its square.
    balance: Option<(f64, f64)>,
}

fn or(value: &Value, default: f64) -> f64 {
    value.as_f64().unwrap_or(default)
}

fn dimensions(amount: &Value) -> [f64; 2] {
    amount.as_f64().map_or_else(|| [amount["kg"].number(), amount["m3"].number()], |plain| [plain, 0.0])
}

fn pieces_of(task: &Value) -> Vec<([f64; 2], f64)> {
    match (task["parcels"].as_array(), task["quantity"].as_u64()) {
        (Some(parcels), _) => parcels
            .iter()
            .flat_map(|parcel| vec![(dimensions(&parcel["size"]), 1.0); parcel["count"].number() as usize])
            .collect(),
        (_, Some(0)) => vec![([0.0; 2], 0.0)],
        (_, Some(count)) => {
            let step = task["share_step"].as_f64().map_or(1, |step| step as u64);
            let sizes =
                std::iter::repeat_n(step, (count / step) as usize).chain(Some(count % step).filter(|&rest| rest > 0));
            sizes.map(|size| ([size as f64, 0.0], size as f64)).collect()
        }
        _ => vec![(dimensions(&task["quantity"]), 1.0)],
    }
}

fn level(task: &Value) -> usize {
    2 - or(&task["priority"], 0.0) as usize / 50
}

/// How many units of `task` there are, and of a task of 0 its one visit.
fn size_of(task: &Value) -> f64 {
    pieces_of(task).iter().map(|(_, units)| units).sum::<f64>().max(1.0)
}

/// What the search took `rules.balance` to mean.
fn balance_of(plan: &Value) -> Option<(f64, f64)> {
    let balance = plan["search"].get("balance")?;
    Some((balance["fair_duration"].number(), balance["weight"].number()))
}

fn balance_charge(balance: Option<(f64, f64)>, duration: f64) -> f64 {
    balance.map_or(0.0, |(fair, weight)| weight * (duration - fair).max(0.0).powi(2))
}

pub fn rank_of(problem: &Value, plan: &Value) -> Rank {
    let mut unserved = [0; 3];
    for entry in plan["unassigned"].items() {
        let task = problem["tasks"].items().iter().find(|task| task["id"] == entry["task"]).unwrap();
        let left = entry["parcels"]
            .as_array()
            .map_or(or(&entry["quantity"], 1.0).max(1.0), |parcels| parcels.iter().map(|p| p["count"].number()).sum());
        if task["skip_cost"].is_null() {
            unserved[level(task)] += (6.0 * left / size_of(task)) as usize;
        }
    }
    let charge = |route: &Value| balance_charge(balance_of(plan), route["duration"].number());
    let charges: f64 = plan["routes"].items().iter().map(charge).sum();
    (unserved, plan["summary"]["cost"].number() + or(&plan["summary"]["skip_cost"], 0.0) + charges)
}

/// None if the problem has too many pieces to list. Of `plan` it takes only the charge for balance.
pub fn optimum(problem: &Value, plan: &Value) -> Option<Rank> {
    let tiny = Tiny { balance: balance_of(plan), ..Tiny::of(problem) };
    if tiny.pieces.len() > if problem["rules"]["repeat_visits"] == true { 4 } else { 7 } {
        return None;
    }
    // The cheapest way to serve each set of pieces with each number of visits to each task.
    let mut best = HashMap::from([((0, [0; 4]), 0.0)]);
    for vehicle in problem["vehicles"].items() {
        for span in vehicle["availability"].items() {
            let mut routes = HashMap::new();
            tiny.extend(vehicle, span, &mut Vec::new(), &mut routes);
            for ((served, visits), cost) in best.clone() {
                for (&(more, calls), extra) in routes.iter().filter(|((more, _), _)| served & more == 0) {
                    keep_least(
                        &mut best,
                        (served | more, std::array::from_fn(|task| visits[task] + calls[task])),
                        cost + extra,
                    );
                }
            }
        }
    }
    best.into_iter()
        .filter_map(|((served, visits), cost)| tiny.left_out(served, visits).map(|left| (left.0, cost + left.1)))
        .min_by(|a, b| a.partial_cmp(b).unwrap())
}

type Outcomes = HashMap<(u32, [u8; 4]), f64>;

fn keep_least(outcomes: &mut Outcomes, key: (u32, [u8; 4]), cost: f64) {
    outcomes.entry(key).and_modify(|known| *known = known.min(cost)).or_insert(cost);
}

impl<'a> Tiny<'a> {
    fn of(problem: &'a Value) -> Self {
        let tasks = problem["tasks"].items();
        let pieces = tasks
            .iter()
            .enumerate()
            .flat_map(|(task, spec)| pieces_of(spec).into_iter().map(move |(size, units)| Piece { task, size, units }));
        Self { problem, tasks, pieces: pieces.collect(), balance: None }
    }

    fn all_of(&self, task: usize) -> u32 {
        (0..self.pieces.len()).filter(|&piece| self.pieces[piece].task == task).map(|piece| 1 << piece).sum()
    }

    fn sum(&self, stop: Stop, of: impl Fn(&Piece) -> f64) -> f64 {
        self.pieces.iter().enumerate().filter(|(piece, _)| stop >> piece & 1 == 1).map(|(_, piece)| of(piece)).sum()
    }

    fn task_at(&self, stop: Stop) -> Option<usize> {
        self.pieces.get(stop.trailing_zeros() as usize).map(|piece| piece.task)
    }

    /// The unserved work, and what the optional part of it costs.
    fn left_out(&self, served: u32, visits: [u8; 4]) -> Option<Rank> {
        let mut unserved = [0; 3];
        let mut skip_cost = 0.0;
        for (index, task) in self.tasks.iter().enumerate() {
            let may_split = task["split"].as_bool().unwrap_or(self.problem["rules"]["split"] == true);
            let left =
                (6.0 * self.sum(self.all_of(index) & !served, |piece| piece.units.max(1.0)) / size_of(task)) as usize;
            if f64::from(visits[index]) > if may_split { or(&task["max_visits"], 9.0) } else { 1.0 }
                || (!left.is_multiple_of(6) && task["partial"] != true)
            {
                return None;
            }
            match task["skip_cost"].as_f64() {
                Some(price) => skip_cost += price * left as f64 / 6.0,
                None => unserved[level(task)] += left,
            }
        }
        Some((unserved, skip_cost))
    }

    fn extend(&self, vehicle: &Value, span: &Value, stops: &mut Vec<Stop>, routes: &mut Outcomes) {
        let served: u32 = stops.iter().sum();
        let visits =
            std::array::from_fn(|task| stops.iter().filter(|&&stop| self.task_at(stop) == Some(task)).count() as u8);
        let to_beat = routes.get(&(served, visits)).copied().unwrap_or(f64::INFINITY);
        if served != 0
            && let Some(cost) = self.cost(vehicle, span, stops, to_beat)
        {
            keep_least(routes, (served, visits), cost);
        }
        let mut next = Vec::from_iter((stops.last() != Some(&0)).then_some(0));
        for (index, task) in self
            .tasks
            .iter()
            .enumerate()
            .filter(|&(index, _)| visits[index] == 0 || self.problem["rules"]["repeat_visits"] == true)
        {
            let (all, has) =
                (self.all_of(index), |skill| vehicle["skills"].as_array().is_some_and(|skills| skills.contains(skill)));
            let least = or(&task["min_share"], 0.0).min(self.sum(all, |piece| piece.units));
            let may_call = task["requires"].as_array().into_iter().flatten().all(has)
                && (task["kind"] == "pickup" || stops.contains(&0));
            next.extend((1..=all).filter(|&share| {
                may_call && share & !(all & !served) == 0 && self.sum(share, |piece| piece.units) >= least
            }));
        }
        for stop in next {
            stops.push(stop);
            self.extend(vehicle, span, stops, routes);
            stops.pop();
        }
    }

    /// Distance and duration.
    fn leg(&self, vehicle: &Value, from: &Value, to: &Value) -> Option<(f64, f64)> {
        let travel =
            vehicle["profile"].as_str().map_or(&self.problem["travel"], |name| &self.problem["profiles"][name]);
        Self::leg_by(travel, from, to)
            .map(|(distance, duration)| (distance, duration / or(&vehicle["speed_factor"], 1.0)))
    }

    fn leg_by(travel: &Value, from: &Value, to: &Value) -> Option<(f64, f64)> {
        if let Some((row, column)) = from["index"].as_u64().zip(to["index"].as_u64()) {
            let cell = |table: &Value| table[row as usize][column as usize].as_f64();
            return cell(if travel["distances"].is_null() { &travel["durations"] } else { &travel["distances"] })
                .zip(cell(&travel["durations"]));
        }
        let straight = (from["x"].number() - to["x"].number()).hypot(from["y"].number() - to["y"].number());
        let distance = match travel["rounding"].text() {
            "nearest" => straight.round(),
            "truncate_tenths" => (straight * 10.0 + 1e-9).floor() / 10.0,
            _ => straight,
        };
        Some((distance, distance / travel["speed"].number()))
    }

    fn fits(&self, vehicle: &Value, stops: &[Stop]) -> bool {
        let is_pickup = |&stop: &Stop| self.task_at(stop).is_some_and(|task| self.tasks[task]["kind"] == "pickup");
        let leg_fits = |leg: &[Stop]| {
            (0..=leg.len()).all(|done| {
                let aboard = leg
                    .iter()
                    .enumerate()
                    .filter(|(position, stop)| (*position < done) == is_pickup(stop))
                    .map(|(_, stop)| stop)
                    .sum();
                [0, 1]
                    .iter()
                    .all(|&d| self.sum(aboard, |piece| piece.size[d]) <= dimensions(&vehicle["capacity"])[d] + 1e-9)
            })
        };
        let depot_visits = stops.iter().filter(|&&stop| stop == 0).count() as f64;
        !stops.iter().rev().take_while(|&&stop| stop != 0).any(is_pickup)
            && depot_visits <= or(&vehicle["max_depot_visits"], 99.0)
            && stops.len() as f64 - depot_visits <= or(&vehicle["max_tasks"], 99.0)
            && stops.split(|&stop| stop == 0).all(leg_fits)
    }

    /// None if it breaks a rule, or if its distance alone costs more than `to_beat`.
    fn cost(&self, vehicle: &Value, span: &Value, stops: &[Stop], to_beat: f64) -> Option<f64> {
        if !self.fits(vehicle, stops) {
            return None;
        }
        let mut here = &span["origin"];
        let mut distance = 0.0;
        let mut visits = Vec::new();
        for (position, &stop) in stops.iter().enumerate() {
            let site = self.task_at(stop).map_or(&self.problem["depot"], |task| &self.tasks[task]);
            let (length, drive) = self.leg(vehicle, here, &site["location"])?;
            let service =
                or(&site["service"], 0.0) + or(&site["service_per_unit"], 0.0) * self.sum(stop, |piece| piece.units);
            let loaded = stops[position + 1..].iter().map_while(|&later| self.task_at(later).filter(|_| stop == 0));
            let ready = loaded.map(|task| or(&self.tasks[task]["ready"], 0.0)).fold(0.0, f64::max);
            let drive = drive + if *here == site["location"] { 0.0 } else { or(&site["setup"], 0.0) };
            let [due, late_cost] = ["due", "late_cost"].map(|key| or(&site[key], 0.0));
            visits.push(Visit { drive, windows: windows_of(site), service, ready, due, late_cost });
            here = &site["location"];
            distance += length;
        }
        let is_open = span["destination"].is_null();
        if !is_open {
            let (length, drive) = self.leg(vehicle, here, &span["destination"])?;
            visits.push(Visit { drive, windows: vec![ANY_TIME], ..Visit::default() });
            distance += length;
        }
        if distance > or(&vehicle["max_distance"], f64::INFINITY) + 1e-9 {
            return None;
        }

        let tariff = &vehicle["cost"];
        let is_detour = tariff["detour_only"] == true && !is_open;
        let direct = if is_detour { self.leg(vehicle, &span["origin"], &span["destination"]) } else { None };
        let (free_distance, free_time) = direct.unwrap_or_default();
        let driving =
            or(&tariff["fixed"], 0.0) + or(&tariff["per_distance"], 1.0) * (distance - free_distance).max(0.0);
        if driving > to_beat {
            return None;
        }

        // The cheapest timing, and of those the shortest.
        let mut best: Option<(f64, f64)> = None;
        let mut consider = |duration: f64, late_cost: f64| {
            let overtime = (duration - or(&tariff["overtime"]["after"], 0.0)).max(0.0);
            let wages = or(&tariff["per_time"], 0.0) * (duration - free_time).max(0.0)
                + or(&tariff["overtime"]["per_time"], 0.0) * overtime;
            let timing = (((wages + late_cost) * 1e6).round() / 1e6, duration);
            if duration <= or(&vehicle["max_duration"], f64::INFINITY) + 1e-9 && best.is_none_or(|best| timing < best) {
                best = Some(timing);
            }
        };
        if span["breaks"].is_array() || visits.iter().any(|visit| visit.late_cost > 0.0) {
            all_timings::each(&visits, bounds_of(span), &span["breaks"], &mut consider);
        } else {
            consider(least_duration(&visits, bounds_of(span))?, 0.0);
        }
        best.map(|(cost, duration)| driving + cost + balance_charge(self.balance, duration))
    }
}

/// The earliest and the latest time.
type Bounds = (f64, f64);

/// Later than every time that a tiny problem names, so a route that may leave then never waits.
const END_OF_TIME: f64 = 1e5;
const ANY_TIME: Bounds = (0.0, END_OF_TIME);

fn bounds_of(window: &Value) -> Bounds {
    (or(&window["earliest"], 0.0), or(&window["latest"], END_OF_TIME))
}

fn windows_of(site: &Value) -> Vec<Bounds> {
    site["windows"].as_array().map_or(vec![ANY_TIME], |windows| windows.iter().map(bounds_of).collect())
}

/// What time depends on at one stop.
#[derive(Default)]
struct Visit {
    /// From the stop before, with the set-up.
    drive: f64,
    windows: Vec<Bounds>,
    service: f64,
    /// The vehicle leaves no earlier.
    ready: f64,
    due: f64,
    late_cost: f64,
}

/// The least duration over every choice of one window at each visit. None if each is late.
fn least_duration(visits: &[Visit], availability: Bounds) -> Option<f64> {
    let mut choices = vec![Vec::new()];
    for visit in visits {
        let mut longer = Vec::new();
        for choice in &choices {
            longer.extend(visit.windows.iter().map(|&window| [choice, &[window][..]].concat()));
        }
        longer.retain(|choice| end_of(visits, choice, availability.0).is_some_and(|end| end <= availability.1 + 1e-9));
        choices = longer;
    }
    // With one window at each visit, leaving later never makes a route longer.
    let duration = |choice: &Vec<Bounds>| {
        let mut leave_by = availability.1;
        for (visit, &(_, closes)) in visits.iter().zip(choice).rev() {
            leave_by = closes.min(leave_by - visit.service) - visit.drive;
        }
        let departure = leave_by.max(availability.0);
        end_of(visits, choice, departure).expect("the latest departure is on time") - departure
    };
    choices.iter().map(duration).reduce(f64::min)
}

/// When the visits that have a window in `choice` are done. None if one misses it.
fn end_of(visits: &[Visit], choice: &[Bounds], departure: f64) -> Option<f64> {
    let mut time = departure;
    for (visit, &(opens, closes)) in visits.iter().zip(choice) {
        let start = opens.max(time + visit.drive);
        if start > closes + 1e-9 {
            return None;
        }
        time = visit.ready.max(start + visit.service);
    }
    Some(time)
}

/// What the first vehicle costs if it loads at the depot and delivers every task, in order. None if it cannot.
pub fn cost_in_order(problem: &Value) -> Option<f64> {
    let tiny = Tiny::of(problem);
    let mut stops = vec![0];
    stops.extend((0..tiny.tasks.len()).map(|task| tiny.all_of(task)));
    let vehicle = &problem["vehicles"][0];
    tiny.cost(vehicle, &vehicle["availability"][0], &stops, f64::INFINITY)
}
