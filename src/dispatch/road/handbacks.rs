//! What becomes of goods that leave a vehicle without being delivered.

use crate::dispatch::edit::{follow_task, send_for};
use crate::dispatch::route::{Aboard, Deposit, LiveRoute, RouteEdit};
use crate::dispatch::state::WaitingGoods;
use crate::dispatch::{Planning, Refusal, Work};
use crate::model::{Cargo, Goods, Kind, Location, StopKind};

/// `aboard` gets off `route` at `depot`. Depot goods are then where their task says, and shipments wait there.
pub(super) fn hand_in(work: &mut Work, route: &LiveRoute, aboard: &Aboard, depot: &str) -> Option<Deposit> {
    let stored = work.tasks.get(&aboard.cargo.task).filter(|_| route.is_shipped(aboard))?;
    if stored.task.kind == Kind::Delivery && work.may_go_through(stored, depot) {
        return None;
    }
    let position = stored.waiting.len();
    let Cargo { task, goods } = aboard.cargo.clone();
    let location = route.depot_terms(depot).location;
    let lot =
        WaitingGoods { goods: Some(goods.clone()), location, depot: Some(depot.to_owned()), since: route.last_seen() };
    work.change_task(&task, |stored| stored.waiting.push(lot)).ok()?;
    Some(Deposit { task, position, goods })
}

/// All that `route` has aboard is taken to be at its depots.
pub(super) fn hand_all_in(work: &mut Work, route: &LiveRoute) {
    for aboard in route.goods_aboard() {
        hand_in(work, route, &aboard, route.depot_for_leftovers(aboard.position));
    }
}

/// The route of this `id` has just ended at `location`, and what it had aboard waits there.
pub(super) fn leave_goods(work: &mut Work, id: &str, location: Location, planning: &Planning) -> Result<(), Refusal> {
    let mut route = RouteEdit::of(work.route(id)?);
    route.break_down_at(location);
    let goods_aboard = route.goods_aboard();
    for &Aboard { position, .. } in &goods_aboard {
        let is_wanted = |task: &String| work.tasks.get(task).is_some_and(|stored| stored.closure.is_none());
        let live = &route.stops[position];
        let is_done = live.stop.kind == StopKind::Pickup && !live.haul.is_shipment;
        if is_done && live.stop.task.as_ref().is_some_and(is_wanted) {
            route.leave_behind(position);
        }
    }
    work.save([route.clone()], planning)?;

    for Aboard { position, cargo } in &goods_aboard {
        let wanted = still_wanted_of(work, cargo);
        if let Some(goods) = Goods::less(Some(cargo.goods.clone()), wanted.clone()) {
            send_for(work, Cargo { goods, ..cargo.clone() }, location, route.depot_for_leftovers(*position));
        }
        if wanted.is_some() {
            let lot = WaitingGoods { goods: wanted, location, depot: None, since: route.last_seen() };
            work.change_task(&cargo.task, |stored| stored.waiting.push(lot))?;
        }
    }
    // Other routes may have counted on goods that were to ride back to the depot.
    for aboard in &goods_aboard {
        if work.tasks.contains_key(&aboard.cargo.task) {
            follow_task(work, &aboard.cargo.task, false, planning)?;
        }
    }
    Ok(())
}

/// The part of `cargo` that its task asks for, and has nowhere else.
fn still_wanted_of(work: &Work, cargo: &Cargo) -> Option<Goods> {
    let stored = work.tasks.get(&cargo.task)?;
    let loaded = work.live_routes().flat_map(|route| {
        let is_loaded =
            |&position: &usize| route.stops[position].draws_on(&cargo.task, None) && route.is_aboard(position);
        (0..route.stops.len()).filter(is_loaded).filter_map(|position| route.stops[position].stop.goods())
    });
    let unplaced = Goods::less(stored.stock(None, work.live_routes()), Goods::sum(loaded))?;
    Some(stored.task.overlap(&cargo.goods, &unplaced)).filter(|wanted| !wanted.is_empty() || cargo.goods.is_empty())
}
