//! Who is erased, and when that may be.

use serde_json::json;

use crate::dispatch::{Event, Refusal, Work};
use crate::model::{Availability, quoted, to_json};

/// The customer of a task or the driver of a vehicle, by that record's id.
#[derive(Clone)]
pub(crate) enum Person {
    Customer(String),
    Driver(String),
}

impl Person {
    pub fn id(&self) -> &str {
        let (Self::Customer(id) | Self::Driver(id)) = self;
        id
    }

    /// What the record is called, and so the key by which other documents refer to it.
    pub fn noun(&self) -> &'static str {
        if matches!(self, Self::Customer(_)) { "task" } else { "vehicle" }
    }

    /// Text that every document with the id has. A caller's JSON may have any other of its characters escaped.
    pub fn needle(&self) -> String {
        let runs = self.id().split(|letter: char| !letter.is_ascii_alphanumeric() && !"-_. ".contains(letter));
        runs.max_by_key(|run| run.len()).unwrap_or_default().to_owned()
    }

    /// Whether `json`, which we have written, has the record or a stop or route of it.
    pub fn is_named_in(&self, json: &str) -> bool {
        ["id", self.noun()].iter().any(|key| json.contains(&format!("\"{key}\":{}", to_json(&self.id()))))
    }

    /// A record that is gone has ended too. It is `now` seconds since 1970.
    pub fn require_ended(&self, work: &Work, now: f64) -> Result<(), Refusal> {
        let objection = match self {
            Self::Customer(id) => {
                let unended = work.tasks.get(id).filter(|stored| !stored.status().has_ended());
                unended.map(|_| "the task has not ended; cancel it first".to_owned())
            }
            Self::Driver(id) => objection_to_driver(work, id, now),
        };
        objection.map_or(Ok(()), |message| Err(Refusal::conflict("not_ended", message)))
    }

    pub fn event(&self) -> Event {
        let kind = if matches!(self, Self::Customer(_)) { "task.erased" } else { "vehicle.erased" };
        Event::new(kind, &json!({"id": self.id(), self.noun(): self.id()}))
    }
}

fn objection_to_driver(work: &Work, vehicle: &str, now: f64) -> Option<String> {
    if let Some(route) = work.live_routes().find(|route| route.vehicle == vehicle) {
        return Some(format!("route {} of the vehicle is live; withdraw it first", route.id));
    }
    let name = |span: &Availability| span.id.clone().unwrap_or_default();
    let is_unused = |span: &&Availability| !span.is_over_at(now) && work.booking(vehicle, &name(span)).is_none();
    let unused = work.vehicles.get(vehicle)?.availability.iter().find(is_unused)?;
    Some(format!("the vehicle still has the idle time {}; delete that first", quoted(&name(unused))))
}
