//! The roads that have been fetched for one change of the stored work, and a note of those that it still lacks.
//!
//! It lets a rule use roads without asking a router: what a rule works out while roads are lacking is thrown away, and
//! it runs again once they are here.

use std::cell::RefCell;
use std::collections::{BTreeMap, HashMap};
use std::sync::Arc;

use super::{Network, Networks, RoadTable};
use crate::model::{Location, Problem, Stop, Travel};

/// The name of a profile, or None for a problem's own travel.
type Profile = Option<String>;

#[derive(Default)]
pub(crate) struct Atlas {
    tables: Vec<(Profile, Arc<RoadTable>)>,
    /// Those whose router has failed.
    outages: Vec<Profile>,
    lacking: RefCell<Vec<Request>>,
    /// By the id of a live route.
    undrawn: RefCell<BTreeMap<String, (Profile, Vec<Stop>)>>,
    pub drawings: Drawings,
}

/// A profile, and the keys of a leg's two ends.
type LegKey = (Profile, [[u64; 2]; 2]);

/// The geometry of legs.
#[derive(Default)]
pub(crate) struct Drawings(HashMap<LegKey, Vec<[f64; 2]>>);

impl Drawings {
    pub fn keep(&mut self, profile: Option<&str>, stops: &[Stop]) {
        for [from, to] in stops.array_windows() {
            let leg = (profile.map(str::to_owned), [from, to].map(|end| end.location.key()));
            self.0.extend(to.geometry.clone().map(|line| (leg, line)));
        }
    }

    /// Gives each leg of `stops` what has been kept for it.
    pub fn apply(&self, profile: Option<&str>, stops: &mut [Stop]) {
        for position in 1..stops.len() {
            let leg = (profile.map(str::to_owned), [position - 1, position].map(|end| stops[end].location.key()));
            stops[position].geometry = self.0.get(&leg).cloned();
        }
    }
}

/// Roads that are lacking.
pub(crate) struct Request {
    pub profile: Profile,
    /// With no road in it yet.
    pub table: RoadTable,
    pub need: Need,
}

/// What roads are needed for.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Need {
    /// To plan all of a problem.
    Plan,
    /// To decide something about one route.
    Decision,
    /// For one route's estimates, which can be rough while the router is down.
    Estimate,
}

impl Atlas {
    /// None if roads are lacking.
    pub fn networks_of(&self, problem: &Problem) -> Option<Networks> {
        let network = |profile: Option<&str>, travel: &Travel| {
            self.network(profile, travel, Need::Plan, || RoadTable::empty(problem)).ok_or(())
        };
        Networks::of(problem, network).ok()
    }

    /// Knows every leg among `places`, which `travel` must reach. The depot is the first. None if roads are lacking.
    pub fn among(&self, places: &[Location], profile: Option<&str>, travel: &Travel, need: Need) -> Option<Network> {
        self.network(profile, travel, need, || RoadTable::empty_among(places))
    }

    fn network(
        &self,
        profile: Option<&str>,
        travel: &Travel,
        need: Need,
        wanted: impl FnOnce() -> RoadTable,
    ) -> Option<Network> {
        Network::without_router(travel).or_else(|| {
            let request = Request { profile: profile.map(str::to_owned), table: wanted(), need };
            let table = self.table_for(&request).cloned();
            if self.lacks(&request) {
                self.lacking.borrow_mut().push(request);
            }
            table.map(Network::Roads)
        })
    }

    fn table_for(&self, request: &Request) -> Option<&Arc<RoadTable>> {
        let mut of_profile = self.tables.iter().filter(|(profile, _)| *profile == request.profile);
        of_profile.find(|(_, table)| table.covers(&request.table)).map(|(_, table)| table)
    }

    /// Whether `request` is still worth a question to the router.
    pub fn lacks(&self, request: &Request) -> bool {
        let does_without = request.need == Need::Estimate && self.outages.contains(&request.profile);
        !does_without && self.table_for(request).is_none()
    }

    /// What has been asked for in vain since the last call.
    pub fn take_requests(&mut self) -> Vec<Request> {
        self.lacking.take()
    }

    pub fn add(&mut self, profile: Profile, table: RoadTable) {
        self.tables.push((profile, Arc::new(table)));
    }

    pub fn note_outage(&mut self, profile: Profile) {
        self.outages.push(profile);
    }

    /// Notes that the live route of this `id` has these `stops`, and goes by the roads of `profile`.
    pub fn draw_later(&self, id: &str, profile: Option<&str>, stops: &[Stop]) {
        self.undrawn.borrow_mut().insert(id.to_owned(), (profile.map(str::to_owned), stops.to_vec()));
    }

    pub fn take_undrawn(&mut self) -> BTreeMap<String, (Profile, Vec<Stop>)> {
        self.undrawn.take()
    }
}
