//! Holds the times, loads and totals that a plan states against its replay.

use super::Findings;
use crate::model::{Cargo, GivenGoods, GivenRoute, GivenStop, Route, Stop, StopKind, TOLERANCE, Totals};

pub(super) fn compare_route(given: &GivenRoute, route: &Route, pointer: &str, findings: &mut Findings) {
    let origin_supplied = given.stops.first().is_none_or(|stop| stop.kind != StopKind::Origin);
    for (position, (stated, stop)) in given.stops.iter().zip(&route.stops[usize::from(origin_supplied)..]).enumerate() {
        compare_stop(stated, stop, &format!("{pointer}/stops/{position}"), findings);
    }
    compare_totals(&given.totals, &route.into(), pointer, findings);
}

fn compare_stop(stated: &GivenStop, stop: &Stop, pointer: &str, findings: &mut Findings) {
    let mut differs = |key: &str, message| findings.violation("mismatch", format!("{pointer}/{key}"), message);
    for (key, stated, replayed) in [
        ("arrival", stated.arrival, stop.arrival),
        ("start", stated.start, stop.start),
        ("departure", stated.departure, stop.departure),
    ] {
        if let Some((stated, replayed)) = stated.zip(replayed)
            && (stated.seconds() - replayed.seconds()).abs() > TOLERANCE
        {
            differs(key, format!("states {key} {stated}; the replay gives {replayed}"));
        }
    }
    if let Some(load) = stated.load.as_ref().filter(|load| !load.is_about(&stop.load)) {
        differs("load", format!("states load {load}; the replay gives {}", stop.load));
    }
    for (key, stated, replayed) in
        [("loaded", &stated.loaded, &stop.loaded), ("unloaded", &stated.unloaded, &stop.unloaded)]
    {
        if stated.as_ref().is_some_and(|stated| !is_same_cargo(stated, replayed.as_deref().unwrap_or_default())) {
            differs(key, format!("the goods {key} are not those that the stops around this one handle"));
        }
    }
}

fn is_same_cargo(stated: &[(String, GivenGoods)], replayed: &[Cargo]) -> bool {
    let agrees = |cargo: &Cargo| {
        let mut entries = stated.iter().filter(|(task, _)| *task == cargo.task).peekable();
        let listed = entries.peek().is_some();
        // A task may be listed once for each visit, and without its quantity.
        let sum = entries
            .try_fold(cargo.goods.quantity.times(0.0), |sum, (_, goods)| Some(sum.plus(goods.quantity.as_ref()?, 1.0)));
        listed && sum.is_none_or(|sum| sum.is_about(&cargo.goods.quantity))
    };
    replayed.iter().all(agrees) && stated.iter().all(|(task, _)| replayed.iter().any(|cargo| cargo.task == *task))
}

pub(super) fn compare_totals(stated: &Totals, replayed: &Totals, pointer: &str, findings: &mut Findings) {
    for (key, stated, replayed) in [
        ("cost", stated.cost, replayed.cost),
        ("skip_cost", stated.skip_cost, replayed.skip_cost),
        ("distance", stated.distance, replayed.distance),
        ("duration", stated.duration, replayed.duration),
    ] {
        let replayed = replayed.unwrap_or_default();
        if let Some(stated) = stated.filter(|stated| (stated - replayed).abs() > 0.05 + replayed * 1e-5) {
            let message = format!("states {key} {stated}; the replay gives {replayed}");
            findings.violation("mismatch", format!("{pointer}/{key}"), message);
        }
    }
}
