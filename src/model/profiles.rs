//! Further ways to travel, for the vehicles that name one.

use std::collections::{BTreeMap, HashMap};

use serde::Serialize;
use utoipa::ToSchema;

use super::read::{Id, Node, Read};
use super::{Problem, Travel, quoted};

/// Each that is in use has its own table of legs.
const MOST_PROFILES: usize = 16;

/// Further `travel` objects, by the name that a vehicle's `profile` gives.
#[derive(Clone, Debug, Default, Serialize, ToSchema)]
pub(crate) struct Profiles(BTreeMap<String, Travel>);

impl Profiles {
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// How a vehicle with `profile` travels, where the others do so by `usual`. Beside roads, a name that is not listed
    /// stands for the operator's server of that name.
    pub fn travel<'a>(&'a self, profile: Option<&str>, usual: &'a Travel) -> Option<&'a Travel> {
        let Some(name) = profile else { return Some(usual) };
        self.0.get(name).or(matches!(usual, Travel::Osrm).then_some(usual))
    }
}

impl Read for Profiles {
    fn read(node: &Node) -> Option<Self> {
        node.object(|object| {
            let entries = object.entries();
            if entries.len() > MOST_PROFILES {
                return node.refuse(format!("holds {} profiles; the limit is {MOST_PROFILES}", entries.len()));
            }
            let mut profiles = BTreeMap::new();
            for (name, entry) in entries {
                match Id::objection(&name) {
                    Some(objection) => entry.report(format!("a profile's name {objection}")),
                    None => profiles.extend(entry.read().map(|travel| (name, travel))),
                }
            }
            Some(Self(profiles))
        })
    }
}

impl Problem {
    /// Those that some vehicle travels by, with None first. Never empty.
    pub(crate) fn profiles_in_use(&self) -> Vec<(Option<&str>, &Travel)> {
        let named = self.vehicles.iter().map(|vehicle| vehicle.profile.as_deref());
        let known = named.filter_map(|name| Some((name, self.profiles.travel(name, &self.travel)?)));
        let in_use: BTreeMap<_, _> = known.collect();
        if in_use.is_empty() { vec![(None, &self.travel)] } else { in_use.into_iter().collect() }
    }

    /// By the vehicle's id.
    pub(crate) fn profiles_by_vehicle(&self) -> HashMap<&str, Option<&str>> {
        self.vehicles.iter().map(|vehicle| (vehicle.id.as_str(), vehicle.profile.as_deref())).collect()
    }

    /// By the vehicle's id, of those that go by road.
    pub(crate) fn road_profiles_by_vehicle(&self) -> HashMap<&str, Option<&str>> {
        let mut profiles = self.profiles_by_vehicle();
        profiles.retain(|_, profile| matches!(self.profiles.travel(*profile, &self.travel), Some(Travel::Osrm)));
        profiles
    }

    pub(super) fn report_unknown_profiles(&self, node: &Node) {
        for (position, vehicle) in self.vehicles.iter().enumerate() {
            if let Some(name) = vehicle.profile.as_deref()
                && self.profiles.travel(Some(name), &self.travel).is_none()
            {
                let pointer = format!("{}/vehicles/{position}/profile", node.pointer);
                node.context.report(&pointer, format!("profiles has no {}", quoted(name)));
            }
        }
    }
}
