//! Tenants' keys. Only hashes of them are kept.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use base64::Engine;
use base64::engine::general_purpose::URL_SAFE_NO_PAD;
use serde::{Deserialize, Serialize};
use sqlx::Row;
use sqlx::any::AnyRow;
use subtle::ConstantTimeEq;
use utoipa::ToSchema;

use super::Tenant;
use super::registry::TENANT_COLUMNS;
use crate::model::to_json;
use crate::store::db::{Page, Paging, document, sql, timestamp};
use crate::store::{Database, Result, Store, fingerprint};

const PREFIX: &str = "shk_";
const RANDOM_BYTES: usize = 36;
/// So many of a key's characters find its row. The others are only ever compared in constant time.
const LOCATING: usize = PREFIX.len() + 16;
/// Milliseconds. A key's use is noted at most this often.
const USE_INTERVAL: i64 = 60_000;
const KEY_COLUMNS: &str = "api_keys.id, name, scopes, created_at, last_used_at";

/// `read`: every `GET`. `orders`: tasks and quotes. `solve`: jobs that bring their problem. `dispatch`: all but keys and
/// erasure. `admin`: all within the tenant. Each includes `read`.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "snake_case")]
#[schema(as = Scope)]
pub(crate) enum KeyScope {
    Read,
    Orders,
    Solve,
    Dispatch,
    Admin,
}

impl KeyScope {
    pub const ALL: [Self; 5] = [Self::Read, Self::Orders, Self::Solve, Self::Dispatch, Self::Admin];

    pub fn name(self) -> &'static str {
        ["read", "orders", "solve", "dispatch", "admin"][self as usize]
    }

    fn includes(self, other: Self) -> bool {
        match self {
            Self::Admin => true,
            Self::Dispatch => other != Self::Admin,
            _ => other == self || other == Self::Read,
        }
    }
}

/// All that is known of a key, but the key itself.
#[derive(Clone, Serialize, ToSchema)]
#[schema(as = Key)]
pub(crate) struct ApiKey {
    pub id: String,
    pub name: String,
    pub scopes: Vec<KeyScope>,
    #[schema(format = DateTime)]
    pub created_at: String,
    /// To within a minute.
    #[schema(format = DateTime)]
    pub last_used_at: Option<String>,
}

impl ApiKey {
    pub fn allows(&self, scope: KeyScope) -> bool {
        self.scopes.iter().any(|own| own.includes(scope))
    }

    /// By which a tenant's key is found. None for text that cannot be one.
    pub fn locator(text: &str) -> Option<String> {
        text.starts_with(PREFIX).then(|| fingerprint(&[&text.as_bytes()[..text.len().min(LOCATING)]]))
    }

    fn from_row(row: &AnyRow) -> Result<Self> {
        Ok(Self {
            id: row.try_get("id")?,
            name: row.try_get("name")?,
            scopes: document(row, "scopes")?,
            created_at: timestamp(row.try_get("created_at")?),
            last_used_at: row.try_get::<Option<i64>, _>("last_used_at")?.map(timestamp),
        })
    }
}

/// A key that has not been revoked.
pub(crate) struct KnownKey {
    pub key: ApiKey,
    pub tenant: Arc<Tenant>,
    pub locator: String,
    has_rested: AtomicBool,
    print: String,
}

impl KnownKey {
    /// Whether this use is to be noted.
    pub fn is_first_use_after_rest(&self) -> bool {
        self.has_rested.swap(false, Ordering::Relaxed)
    }
    pub fn is(&self, text: &str) -> bool {
        fingerprint(&[text.as_bytes()]).as_bytes().ct_eq(self.print.as_bytes()).into()
    }
}

impl Database {
    pub async fn key(&self, locator: &str) -> Result<Option<KnownKey>> {
        let query = sql(format!(
            "SELECT {KEY_COLUMNS}, key_print, {} - coalesce(last_used_at, 0) AS rest, {TENANT_COLUMNS}
             FROM api_keys JOIN tenants ON tenants.tenant = api_keys.tenant WHERE locator = $1 AND removed_at IS NULL",
            self.dialect.now()
        ));
        let Some(row) = query.bind(locator).fetch_optional(&self.readers).await? else { return Ok(None) };
        Ok(Some(KnownKey {
            key: ApiKey::from_row(&row)?,
            tenant: Arc::new(Tenant::from_row(&row)?),
            locator: locator.to_owned(),
            has_rested: AtomicBool::new(row.try_get::<i64, _>("rest")? >= USE_INTERVAL),
            print: row.try_get("key_print")?,
        }))
    }
}

impl Store {
    /// Also returns the key itself.
    pub async fn add_key(&self, name: &str, scopes: &[KeyScope]) -> Result<(ApiKey, String)> {
        let text = format!("{PREFIX}{}", URL_SAFE_NO_PAD.encode(rand::random::<[u8; RANDOM_BYTES]>()));
        let query = sql(format!(
            "INSERT INTO api_keys (id, locator, key_print, name, scopes, created_at) VALUES ($1, $2, $3, $4, $5, {})
             RETURNING {KEY_COLUMNS}",
            self.dialect.now()
        ));
        let query = query.bind(uuid::Uuid::now_v7().to_string()).bind(ApiKey::locator(&text));
        let query = query.bind(fingerprint(&[text.as_bytes()])).bind(name).bind(to_json(&scopes));
        Ok((ApiKey::from_row(&query.fetch_one(&self.writers).await?)?, text))
    }

    /// Oldest first.
    pub async fn keys(&self, Paging { after, limit }: Paging) -> Result<Page<ApiKey>> {
        let query = sql(format!("SELECT {KEY_COLUMNS} FROM api_keys WHERE id > $1 ORDER BY id LIMIT {}", limit + 1));
        Page::of(&query.bind(after.unwrap_or_default()).fetch_all(&self.readers).await?, limit, ApiKey::from_row)
    }

    /// Returns whether there was such a key.
    pub async fn revoke_key(&self, id: &str) -> Result<bool> {
        Ok(sql("DELETE FROM api_keys WHERE id = $1").bind(id).execute(&self.writers).await? > 0)
    }

    pub async fn note_use(&self, key: &str) -> Result<()> {
        let query = sql(format!("UPDATE api_keys SET last_used_at = {} WHERE id = $1", self.dialect.now()));
        query.bind(key).execute(&self.writers).await.map(drop)
    }
}
