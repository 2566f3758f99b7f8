//! Which share to offer of a task that does not fit whole and does not split freely: one of mixed parcels, or with a
//! least share or a time for each unit.

use rand::RngExt;

use super::wanted::{InsertionOptions, Room};
use crate::solver::Rng;
use crate::solver::instance::{Share, Task, Units};
use crate::solver::units::Cost;

/// The chance of offering less than fits. Under a minimum share or a time per unit, the best split may fill nobody up.
const MODESTY: f64 = 0.1;

/// The largest share of `unserved` that fits `room` and has a `price`, which it has if there is time for it.
pub(super) fn largest_share(
    task: &Task,
    unserved: Share,
    room: &Room,
    options: &InsertionOptions,
    rng: &mut Rng,
    mut price: impl FnMut(Share) -> Option<Cost>,
) -> Option<(Share, Cost)> {
    let lots = &task.lots;
    let first_lot = if options.safe { 0 } else { rng.random::<u32>() as usize };
    // What is left over must make a share too, unless it may stay unserved.
    let may_leave_little = task.partial && (options.safe || rng.random());
    let mut most = lots.units(unserved) - if may_leave_little { 0 } else { task.least_units };
    if !options.safe && rng.random_bool(MODESTY) {
        most = rng.random_range(0..=most.max(0));
    }
    let share_of = |most: Units| lots.pick(unserved, &mut room.clone(), most, first_lot);

    let share = share_of(most);
    if share == 0 {
        return None;
    }
    if let Some(cost) = price(share) {
        return Some((share, cost));
    }
    if task.service_per_unit == 0.0 {
        return None;
    }

    // It may be the handling that takes too long: bisect for the most units that there is time for.
    let grain = lots.least_units().max(1);
    let mut best = None;
    let mut few_enough = 0;
    let mut too_many = lots.units(share);
    while too_many - few_enough > grain {
        let units = few_enough + ((too_many - few_enough) / grain / 2).max(1) * grain;
        let share = share_of(units);
        let cost = if share == 0 { None } else { price(share) };
        if cost.is_some() || share == 0 || task.is_too_small(share) {
            few_enough = units;
        } else {
            too_many = units;
        }
        if let Some(cost) = cost {
            best = Some((share, cost));
        }
    }
    best
}
