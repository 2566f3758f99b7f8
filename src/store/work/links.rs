//! The tokens by which drivers open their routes. Only their hashes are kept.

use crate::store::db::sql;
use crate::store::{Result, Store, fingerprint};

impl Store {
    /// Returns false if the route is gone.
    pub async fn add_link(&self, route: &str, token: &str) -> Result<bool> {
        let query = sql("INSERT INTO route_links (token_print, route_id) SELECT $1, id FROM routes WHERE id = $2");
        Ok(query.bind(print_of(token)).bind(route).execute(&self.writers).await? > 0)
    }

    pub async fn revoke_links(&self, route: &str) -> Result<()> {
        sql("DELETE FROM route_links WHERE route_id = $1").bind(route).execute(&self.writers).await.map(drop)
    }

    /// The id of the route that `token` opens.
    pub async fn linked_route(&self, token: &str) -> Result<Option<String>> {
        let query = sql("SELECT route_id FROM route_links WHERE token_print = $1").bind(print_of(token));
        query.fetch_text(&self.readers).await
    }
}

fn print_of(token: &str) -> String {
    fingerprint(&[token.as_bytes()])
}
