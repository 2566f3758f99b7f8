//! Where the goods of each call get on and off, in a plan and on a live route alike.
//!
//! A delivery boards at the last visit to its depot before it, and a pickup leaves at the first one after it. A shipment
//! rides from its pickup to its delivery. What is not delivered rides back to a depot.

use std::collections::HashMap;
use std::hash::Hash;

use crate::model::StopKind;

/// What stowage depends on at one stop. A `Key` names a task or a depot.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Handling<Key> {
    pub kind: StopKind,
    pub task: Option<Key>,
    /// The one that is visited. At a call: the one that the goods are bound to, or None for any.
    pub depot: Option<Key>,
    pub is_shipment: bool,
}

impl<Key: PartialEq> Handling<Key> {
    /// Whether it is a visit that handles the goods of `depot`.
    pub fn serves(&self, depot: Option<Key>) -> bool {
        self.kind == StopKind::Depot && (depot.is_none() || depot == self.depot)
    }
}

pub(crate) struct Stowage<Key> {
    pub stops: Vec<Handling<Key>>,
    /// By position.
    boardings: Vec<Option<usize>>,
}

impl<Key: Copy + Eq + Hash> FromIterator<Handling<Key>> for Stowage<Key> {
    fn from_iter<I: IntoIterator<Item = Handling<Key>>>(stops: I) -> Self {
        let stops: Vec<_> = stops.into_iter().collect();
        let mut last_visits = HashMap::new();
        let mut last_pickups = HashMap::new();
        let mut boardings = vec![None; stops.len()];
        for (position, stop) in stops.iter().enumerate() {
            match stop.kind {
                StopKind::Depot => last_visits.extend([(stop.depot, position), (None, position)]),
                StopKind::Pickup if stop.is_shipment => last_pickups.extend([(stop.task, position)]),
                StopKind::Delivery if stop.is_shipment => boardings[position] = last_pickups.get(&stop.task).copied(),
                StopKind::Delivery => boardings[position] = last_visits.get(&stop.depot).copied(),
                _ => {}
            }
        }
        Self { stops, boardings }
    }
}

impl<Key: Copy + Eq> Stowage<Key> {
    /// For a delivery: the position of the stop at which its goods get on, if there is one.
    pub fn boarding(&self, position: usize) -> Option<usize> {
        self.boardings[position]
    }

    /// The positions of the deliveries whose goods are aboard once so many stops are `done`.
    pub fn deliveries_aboard(&self, done: usize) -> Vec<usize> {
        (done..self.stops.len()).filter(|&position| self.boardings[position].is_some_and(|on| on < done)).collect()
    }

    /// The depot for what the stop at `position` leaves aboard and no call will take. None for any.
    /// Depot goods that are not delivered go back to where they were loaded.
    pub fn depot_for_leftovers(&self, position: usize) -> Option<Key> {
        let loading = self.boardings[position].filter(|_| !self.stops[position].is_shipment);
        self.stops[loading.unwrap_or(position)].depot
    }

    /// The position of the depot visit at which those leftovers get off, if there is one.
    pub fn unloading(&self, position: usize) -> Option<usize> {
        let depot = self.depot_for_leftovers(position);
        (position + 1..self.stops.len()).find(|&later| self.stops[later].serves(depot))
    }
}
