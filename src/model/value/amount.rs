//! Quantities and capacities, and parts of a task's goods.

use std::collections::BTreeMap;
use std::fmt;

use serde::{Deserialize, Serialize, Serializer};
use utoipa::ToSchema;

use crate::model::read::{Id, Node, Object, Read, ReadObject};
use crate::model::{plain_number, rounded};

pub(in crate::model) const MOST_PARCELS: u64 = 1_000_000;
pub(crate) const MOST_DIMENSIONS: usize = 16;
pub(in crate::model) const PLAIN: &str = "a plain number";
pub(in crate::model) const NAMED: &str = "named dimensions";
/// Differences below this are floating-point dust.
const DUST: f64 = 1e-7;

/// A quantity or capacity: one number, or a number for each named dimension.
#[derive(Clone, Debug, PartialEq, Deserialize, ToSchema)]
#[serde(untagged)]
pub enum Amount {
    /// One number, in the caller's unit.
    Plain(f64),
    /// For example `{"kg": 120, "m3": 1.5}`. A dimension that is not named is 0.
    Named(BTreeMap<String, f64>),
}

impl Default for Amount {
    fn default() -> Self {
        Self::Plain(0.0)
    }
}

impl Amount {
    /// Each dimension with its value. A plain amount has one, with an empty name.
    pub(crate) fn dimensions(&self) -> impl Iterator<Item = (&str, f64)> {
        let (plain, named) = match self {
            Self::Plain(value) => (Some(("", *value)), None),
            Self::Named(values) => (None, Some(values)),
        };
        plain.into_iter().chain(named.into_iter().flatten().map(|(name, &value)| (name.as_str(), value)))
    }

    pub(crate) fn get(&self, dimension: &str) -> f64 {
        self.dimensions().find(|&(name, _)| name == dimension).map_or(0.0, |(_, value)| value)
    }

    /// `self + other × factor`. A plain 0 goes with either style.
    pub(crate) fn plus(&self, other: &Self, factor: f64) -> Self {
        let sum = |name: &str| rounded(self.get(name) + other.get(name) * factor, 9);
        if let (Self::Plain(_), Self::Plain(_)) = (self, other) {
            return Self::Plain(sum(""));
        }
        let names = self.dimensions().chain(other.dimensions()).filter(|(name, _)| !name.is_empty());
        Self::Named(names.map(|(name, _)| (name.to_owned(), sum(name))).collect())
    }

    /// The lesser of the two in each dimension.
    pub(crate) fn least(&self, other: &Self) -> Self {
        match self {
            Self::Plain(value) => Self::Plain(value.min(other.get(""))),
            Self::Named(values) => {
                Self::Named(values.iter().map(|(name, value)| (name.clone(), value.min(other.get(name)))).collect())
            }
        }
    }

    pub(crate) fn times(&self, factor: f64) -> Self {
        Self::default().plus(self, factor)
    }

    pub(crate) fn is_zero(&self) -> bool {
        self.dimensions().all(|(_, value)| value.abs() < 1e-9)
    }

    /// Whether no dimension exceeds that of `limit`.
    pub(crate) fn fits_in(&self, limit: &Self) -> bool {
        self.dimensions().all(|(name, value)| value <= limit.get(name) * (1.0 + 1e-12) + 2.0 * DUST)
    }

    pub(crate) fn is_about(&self, other: &Self) -> bool {
        self.fits_in(other) && other.fits_in(self)
    }
}

impl fmt::Display for Amount {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let parts: Vec<_> = self.dimensions().map(|(name, value)| format!("{value} {name}")).collect();
        f.write_str(parts.join(", ").trim_end())
    }
}

impl Serialize for Amount {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self {
            Self::Plain(value) => plain_number(value, serializer),
            Self::Named(values) => {
                serializer.collect_map(values.iter().map(|(name, &value)| (name, Self::Plain(value))))
            }
        }
    }
}

