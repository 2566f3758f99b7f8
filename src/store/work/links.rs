//! The tokens by which drivers open their routes. Only their hashes are kept.

use jiff::{SignedDuration, Timestamp};
use sqlx::Row;

use crate::dispatch::reports::Link;
use crate::dispatch::{LiveRoute, Territory};
use crate::store::db::{TenantNumber, sql, tenant};
use crate::store::{Database, Result, Store, fingerprint};

/// For how long a link that has ended can still hand taps in.
const LINGERING: SignedDuration = SignedDuration::from_hours(24);

pub(crate) struct KnownLink {
    pub link: Link,
    pub tenant: TenantNumber,
    pub vehicle: String,
    /// When it was revoked or its route ended, whichever came first, in milliseconds since 1970.
    ended_at: Option<i64>,
}

impl KnownLink {
    pub fn takes_taps(&self) -> bool {
        self.ended_at.is_none_or(|ended_at| ended_at > (Timestamp::now() - LINGERING).as_millisecond())
    }
}

impl Store {
    /// Returns false if the route is gone.
    pub async fn add_link(&self, route: &str, token: &str) -> Result<bool> {
        let query = sql("INSERT INTO route_links (token_print, route_id) SELECT $1, id FROM routes WHERE id = $2");
        Ok(query.bind(print_of(token)).bind(route).execute(&self.writers).await? > 0)
    }

    /// Also those that were made for `route`, and have gone on to a later one.
    pub async fn revoke_links(&self, LiveRoute { id: route, vehicle, .. }: &LiveRoute) -> Result<()> {
        let links = "FROM route_links WHERE route_id = $1 OR first_route = $1";
        let mut tx = self.begin_work(&Territory { vehicles: [vehicle.clone()].into(), ..Territory::default() }).await?;
        let keep = sql(format!(
            "INSERT INTO revoked_links (token_print, route_id, first_route, revoked_at)
             SELECT token_print, route_id, first_route, $2 {links}"
        ));
        keep.bind(route).bind(Timestamp::now().as_millisecond()).execute(&mut tx.inner).await?;
        sql(format!("DELETE {links}")).bind(route).execute(&mut tx.inner).await?;
        tx.commit().await
    }
}

impl Database {
    pub async fn link(&self, token: &str) -> Result<Option<KnownLink>> {
        let query = sql("SELECT tenant, vehicle, route_id, first_route, revoked_at, ended_at FROM routes JOIN (
                SELECT route_id, first_route, CAST(NULL AS BIGINT) AS revoked_at FROM route_links WHERE token_print = $1
                UNION ALL
                SELECT route_id, first_route, revoked_at FROM revoked_links WHERE token_print = $1
             ) AS links ON route_id = id");
        let Some(row) = query.bind(print_of(token)).fetch_optional(&self.readers).await? else { return Ok(None) };
        let route: String = row.try_get("route_id")?;
        let first_route = row.try_get::<Option<String>, _>("first_route")?.unwrap_or_else(|| route.clone());
        let revoked_at: Option<i64> = row.try_get("revoked_at")?;
        let ended_at = revoked_at.into_iter().chain(row.try_get::<Option<i64>, _>("ended_at")?).min();
        let link = Link { route, first_route, is_revoked: revoked_at.is_some() };
        Ok(Some(KnownLink { link, tenant: tenant(&row)?, vehicle: row.try_get("vehicle")?, ended_at }))
    }
}

fn print_of(token: &str) -> String {
    fingerprint(&[token.as_bytes()])
}
