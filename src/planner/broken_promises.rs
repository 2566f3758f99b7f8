//! The promises that a plan's times do not keep.

use std::collections::BTreeSet;

use crate::model::{Itinerary, Problem, Promises, Route};

#[derive(Default)]
pub(super) struct BrokenPromises {
    /// Positions in the problem's tasks.
    pub tasks: BTreeSet<usize>,
    /// Under `change_cost`. What the search adds for another day is no money, and is left out.
    pub cost: f64,
}

impl BrokenPromises {
    /// `timed` are the `routes` as they were replayed. Locked calls are past helping, and do not count.
    pub fn of(problem: &Problem, routes: &[Itinerary], timed: &[Route]) -> Self {
        let promises = Promises::of(problem);
        let mut broken = Self::default();
        for (route, timed) in routes.iter().zip(timed) {
            for (step, stop) in route.steps.iter().zip(&timed.stops).skip(timed.locked) {
                if let (Some(task), Some(start)) = (step.task, stop.start)
                    && let Some(terms) = promises.at(task, step.kind)
                    && !terms.span.is_open_at(start.seconds())
                {
                    broken.tasks.insert(task);
                    broken.cost += terms.price;
                }
            }
        }
        broken
    }
}
