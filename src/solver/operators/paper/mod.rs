//! The paper's five operators.

pub(super) mod change_vehicle;
pub(super) mod exchange;
pub(super) mod relocate;
pub(super) mod relocate_split;
pub(super) mod repair;
