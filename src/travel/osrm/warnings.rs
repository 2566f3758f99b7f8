//! Names the places that OSRM has moved far.

use std::collections::HashSet;

use futures_util::{StreamExt, TryStreamExt, stream};

use super::snaps::{FAR, OFF_THE_MAP, Snaps, nearest_road};
use super::tile::{TILE, Tile};
use super::{CONCURRENCY, Client, Result};
use crate::model::{Problem, Warning};
use crate::travel::RoadTable;
use crate::travel::places::places;

/// Each takes a request of its own. More far places than this mean the wrong map, and not cut-off streets.
const MOST_EXAMINED: usize = 500;
const NORTH_POLE: i32 = 90_000_000;

pub(super) async fn of(client: &Client, problem: &Problem, table: &RoadTable, snaps: &Snaps) -> Result<Vec<Warning>> {
    let mut far: Vec<_> = (0..table.points.len()).filter(|&index| snaps.distances[index] > FAR).collect();
    let cut_off = on_cut_off_streets(client, table, &far).await?;
    far.retain(|index| !cut_off.contains(index));
    let better_swapped = on_roads_if_swapped(client, table, &far, snaps).await?;

    let mut warnings = Vec::new();
    for (name, location) in places(problem) {
        let index = table.index_of(location);
        let distance = snaps.distances[index];
        let effect = if distance > OFF_THE_MAP { ", and counts as unreachable" } else { "" };
        if cut_off.contains(&index) {
            let message = format!(
                "{name} is on a road that is not connected to the rest, {distance:.0} m from one that is{effect}"
            );
            warnings.push(Warning::new("not_connected", message));
        } else if distance > FAR {
            let hint =
                if better_swapped.contains(&index) { "; with lat and lon swapped it would be on one" } else { "" };
            let message = format!("{name} is {distance:.0} m from the nearest road{effect}{hint}");
            warnings.push(Warning::new("far_from_road", message));
        }
    }
    Ok(warnings)
}

/// Those of the `far` points that are near some road after all.
async fn on_cut_off_streets(client: &Client, table: &RoadTable, far: &[usize]) -> Result<HashSet<usize>> {
    let requests = stream::iter(far).take(MOST_EXAMINED).map(async |&index| {
        let (_, distance) = nearest_road(client, table.points[index]).await?;
        Result::<_>::Ok((distance <= FAR).then_some(index))
    });
    let found: Vec<_> = requests.buffer_unordered(CONCURRENCY).try_collect().await?;
    Ok(found.into_iter().flatten().collect())
}

async fn on_roads_if_swapped(
    client: &Client,
    table: &RoadTable,
    far: &[usize],
    snaps: &Snaps,
) -> Result<HashSet<usize>> {
    let swappable: Vec<_> = far.iter().copied().filter(|&index| table.points[index][0].abs() <= NORTH_POLE).collect();
    let mut found = HashSet::new();
    for indices in swappable.chunks(TILE) {
        let swapped: Vec<_> = indices.iter().map(|&index| table.points[index]).map(|[lon, lat]| [lat, lon]).collect();
        let tile = Tile::fetch(client, &swapped, &[snaps.anchor], None).await?;
        let near = indices.iter().zip(&tile.sources).filter(|(_, waypoint)| waypoint.distance <= FAR);
        found.extend(near.map(|(&index, _)| index));
    }
    Ok(found)
}
