//! How the routes that were dispatched differ from their plan.

use std::collections::{BTreeMap, BTreeSet, HashMap};

use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use super::Proposal;
use crate::dispatch::route::{LiveRoute, Source};
use crate::dispatch::{StoredTask, TaskStatus, Work};
use crate::model::{Amount, Stop, Task, quoted};

/// One thing that had to change because the day moved on.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, ToSchema)]
pub(crate) struct Adjustment {
    /// Of a task: `added`, `moved`, `resized`, `edited`, `reopened` or `removed`. Of a vehicle: `resequenced`.
    code: String,
    /// For people.
    message: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    task: Option<String>,
    /// The vehicles that the plan meant.
    from: Vec<String>,
    /// The vehicles that it concerns now.
    to: Vec<String>,
}

/// By vehicle: its calls in order, each with the id of its stored task.
type Calls<'a> = BTreeMap<&'a str, Vec<(&'a str, &'a Stop)>>;
/// By vehicle: how much of one task it was to handle.
type Shares<'a> = BTreeMap<&'a str, Amount>;

/// `work` has the plan landed.
pub(super) fn adjustments(proposal: &Proposal, work: &Work) -> Vec<Adjustment> {
    let consignments = &proposal.basis.consignments;
    let mut planned = Calls::new();
    for route in &proposal.plan.routes {
        let calls = route.stops.iter().filter_map(|stop| Some((consignments.stored(stop.task.as_ref()?).0, stop)));
        planned.entry(&route.vehicle).or_default().extend(calls);
    }
    let mut landed = Calls::new();
    let is_of_plan = |route: &&LiveRoute| proposal.basis.covers(route) || route.job.as_ref() == Some(&proposal.job);
    for route in work.routes.values().filter(is_of_plan) {
        let stops = route.behind().iter().chain(route.ahead()).map(|live| &live.stop);
        landed.entry(&route.vehicle).or_default().extend(stops.filter_map(|stop| Some((stop.task.as_deref()?, stop))));
    }

    let before = shares(&planned);
    let after = shares(&landed);
    let frozen: HashMap<_, _> = proposal.problem.tasks.iter().map(|task| (task.id.as_str(), task)).collect();
    let nobody = Shares::new();
    let mut found = Vec::new();
    for id in before.keys().chain(after.keys()).copied().collect::<BTreeSet<_>>() {
        let had = before.get(id).unwrap_or(&nobody);
        let has = after.get(id).unwrap_or(&nobody);
        if let Some((code, what)) =
            of_task(had, has, frozen.get(id).map(|&task| (task, consignments.stored(id).1)), work.tasks.get(id))
        {
            let message = format!("task {} {what}", quoted(id));
            found.push(Adjustment {
                code: code.into(),
                message,
                task: Some(id.into()),
                from: names(had),
                to: names(has),
            });
        }
    }
    for (&vehicle, calls) in &planned {
        if landed.get(vehicle).is_some_and(|landed| shared_order(calls, landed) != shared_order(landed, calls)) {
            let message = format!("{} makes its calls in another order", quoted(vehicle));
            let vehicles = vec![vehicle.to_owned()];
            found.push(Adjustment {
                code: "resequenced".into(),
                message,
                task: None,
                from: vehicles.clone(),
                to: vehicles,
            });
        }
    }
    found
}

/// By task. What fell short counts, since the call was made as it was meant to be.
fn shares<'a>(calls: &Calls<'a>) -> BTreeMap<&'a str, Shares<'a>> {
    let mut shares = BTreeMap::<_, Shares>::new();
    for (&vehicle, stops) in calls {
        for &(task, stop) in stops {
            let share = shares.entry(task).or_default().entry(vehicle).or_default();
            for goods in stop.goods().iter().chain(&stop.shortfall) {
                *share = share.plus(&goods.quantity, 1.0);
            }
        }
    }
    shares
}

fn names(shares: &Shares) -> Vec<String> {
    shares.keys().map(|&vehicle| vehicle.to_owned()).collect()
}

/// The code, and the rest of a sentence about the task.
fn of_task(
    had: &Shares,
    has: &Shares,
    frozen: Option<(&Task, Source)>,
    stored: Option<&StoredTask>,
) -> Option<(&'static str, String)> {
    let listed = |shares: &Shares| shares.keys().map(|vehicle| quoted(vehicle)).collect::<Vec<_>>().join(" and ");
    let keeps_vehicles = had.keys().eq(has.keys());
    if keeps_vehicles && had.values().zip(has.values()).all(|(old, new)| old.is_about(new)) {
        let stored = stored.filter(|stored| stored.assigned.is_some())?;
        let (frozen, source) = frozen?;
        let services = |task: &Task| task.stop_rules().map(|rules| rules.service).collect::<Vec<_>>();
        let is_like_frozen = |task: Task| task.has_visits_of(frozen) && services(&task) == services(frozen);
        let is_same =
            is_like_frozen(stored.task_from(source)) || stored.task_to_retry(source).is_some_and(is_like_frozen);
        return (!is_same).then(|| ("edited", format!("stays with {}, at its new place or times", listed(has))));
    }
    Some(match stored.map(StoredTask::status) {
        _ if had.is_empty() => ("added", format!("was not in the plan, and goes to {}", listed(has))),
        None | Some(TaskStatus::Canceled | TaskStatus::Expired) => ("removed", "is no longer wanted".into()),
        Some(TaskStatus::Done) if has.is_empty() => ("removed", "is done already".into()),
        Some(TaskStatus::Open) => ("reopened", "no longer fits, and all or some of it is open".into()),
        _ if keeps_vehicles => ("resized", format!("stays with {}, with another quantity", listed(has))),
        _ => ("moved", format!("is with {}, where the plan had {}", listed(has), listed(had))),
    })
}

/// The tasks of `calls` that `others` have too, in the order of their first calls.
fn shared_order<'a>(calls: &[(&'a str, &Stop)], others: &[(&str, &Stop)]) -> Vec<&'a str> {
    let mut unseen: BTreeSet<_> = others.iter().map(|&(task, _)| task).collect();
    calls.iter().map(|&(task, _)| task).filter(|task| unseen.remove(task)).collect()
}
