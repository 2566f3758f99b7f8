//! What the routes that have ended were paid, and how they went.

pub(super) mod performance;
pub(super) mod statements;
