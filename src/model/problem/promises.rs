//! What the promises of `current` ask of a plan.

use crate::model::{Problem, Promise, StopKind, Time, Window, time_zone};

/// Seconds. A promise's days reach at least so far beyond it, since the calendar's midnight may not be the driver's.
const DAY_MARGIN: f64 = 6.0 * 3600.0;

/// One task's promise, as it stands at `now`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct PromiseTerms {
    /// The calls that it is about.
    pub kind: StopKind,
    pub span: Window,
    /// Of each call that starts outside the span. 0 once that is past.
    pub price: f64,
    /// A call starts outside these only if it has to. None where times are no dates, or no vehicle works at other times.
    pub days: Option<Window>,
}

impl PromiseTerms {
    /// Whether it has a say in how a plan is made.
    pub fn binds(&self) -> bool {
        self.price > 0.0 || self.days.is_some()
    }
}

/// The terms of a problem's promises, by task.
#[derive(Default)]
pub(crate) struct Promises(Vec<Option<PromiseTerms>>);

impl Promises {
    pub fn of(problem: &Problem) -> Self {
        let Some(current) = problem.current.as_ref().filter(|current| !current.promises.is_empty()) else {
            return Self::default();
        };
        let positions = problem.task_positions();
        let [first_start, last_end] = working_hours(problem);
        let can_be_left = |days: &Window| first_start < days.opens() || days.closes() < last_end;
        let mut by_task = vec![None; problem.tasks.len()];
        for Promise { task, kind, span } in &current.promises {
            let Some(&task) = positions.get(task.as_str()) else { continue };
            let is_past = span.closes() < problem.now();
            let expected = if is_past { Window { earliest: current.now, latest: current.now } } else { *span };
            by_task[task] = Some(PromiseTerms {
                kind: kind.unwrap_or(problem.tasks[task].kind.last_stop()),
                span: *span,
                price: if is_past { 0.0 } else { current.change_cost },
                days: days_around(problem, &expected).filter(can_be_left),
            });
        }
        Self(by_task)
    }

    /// For the calls of this `kind` at `task`.
    pub fn at(&self, task: usize, kind: StopKind) -> Option<&PromiseTerms> {
        self.0.get(task)?.as_ref().filter(|terms| terms.kind == kind)
    }

    pub fn include(&self, task: usize) -> bool {
        self.0.get(task).is_some_and(Option::is_some)
    }

    pub fn binding(&self) -> impl Iterator<Item = &PromiseTerms> {
        self.0.iter().flatten().filter(|terms| terms.binds())
    }

    pub fn bind_days(&self) -> bool {
        self.binding().any(|terms| terms.days.is_some())
    }
}

/// The first and the last time at which any vehicle could still make a call.
fn working_hours(problem: &Problem) -> [f64; 2] {
    let spans = problem.vehicles.iter().flat_map(|vehicle| &vehicle.availability);
    let hours = spans.map(|span| [problem.start_of(span).max(problem.now()), span.span().closes()]);
    let left = hours.filter(|[start, end]| start <= end);
    left.fold([f64::INFINITY, 0.0], |[first, last], [start, end]| [first.min(start), last.max(end)])
}

/// The calendar days of `span`, with their margin. An open end stays open. None unless its times are dates.
fn days_around(problem: &Problem, span: &Window) -> Option<Window> {
    let timezone = problem.timezone.as_deref().and_then(|name| time_zone(name).ok());
    let day_of = |seconds: f64| problem.clock.day_of(seconds, timezone.as_ref());
    let opening = |earliest: f64| day_of(earliest)[0].min(earliest - DAY_MARGIN);
    // A span that ends at midnight has nothing of the next day.
    let closing = |latest: f64| day_of((latest - 1.0).max(span.opens()))[1].max(latest + DAY_MARGIN);
    span.ends().any(Time::is_date).then(|| Window {
        earliest: span.earliest.map(|time| Time::number(opening(time.seconds()))),
        latest: span.latest.map(|time| Time::number(closing(time.seconds()))),
    })
}
