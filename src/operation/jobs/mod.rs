//! Jobs: from their submission to their dispatch.

mod admission;
mod dispatching;
mod problems;
mod replanning;
mod results;
mod submitting;
mod watching;

pub(crate) use dispatching::Dispatched;
pub(crate) use problems::JobProblem;
pub(crate) use watching::JobFollower;
