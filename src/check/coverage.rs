//! Whether the routes together serve each task as its rules demand.

use std::collections::{BTreeMap, HashMap, HashSet};

use super::Findings;
use super::locks::Bound;
use crate::model::{Amount, Goods, Itinerary, Problem, Task, quoted, rounded, settled_goods};

pub(crate) struct Coverage {
    by_task: Vec<Served>,
    settled: BTreeMap<usize, Goods>,
    /// By task: whether `current` wants no more of it.
    is_closed: Vec<bool>,
}

#[derive(Clone, Default)]
struct Served {
    /// None until a visit succeeds, which matters for a task of 0.
    goods: Option<Goods>,
    /// Visits that the plan chose, and visits that `current` forces on it. One that fell short counts as neither.
    chosen: u64,
    forced: u64,
    /// Chosen visits whose share is no multiple of `share_step`.
    odd_shares: u64,
}

impl Coverage {
    pub(super) fn new(problem: &Problem, current: &[Itinerary]) -> Self {
        Self {
            by_task: vec![Served::default(); problem.tasks.len()],
            settled: settled_goods(current),
            is_closed: problem.tasks_listed(|current| &current.closed),
        }
    }

    pub(super) fn add(&mut self, problem: &Problem, bound: &Bound, pointer: &str, findings: &mut Findings) {
        let mut called_by_choice = HashMap::new();
        let mut delivered_by_choice = HashSet::new();
        for (position, (step, &chosen)) in bound.route.steps.iter().zip(&bound.chosen).enumerate() {
            let Some(index) = step.task.filter(|_| !step.failed()) else { continue };
            let (task, served) = (&problem.tasks[index], &mut self.by_task[index]);
            let mut broken = |code, message: &str| {
                let message = format!("task {}: {message}", quoted(&task.id));
                findings.violation(code, format!("{pointer}/stops/{position}"), message);
            };
            if step.delivers_shipment() {
                if chosen && !delivered_by_choice.insert(index) && !problem.rules.repeat_visits {
                    broken("repeat_visits", "one route delivers twice");
                }
                continue;
            }
            served.goods = Some(served.goods.as_ref().map_or_else(|| step.goods.clone(), |sum| sum.plus(&step.goods)));
            if step.shortfall.is_some() {
                continue;
            }
            *(if chosen { &mut served.chosen } else { &mut served.forced }) += 1;
            let calls_again = called_by_choice.insert(index, chosen).is_some_and(|earlier| earlier || chosen);
            if calls_again && !problem.rules.repeat_visits {
                broken("repeat_visits", "one route calls twice");
            }
            if chosen && self.is_closed[index] {
                broken("quantity", "is closed, and gets a visit");
            }
            let open = self.settled.get(&index).map_or_else(|| task.goods(), |settled| task.goods().minus(settled));
            if let Some((code, message)) = share_fault(task, &step.goods, &open).filter(|_| chosen) {
                broken(code, &message);
            }
            served.odd_shares += u64::from(chosen && !is_multiple(task.units(&step.goods), task.share_step));
        }
    }

    /// Each task that is not served in full, with what is left of it.
    pub fn unserved<'a>(&'a self, problem: &'a Problem) -> impl Iterator<Item = (usize, Goods)> + 'a {
        problem.tasks.iter().zip(&self.by_task).enumerate().filter_map(|(index, (task, served))| match &served.goods {
            _ if self.is_closed[index] => None,
            None => Some((index, task.goods())),
            Some(goods) => (!task.goods().fits_in(goods)).then(|| (index, task.goods().minus(goods))),
        })
    }

    /// None in a problem without optional tasks.
    pub(super) fn skip_cost(&self, problem: &Problem) -> Option<f64> {
        let sum = self.unserved(problem).map(|(task, goods)| problem.tasks[task].skip_cost_of(&goods)).sum();
        problem.tasks.iter().any(|task| task.skip_cost.is_some()).then(|| rounded(sum, 6))
    }

    pub(super) fn tasks_split(&self) -> usize {
        self.by_task.iter().filter(|served| served.chosen + served.forced > 1).count()
    }

    pub(super) fn compare_unassigned(&self, problem: &Problem, admitted: &HashSet<usize>, findings: &mut Findings) {
        let unserved: HashSet<_> = self.unserved(problem).map(|(index, _)| index).collect();
        for (index, task) in problem.tasks.iter().enumerate() {
            let message = match (unserved.contains(&index), admitted.contains(&index)) {
                (true, false) => "is not served in full, and not listed as unassigned",
                (false, true) => "is served, and listed as unassigned",
                _ => continue,
            };
            findings.violation("unassigned", "/unassigned", format!("task {} {message}", quoted(&task.id)));
        }
    }

    pub(super) fn report_faults(&self, problem: &Problem, findings: &mut Findings) {
        for (task, served) in problem.tasks.iter().zip(&self.by_task).filter(|(_, served)| served.chosen > 0) {
            let (whole, goods) = (task.goods(), served.goods.clone().unwrap_or_default());
            let mut broken =
                |code, message| findings.violation(code, "/routes", format!("task {}: {message}", quoted(&task.id)));
            let may_fall_short = task.partial && !matches!(task.quantity, Some(Amount::Named(_)));
            if !goods.fits_in(&whole) || !(whole.fits_in(&goods) || may_fall_short) {
                broken("quantity", format!("{} served of {}", goods.quantity, whole.quantity));
            }
            if served.odd_shares > 1 {
                broken("share_step", format!("{} shares are no multiples of its share_step", served.odd_shares));
            }
            // What is left of a task always gets one visit, however many `current` has used.
            let limit = problem.visit_limit(task);
            if served.chosen > limit.saturating_sub(served.forced).max(1) {
                let code = if task.max_visits == Some(limit) { "max_visits" } else { "split" };
                broken(code, format!("has {} visits, and may have {limit}", served.chosen + served.forced));
            }
        }
    }
}

/// What is wrong with one visit taking `share` of the `open` goods of `task`.
fn share_fault(task: &Task, share: &Goods, open: &Goods) -> Option<(&'static str, String)> {
    let (units, open_units) = (task.units(share), task.units(open));
    if share.is_empty() && !open.is_empty() {
        Some(("quantity", "a visit handles nothing".into()))
    } else if units < task.min_share.min(open_units) - 1e-6 {
        Some(("min_share", format!("a visit handles {units}, less than the min_share of {}", task.min_share)))
    } else if let Some(step) = task.share_step {
        let is_in_steps = is_multiple(units, Some(step)) || is_multiple(open_units - units, Some(step));
        (!is_in_steps).then(|| ("share_step", format!("a visit handles {units}, which is no multiple of {step}")))
    } else if units.fract() != 0.0 && open_units.fract() == 0.0 && task.units(&task.goods()).fract() == 0.0 {
        Some(("quantity", format!("a whole quantity splits into whole shares, not {units}")))
    } else {
        None
    }
}

/// Any number is a multiple of no step.
fn is_multiple(units: f64, step: Option<f64>) -> bool {
    step.is_none_or(|step| (units - (units / step).round() * step).abs() < 1e-6 + units * 1e-14)
}
