//! A dispatcher gives a task to a vehicle by hand.

use utoipa::ToSchema;

use super::calls::QuotedCall;
use super::fitting::{Fitting, Share, does_not_fit};
use crate::dispatch::freeze::Choice;
use crate::dispatch::route::RouteEdit;
use crate::dispatch::state::{depots_that_suit, latest_known_time, require_time_style};
use crate::dispatch::{Planning, Refusal, StoredTask, TaskStatus, Work};
use crate::model::read::{Id, Object, ReadObject};
use crate::model::{Fault, Goods, Rules, StopKind, Time, Window, quoted};

/// Seconds by which a call may be off the time that was quoted, since the clock goes on.
const QUOTE_SLACK: f64 = 60.0;
const MOST_CALLS: usize = 200;

/// It needs a `vehicle` or `calls`.
#[derive(Clone, Debug, ToSchema)]
pub(crate) struct Assignment {
    /// The vehicle's id. Null lets re-plans move the task again.
    vehicle: Option<String>,
    /// The id of the vehicle's availability that it is to be served in. By default the best.
    availability: Option<String>,
    /// The position of the window that it is to be served in; for a shipment, at its delivery. By default the best.
    pub(super) window: Option<usize>,
    /// Those of a quote's option, which may be split. They are booked at their times, or else the answer is 409.
    #[schema(required = false)]
    calls: Vec<QuotedCall>,
    /// Assigns it even if that breaks a rule. Re-plans then leave the route as it is, up to this call.
    #[serde(default)]
    force: bool,
    /// By default as for `select`.
    now: Option<Time>,
}

impl ReadObject for Assignment {
    fn read_fields(object: &mut Object) -> Option<Self> {
        let calls = object.get("calls").and_then(|node| node.list(MOST_CALLS, |call| call.read())).unwrap_or_default();
        let is_optional = object.has_null("vehicle") || !calls.is_empty();
        let vehicle = if is_optional { object.optional("vehicle") } else { object.required("vehicle") };
        // So that a quote's option can be sent as it is.
        object.ignore(&["cost"]);
        Some(Self {
            vehicle: vehicle.map(|Id(id)| id),
            availability: object.optional("availability").map(|Id(id)| id),
            window: object.whole("window", 0, u64::from(u32::MAX)).map(|position| position as usize),
            calls,
            force: object.optional("force").unwrap_or(false),
            now: object.optional("now"),
        })
    }
}

impl Assignment {
    /// The ids of those that it names.
    pub fn vehicles(&self) -> impl Iterator<Item = &String> {
        self.vehicle.iter().chain(self.calls.iter().map(|call| &call.vehicle))
    }

    /// Without `calls`, all goes to the vehicle.
    fn shares(&self, work: &Work, stored: &StoredTask) -> Result<Vec<Share>, Refusal> {
        let mut shares = Vec::new();
        for (position, call) in self.calls.iter().enumerate() {
            let pointer = format!("/calls/{position}");
            require_known(work, &call.vehicle, Some(&call.availability), &pointer)?;
            let goods = stored.task.goods_meant(&call.goods()).map_err(|message| Fault::new(pointer, message))?;
            if call.kind != Some(StopKind::Pickup) {
                let availability = Some(call.availability.clone());
                shares.push(Share { vehicle: call.vehicle.clone(), availability, goods: Some(goods) });
            }
        }
        match &self.vehicle {
            Some(vehicle) if self.calls.is_empty() => {
                require_known(work, vehicle, self.availability.as_ref(), "")?;
                shares.push(Share { vehicle: vehicle.clone(), availability: self.availability.clone(), goods: None });
            }
            Some(vehicle) if shares.iter().all(|share| share.vehicle != *vehicle) => {
                return Err(Fault::new("/vehicle", "makes none of the calls; give one or the other").into());
            }
            _ if shares.is_empty() => return Err(Fault::new("/calls", "a shipment needs its deliveries too").into()),
            _ => {}
        }
        Ok(shares)
    }

    fn booked_window(&self, stored: &StoredTask) -> Result<Option<Window>, Fault> {
        let windows = stored.task.windows_at(stored.task.kind.last_stop());
        let unknown =
            || Fault::new("/window", format!("the task has {} windows, and they count from 0", windows.len()));
        self.window.map(|position| windows.get(position).copied().ok_or_else(unknown)).transpose()
    }
}

/// Moves all of a task that is neither aboard nor done to the best position that the assignment leaves, and pins it
/// there unless it is split. `depots` are those whose routes may take it.
pub(crate) fn assign(
    work: &mut Work,
    id: &str,
    assignment: &Assignment,
    depots: &[String],
    planning: &Planning,
) -> Result<(), Refusal> {
    let stored = require_unended(work, id)?;
    if assignment.vehicles().next().is_none() {
        return unpin(work, id, planning);
    }
    let shares = assignment.shares(work, stored)?;
    let booked_window = assignment.booked_window(stored)?;
    let vehicle = &shares[0].vehicle;
    if stored.status() == TaskStatus::Open || !is_placed_as_asked(work, id, &shares, booked_window) {
        let depots = &depots_that_suit(work, &stored.task, depots);
        if let Some(now) = assignment.now {
            require_time_style(work, depots, now)?;
        }
        unpin(work, id, planning)?;
        take_off_routes(work, id, planning)?;
        work.change_task(id, |stored| stored.booked_window = booked_window)?;
        let options = &planning.options_of_first(depots);
        require_shares_allowed(work.task(id)?, &shares, options.rules)?;
        let now = assignment.now.or_else(|| latest_known_time(work, depots, planning.present.seconds));
        let fitting = Fitting { depots, routes: Choice::default(), now, options, force: assignment.force, planning };
        fitting.book(work, id, &shares)?;
    }
    require_times_quoted(work, id, &assignment.calls)?;
    let pin = shares.iter().all(|share| share.vehicle == *vehicle).then(|| vehicle.clone());
    work.change_task(id, |stored| {
        stored.pinned_to = pin;
        stored.booked_window = booked_window.or(stored.booked_window);
    })
}

