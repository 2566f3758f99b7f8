//! A driver reports a stop.

use utoipa::ToSchema;

use super::haul::Aboard;
use super::live_route::{LiveStop, Undo};
use super::{LiveRoute, Planning, Refusal, Work};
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

/// What came of a call.
struct Handover {
    goods: Goods,
    shortfall: Option<Goods>,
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

impl Work {
    /// `stop` is a position or an id, and was made `age` seconds ago. Repeating a completion changes nothing.
    pub fn complete(
        &mut self,
        route: &str,
        stop: &str,
        completion: &Completion,
        age: f64,
        planning: &Planning,
    ) -> Result<(), Refusal> {
        let id = route;
        let route = self.routes.get_mut(id).ok_or_else(|| Refusal::not_found("route", id))?;
        let position = route.position_of(stop)?;
        let live = &route.stops[position];
        if completion.task.is_some() && completion.task != live.stop.task {
            let place = live.stop.task.as_deref().map_or(format!("the {}", live.stop.kind.name()), quoted);
            return Err(Refusal::conflict("wrong_task", format!("stop {stop} is at {place}; read the route again")));
        }
        let stored = live.stop.task.as_ref().and_then(|id| self.tasks.get_mut(id));
        let handover = completion.handover(live.planned_goods(), stored.as_ref().map(|stored| &stored.task))?;
        if position < route.completed {
            return route.confirm_repeat(position, completion, handover.as_ref());
        }
        route.require_live()?;
        route.require_turn(position, is_position(stop))?;
        let time = route.completion_time(position, completion.time, planning.wall_clock - age)?;
        let retry_from = completion.retry_from.map(|time| route.in_own_style(time, "/retry_from")).transpose()?;
        if retry_from.is_some() && handover.as_ref().is_none_or(|handover| handover.shortfall.is_none()) {
            return Err(Fault::new("/retry_from", "applies to a call that failed or fell short").into());
        }

        let leftovers = route.leftovers();
        route.record(position, time, handover, planning);
        let live = &route.stops[route.completed - 1];
        if let Some(stored) = stored {
            if live.stop.has_failed() || retry_from.is_some() {
                stored.retry_from = retry_from.or_else(|| route.default_retry());
            }
            if let Some((waiting, goods)) = live.goods_fetched() {
                stored.fetch(waiting, goods);
            }
        }
        if live.is_depot() && !leftovers.is_empty() {
            self.unload(id, &leftovers)?;
        }
        Ok(())
    }

    /// The route has just completed a depot visit, to which it came with these `leftovers`.
    fn unload(&mut self, id: &str, leftovers: &[Aboard]) -> Result<(), Refusal> {
        let route = self.route(id)?.clone();
        let visit = route.completed - 1;
        let depot = route.depot_visited(&route.stops[visit]).unwrap_or_default();
        let stowage = route.stowage();
        let unloaded = leftovers.iter().filter(|aboard| stowage.unloading(aboard.position) == Some(visit));
        let deposits = unloaded.filter_map(|aboard| self.hand_in(&route, aboard, depot)).collect();
        if let Some(undo) = &mut self.route_mut(id)?.stops[visit].undo {
            undo.deposits = deposits;
        }
        Ok(())
    }
}

impl LiveStop {
    /// For a completed pickup of waiting goods: their position among the task's, and what it took of them.
    pub(super) fn goods_fetched(&self) -> Option<(usize, Goods)> {
        let has_fetched = self.stop.kind == StopKind::Pickup && !self.stop.has_failed();
        Some((self.haul.source.filter(|_| has_fetched)?, self.stop.goods()?))
    }
}

fn is_position(stop: &str) -> bool {
    stop.parse::<usize>().is_ok()
}

impl LiveRoute {
    /// `stop` is a position or an id.
    pub(super) fn position_of(&self, stop: &str) -> Result<usize, Refusal> {
        let position = stop.parse().ok().or_else(|| self.stops.iter().position(|live| live.id == stop));
        match position {
            Some(position) if position < self.stops.len() => Ok(position),
            None if self.has_issued(stop) => {
                Err(Refusal::conflict("stop_gone", format!("stop {stop} is no longer on the route; read it again")))
            }
            _ => Err(Refusal::not_found("stop", stop)),
        }
    }

    pub fn require_live(&self) -> Result<(), Refusal> {
        if self.is_live() { Ok(()) } else { Err(Refusal::conflict("route_ended", "the route has ended")) }
    }

    fn confirm_repeat(
        &self,
        position: usize,
        completion: &Completion,
        handover: Option<&Handover>,
    ) -> Result<(), Refusal> {
        let stop = &self.stops[position].stop;
        let recorded = stop.end().map_or(0.0, Time::seconds);
        let has_same_time = completion.time.is_none_or(|time| (time.seconds() - recorded).abs() < TOLERANCE);
        let has_same_goods = handover.is_none_or(|handover| handover.shortfall == stop.shortfall);
        if has_same_time && has_same_goods {
            return Ok(());
        }
        Err(Refusal::conflict("stop_completed", format!("stop {position} was completed differently")))
    }

