//! Follows the goods themselves through the stops that were made: none is in two places, and none is lost.

use std::collections::{HashMap, HashSet};

use serde_json::Value;

use super::audit::{in_force, is_live, size, whole};
use crate::support::Json;

const DUST: f64 = 1e-5;

#[derive(Default)]
pub struct Whereabouts {
    /// By route.
    breakdowns: HashMap<String, Breakdown>,
}

struct Breakdown {
    place: Value,
    /// The tasks that had been canceled or had expired by then.
    closed: HashSet<Value>,
}

/// What the routes and the other tasks say of one task.
pub struct Trail<'a> {
    pub task: &'a Value,
    pub tasks: &'a [Value],
    pub routes: &'a [Value],
}

/// Breakdowns are off the grid in y, and depots in x.
fn is_wayside(place: &Value) -> bool {
    place["y"].number().fract() != 0.0
}

fn is_depot(place: &Value) -> bool {
    place["x"].number().fract() != 0.0
}

fn is_made(stop: &&Value) -> bool {
    stop["completed"] == true
}

impl Trail<'_> {
    fn listed(&self, cargo: &Value) -> f64 {
        let own = cargo.items().iter().filter(|cargo| cargo["task"] == self.task["id"]);
        own.map(|cargo| size(&cargo["quantity"])).sum()
    }

    /// What a stop adds to the task's goods aboard.
    fn gain(&self, stop: &Value) -> f64 {
        match stop["type"].text() {
            "depot" => self.listed(&stop["loaded"]) - self.listed(&stop["unloaded"]),
            _ if stop["task"] != self.task["id"] => 0.0,
            "pickup" => size(&stop["quantity"]),
            _ => -size(&stop["quantity"]),
        }
    }

    /// For a route that has ended: as it did.
    fn aboard(&self, route: &Value) -> f64 {
        route["stops"].items().iter().filter(is_made).map(|stop| self.gain(stop)).sum()
    }

    fn picked_up(&self, is_completed: bool, is_at: impl Fn(&Value) -> bool) -> f64 {
        let stops = self.routes.iter().flat_map(in_force).filter(|stop| stop["completed"] == is_completed);
        stops.filter(|stop| stop["type"] == "pickup" && is_at(&stop["location"])).map(|stop| self.gain(stop)).sum()
    }

    fn waiting(&self, is_at: impl Fn(&Value) -> bool) -> f64 {
        let lots = self.task["waiting"].as_array().into_iter().flatten();
        lots.filter(|lot| is_at(&lot["location"])).map(|lot| size(&lot["quantity"])).sum()
    }

    /// What has become a pickup of its own.
    fn sent_for(&self, is_at: impl Fn(&Value) -> bool) -> f64 {
        let returns = self.tasks.iter().filter(|other| other["metadata"]["returns"] == self.task["id"]);
        returns.filter(|other| is_at(&other["location"])).map(whole).sum()
    }

    #[track_caller]
    fn require(&self, holds: bool, what: &str) {
        let routes = self.routes.iter().filter(|route| route.to_string().contains(&self.task["id"].to_string()));
        assert!(holds, "{what}: {}\n{}", self.task, routes.cloned().collect::<Value>());
    }
}

impl Whereabouts {
    /// A place that no other breakdown has had.
    pub fn next_place(&self, x: usize) -> Value {
        serde_json::json!({"x": x, "y": self.breakdowns.len() as f64 + 0.5})
    }

    /// `tasks` are as they were just before.
    pub fn note_breakdown(&mut self, route: &Value, place: Value, tasks: &[Value]) {
        let closed = tasks.iter().filter(|task| task["status"] == "canceled" || task["status"] == "expired");
        let closed = closed.map(|task| task["id"].clone()).collect();
        self.breakdowns.insert(route["id"].text().to_owned(), Breakdown { place, closed });
    }

    fn breakdown_of(&self, route: &Value) -> Option<&Breakdown> {
        self.breakdowns.get(route["id"].text())
    }

