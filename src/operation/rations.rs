//! Something scarce on a node, of which one tenant cannot take all.

use std::sync::Arc;

use tokio::sync::{OwnedSemaphorePermit, Semaphore};

use crate::store::{Keyed, TenantNumber};

pub(super) struct Rations {
    all: Arc<Semaphore>,
    by_tenant: Keyed<TenantNumber, Semaphore>,
    units_each: usize,
}

/// One tenant's. Clones share it.
#[derive(Clone)]
pub(crate) struct Ration([Arc<Semaphore>; 2]);

/// Units that are given back when it is dropped.
pub(crate) struct Portion([OwnedSemaphorePermit; 2]);

impl Rations {
    /// All tenants together get half as many again.
    pub fn of(units_each: usize) -> Self {
        let all = Arc::new(Semaphore::new(units_each + units_each.div_ceil(2)));
        Self { all, by_tenant: Keyed::default(), units_each }
    }

    pub fn of_tenant(&self, tenant: TenantNumber) -> Ration {
        Ration([self.by_tenant.get_or(tenant, || Semaphore::new(self.units_each)), self.all.clone()])
    }
}

impl Ration {
    pub(super) async fn wait_for_unit(&self) -> Portion {
        let [own, all] = self.0.clone().map(Semaphore::acquire_owned);
        Portion([own.await, all.await].map(|permit| permit.expect("no semaphore is closed")))
    }

    /// Brings what is `held` up to so many `units`. Returns false if they are not to be had now.
    pub fn top_up(&self, held: &mut Option<Portion>, units: usize) -> bool {
        let missing = units - held.as_ref().map_or(0, |Portion([own, _])| own.num_permits());
        let [Ok(own), Ok(all)] = self.0.clone().map(|units| units.try_acquire_many_owned(missing as u32)) else {
            return false;
        };
        match held {
            Some(Portion(permits)) => permits.iter_mut().zip([own, all]).for_each(|(permit, more)| permit.merge(more)),
            None => *held = Some(Portion([own, all])),
        }
        true
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_tenant_that_takes_all_it_can_leaves_some_for_the_others() {
        let rations = Rations::of(4);
        let [greedy, other] = [1, 2].map(|number| rations.of_tenant(TenantNumber(number)));
        let (mut hoard, mut held) = (None, None);
        assert_eq!([3, 4, 5].map(|units| greedy.top_up(&mut hoard, units)), [true, true, false]);
        assert_eq!([2, 3].map(|units| other.top_up(&mut held, units)), [true, false]);
        drop(hoard);
        assert!(other.top_up(&mut held, 4));
    }
}
