//! Fills a road table, tile by tile.

use futures_util::{StreamExt, TryStreamExt, stream};
use serde::Deserialize;

use super::{CONCURRENCY, Client, RouterError, snaps};
use crate::model::{Problem, Warning};
use crate::travel::roads::Point;
use crate::travel::{Leg, RoadTable};

/// OSRM takes at most 100 × 100 cells by default.
pub(super) const TILE: usize = 100;

#[derive(Deserialize)]
pub(super) struct Tile {
    durations: Vec<Vec<Option<f64>>>,
    distances: Vec<Vec<Option<f64>>>,
    pub sources: Vec<Waypoint>,
    destinations: Vec<Waypoint>,
}

#[derive(Deserialize)]
pub(super) struct Waypoint {
    /// Metres from the point asked for to the nearest road.
    #[serde(default)]
    pub distance: f64,
}

pub(super) async fn fetch(client: &Client, problem: &Problem) -> Result<(RoadTable, Vec<Warning>), RouterError> {
    let mut table = RoadTable::empty(problem);
    let snap_distances = fill(client, &mut table).await?;
    let warnings = snaps::warnings(client, problem, &table, &snap_distances).await?;
    Ok((table, warnings))
}

/// Returns how far each point is from a road.
pub(super) async fn fill(client: &Client, table: &mut RoadTable) -> Result<Vec<f64>, RouterError> {
    let points = table.points.clone();
    let tiles = tiles(table);
    let at = |indices: &[usize]| indices.iter().map(|&index| points[index]).collect::<Vec<_>>();
    let requests = stream::iter(&tiles).map(|(from, to)| async {
        fetch_tile(client, &at(from), &at(to)).await.map(|tile| (from.clone(), to.clone(), tile))
    });
    let mut answers = requests.buffer_unordered(CONCURRENCY);
    let mut snap_distances = vec![0.0; points.len()];
    while let Some((sources, destinations, tile)) = answers.try_next().await? {
        let waypoints = sources.iter().zip(&tile.sources).chain(destinations.iter().zip(&tile.destinations));
        waypoints.for_each(|(&index, waypoint)| snap_distances[index] = waypoint.distance);
        let on_the_map = |&(_, &index): &(usize, &usize)| snap_distances[index] <= snaps::OFF_THE_MAP;
        for (row, &from) in sources.iter().enumerate().filter(on_the_map) {
            for (column, &to) in destinations.iter().enumerate().filter(on_the_map) {
                if let Some((distance, duration)) = tile.distances[row][column].zip(tile.durations[row][column]) {
                    table.set(from, to, Leg { distance: distance.max(0.0), duration: duration.max(0.0) });
                }
            }
        }
    }
    table.far_from_road = (0..points.len()).filter(|&index| snap_distances[index] > snaps::FAR).collect();
    Ok(snap_distances)
}

/// The sources and destinations of each request.
fn tiles(table: &RoadTable) -> Vec<(Vec<usize>, Vec<usize>)> {
    let hubs: Vec<_> = (0..table.hubs).collect();
    let reached = [&hubs[..], &table.destinations].concat();
    let mut tiles = Vec::new();
    for (sources, destinations) in [(&hubs, &reached), (&table.origins, &hubs)] {
        tiles.extend(
            sources.chunks(TILE).flat_map(|from| destinations.chunks(TILE).map(move |to| (from.to_vec(), to.to_vec()))),
        );
    }
    let by_origin = table.direct.chunk_by(|a, b| a.0 == b.0).flat_map(|pairs| pairs.chunks(TILE));
    tiles.extend(by_origin.map(|pairs| (vec![pairs[0].0], pairs.iter().map(|&(_, to)| to).collect())));
    tiles
}

pub(super) async fn fetch_tile(
    client: &Client,
    sources: &[Point],
    destinations: &[Point],
) -> Result<Tile, RouterError> {
    let list = |range: std::ops::Range<usize>| range.map(|index| index.to_string()).collect::<Vec<_>>().join(";");
    let (rows, columns) = (sources.len(), destinations.len());
    let query =
        format!("sources={}&destinations={}&annotations=duration,distance", list(0..rows), list(rows..rows + columns));
    let tile: Tile = client.get("table", &[sources, destinations].concat(), &query).await?;
    let has_shape = |cells: &[Vec<_>]| cells.len() == rows && cells.iter().all(|row| row.len() == columns);
    if has_shape(&tile.durations)
        && has_shape(&tile.distances)
        && (tile.sources.len(), tile.destinations.len()) == (rows, columns)
    {
        Ok(tile)
    } else {
        Err(RouterError::Failed("sent a table of the wrong size".into()))
    }
}
