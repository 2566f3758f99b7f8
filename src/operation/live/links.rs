//! The link by which a driver, who has no API key, works on one route.

use base64::Engine;
use base64::engine::general_purpose::URL_SAFE_NO_PAD;

use super::routes::Tap;
use crate::dispatch::{LiveRoute, RouteStatus};
use crate::model::{Fault, Vehicle};
use crate::operation::{Answer, Failure, Key, Operation, Result};
use crate::store::Scope;

const TOKEN_BYTES: usize = 24;

impl Operation {
    /// Returns the URL of a new link to a live route. `origin` is where drivers reach the service, if that is known.
    pub async fn create_link(&self, route: &str, origin: Option<String>) -> Result<String> {
        self.route(route).await?.require_live()?;
        let origin =
            origin.ok_or_else(|| Fault::new("", "the request names no Host; send one, or set --public-url"))?;
        let token = URL_SAFE_NO_PAD.encode(rand::random::<[u8; TOKEN_BYTES]>());
        let is_added = self.store.add_link(route, &token).await?;
        if is_added { Ok(format!("{origin}/driver#{token}")) } else { Err(Failure::not_found("route", route)) }
    }

    pub async fn revoke_links(&self, route: &str) -> Result<()> {
        self.route(route).await?;
        Ok(self.store.revoke_links(route).await?)
    }

    /// The id of the route that `token` opens.
    pub async fn linked_route(&self, token: &str) -> Result<Option<String>> {
        Ok(self.store.linked_route(token).await?)
    }

    /// With its vehicle.
    pub async fn drivers_route(&self, id: &str) -> Result<(LiveRoute, Option<Vehicle>)> {
        let route = self.route_to_drive(id).await?;
        let vehicle = self.store.get(&route.vehicle).await?;
        Ok((route, vehicle))
    }

    /// A tap counts once under its key. One that ended the route still gets its answer again.
    pub async fn record_tap(
        &self,
        route: String,
        tap: Tap,
        key: Key,
        render: fn(RouteStatus) -> Answer,
    ) -> Result<Answer> {
        let key = key.within(&route);
        if let Some(earlier) = self.earlier_answer(&key).await? {
            return Ok(earlier);
        }
        self.route_to_drive(&route).await?;
        let staged = self.stage(Scope::route(&route), move |work, planning| {
            work.route(&route)?.require_live()?;
            tap.apply(work, &route, planning)?;
            Ok(work.route(&route)?.status)
        });
        let staged = staged.await?;
        self.commit_once(&key, staged.tx, async { render(staged.value) }).await
    }

    async fn route_to_drive(&self, id: &str) -> Result<LiveRoute> {
        let route = self.route(id).await?;
        match route.status {
            status if status.is_live() => Ok(route),
            RouteStatus::Completed => Err(Failure::Gone("route_completed", "the route is complete")),
            _ => Err(Failure::Gone("route_ended", "the route has ended")),
        }
    }
}
