//! A route that its driver is asked to accept.

use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use super::stop::Drive;
use crate::model::{Time, is_default};

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "snake_case")]
pub(crate) enum OfferStatus {
    Pending,
    Accepted,
    Declined,
    Expired,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Offer {
    pub status: OfferStatus,
    /// By the clock, also where the route's times are plain numbers.
    pub expires: Time,
    pub cost: f64,
    /// What its driver said on declining it, or an addition to it.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub reason: Option<String>,
    /// The route's revision that its driver has accepted.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub accepted_revision: Option<u64>,
    /// The seconds of waiting and rest that it pays for.
    pub(super) waiting: f64,
    /// Whether the route has had other stops since it was accepted.
    #[serde(default, skip_serializing_if = "is_default")]
    pub(super) is_amended: bool,
}

/// What a route was before an addition was offered.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct TopUp {
    pub(super) accepted: Offer,
    pub pay: f64,
    pub(super) departure: Option<Time>,
    /// Each with the id of the stop that it led to.
    pub(super) drives: Vec<(String, Drive)>,
}

/// What has become of the offers of one route. One that is made anew counts twice as made.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct OfferTally {
    pub made: u32,
    pub accepted: u32,
    pub declined: u32,
    pub expired: u32,
}
