//! A database of a test's own.

use sqlx::migrate::Migrator;
use sqlx::{AnyConnection, AssertSqlSafe, Connection, Row};
use tempfile::TempDir;

/// Runs each of these functions, which take a [`Database`], as a test on SQLite and as one on PostgreSQL.
macro_rules! on_both_databases {
    ($($name:ident),* $(,)?) => {$(
        mod $name {
            use $crate::support::database::Database;

            #[test]
            fn sqlite() {
                super::$name(&Database::sqlite());
            }

            #[test]
            fn postgres() {
                if let Some(database) = Database::postgres() {
                    super::$name(&database);
                }
            }
        }
    )*};
}

pub struct Database {
    pub url: String,
    _folder: TempDir,
    /// On PostgreSQL: the server's URL, and the database to drop.
    created: Option<(String, String)>,
}

impl Database {
    pub fn sqlite() -> Self {
        let folder = tempfile::tempdir().unwrap();
        Self { url: format!("sqlite://{}/test.db", folder.path().display()), _folder: folder, created: None }
    }

    pub fn postgres() -> Option<Self> {
        let server = super::needs("SPAREHAUL_TEST_POSTGRES")?;
        let name = format!("sparehaul_test_{}", uuid::Uuid::new_v4().simple());
        run(&server, &format!("CREATE DATABASE {name}"));
        let mut url = reqwest::Url::parse(&server).unwrap();
        url.set_path(&name);
        Some(Self { url: url.into(), _folder: tempfile::tempdir().unwrap(), created: Some((server, name)) })
    }

    pub fn migrate_to(&self, version: i64) {
        let folder = std::path::Path::new(concat!(env!("CARGO_MANIFEST_DIR"), "/migrations"));
        connected(&self.url, async |connection| {
            Migrator::new(folder).await.unwrap().run_to(version, connection).await.unwrap();
        });
    }

    /// Whether a write gets through within the driver's own patience.
    pub fn is_writable(&self) -> bool {
        connected(&self.url, async |connection| {
            sqlx::raw_sql("DELETE FROM depots WHERE id = ''").execute(connection).await.is_ok()
        })
    }

    /// Runs statements, and returns the first column of the rows as numbers.
    pub fn query(&self, statements: &str) -> Vec<i64> {
        run(&self.url, statements)
    }
}

impl Drop for Database {
    fn drop(&mut self) {
        if let Some((server, name)) = &self.created {
            run(server, &format!("DROP DATABASE {name} WITH (FORCE)"));
        }
    }
}

fn run(url: &str, statements: &str) -> Vec<i64> {
    let rows = connected(url, async |connection| {
        sqlx::raw_sql(AssertSqlSafe(statements.to_owned())).fetch_all(connection).await.unwrap()
    });
    rows.iter().map(|row| row.get(0)).collect()
}

fn connected<T>(url: &str, work: impl AsyncFnOnce(&mut AnyConnection) -> T) -> T {
    sqlx::any::install_default_drivers();
    let url = if url.starts_with("sqlite") { format!("{url}?mode=rwc") } else { url.to_owned() };
    tokio::runtime::Builder::new_current_thread().enable_all().build().unwrap().block_on(async {
        let mut connection = AnyConnection::connect(&url).await.unwrap();
        let result = work(&mut connection).await;
        connection.close().await.unwrap();
        result
    })
}
