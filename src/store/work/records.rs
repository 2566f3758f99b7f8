//! Depots, tasks, vehicles and routes: JSON documents, with a few columns to filter by.

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use sqlx::Row;
use sqlx::any::AnyRow;
use utoipa::ToSchema;

use crate::dispatch::{LiveRoute, Refusal, Settings, StoredTask, Work, read_route};
use crate::model::{Depot, Time, Vehicle, to_json};
use crate::store::db::{Cell, Page, Paging, document, for_ids, insert, json_name, sql};
use crate::store::{Result, Store, Tx, fingerprint};

pub(crate) trait Record: Serialize + DeserializeOwned + Send + Sync {
    const TABLE: &str;
    /// Besides `id` and `document`.
    const COLUMNS: &[&str] = &[];
    /// The columns that [`Self::from_row`] needs.
    const READ: &str = "id, document";

    fn id(&self) -> &str;

    /// One for each of [`Self::COLUMNS`].
    fn cells(&self) -> Vec<Cell> {
        Vec::new()
    }

    fn from_json(json: &str) -> serde_json::Result<Self> {
        serde_json::from_str(json)
    }

    fn from_row(row: &AnyRow) -> Result<Self> {
        parsed(&row.try_get::<String, _>("document")?)
    }

    fn document(&self) -> String {
        to_json(self)
    }

    /// The SQL for a filter of a list. `values` are placeholders.
    fn condition(column: &str, values: &str) -> String {
        format!("{column} IN ({values})")
    }
}

impl Cell {
    pub(in crate::store) fn due_at(time: Option<Time>) -> Self {
        Self::number(time.map_or(i64::MAX, |time| time.seconds().ceil() as i64))
    }

    /// Retention counts from the last change of a record that has ended.
    pub(in crate::store) fn ended_at(has_ended: bool) -> Self {
        Self::Number(has_ended.then(|| jiff::Timestamp::now().as_millisecond()))
    }

    pub(in crate::store) fn rest(route: &LiveRoute) -> Self {
        Self::Text(route.booking().and_then(|booking| booking.rest).as_ref().map(to_json))
    }
}

/// A depot, under the id that tasks and selections name it by.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, ToSchema)]
pub(crate) struct StoredDepot {
    #[schema(required = false, default = "main")]
    pub id: String,
    #[serde(flatten)]
    pub depot: Depot,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub settings: Option<Settings>,
}

impl StoredDepot {
    pub fn in_work(work: &Work, id: &str) -> std::result::Result<Self, Refusal> {
        Ok(Self { id: id.to_owned(), depot: work.depot(id)?.clone(), settings: work.settings.get(id).cloned() })
    }
}

impl Record for StoredDepot {
    const TABLE: &str = "depots";
    const COLUMNS: &[&str] = &["settings", "settings_print"];
    const READ: &str = "id, document, settings";

    fn cells(&self) -> Vec<Cell> {
        let json = self.settings.as_ref().map(Settings::json);
        vec![Cell::Text(json.map(str::to_owned)), Cell::Text(json.map(|json| fingerprint(&[json.as_bytes()])))]
    }

    fn from_row(row: &AnyRow) -> Result<Self> {
        Ok(Self { settings: document(row, "settings")?, ..parsed(&row.try_get::<String, _>("document")?)? })
    }

    fn document(&self) -> String {
        to_json(&Self { settings: None, ..self.clone() })
    }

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
    const COLUMNS: &[&str] = &["depot", "kind", "status", "due_at", "ended_at"];

    fn id(&self) -> &str {
        &self.task.id
    }

    fn cells(&self) -> Vec<Cell> {
        let status = self.status();
        vec![
            Cell::text(&self.depot),
            Cell::text(json_name(&self.task.kind)),
            Cell::text(json_name(&status)),
            Cell::due_at(self.deadline()),
            Cell::ended_at(status.has_ended()),
        ]
    }
}

impl Record for LiveRoute {
    const TABLE: &str = "routes";
    const COLUMNS: &[&str] = &["depot", "vehicle", "booking", "status", "due_at", "ended_at", "rest"];

    fn id(&self) -> &str {
        &self.id
    }

