//! Where on the roads the places lie. OSRM moves each to a road without a word.
//!
//! It takes the nearest road of the main network; but if all points of one request are nearest to the same cut-off
//! streets, it takes those. So every request carries an *anchor*: the first point's snap in a request with all the points.
//! That makes each tile agree with the one large table.

use futures_util::{StreamExt, TryStreamExt, stream};

use super::tile::{TILE, Tile};
use super::{CONCURRENCY, Client, Result};
use crate::travel::roads::Point;

/// Metres from its snap: past this a place gets a warning.
pub(super) const FAR: f64 = 250.0;
/// Past this it counts as unreachable, since the travel times would be those of another place.
pub(super) const OFF_THE_MAP: f64 = 2000.0;
/// Metres. An anchor lies on its road, but for the rounding of its coordinates.
const ON_THE_SPOT: f64 = 1.0;

pub(super) struct Snaps {
    pub anchor: Point,
    /// In metres, by point.
    pub distances: Vec<f64>,
}

impl Snaps {
    /// The first of the `points` is a depot, if there is one.
    pub async fn of(client: &Client, points: &[Point]) -> Result<Self> {
        let own = nearest_road(client, points[0]).await?.0;
        let (snaps, moved_to) = Self::beside(own, client, points).await?;
        match moved_to {
            // The first point is on a cut-off street, and not all of the others are.
            Some(main_road) => Ok(Self::beside(main_road, client, points).await?.0),
            None => Ok(snaps),
        }
    }

    /// With the snap of the `anchor` itself, if the `points` have moved it.
    async fn beside(anchor: Point, client: &Client, points: &[Point]) -> Result<(Self, Option<Point>)> {
        let known = client.cache.snap_distances(anchor, points);
        let unknown: Vec<_> = (0..points.len()).filter(|&index| known[index].is_none()).collect();
        let mut distances: Vec<_> = known.into_iter().map(Option::unwrap_or_default).collect();
        let requests = stream::iter(unknown.chunks(TILE)).map(async |indices| {
            let sources: Vec<_> = indices.iter().map(|&index| points[index]).collect();
            Tile::fetch(client, &sources, &[anchor], None).await.map(|tile| (indices, tile))
        });
        let mut answers = requests.buffered(CONCURRENCY);
        let mut moved_to = None;
        while let Some((indices, tile)) = answers.try_next().await? {
            for (&index, waypoint) in indices.iter().zip(&tile.sources) {
                distances[index] = waypoint.distance;
            }
            let snap = &tile.destinations[0];
            moved_to = moved_to.or(snap.point().filter(|_| snap.distance > ON_THE_SPOT));
        }
        if moved_to.is_none() {
            client.cache.admit(anchor, points, &distances);
        }
        Ok((Self { anchor, distances }, moved_to))
    }
}

/// The snap of `point` on any road, cut off or not, and the metres to it.
pub(super) async fn nearest_road(client: &Client, point: Point) -> Result<(Point, f64)> {
    if let Some(known) = client.cache.nearest_road(point) {
        return Ok(known);
    }
    let tile = Tile::fetch(client, &[point], &[point], None).await?;
    let nearest = (tile.sources[0].point().unwrap_or(point), tile.sources[0].distance);
    client.cache.note_nearest_road(point, nearest);
    Ok(nearest)
}
