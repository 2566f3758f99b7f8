//! Fits an offer to the rules of real orders and fleets, by trying it on a copy of the route.

use rand::RngExt;

use super::offer::Offer;
use super::scan::{InsertionOptions, Wanted};
use crate::model::Kind;
use crate::solver::Rng;
use crate::solver::instance::{Instance, Share, Units};
use crate::solver::route::{LoadProfile, Route};
use crate::solver::units::Load;

/// The chance of offering less than fits. Under a minimum share or a time per unit, the best split may fill nobody up.
const MODESTY: f64 = 0.1;

#[derive(Clone, Default)]
pub(super) struct Tailor {
    trial: Route,
    /// By dimension.
    room: Vec<Load>,
    room_left: Vec<Load>,
}

impl Tailor {
    /// The offer with the largest share that breaks no rule, and its exact cost.
    pub fn fit(
        &mut self,
        instance: &Instance,
        route: &Route,
        wanted: &Wanted,
        offer: Offer,
        options: InsertionOptions,
        rng: &mut Rng,
    ) -> Option<Offer> {
        let (lots, unserved) = (&wanted.task.lots, wanted.unserved);
        let position = offer.try_on(&mut self.trial, route, instance, wanted.id, unserved);
        let priced = |trial: &Route, share: Share| {
            trial.is_feasible().then(|| Offer {
                cost: trial.cost - route.cost,
                share,
                pieces: lots.pieces(share),
                ..offer
            })
        };
        if self.trial.is_feasible() || lots.pieces(unserved) == 1 {
            return priced(&self.trial, unserved);
        }

        let gap = position + usize::from(wanted.task.kind == Kind::Pickup);
        let room =
            |load: &LoadProfile| load.room(gap, wanted.task.kind, false, false) + lots.load(unserved, load.dimension);
        self.room.clear();
        self.room.extend(self.trial.loads.iter().map(room));
        let first_lot = if options.safe || lots.is_uniform() { 0 } else { rng.random::<u32>() as usize };
        let mut most = lots.units(unserved)
            - if wanted.task.partial && (options.safe || rng.random()) { 0 } else { wanted.task.least_units };
        if !options.safe && rng.random_bool(MODESTY) {
            most = rng.random_range(0..=most.max(0));
        }
        let mut attempt = |most: Units| {
            self.room_left.clone_from(&self.room);
            let share = lots.pick(unserved, &mut self.room_left, most, first_lot);
            let too_small = share == 0 || offer.form.is_some() && lots.units(share) < wanted.task.least_units;
            if too_small || share == unserved {
                return (None, share, too_small);
            }
            offer.try_on(&mut self.trial, route, instance, wanted.id, share);
            (priced(&self.trial, share), share, false)
        };
        let (mut best, share, too_small) = attempt(most);
        if best.is_some() || too_small || wanted.task.service_per_unit == 0.0 {
            return best;
        }
        // It may be the handling that takes too long: bisect for the most units that there is time for.
        let (mut enough, mut too_many) = (0, lots.units(share));
        let grain = lots.least_units().max(1);
        while too_many - enough > grain {
            let units = enough + ((too_many - enough) / grain / 2).max(1) * grain;
            match attempt(units) {
                (None, _, false) => too_many = units,
                (fitted, ..) => (best, enough) = (fitted.or(best), units),
            }
        }
        best
    }
}
