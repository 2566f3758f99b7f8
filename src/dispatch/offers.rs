//! A driver answers an offer, or lets it pass; and a dispatcher freezes a route.

use utoipa::ToSchema;

use super::route::{LiveRoute, OfferStatus, RouteEdit};
use super::{Planning, Refusal, Work};
use crate::model::read::{Node, Object, ReadObject};

const LONGEST_REASON: usize = 500;

#[derive(Clone, Default, ToSchema)]
pub(crate) struct Decline {
    /// In the driver's words.
    #[schema(max_length = 500)]
    reason: Option<String>,
    /// The route's that the driver saw. With it, no other is declined.
    revision: Option<u64>,
}

impl ReadObject for Decline {
    fn read_fields(object: &mut Object) -> Option<Self> {
        let reason = |node: Node| match node.read::<String>()? {
            text if text.chars().count() > LONGEST_REASON => {
                node.refuse(format!("has more than {LONGEST_REASON} characters"))
            }
            text => Some(text),
        };
        Some(Self { reason: object.get("reason").and_then(reason), revision: object.optional("revision") })
    }
}

/// `revision` is the route's that the driver saw. Accepting that again changes nothing.
pub(crate) fn accept(work: &mut Work, id: &str, revision: u64, planning: &Planning) -> Result<(), Refusal> {
    let route = work.route(id)?;
    if route.offer.as_ref().is_some_and(|offer| offer.accepted_revision == Some(revision)) {
        return Ok(());
    }
    if !route.is_accepted() {
        require_pending(route, planning)?;
    }
    require_revision(route, revision)?;
    if route.pending_offer().is_none() {
        return Ok(());
    }
    require_pending(route, planning)?;
    let mut route = RouteEdit::of(route);
    route.accept();
    work.save([route], planning)
}

/// Declining it again changes nothing.
pub(crate) fn decline(work: &mut Work, id: &str, decline: &Decline, planning: &Planning) -> Result<(), Refusal> {
    let route = work.route(id)?;
    if route.offer.as_ref().is_some_and(|offer| offer.status == OfferStatus::Declined) {
        return Ok(());
    }
    require_pending(route, planning)?;
    decline.revision.map_or(Ok(()), |revision| require_revision(route, revision))?;
    refuse(work, id, OfferStatus::Declined, decline.reason.clone(), planning)
}

/// Ends the offer of this route, if it has one whose time is up.
pub(crate) fn expire_if_due(work: &mut Work, id: &str, planning: &Planning) -> Result<(), Refusal> {
    match work.routes.get(id).filter(|route| is_overdue(route, planning)) {
        Some(_) => refuse(work, id, OfferStatus::Expired, None, planning),
        None => Ok(()),
    }
}

/// What was offered is open again, and is offered to that driver no more.
pub(super) fn refuse(
    work: &mut Work,
    id: &str,
    status: OfferStatus,
    reason: Option<String>,
    planning: &Planning,
) -> Result<(), Refusal> {
    let mut route = RouteEdit::of(work.route(id)?);
    let offered = route.ahead().iter().filter(|live| route.only_offers(live));
    for task in offered.filter_map(|live| live.stop.task.as_deref()) {
        if work.tasks.contains_key(task) {
            work.change_task(task, |stored| stored.note_refusal(&route.vehicle))?;
        }
    }
    route.refuse(status, reason);
    work.save([route], planning)
}

pub(crate) fn freeze(work: &mut Work, id: &str, is_frozen: bool, planning: &Planning) -> Result<(), Refusal> {
    let route = work.route(id)?;
    route.require_live()?;
    if route.offer.is_some() && !route.is_frozen && !is_frozen {
        let message = "an offer stays as its driver saw it; edit or assign its tasks, or withdraw the route";
        return Err(Refusal::conflict("offer_binds", message));
    }
    let mut route = RouteEdit::of(route);
    route.freeze(is_frozen);
    work.save([route], planning)
}

fn is_overdue(route: &LiveRoute, planning: &Planning) -> bool {
    route.pending_offer().is_some_and(|offer| offer.expires.seconds() <= planning.present.seconds)
}

fn require_pending(route: &LiveRoute, planning: &Planning) -> Result<(), Refusal> {
    let (code, message) = match route.offer.as_ref().map(|offer| offer.status) {
        Some(OfferStatus::Pending) if !is_overdue(route, planning) => return Ok(()),
        Some(OfferStatus::Pending | OfferStatus::Expired) => ("offer_expired", "the offer is no longer open"),
        Some(OfferStatus::Declined) => ("offer_declined", "the offer has been declined"),
        Some(OfferStatus::Accepted) => ("offer_accepted", "the route has been accepted, and no offer is open"),
        None => ("no_offer", "the route is no offer, since its vehicle had no must_accept"),
    };
    Err(Refusal::conflict(code, message))
}

fn require_revision(route: &LiveRoute, seen: u64) -> Result<(), Refusal> {
    if route.revision == seen {
        return Ok(());
    }
    let message = format!("the route is at revision {}, not {seen}; read it again", route.revision);
    Err(Refusal::conflict("offer_changed", message))
}
