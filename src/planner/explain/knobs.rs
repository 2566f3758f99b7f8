//! The single changes that a remedy can propose.

use serde::Serialize;

use super::rules::Rule;
use crate::model::{Amount, Break, PatchStep, Problem, StopKind, Task, Time, Window, quoted};

/// A vehicle and one of its availabilities, by position.
type Server = (usize, usize);

/// A setting that can be loosened in steps. One that is only on or off has a single step.
#[derive(Clone, Debug)]
pub(super) enum Knob {
    AllowSplit,
    AllowRepeats,
    MoreVisits,
    SmallerShares,
    DropShareStep,
    ReadyEarlier,
    AllowVehicle(usize),
    /// A vehicle, and a depot.
    AllowDepot(usize, usize),
    Teach(usize),
    Capacity(usize, String),
    MaxDistance(usize),
    MaxDuration(usize),
    MaxDepotVisits(usize),
    MaxTasks(usize),
    Close(Span),
    Open(Span),
}

/// A window or availability, by position.
#[derive(Clone, Copy, Debug)]
pub(super) enum Span {
    /// The task's calls of this kind, and one of their windows.
    Task(StopKind, usize),
    /// A depot, and one of its windows.
    Depot(usize, usize),
    Vehicle(Server),
    /// A break of that availability, and one of its windows.
    Break(Server, usize, usize),
}

impl Knob {
    /// The knobs that loosen `rule`, the least drastic first. `server` serves the task when the rule is lifted.
    pub fn against(rule: Rule, problem: &Problem, task: usize, server: Server) -> Vec<Self> {
        let own_depot = problem.depot_of(task);
        let depots = (0..problem.depots.len()).filter(|&depot| own_depot.is_none_or(|own| own == depot));
        let task = &problem.tasks[task];
        let vehicle = server.0;
        let outermost = |windows: &[Window], span: &dyn Fn(usize) -> Span| {
            let by = |key: fn(&Window) -> f64| {
                (0..windows.len()).max_by(|&a, &b| key(&windows[a]).total_cmp(&key(&windows[b])))
            };
            let (last, first) = (by(Window::closes).map(span), by(|window| -window.opens()).map(span));
            last.map(Self::Close).into_iter().chain(first.map(Self::Open)).collect::<Vec<_>>()
        };
        match rule {
            Rule::Vehicles => vec![Self::AllowVehicle(vehicle)],
            Rule::Skills => vec![Self::Teach(vehicle)],
            Rule::Ready => vec![Self::ReadyEarlier],
            Rule::MaxVisits => vec![Self::MoreVisits],
            Rule::MinShare => vec![Self::SmallerShares],
            Rule::Window => {
                let of_call = |&kind: &StopKind| outermost(task.windows_at(kind), &|window| Span::Task(kind, window));
                task.kind.stop_kinds().iter().rev().flat_map(of_call).collect()
            }
            Rule::DepotWindow => {
                let of_depot =
                    |depot: usize| outermost(&problem.depots[depot].windows, &|window| Span::Depot(depot, window));
                depots.filter(|&depot| problem.may_visit(vehicle, depot)).flat_map(of_depot).collect()
            }
            Rule::Depots => {
                let barred = depots.filter(|&depot| !problem.may_visit(vehicle, depot));
                barred.map(|depot| Self::AllowDepot(vehicle, depot)).collect()
            }
            Rule::MaxDepotVisits => vec![Self::MaxDepotVisits(vehicle)],
            Rule::ShareStep => vec![Self::DropShareStep],
            Rule::MaxTasks => vec![Self::MaxTasks(vehicle)],
            Rule::Breaks => {
                let breaks = problem.vehicles[vehicle].availability[server.1].breaks.iter().enumerate();
                let of_break = |(number, rest): (usize, &Break)| {
                    outermost(&rest.windows, &|window| Span::Break(server, number, window))
                };
                breaks.flat_map(of_break).collect()
            }
            Rule::MaxDistance => vec![Self::MaxDistance(vehicle)],
            Rule::MaxDuration => vec![Self::MaxDuration(vehicle)],
            Rule::Availability => vec![Self::Close(Span::Vehicle(server)), Self::Open(Span::Vehicle(server))],
            Rule::Capacity => {
                let quantity = task.goods().quantity;
                let larger = quantity.dimensions().map(|(name, _)| Self::Capacity(vehicle, name.to_owned()));
                [Self::AllowSplit, Self::AllowRepeats].into_iter().chain(larger).collect()
            }
            Rule::NoRoad | Rule::NoVehicles | Rule::NotWorthIt | Rule::Undetermined => Vec::new(),
        }
    }

