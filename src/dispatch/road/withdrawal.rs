//! A driver drops out.

use utoipa::ToSchema;

use super::breakdown::require_reachable;
use super::handbacks::{hand_all_in, leave_goods};
use crate::dispatch::route::{RouteEdit, RouteStatus};
use crate::dispatch::{Planning, Refusal, Work};
use crate::model::Location;
use crate::model::read::{Node, Read};

/// Where the goods aboard are. One of the two is required if there are any.
#[derive(Clone, Copy, ToSchema)]
pub(crate) struct Withdrawal {
    /// They are back at the depot.
    #[schema(required = false)]
    goods_returned: bool,
    /// The vehicle has broken down here. They wait for the next plan to fetch them.
    goods_at: Option<Location>,
}

impl Read for Withdrawal {
    fn read(node: &Node) -> Option<Self> {
        node.object(|object| {
            let goods_returned = object.optional("goods_returned").unwrap_or(false);
            let goods_at = object.optional("goods_at");
            if goods_returned && object.has("goods_at") {
                object.report("goods_at", "the goods are here or back at the depot; give one or the other");
            }
            Some(Self { goods_returned, goods_at })
        })
    }
}

/// The driver drops out, and takes the availability back. Withdrawing again changes nothing.
pub(crate) fn withdraw(work: &mut Work, id: &str, withdrawal: Withdrawal, planning: &Planning) -> Result<(), Refusal> {
    let route = work.route(id)?;
    if route.status == RouteStatus::Withdrawn {
        return Ok(());
    }
    route.require_live()?;
    if let Some(place) = &withdrawal.goods_at {
        require_reachable(route, place, "/goods_at", planning)?;
    } else if !withdrawal.goods_returned && !route.goods_aboard().is_empty() {
        return Err(Refusal::conflict(
            "goods_aboard",
            r#"the vehicle has goods aboard; send {"goods_at": LOCATION} to have them fetched, or once they are back at the depot {"goods_returned": true}"#,
        ));
    }
    let mut route = RouteEdit::of(route);
    route.withdraw();
    work.save([route.clone()], planning)?;
    if let Some(mut vehicle) = work.vehicles.get(&route.vehicle).cloned() {
        vehicle.availability.retain(|span| span.id.as_ref() != Some(&route.availability));
        work.put_vehicle(vehicle);
    }
    match withdrawal.goods_at {
        Some(place) => leave_goods(work, id, place, planning)?,
        None => hand_all_in(work, &route),
    }
    Ok(())
}
