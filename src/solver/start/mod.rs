//! The first plan.

mod greedy;
mod warm;

pub(super) use greedy::{dynamic_greedy, greedy_route};
pub(super) use warm::{from_routes, prepare};
