//! What a depot's day takes in, besides its live work.

use std::time::Duration;

use sqlx::Row;

use super::work::column;
use super::{Result, Scope, Store, for_ids, sql};

impl Store {
    /// The depot with its live work, and the routes that were driven and ended less than `age` ago, with their tasks.
    pub async fn scope_of_day(&self, depot: &str, age: Duration) -> Result<Scope> {
        let since = jiff::Timestamp::now().as_millisecond() - age.as_millis() as i64;
        let mut connection = self.readers.acquire().await?;
        // The || keeps the query planner off the depot's index, which holds every route of the weeks before.
        let query = sql("SELECT id FROM routes
             WHERE ended_at > $1 AND depot || '' = $2 AND status IN ('completed', 'withdrawn')");
        let routes = column(&query.bind(since).bind(depot).fetch_all(&mut connection).await?, "id")?;
        let links = for_ids(&mut connection, "SELECT task_id FROM route_tasks WHERE route_id IN", &routes).await?;
        Ok(Scope::depot(depot, None).with_routes(routes).with_tasks(column(&links, "task_id")?))
    }

    /// The id of the job that was last dispatched at `depot`.
    pub async fn last_dispatched(&self, depot: &str) -> Result<Option<String>> {
        let query = sql("SELECT id FROM jobs WHERE depot = $1 AND dispatched_at IS NOT NULL
             ORDER BY dispatched_at DESC LIMIT 1");
        query.bind(depot).fetch_optional(&self.readers).await?.map(|row| row.try_get(0)).transpose()
    }
}