    fn cells(&self) -> Vec<Cell> {
        vec![
            Cell::text(&self.depot),
            Cell::text(&self.vehicle),
            Cell::Text(self.booking().map(|_| self.availability.clone())),
            Cell::text(json_name(&self.status)),
            Cell::due_at(self.deadline()),
            Cell::ended_at(!self.is_live()),
            Cell::rest(self),
        ]
    }

    fn from_json(json: &str) -> serde_json::Result<Self> {
        read_route(json)
    }

    fn condition(column: &str, values: &str) -> String {
        match column {
            "depot" => {
                format!("(depot IN ({values}) OR id IN (SELECT route_id FROM route_depots WHERE depot IN ({values})))")
            }
            _ => format!("{column} IN ({values})"),
        }
    }
}

pub(in crate::store) fn parsed<R: Record>(json: &str) -> Result<R> {
    R::from_json(json).map_err(|error| sqlx::Error::Decode(error.into()))
}

pub(in crate::store) fn records<R: Record>(rows: &[AnyRow]) -> Result<Vec<R>> {
    rows.iter().map(R::from_row).collect()
}

/// Records of one table, ready to be written. Making them is the slow part, and needs no lock.
pub(crate) struct Upserts {
    table: &'static str,
    columns: &'static [&'static str],
    rows: Vec<Vec<Cell>>,
}

impl Upserts {
    pub fn of<'r, R: Record + 'r>(records: impl IntoIterator<Item = &'r R>) -> Self {
        let row = |record: &R| {
            [Cell::text(record.id()), Cell::text(record.document())].into_iter().chain(record.cells()).collect()
        };
        Self { table: R::TABLE, columns: R::COLUMNS, rows: records.into_iter().map(row).collect() }
    }

    pub(in crate::store) fn is_empty(&self) -> bool {
        self.rows.is_empty()
    }
}

impl Store {
    pub async fn get<R: Record>(&self, id: &str) -> Result<Option<R>> {
        Ok(self.get_many(&[id]).await?.pop())
    }

    /// Those that exist, in no order.
    pub async fn get_many<R: Record>(&self, ids: &[impl AsRef<str> + Sync]) -> Result<Vec<R>> {
        let query = format!("SELECT {} FROM {} WHERE id IN", R::READ, R::TABLE);
        let mut connection = self.readers.acquire().await?;
        records(&for_ids(&mut connection, &query, ids).await?)
    }

    /// In the order of ids. Each filter is a column with the values that it may have; one without values is none.
    pub async fn list<R: Record>(
        &self,
        filters: &[(&'static str, Vec<String>)],
        Paging { after, limit }: Paging,
    ) -> Result<Page<R>> {
        let mut conditions = String::new();
        let mut values = vec![after.as_deref().unwrap_or_default()];
        for (column, allowed) in filters.iter().filter(|(_, allowed)| !allowed.is_empty()) {
            let numbers: Vec<_> = (1..=allowed.len()).map(|number| format!("${}", values.len() + number)).collect();
            conditions += &format!(" AND {}", R::condition(column, &numbers.join(", ")));
            values.extend(allowed.iter().map(String::as_str));
        }
        let table = R::TABLE;
        let query =
            sql(format!("SELECT {} FROM {table} WHERE id > $1{conditions} ORDER BY id LIMIT {}", R::READ, limit + 1));
        let rows = values.into_iter().fold(query, |query, value| query.bind(value)).fetch_all(&self.readers).await?;
        Page::of(&rows, limit, R::from_row)
    }
}

impl Tx {
    /// Those that exist, in no order.
    pub async fn get_many<R: Record>(&mut self, ids: &[impl AsRef<str> + Sync]) -> Result<Vec<R>> {
        let query = format!("SELECT {} FROM {} WHERE id IN", R::READ, R::TABLE);
        records(&for_ids(&mut self.inner, &query, ids).await?)
    }

    /// Creates or replaces.
    pub async fn put(&mut self, Upserts { table, columns, rows }: Upserts) -> Result<()> {
        let columns = [&["id", "document"], columns].concat();
        let updates: Vec<_> = columns[1..].iter().map(|column| format!("{column} = excluded.{column}")).collect();
        let on_conflict = format!("ON CONFLICT (id) DO UPDATE SET {}", updates.join(", "));
        insert(&mut self.inner, table, &columns, rows, &on_conflict).await
    }
}