    /// How far it can be turned and leave a valid problem.
    pub fn most_steps(&self, problem: &Problem, task: usize) -> u64 {
        let task = &problem.tasks[task];
        let in_steps = |seconds: f64| (seconds / time_step(problem)) as u64;
        match *self {
            Self::AllowSplit => (!task.split.unwrap_or(problem.rules.split)).into(),
            Self::AllowRepeats => (!problem.rules.repeat_visits).into(),
            Self::AllowVehicle(_) | Self::AllowDepot(..) | Self::Teach(_) | Self::DropShareStep => 1,
            Self::SmallerShares => task.min_share.ceil() as u64,
            Self::ReadyEarlier => in_steps(task.ready.map_or(0.0, Time::seconds) - problem.default_earliest),
            Self::Close(span) | Self::Open(span) => {
                let (own, later) = (span.window(problem, task), matches!(self, Self::Close(_)));
                let others = match span {
                    Span::Vehicle((vehicle, _)) => &problem.vehicles[vehicle].availability[..],
                    _ => &[],
                };
                let others = others.iter().map(|other| other.span()).filter(|other| *other != own);
                let room = if later {
                    others.map(|other| other.opens()).filter(|&opens| opens >= own.closes()).fold(1e11, f64::min)
                        - own.closes()
                } else {
                    own.opens()
                        - others
                            .map(|other| other.closes())
                            .filter(|&closes| closes <= own.opens())
                            .fold(problem.default_earliest, f64::max)
                };
                in_steps(room)
            }
            Self::MoreVisits
            | Self::Capacity(..)
            | Self::MaxDistance(_)
            | Self::MaxDuration(_)
            | Self::MaxDepotVisits(_)
            | Self::MaxTasks(_) => u64::MAX,
        }
    }

    /// Changes `problem`, and says how: in words, and as a patch.
    pub fn turn(&self, problem: &mut Problem, index: usize, steps: u64) -> Option<(String, PatchStep)> {
        let (seconds, clock) = (steps as f64 * time_step(problem), problem.clock.clone());
        let by = problem.wording().duration(seconds);
        let of_task = |key: &str| format!("/tasks/{index}/{key}");
        let task = &mut problem.tasks[index];
        Some(match *self {
            Self::AllowSplit => ("allowing it to be split".into(), set(of_task("split"), task.split.insert(true))),
            Self::AllowRepeats => {
                problem.rules.repeat_visits = true;
                ("allowing repeat_visits".into(), set("/rules".into(), problem.rules))
            }
            Self::AllowVehicle(vehicle) => {
                let id = &problem.vehicles[vehicle].id;
                let allowed = task.vehicles.as_mut()?;
                allowed.push(id.clone());
                (format!("adding {} to its vehicles", quoted(id)), set(of_task("vehicles"), allowed))
            }
            Self::AllowDepot(vehicle, depot) => {
                let id = problem.depots.id(depot)?;
                let name = quoted(&problem.vehicles[vehicle].id);
                let allowed = problem.vehicles[vehicle].depots.as_mut()?;
                allowed.push(id.to_owned());
                let action = format!("adding {} to the depots of {name}", quoted(id));
                (action, set(format!("/vehicles/{vehicle}/depots"), allowed))
            }
            Self::MoreVisits => {
                let visits = task.max_visits.insert(task.max_visits? + steps);
                (format!("raising its max_visits to {visits}"), set(of_task("max_visits"), visits))
            }
            Self::SmallerShares => {
                task.min_share = (task.min_share.ceil() - steps as f64).max(0.0);
                (format!("lowering its min_share to {}", task.min_share), set(of_task("min_share"), task.min_share))
            }
            Self::DropShareStep => {
                task.share_step = None;
                ("dropping its share_step".into(), set(of_task("share_step"), ()))
            }
            Self::ReadyEarlier => {
                let ready = task.ready.insert(clock.time(task.ready?.seconds() - seconds));
                (format!("having its goods ready {by} earlier"), set(of_task("ready"), ready))
            }
            Self::Close(span) | Self::Open(span) => {
                let later = matches!(self, Self::Close(_));
                let (subject, path, end) = span.end(problem, index, later);
                let time = end.insert(clock.time(end.as_ref()?.seconds() + if later { seconds } else { -seconds }));
                let (verb, way, key) =
                    if later { ("closing", "later", "latest") } else { ("opening", "earlier", "earliest") };
                (format!("{verb} {subject} {by} {way}"), set(format!("{path}/{key}"), time))
            }
            _ => self.turn_vehicle(problem, index, steps as f64, seconds)?,
        })
    }

