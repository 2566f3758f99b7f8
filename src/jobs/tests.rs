use super::search::{Assignment, Watch};
use super::*;
use crate::planner::{Planner, SolveError};
use crate::store::{Demand, JobStatus, NewJob, Outcome, Store, Webhooks};

const PROBLEM: &str = r#"{"depot": {"location": {"x": 0, "y": 0}}, "tasks": [], "vehicles": []}"#;

fn panics_on_demand(assignment: Assignment, watch: &Watch) -> std::result::Result<Outcome, SolveError> {
    assert!(assignment.job.tasks == 0, "a panic that the test asks for");
    search::run(assignment, watch)
}

#[tokio::test]
async fn a_solver_panic_fails_that_job_alone() {
    let folder = tempfile::tempdir().unwrap();
    let store =
        Store::open(&format!("sqlite://{}/test.db", folder.path().display()), 2, Webhooks::default()).await.unwrap();
    let mut tx = store.begin().await.unwrap();
    let mut ids = Vec::new();
    for tasks in [1, 0] {
        let job = NewJob {
            problem: PROBLEM.into(),
            basis: None,
            tasks,
            vehicles: 0,
            demand: Demand { threads: 1, is_short: false },
        };
        ids.push(tx.submit(job, 9).await.unwrap().unwrap().id);
    }
    tx.commit().await.unwrap();
    let pool = Pool {
        operation: Operation::new(store.clone(), Planner::default()),
        lease: Duration::from_secs(15),
        shutdown: CancellationToken::new(),
        pulse: Pulse::default(),
    };
    tokio::spawn(pool.run_with(1, panics_on_demand));

    let mut notices = store.subscribe();
    while !store.job(&ids[1]).await.unwrap().unwrap().has_ended() {
        notices.wait(POLL, |_| true).await;
    }
    let (doomed, next) = (store.job(&ids[0]).await.unwrap().unwrap(), store.job(&ids[1]).await.unwrap().unwrap());
    assert_eq!(
        (doomed.status, doomed.error.unwrap().code, next.status),
        (JobStatus::Failed, "internal".into(), JobStatus::Succeeded)
    );
}
