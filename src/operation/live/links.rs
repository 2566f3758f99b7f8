//! The link by which a driver, who has no API key, works on one route.

use base64::Engine;
use base64::engine::general_purpose::URL_SAFE_NO_PAD;

use crate::dispatch::{LiveRoute, RouteStatus, StoredTask};
use crate::model::{Fault, Vehicle};
use crate::operation::{Failure, Operation, Result};

const TOKEN_BYTES: usize = 24;

pub(crate) struct DriversRoute {
    /// As of the present.
    pub route: LiveRoute,
    pub vehicle: Option<Vehicle>,
    /// Those that it calls at.
    pub tasks: Vec<StoredTask>,
}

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
        Ok(self.store.revoke_links(&self.route(route).await?).await?)
    }

    pub async fn drivers_route(&self, id: &str) -> Result<DriversRoute> {
        let route = self.route_to_drive(id).await?;
        let vehicle = self.store.get(&route.vehicle).await?;
        let tasks = self.store.get_many(&Vec::from_iter(route.tasks())).await?;
        Ok(DriversRoute { route, vehicle, tasks })
    }

    pub(super) async fn route_to_drive(&self, id: &str) -> Result<LiveRoute> {
        let route = self.route(id).await?;
        match route.status {
            status if status.is_live() => Ok(route),
            RouteStatus::Completed => Err(Failure::Gone("route_completed", "the route is complete")),
            _ => Err(Failure::Gone("route_ended", "the route has ended")),
        }
    }
}
