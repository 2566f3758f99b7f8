//! The depots that `--depot` gives.

use serde_json::{Value, json};

use super::Failure;
use crate::formats::sheet::Homes;
use crate::model::read::{Id, Object};
use crate::model::{Location, quoted};

pub(super) enum GivenDepots {
    None,
    Only(Location),
    Named(Vec<(String, Location)>),
}

impl GivenDepots {
    pub fn parse(flags: &[String], on_plane: bool) -> Result<Self, Failure> {
        let mut named: Vec<(String, Location)> = Vec::new();
        for flag in flags {
            let Some((id, place)) = flag.rsplit_once('=') else {
                return match flags {
                    [_] => Ok(Self::Only(location(flag, on_plane)?)),
                    _ => Err(refusal(&format!("{} needs an id, as each of several does: ID={flag}", quoted(flag)))),
                };
            };
            let id = id.trim();
            if let Some(objection) = Id::objection(id) {
                return Err(refusal(&format!("{}: the id {objection}", quoted(flag))));
            }
            if named.iter().any(|(known, _)| known == id) {
                return Err(refusal(&format!("names {} twice", quoted(id))));
            }
            named.push((id.to_owned(), location(place, on_plane)?));
        }
        Ok(if named.is_empty() { Self::None } else { Self::Named(named) })
    }

    pub fn is_empty(&self) -> bool {
        matches!(self, Self::None)
    }

    pub fn homes(&self) -> Homes {
        match self {
            Self::None => Homes::default(),
            Self::Only(location) => Homes { usual: Some(*location), by_id: None },
            Self::Named(named) => Homes {
                usual: named.first().filter(|_| named.len() == 1).map(|&(_, location)| location),
                by_id: Some(named.iter().cloned().collect()),
            },
        }
    }

    /// Whether the `ids` under `key` count, which they do among depots that have ids. Reports those that are unknown.
    pub fn heed(&self, ids: &[String], object: &Object, key: &str) -> bool {
        let Self::Named(named) = self else { return false };
        for id in ids.iter().filter(|&id| named.iter().all(|(known, _)| known != id)) {
            let known: Vec<_> = named.iter().map(|(known, _)| quoted(known)).collect();
            object.report(key, format!("there is no depot {}; --depot names {}", quoted(id), known.join(", ")));
        }
        true
    }

    pub fn add_to(&self, problem: &mut Value) {
        match self {
            Self::None => {}
            Self::Only(location) => problem["depot"] = json!({"location": location}),
            Self::Named(named) => {
                problem["depots"] =
                    named.iter().map(|(id, location)| json!({"id": id, "location": location})).collect();
            }
        }
    }
}

fn location(text: &str, on_plane: bool) -> Result<Location, Failure> {
    let number = |text: &str| text.trim().parse::<f64>().ok().filter(|number| number.is_finite());
    match text.split_once(',').map(|(first, second)| (number(first), number(second))) {
        Some((x @ Some(_), y @ Some(_))) if on_plane => Ok(Location { x, y, ..Location::default() }),
        Some((lat @ Some(_), lon @ Some(_))) => Ok(Location { lat, lon, ..Location::default() }),
        _ => Err(refusal(&format!("must be two numbers: {}", if on_plane { "x,y" } else { "lat,lon" }))),
    }
}

fn refusal(cause: &str) -> Failure {
    Failure::BadInput(format!("--depot {cause}"))
}
