//! The calls at a task, as a quote offers them and an assignment books them.

use serde::Serialize;
use utoipa::ToSchema;

use crate::dispatch::{LiveRoute, Work};
use crate::model::read::{Id, Object, ReadObject};
use crate::model::{Amount, GivenGoods, ParcelCount, StopKind, Time};

#[derive(Clone, Debug, Serialize, ToSchema)]
pub(crate) struct QuotedCall {
    /// For a shipment: whether this is a pickup or a delivery.
    #[serde(rename = "type", skip_serializing_if = "Option::is_none")]
    pub kind: Option<StopKind>,
    pub vehicle: String,
    /// The id of the vehicle's.
    pub availability: String,
    quantity: Amount,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    parcels: Vec<ParcelCount>,
    pub start: Time,
}

impl ReadObject for QuotedCall {
    fn read_fields(object: &mut Object) -> Option<Self> {
        let kinds = StopKind::by_name([StopKind::Pickup, StopKind::Delivery]);
        let kind = object.get("type").and_then(|node| node.choice(&kinds));
        let [vehicle, availability] = ["vehicle", "availability"].map(|key| object.required::<Id>(key));
        let quantity = object.required("quantity");
        let parcels = object.optional("parcels").unwrap_or_default();
        let start = object.required("start")?;
        Some(Self { kind, vehicle: vehicle?.0, availability: availability?.0, quantity: quantity?, parcels, start })
    }
}

impl QuotedCall {
    /// Those that the live routes have ahead at `task`, the earliest first.
    pub(super) fn all_at(work: &Work, task: &str) -> Vec<Self> {
        let of_route = |route: &LiveRoute| {
            let calls = route.ahead().iter().filter(|live| live.is_at(task)).filter_map(|live| {
                let goods = live.stop.goods()?;
                Some(Self {
                    kind: live.haul.is_shipment.then_some(live.stop.kind),
                    vehicle: route.vehicle.clone(),
                    availability: route.availability.clone(),
                    quantity: goods.quantity,
                    parcels: goods.parcels,
                    start: live.stop.start?,
                })
            });
            calls.collect::<Vec<_>>()
        };
        let mut calls: Vec<_> = work.live_routes().flat_map(of_route).collect();
        calls.sort_by(|a, b| a.start.seconds().total_cmp(&b.start.seconds()));
        calls
    }

    pub(super) fn goods(&self) -> GivenGoods {
        let parcels = Some(self.parcels.clone()).filter(|parcels| !parcels.is_empty());
        GivenGoods { quantity: Some(self.quantity.clone()), parcels }
    }
}