    /// What was picked up for a depot, and is to be picked up again since its vehicle broke down.
    pub fn undone(&self, trail: &Trail) -> f64 {
        let is_undone = |route: &&Value| {
            trail.task["kind"] == "pickup"
                && self.breakdown_of(route).is_some_and(|breakdown| !breakdown.closed.contains(&trail.task["id"]))
        };
        trail.routes.iter().filter(is_undone).map(|route| trail.aboard(route)).sum()
    }

    pub fn audit(&self, trail: &Trail) {
        for route in trail.routes.iter().filter(|route| is_live(route)) {
            audit_carriage(trail, route);
        }
        self.audit_waysides(trail);
        if trail.task["kind"] == "shipment" {
            audit_shipment(trail);
        }
        let status = trail.task["status"].text();
        let unplanned = trail.waiting(|_| true) - trail.picked_up(false, |place| is_wayside(place) || is_depot(place));
        trail.require(unplanned < size(&trail.task["open"]) + DUST, "goods that wait are also on their way");
        let is_wanted = status == "open" || status == "assigned";
        trail.require(is_wanted || trail.waiting(is_wayside) < DUST, "nobody will fetch goods that are stranded");
    }

    /// What a vehicle left has been fetched, or waits just there.
    fn audit_waysides(&self, trail: &Trail) {
        for route in trail.routes {
            let Some(Breakdown { place, .. }) = self.breakdown_of(route) else { continue };
            let is_there = |other: &Value| other["y"] == place["y"];
            // A task that sends for goods has all of its own there.
            if is_there(&trail.task["location"]) {
                continue;
            }
            let still_there = trail.aboard(route) - trail.picked_up(true, is_there);
            let known = trail.waiting(is_there) + trail.sent_for(is_there);
            trail.require((still_there - known).abs() < DUST, "what a breakdown left is not what waits");
            let is_covered = trail.picked_up(false, is_there) < trail.waiting(is_there) + DUST;
            trail.require(is_covered, "more is to be fetched than waits");
        }
    }
}

/// All that has left its first place is delivered, aboard or waiting, and only the rest is fetched from there.
fn audit_shipment(trail: &Trail) {
    let is_first_place = |place: &Value| !is_wayside(place) && !is_depot(place);
    let aboard: f64 = trail.routes.iter().filter(|route| is_live(route)).map(|route| trail.aboard(route)).sum();
    let moved = size(&trail.task["done"]) + aboard + trail.waiting(|_| true);
    let taken = trail.picked_up(true, is_first_place);
    trail.require((taken - moved - trail.sent_for(|_| true)).abs() < DUST, "a shipment is lost or doubled");
    let is_covered = moved + trail.picked_up(false, is_first_place) < whole(trail.task) + DUST;
    trail.require(is_covered, "more is picked up than there is");
    let is_covered = trail.picked_up(false, is_depot) < trail.waiting(is_depot) + DUST;
    trail.require(is_covered, "more is to be fetched from a depot than waits");
}

/// The task's goods get on before they get off, all get off, and they go through no depot but their own.
fn audit_carriage(trail: &Trail, route: &Value) {
    let mut aboard = 0.0;
    for stop in route["stops"].items() {
        aboard += trail.gain(stop);
        trail.require(aboard > -DUST, "goods get off that are not aboard");
        // A task that has no call left on the route may have been given another depot since.
        let is_called_at = trail.task["routes"].items().contains(&route["id"]);
        if stop["type"] == "depot" && is_called_at && trail.task["depot"] != "*" && !is_made(&stop) {
            let is_handled = trail.listed(&stop["loaded"]) + trail.listed(&stop["unloaded"]) > DUST;
            let visited = stop["depot"].as_str().unwrap_or(route["depot"].text());
            trail.require(!is_handled || trail.task["depot"] == visited, "goods go through another depot");
        }
    }
    trail.require(aboard.abs() < DUST, "goods stay aboard");
}
