//! `rules.balance`: a charge on each route for the square of its duration beyond an even share of the work.
//!
//! The charge never falls as a route grows, so no route gains by being worse. It is scaled by a plan without it, which
//! makes one setting mean the same for any units, prices and size.

use rand::SeedableRng;

use super::budget::Budget;
use super::instance::{Instance, Surcharge};
use super::operators::serve_first;
use super::units::{Rate, TICKS_PER_SECOND, Time};
use super::{Rng, start};
use crate::model::{Balance, Itinerary};

/// At a balance of 1, routes like the first plan's would be charged so many times their cost, were no share free.
const STRONGEST: f64 = 100.0;

/// Puts the charge into every tariff, and says what it is in the caller's units.
pub(super) fn impose(instance: &mut Instance, balance: f64, current: &[Itinerary], budget: &Budget) -> Balance {
    let charge = charge(instance, balance, current, budget);
    for shift in &mut instance.shifts {
        shift.tariff.balance = charge;
    }
    Balance {
        fair_duration: charge.after as f64 / TICKS_PER_SECOND,
        weight: charge.rate.0 * TICKS_PER_SECOND.powi(2) / instance.scales.cost,
    }
}

fn charge(instance: &Instance, balance: f64, current: &[Itinerary], budget: &Budget) -> Surcharge {
    let mut plan = start::from_routes(instance, current, current);
    // Whatever the search's seed, it is then after the same plan.
    serve_first(&mut plan, &mut Rng::seed_from_u64(0), budget);
    let routes = || plan.committed().used.iter().map(|&shift| plan.route(shift));
    let durations = || routes().map(|route| route.totals.hours.duration as f64);
    let cost: f64 = routes().map(|route| (route.cost - route.slip_cost(instance)) as f64).sum();
    let squares: f64 = durations().map(|duration| duration * duration).sum();
    let shifts = instance.shifts.iter().filter(|shift| !shift.is_closed()).count();
    Surcharge {
        after: (durations().sum::<f64>() / shifts.max(1) as f64) as Time,
        rate: Rate(if squares > 0.0 { STRONGEST * balance.powi(3) * cost / squares } else { 0.0 }),
    }
}
