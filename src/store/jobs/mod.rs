//! The queue of jobs.

mod attempts;
mod dispatches;
mod job;
mod queue;
mod replans;
mod submissions;

pub(crate) use attempts::{Beat, Outcome, SavedPlan};
pub(crate) use dispatches::Dispatchable;
pub(crate) use job::{DispatchStatus, Job, JobDispatch, JobError, JobProgress, JobStatus};
pub(crate) use queue::{Claim, Lane};
pub(crate) use submissions::NewJob;
