//! A problem put together from parts that have been validated one by one.

use serde::Serialize;

use super::whole::places_of;
use crate::model::read::{self, Object};
use crate::model::{
    Clock, Current, Depots, InputError, Location, Problem, Profiles, Rules, Search, Task, Time, Travel, Vehicle,
    read_timezone, time_zone,
};

/// What a problem is about.
#[derive(Clone, Serialize)]
pub(crate) struct Parts {
    #[serde(flatten)]
    pub depots: Depots,
    pub tasks: Vec<Task>,
    pub vehicles: Vec<Vehicle>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub current: Option<Current>,
}

/// How a problem is to be planned, apart from the search.
#[derive(Clone, Debug, Default, Serialize)]
pub(crate) struct PlanningOptions {
    /// None for the default of the locations' style.
    pub travel: Option<Travel>,
    #[serde(skip_serializing_if = "Profiles::is_empty")]
    pub profiles: Profiles,
    pub rules: Rules,
    pub timezone: Option<String>,
}

/// Options as a caller gives them, who may leave each to a default.
#[derive(Clone, Debug, Default)]
pub(crate) struct GivenOptions {
    pub stated: PlanningOptions,
    states_rules: bool,
}

impl GivenOptions {
    pub fn read_fields(object: &mut Object) -> Self {
        Self { stated: PlanningOptions::read_fields(object), states_rules: object.has("rules") }
    }

    pub fn or(&self, defaults: &PlanningOptions) -> PlanningOptions {
        let PlanningOptions { travel, profiles, rules, timezone } = &self.stated;
        PlanningOptions {
            travel: travel.as_ref().or(defaults.travel.as_ref()).cloned(),
            profiles: if profiles.is_empty() { &defaults.profiles } else { profiles }.clone(),
            rules: if self.states_rules { *rules } else { defaults.rules },
            timezone: timezone.as_ref().or(defaults.timezone.as_ref()).cloned(),
        }
    }
}

impl PlanningOptions {
    /// Reads them by themselves; or out of a whole problem, as a depot of format 1 has them.
    pub fn from_json(json: &str) -> Result<Self, InputError> {
        let read = |object: &mut Object| {
            object.ignore(&["depot", "tasks", "vehicles", "current", "search"]);
            Some(Self::read_fields(object))
        };
        read::document(json.as_bytes(), |node| node.object(read))
    }

    pub fn read_fields(object: &mut Object) -> Self {
        let timezone = read_timezone(object).and_then(|zone| zone.iana_name().map(str::to_owned));
        Self {
            travel: object.optional("travel"),
            profiles: object.optional("profiles").unwrap_or_default(),
            rules: object.optional("rules").unwrap_or_default(),
            timezone,
        }
    }

    pub fn of(problem: &Problem) -> Self {
        Self {
            travel: Some(problem.travel.clone()),
            profiles: problem.profiles.clone(),
            rules: problem.rules,
            timezone: problem.timezone.clone(),
        }
    }

    /// How a vehicle with `profile` travels around `depot`. None if that is not known.
    pub fn travel_for(&self, profile: Option<&str>, depot: &Location) -> Option<Travel> {
        self.profiles.travel(profile, &self.travel_from(depot)?).filter(|travel| travel.reaches(depot)).cloned()
    }

    /// None if `depot` is an index, and there is no matrix with it.
    pub fn travel_from(&self, depot: &Location) -> Option<Travel> {
        self.travel.clone().filter(|travel| travel.reaches(depot)).or_else(|| Travel::default_for(depot))
    }
}

impl Parts {
    /// The parts must agree in their styles, and `travel` must reach all their places.
    pub fn into_problem(self, travel: Travel, options: &PlanningOptions) -> Problem {
        let first_time = self.times().min_by(|a, b| a.seconds().total_cmp(&b.seconds()));
        let clock = Clock::like(first_time, options.timezone.as_deref().and_then(|name| time_zone(name).ok()));
        Problem {
            depots: self.depots,
            tasks: self.tasks,
            vehicles: self.vehicles,
            travel,
            profiles: options.profiles.clone(),
            rules: options.rules,
            search: Search::default(),
            timezone: options.timezone.clone(),
            current: self.current,
            default_earliest: clock.start_of_day(first_time.map_or(0.0, Time::seconds)),
            clock,
        }
    }

    pub fn places(&self) -> impl Iterator<Item = &Location> {
        places_of(&self.depots, &self.tasks, &self.vehicles)
    }

    fn times(&self) -> impl Iterator<Item = Time> {
        let spans = self.vehicles.iter().flat_map(|vehicle| &vehicle.availability);
        let stops = self.current.iter().flat_map(|current| &current.routes).flat_map(|route| &route.stops);
        let promises = self.current.iter().flat_map(|current| &current.promises);
        (spans.flat_map(|span| span.times()))
            .chain(self.tasks.iter().flat_map(Task::times))
            .chain(self.depots.iter().flat_map(|depot| &depot.windows).flat_map(|window| window.ends()))
            .chain(stops.filter_map(|stop| stop.departure))
            .chain(promises.flat_map(|promise| promise.span.ends()))
            .chain(self.current.as_ref().and_then(|current| current.now))
    }
}
