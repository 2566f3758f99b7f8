//! Giving a task to a vehicle by hand, and asking what that or a new order would cost.

use std::sync::Arc;

use crate::dispatch::placing::{self, Assignment, AssignmentQuote, Enquiry, Quote};
use crate::dispatch::{Refusal, StoredTask, Work};
use crate::operation::transact::Ruling;
use crate::operation::{Expected, KnownTask, Operation, Result};
use crate::store::{Fleet, Scope};

/// A stored task as it was a moment before its work is read, and the depots whose routes may take it.
struct Target {
    stored: StoredTask,
    depots: Vec<String>,
}

impl Target {
    fn scope(&self, assignment: &Assignment) -> Scope {
        Scope::depots(&self.depots, Fleet::Sample)
            .with_tasks([&self.stored.task.id])
            .with_vehicles(assignment.vehicles())
    }

    /// The task's id, unless it has gone to another depot since.
    fn id_in(&self, work: &Work) -> Ruling<&str> {
        let id = &self.stored.task.id;
        if work.task(id)?.depot == self.stored.depot { Ok(id) } else { Err(Refusal::Stale) }
    }
}

impl Operation {
    pub async fn assign(&self, id: &str, assignment: Assignment, version: Expected) -> Result<KnownTask> {
        let target = self.target(id).await?;
        let assigned = self.change(target.scope(&assignment), move |work, planning| {
            let id = target.id_in(work)?;
            version.require(work.task(id)?)?;
            placing::assign(work, id, &assignment, &target.depots, planning)
        });
        self.known(assigned.await?.0.task(id)?.clone()).await
    }

    pub async fn quote_assignment(&self, id: &str, assignment: Assignment) -> Result<AssignmentQuote> {
        let target = self.target(id).await?;
        let _turn = self.heavy.turn().await;
        let quote = self.read(target.scope(&assignment), move |work, planning| {
            placing::quote_assignment(work, target.id_in(work)?, &assignment, &target.depots, planning)
        });
        quote.await
    }

    /// Among many routes the nearest are tried first, and all only if those cannot meet every window.
    pub async fn quote(&self, enquiry: Enquiry) -> Result<Quote> {
        let enquiry = Arc::new(enquiry);
        let depots = self.store.depots_around(&enquiry.depot).await?;
        let _turn = self.heavy.turn().await;
        if let Some(sketches) = self.store.sketches(&depots).await?
            && let Some(nearest) = enquiry.nearest_routes(&sketches)
        {
            let quote = self.quote_among(enquiry.clone(), depots.clone(), Some(nearest)).await?;
            if enquiry.is_met_in_full_by(&quote) {
                return Ok(quote);
            }
        }
        self.quote_among(enquiry, depots, None).await
    }

    async fn quote_among(
        &self,
        enquiry: Arc<Enquiry>,
        depots: Vec<String>,
        routes: Option<Vec<String>>,
    ) -> Result<Quote> {
        let scope = Scope::depots(&depots, Fleet::FreeFrom(enquiry.now)).without_open_tasks(routes.clone());
        self.read(scope, move |work, planning| enquiry.quote(work, &depots, routes.as_deref(), planning)).await
    }

    async fn target(&self, id: &str) -> Result<Target> {
        let stored: StoredTask = self.stored(id).await?;
        Ok(Target { depots: self.store.depots_around(&stored.depot).await?, stored })
    }
}
