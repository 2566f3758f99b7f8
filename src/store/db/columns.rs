//! The values in rows.

use std::collections::{BTreeMap, BTreeSet};

use serde::Serialize;
use serde::de::DeserializeOwned;
use sqlx::any::AnyRow;
use sqlx::{Result, Row};

use super::TenantNumber;
use crate::model::to_json;

pub(in crate::store) fn document<T: DeserializeOwned>(row: &AnyRow, column: &str) -> Result<T> {
    let text: Option<String> = row.try_get(column)?;
    serde_json::from_str(text.as_deref().unwrap_or("null")).map_err(|error| sqlx::Error::Decode(error.into()))
}

/// Milliseconds since 1970 as RFC 3339 text.
pub(in crate::store) fn timestamp(milliseconds: i64) -> String {
    format!("{:.3}", jiff::Timestamp::from_millisecond(milliseconds).unwrap_or_default())
}

/// Its distinct values.
pub(in crate::store) fn column(rows: &[AnyRow], name: &str) -> Result<Vec<String>> {
    let values: BTreeSet<String> = rows.iter().map(|row| row.try_get(name)).collect::<Result<_>>()?;
    Ok(values.into_iter().collect())
}

pub(in crate::store) fn tenant(row: &AnyRow) -> Result<TenantNumber> {
    row.try_get("tenant").map(TenantNumber)
}

/// The values of one column in rows of several tenants.
pub(in crate::store) fn by_tenant(rows: &[AnyRow], name: &str) -> Result<BTreeMap<TenantNumber, Vec<String>>> {
    let mut values = BTreeMap::<_, Vec<_>>::new();
    for row in rows {
        values.entry(tenant(row)?).or_default().push(row.try_get(name)?);
    }
    Ok(values)
}

/// The name that one of our enums has in JSON, and so in its column.
pub(crate) fn json_name(value: &impl Serialize) -> String {
    to_json(value).trim_matches('"').to_owned()
}

/// Which page of a list.
pub(crate) struct Paging {
    /// The id that the page before ended with.
    pub after: Option<String>,
    pub limit: usize,
}

impl Paging {
    pub fn first(limit: usize) -> Self {
        Self { after: None, limit }
    }
}

pub(crate) struct Page<T> {
    pub items: Vec<T>,
    /// The last id, if more follow.
    pub next: Option<String>,
}

impl<T> Page<T> {
    /// `rows` has one more than `limit` if there is another page.
    pub(in crate::store) fn of(rows: &[AnyRow], limit: usize, read: impl Fn(&AnyRow) -> Result<T>) -> Result<Self> {
        let next = if rows.len() > limit { Some(rows[limit - 1].try_get("id")?) } else { None };
        Ok(Self { items: rows.iter().take(limit).map(read).collect::<Result<_>>()?, next })
    }
}
