//! A route that has been dispatched. Anyone may read it; only a [`RouteEdit`] changes it, and keeps it whole.

mod booking;
mod consignments;
mod diversion;
mod doubts;
mod edit;
mod estimates;
mod format_1;
mod haul;
mod hindsight;
mod legs;
mod live;
mod offer;
mod offering;
mod pay;
mod present;
mod progress;
mod receipt;
mod reserve;
mod stop;
mod survey;
mod top_up;
mod upkeep;

pub(crate) use booking::{Booking, Rest};
pub(super) use consignments::Consignments;
pub(super) use edit::RouteEdit;
pub(crate) use format_1::read_route;
pub(super) use haul::Aboard;
pub(super) use legs::Legs;
pub(crate) use live::{LiveRoute, RouteStatus};
pub(crate) use offer::{Offer, OfferStatus, OfferTally};
pub(crate) use pay::{Usage, in_cents};
pub(super) use progress::{Handover, caught_up};
pub(crate) use receipt::{Doubt, Receipt};
pub(super) use reserve::{NewStops, Reservation};
pub(super) use stop::{Alarms, Deposit, Errand, LiveStop, Source};
pub(crate) use survey::Survey;
