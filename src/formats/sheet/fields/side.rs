//! The two ends of a shipment.

use serde_json::Value;

use crate::model::Kind;

/// What each end of a shipment has, and any other task has itself.
pub(crate) const CALL_PARTS: [&str; 4] = ["location", "windows", "service", "setup"];

/// An end of a shipment. A depot order has only the one that its kind names.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Side {
    Pickup,
    Delivery,
}

impl Side {
    pub const BOTH: [Self; 2] = [Self::Pickup, Self::Delivery];

    pub fn all_of(kind: Kind) -> &'static [Self] {
        match kind {
            Kind::Pickup => &[Self::Pickup],
            Kind::Delivery => &[Self::Delivery],
            Kind::Shipment => &Self::BOTH,
        }
    }

    /// Its key in a shipment.
    pub fn name(self) -> &'static str {
        if self == Self::Pickup { "pickup" } else { "delivery" }
    }

    pub fn other(self) -> Self {
        if self == Self::Pickup { Self::Delivery } else { Self::Pickup }
    }
}

pub(crate) fn kind_of(task: &Value) -> Option<Kind> {
    serde_json::from_value(task["kind"].clone()).ok()
}
