//! Why each unassigned task is, found by lifting one rule at a time and trying again.

mod knobs;
mod remedy;
mod rules;

use std::borrow::Cow;

use rules::Rule;

use super::Session;
use crate::check::Coverage;
use crate::model::{Itinerary, Keep, Problem, Reason, ReasonKind, Unassigned};
use crate::solver::{Trial, trials};

/// Without `has_time` nothing is examined, as for a provisional plan.
pub(super) fn unassigned(
    session: &Session,
    routes: &[Itinerary],
    coverage: &Coverage,
    has_time: Option<&dyn Fn() -> bool>,
) -> Vec<Unassigned> {
    let problem = session.problem;
    let left: Vec<_> = coverage.unserved(problem).collect();
    let mut tasks: Vec<_> = left.iter().map(|&(task, _)| task).collect();
    // Time may run out, and the optional ones are the least surprise.
    tasks.sort_by_key(|&task| problem.tasks[task].skip_cost.is_some());
    let mut examiner = has_time.map(|has_time| Examiner { session, routes, has_time, work_left: remedy::WORK });
    let mut reasons =
        examiner.as_ref().filter(|_| !tasks.is_empty()).map(|examiner| examiner.reasons(&tasks)).unwrap_or_default();

    let entries = left.into_iter().map(|(index, goods)| {
        let task = &problem.tasks[index];
        let is_skipped = task.skip_cost.is_some() && has_time.is_some();
        let found = reasons.remove(&index).or(is_skipped.then_some((ReasonKind::Skipped, Rule::NotWorthIt)));
        let remedy = found.zip(examiner.as_mut()).and_then(|((_, rule), examiner)| examiner.remedy(index, rule));
        let reason = worded(problem, index, found).unwrap_or_else(|| unexamined(has_time.is_some()));
        Unassigned {
            task: task.id.clone(),
            quantity: goods.quantity,
            parcels: goods.parcels,
            reason,
            remedy,
            metadata: task.metadata.clone(),
        }
    });
    entries.collect()
}

/// Why `task` does not fit beside `routes`.
pub(super) fn reason(session: &Session, routes: &[Itinerary], task: usize, has_time: &dyn Fn() -> bool) -> Reason {
    let examiner = Examiner { session, routes, has_time, work_left: 0 };
    worded(session.problem, task, examiner.reasons(&[task]).remove(&task)).unwrap_or_else(|| unexamined(true))
}

fn worded(problem: &Problem, task: usize, found: Option<(ReasonKind, Rule)>) -> Option<Reason> {
    let (kind, rule) = found?;
    Some(Reason { code: rule.code(), kind, message: rule.explain(problem, &problem.tasks[task], kind) })
}

fn unexamined(is_final: bool) -> Reason {
    let (code, message) = match is_final {
        true => ("time_limit", "the search ended before it could place the task or tell why not; allow it more time"),
        false => ("searching", "the search has not placed it so far"),
    };
    Reason { code: code.into(), kind: ReasonKind::Unknown, message: message.into() }
}

struct Examiner<'a> {
    session: &'a Session<'a>,
    routes: &'a [Itinerary],
    has_time: &'a dyn Fn() -> bool,
    work_left: usize,
}

type Reasons = std::collections::HashMap<usize, (ReasonKind, Rule)>;

impl Examiner<'_> {
    /// Tries each of `tasks` by itself, beside `routes`, in `problem`. Stops when the time is up.
    fn try_each(&self, problem: &Problem, routes: &[Itinerary], tasks: &[usize]) -> Vec<Trial> {
        if tasks.is_empty() || !(self.has_time)() {
            return Vec::new();
        }
        let mut current = Cow::Borrowed(&self.session.current[..]);
        for (position, given) in problem.current.iter().flat_map(|current| &current.routes).enumerate() {
            if given.keep == Some(Keep::Calls)
                && current.get(position).is_some_and(|route| route.keep == Some(Keep::All))
            {
                current.to_mut()[position].keep = given.keep;
            }
        }
        trials(problem, &self.session.networks, &current, routes, tasks, self.has_time)
    }

    fn reasons(&self, tasks: &[usize]) -> Reasons {
        let problem = self.session.problem;
        if problem.vehicles.is_empty() {
            return tasks.iter().map(|&task| (task, (ReasonKind::Impossible, Rule::NoVehicles))).collect();
        }
        // A task that fits as things stand is not worth it, or was never reached by the search.
        let (_, stuck) = split(self.try_each(problem, self.routes, tasks));
        let (crowded, impossible) = split(self.try_each(problem, &[], &stuck));
        let mut reasons = Reasons::new();
        for (kind, routes, tasks) in
            [(ReasonKind::Impossible, &[][..], impossible), (ReasonKind::CrowdedOut, self.routes, crowded)]
        {
            reasons.extend(tasks.iter().map(|&task| (task, (kind, Rule::Undetermined))));
            self.blame(routes, tasks, |task, rule| _ = reasons.insert(task, (kind, rule)));
        }
        reasons
    }

    /// Blames the first rule without which a task fits. If no single one does it, rules are lifted on top of each
    /// other, and the one that tips it is blamed.
    fn blame(&self, routes: &[Itinerary], mut tasks: Vec<usize>, mut found: impl FnMut(usize, Rule)) {
        let mut problem = self.session.problem.clone();
        for cumulative in [false, true] {
            for rule in Rule::LIFTABLE {
                if tasks.is_empty() || !(self.has_time)() || !rule.applies(self.session.problem, &tasks) {
                    continue;
                }
                if !cumulative {
                    problem.clone_from(self.session.problem);
                }
                rule.lift(&mut problem, &tasks);
                let (fitting, stuck) = split(self.try_each(&problem, routes, &tasks));
                fitting.into_iter().for_each(|task| found(task, rule));
                tasks = stuck;
            }
            problem.clone_from(self.session.problem);
        }
        if (self.has_time)() {
            tasks.into_iter().for_each(|task| found(task, Rule::NoRoad));
        }
    }
}

/// The tasks that fitted, and those that did not.
fn split(trials: Vec<Trial>) -> (Vec<usize>, Vec<usize>) {
    let tasks = |fitted: bool| {
        trials.iter().filter(|trial| trial.servers.is_some() == fitted).map(|trial| trial.task).collect()
    };
    (tasks(true), tasks(false))
}