/// The request has the `vehicle` and its `availability` within `pointer`.
fn require_known(work: &Work, vehicle: &str, availability: Option<&String>, pointer: &str) -> Result<(), Fault> {
    let Some(known) = work.vehicles.get(vehicle) else {
        return Err(Fault::new(format!("{pointer}/vehicle"), format!("there is no vehicle {}", quoted(vehicle))));
    };
    match availability.filter(|&id| known.availability.iter().all(|span| span.id.as_ref() != Some(id))) {
        Some(id) => {
            let message = format!("vehicle {} has no availability {}", quoted(vehicle), quoted(id));
            Err(Fault::new(format!("{pointer}/availability"), message))
        }
        None => Ok(()),
    }
}

/// Whether each call at the task is on the route of one of the `shares`, and within the `window`.
fn is_placed_as_asked(work: &Work, id: &str, shares: &[Share], window: Option<Window>) -> bool {
    let is_asked_for = |call: &QuotedCall| {
        let is_its_route = |share: &Share| {
            share.vehicle == call.vehicle && share.availability.as_ref().is_none_or(|id| *id == call.availability)
        };
        let is_in_window = window.is_none_or(|window| window.is_open_at(call.start.seconds()));
        shares.iter().any(is_its_route) && (is_in_window || call.kind == Some(StopKind::Pickup))
    };
    QuotedCall::all_at(work, id).iter().all(is_asked_for)
}

/// Each share is checked on its own route, which cannot tell how the whole is shared out.
fn require_shares_allowed(stored: &StoredTask, shares: &[Share], rules: Rules) -> Result<(), Refusal> {
    let Some(total) = Goods::sum(shares.iter().filter_map(|share| share.goods.clone())) else { return Ok(()) };
    let task = &stored.task;
    let most_visits = if task.may_be_split(rules) { task.max_visits.unwrap_or(u64::MAX) } else { 1 };
    let cause = if !total.is_about(&stored.open()) || (shares.len() > 1 && stored.all_waiting().is_some()) {
        format!("quantity: the calls have {}, and {} is to be placed", total.quantity, stored.open().quantity)
    } else if shares.len() as u64 > most_visits {
        format!("split: it has {} visits, and may have {most_visits}", shares.len())
    } else {
        return Ok(());
    };
    Err(does_not_fit(&shares[0].vehicle, vec![cause]))
}

fn require_times_quoted(work: &Work, id: &str, quoted: &[QuotedCall]) -> Result<(), Refusal> {
    let booked = QuotedCall::all_at(work, id);
    let is_booked = |wanted: &QuotedCall| {
        let is_then = |call: &QuotedCall| (call.start.seconds() - wanted.start.seconds()).abs() <= QUOTE_SLACK;
        booked.iter().any(|call| (&call.vehicle, call.kind) == (&wanted.vehicle, wanted.kind) && is_then(call))
    };
    match quoted.iter().find(|wanted| !is_booked(wanted)) {
        Some(missed) => {
            let message =
                format!("the call at {} can no longer be made then; nothing was booked, so ask again", missed.start);
            Err(Refusal::conflict("quote_outdated", message))
        }
        None => Ok(()),
    }
}

fn require_unended<'a>(work: &'a Work, id: &str) -> Result<&'a StoredTask, Refusal> {
    let stored = work.task(id)?;
    let state = match stored.status() {
        TaskStatus::Open | TaskStatus::Assigned => return Ok(stored),
        TaskStatus::Done => "is done",
        TaskStatus::Canceled => "is canceled",
        TaskStatus::Expired => "has expired; give it a new window",
        TaskStatus::Failed => "has failed as often as its max_attempts; edit it to try again",
    };
    Err(Refusal::conflict("task_ended", format!("task {} {state}", quoted(id))))
}

fn unpin(work: &mut Work, id: &str, planning: &Planning) -> Result<(), Refusal> {
    work.change_task(id, |stored| {
        stored.pinned_to = None;
        stored.booked_window = None;
    })?;
    let mut edits = callers(work, id);
    for route in &mut edits {
        let calls: Vec<_> = (0..route.stops.len()).filter(|&position| route.stops[position].is_at(id)).collect();
        calls.into_iter().for_each(|position| route.force(position, false));
    }
    work.save(edits, planning)
}

/// Takes off the calls whose goods are not aboard.
fn take_off_routes(work: &mut Work, id: &str, planning: &Planning) -> Result<(), Refusal> {
    let mut edits = callers(work, id);
    for route in &mut edits {
        route.cut_calls(|route, position| route.stops[position].is_at(id) && !route.is_aboard(position));
    }
    work.save(edits, planning)
}

fn callers(work: &Work, task: &str) -> Vec<RouteEdit> {
    work.live_routes().filter(|route| route.calls_at(task)).map(RouteEdit::of).collect()
}
