//! Statements over many rows or ids.

use sqlx::Result;
use sqlx::any::AnyRow;

use super::{Connection, sql};

/// Runs `query`, which ends in `IN`, over `ids` in batches.
pub(in crate::store) async fn for_ids(
    connection: &mut Connection,
    query: &str,
    ids: &[impl AsRef<str> + Sync],
) -> Result<Vec<AnyRow>> {
    let mut rows = Vec::new();
    for batch in ids.chunks(BATCH) {
        let mut statement = sql(format!("{query} {}", placeholders(1, batch.len())));
        for id in batch {
            statement = statement.bind(id.as_ref());
        }
        rows.extend(statement.fetch_all(&mut *connection).await?);
    }
    Ok(rows)
}

/// `($1, $2), ($3, $4)` for two rows of two.
pub(in crate::store) fn placeholders(rows: usize, columns: usize) -> String {
    let row =
        |row: usize| (1..=columns).map(|column| format!("${}", row * columns + column)).collect::<Vec<_>>().join(", ");
    (0..rows).map(|number| format!("({})", row(number))).collect::<Vec<_>>().join(", ")
}

/// Rows or ids in one statement. SQLite's time for a statement grows with the square of its values.
pub(in crate::store) const BATCH: usize = 50;
