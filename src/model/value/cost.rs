//! What a vehicle's route costs.

use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use crate::model::is_default;
use crate::model::read::{Object, ReadObject};

/// What a route of this vehicle costs. An unused vehicle costs nothing.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, ToSchema)]
#[serde(default)]
pub(crate) struct Cost {
    pub fixed: f64,
    pub per_distance: f64,
    pub per_time: f64,
    /// For each delivery and each pickup, whether or not it succeeds.
    #[serde(skip_serializing_if = "is_default")]
    pub per_stop: f64,
    /// A route that would earn less by the other terms is paid this.
    #[serde(skip_serializing_if = "is_default")]
    pub minimum: f64,
    /// Pay only for the distance and time that the route adds to the drive from origin to destination.
    pub detour_only: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub overtime: Option<Overtime>,
}

/// Paid on top of the other costs.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, ToSchema)]
pub(crate) struct Overtime {
    /// A duration of the whole route.
    pub after: f64,
    /// For each unit of time past that.
    pub per_time: f64,
}

impl Cost {
    /// What a route costs however short it is.
    pub fn least(&self) -> f64 {
        self.fixed.max(self.minimum)
    }

    /// None where overtime is free.
    pub fn paid_overtime(&self) -> Option<Overtime> {
        self.overtime.filter(|overtime| overtime.per_time > 0.0)
    }
}

impl Default for Cost {
    fn default() -> Self {
        Self {
            fixed: 0.0,
            per_distance: 1.0,
            per_time: 0.0,
            per_stop: 0.0,
            minimum: 0.0,
            detour_only: false,
            overtime: None,
        }
    }
}

impl ReadObject for Cost {
    fn read_fields(object: &mut Object) -> Option<Self> {
        let default = Self::default();
        Some(Self {
            fixed: object.optional("fixed").unwrap_or(default.fixed),
            per_distance: object.optional("per_distance").unwrap_or(default.per_distance),
            per_time: object.optional("per_time").unwrap_or(default.per_time),
            per_stop: object.optional("per_stop").unwrap_or(default.per_stop),
            minimum: object.optional("minimum").unwrap_or(default.minimum),
            detour_only: object.optional("detour_only").unwrap_or(default.detour_only),
            overtime: object.optional("overtime"),
        })
    }
}

impl ReadObject for Overtime {
    fn read_fields(object: &mut Object) -> Option<Self> {
        let after = object.required("after");
        let per_time = object.required("per_time");
        Some(Self { after: after?, per_time: per_time? })
    }
}
