//! Further ways to travel, for the vehicles that name one.

use std::collections::BTreeMap;

use serde::Serialize;
use utoipa::ToSchema;

use crate::model::Travel;
use crate::model::read::{Id, Object, ReadObject};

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

impl ReadObject for Profiles {
    fn read_fields(object: &mut Object) -> Option<Self> {
        let entries = object.entries();
        if entries.len() > MOST_PROFILES {
            return object.node.refuse(format!("holds {} profiles; the limit is {MOST_PROFILES}", entries.len()));
        }
        let mut profiles = BTreeMap::new();
        for (name, entry) in entries {
            match Id::objection(&name) {
                Some(objection) => entry.report(format!("a profile's name {objection}")),
                None => profiles.extend(entry.read().map(|travel| (name, travel))),
            }
        }
        Some(Self(profiles))
    }
}
