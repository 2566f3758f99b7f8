//! Names the places that lie far from any road. OSRM itself moves them to the nearest one without a word.

use std::collections::HashSet;

use super::table::{TILE, fetch_tile};
use super::{Client, RouterError};
use crate::model::{Location, Problem, Warning};
use crate::travel::RoadTable;
use crate::travel::places::{Role, places};

/// Metres from a road: past this a place gets a warning.
pub(super) const FAR: f64 = 250.0;
/// Past this it counts as unreachable, since the travel times would be those of another place.
pub(super) const OFF_THE_MAP: f64 = 2000.0;

pub(super) async fn warnings(
    client: &Client,
    problem: &Problem,
    table: &RoadTable,
    distances: &[f64],
) -> Result<Vec<Warning>, RouterError> {
    let swappable =
        (0..distances.len()).filter(|&index| distances[index] > FAR && table.points[index][0].abs() <= 90_000_000);
    let mut better_swapped = HashSet::new();
    for indices in swappable.collect::<Vec<_>>().chunks(TILE) {
        let swapped: Vec<_> = indices.iter().map(|&index| table.points[index]).map(|[lon, lat]| [lat, lon]).collect();
        let waypoints = fetch_tile(client, &swapped, &swapped[..1]).await?.sources;
        better_swapped.extend(
            indices.iter().zip(waypoints).filter(|(_, waypoint)| waypoint.distance <= FAR).map(|(&index, _)| index),
        );
    }
    let warning = |(name, location): (Role, &Location)| {
        let index = table.index_of(location);
        let effect = if distances[index] > OFF_THE_MAP { ", and counts as unreachable" } else { "" };
        let hint = if better_swapped.contains(&index) { "; with lat and lon swapped it would be on one" } else { "" };
        let message = || format!("{name} is {:.0} m from the nearest road{effect}{hint}", distances[index]);
        (distances[index] > FAR).then(|| Warning::new("far_from_road", message()))
    };
    Ok(places(problem).into_iter().filter_map(warning).collect())
}
