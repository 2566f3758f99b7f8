//! A plan as GeoJSON (RFC 7946): a line for each route, and a point for each stop and unassigned task.
//! An unassigned shipment has two points: its pickup, then its delivery.

use serde::Serialize;

use crate::model::{Location, Metadata, Plan, Problem, Route, Stop, Summary, TakenBreak, Task, Unassigned, to_json};

#[derive(Serialize)]
#[serde(tag = "type")]
struct FeatureCollection<'a> {
    features: Vec<Feature<'a>>,
    summary: &'a Summary,
    provisional: bool,
}

#[derive(Serialize)]
#[serde(tag = "type")]
struct Feature<'a> {
    /// Null for matrix locations without coordinates.
    geometry: Option<Geometry>,
    properties: Properties<'a>,
}

#[derive(Serialize)]
#[serde(tag = "type", content = "coordinates")]
enum Geometry {
    Point([f64; 2]),
    MultiPoint(Vec<[f64; 2]>),
    LineString(Vec<[f64; 2]>),
}

#[derive(Serialize)]
#[serde(tag = "feature", rename_all = "snake_case")]
enum Properties<'a> {
    Route {
        vehicle: &'a str,
        availability: usize,
        cost: f64,
        distance: f64,
        duration: f64,
        detour: f64,
        #[serde(skip_serializing_if = "<[_]>::is_empty")]
        breaks: &'a [TakenBreak],
        metadata: &'a Option<Metadata>,
    },
    Stop {
        vehicle: &'a str,
        availability: usize,
        stop: usize,
        #[serde(flatten)]
        details: Box<Stop>,
    },
    Unassigned {
        #[serde(flatten)]
        details: &'a Unassigned,
    },
}

pub(super) fn write(plan: &Plan, problem: &Problem) -> String {
    let point = |location: &Location| location.coordinates().map(Geometry::Point);
    let mut features = Vec::new();
    for route in &plan.routes {
        let &Route { ref vehicle, availability, cost, distance, duration, detour, ref breaks, ref metadata, .. } =
            route;
        let properties =
            Properties::Route { vehicle, availability, cost, distance, duration, detour, breaks, metadata };
        features.push(Feature { geometry: line(route), properties });
        features.extend(route.stops.iter().enumerate().map(|(stop, details)| Feature {
            geometry: point(&details.location),
            properties: Properties::Stop {
                vehicle,
                availability,
                stop,
                details: Box::new(Stop { geometry: None, ..details.clone() }),
            },
        }));
    }
    let tasks = problem.task_positions();
    features.extend(plan.unassigned.iter().map(|details| Feature {
        geometry: tasks.get(details.task.as_str()).and_then(|&task| places(&problem.tasks[task])),
        properties: Properties::Unassigned { details },
    }));
    to_json(&FeatureCollection { features, summary: &plan.summary, provisional: plan.provisional })
}

fn places(task: &Task) -> Option<Geometry> {
    let points: Vec<_> = task.places().map(Location::coordinates).collect::<Option<_>>()?;
    Some(if let [only] = points[..] { Geometry::Point(only) } else { Geometry::MultiPoint(points) })
}

/// Along the roads where there are some, else straight from stop to stop.
fn line(route: &Route) -> Option<Geometry> {
    let mut points = Vec::new();
    for stop in &route.stops {
        points.extend(stop.geometry.iter().flatten());
        points.push(stop.location.coordinates()?);
    }
    points.dedup();
    // A line needs two positions, even if they are the same.
    points.resize(points.len().max(2), *points.first()?);
    Some(Geometry::LineString(points))
}
