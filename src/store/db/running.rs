//! Runs a statement, on a connection or on any of a pool's.

use sqlx::any::AnyRow;
use sqlx::{Result, Row};

use super::Statement;
use super::pool::{Connection, Executed, Pool};

/// Where a statement runs.
pub(in crate::store) enum Via<'a> {
    AnyOf(&'a Pool),
    Connection(&'a mut Connection),
}

impl Statement {
    /// Returns how many rows it changed.
    pub async fn execute<'a>(self, via: impl Into<Via<'a>>) -> Result<u64> {
        Ok(self.run(via.into()).await?.rows_affected)
    }

    pub async fn fetch_all<'a>(self, via: impl Into<Via<'a>>) -> Result<Vec<AnyRow>> {
        Ok(self.run(via.into()).await?.rows)
    }

    pub async fn fetch_optional<'a>(self, via: impl Into<Via<'a>>) -> Result<Option<AnyRow>> {
        Ok(self.run(via.into()).await?.rows.into_iter().next())
    }

    /// The first column of the first row, if there is one.
    pub async fn fetch_text(self, pool: &Pool) -> Result<Option<String>> {
        self.fetch_optional(pool).await?.map(|row| row.try_get(0)).transpose()
    }

    pub async fn fetch_one<'a>(self, via: impl Into<Via<'a>>) -> Result<AnyRow> {
        self.fetch_optional(via).await?.ok_or(sqlx::Error::RowNotFound)
    }

    async fn run(self, via: Via<'_>) -> Result<Executed> {
        match via {
            Via::AnyOf(pool) => pool.acquire().await?.run(self).await,
            Via::Connection(connection) => connection.run(self).await,
        }
    }
}

impl<'a> From<&'a Pool> for Via<'a> {
    fn from(pool: &'a Pool) -> Self {
        Self::AnyOf(pool)
    }
}

impl<'a> From<&'a mut Connection> for Via<'a> {
    fn from(connection: &'a mut Connection) -> Self {
        Self::Connection(connection)
    }
}
