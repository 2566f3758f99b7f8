//! Jobs, from their submission to their dispatch.

pub(super) mod dispatch;
pub(super) mod results;
pub(super) mod status;
pub(super) mod submit;
