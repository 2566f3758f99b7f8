//! The paper's insertion: at the position of least fitness, whether or not that breaks a rule.

use super::offer::{Form, Spot};
use crate::solver::instance::{Instance, Stop};
use crate::solver::route::{Route, Splice};
use crate::solver::score::{Penalty, Violation};
use crate::solver::solution::Solution;
use crate::solver::tidy::drop_spare_depot_visits;
use crate::solver::units::{Cost, PAPERS_DEPOT, ShiftId};

/// Such an insertion may strand goods, or end that for others, which no splice sees. So the promising ones are replayed.
#[derive(Clone, Default)]
pub(in crate::solver) struct Placer {
    /// Gaps and forms, each behind a lower bound on its fitness.
    candidates: Vec<(Cost, usize, Form)>,
    replay: Route,
}

impl Placer {
    /// Puts `call` into a route, with a depot visit where that helps. If the route calls there already, the two calls
    /// merge at the better place. Fails if the solution's fitness would reach `ceiling`.
    pub fn place(
        &mut self,
        solution: &mut Solution,
        shift: ShiftId,
        mut call: Stop,
        penalty: &Penalty,
        ceiling: Cost,
    ) -> bool {
        let instance = solution.instance;
        let task = call.task();
        if let Some(position) = solution.route(shift).position_of(task) {
            let earlier = solution.edit(shift, |route| route.remove(position));
            call = Stop::call(instance, task, call.share + earlier.share);
        }
        let route = solution.route(shift);
        let mut elsewhere = *solution.violation();
        elsewhere -= route.violation;
        // The calls that the move has taken out are to go back in.
        let skipped = solution.committed().score.skipped;
        let skipping = skipped + penalty.for_skipping(skipped) - solution.score().skipped;
        let other_routes = solution.score().cost + skipping - route.cost + penalty.of(&elsewhere);
        let bar = (ceiling - other_routes).min(Penalty::PROHIBITIVE);

        self.list_candidates(solution, route, &call, penalty, bar);
        let Some(spot) = self.fittest(instance, route, &call, penalty, bar) else { return false };
        spot.fill(solution, shift, task, call.share);
        drop_spare_depot_visits(solution, shift);
        solution.fulfilment(task).visits <= instance.tasks[task].visit_limit
    }

    fn list_candidates(&mut self, solution: &Solution, route: &Route, call: &Stop, penalty: &Penalty, bar: Cost) {
        let instance = solution.instance;
        let with_depot = Form::all_with(PAPERS_DEPOT);
        let reloads = if solution.may_reload(route) { &with_depot[..] } else { &[] };
        self.candidates.clear();
        for gap in (0..route.gaps.len()).filter(|&gap| !is_too_far(instance, route, gap, call, bar)) {
            for &form in [Form::ALONE].iter().chain(reloads).filter(|form| !form.doubles_depot(instance, route, gap)) {
                let least = least_fitness(instance, route, gap, form, call, penalty);
                if least < bar {
                    self.candidates.push((least, gap, form));
                }
            }
        }
    }

    fn fittest(
        &mut self,
        instance: &Instance,
        route: &Route,
        call: &Stop,
        penalty: &Penalty,
        mut bar: Cost,
    ) -> Option<Spot> {
        let mut best = None;
        while let Some(next) = (0..self.candidates.len()).min_by_key(|&next| self.candidates[next].0) {
            let (least, gap, form) = self.candidates.swap_remove(next);
            if least >= bar {
                break;
            }
            let formed = form.around(instance, *call);
            self.replay.replay(instance, route.shift, &route.stops, |stops| {
                stops.splice(gap..gap, formed.stops().iter().copied());
            });
            let fitness = self.replay.cost + penalty.of(&self.replay.violation);
            if fitness < bar {
                best = Some(Spot::Gap(gap, form));
                bar = fitness;
            }
        }
        best
    }
}

/// Whether the detour alone reaches `bar`, so that no depot visit can help.
fn is_too_far(instance: &Instance, route: &Route, gap: usize, call: &Stop, bar: Cost) -> bool {
    let gap = &route.gaps[gap];
    let shift = &instance.shifts[route.shift];
    let drive = instance.leg(shift, gap.from(), call.site()) + instance.leg(shift, call.site(), gap.to());
    let distance = route.totals.distance + drive.distance - gap.distance;
    !instance.has_shortcuts && shift.tariff.cost(distance, 0, route.totals.calls) >= bar
}

/// Counts the call's own goods alone as stranded, and each trip's overload once.
#[inline]
fn least_fitness(instance: &Instance, route: &Route, gap: usize, form: Form, call: &Stop, penalty: &Penalty) -> Cost {
    let task = &instance.tasks[call.task()];
    let shift = &instance.shifts[route.shift];
    let formed = form.around(instance, *call);
    let totals = route.totals_with(instance, &instance.legs, &Splice { replaced: gap..gap, stops: formed.stops() });
    let is_supplied = form.supplies(task) || route.supplied_gaps(task.kind).contains(&gap) || task.is_aboard;
    let stranded = if is_supplied { 0 } else { instance.scales.overload(0, call.handled) };
    totals.cost(instance, shift) + penalty.of(&Violation::new(totals.overload, totals.hours.late, stranded, false))
}
