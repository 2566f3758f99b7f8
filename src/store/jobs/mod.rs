//! The queue of jobs.

mod dispatches;
mod job;
mod queue;
mod submissions;

pub(crate) use dispatches::Dispatchable;
pub(crate) use job::{DispatchStatus, Job, JobDispatch, JobError, JobProgress, JobStatus};
pub(crate) use queue::{Beat, Claim, Outcome, Room, SavedPlan};
pub(crate) use submissions::NewJob;
