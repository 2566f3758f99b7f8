//! Matches what the orders count with what the fleet does: weight with weight, in one unit.

use std::collections::BTreeSet;

use super::column::Column;
use super::sheet::Sheet;
use crate::formats::sheet::cells::{Form, LOADS, Measure, Unit};
use crate::formats::sheet::fields::{Dimension, Subject};
use crate::formats::sheet::reading::{Notice, Notices};
use crate::model::{Amount, LoadUnit, quoted};

/// How quantities and capacities are counted: one plain number, or named dimensions.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Loads(Vec<Dimension>);

impl Loads {
    /// Those of most of these quantities or capacities. None if there are none.
    pub fn of_stored<'a>(amounts: impl Iterator<Item = (&'a Amount, Option<LoadUnit>)>) -> Option<Self> {
        let (plain, named): (Vec<_>, Vec<_>) = amounts.partition(|(amount, _)| matches!(amount, Amount::Plain(_)));
        if named.len() > plain.len() {
            let names: BTreeSet<_> =
                named.iter().flat_map(|(amount, _)| amount.dimensions()).map(|(name, _)| name).collect();
            return Some(Self(names.into_iter().map(Dimension::named).collect()));
        }
        let unit = plain.iter().find_map(|&(_, unit)| Unit::named(unit?.symbol(), &LOADS));
        (!plain.is_empty()).then(|| Self(vec![Dimension::plain(Measure::Count, unit)]))
    }

    /// The fleet's. Where the orders have only one of them, it is a plain number, which can be split.
    pub fn shared(fleet: &Sheet, orders: &Sheet) -> Option<Self> {
        let capacities = dimensions(&fleet.columns);
        let quantities = dimensions(&orders.columns);
        let is_used = |capacity: &&Dimension| {
            quantities.iter().any(|quantity| quantity.measures_as(capacity))
                || quantities.is_empty() && capacity.says_nothing()
        };
        match capacities.iter().filter(is_used).collect::<Vec<_>>()[..] {
            [only] if !capacities.iter().chain(&quantities).any(Dimension::is_named) => Some(Self(vec![only.clone()])),
            _ if capacities.is_empty() => None,
            _ => Some(Self::of_sheet(capacities, Subject::Vehicles)),
        }
    }

    /// For a sheet that has nothing to go by. Orders then count in one thing, unless they name their dimensions.
    fn of_sheet(mut own: Vec<Dimension>, subject: Subject) -> Self {
        let has_names = own.iter().any(Dimension::is_named);
        match subject {
            Subject::Tasks if has_names => own.retain(Dimension::is_named),
            Subject::Tasks => own = Vec::from_iter(preferred(&own).map(|position| own[position].clone())),
            Subject::Vehicles if own.len() > 1 => own = own.iter().map(Dimension::with_name).collect(),
            Subject::Vehicles => {}
        }
        Self(own)
    }

    /// Whether they have a unit or names.
    pub fn say_what_they_count(&self) -> bool {
        !self.0.iter().all(Dimension::says_nothing)
    }

    fn is_plain(&self) -> bool {
        !self.0.iter().any(Dimension::is_named)
    }

    /// The name of the dimension that an order without a quantity has 1 of. Empty for a plain number.
    pub(in crate::formats::sheet) fn counted(&self) -> &str {
        let count = self.0.iter().find(|dimension| dimension.measure == Some(Measure::Count));
        count.or(self.0.first()).map_or("", |dimension| &dimension.name)
    }

    /// For each of a sheet's `own` dimensions: the one of these that it goes to, if any.
    fn matches(&self, own: &[Dimension]) -> Vec<Option<Dimension>> {
        let mut matches = vec![None; own.len()];
        if self.is_plain() && own.iter().filter(|dimension| dimension.is_named()).count() > 1 {
            return matches;
        }
        let same_name = |a: &Dimension, b: &Dimension| a.is_named() && a.name == b.label();
        let mut unmatched: Vec<_> = self.0.iter().collect();
        for goes_with in [same_name, Dimension::measures_as] {
            for (position, dimension) in own.iter().enumerate() {
                if matches[position].is_none()
                    && let Some(found) = unmatched.iter().position(|target| goes_with(target, dimension))
                {
                    matches[position] = Some(unmatched.remove(found).clone());
                }
            }
        }
        // One side does not say what it counts, so it is taken to count what the other does.
        if let ([only], true) = (&self.0[..], matches.iter().all(Option::is_none)) {
            let vague = if only.says_nothing() { preferred(own) } else { own.iter().position(Dimension::says_nothing) };
            if let Some(position) = vague.filter(|&position| !own[position].is_named()) {
                matches[position] = Some(only.clone());
            }
        }
        matches
    }
}

