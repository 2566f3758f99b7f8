//! Can we take this order, when, and at what extra cost?

use serde::Serialize;
use utoipa::ToSchema;

use crate::dispatch::freeze::{Extent, Frozen};
use crate::dispatch::state::{depots_that_suit, latest_known_time, require_time_style, usual_styles};
use crate::dispatch::{DEFAULT_DEPOT, Planning, Refusal, Work};
use crate::model::read::{Id, Node, Object, Read};
use crate::model::{
    Amount, Fault, GivenOptions, ParcelCount, Reason, StopKind, Styled, Task, Time, Window, quoted, rounded,
};
use crate::planner::{Insertion, insertions};

/// Each is priced by itself.
const MOST_WINDOWS: usize = 100;

/// An order that is not stored.
#[derive(Clone, Debug)]
pub(crate) struct Enquiry {
    task: Task,
    pub depot: String,
    pub now: Option<Time>,
    /// Whatever it leaves unsaid is as usual at the depot.
    options: GivenOptions,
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
    /// A position in the task's windows, if it has any. For a shipment, they are those of its delivery.
    #[serde(skip_serializing_if = "Option::is_none")]
    window: Option<usize>,
    /// More than one if the task is split.
    calls: Vec<QuotedCall>,
}

#[derive(Debug, Serialize, ToSchema)]
pub(crate) struct QuotedCall {
    /// For a shipment: whether this is a pickup or a delivery.
    #[serde(rename = "type", skip_serializing_if = "Option::is_none")]
    kind: Option<StopKind>,
    vehicle: String,
    quantity: Amount,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    parcels: Vec<ParcelCount>,
    start: Time,
}

impl Read for Enquiry {
    fn read(node: &Node) -> Option<Self> {
        node.object(|object| {
            let options = GivenOptions::read_fields(object);
            let mut depot = object.optional("depot");
            let read_task = |task: &mut Object| {
                task.optional::<Id>("id");
                depot = task.optional("depot").or(depot.take());
                Task::read_named(task, Some(String::new()))
            };
            let task = object.require("task").and_then(|node| node.object(read_task));
            let now = object.optional("now");
            let task = task?;
            if priced_windows(&task).len() > MOST_WINDOWS {
                let pointer = if task.is_shipment() { "/task/delivery/windows" } else { "/task/windows" };
                node.context.report(pointer, format!("a quote takes at most {MOST_WINDOWS} windows"));
            }
            let depot = depot.map_or_else(|| DEFAULT_DEPOT.into(), |Id(depot)| depot);
            Some(Self { task, depot, now, options })
        })
    }
}

impl Enquiry {
    /// `depots` are those whose routes may take the task.
    pub fn quote(&self, work: &Work, depots: &[String], planning: &Planning) -> Result<Quote, Refusal> {
        let depots = &depots_that_suit(work, &self.task, depots);
        let options = self.options.or(&planning.options_of_first(depots));
        if let Some(now) = self.now {
            require_time_style(work, depots, now)?;
        }
        let now = self.now.or_else(|| latest_known_time(work, depots, planning.wall_clock));
        let extent = Extent { takes_open: &|_| false, ..Extent::of(depots, now, &options) };
        let no_depot = |depot| Fault::new("/task/depot", format!("there is no depot {}", quoted(depot)));
        let mut frozen = Frozen::of(&extent, work).map_err(no_depot)?;
        if let Some(clash) = self.task.styles().clash_with(usual_styles(work, depots)) {
            return Err(Fault::new("/task", format!("the task {clash}")).into());
        }
        let depot = &frozen.parts.depots[0].location;
        if self.options.stated.travel.as_ref().is_some_and(|travel| !travel.reaches(depot)) {
            return Err(Fault::new("/travel", "does not cover the depot's location").into());
        }
        let travel = options.travel_from(depot);
        let is_outside = |kind| travel.as_ref().is_some_and(|travel| !travel.reaches(&self.task.location_at(kind)));
        if let Some(kind) = self.task.kind.stop_kinds().iter().find(|&&kind| is_outside(kind)) {
            let end = if self.task.is_shipment() { format!("/{}", kind.name()) } else { String::new() };
            return Err(Fault::new(
                format!("/task{end}/location"),
                "is outside the matrix; send travel with one that has it",
            )
            .into());
        }

        // The task with all its windows explains a refusal; those with one each are priced.
        let whole = frozen.parts.tasks.len();
        let depot = extent.binding(work, &self.depot);
        frozen.parts.tasks.extend(self.variants().map(|task| Task { depot: depot.clone(), ..task }));
        let (problem, _) = frozen.into_problem(&options).map_err(|cause| Fault::new("/travel", cause))?;
        let priced: Vec<_> = (whole + usize::from(priced_windows(&self.task).len() > 1)..problem.tasks.len()).collect();
        let networks = planning.networks_of(&problem)?;
        let found = match insertions(&problem, networks, &priced, whole)? {
            Ok(found) => found,
            Err(reason) => return Ok(Quote { options: Vec::new(), reason: Some(reason) }),
        };
        let mut options = Vec::new();
        for insertion in &found {
            let window = Some(insertion.task - priced[0]).filter(|_| !priced_windows(&self.task).is_empty());
            let calls = calls_of(insertion, &problem.tasks[insertion.task]);
            options.push(QuoteOption { cost: rounded(insertion.extra_cost, 6), window, calls });
        }
        options.sort_by(|a, b| a.cost.total_cmp(&b.cost));
        Ok(Quote { options, reason: None })
    }

    /// The task, and if it has several windows a copy for each. Their ids start with a NUL, which no stored id has.
    fn variants(&self) -> impl Iterator<Item = Task> {
        let windows = priced_windows(&self.task);
        let each = windows.iter().filter(|_| windows.len() > 1).map(|&window| vec![window]);
        let choices = std::iter::once(windows.to_vec()).chain(each);
        choices.enumerate().map(|(number, windows)| {
            let mut task = Task { id: format!("\0{number}"), ..self.task.clone() };
            *task.windows_at_mut(StopKind::Delivery) = windows;
            task
        })
    }
}

fn priced_windows(task: &Task) -> &[Window] {
    task.windows_at(StopKind::Delivery)
}

fn calls_of(insertion: &Insertion, task: &Task) -> Vec<QuotedCall> {
    let mut calls = Vec::new();
    for route in &insertion.routes {
        for stop in route.stops.iter().filter(|stop| stop.task.as_ref() == Some(&task.id)) {
            if let (Some(goods), Some(start)) = (stop.goods(), stop.start) {
                calls.push(QuotedCall {
                    kind: task.is_shipment().then_some(stop.kind),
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
