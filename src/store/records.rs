//! Depots, tasks, vehicles and routes: JSON documents, with a few columns to filter by.

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use sqlx::Row;
use sqlx::any::AnyRow;
use utoipa::ToSchema;

use super::{BATCH, Result, Store, Tx, document, placeholders, sql};
use crate::dispatch::StoredTask;
use crate::model::{Depot, Vehicle, to_json};

pub(crate) trait Record: Serialize + DeserializeOwned + Send + Sync {
    const TABLE: &str;
    /// Besides `id` and `document`.
    const COLUMNS: &[&str] = &[];

    fn id(&self) -> &str;

    /// One for each of [`Self::COLUMNS`].
    fn columns(&self) -> Vec<Option<String>> {
        Vec::new()
    }
}

/// A depot, under the id that tasks and selections name it by.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, ToSchema)]
pub(crate) struct StoredDepot {
    #[schema(required = false, default = "main")]
    pub id: String,
    #[serde(flatten)]
    pub depot: Depot,
}

impl Record for StoredDepot {
    const TABLE: &str = "depots";

    fn id(&self) -> &str {
        &self.id
    }
}

impl Record for Vehicle {
    const TABLE: &str = "vehicles";

    fn id(&self) -> &str {
        &self.id
    }
}

impl Record for StoredTask {
    const TABLE: &str = "tasks";
    const COLUMNS: &[&str] = &["depot", "kind", "status"];

    fn id(&self) -> &str {
        &self.task.id
    }

    fn columns(&self) -> Vec<Option<String>> {
        [self.depot.clone(), word(&self.task.kind), word(&self.status())].map(Some).into()
    }
}

/// The name that one of our enums has in JSON, and so in its column.
pub(crate) fn word(value: &impl Serialize) -> String {
    to_json(value).trim_matches('"').to_owned()
}

pub(crate) struct Page<T> {
    pub items: Vec<T>,
    /// The last id, if more follow.
    pub next: Option<String>,
}

impl<T> Page<T> {
    /// `rows` has one more than `limit` if there is another page.
    pub(super) fn of(rows: &[AnyRow], limit: usize, read: impl Fn(&AnyRow) -> Result<T>) -> Result<Self> {
        let next = if rows.len() > limit { Some(rows[limit - 1].try_get("id")?) } else { None };
        Ok(Self { items: rows.iter().take(limit).map(read).collect::<Result<_>>()?, next })
    }
}

pub(super) fn documents<R: Record>(rows: &[AnyRow]) -> Result<Vec<R>> {
    rows.iter().map(|row| document(row, "document")).collect()
}

impl Store {
    pub async fn get<R: Record>(&self, id: &str) -> Result<Option<R>> {
        let rows =
            sql(format!("SELECT document FROM {} WHERE id = $1", R::TABLE)).bind(id).fetch_all(&self.readers).await?;
        Ok(documents(&rows)?.pop())
    }

    /// In the order of ids. Each filter is a column with the values that it may have; one without values is none.
    pub async fn list<R: Record>(
        &self,
        filters: &[(&'static str, Vec<String>)],
        after: Option<&str>,
        limit: usize,
    ) -> Result<Page<R>> {
        let (mut conditions, mut values) = (String::new(), vec![after.unwrap_or_default()]);
        for (column, allowed) in filters.iter().filter(|(_, allowed)| !allowed.is_empty()) {
            let numbers: Vec<_> = (1..=allowed.len()).map(|number| format!("${}", values.len() + number)).collect();
            conditions += &format!(" AND {column} IN ({})", numbers.join(", "));
            values.extend(allowed.iter().map(String::as_str));
        }
        let query = sql(format!(
            "SELECT id, document FROM {} WHERE id > $1{conditions} ORDER BY id LIMIT {}",
            R::TABLE,
            limit + 1
        ));
        let rows = values.into_iter().fold(query, |query, value| query.bind(value)).fetch_all(&self.readers).await?;
        Page::of(&rows, limit, |row| document(row, "document"))
    }
}

impl Tx {
    pub async fn get<R: Record>(&mut self, id: &str) -> Result<Option<R>> {
        Ok(self.get_many(&[id]).await?.pop())
    }

    /// Those that exist, in no order.
    pub async fn get_many<R: Record>(&mut self, ids: &[&str]) -> Result<Vec<R>> {
        documents(&self.for_ids(&format!("SELECT document FROM {} WHERE id IN", R::TABLE), ids).await?)
    }

    /// Runs `query`, which ends in `IN`, over `ids` in batches.
    pub(super) async fn for_ids(&mut self, query: &str, ids: &[&str]) -> Result<Vec<AnyRow>> {
        let mut rows = Vec::new();
        for batch in ids.chunks(BATCH) {
            let query = batch
                .iter()
                .fold(sql(format!("{query} {}", placeholders(1, batch.len()))), |query, &id| query.bind(id));
            rows.extend(query.fetch_all(&mut *self.inner).await?);
        }
        Ok(rows)
    }

    /// Creates or replaces.
    pub async fn put<R: Record>(&mut self, records: &[R]) -> Result<()> {
        let columns = [&["id", "document"], R::COLUMNS].concat();
        let updates: Vec<_> = columns[1..].iter().map(|column| format!("{column} = excluded.{column}")).collect();
        for batch in records.chunks(BATCH) {
            let (names, rows, updates) =
                (columns.join(", "), placeholders(batch.len(), columns.len()), updates.join(", "));
            let mut query = sql(format!(
                "INSERT INTO {} ({names}) VALUES {rows} ON CONFLICT (id) DO UPDATE SET {updates}",
                R::TABLE
            ));
            for record in batch {
                query = record
                    .columns()
                    .into_iter()
                    .fold(query.bind(record.id()).bind(to_json(record)), |query, value| query.bind(value));
            }
            query.execute(&mut *self.inner).await?;
        }
        Ok(())
    }

    /// Returns whether there was one.
    pub async fn delete<R: Record>(&mut self, id: &str) -> Result<bool> {
        Ok(sql(format!("DELETE FROM {} WHERE id = $1", R::TABLE))
            .bind(id)
            .execute(&mut *self.inner)
            .await?
            .rows_affected()
            > 0)
    }
}
