//! When a driver's tap came in.

use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use crate::model::{Time, is_default};

/// How a driver's tap came in.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, ToSchema)]
#[schema(as = TapReceipt)]
pub(crate) struct Receipt {
    /// When the service got the tap, by its own clock.
    pub received: Time,
    #[serde(default, skip_serializing_if = "is_default")]
    pub doubts: Vec<Doubt>,
}

/// Why the time of a tap may be wrong. It is `old` if dated over 30 minutes before it came in, `ahead` if over a minute
/// after, and `too_fast` if it leaves less than half the driving time since the stop before.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "snake_case")]
pub(crate) enum Doubt {
    Old,
    Ahead,
    TooFast,
}