impl Read for Amount {
    fn read(node: &Node) -> Option<Self> {
        if node.is_number() {
            node.context.require_style("quantity", PLAIN, &node.pointer);
            return node.read().map(Self::Plain);
        }
        if !node.is_object() {
            return node.expected(r#"a number, or dimensions such as {"kg": 120}"#);
        }
        node.context.require_style("quantity", NAMED, &node.pointer);
        let entries = node.object(|object| Some(object.entries()))?;
        if !(1..=MOST_DIMENSIONS).contains(&entries.len()) {
            return node.refuse(format!("must name 1 to {MOST_DIMENSIONS} dimensions"));
        }
        let values = entries.into_iter().filter_map(|(name, value)| match Id::objection(&name) {
            Some(objection) => value.refuse(format!("a dimension's name {objection}")),
            None => Some((name, value.read()?)),
        });
        Some(Self::Named(values.collect()))
    }
}

/// How many parcels of one id.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, ToSchema)]
#[non_exhaustive]
pub struct ParcelCount {
    /// The parcel's id within its task.
    pub id: String,
    /// How many.
    pub count: u64,
}

impl ReadObject for ParcelCount {
    fn read_fields(object: &mut Object) -> Option<Self> {
        let id = object.required::<Id>("id");
        let count = object.get("count").map_or(Some(1), |node| node.whole(0, MOST_PARCELS));
        Some(Self { id: id?.0, count: count? })
    }
}

/// A part of one task's goods.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, ToSchema)]
#[non_exhaustive]
pub struct Goods {
    /// How much.
    pub quantity: Amount,
    /// Which parcels, for a task that is given as parcels.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub parcels: Vec<ParcelCount>,
}

impl Goods {
    pub(crate) fn plus(&self, other: &Self) -> Self {
        let mut parcels = self.parcels.clone();
        for added in &other.parcels {
            match parcels.iter_mut().find(|parcel| parcel.id == added.id) {
                Some(parcel) => parcel.count += added.count,
                None => parcels.push(added.clone()),
            }
        }
        Self { quantity: self.quantity.plus(&other.quantity, 1.0), parcels }
    }

    /// What remains without `other`, which must fit in these goods.
    pub(crate) fn minus(&self, other: &Self) -> Self {
        let left = |parcel: &ParcelCount| ParcelCount {
            id: parcel.id.clone(),
            count: parcel.count.saturating_sub(other.count_of(&parcel.id)),
        };
        let parcels = self.parcels.iter().map(left).filter(|parcel| parcel.count > 0).collect();
        let used_up = self.quantity.is_about(&other.quantity) && !other.quantity.is_zero();
        Self { quantity: self.quantity.plus(if used_up { &self.quantity } else { &other.quantity }, -1.0), parcels }
    }

    /// What these have more than `other`, which need not fit in them. None if that is nothing.
    pub(crate) fn beyond(&self, other: &Self) -> Option<Self> {
        let common = Self { quantity: self.quantity.least(&other.quantity), parcels: other.parcels.clone() };
        (!self.fits_in(other)).then(|| self.minus(&common))
    }

    /// None if `taken` leaves nothing. That tells a task of 0 that is taken from one that is not.
    pub(crate) fn less(goods: Option<Self>, taken: Option<Self>) -> Option<Self> {
        match (goods, taken) {
            (Some(goods), Some(taken)) => Some(goods.minus(&taken)).filter(|rest| !rest.is_empty()),
            (goods, _) => goods,
        }
    }

    /// The sum of `parts`, or None if there are none.
    pub(crate) fn sum(parts: impl IntoIterator<Item = Self>) -> Option<Self> {
        parts.into_iter().reduce(|sum, part| sum.plus(&part))
    }

    pub(crate) fn count_of(&self, id: &str) -> u64 {
        self.parcels.iter().filter(|parcel| parcel.id == id).map(|parcel| parcel.count).sum()
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.quantity.is_zero() && self.parcels.iter().all(|parcel| parcel.count == 0)
    }

    pub(crate) fn fits_in(&self, whole: &Self) -> bool {
        self.quantity.fits_in(&whole.quantity)
            && self.parcels.iter().all(|parcel| self.count_of(&parcel.id) <= whole.count_of(&parcel.id))
    }

    pub(crate) fn is_about(&self, other: &Self) -> bool {
        self.fits_in(other) && other.fits_in(self)
    }
}

/// Goods as a caller states them: a quantity, parcels, both or neither.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, ToSchema)]
pub(crate) struct GivenGoods {
    #[serde(skip_serializing_if = "Option::is_none")]
    pub quantity: Option<Amount>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub parcels: Option<Vec<ParcelCount>>,
}

impl GivenGoods {
    pub fn read_fields(object: &mut Object) -> Self {
        Self { quantity: object.optional("quantity"), parcels: object.optional("parcels") }
    }
}

impl From<&Goods> for GivenGoods {
    fn from(goods: &Goods) -> Self {
        let parcels = Some(goods.parcels.clone()).filter(|parcels| !parcels.is_empty());
        Self { quantity: Some(goods.quantity.clone()), parcels }
    }
}
