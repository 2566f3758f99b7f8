//! The road that each leg follows.

use futures_util::{StreamExt, TryStreamExt, stream};
use serde::Deserialize;

use super::{CONCURRENCY, Client, Result};
use crate::model::Stop;
use crate::travel::roads::point_of;

/// Well under OSRM's 500 waypoints and its limit on a URL's length.
const LEGS_A_REQUEST: usize = 200;
/// Only with `continue_straight=false` does a route agree with the table.
const QUERY: &str = "steps=true&geometries=geojson&overview=false&continue_straight=false";

#[derive(Deserialize)]
struct Answer {
    routes: Vec<Drive>,
}

#[derive(Deserialize)]
struct Drive {
    legs: Vec<Leg>,
}

#[derive(Deserialize)]
struct Leg {
    steps: Vec<Step>,
}

#[derive(Deserialize)]
struct Step {
    geometry: Line,
}

#[derive(Deserialize)]
struct Line {
    coordinates: Vec<[f64; 2]>,
}

pub(super) async fn fetch(client: &Client, routes: Vec<&mut [Stop]>) -> Result<()> {
    stream::iter(routes).map(|stops| fetch_route(client, stops)).buffer_unordered(CONCURRENCY).try_collect().await
}

async fn fetch_route(client: &Client, stops: &mut [Stop]) -> Result<()> {
    for first in (0..stops.len() - 1).step_by(LEGS_A_REQUEST) {
        let end = stops.len().min(first + LEGS_A_REQUEST + 1);
        let points: Vec<_> = stops[first..end].iter().map(|stop| point_of(&stop.location)).collect();
        let answer: Answer = client.get("route", &points, QUERY).await?;
        let legs = answer.routes.into_iter().take(1).flat_map(|drive| drive.legs);
        for (stop, leg) in stops[first + 1..end].iter_mut().zip(legs) {
            let mut line: Vec<_> = leg.steps.into_iter().flat_map(|step| step.geometry.coordinates).collect();
            line.dedup();
            stop.geometry = Some(line);
        }
    }
    Ok(())
}
