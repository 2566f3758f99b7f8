//! Live routes, and the tasks' ledgers that follow from them.

use std::collections::{BTreeSet, HashMap};

use sqlx::Row;

use super::records::{documents, word};
use super::{BATCH, Record, Result, StoredDepot, Tx, placeholders, sql};
use crate::dispatch::{LiveRoute, StoredTask, Work};

const IS_LIVE: &str = "status IN ('planned', 'under_way')";

impl Record for LiveRoute {
    const TABLE: &str = "routes";
    const COLUMNS: &[&str] = &["depot", "vehicle", "booking", "status"];

    fn id(&self) -> &str {
        &self.id
    }

    fn columns(&self) -> Vec<Option<String>> {
        vec![
            Some(self.depot.clone()),
            Some(self.vehicle.clone()),
            self.booking().map(str::to_owned),
            Some(word(&self.status)),
        ]
    }
}

impl Tx {
    pub async fn work(&mut self, depot: &str) -> Result<Work> {
        let on_live_route = format!(
            "SELECT task_id FROM route_tasks JOIN routes ON routes.id = route_id WHERE routes.depot = $1 AND routes.{IS_LIVE}"
        );
        let tasks = format!(
            "SELECT document FROM tasks WHERE depot = $1 AND (status <> 'done' OR id IN ({on_live_route})) ORDER BY id"
        );
        let booked = sql("SELECT vehicle, booking, id FROM routes WHERE booking IS NOT NULL")
            .fetch_all(&mut *self.inner)
            .await?;
        Ok(Work {
            depot: self.get::<StoredDepot>(depot).await?.map(|stored| stored.depot),
            tasks: self.records(&tasks, depot).await?,
            vehicles: documents(&sql("SELECT document FROM vehicles ORDER BY id").fetch_all(&mut *self.inner).await?)?,
            routes: self.live_routes_of(depot).await?,
            bookings: booked
                .iter()
                .map(|row| Ok(((row.try_get(0)?, row.try_get(1)?), row.try_get(2)?)))
                .collect::<Result<_>>()?,
        })
    }

    async fn records<R: Record>(&mut self, query: &str, id: &str) -> Result<Vec<R>> {
        documents(&sql(query).bind(id).fetch_all(&mut *self.inner).await?)
    }

    pub async fn live_routes_of(&mut self, depot: &str) -> Result<Vec<LiveRoute>> {
        self.records(&format!("SELECT document FROM routes WHERE depot = $1 AND {IS_LIVE} ORDER BY id"), depot).await
    }

    pub async fn routes_booking(&mut self, vehicle: &str) -> Result<Vec<LiveRoute>> {
        self.records("SELECT document FROM routes WHERE vehicle = $1 AND booking IS NOT NULL", vehicle).await
    }

    /// Ended ones too.
    pub async fn routes_calling_at(&mut self, task: &str) -> Result<Vec<LiveRoute>> {
        self.records("SELECT document FROM routes JOIN route_tasks ON route_id = id WHERE task_id = $1", task).await
    }

    /// Lets go of an availability that a completed route has used, so that its id can be offered anew.
    pub async fn end_booking(&mut self, vehicle: &str, availability: &str) -> Result<()> {
        let query = sql("UPDATE routes SET booking = NULL WHERE vehicle = $1 AND booking = $2");
        query.bind(vehicle).bind(availability).execute(&mut *self.inner).await.map(drop)
    }

    /// Stores routes that were live until now, and recounts every task that they call at or did.
    pub async fn save_routes(&mut self, routes: &[LiveRoute]) -> Result<()> {
        self.put(routes).await?;
        let ids: Vec<_> = routes.iter().map(|route| &*route.id).collect();
        let unlinked = self.for_ids("SELECT task_id FROM route_tasks WHERE route_id IN", &ids).await?;
        self.for_ids("DELETE FROM route_tasks WHERE route_id IN", &ids).await?;
        let links: BTreeSet<_> = routes.iter().flat_map(|route| route.tasks().map(|task| (task, &*route.id))).collect();
        let links = Vec::from_iter(links);
        for batch in links.chunks(BATCH) {
            let query =
                sql(format!("INSERT INTO route_tasks (task_id, route_id) VALUES {}", placeholders(batch.len(), 2)));
            batch
                .iter()
                .fold(query, |query, &(task, route)| query.bind(task).bind(route))
                .execute(&mut *self.inner)
                .await?;
        }
        let unlinked: Vec<String> = unlinked.iter().map(|row| row.try_get(0)).collect::<Result<_>>()?;
        let tasks: BTreeSet<_> =
            unlinked.iter().map(String::as_str).chain(links.iter().map(|&(task, _)| task)).collect();
        self.recount(&Vec::from_iter(tasks)).await
    }

    async fn recount(&mut self, ids: &[&str]) -> Result<()> {
        let mut callers = HashMap::<String, Vec<String>>::new();
        for row in self.for_ids("SELECT task_id, route_id FROM route_tasks WHERE task_id IN", ids).await? {
            callers.entry(row.try_get(0)?).or_default().push(row.try_get(1)?);
        }
        callers.values_mut().for_each(|routes| routes.sort());
        let route_ids = Vec::from_iter(callers.values().flatten().map(String::as_str).collect::<BTreeSet<_>>());
        let routes: Vec<LiveRoute> = self.get_many(&route_ids).await?;
        let routes: HashMap<_, _> = routes.iter().map(|route| (&route.id, route)).collect();
        let mut tasks: Vec<StoredTask> = self.get_many(ids).await?;
        tasks.retain_mut(|stored| {
            let before = (stored.assigned.take(), stored.done.take());
            stored.recount(callers.get(&stored.task.id).into_iter().flatten().map(|id| routes[id]));
            (&before.0, &before.1) != (&stored.assigned, &stored.done)
        });
        self.put(&tasks).await
    }
}
