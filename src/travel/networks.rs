//! How each vehicle of a problem travels.

use super::{Leg, Network};
use crate::model::{Location, Problem, Travel, Vehicle};

/// One network for each profile in use, however many vehicles share it.
#[derive(Clone, Debug)]
pub(crate) struct Networks {
    /// In the order of [`Problem::profiles_in_use`].
    pub by_profile: Vec<Network>,
    /// By vehicle.
    pub drivings: Vec<Driving>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Driving {
    /// A position among the profiles in use.
    pub profile: usize,
    pub speed_factor: f64,
}

impl Driving {
    pub const USUAL: Self = Self { profile: 0, speed_factor: 1.0 };
}

impl Networks {
    /// `network` makes that of one profile.
    pub fn of<E>(
        problem: &Problem,
        mut network: impl FnMut(Option<&str>, &Travel) -> Result<Network, E>,
    ) -> Result<Self, E> {
        let in_use = problem.profiles_in_use();
        let driving = |vehicle: &Vehicle| Driving {
            profile: in_use.partition_point(|&(name, _)| name < vehicle.profile.as_deref()),
            speed_factor: vehicle.speed_factor.unwrap_or(1.0),
        };
        Ok(Self {
            by_profile: in_use.iter().map(|&(name, travel)| network(name, travel)).collect::<Result<_, _>>()?,
            drivings: problem.vehicles.iter().map(driving).collect(),
        })
    }

    /// For what is no vehicle's in particular.
    pub fn usual(&self) -> &Network {
        &self.by_profile[0]
    }

    /// As the vehicle of this position drives it. None where there is no road.
    pub fn leg(&self, vehicle: usize, from: &Location, to: &Location) -> Option<Leg> {
        let driving = self.drivings[vehicle];
        Some(self.by_profile[driving.profile].leg(from, to)?.at_speed(driving.speed_factor))
    }

    /// No vehicle's leg between `locations` is longer or slower than this.
    pub fn longest_leg(&self, locations: &[&Location]) -> Leg {
        let mut longest = Leg::default();
        for network in &self.by_profile {
            let places: Vec<_> = locations.iter().map(|location| network.place(location)).collect();
            let leg = network.longest_leg(&places);
            longest =
                Leg { distance: longest.distance.max(leg.distance), duration: longest.duration.max(leg.duration) };
        }
        longest.at_speed(self.drivings.iter().map(|driving| driving.speed_factor).fold(1.0, f64::min))
    }
}