    fn turn_vehicle(
        &self,
        problem: &mut Problem,
        task: usize,
        steps: f64,
        seconds: f64,
    ) -> Option<(String, PatchStep)> {
        let (&Self::Teach(index)
        | &Self::Capacity(index, _)
        | &Self::MaxDistance(index)
        | &Self::MaxDuration(index)
        | &Self::MaxDepotVisits(index)
        | &Self::MaxTasks(index)) = self
        else {
            return None;
        };
        let wording = problem.wording();
        let vehicle = &mut problem.vehicles[index];
        let name = quoted(&vehicle.id);
        let raised = |key: &str, value: Amount, in_words: String| {
            (format!("raising the {key} of {name} to {in_words}"), set(format!("/vehicles/{index}/{key}"), value))
        };
        Some(match self {
            Self::Capacity(_, dimension) => {
                let more = if dimension.is_empty() {
                    Amount::Plain(steps)
                } else {
                    Amount::Named([(dimension.clone(), steps)].into())
                };
                vehicle.capacity = vehicle.capacity.plus(&more, 1.0);
                raised("capacity", vehicle.capacity.clone(), vehicle.capacity.to_string())
            }
            Self::MaxDistance(_) => {
                let limit = *vehicle.max_distance.insert(vehicle.max_distance? + steps);
                raised("max_distance", Amount::Plain(limit), wording.distance(limit))
            }
            Self::MaxDuration(_) => {
                let limit = *vehicle.max_duration.insert(vehicle.max_duration? + seconds);
                raised("max_duration", Amount::Plain(limit), wording.duration(limit))
            }
            Self::MaxDepotVisits(_) => {
                let limit = *vehicle.max_depot_visits.insert(vehicle.max_depot_visits? + steps as u64);
                raised("max_depot_visits", Amount::Plain(limit as f64), limit.to_string())
            }
            Self::MaxTasks(_) => {
                let limit = *vehicle.max_tasks.insert(vehicle.max_tasks? + steps as u64);
                raised("max_tasks", Amount::Plain(limit as f64), limit.to_string())
            }
            _ => {
                let missing: Vec<_> = problem.tasks[task]
                    .requires
                    .iter()
                    .filter(|skill| !vehicle.skills.contains(skill))
                    .cloned()
                    .collect();
                let action = format!(
                    "giving {name} the skill {}",
                    missing.iter().map(|skill| quoted(skill)).collect::<Vec<_>>().join(" and ")
                );
                vehicle.skills.extend(missing);
                (action, set(format!("/vehicles/{index}/skills"), &vehicle.skills))
            }
        })
    }
}

impl Span {
    fn window(self, problem: &Problem, task: &Task) -> Window {
        match self {
            Self::Task(kind, position) => task.windows_at(kind)[position],
            Self::Depot(depot, position) => problem.depots[depot].windows[position],
            Self::Vehicle((vehicle, position)) => problem.vehicles[vehicle].availability[position].span(),
            Self::Break((vehicle, span), number, position) => {
                problem.vehicles[vehicle].availability[span].breaks[number].windows[position]
            }
        }
    }

    /// Its name, its pointer, and its `latest` or `earliest`.
    fn end(self, problem: &mut Problem, task: usize, latest: bool) -> (String, String, &mut Option<Time>) {
        let (name, pointer, ends) = match self {
            Self::Task(kind, position) => {
                let (name, path) = match problem.tasks[task].is_shipment() {
                    true => (format!("its {} window", kind.name()), format!("{task}/{}", kind.name())),
                    false => ("its window".into(), task.to_string()),
                };
                let window = &mut problem.tasks[task].windows_at_mut(kind)[position];
                (name, format!("/tasks/{path}/windows/{position}"), (&mut window.earliest, &mut window.latest))
            }
            Self::Depot(depot, position) => {
                let name = problem.depots.name(depot);
                let pointer = format!("{}/windows/{position}", problem.depots.pointer(depot));
                let window = &mut problem.depots[depot].windows[position];
                (name, pointer, (&mut window.earliest, &mut window.latest))
            }
            Self::Vehicle((index, position)) => {
                let name = format!("the availability of {}", quoted(&problem.vehicles[index].id));
                let span = &mut problem.vehicles[index].availability[position];
                (name, format!("/vehicles/{index}/availability/{position}"), (&mut span.earliest, &mut span.latest))
            }
            Self::Break((index, span), number, position) => {
                let vehicle = &mut problem.vehicles[index];
                let rest = &mut vehicle.availability[span].breaks[number];
                let name = format!("the window for break {} of {}", quoted(&rest.id), quoted(&vehicle.id));
                let pointer = format!("/vehicles/{index}/availability/{span}/breaks/{number}/windows/{position}");
                let window = &mut rest.windows[position];
                (name, pointer, (&mut window.earliest, &mut window.latest))
            }
        };
        (name, pointer, if latest { ends.1 } else { ends.0 })
    }
}

fn set(path: String, value: impl Serialize) -> PatchStep {
    PatchStep { op: "add".into(), path, value: serde_json::json!(value) }
}

/// Whole minutes where time is known to be in seconds, else whole units.
fn time_step(problem: &Problem) -> f64 {
    if problem.wording().in_seconds() { 60.0 } else { 1.0 }
}
