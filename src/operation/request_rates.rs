//! A token bucket for each tenant.

use std::collections::HashMap;
use std::sync::{Mutex, PoisonError};
use std::time::{Duration, Instant};

use crate::store::TenantNumber;

/// How many requests each tenant had left on this node, and when.
#[derive(Default)]
pub(super) struct RequestRates(Mutex<HashMap<TenantNumber, (f64, Instant)>>);

impl RequestRates {
    /// Takes one request from the tenant's bucket, or says how long it will be until there is one.
    pub fn take(&self, tenant: TenantNumber, per_second: f64, now: Instant) -> Result<(), Duration> {
        let burst = per_second.max(1.0);
        let mut buckets = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let (left, counted) = buckets.entry(tenant).or_insert((burst, now));
        *left = burst.min(*left + now.duration_since(*counted).as_secs_f64() * per_second);
        *counted = now.max(*counted);
        if *left < 1.0 {
            return Err(Duration::from_secs_f64((1.0 - *left) / per_second));
        }
        *left -= 1.0;
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_bucket_holds_a_seconds_worth_and_fills_at_the_rate() {
        let (rates, start) = (RequestRates::default(), Instant::now());
        let wait_at = |tenant, per_second, millis| {
            let taken = rates.take(TenantNumber(tenant), per_second, start + Duration::from_millis(millis));
            taken.err().map_or(0, |wait| wait.as_millis())
        };
        let waits = [0, 0, 0, 250, 500, 9000, 9000, 9000].map(|millis| wait_at(1, 2.0, millis));
        assert_eq!(waits, [0, 0, 500, 250, 0, 0, 0, 500]);
        assert_eq!([0, 1000, 4000].map(|millis| wait_at(2, 0.25, millis)), [0, 3000, 0]);
    }
}
