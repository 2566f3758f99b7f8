//! Statements over many rows or ids.

use sqlx::Result;
use sqlx::any::AnyRow;

use super::{Connection, Statement, sql};

/// Rows or ids in one statement. SQLite's time for a statement grows with the square of its values.
const BATCH: usize = 50;

pub(crate) enum Cell {
    Text(Option<String>),
    Number(Option<i64>),
}

impl Cell {
    pub(in crate::store) fn text(text: impl Into<String>) -> Self {
        Self::Text(Some(text.into()))
    }

    pub(in crate::store) fn number(number: i64) -> Self {
        Self::Number(Some(number))
    }

    pub(in crate::store) fn bind(self, query: Statement) -> Statement {
        match self {
            Self::Text(text) => query.bind(text),
            Self::Number(number) => query.bind(number),
        }
    }
}

/// Each row has a cell for each of the `columns`. `on_conflict` is that clause, or empty.
pub(in crate::store) async fn insert(
    connection: &mut Connection,
    table: &str,
    columns: &[&str],
    rows: Vec<Vec<Cell>>,
    on_conflict: &str,
) -> Result<()> {
    let names = columns.join(", ");
    let mut rows = rows.into_iter();
    while rows.len() > 0 {
        let values = placeholders(rows.len().min(BATCH), columns.len());
        let mut query = sql(format!("INSERT INTO {table} ({names}) VALUES {values} {on_conflict}"));
        for cell in rows.by_ref().take(BATCH).flatten() {
            query = cell.bind(query);
        }
        query.execute(&mut *connection).await?;
    }
    Ok(())
}

/// Runs `query`, which ends in `IN`, over `ids` in batches.
pub(in crate::store) async fn for_ids(
    connection: &mut Connection,
    query: &str,
    ids: &[impl AsRef<str> + Sync],
) -> Result<Vec<AnyRow>> {
    for_ids_then(connection, query, ids, "").await
}

/// The same, with the `rest` of the statement after the ids.
pub(in crate::store) async fn for_ids_then(
    connection: &mut Connection,
    query: &str,
    ids: &[impl AsRef<str> + Sync],
    rest: &str,
) -> Result<Vec<AnyRow>> {
    let mut rows = Vec::new();
    for batch in ids.chunks(BATCH) {
        let mut statement = sql(format!("{query} {} {rest}", placeholders(1, batch.len())));
        for id in batch {
            statement = statement.bind(id.as_ref());
        }
        rows.extend(statement.fetch_all(&mut *connection).await?);
    }
    Ok(rows)
}

/// `($1, $2), ($3, $4)` for two rows of two.
fn placeholders(rows: usize, columns: usize) -> String {
    let row =
        |row: usize| (1..=columns).map(|column| format!("${}", row * columns + column)).collect::<Vec<_>>().join(", ");
    (0..rows).map(|number| format!("({})", row(number))).collect::<Vec<_>>().join(", ")
}