/// A weight that states its unit comes before a count, and one that does not after it.
fn preferred(own: &[Dimension]) -> Option<usize> {
    let rank = |dimension: &Dimension| (dimension.unit.is_none() && !dimension.says_nothing(), dimension.measure);
    (0..own.len()).min_by_key(|&position| rank(&own[position]))
}

fn is_load(column: &Column) -> bool {
    matches!(column.form(), Some(Form::Load(_)))
}

fn dimensions(columns: &[Column]) -> Vec<Dimension> {
    columns.iter().filter(|column| is_load(column)).map(Column::stated_dimension).collect()
}

/// Gives each load column its dimension among the `usual` ones, or sends it to the metadata.
pub(crate) fn assign(
    columns: &mut [Column],
    usual: Option<&Loads>,
    subject: Subject,
    notices: &mut Notices,
) -> Result<(), String> {
    let own = dimensions(columns);
    let mut matches = usual.map(|usual| usual.matches(&own)).unwrap_or_default();
    let mut is_plain = usual.is_some_and(Loads::is_plain);
    if matches.iter().all(Option::is_none) {
        if let Some(usual) = usual.filter(|_| subject == Subject::Tasks && !own.is_empty())
            && !own.iter().any(Dimension::is_named)
        {
            return Err(format!(
                "the orders count in {}, but the vehicles in {}; add such a column, or name one with the option map",
                labels(&own),
                labels(&usual.0)
            ));
        }
        let alone = Loads::of_sheet(own.clone(), subject);
        is_plain = alone.is_plain();
        matches = alone.matches(&own);
    }

    for ((column, own), target) in columns.iter_mut().filter(|column| is_load(column)).zip(&own).zip(matches) {
        let stands_alone = !is_plain && (subject == Subject::Vehicles || own.is_named());
        let Some(target) = target.or_else(|| stands_alone.then(|| own.with_name())) else {
            notices.add(unused_notice(own, &column.title, subject));
            column.send_to_metadata();
            column.is_mapped = true;
            continue;
        };
        if let Some(notice) = conversion_notice(own, &target) {
            notices.add(notice.about(&column.title));
        }
        column.dimension = Some(Dimension { unit: target.unit.or(own.unit), ..target });
    }
    let is_stated = |target: &&Dimension| {
        columns.iter().any(|column| column.dimension.as_ref().is_some_and(|own| own.name == target.name))
    };
    let expected = usual.filter(|_| !is_plain && !own.is_empty()).into_iter().flat_map(|usual| &usual.0);
    for target in expected.filter(|target| target.is_named() && !is_stated(target)) {
        notices.add(Notice::note("no_dimension", format!("no column is in {}, so that is 0", quoted(&target.name))));
    }
    Ok(())
}

fn labels(dimensions: &[Dimension]) -> String {
    dimensions.iter().map(|dimension| quoted(dimension.label())).collect::<Vec<_>>().join(" and ")
}

fn conversion_notice(own: &Dimension, target: &Dimension) -> Option<Notice> {
    let assumed = |message: String| Some(Notice::warning("unit_assumed", message));
    match (own.unit, target.unit) {
        (Some(from), Some(to)) if from != to => Some(Notice::note(
            "unit_converted",
            format!("converted from {} to {}, which the other loads are in", from.symbol, to.symbol),
        )),
        (None, Some(to)) => assumed(format!("names no unit, and is taken to be in {}, as the other loads", to.symbol)),
        (Some(from), None) => assumed(format!("the other loads name no unit, and are taken to be in {}", from.symbol)),
        _ if own.label() != target.label() => {
            assumed(format!("is taken to count what the other loads do: {}", quoted(target.label())))
        }
        _ => None,
    }
}

fn unused_notice(own: &Dimension, title: &str, subject: Subject) -> Notice {
    let message = "is kept as metadata, and limits nothing: the loads are counted in another column";
    let notice =
        if own.says_nothing() { Notice::note("unused_load", message) } else { Notice::warning("unused_load", message) };
    notice.about(title).settled_by(subject.load().name, "uses it, once the other is mapped to nothing")
}
