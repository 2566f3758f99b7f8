//! What news from the road does to a live route.

use utoipa::ToSchema;

use super::live_route::Terms;
use super::{LiveRoute, Refusal, RouteStatus};
use crate::check::{TOLERANCE, fill_loads, service_start};
use crate::model::read::{Node, Read};
use crate::model::{Fault, GivenGoods, Goods, Stop, StopKind, Task, Time};

/// A stop has been made. An empty body means: as planned, just now.
#[derive(Clone, Debug, Default, ToSchema)]
pub(crate) struct Completion {
    /// When the stop was done. By default the clock's time; or the stop's estimate, if the route's times are not dates.
    time: Option<Time>,
    /// What was really handed over, if it was less than planned.
    #[serde(flatten)]
    goods: GivenGoods,
    /// Nothing was handed over.
    #[serde(default)]
    failed: bool,
}

impl Read for Completion {
    fn read(node: &Node) -> Option<Self> {
        node.object(|object| {
            let (time, goods) = (object.optional("time"), GivenGoods::read_fields(object));
            let failed = object.optional("failed").unwrap_or(false);
            if failed && goods != GivenGoods::default() {
                object.report("failed", "a failed stop has no quantity; give one or the other");
            }
            Some(Self { time, goods, failed })
        })
    }
}

impl LiveRoute {
    /// Completes stop `number`, which is at `task` if it is a call. `wall_clock` is in seconds since 1970.
    /// Repeating a completion changes nothing.
    pub fn complete(
        &mut self,
        number: usize,
        completion: &Completion,
        task: Option<&Task>,
        wall_clock: f64,
    ) -> Result<(), Refusal> {
        let stop = &self.stops[number];
        let planned = stop.goods().map(|goods| stop.shortfall.iter().fold(goods, |sum, missing| sum.plus(missing)));
        let outcome = outcome(completion, planned, task)?;
        if number < self.completed {
            let same_time = completion
                .time
                .zip(stop.departure.or(stop.arrival))
                .is_none_or(|(a, b)| (a.seconds() - b.seconds()).abs() < TOLERANCE);
            let is_repeat = same_time
                && outcome
                    .as_ref()
                    .map(|(_, shortfall)| shortfall)
                    .is_none_or(|shortfall| *shortfall == stop.shortfall);
            return is_repeat.then_some(()).ok_or_else(|| {
                Refusal::conflict("stop_completed", format!("stop {number} was completed differently"))
            });
        }
        self.require_live()?;
        // Leaving the origin need not be reported.
        let next = self.completed.max(1);
        if number > next {
            return Err(Refusal::conflict(
                "stop_out_of_order",
                format!("stop {next} comes first; complete it, as failed if need be"),
            ));
        }
        let time = self.completion_time(number, completion.time, wall_clock)?;
        self.record_time(number, time);
        if let Some((goods, shortfall)) = outcome {
            self.stops[number].set_goods(goods);
            self.stops[number].shortfall = shortfall;
        }
        self.completed = number + 1;
        self.take_leftovers_back();
        self.estimate();
        self.status = if self.completed == self.stops.len() { RouteStatus::Completed } else { RouteStatus::UnderWay };
        self.revision += 1;
        Ok(())
    }

    /// The driver drops out.
    pub fn withdraw(&mut self, goods_returned: bool) -> Result<(), Refusal> {
        self.require_live()?;
        if self.has_goods_aboard() && !goods_returned {
            return Err(Refusal::conflict(
                "goods_aboard",
                r#"the vehicle has goods aboard; once they are back at the depot, send {"goods_returned": true}"#,
            ));
        }
        self.status = RouteStatus::Withdrawn;
        self.revision += 1;
        Ok(())
    }

    /// Whether stop `number` is, or will be, too late for its windows or for the end of the availability.
    pub fn is_late(&self, number: usize) -> bool {
        let (stop, terms) = (&self.stops[number], &self.terms[number]);
        let misses_window = stop.start.is_some_and(|start| service_start(start.seconds(), &terms.windows).is_none());
        let ends = stop.departure.or(stop.arrival);
        misses_window
            || ends.zip(terms.finish_by).is_some_and(|(ends, latest)| ends.seconds() > latest.seconds() + TOLERANCE)
    }

    fn require_live(&self) -> Result<(), Refusal> {
        self.is_live().then_some(()).ok_or_else(|| Refusal::conflict("route_ended", "the route has ended"))
    }

    fn has_goods_aboard(&self) -> bool {
        let (behind, ahead) = self.stops.split_at(self.completed);
        let in_leg = |stop: &&Stop| stop.kind != StopKind::Depot;
        let has_loaded = behind.iter().any(|stop| stop.kind == StopKind::Depot);
        let to_deliver = has_loaded && ahead.iter().take_while(in_leg).any(|stop| stop.kind == StopKind::Delivery);
        to_deliver || !fill_loads(&mut behind.to_vec(), &Default::default()).is_empty()
    }

