//! The places that goods pass through.

use std::ops::{Index, IndexMut};

use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use crate::model::read::{Id, Node, Object, Read};
use crate::model::{Location, StopRules, Window, is_default, quoted};

/// Of one problem. A new depot visit is priced at each of them.
pub(crate) const MOST_DEPOTS: usize = 250;
/// In the place of a depot's id, unless a depot has this one.
pub(crate) const ANY_DEPOT: &str = "*";

/// A place that goods pass through.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, ToSchema)]
pub(crate) struct Depot {
    pub location: Location,
    /// A visit starts inside one of these. None means any time.
    #[serde(default, skip_serializing_if = "is_default")]
    pub windows: Vec<Window>,
    /// Spent at every visit.
    #[serde(default, skip_serializing_if = "is_default")]
    pub service: f64,
}

/// One of several depots.
#[derive(Clone, Debug, PartialEq, Serialize, ToSchema)]
pub(crate) struct NamedDepot {
    pub id: String,
    #[serde(flatten)]
    pub depot: Depot,
}

/// One `depot`, or several `depots`. A problem of shipments alone needs neither.
#[derive(Clone, Debug, Default, PartialEq, Serialize, ToSchema)]
// In a generated Python client, a class must not be called as one of its fields.
#[schema(as = ProblemDepots)]
pub(crate) struct Depots {
    #[serde(rename = "depot", skip_serializing_if = "Option::is_none")]
    only: Option<Depot>,
    /// In place of `depot`. Each depot stop then names its own.
    #[serde(rename = "depots", default, skip_serializing_if = "Vec::is_empty")]
    #[schema(max_items = 250)]
    named: Vec<NamedDepot>,
}

impl Depot {
    /// Of a visit.
    pub fn rules(&self) -> StopRules {
        StopRules { windows: self.windows.clone(), service: self.service, ..StopRules::default() }
    }

    pub fn read_fields(object: &mut Object) -> Option<Self> {
        let location = object.required("location");
        let windows = object.optional("windows").unwrap_or_default();
        let service = object.optional("service").unwrap_or_default();
        Some(Self { location: location?, windows, service })
    }
}

impl Read for Depot {
    fn read(node: &Node) -> Option<Self> {
        node.object(Self::read_fields)
    }
}

impl Depots {
    pub fn only(depot: Depot) -> Self {
        Self { only: Some(depot), named: Vec::new() }
    }

    pub fn named(named: Vec<NamedDepot>) -> Self {
        Self { only: None, named }
    }

    pub fn len(&self) -> usize {
        usize::from(self.only.is_some()) + self.named.len()
    }

    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    pub fn are_named(&self) -> bool {
        !self.named.is_empty()
    }

    pub fn iter(&self) -> impl Iterator<Item = &Depot> + Clone {
        self.only.iter().chain(self.named.iter().map(|named| &named.depot))
    }

    /// None for a lone `depot`.
    pub fn id(&self, position: usize) -> Option<&str> {
        self.named.get(position).map(|named| named.id.as_str())
    }

    pub fn position(&self, id: &str) -> Option<usize> {
        self.named.iter().position(|named| named.id == id)
    }

    /// As [`Self::position`], with what to tell a caller who names none.
    pub fn find(&self, id: &str) -> Result<usize, String> {
        let hint = if self.are_named() { "" } else { r#"; only those in "depots" have ids"# };
        self.position(id).ok_or_else(|| format!("there is no depot {}{hint}", quoted(id)))
    }

    /// For messages.
    pub fn name(&self, position: usize) -> String {
        self.id(position).map_or_else(|| "the depot".into(), |id| format!("depot {}", quoted(id)))
    }

    /// Where it stands in the problem's JSON.
    pub fn pointer(&self, position: usize) -> String {
        if self.are_named() { format!("/depots/{position}") } else { "/depot".into() }
    }

    pub(in crate::model) fn read_fields(object: &mut Object) -> Self {
        let only = object.optional("depot");
        let read_named = |object: &mut Object| {
            let id = object.required::<Id>("id");
            let depot = Depot::read_fields(object);
            Some(NamedDepot { id: id?.0, depot: depot? })
        };
        let named = object.get("depots").and_then(|node| node.list_with_ids(MOST_DEPOTS, read_named));
        if object.has("depot") && object.has("depots") {
            object.report("depots", "give depot or depots, not both");
        }
        Self { only, named: named.unwrap_or_default() }
    }
}

impl Index<usize> for Depots {
    type Output = Depot;

    fn index(&self, position: usize) -> &Depot {
        self.only.as_ref().unwrap_or_else(|| &self.named[position].depot)
    }
}

impl IndexMut<usize> for Depots {
    fn index_mut(&mut self, position: usize) -> &mut Depot {
        self.only.as_mut().unwrap_or_else(|| &mut self.named[position].depot)
    }
}
