//! One SQL statement with its values.

use sqlx::any::{AnyArguments, AnyRow};
use sqlx::query::Query;
use sqlx::{Any, AssertSqlSafe, Encode, Type};

use super::Result;
use super::pool::{Connection, Executed, Pool};

pub(super) struct Statement {
    pub query: Query<'static, Any, AnyArguments>,
    /// Of its values.
    pub bytes: usize,
}

/// A statement put together from our own fragments. A caller's text only ever goes in as a bound value.
pub(super) fn sql(text: impl Into<String>) -> Statement {
    Statement { query: sqlx::query(AssertSqlSafe(text.into())), bytes: 0 }
}

/// Where a statement runs.
pub(super) enum Via<'a> {
    AnyOf(&'a Pool),
    Connection(&'a mut Connection),
}

impl Statement {
    pub fn bind<'v>(self, value: impl Encode<'v, Any> + Type<Any> + Value) -> Self {
        Self { bytes: self.bytes + value.bytes(), query: self.query.bind(value) }
    }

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

pub(super) trait Value {
    fn bytes(&self) -> usize;
}

impl Value for i64 {
    fn bytes(&self) -> usize {
        size_of::<Self>()
    }
}

impl Value for str {
    fn bytes(&self) -> usize {
        self.len()
    }
}

impl Value for String {
    fn bytes(&self) -> usize {
        self.len()
    }
}

impl<T: Value + ?Sized> Value for &T {
    fn bytes(&self) -> usize {
        T::bytes(self)
    }
}

impl<T: Value> Value for Option<T> {
    fn bytes(&self) -> usize {
        self.as_ref().map_or(0, T::bytes)
    }
}
