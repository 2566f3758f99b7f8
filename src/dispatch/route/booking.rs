//! What a route holds of its availability.

use serde::{Deserialize, Serialize};

use crate::model::{Availability, Location, Time, Vehicle};

/// A route's hold on an availability. A completed route keeps it, to say what is left of it.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Booking {
    pub route: String,
    pub is_live: bool,
    pub rest: Option<Rest>,
}

/// Where and when a driver is free again.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Rest {
    pub origin: Location,
    pub earliest: Time,
}

impl Rest {
    /// Cuts an availability of `vehicle` down to its `rest`, or removes it if nothing is left.
    pub fn leave_only(rest: Option<Self>, vehicle: &mut Vehicle, availability: &str) {
        let Some(position) = vehicle.availability.iter().position(|span| span.id.as_deref() == Some(availability))
        else {
            return;
        };
        let left = rest.map(|rest| rest.of(&vehicle.availability[position]));
        match left.filter(|left| left.span().opens() < left.span().closes()) {
            Some(left) => vehicle.availability[position] = left,
            None => drop(vehicle.availability.remove(position)),
        }
    }

    pub fn of(&self, span: &Availability) -> Availability {
        let earliest = Time::last_of(span.earliest.into_iter().chain([self.earliest]));
        Availability { origin: self.origin, earliest, ..span.clone() }
    }
}
