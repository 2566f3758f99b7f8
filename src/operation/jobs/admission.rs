//! What this service takes on as a job.

use std::collections::BTreeMap;

use serde::Serialize;
use serde_json::value::RawValue;

use crate::dispatch::Selection;
use crate::model::read::{self, Node, Object};
use crate::model::{Fault, InputError, Limits, Parts, PlanningOptions, Problem, Search, quoted, to_json};
use crate::planner::Planner;
use crate::store::{Demand, NewJob};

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
    pub options: PlanningOptions,
    /// The problem's other keys, as they were sent.
    pub rest: BTreeMap<&'static str, Box<RawValue>>,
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
        let is_short = is_replan && problem.search.is_short(problem.tasks.len());
        let job = NewJob {
            demand: Demand { threads: problem.search.threads(), is_short },
            problem: object.node.raw.get().to_owned(),
            basis: None,
            tasks: problem.tasks.len(),
            vehicles: problem.vehicles.len(),
        };
        Some(Admitted { job, problem })
    }

    fn selection(&self, object: &mut Object) -> Option<Submission> {
        let options = PlanningOptions::read_fields(object);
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
        let rest = ["timezone", "travel", "profiles", "rules", "search"]
            .into_iter()
            .filter_map(|key| Some((key, object.get(key)?.raw.to_owned())));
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
        let by_id = |pointer: &str| {
            let [_, list, position] = *pointer.split('/').take(3).collect::<Vec<_>>() else { return None };
            match list {
                "tasks" => {
                    Some(format!("stored task {}", quoted(&frozen.tasks.get(position.parse::<usize>().ok()?)?.id)))
                }
                "vehicles" => Some(format!(
                    "stored vehicle {}",
                    quoted(&frozen.vehicles.get(position.parse::<usize>().ok()?)?.id)
                )),
                "depots" => Some(format!("stored {}", frozen.depots.name(position.parse().ok()?))),
                _ => None,
            }
        };
        let translate =
            |fault: Fault| match ["/travel", "/profiles", "/search"].iter().any(|own| fault.pointer.starts_with(own)) {
                true => fault,
                false => Fault::new(
                    "/select",
                    format!("{}, {fault}", by_id(&fault.pointer).unwrap_or("in the stored work".into())),
                ),
            };
        read::document(to_json(&Whole { frozen, rest }).as_bytes(), |node| {
            node.object(|object| self.problem(object, true))
        })
        .map_err(|error| match error {
            InputError::Invalid(faults) => InputError::Invalid(faults.into_iter().map(translate).collect()),
            other => other,
        })
    }
}
