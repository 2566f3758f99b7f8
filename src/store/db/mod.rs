//! Connections and statements, for SQLite and PostgreSQL alike.

mod batches;
mod columns;
mod dialect;
mod errors;
mod pool;
mod running;
mod schema;
mod silence;
mod statement;

pub(super) use batches::{Cell, for_ids, insert};
pub(crate) use columns::{Page, Paging, json_name};
pub(super) use columns::{column, document, timestamp};
pub(super) use dialect::Dialect;
pub(crate) use errors::is_passing;
pub(super) use pool::{Connection, LONGEST_IDLING, Pool};
pub(super) use schema::migrator;
pub(super) use silence::{LONGEST_SILENCE, unless_silent};
pub(super) use statement::{Statement, sql};
