//! Starting from the routes of `current`.

use crate::solver::instance::Instance;
use crate::solver::route::{Route, Stop};
use crate::solver::solution::Solution;
use crate::solver::tidy::{mend_changes, trim};
use crate::solver::units::ShiftId;

/// The current routes, less whatever breaks a rule. Goods aboard always keep their stops.
pub(in crate::solver) fn from_current(instance: &Instance) -> Solution<'_> {
    let (mut solution, trial) = (Solution::empty(instance), &mut Route::default());
    let underlays = instance.underlays.iter().enumerate().filter(|&(shift, _)| !instance.shifts[shift].is_closed());
    let underlays: Vec<_> = underlays.filter_map(|(shift, underlay)| Some((shift, underlay.as_ref()?))).collect();
    for &(shift, underlay) in &underlays {
        solution.edit(shift, |route| {
            for stop in &underlay.given {
                let is_repeat = stop.is_call() && !instance.repeat_visits && route.stops().iter().any(|earlier| earlier.site() == stop.site());
                route.extend(if is_repeat { &[] } else { std::slice::from_ref(stop) });
            }
        });
        trim(&mut solution, shift, trial);
    }
    // Mending one route can take calls from another. A route that is down to its obligations changes no more.
    loop {
        mend_changes(&mut solution, trial);
        let Some(&(shift, underlay)) = underlays.iter().find(|(shift, underlay)| neglects(&solution, *shift, &underlay.obligatory)) else { break };
        solution.edit(shift, |route| {
            route.clear();
            route.extend(&underlay.obligatory);
        });
    }
    solution.commit();
    solution
}

fn neglects(solution: &Solution, shift: ShiftId, obligatory: &[Stop]) -> bool {
    let is_missing = |stop: &Stop| stop.is_call() && solution.progress(stop.task()).open > 0;
    !solution.route(shift).is_feasible() || obligatory.iter().any(is_missing)
}
