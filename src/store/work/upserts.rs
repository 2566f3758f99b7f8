//! Writing records.

use std::collections::BTreeMap;

use super::Record;
use super::filters::labels;
use crate::store::db::{Cell, for_ids, insert, sql};
use crate::store::{Result, Tx};

/// Records of one table, ready to be written. Making them is the slow part, and needs no lock.
pub(crate) struct Upserts {
    table: &'static str,
    /// With `id` first.
    columns: Vec<&'static str>,
    rows: Vec<Vec<Cell>>,
    labels_table: Option<&'static str>,
    /// The ids of those whose labels are replaced.
    relabeled: Vec<String>,
    /// Each with its record's id.
    labels: Vec<Vec<Cell>>,
}

impl Upserts {
    pub fn of<'r, R: Record + 'r>(records: impl IntoIterator<Item = &'r R>) -> Self {
        Self::over(&BTreeMap::new(), records)
    }

    /// `stored` has some of the `records` as they are stored now.
    pub(super) fn over<'r, R: Record + 'r>(
        stored: &BTreeMap<String, R>,
        records: impl IntoIterator<Item = &'r R>,
    ) -> Self {
        let (rows, relabeled, labels) = Default::default();
        let columns = [&["id", "document"], R::COLUMNS].concat();
        let mut upserts = Self { table: R::TABLE, columns, rows, labels_table: R::LABELS, relabeled, labels };
        for record in records {
            upserts.add(record, stored.get(record.id()));
        }
        upserts
    }

    fn add<R: Record>(&mut self, record: &R, stored: Option<&R>) {
        let id = record.id();
        let document = record.document();
        debug_assert!(R::from_json(&document).is_ok(), "this could not be read back: {document}");
        self.rows.push([Cell::text(id), Cell::text(document)].into_iter().chain(record.cells()).collect());
        if R::LABELS.is_some() && stored.is_none_or(|stored| stored.metadata() != record.metadata()) {
            self.relabeled.push(id.to_owned());
            let own = record.metadata().map(labels).unwrap_or_default();
            self.labels.extend(own.into_iter().map(|label| vec![Cell::text(label), Cell::text(id)]));
        }
    }

    pub(in crate::store) fn is_empty(&self) -> bool {
        self.rows.is_empty()
    }
}

impl Tx {
    /// Creates or replaces.
    pub async fn put(&mut self, mut upserts: Upserts) -> Result<()> {
        let updates: Vec<_> =
            upserts.columns[1..].iter().map(|column| format!("{column} = excluded.{column}")).collect();
        let on_conflict = format!("ON CONFLICT (id) DO UPDATE SET {}", updates.join(", "));
        let rows = std::mem::take(&mut upserts.rows);
        insert(&mut self.inner, upserts.table, &upserts.columns, rows, &on_conflict).await?;
        self.relabel(upserts).await
    }

    /// For rows that exist. The columns that are `kept` stay as they are, and so does the time at which a record ended.
    pub(in crate::store) async fn update(&mut self, mut upserts: Upserts, kept: &[&str]) -> Result<()> {
        let is_written = |column: &&str| !kept.contains(column);
        let assignment = |(column, number): (&str, usize)| match column {
            "ended_at" => format!("ended_at = coalesce(ended_at, ${number})"),
            _ => format!("{column} = ${number}"),
        };
        let assignments: Vec<_> =
            upserts.columns[1..].iter().copied().filter(is_written).zip(2..).map(assignment).collect();
        let statement = format!("UPDATE {} SET {} WHERE id = $1", upserts.table, assignments.join(", "));
        for row in std::mem::take(&mut upserts.rows) {
            let cells = upserts.columns.iter().zip(row).filter(|(column, _)| is_written(column));
            let query = cells.fold(sql(&statement), |query, (_, cell)| cell.bind(query));
            query.execute(&mut self.inner).await?;
        }
        self.relabel(upserts).await
    }

    async fn relabel(&mut self, upserts: Upserts) -> Result<()> {
        let Some(table) = upserts.labels_table else { return Ok(()) };
        for_ids(&mut self.inner, &format!("DELETE FROM {table} WHERE id IN"), &upserts.relabeled).await?;
        insert(&mut self.inner, table, &["label", "id"], upserts.labels, "").await
    }
}
