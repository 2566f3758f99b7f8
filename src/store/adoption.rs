//! Fills in the columns that older formats did not have.

use super::db::{by_tenant, column, for_ids, sql};
use super::upkeep::AT_ONCE;
use super::work::{FORMAT, records};
use super::{Database, Record, Result, Store, Tx, Upserts};
use crate::dispatch::{LiveRoute, StoredTask};
use crate::model::Vehicle;

impl Database {
    pub async fn adopt_older_rows(&self) -> Result<()> {
        for table in [LiveRoute::TABLE, StoredTask::TABLE, Vehicle::TABLE] {
            let lacking = format!("SELECT tenant, id FROM {table} WHERE format IS NULL LIMIT {AT_ONCE}");
            while let Some((tenant, ids)) = by_tenant(&sql(&lacking).fetch_all(&self.readers).await?, "id")?.pop_first()
            {
                self.store(tenant, None).adopt_rows(table, &ids).await?;
            }
        }
        Ok(())
    }
}

impl Store {
    async fn adopt_rows(&self, table: &str, ids: &[String]) -> Result<()> {
        let mut tx = self.begin_all_work().await?;
        let rows = for_ids(&mut tx.inner, &format!("SELECT id, document FROM {table} WHERE id IN"), ids).await?;
        match table {
            LiveRoute::TABLE => tx.adopt::<LiveRoute>(records(&rows)?).await?,
            Vehicle::TABLE => tx.adopt::<Vehicle>(records(&rows)?).await?,
            _ => tx.adopt_tasks(records(&rows)?).await?,
        }
        // Also those that cannot be read, or they would be tried for ever.
        let mark = format!("UPDATE {table} SET format = {FORMAT} WHERE format IS NULL AND id IN");
        for_ids(&mut tx.inner, &mark, ids).await?;
        tx.commit().await
    }
}

impl Tx {
    /// Their documents and bookings stay as they are.
    async fn adopt<R: Record>(&mut self, records: Vec<R>) -> Result<()> {
        self.update(Upserts::of(&records), &["document", "booking"]).await
    }

    /// Those of format 1 did not list their routes.
    async fn adopt_tasks(&mut self, mut tasks: Vec<StoredTask>) -> Result<()> {
        let unlisted = tasks.iter().filter(|stored| stored.routes.is_empty());
        let ids: Vec<_> = unlisted.map(|stored| stored.task.id.clone()).collect();
        let links = for_ids(&mut self.inner, "SELECT route_id FROM route_tasks WHERE task_id IN", &ids).await?;
        let routes: Vec<LiveRoute> = self.get_many(&column(&links, "route_id")?).await?;
        for route in &routes {
            let called_at = route.tasks();
            for stored in tasks.iter_mut().filter(|stored| called_at.contains(stored.task.id.as_str())) {
                stored.note_route(&route.id);
            }
        }
        self.update(Upserts::of(&tasks), &[]).await
    }
}
