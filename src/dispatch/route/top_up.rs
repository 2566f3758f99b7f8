//! An addition to a route that has been accepted. Its stops are on the route while it is pending.

use super::estimates::estimate;
use super::offer::TopUp;
use super::upkeep::fill_loads;
use super::{LiveRoute, RouteEdit};

impl LiveRoute {
    /// It has been given stops that are only offered, and was `old` before.
    pub(super) fn offer_top_up(&mut self, old: &Self, timeout: f64, now: f64) {
        let Some(accepted) = old.offer.clone() else { return };
        let waiting = (accepted.waiting + self.waiting() - old.waiting()).max(0.0);
        let fork = self.fork().unwrap_or_default();
        let last_in_common = fork - usize::from(self.stops[fork].is_offered);
        self.open_offer(self.expiry(self.stops[last_in_common].stop.end(), timeout, now), waiting);

        let pay = old.pay().unwrap_or(accepted.cost);
        self.offer.iter_mut().for_each(|offer| offer.cost = offer.cost.max(pay));
        let drives = old.ahead().iter().filter_map(|live| Some((live.id.clone(), live.drive?))).collect();
        self.top_up = Some(Box::new(TopUp { accepted, pay, departure: old.stops[0].stop.departure, drives }));
    }

    /// The position of the first stop that an addition may change: one of its own, or a depot visit before that.
    pub fn fork(&self) -> Option<usize> {
        let first_offered = self.stops.iter().position(|live| live.is_offered)?;
        (self.next()..first_offered).find(|&position| self.stops[position].is_depot()).or(Some(first_offered))
    }

    /// As its driver has accepted it.
    pub fn without_addition(mut self) -> Self {
        let Some(top_up) = self.top_up.take() else { return self };
        self.stops.retain(|live| !live.is_offered);
        for (id, drive) in &top_up.drives {
            let Some(live) = self.stops[self.completed..].iter_mut().find(|live| live.id == *id) else { continue };
            live.stop.geometry.take_if(|_| live.drive.is_some_and(|own| own.from != drive.from));
            live.drive = Some(*drive);
        }
        if self.completed == 0 {
            self.stops[0].stop.departure = top_up.departure;
        }
        self.offer = Some(top_up.accepted);
        fill_loads(&mut self);
        estimate(&mut self);
        self
    }
}

impl RouteEdit {
    /// Takes back an addition that is pending, which any other change of the route does.
    pub fn drop_top_up(&mut self) {
        if self.top_up.is_none() {
            return;
        }
        self.heading.take_if(|heading| heading.is_offered);
        self.route = std::mem::take(&mut self.route).without_addition();
    }
}
