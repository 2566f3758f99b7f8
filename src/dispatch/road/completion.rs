//! A driver reports a stop.

use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use super::handbacks::hand_in;
use super::loading::{LoadedCargo, short_shares};
use crate::dispatch::edit::{follow_task, send_for_stranded};
use crate::dispatch::route::{Handover, LiveRoute, LiveStop, Receipt, RouteEdit};
use crate::dispatch::{Planning, Refusal, TaskStatus, Work};
use crate::model::read::{Id, Object, ReadObject};
use crate::model::{Fault, GivenGoods, Goods, StopKind, TOLERANCE, Task, Time, is_default, quoted};

/// How far a phone's clock may be ahead of ours, in seconds. Less than the hour that a wrong time zone makes.
const CLOCK_SKEW: f64 = 1800.0;
const DAY: f64 = 86_400.0;
/// With dates: the seconds for which a failed call is not tried again, unless the caller says from when.
const RETRY_PAUSE: f64 = 1800.0;

/// A stop has been made. An empty body means: as planned, just now.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, ToSchema)]
pub(crate) struct Completion {
    /// The task that the driver means. If the stop is at another, nothing is completed.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub task: Option<String>,
    /// When the stop was done. By default the clock's time; or the stop's estimate, if the route's times are not dates.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub time: Option<Time>,
    /// What was really handed over, if it was less than planned.
    #[serde(flatten)]
    pub goods: GivenGoods,
    /// Nothing was handed over.
    #[serde(default, skip_serializing_if = "is_default")]
    pub failed: bool,
    /// From when the rest may be tried again. After a failed call it is by default 30 minutes later; or, if the
    /// route's times are not dates, when the vehicle is back at the depot or done.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub retry_from: Option<Time>,
    /// At a depot visit: all that was loaded. What is missing from it is open again.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub loaded: Option<Vec<LoadedCargo>>,
}

impl ReadObject for Completion {
    fn read_fields(object: &mut Object) -> Option<Self> {
        let completion = Self {
            task: object.optional("task").map(|Id(task)| task),
            time: object.optional("time"),
            goods: GivenGoods::read_fields(object),
            failed: object.optional("failed").unwrap_or(false),
            retry_from: object.optional("retry_from"),
            loaded: object.optional("loaded"),
        };
        if completion.failed && completion.goods != GivenGoods::default() {
            object.report("failed", "a failed stop has no quantity; give one or the other");
        }
        Some(completion)
    }
}

/// Who says that a stop was made.
pub(in crate::dispatch) enum Reporter<'a> {
    /// Just now.
    Dispatcher,
    /// By a tap at these seconds since 1970, which came in as the `receipt` says.
    Driver { tapped_at: f64, receipt: &'a Receipt },
}

/// As the dispatcher. `stop` is a position or an id. Repeating a completion changes nothing.
pub(crate) fn complete(
    work: &mut Work,
    route: &str,
    stop: &str,
    completion: &Completion,
    planning: &Planning,
) -> Result<(), Refusal> {
    report(work, route, stop, completion, Reporter::Dispatcher, planning)
}

