//! What a depot's day takes in, besides its live work.

use std::time::Duration;

use sqlx::Row;
use sqlx::any::AnyRow;

use super::{Fleet, Scope};
use crate::dispatch::Engagement;
use crate::dispatch::placing::Sketch;
use crate::model::{ANY_DEPOT, MOST_DEPOTS};
use crate::store::db::{ALL_ROWS, column, document, for_ids, sql};
use crate::store::{Result, Store};

impl Store {
    /// The depot with its live work, and the routes that were driven or missed and ended less than `age` ago, with their
    /// tasks.
    pub async fn scope_of_day(&self, depot: &str, age: Duration) -> Result<Scope> {
        let since = jiff::Timestamp::now().as_millisecond() - age.as_millis() as i64;
        let mut connection = self.readers.acquire().await?;
        // The || keeps the query planner off the depot's index, which holds every route of the weeks before.
        let query = sql("SELECT id FROM routes
             WHERE ended_at > $1 AND (status <> 'canceled' OR booking IS NOT NULL)
                AND (depot || '' = $2 OR id IN (SELECT route_id FROM route_depots WHERE depot = $2))");
        let routes = column(&query.bind(since).bind(depot).fetch_all(&mut connection).await?, "id")?;
        let links = for_ids(&mut connection, "SELECT task_id FROM route_tasks WHERE route_id IN", &routes).await?;
        Ok(Scope::depots([depot], Fleet::FreeFrom(None)).with_routes(routes).with_tasks(column(&links, "task_id")?))
    }

    /// What the live routes hold that do not work for `depot`.
    pub async fn engagements_elsewhere(&self, depot: &str) -> Result<Vec<Engagement>> {
        let query = sql("SELECT vehicle, booking, depot, id FROM routes
             WHERE ended_at IS NULL AND booking IS NOT NULL AND depot <> $1
                AND id NOT IN (SELECT route_id FROM route_depots WHERE depot = $1)");
        let engagement = |row: &AnyRow| {
            Ok(Engagement {
                vehicle: row.try_get(0)?,
                availability: row.try_get(1)?,
                depot: row.try_get(2)?,
                route: row.try_get(3)?,
            })
        };
        query.bind(depot).fetch_all(&self.readers).await?.iter().map(engagement).collect()
    }

    /// Of the live routes that are based at `depots`, with their ids. None if an older node has written one.
    pub async fn sketches(&self, depots: &[String]) -> Result<Option<Vec<(String, Sketch)>>> {
        let query = "SELECT id, sketch FROM routes WHERE status IN ('planned', 'under_way') AND depot IN";
        let rows = for_ids(&mut self.readers.acquire().await?, query, depots).await?;
        let sketch = |row: &AnyRow| Some((row.try_get("id").ok()?, document(row, "sketch").ok()?));
        Ok(rows.iter().map(sketch).collect())
    }

    /// `depot`, and then those that live routes link it with. For a task that any depot will do for, all of them.
    pub async fn depots_around(&self, depot: &str) -> Result<Vec<String>> {
        let mut connection = self.readers.acquire().await?;
        if depot == ANY_DEPOT {
            let all = sql(format!("SELECT id FROM depots WHERE {ALL_ROWS} ORDER BY id LIMIT {MOST_DEPOTS}"));
            let all = column(&all.fetch_all(&mut connection).await?, "id")?;
            if !all.is_empty() && !all.iter().any(|id| id == ANY_DEPOT) {
                return Ok(all);
            }
        }
        let query = sql("SELECT routes.depot, route_depots.depot FROM routes JOIN route_depots ON route_id = id
             WHERE routes.ended_at IS NULL ORDER BY 1, 2");
        let rows = query.fetch_all(&mut connection).await?;
        let links =
            rows.iter().map(|row| Ok([row.try_get(0)?, row.try_get(1)?])).collect::<Result<Vec<[String; 2]>>>()?;
        let mut found = vec![depot.to_owned()];
        while found.len() < MOST_DEPOTS
            && let Some([one, other]) = links.iter().find(|[one, other]| found.contains(one) != found.contains(other))
        {
            found.push(if found.contains(one) { other.clone() } else { one.clone() });
        }
        Ok(found)
    }

    /// The id of the job that was last dispatched at `depot`.
    pub async fn last_dispatched(&self, depot: &str) -> Result<Option<String>> {
        let query = sql("SELECT id FROM jobs WHERE id IN (
                (SELECT id FROM jobs WHERE depot = $1 AND dispatched_at IS NOT NULL ORDER BY dispatched_at DESC LIMIT 1),
                (SELECT shared_job FROM depot_states WHERE depot = $1))
             ORDER BY dispatched_at DESC LIMIT 1");
        query.bind(depot).fetch_text(&self.readers).await
    }
}
