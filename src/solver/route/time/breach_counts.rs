//! How many promises a route has to break at least if it gains a call. That rules out most gaps without a walk.
//!
//! It leaves out breaks, `ready` and the time between a stop's windows, which can only make a route break more.

use crate::solver::instance::{Instance, Shift, Stop};
use crate::solver::route::gap::Gap;
use crate::solver::units::{Cost, FOREVER, Site, Time};
use crate::timing::mirrored;

const COUNTS: usize = 8;

/// By the number of breaches: the earliest end of a head, or [`FOREVER`]. The last is for any number.
/// A tail has the same with time running backwards.
type Ends = [Time; COUNTS];

#[derive(Clone, Debug, Default)]
pub(super) struct BreachCounts {
    /// Both by the number of stops. Empty if the route has no promise to choose about.
    heads: Vec<Ends>,
    tails: Vec<Ends>,
    /// Of its cheapest breach.
    price: Cost,
}

/// What a stop asks of the clock, as the first and the last start.
#[derive(Clone, Copy)]
struct Terms {
    kept: (Time, Time),
    broken: (Time, Time),
    service: Time,
}

impl BreachCounts {
    pub fn update(&mut self, instance: &Instance, shift: &Shift, stops: &[Stop], gaps: &[Gap]) {
        self.heads.clear();
        self.tails.clear();
        let Some(price) = stops.iter().filter_map(|stop| breach_price(instance, shift, stop.site())).min() else {
            return;
        };
        self.price = price;
        let terms_of = |stop: &Stop| Terms::of(instance, shift, stop.site(), stop.service);
        self.heads.push([shift.earliest; COUNTS]);
        self.tails.push([-shift.latest; COUNTS]);
        for passed in 0..stops.len() {
            let head = terms_of(&stops[passed]).after(&self.heads[passed], gaps[passed].duration);
            self.heads.push(head);
            let position = stops.len() - 1 - passed;
            let tail = terms_of(&stops[position]).mirrored().after(&self.tails[passed], gaps[position + 1].duration);
            self.tails.push(tail);
        }
    }

    /// The least that breaches cost with a call at `site` in the gap at `position`. `drives` lead to it and from it.
    pub fn least_cost_with(
        &self,
        instance: &Instance,
        shift: &Shift,
        position: usize,
        site: Site,
        [inbound, outbound]: [Time; 2],
    ) -> Cost {
        let Some(head) = self.heads.get(position) else { return 0 };
        let head = Terms::of(instance, shift, site, instance.windows[site].service).after(head, inbound);
        let tail = &self.tails[self.tails.len() - 1 - position];
        let fewest_with = |(in_head, end): (usize, &Time)| {
            let in_tail = tail.iter().position(|mirrored_start| end + outbound + mirrored_start <= 0)?;
            Some(in_head + in_tail)
        };
        let fewest = head.iter().enumerate().filter_map(fewest_with).min().unwrap_or(0);
        let price = breach_price(instance, shift, site).map_or(self.price, |own| own.min(self.price));
        price * fewest as Cost
    }
}

/// None if there is no choice at `site`.
fn breach_price(instance: &Instance, shift: &Shift, site: Site) -> Option<Cost> {
    let [first, second, ..] = instance.tiers(shift, site) else { return None };
    Some((second.price - first.price) as Cost)
}

impl Terms {
    #[inline(always)]
    fn of(instance: &Instance, shift: &Shift, site: Site, service: Time) -> Self {
        let broken = (instance.windows[site].opens, instance.windows[site].closes);
        let kept = instance.tiers(shift, site).first().map_or(broken, |tier| tier.extent());
        Self { kept, broken, service }
    }

    #[inline(always)]
    fn mirrored(self) -> Self {
        let [kept, broken] = [self.kept, self.broken].map(|window| mirrored(window, self.service));
        Self { kept, broken, ..self }
    }

    /// Of a stretch with these `ends`, a drive, and this stop.
    #[inline(always)]
    fn after(&self, ends: &Ends, drive: Time) -> Ends {
        let done = |end: Time, (opens, closes): (Time, Time)| {
            let start = opens.max(end + drive);
            if start <= closes { FOREVER.min(start + self.service) } else { FOREVER }
        };
        std::array::from_fn(|count| match count {
            0 => done(ends[0], self.kept),
            _ if count == COUNTS - 1 => done(ends[count], self.broken),
            _ => done(ends[count], self.kept).min(done(ends[count - 1], self.broken)),
        })
    }
}
