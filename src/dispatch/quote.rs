//! Can we take this order, when, and at what extra cost?

use serde::Serialize;
use utoipa::ToSchema;

use super::freeze::Extent;
use super::{DEFAULT_DEPOT, Planning, Refusal, Work};
use crate::model::read::{Id, Node, Object, Read};
use crate::model::{Amount, Fault, ParcelCount, PlanningOptions, Reason, Styled, Task, Time, Window, quoted, rounded};
use crate::planner::{Insertion, insertions};

/// Each is priced by itself.
const MOST_WINDOWS: usize = 100;

/// An order that is not stored.
#[derive(Clone, Debug)]
pub(crate) struct Enquiry {
    task: Task,
    pub depot: String,
    pub now: Option<Time>,
    /// Whatever it leaves unsaid is as in the depot's last dispatch.
    options: PlanningOptions,
    states_rules: bool,
}

#[derive(Debug, Default, Serialize, ToSchema)]
pub(crate) struct Quote {
    /// The cheapest way for each window that can be met, the cheapest first.
    options: Vec<QuoteOption>,
    /// Why there is none.
    #[serde(skip_serializing_if = "Option::is_none")]
    reason: Option<Reason>,
}

#[derive(Debug, Serialize, ToSchema)]
pub(crate) struct QuoteOption {
    /// What it adds to the cost of the live routes.
    cost: f64,
    /// A position in the task's windows, if it has any.
    #[serde(skip_serializing_if = "Option::is_none")]
    window: Option<usize>,
    /// More than one if the task is split.
    calls: Vec<QuotedCall>,
}

#[derive(Debug, Serialize, ToSchema)]
pub(crate) struct QuotedCall {
    vehicle: String,
    quantity: Amount,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    parcels: Vec<ParcelCount>,
    start: Time,
}

impl Read for Enquiry {
    fn read(node: &Node) -> Option<Self> {
        node.object(|object| {
            let options = PlanningOptions::read_fields(object);
            let mut depot = object.optional("depot");
            let read_task = |task: &mut Object| {
                task.optional::<Id>("id");
                depot = task.optional("depot").or(depot.take());
                Task::read_named(task, Some(String::new()))
            };
            let task = object.require("task").and_then(|node| node.object(read_task));
            let now = object.optional("now");
            let task = task?;
            if task.windows.len() > MOST_WINDOWS {
                node.context.report("/task/windows", format!("a quote takes at most {MOST_WINDOWS} windows"));
            }
            let depot = depot.map_or_else(|| DEFAULT_DEPOT.into(), |Id(depot)| depot);
            Some(Self { task, depot, now, options, states_rules: object.has("rules") })
        })
    }
}

impl Enquiry {
    pub fn quote(&self, work: &Work, planning: &Planning) -> Result<Quote, Refusal> {
        let options = self.options_after(&planning.options_of(&self.depot));
        if let Some(now) = self.now {
            work.require_time_style(&self.depot, now)?;
        }
        let now = self.now.or_else(|| work.latest_known_time(&self.depot, planning.wall_clock));
        let extent = Extent { takes_open: &|_| false, ..Extent::of(&self.depot, now, &options) };
        let no_depot = || Fault::new("/task/depot", format!("there is no depot {}", quoted(&self.depot)));
        let mut frozen = extent.freeze(work).ok_or_else(no_depot)?;
        if let Some(clash) = self.task.styles().clash_with(work.usual_styles(&self.depot)) {
            return Err(Fault::new("/task", format!("the task {clash}")).into());
        }
        if self.options.travel.as_ref().is_some_and(|travel| !travel.reaches(&frozen.parts.depot.location)) {
            return Err(Fault::new("/travel", "does not cover the depot's location").into());
        }
        if options.travel_from(&frozen.parts.depot.location).is_some_and(|travel| !travel.reaches(&self.task.location))
        {
            return Err(Fault::new("/task/location", "is outside the matrix; send travel with one that has it").into());
        }

        // The task with all its windows explains a refusal; those with one each are priced.
        let whole = frozen.parts.tasks.len();
        frozen.parts.tasks.extend(self.variants());
        let problem = frozen.into_problem(&options).map_err(|cause| Fault::new("/travel", cause))?;
        let priced: Vec<_> = (whole + usize::from(self.task.windows.len() > 1)..problem.tasks.len()).collect();
        let networks = planning.planner.networks_of(&problem)?;
        let found = match insertions(&problem, networks, &priced, whole)? {
            Ok(found) => found,
            Err(reason) => return Ok(Quote { options: Vec::new(), reason: Some(reason) }),
        };
        let mut options = Vec::new();
        for insertion in &found {
            let window = Some(insertion.task - priced[0]).filter(|_| !self.task.windows.is_empty());
            let calls = calls_of(insertion, &problem.tasks[insertion.task].id);
            options.push(QuoteOption { cost: rounded(insertion.extra_cost, 6), window, calls });
        }
        options.sort_by(|a, b| a.cost.total_cmp(&b.cost));
        Ok(Quote { options, reason: None })
    }

    fn options_after(&self, last: &PlanningOptions) -> PlanningOptions {
        PlanningOptions {
            travel: self.options.travel.clone().or_else(|| last.travel.clone()),
            profiles: if self.options.profiles.is_empty() { &last.profiles } else { &self.options.profiles }.clone(),
            rules: if self.states_rules { self.options.rules } else { last.rules },
            timezone: self.options.timezone.clone().or_else(|| last.timezone.clone()),
        }
    }

    /// The task, and if it has several windows a copy for each. Their ids start with a NUL, which no stored id has.
    fn variants(&self) -> impl Iterator<Item = Task> {
        let windows = &self.task.windows;
        let each = windows.iter().filter(|_| windows.len() > 1).map(|&window| vec![window]);
        let choices = std::iter::once(windows.clone()).chain(each);
        let variant =
            |(number, windows): (usize, Vec<Window>)| Task { id: format!("\0{number}"), windows, ..self.task.clone() };
        choices.enumerate().map(variant)
    }
}

fn calls_of(insertion: &Insertion, task: &str) -> Vec<QuotedCall> {
    let mut calls = Vec::new();
    for route in &insertion.routes {
        for stop in route.stops.iter().filter(|stop| stop.task.as_deref() == Some(task)) {
            if let (Some(goods), Some(start)) = (stop.goods(), stop.start) {
                calls.push(QuotedCall {
                    vehicle: route.vehicle.clone(),
                    quantity: goods.quantity,
                    parcels: goods.parcels,
                    start,
                });
            }
        }
    }
    calls.sort_by(|a, b| a.start.seconds().total_cmp(&b.start.seconds()));
    calls
}
