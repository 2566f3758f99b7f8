//! A driver says what was really loaded at a depot.

use crate::dispatch::reports::LoadedCargo;
use crate::dispatch::route::LiveRoute;
use crate::dispatch::{Refusal, Work};
use crate::model::{Fault, Goods};

/// The deliveries that were to board at the depot `visit`, and whose goods are not all among those `loaded`: the
/// position of each, and the share that it is left with.
pub(super) fn short_shares(
    work: &Work,
    route: &LiveRoute,
    visit: usize,
    loaded: &[LoadedCargo],
) -> Result<Vec<(usize, Option<Goods>)>, Refusal> {
    let stowage = route.stowage();
    let mut shares: Vec<(usize, Option<Goods>)> = Vec::new();
    let mut claimed = Vec::new();
    for position in (visit..route.stops.len()).filter(|&position| stowage.boarding(position) == Some(visit)) {
        let stop = &route.stops[position].stop;
        let (Some(id), Some(planned)) = (&stop.task, stop.goods()) else { continue };
        let Some(stored) = work.tasks.get(id) else { continue };
        let mut aboard = Vec::new();
        for (number, cargo) in loaded.iter().enumerate().filter(|(_, cargo)| cargo.task == *id) {
            let invalid = |message| Fault::new(format!("/loaded/{number}"), message);
            aboard.push(stored.task.goods_meant(&cargo.goods).map_err(invalid)?);
        }
        let earlier = claimed.iter().filter(|(task, _)| task == id).map(|(_, goods): &(String, Goods)| goods.clone());
        let left = Goods::less(Goods::sum(aboard), Goods::sum(earlier));
        let share = left.map(|left| stored.task.overlap(&planned, &left));
        claimed.extend(share.clone().map(|share| (id.clone(), share)));
        if share.as_ref().is_none_or(|share| !share.is_about(&planned)) {
            shares.push((position, share.filter(|share| !share.is_empty())));
        }
    }
    Ok(shares)
}
