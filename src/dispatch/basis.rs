//! What a `select` job was made from, and whether it still holds.

use std::collections::{BTreeMap, BTreeSet, HashMap};

use base64::Engine;
use serde::{Deserialize, Serialize};
use sha2::{Digest, Sha256};

use super::{Refusal, Work};
use crate::model::{Availability, Fault, Plan, Problem, Vehicle, quoted, to_json};

/// Fingerprints by id. Saving something unchanged does not change its fingerprint.
#[derive(Debug, Default, Serialize, Deserialize)]
pub(crate) struct Basis {
    pub depot_id: String,
    depot: String,
    tasks: BTreeMap<String, String>,
    /// By vehicle, then availability.
    availabilities: BTreeMap<String, BTreeMap<String, String>>,
    /// The revision of each live route that the plan replaces.
    pub routes: BTreeMap<String, u64>,
}

pub(crate) fn fingerprint(parts: &[&[u8]]) -> String {
    let hash = parts
        .iter()
        .fold(Sha256::new(), |hash, part| hash.chain_update((part.len() as u64).to_le_bytes()).chain_update(part));
    base64::engine::general_purpose::STANDARD_NO_PAD.encode(&hash.finalize()[..18])
}

fn print_of(value: &impl Serialize) -> String {
    fingerprint(&[to_json(value).as_bytes()])
}

impl Basis {
    pub(super) fn of(depot_id: &str, work: &Work) -> Self {
        let of_vehicle = |vehicle: &Vehicle| {
            let terms = print_of(&Vehicle { availability: Vec::new(), ..vehicle.clone() });
            let of_span = |span: &Availability| {
                let id = span.id.clone().unwrap_or_default();
                let print = print_of(&(&terms, span, work.bookings.get(&(vehicle.id.clone(), id.clone()))));
                (id, print)
            };
            (vehicle.id.clone(), vehicle.availability.iter().map(of_span).collect())
        };
        Self {
            depot_id: depot_id.to_owned(),
            depot: print_of(&work.depot),
            tasks: work.tasks.iter().map(|stored| (stored.task.id.clone(), print_of(stored))).collect(),
            availabilities: work.vehicles.iter().map(of_vehicle).collect(),
            routes: work.routes.iter().map(|route| (route.id.clone(), route.revision)).collect(),
        }
    }

    /// Refuses if anything that `plan` relies on is no longer as it was, and names all of it.
    pub fn confirm(&self, problem: &Problem, plan: &Plan, work: &Work) -> Result<(), Refusal> {
        let (now, mut faults) = (Self::of(&self.depot_id, work), Vec::new());
        let mut changed =
            |pointer: String, what: String| faults.push(Fault::new(pointer, format!("{what} has changed")));
        if now.depot != self.depot {
            changed("/depot".into(), format!("depot {}", quoted(&self.depot_id)));
        }
        for (id, _) in self.routes.iter().filter(|&(id, revision)| now.routes.get(id) != Some(revision)) {
            changed("/current".into(), format!("route {id}"));
        }
        let planned: BTreeSet<_> =
            plan.routes.iter().flat_map(|route| &route.stops).filter_map(|stop| stop.task.as_ref()).collect();
        for (position, task) in problem.tasks.iter().enumerate().filter(|(_, task)| planned.contains(&task.id)) {
            if now.tasks.get(&task.id) != self.tasks.get(&task.id) {
                changed(format!("/tasks/{position}"), format!("task {}", quoted(&task.id)));
            }
        }
        let positions: HashMap<_, _> = problem.vehicle_positions();
        for route in &plan.routes {
            let position = positions[route.vehicle.as_str()];
            let id = problem.vehicles[position].availability[route.availability].id.clone().unwrap_or_default();
            let [old, new] =
                [self, &now].map(|basis| basis.availabilities.get(&route.vehicle).and_then(|spans| spans.get(&id)));
            if old != new {
                let what = format!("availability {} of vehicle {}", quoted(&id), quoted(&route.vehicle));
                changed(format!("/vehicles/{position}/availability/{}", route.availability), what);
            }
        }
        let Some(first) = faults.first() else { return Ok(()) };
        let message = format!("the plan is out of date ({}); nothing was reserved, so plan again", first.message);
        Err(Refusal::Conflict { code: "plan_outdated", message, faults })
    }
}