    /// A position may have shifted since the driver read it, so only an id can pick a stop other than the next.
    fn require_turn(&self, position: usize, is_by_position: bool) -> Result<(), Refusal> {
        let next = self.next();
        let live = &self.stops[position];
        let is_other_share = |other: &LiveStop| {
            live.haul.is_shipment && (&other.stop.task, &other.haul) == (&live.stop.task, &live.haul)
        };
        let obstacle = match self.stops[position].stop.kind {
            _ if position <= next => return Ok(()),
            _ if is_by_position => "complete it, as failed if need be, or name this stop by its id",
            StopKind::Pickup if self.stops[next..position].iter().any(is_other_share) => {
                "the share of this shipment before it has to be delivered first"
            }
            StopKind::Pickup => return Ok(()),
            StopKind::Delivery if self.is_aboard(position) => return Ok(()),
            StopKind::Delivery => "the goods of this one have not been loaded",
            _ => "only a delivery or a pickup can be done out of order",
        };
        Err(Refusal::conflict("stop_out_of_order", format!("stop {next} comes first; {obstacle}")))
    }

    fn in_own_style(&self, time: Time, pointer: &str) -> Result<Time, Refusal> {
        let sample = self.stops[0].stop.departure.unwrap_or(Time::number(0.0));
        if time.is_text() == sample.is_text() {
            return Ok(time);
        }
        Err(Fault::new(pointer, format!("must be written like the route's times, such as {sample}")).into())
    }

    fn completion_time(&self, position: usize, stated: Option<Time>, wall_clock: f64) -> Result<f64, Refusal> {
        let estimate = self.stops[position].stop.end().unwrap_or(Time::number(0.0));
        let previous = self.last_seen().map_or(0.0, Time::seconds);
        let Some(stated) = stated else {
            return Ok(if estimate.is_date() { wall_clock.max(previous) } else { estimate.seconds() });
        };
        let time = self.in_own_style(stated, "/time")?.seconds();
        // Format 1 took any time, and a route that is ahead of the clock already has to be able to go on.
        let latest = if previous > wall_clock + CLOCK_SKEW { previous + DAY } else { wall_clock + CLOCK_SKEW };
        let objection = if time < previous {
            format!("is before the stop before was completed, at {}", self.wording().late_time(previous))
        } else if stated.is_date() && time > latest {
            format!("is in the future: it is {} now", self.wording().time(wall_clock))
        } else {
            return Ok(time);
        };
        Err(Fault::new("/time", objection).into())
    }

    /// Makes the stop at `position` the last one completed, and lets the rest of the route follow.
    fn record(&mut self, position: usize, time: f64, handover: Option<Handover>, planning: &Planning) {
        let turn = position.min(self.next());
        let mut undo = Undo {
            planned_after: (position > turn).then(|| self.stops[position - 1].id.clone()),
            planned_departure: self.stops[0].stop.departure.filter(|_| self.completed == 0),
            dropped_delivery: None,
            deposits: Vec::new(),
        };
        self.stops[turn..=position].rotate_right(1);
        if position > turn {
            self.measure_drives(planning);
            self.estimate();
        }
        self.record_time(turn, time);
        if let Some(handover) = handover {
            let delivery = self.other_end(turn).filter(|&end| end > turn);
            let stop = &mut self.stops[turn].stop;
            stop.set_goods(handover.goods.clone());
            stop.shortfall = handover.shortfall;
            match delivery {
                Some(end) if stop.has_failed() => undo.dropped_delivery = Some((end, Box::new(self.stops.remove(end)))),
                Some(end) => self.stops[end].stop.set_goods(handover.goods),
                None => {}
            }
        }
        self.stops[turn].undo = Some(undo);
        self.completed = turn + 1;
        self.take_leftovers_back();
        self.measure_drives(planning);
        self.estimate();
        self.update_status();
    }

    /// Only the end of a stop is reported. Its service is taken to have lasted as long as planned.
    fn record_time(&mut self, position: usize, done: f64) {
        let clock = self.clock();
        let no_later_than = |time: Option<Time>, bound: f64| time.map(|time| clock.time(time.seconds().min(bound)));
        let previous = self.last_seen().map_or(0.0, Time::seconds);
        let start = (done - self.stops[position].rules.service).max(previous);
        let timeline = self.timeline(&[]);
        let parked = (start - timeline.stations[position].rules.setup).max(previous);
        let approach = if position == 0 { 0.0 } else { timeline.approach(position, previous) };
        drop(timeline);
        if self.completed == 0 {
            let set_out = (start - approach).max(0.0);
            let origin = &mut self.stops[0].stop;
            origin.departure = no_later_than(origin.departure, set_out);
        }
        self.infer_breaks(position, approach, start);
        let LiveStop { stop, rules, .. } = &mut self.stops[position];
        match stop.kind {
            StopKind::Origin => stop.departure = Some(clock.time(done)),
            StopKind::Destination => stop.arrival = Some(clock.time(done)),
            _ => {
                stop.arrival = no_later_than(stop.arrival, parked);
                stop.start = Some(clock.time(start));
                stop.departure = Some(clock.time(done));
                stop.note_lateness(rules.due);
            }
        }
    }

    fn default_retry(&self) -> Option<Time> {
        let failed_at = self.last_seen()?;
        if failed_at.is_date() {
            return Some(failed_at.plus(RETRY_PAUSE));
        }
        self.back_at_depot(self.completed - 1).or_else(|| self.stops.last()?.stop.end())
    }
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
