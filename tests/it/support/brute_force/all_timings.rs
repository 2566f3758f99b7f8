//! Every timing of a route whose times are whole numbers: each departure, with each start of each break.

use serde_json::Value;

use super::{Bounds, Visit, windows_of};
use crate::support::Json;

/// After every time that such a problem names.
const LAST_DEPARTURE: f64 = 260.0;

/// A start and an end.
type Pause = (f64, f64);

struct Break {
    duration: f64,
    starts: Vec<f64>,
}

/// Calls `found` with the duration and the cost of lateness of each timing that keeps the rules.
pub(super) fn each(visits: &[Visit], (opens, closes): Bounds, breaks: &Value, found: &mut dyn FnMut(f64, f64)) {
    let starts = |rest: &Value| {
        windows_of(rest)
            .into_iter()
            .flat_map(|(first, last)| first as u64..=last as u64)
            .map(|start| start as f64)
            .collect()
    };
    let listed = breaks.as_array().into_iter().flatten();
    let breaks: Vec<_> =
        listed.map(|rest| Break { duration: rest["duration"].number(), starts: starts(rest) }).collect();
    // A break is taken at one of its starts, or not at all.
    let mut choices = vec![Vec::new()];
    for rest in &breaks {
        let options = || rest.starts.iter().map(|&start| Some((start, start + rest.duration))).chain([None]);
        choices =
            choices.iter().flat_map(|choice| options().map(move |option| [choice, &[option][..]].concat())).collect();
    }

    for choice in choices {
        let pauses: Vec<Pause> = choice.iter().flatten().copied().collect();
        let overlap = |one: usize| pauses[..one].iter().any(|other| other.0 < pauses[one].1 && pauses[one].0 < other.1);
        if (0..pauses.len()).any(overlap) {
            continue;
        }
        for departure in (opens as u64..=closes.min(LAST_DEPARTURE) as u64).map(|time| time as f64) {
            let Some((end, late_cost)) = drive(visits, departure, &pauses).filter(|&(end, _)| end <= closes) else {
                break;
            };
            let fits_outside =
                |rest: &Break| rest.starts.iter().any(|&start| start + rest.duration <= departure || start >= end);
            if breaks.iter().zip(&choice).all(|(rest, taken)| taken.is_some() || fits_outside(rest)) {
                found(end - departure, late_cost);
            }
        }
    }
}

/// Tick by tick. Returns the end and the cost of lateness, unless a window is missed.
fn drive(visits: &[Visit], departure: f64, pauses: &[Pause]) -> Option<(f64, f64)> {
    let is_clear = |start: f64, length: f64| pauses.iter().all(|&(from, to)| start + length <= from || start >= to);
    let mut time = departure;
    let mut late_cost = 0.0;
    for visit in visits {
        let mut driven = 0.0;
        while driven < visit.drive {
            driven += f64::from(is_clear(time, 1.0));
            time += 1.0;
        }
        loop {
            let open = visit.windows.iter().filter(|window| time <= window.1);
            time = open.map(|window| time.max(window.0)).reduce(f64::min)?;
            if is_clear(time, visit.service) {
                break;
            }
            time += 1.0;
        }
        late_cost += visit.late_cost * (time - visit.due).max(0.0);
        time = visit.ready.max(time + visit.service);
    }
    Some((time, late_cost))
}
