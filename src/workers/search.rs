//! What runs on a worker thread.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Mutex, PoisonError};
use std::time::{Duration, Instant};

use crate::dispatch::Survey;
use crate::model::{GivenPlan, Plan, Warning};
use crate::operation::JobProblem;
use crate::planner::{Planner, Progress, Resume, SolveError};
use crate::store::{Job, JobProgress, Outcome, SavedPlan};
use crate::travel::Networks;

/// A better plan is written out at most this often, and for at most a twentieth of the time.
const PLAN_INTERVAL: Duration = Duration::from_millis(300);
const PLAN_TIME_SHARE: u32 = 20;
/// Past this the cost history drops every other point.
const LONGEST_HISTORY: usize = 120;

pub(super) type Search = fn(Assignment, &Watch) -> Result<Outcome, SolveError>;

pub(super) struct Assignment {
    pub planner: Planner,
    pub job: Job,
    pub problem: JobProblem,
    /// From an earlier attempt.
    pub saved_plan: Option<String>,
    /// Of the stored records that `select` left out.
    pub warnings: Vec<Warning>,
}

/// Shared by a search and whoever watches over it.
#[derive(Default)]
pub(super) struct Watch {
    pub stop: AtomicBool,
    /// Set before `stop` when another attempt will go on from the best plan.
    pub will_resume: AtomicBool,
    news: Mutex<Outcome>,
}

impl Watch {
    /// What has not been asked for yet.
    pub fn news(&self) -> Outcome {
        std::mem::take(&mut self.news.lock().unwrap_or_else(PoisonError::into_inner))
    }

    fn report(&self, progress: JobProgress, plan: Option<SavedPlan>) {
        let mut news = self.news.lock().unwrap_or_else(PoisonError::into_inner);
        news.progress = Some(progress);
        news.plan = plan.or(news.plan.take());
    }
}

pub(super) fn run(
    Assignment { planner, job, problem, saved_plan, warnings }: Assignment,
    watch: &Watch,
) -> Result<Outcome, SolveError> {
    let problem =
        problem.parsed().map_err(|error| SolveError::InvalidPlan(format!("its problem cannot be read: {error}")))?;
    let mut progress = job.progress.unwrap_or_default();
    let plan = saved_plan.and_then(|plan| GivenPlan::from_json(plan.as_bytes(), &problem).ok());
    let resume = plan.map(|plan| Resume {
        plan,
        spent: Duration::from_secs_f64(progress.seconds),
        iterations: progress.iterations,
    });
    let save = |mut plan: Plan, networks: &Networks| {
        plan.warnings.extend(warnings.iter().cloned());
        SavedPlan::new(&plan, job.depot.as_ref().map(|_| Survey::of_each(&plan.routes, &problem, networks)))
    };

    let mut saved_rank = None;
    let mut next_save = Instant::now();
    let observe = |seen: &Progress| {
        progress.update(seen.fraction(), seen.seconds(), seen.iterations(), seen.cost(), seen.tasks_unassigned());
        let rank = Some((seen.tasks_unassigned(), seen.cost()));
        let began = Instant::now();
        let mut plan = None;
        if saved_rank != rank && began >= next_save {
            match seen.plan() {
                Ok(best) => plan = Some(save(best, seen.networks())),
                Err(error) => tracing::error!(%error, "the best plan so far cannot be saved"),
            }
            saved_rank = rank;
            next_save = began + PLAN_INTERVAL.max(began.elapsed() * PLAN_TIME_SHARE);
        }
        watch.report(progress.clone(), plan);
    };
    let (mut plan, networks) = planner.resume(&problem, resume, &watch.stop, observe)?;

    let fraction = if watch.stop.load(Ordering::Acquire) { progress.fraction } else { 1.0 };
    let change_cost = plan.changes.as_ref().map_or(0.0, |changes| changes.cost);
    let cost = plan.summary.cost + plan.summary.skip_cost.unwrap_or_default() + change_cost;
    progress.update(fraction, plan.search.seconds, plan.search.iterations, cost, plan.summary.tasks_unassigned);
    plan.provisional = watch.will_resume.load(Ordering::Relaxed);
    watch.report(progress, Some(save(plan, &networks)));
    Ok(watch.news())
}

impl JobProgress {
    fn update(&mut self, fraction: f64, seconds: f64, iterations: u64, cost: f64, tasks_unassigned: usize) {
        let mut history = std::mem::take(&mut self.history);
        if history.len() >= LONGEST_HISTORY {
            history = history.into_iter().step_by(2).collect();
        }
        if history.last().is_none_or(|&[_, last]| (last - cost).abs() > 1e-3) {
            history.push([seconds, cost]);
        }
        *self =
            Self { fraction: crate::model::rounded(fraction, 3), seconds, iterations, cost, tasks_unassigned, history };
    }
}
