//! What a driver needs to know of a route before saying yes. It names no customer.

use serde::Serialize;
use utoipa::ToSchema;

use crate::dispatch::{LiveRoute, Offer, OfferStatus, RouteStatus, in_cents};
use crate::model::{Amount, Location, Time};
use crate::travel::as_the_crow_flies;

/// Metres. An area on the globe is a whole number of these wide, so that it points at no door.
const AREA_STEP: f64 = 1000.0;

/// The latest offer of a route. After an addition that was refused, it is the accepted one again.
#[derive(Serialize, ToSchema)]
pub(in crate::api) struct OfferState {
    status: OfferStatus,
    /// By the clock, and so RFC 3339 text where the route's times are no dates.
    expires: Time,
    /// For the whole route, if it is driven as offered.
    cost: f64,
    /// What the driver said on declining.
    #[serde(skip_serializing_if = "Option::is_none")]
    reason: Option<String>,
    /// If it adds to a route that has been accepted.
    #[serde(skip_serializing_if = "Option::is_none")]
    addition: Option<Addition>,
}

#[derive(Serialize, ToSchema)]
pub(in crate::api) struct Addition {
    calls: usize,
    /// Beyond the pay without it.
    cost: f64,
}

/// A route in figures, with any addition that is pending.
#[derive(Serialize, ToSchema)]
pub(in crate::api) struct RouteTerms {
    id: String,
    /// Goes up with each change but those of estimates that follow the clock.
    revision: u64,
    status: RouteStatus,
    #[serde(skip_serializing_if = "Option::is_none")]
    offer: Option<OfferState>,
    /// The pay as it now stands.
    cost: Option<f64>,
    start: Option<Time>,
    end: Option<Time>,
    duration: f64,
    distance: Option<f64>,
    /// Beyond the driver's own way from origin to destination.
    detour: Option<f64>,
    /// Its deliveries and pickups.
    calls: usize,
    /// The most that is aboard at once.
    load: Amount,
    /// None where places have no coordinates.
    area: Option<Area>,
}

/// A circle that holds all the calls.
#[derive(Serialize, ToSchema)]
pub(in crate::api) struct Area {
    /// Rounded, as an erased place is.
    centre: Location,
    radius: f64,
}

impl OfferState {
    pub fn of(route: &LiveRoute) -> Option<Self> {
        let Offer { status, expires, cost, reason, .. } = route.offer.clone()?;
        let calls = route.stops.iter().filter(|live| live.is_offered && live.stop.kind.is_call()).count();
        let addition = route.top_up.as_ref().map(|top_up| Addition { calls, cost: in_cents(cost - top_up.pay) });
        Some(Self { status, expires, cost, reason, addition })
    }
}

impl RouteTerms {
    pub fn of(route: &LiveRoute) -> Self {
        let usage = route.usage();
        let loads = route.stops.iter().map(|live| &live.stop.load);
        let most = |most: Amount, load: &Amount| most.plus(load, 1.0).plus(&most.least(load), -1.0);
        let calls = route.stops.iter().filter(|live| live.stop.kind.is_call());
        Self {
            id: route.id.clone(),
            revision: route.revision,
            status: route.status,
            offer: OfferState::of(route),
            cost: route.pay(),
            start: route.stops[0].stop.departure,
            end: route.driven().last().and_then(|live| live.stop.end()),
            duration: usage.duration,
            distance: usage.distance,
            detour: route.detour(),
            calls: usage.calls,
            load: loads.fold(route.stops[0].stop.load.times(0.0), most),
            area: Area::around(&calls.map(|live| live.stop.location).collect::<Vec<_>>()),
        }
    }
}

impl Area {
    fn around(places: &[Location]) -> Option<Self> {
        let pairs: Vec<_> = places.iter().map(Location::coordinates).collect::<Option<_>>()?;
        let middle = |axis: usize| {
            let values = pairs.iter().map(|pair| pair[axis]);
            Some(f64::midpoint(values.clone().reduce(f64::min)?, values.reduce(f64::max)?))
        };
        let [east, north] = [middle(0)?, middle(1)?];
        let (centre, step) = match places[0].lat {
            Some(_) => {
                let [lon, lat] = [east, north].map(|degrees| Some(Location::rough_degrees(degrees)));
                (Location { lat, lon, ..Location::default() }, AREA_STEP)
            }
            None => {
                let [x, y] = [east, north].map(|length| Some(Location::rough_length(length)));
                (Location { x, y, ..Location::default() }, 1.0)
            }
        };
        let distances =
            places.iter().filter_map(|place| as_the_crow_flies(&centre, &Location { index: None, ..*place }));
        Some(Self { centre, radius: (distances.fold(0.0, f64::max) / step).floor() * step + step })
    }
}
