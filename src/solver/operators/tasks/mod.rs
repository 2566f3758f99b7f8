//! Moves that give the calls of some tasks new places.

pub(super) mod bridge;
pub(super) mod displace;
pub(super) mod force;
pub(super) mod resequence;
pub(super) mod strings;
