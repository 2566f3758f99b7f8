//! Units of weight, volume, distance and time.

use std::sync::LazyLock;

use crate::formats::sheet::vocabulary::{Words, simplified, words};
use crate::model::rounded;

/// In the order in which one is preferred for a load, where only one can count.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Measure {
    Weight,
    /// Also of a quantity that says nothing more.
    Count,
    Volume,
    Pallets,
    Distance,
    Duration,
}

pub(crate) const LOADS: [Measure; 4] = [Measure::Weight, Measure::Count, Measure::Volume, Measure::Pallets];

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Unit {
    pub symbol: &'static str,
    pub measure: Measure,
    /// In its measure's base unit.
    size: f64,
}

const fn unit(symbol: &'static str, measure: Measure, size: f64) -> Unit {
    Unit { symbol, measure, size }
}

pub(crate) const MINUTES: Unit = unit("min", Measure::Duration, 60.0);
pub(crate) const HOURS: Unit = unit("h", Measure::Duration, 3600.0);

/// The first of each measure is its base unit.
const UNITS: [Unit; 16] = [
    unit("kg", Measure::Weight, 1.0),
    unit("g", Measure::Weight, 0.001),
    unit("t", Measure::Weight, 1000.0),
    unit("oz", Measure::Weight, 0.028_349_523_125),
    unit("lb", Measure::Weight, 0.453_592_37),
    unit("m3", Measure::Volume, 1.0),
    unit("l", Measure::Volume, 0.001),
    unit("ft3", Measure::Volume, 0.028_316_846_592),
    unit("pallets", Measure::Pallets, 1.0),
    unit("pieces", Measure::Count, 1.0),
    unit("m", Measure::Distance, 1.0),
    unit("km", Measure::Distance, 1000.0),
    unit("mi", Measure::Distance, 1609.344),
    unit("s", Measure::Duration, 1.0),
    MINUTES,
    HOURS,
];

static NAMES: LazyLock<[&Words; UNITS.len()]> =
    LazyLock::new(|| UNITS.map(|unit| words(&format!("unit {}", unit.symbol))));

impl Unit {
    /// The unit of one of `measures` that `text` names. An "m" is a metre or a minute.
    pub fn named(text: &str, measures: &[Measure]) -> Option<Self> {
        Self::all_named(&simplified(text)).find(|unit| measures.contains(&unit.measure))
    }

    pub fn all_named(simplified: &str) -> impl Iterator<Item = Self> {
        UNITS.into_iter().zip(*NAMES).filter(move |(_, names)| names.find(simplified).is_some()).map(|(unit, _)| unit)
    }

    pub fn symbols_of(measures: &[Measure]) -> Vec<&'static str> {
        UNITS.iter().filter(|unit| measures.contains(&unit.measure)).map(|unit| unit.symbol).collect()
    }

    pub fn base_of(measure: Measure) -> Self {
        UNITS.into_iter().find(|unit| unit.measure == measure).expect("every measure has a unit")
    }

    /// `value` is in this unit, and the result in `other`.
    pub fn convert(self, value: f64, other: Self) -> f64 {
        if self == other { value } else { rounded(value * self.size / other.size, 9) }
    }

    pub fn to_base(self, value: f64) -> f64 {
        self.convert(value, Self::base_of(self.measure))
    }

    /// A price for one of this unit, as the price for one of the base unit.
    pub fn rate_to_base(self, price: f64) -> f64 {
        price / self.size
    }
}

/// The number that `text` starts with, and what follows it.
pub(crate) fn split_number(text: &str) -> (&str, &str) {
    let is_exponent = |at: usize| {
        let digits = text[at..].strip_prefix(['e', 'E']).map(|rest| rest.trim_start_matches(['+', '-']));
        digits.is_some_and(|digits| digits.starts_with(|c: char| c.is_ascii_digit()))
    };
    let word = text.char_indices().find(|&(at, c)| c.is_alphabetic() && !is_exponent(at) || c == '㎏' || c == '㎥');
    let (number, rest) = text.split_at(word.map_or(text.len(), |(at, _)| at));
    (number.trim(), rest)
}
