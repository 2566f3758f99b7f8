//! What weeks of operation call for: finding routes to watch and days to close, and removing what is old.

use std::collections::HashMap;
use std::time::Duration;

use sqlx::Row;

use super::db::{column, document, for_ids, sql};
use super::{Result, Store, Upserts};
use crate::dispatch::Rest;
use crate::model::{FIRST_DATE, Vehicle, wall_clock};

/// Rows in one transaction, so that nobody waits long for its lock.
pub(super) const AT_ONCE: usize = 200;

impl Store {
    /// The ids of the live routes whose next stop was to start by `time`.
    pub async fn routes_to_watch(&self, time: f64) -> Result<Vec<String>> {
        let query = sql("SELECT id FROM routes WHERE watch_from <= $1 AND ended_at IS NULL").bind(time as i64);
        column(&query.fetch_all(&self.readers).await?, "id")
    }

    /// The depots with a live route or an unfinished task whose last hour is a date before `time`.
    pub async fn depots_overdue(&self, time: f64) -> Result<Vec<String>> {
        let overdue = "ended_at IS NULL AND due_at BETWEEN $1 AND $2";
        let query =
            sql(format!("SELECT depot FROM routes WHERE {overdue} UNION SELECT depot FROM tasks WHERE {overdue}"));
        column(&query.bind(FIRST_DATE as i64).bind(time as i64).fetch_all(&self.readers).await?, "depot")
    }

    /// Removes the jobs, tasks, routes and events that ended longer ago than `age`.
    pub async fn delete_older_than(&self, age: Duration) -> Result<()> {
        let age = age.as_millis() as i64;
        let cutoff = jiff::Timestamp::now().as_millisecond() - age;
        while self.delete_old_jobs(age).await? {}
        while self.delete_old_tasks(cutoff).await? {}
        while self.delete_old_routes(cutoff).await? {}
        while self.delete_old_events(age).await? {}
        Ok(())
    }

    /// Each of these removes some, and returns whether there were any.
    async fn delete_old_jobs(&self, age: i64) -> Result<bool> {
        let old = format!("SELECT id FROM jobs WHERE ended_at < {} - $1 LIMIT {AT_ONCE}", self.dialect.now());
        let deleted = sql(format!("DELETE FROM jobs WHERE id IN ({old})")).bind(age).execute(&self.writers).await?;
        Ok(deleted > 0)
    }

    async fn delete_old_tasks(&self, cutoff: i64) -> Result<bool> {
        let on_live_route = "SELECT 1 FROM route_tasks JOIN routes ON routes.id = route_id WHERE task_id = tasks.id AND routes.ended_at IS NULL";
        let old = format!("SELECT id FROM tasks WHERE ended_at < $1 AND NOT EXISTS ({on_live_route}) LIMIT {AT_ONCE}");
        let mut tx = self.begin_work().await?;
        let deleted = sql(format!("DELETE FROM tasks WHERE id IN ({old})")).bind(cutoff).execute(&mut tx.inner).await?;
        tx.commit().await?;
        Ok(deleted > 0)
    }

    /// What a route did stays in the ledgers of its tasks, and the idle time that it used stays used. One that waits for
    /// the dispatcher is kept.
    async fn delete_old_routes(&self, cutoff: i64) -> Result<bool> {
        let mut tx = self.begin_work().await?;
        let query = sql(format!(
            "SELECT id, vehicle, booking, rest, due_at FROM routes WHERE ended_at < $1 AND unconfirmed IS NULL
                AND NOT EXISTS (SELECT 1 FROM completions WHERE route_id = routes.id AND status = 'held')
             LIMIT {AT_ONCE}"
        ));
        let rows = query.bind(cutoff).fetch_all(&mut tx.inner).await?;
        let vehicles: Vec<Vehicle> = tx.get_many(&column(&rows, "vehicle")?).await?;
        let mut vehicles: HashMap<_, _> = vehicles.into_iter().map(|vehicle| (vehicle.id.clone(), vehicle)).collect();
        for row in &rows {
            let booking: Option<String> = row.try_get("booking")?;
            let is_over = (FIRST_DATE..wall_clock()).contains(&(row.try_get::<i64, _>("due_at")? as f64));
            let rest = document::<Option<Rest>>(row, "rest")?.filter(|_| !is_over);
            if let (Some(availability), Some(vehicle)) =
                (booking, vehicles.get_mut(&row.try_get::<String, _>("vehicle")?))
            {
                Rest::leave_only(rest, vehicle, &availability);
            }
        }
        tx.put(Upserts::of(vehicles.values())).await?;
        for_ids(&mut tx.inner, "DELETE FROM routes WHERE id IN", &column(&rows, "id")?).await?;
        tx.commit().await?;
        Ok(!rows.is_empty())
    }

    async fn delete_old_events(&self, age: i64) -> Result<bool> {
        let now = self.dialect.now();
        let old =
            sql(format!("SELECT id FROM events WHERE created_at < {now} - $1 ORDER BY created_at LIMIT {AT_ONCE}"));
        let rows = old.bind(age).fetch_all(&self.readers).await?;
        let ids: Vec<i64> = rows.iter().map(|row| row.try_get(0)).collect::<Result<_>>()?;
        let Some(last) = ids.into_iter().max() else { return Ok(false) };
        let mut tx = self.begin().await?;
        let mark = sql("UPDATE event_counter SET removed_until = $1 WHERE removed_until < $1");
        mark.bind(last).execute(&mut tx.inner).await?;
        sql("DELETE FROM events WHERE id <= $1").bind(last).execute(&mut tx.inner).await?;
        tx.commit().await?;
        Ok(true)
    }
}
