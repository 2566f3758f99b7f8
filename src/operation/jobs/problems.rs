//! A job's problem is parsed when it is submitted, and that value goes on to its search and its dispatch.

use std::sync::Arc;

use crate::model::{InputError, Problem};
use crate::operation::{Failure, Operation, Result};
use crate::store::{Cache, Job};

/// A problem that may have to be parsed again, since another node took it in, or this one has not kept it.
pub(crate) enum JobProblem {
    Parsed(Arc<Problem>),
    /// With the id of a job that is still to be dispatched, and where to keep its problem for that.
    Stored(String, Option<(String, Cache<Problem>)>),
}

impl JobProblem {
    /// How much JSON is still to be parsed.
    pub fn unparsed_bytes(&self) -> usize {
        if let Self::Stored(json, _) = self { json.len() } else { 0 }
    }

    /// Unless that is little, not for the threads that serve requests.
    pub fn parsed(self) -> std::result::Result<Arc<Problem>, InputError> {
        let (json, keeper) = match self {
            Self::Parsed(problem) => return Ok(problem),
            Self::Stored(json, keeper) => (json, keeper),
        };
        let problem = Arc::new(Problem::from_json(json.as_bytes())?);
        if let Some((job, problems)) = keeper {
            problems.insert(&job, problem.clone(), json.len());
        }
        Ok(problem)
    }
}

impl Operation {
    /// As it was sent, or for `select` as it was frozen.
    pub async fn problem_json(&self, job: &str) -> Result<String> {
        self.store.problem(job).await?.ok_or_else(|| Failure::not_found("job", job))
    }

    pub async fn problem(&self, job: &Job) -> Result<JobProblem> {
        let is_worth_keeping = job.depot.is_some() && job.dispatched_at.is_none() && !job.has_erasure;
        let kept = self.problems.get(&job.id).filter(|_| !job.has_erasure);
        if !is_worth_keeping {
            self.problems.remove(&job.id);
        }
        let keeper = is_worth_keeping.then(|| (job.id.clone(), self.problems.clone()));
        Ok(match kept {
            Some(problem) => JobProblem::Parsed(problem),
            None => JobProblem::Stored(self.problem_json(&job.id).await?, keeper),
        })
    }
}
