//! Changing and deleting a depot.

use super::fleet::require_style;
use crate::dispatch::route::RouteEdit;
use crate::dispatch::{Planning, Refusal, Settings, Work};
use crate::model::{Depot, Styled};

pub(crate) fn replace_depot(
    work: &mut Work,
    id: &str,
    new: &Depot,
    settings: Option<&Settings>,
    planning: &Planning,
) -> Result<(), Refusal> {
    let old = work.depot(id)?.clone();
    work.put_depot(id, new.clone(), settings.cloned());
    if old == *new {
        return Ok(());
    }
    if old.location != new.location {
        require_no_live_route(work, id)?;
    }
    let mut edits: Vec<_> = work.live_routes_at(&[id]).map(RouteEdit::of).collect();
    for route in &mut edits {
        require_style(route, "depot", new.styles())?;
        route.follow_depot(id, new);
    }
    work.save(edits, planning)
}

pub(crate) fn delete_depot(work: &mut Work, id: &str) -> Result<(), Refusal> {
    work.depot(id)?;
    require_no_live_route(work, id)?;
    work.remove_depot(id);
    Ok(())
}

fn require_no_live_route(work: &Work, depot: &str) -> Result<(), Refusal> {
    match work.live_routes_at(&[depot]).next() {
        Some(route) => Err(Refusal::reserved(format!("route {} is live at this depot", route.id))),
        None => Ok(()),
    }
}
