//! The styles in which stored records write locations, times and quantities. Only those that agree make a problem.

use std::collections::BTreeMap;

use crate::model::{Amount, Availability, Depot, LoadUnit, Location, NAMED, PLAIN, Stop, Task, Time, Vehicle};

const SUBJECTS: [&str; 4] = ["locations", "times", "quantities", "loads"];

/// For each of [`SUBJECTS`]: its style, if anything tells.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Styles([Option<&'static str>; SUBJECTS.len()]);

pub(crate) trait Styled {
    fn styles(&self) -> Styles;
}

impl Styles {
    fn new(location: Option<&'static str>, time: Option<Time>, quantity: Option<&Amount>) -> Self {
        let of_amount = |amount: &Amount| if matches!(amount, Amount::Plain(_)) { PLAIN } else { NAMED };
        Self([location, time.map(Time::style), quantity.map(of_amount), None])
    }

    fn in_unit(self, unit: Option<LoadUnit>) -> Self {
        self.or(Self([None, None, None, unit.map(LoadUnit::symbol)]))
    }

    /// For each subject, the style that most of `all` have.
    pub fn most_common(all: impl IntoIterator<Item = Self>) -> Self {
        let mut votes = [const { BTreeMap::<&str, usize>::new() }; SUBJECTS.len()];
        for styles in all {
            for (tally, style) in votes.iter_mut().zip(styles.0) {
                if let Some(style) = style {
                    *tally.entry(style).or_default() += 1;
                }
            }
        }
        Self(votes.map(|tally| tally.into_iter().max_by_key(|&(_, count)| count).map(|(style, _)| style)))
    }

    /// These, and `other`'s where these tell nothing.
    pub fn or(self, other: Self) -> Self {
        Self(std::array::from_fn(|subject| self.0[subject].or(other.0[subject])))
    }

    /// How these differ from the `usual` ones, if they do.
    pub fn clash_with(self, usual: Self) -> Option<String> {
        (0..SUBJECTS.len()).find_map(|subject| match (self.0[subject], usual.0[subject]) {
            (Some(own), Some(usual)) if own != usual => {
                Some(format!("writes {} as {own}, where the others use {usual}", SUBJECTS[subject]))
            }
            _ => None,
        })
    }
}

impl Styled for Time {
    fn styles(&self) -> Styles {
        Styles::new(None, Some(*self), None)
    }
}

impl Styled for Location {
    fn styles(&self) -> Styles {
        Styles::new(Some(self.style()), None, None)
    }
}

impl Styled for Amount {
    fn styles(&self) -> Styles {
        Styles::new(None, None, Some(self))
    }
}

impl Styled for Depot {
    fn styles(&self) -> Styles {
        Styles::new(Some(self.location.style()), self.windows.iter().flat_map(|window| window.ends()).next(), None)
    }
}

impl Styled for Task {
    fn styles(&self) -> Styles {
        let time = self.times().next();
        let quantity = self.quantity.as_ref().or(self.parcels.first().map(|parcel| &parcel.size));
        Styles::new(self.places().next().map(Location::style), time, quantity).in_unit(self.unit)
    }
}

impl Styled for Availability {
    fn styles(&self) -> Styles {
        Styles::new(Some(self.origin.style()), self.times().next(), None)
    }
}

impl Styled for Vehicle {
    fn styles(&self) -> Styles {
        // A vehicle's own spans agree, and only an only span can be without times.
        self.capacity.styles().in_unit(self.unit).or(self.availability.first().map(Styled::styles).unwrap_or_default())
    }
}

impl Styled for Stop {
    fn styles(&self) -> Styles {
        Styles::new(Some(self.location.style()), self.end(), Some(&self.load))
    }
}
