//! Connections and statements, for SQLite and PostgreSQL alike.

mod batches;
mod columns;
mod confinement;
mod dialect;
mod errors;
mod pool;
mod running;
mod schema;
mod silence;
mod statement;

pub(super) use batches::{Cell, for_ids, for_ids_then, insert};
pub(crate) use columns::{Page, Paging, json_name};
pub(super) use columns::{by_tenant, column, document, tenant, timestamp};
pub(super) use confinement::ALL_ROWS;
pub(crate) use confinement::TenantNumber;
pub(super) use dialect::Dialect;
pub(crate) use errors::is_passing;
pub(super) use pool::{Connection, LONGEST_IDLING, Pool};
pub(super) use schema::migrator;
pub(super) use silence::{LONGEST_SILENCE, unless_silent};
pub(super) use statement::{Statement, sql};
