//! One SQL statement with its values.

use sqlx::any::AnyArguments;
use sqlx::query::Query;
use sqlx::{Any, AssertSqlSafe, Encode, Type};

pub(in crate::store) struct Statement {
    pub query: Query<'static, Any, AnyArguments>,
    /// Of its values.
    pub bytes: usize,
}

/// A statement put together from our own fragments. A caller's text only ever goes in as a bound value.
pub(in crate::store) fn sql(text: impl Into<String>) -> Statement {
    Statement { query: sqlx::query(AssertSqlSafe(text.into())), bytes: 0 }
}

impl Statement {
    pub fn bind<'v>(self, value: impl Encode<'v, Any> + Type<Any> + Value) -> Self {
        Self { bytes: self.bytes + value.bytes(), query: self.query.bind(value) }
    }
}

pub(in crate::store) trait Value {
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
