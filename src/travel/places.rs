//! Every place that a problem names, for the warnings about them.

use std::fmt;

use crate::model::{Location, Problem, quoted};

/// What a place is to the problem, with the id of its task or vehicle.
#[derive(Clone, Copy)]
pub(super) enum Role<'a> {
    Depot,
    Task(&'a str),
    Origin(&'a str),
    Destination(&'a str),
}

impl fmt::Display for Role<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Depot => write!(formatter, "the depot"),
            Self::Task(id) => write!(formatter, "task {}", quoted(id)),
            Self::Origin(id) => write!(formatter, "the origin of vehicle {}", quoted(id)),
            Self::Destination(id) => write!(formatter, "the destination of vehicle {}", quoted(id)),
        }
    }
}

/// The depot, then the tasks, then the vehicles' ends.
pub(super) fn places(problem: &Problem) -> Vec<(Role<'_>, &Location)> {
    let mut places = vec![(Role::Depot, &problem.depot.location)];
    places.extend(problem.tasks.iter().map(|task| (Role::Task(&task.id), &task.location)));
    for vehicle in &problem.vehicles {
        for span in &vehicle.availability {
            places.push((Role::Origin(&vehicle.id), &span.origin));
            if let Some(destination) = &span.destination {
                places.push((Role::Destination(&vehicle.id), destination));
            }
        }
    }
    places
}
