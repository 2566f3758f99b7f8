//! A vehicle and its idle time.

use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use super::read::{Id, Node, Object, Read};
use super::{Amount, LoadUnit, Location, Metadata, Task, Time, Window, is_default};

/// A vehicle, our own or an outside driver's. Limits hold for each route.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, ToSchema)]
pub(crate) struct Vehicle {
    pub id: String,
    pub capacity: Amount,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub unit: Option<LoadUnit>,
    /// Spans that do not overlap, each driving at most one route.
    pub availability: Vec<Availability>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub skills: Vec<String>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub cost: Cost,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub max_distance: Option<f64>,
    /// Counts service and waiting.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub max_duration: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub max_depot_visits: Option<u64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub metadata: Option<Metadata>,
}

/// The vehicle leaves `origin` empty at or after `earliest`, and reaches `destination` empty by `latest`.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, ToSchema)]
pub(crate) struct Availability {
    #[serde(skip_serializing_if = "Option::is_none")]
    pub id: Option<String>,
    pub origin: Location,
    /// Without it the route ends when its last stop is done.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub destination: Option<Location>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub earliest: Option<Time>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub latest: Option<Time>,
}

/// What a route of this vehicle costs. An unused vehicle costs nothing.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, ToSchema)]
#[serde(default)]
pub(crate) struct Cost {
    pub fixed: f64,
    pub per_distance: f64,
    pub per_time: f64,
    /// Pay only for the distance and time that the route adds to the drive from origin to destination.
    pub detour_only: bool,
}

impl Default for Cost {
    fn default() -> Self {
        Self { fixed: 0.0, per_distance: 1.0, per_time: 0.0, detour_only: false }
    }
}

impl Read for Cost {
    fn read(node: &Node) -> Option<Self> {
        let default = Self::default();
        node.object(|object| {
            Some(Self {
                fixed: object.optional("fixed").unwrap_or(default.fixed),
                per_distance: object.optional("per_distance").unwrap_or(default.per_distance),
                per_time: object.optional("per_time").unwrap_or(default.per_time),
                detour_only: object.optional("detour_only").unwrap_or(default.detour_only),
            })
        })
    }
}

impl Availability {
    pub fn span(&self) -> Window {
        Window { earliest: self.earliest, latest: self.latest }
    }

    pub fn read_fields(object: &mut Object) -> Option<Self> {
        let id = object.optional("id").map(|Id(id)| id);
        let (origin, destination) = (object.required("origin"), object.optional("destination"));
        let Window { earliest, latest } = Window::read_fields(object)?;
        Some(Self { id, origin: origin?, destination, earliest, latest })
    }
}

impl Vehicle {
    /// Copies all but the availabilities, of which a stored vehicle may have many.
    pub fn with_availability(&self, availability: Vec<Availability>) -> Self {
        Self {
            id: self.id.clone(),
            capacity: self.capacity.clone(),
            availability,
            skills: self.skills.clone(),
            metadata: self.metadata.clone(),
            ..*self
        }
    }

    /// Whether the two differ in nothing but their availabilities and metadata.
    pub fn has_rules_of(&self, other: &Self) -> bool {
        let rules = |vehicle: &Self| Self { metadata: None, ..vehicle.with_availability(Vec::new()) };
        rules(self) == rules(other)
    }

    pub fn may_serve(&self, task: &Task) -> bool {
        task.allows_vehicle(&self.id) && task.requires.iter().all(|skill| self.skills.contains(skill))
    }

    /// Reads everything but the id. The vehicle may offer `most` availabilities.
    pub fn read_named(object: &mut Object, id: Option<String>, most: usize) -> Option<Self> {
        let capacity = object.required("capacity");
        let vehicle = Self {
            id: id.clone().unwrap_or_default(),
            capacity: capacity.clone().unwrap_or_default(),
            unit: LoadUnit::read_field(object, capacity.as_ref()),
            availability: object.get("availability").and_then(|node| read_spans(&node, most)).unwrap_or_default(),
            skills: object.names("skills"),
            cost: object.optional("cost").unwrap_or_default(),
            max_distance: object.optional("max_distance"),
            max_duration: object.optional("max_duration"),
            max_depot_visits: object.get("max_depot_visits").and_then(|node| node.whole(0, u32::MAX.into())),
            metadata: object.optional("metadata"),
        };
        id.and(capacity).map(|_| vehicle)
    }
}

fn read_spans(node: &Node, most: usize) -> Option<Vec<Availability>> {
    let spans = node.list_with_ids(most, |object| Some((Availability::read_fields(object)?, object.node.clone())))?;
    let mut by_start: Vec<_> = spans.iter().map(|(availability, node)| (availability.span(), node)).collect();
    by_start.sort_by(|(a, _), (b, _)| a.opens().total_cmp(&b.opens()).then(a.closes().total_cmp(&b.closes())));
    let mut last_to_close: Option<(Window, &Node)> = None;
    for (span, node) in by_start {
        if let Some((_, other)) = last_to_close.filter(|(earlier, _)| earlier.overlaps(&span)) {
            node.report(format!("overlaps {}", other.pointer));
        }
        last_to_close = last_to_close.filter(|(earlier, _)| earlier.closes() > span.closes()).or(Some((span, node)));
    }
    Some(spans.into_iter().map(|(availability, _)| availability).collect())
}
