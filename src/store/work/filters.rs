//! Lists of records, narrowed down by their columns.

use std::collections::BTreeMap;

use serde_json::value::RawValue;

use super::records::{Record, readable};
use crate::model::Metadata;
use crate::store::db::{ALL_ROWS, Cell, Page, Paging, sql};
use crate::store::{Result, Store, fingerprint};

pub(crate) enum Filter {
    /// A column, and the values that it may have. Without any it lets all pass.
    Among(&'static str, Vec<String>),
    /// A column that is 1 or NULL, and whether it is to be 1, if that matters.
    Flag(&'static str, Option<bool>),
    /// Some of the record's time lies from the first second on, and before the second one.
    During(Option<i64>, Option<i64>),
    /// A column of numbers, which is at least the first and below the second.
    Range(&'static str, Option<i64>, Option<i64>),
    /// Its metadata has this key, with this value.
    Label(String, String),
}

impl Filter {
    /// Whether it leaves so few records that its own index is the way to them.
    fn is_narrow(&self) -> bool {
        match self {
            Self::Among(column, allowed) => !allowed.is_empty() && !matches!(*column, "status" | "kind"),
            Self::Flag(_, is_set) => *is_set == Some(true),
            Self::During(from, to) | Self::Range(_, from, to) => from.or(*to).is_some(),
            Self::Label(..) => true,
        }
    }

    /// `bind` gives the placeholder for a value.
    fn condition<R: Record>(&self, mut bind: impl FnMut(Cell) -> String) -> Option<String> {
        Some(match self {
            Self::Among(_, allowed) if allowed.is_empty() => return None,
            Self::Among(column, allowed) => {
                let values: Vec<_> = allowed.iter().map(|value| bind(Cell::text(value))).collect();
                R::condition(column, &values.join(", "))
            }
            Self::Flag(column, is_set) => format!("{column} IS {}", if (*is_set)? { "NOT NULL" } else { "NULL" }),
            Self::During(None, None) | Self::Range(_, None, None) => return None,
            // As a query of its own, since a planner would rather go through all ids in their order.
            Self::During(from, to) => {
                let [from, to] = [from.unwrap_or(0), to.unwrap_or(i64::MAX)].map(|time| bind(Cell::number(time)));
                format!("id IN (SELECT id FROM {} WHERE closes_at >= {from} AND opens_at < {to})", R::TABLE)
            }
            Self::Range(column, from, to) => {
                let [from, to] = [from.unwrap_or(0), to.unwrap_or(i64::MAX)].map(|number| bind(Cell::number(number)));
                format!("id IN (SELECT id FROM {} WHERE {column} >= {from} AND {column} < {to})", R::TABLE)
            }
            Self::Label(key, value) => {
                format!("id IN (SELECT id FROM {} WHERE label = {})", R::LABELS?, bind(Cell::text(label(key, value))))
            }
        })
    }
}

fn label(key: &str, value: &str) -> String {
    fingerprint(&[key.as_bytes(), value.as_bytes()])
}

/// One for each key whose value is text, a number, true or false. All but text count as they are written.
pub(super) fn labels(metadata: &Metadata) -> Vec<String> {
    let entries: BTreeMap<String, &RawValue> = serde_json::from_str(metadata.json()).unwrap_or_default();
    let of_entry = |(key, value): (String, &RawValue)| match value.get().as_bytes().first()? {
        b'{' | b'[' | b'n' => None,
        b'"' => Some(label(&key, &serde_json::from_str::<String>(value.get()).ok()?)),
        _ => Some(label(&key, value.get())),
    };
    entries.into_iter().filter_map(of_entry).collect()
}

impl Store {
    /// In the order of ids, without those that cannot be read.
    pub async fn list<R: Record>(&self, filters: &[Filter], Paging { after, limit }: Paging) -> Result<Page<R>> {
        let mut values = vec![Cell::text(after.unwrap_or_default())];
        let mut conditions = vec!["id > $1".to_owned()];
        conditions.extend((!filters.iter().any(Filter::is_narrow)).then(|| ALL_ROWS.to_owned()));
        for filter in filters {
            conditions.extend(filter.condition::<R>(|value| {
                values.push(value);
                format!("${}", values.len())
            }));
        }
        let conditions = conditions.join(" AND ");
        let query =
            sql(format!("SELECT {} FROM {} WHERE {conditions} ORDER BY id LIMIT {}", R::READ, R::TABLE, limit + 1));
        let rows = values.into_iter().fold(query, |query, value| value.bind(query)).fetch_all(&self.readers).await?;
        let Page { items, next } = Page::of(&rows, limit, readable::<R>)?;
        Ok(Page { items: items.into_iter().flatten().collect(), next })
    }
}
