//! One end of a shipment.

use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use crate::model::read::{Object, ReadObject};
use crate::model::{Location, Window, is_default};

/// Where and when a shipment is picked up, or delivered.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, ToSchema)]
pub(crate) struct ShipmentEnd {
    pub location: Location,
    /// Service starts inside one of these. None means any time.
    #[serde(default, skip_serializing_if = "is_default")]
    pub windows: Vec<Window>,
    /// Spent in full at each visit.
    #[serde(default, skip_serializing_if = "is_default")]
    pub service: f64,
    /// Spent on arriving from another place, before the window applies.
    #[serde(default, skip_serializing_if = "is_default")]
    pub setup: f64,
}

impl ReadObject for ShipmentEnd {
    fn read_fields(object: &mut Object) -> Option<Self> {
        let location = object.required("location");
        let windows = object.optional("windows").unwrap_or_default();
        let service = object.optional("service").unwrap_or_default();
        let setup = object.optional("setup").unwrap_or_default();
        Some(Self { location: location?, windows, service, setup })
    }
}
