//! What this service takes on as a job.

use std::collections::BTreeMap;

use serde::Serialize;
use serde_json::value::RawValue;

use crate::dispatch::{Selection, Settings};
use crate::model::read::{self, Node, Object};
use crate::model::{Fault, GivenOptions, InputError, Limits, Parts, Problem, Search, quoted, to_json};
use crate::planner::Planner;
use crate::store::NewJob;

/// The keys of a problem that a request gives beside `select`. A depot's settings may give all but the last.
const BESIDE_SELECT: [&str; 5] = ["timezone", "travel", "profiles", "rules", "search"];

pub(super) enum Submission {
    Inline(Box<Admitted>),
    Select(Box<SelectRequest>),
}

/// A job that can be queued, with its problem as it has been parsed.
pub(super) struct Admitted {
    pub job: NewJob,
    pub problem: Problem,
}

pub(super) struct SelectRequest {
    pub selection: Selection,
    pub options: GivenOptions,
    /// The problem's other keys, as they were sent.
    rest: BTreeMap<&'static str, Box<RawValue>>,
}

impl SelectRequest {
    /// The problem's other keys, from the request or else from the `settings`.
    pub fn rest(&self, settings: Option<&Settings>) -> BTreeMap<&'static str, Box<RawValue>> {
        let entry = |key| Some((key, self.rest.get(key).cloned().or_else(|| settings?.written(key))?));
        BESIDE_SELECT.into_iter().filter_map(entry).collect()
    }
}

#[derive(Clone)]
pub(super) struct Admission {
    pub limits: Limits,
    pub planner: Planner,
}

impl Admission {
    pub fn submission(&self, node: &Node) -> Option<Submission> {
        node.object(|object| {
            if object.has("select") {
                return self.selection(object);
            }
            object.ignore(&["select"]);
            self.problem(object, false).map(|job| Submission::Inline(Box::new(job)))
        })
    }

    fn problem(&self, object: &mut Object, is_stored_work: bool) -> Option<Admitted> {
        let problem = Problem::read_fields(object, &self.limits)?;
        if let Err(error) = self.planner.require_solvable(&problem) {
            object.node.context.report(error.pointer().unwrap_or_default(), error.to_string());
        }
        let is_replan = is_stored_work || problem.current.is_some();
        let job = NewJob {
            threads: problem.search.threads(),
            is_short: is_replan && problem.search.is_short(problem.tasks.len()),
            problem: object.node.raw.get().to_owned(),
            basis: None,
            tasks: problem.tasks.len(),
            vehicles: problem.vehicles.len(),
        };
        Some(Admitted { job, problem })
    }

    fn selection(&self, object: &mut Object) -> Option<Submission> {
        let options = GivenOptions::read_fields(object);
        if let Some(node) = object.get("search") {
            Search::read(&node, &self.limits);
        }
        for key in ["depot", "depots", "tasks", "vehicles"] {
            if let Some(node) = object.get(key) {
                node.report("give select or this, not both");
            }
        }
        // The routes and the time come from the selection, but the price may stand where it does in a problem.
        let change_cost = object.get("current").and_then(|node| node.object(|current| current.optional("change_cost")));
        let mut selection: Selection = object.required("select")?;
        selection.change_cost = change_cost.unwrap_or(selection.change_cost);
        let rest = BESIDE_SELECT.into_iter().filter_map(|key| Some((key, object.get(key)?.raw.to_owned())));
        Some(Submission::Select(Box::new(SelectRequest { selection, options, rest: rest.collect() })))
    }

    /// The request may not go with the stored work, or that be past a limit. Such a fault names the item by its id.
    pub fn stored_work(&self, frozen: &Parts, rest: &impl Serialize) -> Result<Admitted, InputError> {
        #[derive(Serialize)]
        struct Whole<'a, R> {
            #[serde(flatten)]
            frozen: &'a Parts,
            #[serde(flatten)]
            rest: &'a R,
        }
        let json = to_json(&Whole { frozen, rest });
        match read::document(json.as_bytes(), |node| node.object(|object| self.problem(object, true))) {
            Err(InputError::Invalid(faults)) => {
                Err(InputError::Invalid(faults.into_iter().map(|fault| in_request(fault, frozen)).collect()))
            }
            other => other,
        }
    }
}

/// Points a fault of the `frozen` problem at the request that it was made for.
fn in_request(fault: Fault, frozen: &Parts) -> Fault {
    if ["/travel", "/profiles", "/search"].iter().any(|own| fault.pointer.starts_with(own)) {
        return fault;
    }
    let item = item_at(&fault.pointer, frozen).unwrap_or("in the stored work".into());
    Fault::new("/select", format!("{item}, {fault}"))
}

fn item_at(pointer: &str, frozen: &Parts) -> Option<String> {
    let mut steps = pointer.split('/').skip(1);
    let list = steps.next()?;
    let position: usize = steps.next()?.parse().ok()?;
    match list {
        "tasks" => Some(format!("stored task {}", quoted(&frozen.tasks.get(position)?.id))),
        "vehicles" => Some(format!("stored vehicle {}", quoted(&frozen.vehicles.get(position)?.id))),
        "depots" => Some(format!("stored {}", frozen.depots.name(position))),
        _ => None,
    }
}