    fn completion_time(&self, number: usize, stated: Option<Time>, wall_clock: f64) -> Result<f64, Refusal> {
        let stop = &self.stops[number];
        let estimate = stop.departure.or(stop.arrival).unwrap_or(Time::number(0.0));
        let previous = self.last_seen().map_or(0.0, Time::seconds);
        let invalid = |message: String| Err(Refusal::Invalid(Fault::new("/time", message)));
        match stated {
            None if estimate.is_date() => Ok(wall_clock.max(previous)),
            None => Ok(estimate.seconds()),
            Some(time) if time.is_text() != estimate.is_text() => {
                invalid(format!("must be written like the route's times, such as {estimate}"))
            }
            Some(time) if time.seconds() < previous => {
                invalid(format!("is before the stop before was completed, at {}", self.clock().time(previous)))
            }
            Some(time) => Ok(time.seconds()),
        }
    }

    /// Only the end of a stop is reported. Its service is taken to have lasted as long as planned.
    fn record_time(&mut self, number: usize, done: f64) {
        let (clock, previous) = (self.clock(), self.last_seen().map_or(0.0, Time::seconds));
        let start = (done - self.terms[number].service).max(previous);
        let no_later_than = |time: Option<Time>, bound: f64| time.map(|time| clock.time(time.seconds().min(bound)));
        if self.completed == 0 {
            self.stops[0].departure =
                no_later_than(self.stops[0].departure, (start - self.terms[number].drive).max(0.0));
        }
        let stop = &mut self.stops[number];
        stop.arrival = if stop.start.is_some() {
            no_later_than(stop.arrival, start)
        } else {
            stop.arrival.map(|_| clock.time(done))
        };
        stop.start = stop.start.map(|_| clock.time(start));
        stop.departure = stop.departure.map(|_| clock.time(done));
    }

    /// Works out the loads again, and adds a last depot visit if goods would else be left aboard.
    fn take_leftovers_back(&mut self) {
        let no_load = self.stops[0].load.times(0.0);
        if fill_loads(&mut self.stops, &no_load).is_empty() {
            return;
        }
        let mut terms = Terms { drive: self.way_back.to_depot, ..self.depot_terms.clone() };
        let (mut position, last) = (self.stops.len(), self.stops.len() - 1);
        if self.stops[last].kind == StopKind::Destination {
            (self.terms[last].drive, self.stops[last].geometry, position) = (self.way_back.to_destination, None, last);
        } else {
            terms.finish_by = self.terms[last].finish_by.take();
        }
        self.stops.insert(position, Stop::at(StopKind::Depot, self.depot_location));
        self.terms.insert(position, terms);
        fill_loads(&mut self.stops, &no_load);
    }

    /// Lets the times of the stops ahead follow from the last one completed.
    fn estimate(&mut self) {
        let (clock, mut now) = (self.clock(), self.last_seen().map_or(0.0, Time::seconds));
        for (stop, terms) in self.stops.iter_mut().zip(&self.terms).skip(self.completed) {
            let arrival = now + terms.drive;
            let start = service_start(arrival, &terms.windows).unwrap_or(arrival);
            now = (start + terms.service).max(terms.ready.map_or(0.0, Time::seconds));
            stop.arrival = Some(clock.time(arrival));
            if stop.kind != StopKind::Destination {
                (stop.start, stop.departure) = (Some(clock.time(start)), Some(clock.time(now)));
            }
        }
    }
}

/// At a call: what was handed over, and what was not.
fn outcome(
    completion: &Completion,
    planned: Option<Goods>,
    task: Option<&Task>,
) -> Result<Option<(Goods, Option<Goods>)>, Refusal> {
    let key = if completion.failed {
        "/failed"
    } else if completion.goods.parcels.is_some() {
        "/parcels"
    } else {
        "/quantity"
    };
    let invalid = |message: String| Refusal::Invalid(Fault::new(key, message));
    let as_planned = !completion.failed && completion.goods == GivenGoods::default();
    let Some(planned) = planned else {
        return if as_planned { Ok(None) } else { Err(invalid("applies to deliveries and pickups only".into())) };
    };
    let is_all = completion.goods.parcels.is_none()
        && completion.goods.quantity.as_ref().is_some_and(|stated| stated.is_about(&planned.quantity));
    let real = match task {
        _ if completion.failed => return Ok(Some((planned.minus(&planned), Some(planned)))),
        Some(task) if !as_planned && !is_all => task.goods_meant(&completion.goods).map_err(invalid)?,
        _ => planned.clone(),
    };
    if !real.fits_in(&planned) {
        return Err(invalid(format!(
            "is more than, or other than, the {} planned; post what is extra as a task of its own",
            planned.quantity
        )));
    }
    // A plain 0 must not change the style of a named quantity.
    let real = Goods { quantity: planned.quantity.times(0.0).plus(&real.quantity, 1.0), ..real };
    let shortfall = (!planned.fits_in(&real)).then(|| planned.minus(&real));
    Ok(Some((real, shortfall)))
}
