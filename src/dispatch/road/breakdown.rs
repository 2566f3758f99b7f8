//! Where a vehicle has broken down.

use crate::dispatch::edit::{follow_task, replace_task};
use crate::dispatch::route::{LiveRoute, RouteEdit};
use crate::dispatch::{Planning, Refusal, StoredTask, Work};
use crate::model::{Fault, Location, Styled};

/// The breakdown of the route of this `id` was at `place`. The goods that still wait, and the calls for them, move there.
pub(crate) fn move_breakdown(work: &mut Work, id: &str, place: Location, planning: &Planning) -> Result<(), Refusal> {
    let mut route = RouteEdit::of(work.route(id)?);
    let Some(mistaken) = route.goods_at else {
        return Err(Refusal::conflict("no_breakdown", "the route was not withdrawn with goods_at"));
    };
    require_reachable(&route, &place, "/location", planning)?;
    let stranded = route.tasks_aboard();
    route.break_down_at(place);
    work.save([route], planning)?;

    for task in stranded.iter().filter(|task| work.tasks.contains_key(*task)).collect::<Vec<_>>() {
        work.change_task(task, |stored| {
            let lots = stored.waiting.iter_mut().filter(|lot| lot.depot.is_none() && lot.location == mistaken);
            lots.for_each(|lot| lot.location = place);
        })?;
        follow_task(work, task, false, planning)?;
    }
    let fetches_from_there = |stored: &&StoredTask| {
        stored.is_return() && stored.task.location == Some(mistaken) && !stored.status().has_ended()
    };
    let returns: Vec<_> = work.tasks.values().filter(fetches_from_there).map(StoredTask::as_given).collect();
    for mut given in returns {
        given.task.location = Some(place);
        replace_task(work, &given, planning)?;
    }
    Ok(())
}

/// Goods that no plan could get to would be lost. The request has `place` at `pointer`.
pub(super) fn require_reachable(
    route: &LiveRoute,
    place: &Location,
    pointer: &str,
    planning: &Planning,
) -> Result<(), Refusal> {
    let travel = planning.options_of(&route.depot).travel_from(&route.depot_location);
    match place.styles().clash_with(route.depot_location.styles()) {
        Some(clash) => Err(Fault::new(pointer, format!("this {clash}")).into()),
        None if travel.is_some_and(|travel| !travel.reaches(place)) => {
            Err(Fault::new(format!("{pointer}/index"), "is outside the matrix of the last plan").into())
        }
        None => Ok(()),
    }
}
