//! Threads for a large problem: each takes some of the routes for a while, and the results are put together.

use rand::RngExt;

use super::Rng;
use super::instance::Stop;
use super::route::Route;
use super::solution::Solution;
use super::tidy::mend_changes;

/// Which region each route and each unserved task belongs to.
pub(super) struct Regions {
    of_shift: Vec<usize>,
    /// Rotates the regions of the tasks.
    turn: usize,
    count: usize,
}

impl Regions {
    /// Orders the routes from one random task towards another, and cuts that line into parts with equally many calls.
    pub fn draw(solution: &Solution, count: usize, rng: &mut Rng) -> Self {
        let instance = solution.instance;
        let index = solution.committed();
        let [start, end] = [(); 2].map(|()| rng.random_range(0..instance.tasks.len()));
        let distance = |from, call: &Stop| instance.legs.usual(from, call.site()).distance;
        let along = |route: &Route| {
            let sum: i64 = route.calls().map(|call| distance(start, call) - distance(end, call)).sum();
            sum / route.call_count().max(1) as i64
        };
        let mut routes: Vec<_> = index.used.iter().map(|&shift| solution.route(shift)).collect();
        routes.sort_by_cached_key(|route| along(route));
        let turn = rng.random_range(0..count);
        let mut of_shift: Vec<_> = instance.shifts.iter().map(|_| rng.random_range(0..count)).collect();
        let calls: usize = routes.iter().map(|route| route.call_count()).sum();
        let mut before = 0;
        for route in routes {
            of_shift[route.shift] = (before + route.call_count() / 2) * count / (calls + 1);
            before += route.call_count();
        }
        Self { of_shift, turn, count }
    }

    pub fn cut<'a>(&self, solution: &Solution<'a>, region: usize) -> Solution<'a> {
        solution.region(|shift| self.of_shift[shift] == region, |task| (task + self.turn) % self.count == region)
    }

    /// Gives `solution` the routes of each region's part, uncommitted. Returns whether that can be kept: regions
    /// that share a split task may together have dropped it, or visited it too often.
    pub fn join(&self, solution: &mut Solution, parts: &[Solution]) -> bool {
        let shifts = self.of_shift.iter().enumerate();
        solution.replace_routes(shifts.map(|(shift, &region)| (shift, &parts[region].route(shift).stops)));
        mend_changes(solution);
        solution.is_feasible() && solution.score().shortfall <= solution.committed().score.shortfall
    }
}