pub(in crate::dispatch) fn report(
    work: &mut Work,
    route: &str,
    stop: &str,
    completion: &Completion,
    reporter: Reporter,
    planning: &Planning,
) -> Result<(), Refusal> {
    let route = work.route(route)?;
    let position = route.position_of(stop)?;
    let live = &route.stops[position];
    if completion.task.is_some() && completion.task != live.stop.task {
        let place = live.stop.task.as_deref().map_or(format!("the {}", live.stop.kind.name()), quoted);
        return Err(Refusal::conflict("wrong_task", format!("stop {stop} is at {place}; read the route again")));
    }
    let stored = live.stop.task.as_ref().and_then(|id| work.tasks.get(id));
    let handover = completion.handover(live.planned_goods(), stored.map(|stored| &stored.task))?;
    if position < route.completed {
        return confirm_repeat(route, position, completion, handover.as_ref());
    }
    route.require_live()?;
    let (told_at, receipt) = match reporter {
        Reporter::Dispatcher => (planning.present.seconds, None),
        Reporter::Driver { tapped_at, receipt } => (tapped_at, Some(receipt)),
    };
    require_turn(route, position, is_position(stop), receipt.is_some())?;
    let time = completion_time(route, position, completion.time, told_at)?;
    let retry_from = completion.retry_from.map(|time| in_own_style(route, time, "/retry_from")).transpose()?;
    if retry_from.is_some() && handover.as_ref().is_none_or(|handover| handover.shortfall.is_none()) {
        return Err(Fault::new("/retry_from", "applies to a call that failed or fell short").into());
    }

    let short_shares = match &completion.loaded {
        Some(loaded) if live.is_depot() => short_shares(work, route, position, loaded)?,
        Some(_) => return Err(Fault::new("/loaded", "applies to depot visits only").into()),
        None => Vec::new(),
    };

    let leftovers = route.leftovers();
    let mut route = RouteEdit::of(route);
    if live.is_depot() {
        route.record_loading(position, time, short_shares, planning);
    } else {
        route.record(position, time, handover, planning);
    }
    if let Some(receipt) = receipt {
        let receipt = receipt.clone().beside(&route);
        route.note_receipt(receipt);
    }
    let position = route.completed - 1;
    let live = &route.stops[position];
    let failed_task = live.stop.task.clone().filter(|_| live.stop.has_failed());
    if let Some(task) = live.stop.task.as_ref().filter(|id| work.tasks.contains_key(*id)) {
        work.change_task(task, |stored| {
            if live.stop.has_failed() || retry_from.is_some() {
                stored.retry_from = retry_from.or_else(|| default_retry(&route));
            }
            if let Some((waiting, goods)) = live.goods_fetched() {
                stored.fetch(waiting, goods);
            }
        })?;
    } else if let Some(depot) = route.depot_visited(live) {
        let stowage = route.stowage();
        let unloaded = leftovers.iter().filter(|aboard| stowage.unloading(aboard.position) == Some(position));
        let deposits = unloaded.filter_map(|aboard| hand_in(work, &route, aboard, depot)).collect();
        route.note_deposits(deposits);
    }

    work.save([route], planning)?;
    match failed_task.filter(|id| work.tasks.get(id).is_some_and(|stored| stored.status() == TaskStatus::Failed)) {
        Some(given_up) => {
            send_for_stranded(work, &given_up).and_then(|()| follow_task(work, &given_up, false, planning))
        }
        None => Ok(()),
    }
}

fn is_position(stop: &str) -> bool {
    stop.parse::<usize>().is_ok()
}

fn confirm_repeat(
    route: &LiveRoute,
    position: usize,
    completion: &Completion,
    handover: Option<&Handover>,
) -> Result<(), Refusal> {
    let stop = &route.stops[position].stop;
    let recorded = stop.end().map_or(0.0, Time::seconds);
    let has_same_time = completion.time.is_none_or(|time| (time.seconds() - recorded).abs() < TOLERANCE);
    let has_same_goods = handover.is_none_or(|handover| handover.shortfall == stop.shortfall);
    if has_same_time && has_same_goods {
        return Ok(());
    }
    Err(Refusal::conflict("stop_completed", format!("stop {position} was completed differently")))
}

/// A position may have shifted since the driver read it, so only an id can pick a stop other than the next. A driver
/// who has not heard of a re-plan may also reach a depot before the pickups that it has put first.
fn require_turn(route: &LiveRoute, position: usize, is_by_position: bool, is_tap: bool) -> Result<(), Refusal> {
    let next = route.next();
    let live = &route.stops[position];
    let is_other_share =
        |other: &LiveStop| live.haul.is_shipment && (&other.stop.task, &other.haul) == (&live.stop.task, &live.haul);
    let is_untied = |other: &LiveStop| other.stop.kind == StopKind::Pickup || other.haul.is_shipment;
    let obstacle = match route.stops[position].stop.kind {
        _ if position <= next => return Ok(()),
        _ if is_by_position => "complete it, as failed if need be, or name this stop by its id",
        StopKind::Pickup if route.stops[next..position].iter().any(is_other_share) => {
            "the share of this shipment before it has to be delivered first"
        }
        StopKind::Pickup => return Ok(()),
        StopKind::Delivery if route.is_aboard(position) => return Ok(()),
        StopKind::Delivery => "the goods of this one have not been loaded",
        StopKind::Depot if is_tap && route.stops[next..position].iter().all(is_untied) => return Ok(()),
        _ => "only a delivery or a pickup can be done out of order",
    };
    Err(Refusal::conflict("stop_out_of_order", format!("stop {next} comes first; {obstacle}")))
}

