//! A driver reports a stop.

use utoipa::ToSchema;

use super::handbacks::hand_in;
use crate::dispatch::route::{Handover, LiveRoute, LiveStop, RouteEdit};
use crate::dispatch::{Planning, Refusal, Work};
use crate::model::read::{Id, Node, Read};
use crate::model::{Fault, GivenGoods, Goods, StopKind, TOLERANCE, Task, Time, quoted};

/// How far a phone's clock may be ahead of ours, in seconds. Less than the hour that a wrong time zone makes.
const CLOCK_SKEW: f64 = 1800.0;
const DAY: f64 = 86_400.0;
/// With dates: the seconds for which a failed call is not tried again, unless the caller says from when.
const RETRY_PAUSE: f64 = 1800.0;

/// A stop has been made. An empty body means: as planned, just now.
#[derive(Clone, Debug, Default, ToSchema)]
pub(crate) struct Completion {
    /// The task that the driver means. If the stop is at another, nothing is completed.
    task: Option<String>,
    /// When the stop was done. By default the clock's time; or the stop's estimate, if the route's times are not dates.
    time: Option<Time>,
    /// What was really handed over, if it was less than planned.
    #[serde(flatten)]
    goods: GivenGoods,
    /// Nothing was handed over.
    #[serde(default)]
    failed: bool,
    /// From when the rest may be tried again. After a failed call it is by default 30 minutes later; or, if the
    /// route's times are not dates, when the vehicle is back at the depot or done.
    retry_from: Option<Time>,
}

impl Read for Completion {
    fn read(node: &Node) -> Option<Self> {
        node.object(|object| {
            let completion = Self {
                task: object.optional("task").map(|Id(task)| task),
                time: object.optional("time"),
                goods: GivenGoods::read_fields(object),
                failed: object.optional("failed").unwrap_or(false),
                retry_from: object.optional("retry_from"),
            };
            if completion.failed && completion.goods != GivenGoods::default() {
                object.report("failed", "a failed stop has no quantity; give one or the other");
            }
            Some(completion)
        })
    }
}

/// `stop` is a position or an id, and was made `age` seconds ago. Repeating a completion changes nothing.
pub(crate) fn complete(
    work: &mut Work,
    route: &str,
    stop: &str,
    completion: &Completion,
    age: f64,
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
    require_turn(route, position, is_position(stop))?;
    let time = completion_time(route, position, completion.time, planning.wall_clock - age)?;
    let retry_from = completion.retry_from.map(|time| in_own_style(route, time, "/retry_from")).transpose()?;
    if retry_from.is_some() && handover.as_ref().is_none_or(|handover| handover.shortfall.is_none()) {
        return Err(Fault::new("/retry_from", "applies to a call that failed or fell short").into());
    }

    let leftovers = route.leftovers();
    let mut route = RouteEdit::of(route);
    route.record(position, time, handover, planning);
    let position = route.completed - 1;
    let live = &route.stops[position];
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
    work.save([route], planning)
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

/// A position may have shifted since the driver read it, so only an id can pick a stop other than the next.
fn require_turn(route: &LiveRoute, position: usize, is_by_position: bool) -> Result<(), Refusal> {
    let next = route.next();
    let live = &route.stops[position];
    let is_other_share =
        |other: &LiveStop| live.haul.is_shipment && (&other.stop.task, &other.haul) == (&live.stop.task, &live.haul);
    let obstacle = match route.stops[position].stop.kind {
        _ if position <= next => return Ok(()),
        _ if is_by_position => "complete it, as failed if need be, or name this stop by its id",
        StopKind::Pickup if route.stops[next..position].iter().any(is_other_share) => {
            "the share of this shipment before it has to be delivered first"
        }
        StopKind::Pickup => return Ok(()),
        StopKind::Delivery if route.is_aboard(position) => return Ok(()),
        StopKind::Delivery => "the goods of this one have not been loaded",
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
    fn handover(&self, planned: Option<Goods>, task: Option<&Task>) -> Result<Option<Handover>, Refusal> {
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