fn in_own_style(route: &LiveRoute, time: Time, pointer: &str) -> Result<Time, Refusal> {
    let sample = route.stops[0].stop.departure.unwrap_or(Time::number(0.0));
    if time.is_text() == sample.is_text() {
        return Ok(time);
    }
    Err(Fault::new(pointer, format!("must be written like the route's times, such as {sample}")).into())
}

fn completion_time(route: &LiveRoute, position: usize, stated: Option<Time>, wall_clock: f64) -> Result<f64, Refusal> {
    let estimate = route.stops[position].stop.end().unwrap_or(Time::number(0.0));
    let previous = route.last_seen().map_or(0.0, Time::seconds);
    let Some(stated) = stated else {
        return Ok(if estimate.is_date() { wall_clock.max(previous) } else { estimate.seconds() });
    };
    let time = in_own_style(route, stated, "/time")?.seconds();
    // Format 1 took any time, and a route that is ahead of the clock already has to be able to go on.
    let latest = if previous > wall_clock + CLOCK_SKEW { previous + DAY } else { wall_clock + CLOCK_SKEW };
    let objection = if time < previous {
        format!("is before the stop before was completed, at {}", route.wording().late_time(previous))
    } else if stated.is_date() && time > latest {
        format!("is in the future: it is {} now", route.wording().time(wall_clock))
    } else {
        return Ok(time);
    };
    Err(Fault::new("/time", objection).into())
}

fn default_retry(route: &LiveRoute) -> Option<Time> {
    let failed_at = route.last_seen()?;
    if failed_at.is_date() {
        return Some(failed_at.plus(RETRY_PAUSE));
    }
    route.back_at_depot(route.completed - 1).or_else(|| route.stops.last()?.stop.end())
}

impl Completion {
    /// None at a stop that is not a call, and so has nothing `planned`.
    pub(in crate::dispatch) fn handover(
        &self,
        planned: Option<Goods>,
        task: Option<&Task>,
    ) -> Result<Option<Handover>, Refusal> {
        let key = match self {
            Self { failed: true, .. } => "/failed",
            Self { goods: GivenGoods { parcels: Some(_), .. }, .. } => "/parcels",
            _ => "/quantity",
        };
        let invalid = |message: String| Refusal::from(Fault::new(key, message));
        let is_as_planned = !self.failed && self.goods == GivenGoods::default();
        let Some(planned) = planned else {
            return if is_as_planned {
                Ok(None)
            } else {
                Err(invalid("applies to deliveries and pickups only".into()))
            };
        };
        if self.failed {
            return Ok(Some(Handover { goods: planned.minus(&planned), shortfall: Some(planned) }));
        }
        let is_all = self.goods.parcels.is_none()
            && self.goods.quantity.as_ref().is_some_and(|stated| stated.is_about(&planned.quantity));
        let real = match task {
            Some(task) if !is_as_planned && !is_all => task.goods_meant(&self.goods).map_err(invalid)?,
            _ => planned.clone(),
        };
        if !real.fits_in(&planned) {
            let planned = planned.quantity;
            return Err(invalid(format!(
                "is more than, or other than, the {planned} planned; post what is extra as a task of its own"
            )));
        }
        // A plain 0 must not change the style of a named quantity.
        let goods = Goods { quantity: planned.quantity.times(0.0).plus(&real.quantity, 1.0), ..real };
        let shortfall = (!planned.fits_in(&goods)).then(|| planned.minus(&goods));
        Ok(Some(Handover { goods, shortfall }))
    }
}
