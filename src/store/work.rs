//! Reading the records that one change concerns. They stay text at first, which is quick to read and to compare.

use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::sync::Arc;

use sqlx::Row;
use sqlx::any::AnyRow;

use super::fleet::FleetCache;
use super::options::StoredOptions;
use super::records::parsed;
use super::{Record, Result, Store, StoredDepot, Tx, document, for_ids, sql};
use crate::dispatch::{Booking, News, Records, Work, differing};
use crate::model::{ANY_DEPOT, FIRST_DATE, PlanningOptions, Time, wall_clock};

pub(super) const IS_LIVE: &str = "status IN ('planned', 'under_way')";
const ROUTES: &str = "SELECT id, document, depot, vehicle, status FROM routes";
const TASKS: &str = "SELECT id, document, depot FROM tasks";
const TASKS_OF_ROUTES: &str = "SELECT id, document, depot FROM tasks JOIN route_tasks ON task_id = id WHERE route_id";
const SHARED_ROUTES: &str = "SELECT id, document, routes.depot, vehicle FROM routes JOIN route_depots ON route_id = id";
const BOOKINGS: &str = "SELECT vehicle, booking, id, status, rest FROM routes WHERE booking IS NOT NULL";

/// What a change is about. Whatever else it could touch is read with it.
#[derive(Clone, Default)]
pub(crate) struct Scope {
    depot: Option<DepotScope>,
    routes: Vec<String>,
    tasks: Vec<String>,
    vehicles: Vec<String>,
}

#[derive(Clone)]
struct DepotScope {
    ids: Vec<String>,
    /// The bookings that ended before this are not read. By default it is the end of the last day closed, and for
    /// dates the clock's time.
    now: Option<Time>,
    wall_clock: f64,
}

impl Scope {
    /// A depot with its unfinished tasks and live routes, and the whole fleet.
    pub fn depot(id: &str, now: Option<Time>) -> Self {
        Self::depots(vec![id.to_owned()], now)
    }

    /// The same for several.
    pub fn depots(ids: Vec<String>, now: Option<Time>) -> Self {
        Self { depot: Some(DepotScope { ids, now, wall_clock: wall_clock() }), ..Self::default() }
    }

    pub fn route(id: &str) -> Self {
        Self::default().with_routes([id.to_owned()])
    }

    pub fn task(id: &str) -> Self {
        Self::default().with_task(id)
    }

    pub fn tasks(ids: Vec<String>) -> Self {
        Self { tasks: ids, ..Self::default() }
    }

    pub fn vehicle(id: &str) -> Self {
        Self::vehicles(vec![id.to_owned()])
    }

    pub fn vehicles(ids: Vec<String>) -> Self {
        Self { vehicles: ids, ..Self::default() }
    }

    pub fn with_routes(mut self, ids: impl IntoIterator<Item = String>) -> Self {
        self.routes.extend(ids);
        self
    }

    pub fn with_task(self, id: &str) -> Self {
        self.with_tasks([id.to_owned()])
    }

    pub fn with_tasks(mut self, ids: impl IntoIterator<Item = String>) -> Self {
        self.tasks.extend(ids);
        self
    }
}

/// JSON by id.
type Documents = BTreeMap<String, String>;

/// A [`Work`] as it is stored.
#[derive(Default)]
pub(crate) struct WorkRows {
    depots: Documents,
    closed_until: BTreeMap<String, Time>,
    options: BTreeMap<String, Arc<StoredOptions>>,
    tasks: Documents,
    routes: Documents,
    vehicles: Documents,
    bookings: HashMap<(String, String), Booking>,
    fleet: Arc<FleetCache>,
}

impl WorkRows {
    pub fn parse(&self) -> Result<Work> {
        let depots = parse_all::<StoredDepot>(&self.depots)?;
        Ok(Work::open(Records {
            depots: depots.into_iter().map(|(id, stored)| (id, stored.depot)).collect(),
            closed_until: self.closed_until.clone(),
            tasks: parse_all(&self.tasks)?,
            vehicles: self.fleet.parse_all(&self.vehicles)?,
            routes: parse_all(&self.routes)?,
            bookings: self.bookings.clone(),
            released: Vec::new(),
        }))
    }

    /// By depot.
    pub fn options(&self) -> HashMap<String, Arc<PlanningOptions>> {
        self.options.iter().map(|(depot, stored)| (depot.clone(), stored.parsed())).collect()
    }

    /// None if a depot has changed since `earlier`, which concerns all the rest.
    pub fn news_since(&self, earlier: &Self) -> Result<Option<News>> {
        if self.depots != earlier.depots || self.closed_until != earlier.closed_until || self.options != earlier.options
        {
            return Ok(None);
        }
        let mut vehicles = differing(&earlier.vehicles, &self.vehicles);
        let held = self.bookings.keys().chain(earlier.bookings.keys());
        let held_otherwise = held.filter(|key| self.bookings.get(key) != earlier.bookings.get(key));
        vehicles.extend(held_otherwise.map(|(vehicle, _)| vehicle.clone()));
        let routes = parse_changed(&earlier.routes, &self.routes)?;
        Ok(Some(News { routes, tasks: parse_changed(&earlier.tasks, &self.tasks)?, vehicles }))
    }
}

fn parse_all<R: Record>(documents: &Documents) -> Result<BTreeMap<String, R>> {
    documents.iter().map(|(id, json)| Ok((id.clone(), parsed(json)?))).collect()
}

fn parse_changed<R: Record>(old: &Documents, new: &Documents) -> Result<BTreeMap<String, Option<R>>> {
    let with_record = |id: String| Ok((id.clone(), new.get(&id).map(|json| parsed(json)).transpose()?));
    differing(old, new).into_iter().map(with_record).collect()
}

impl Store {
    /// As of one moment, and without holding anyone up.
    pub async fn read_work(&self, scope: &Scope) -> Result<WorkRows> {
        let mut snapshot = self.begin_snapshot().await?;
        let rows = Reader { store: self, connection: &mut snapshot, rows: WorkRows::default() }.read(scope).await?;
        snapshot.commit().await?;
        Ok(rows)
    }
}

impl Tx {
    pub async fn read_work(&mut self, scope: &Scope) -> Result<WorkRows> {
        Reader { store: &self.store, connection: &mut self.inner, rows: WorkRows::default() }.read(scope).await
    }
}

struct Reader<'a> {
    store: &'a Store,
    connection: &'a mut super::Connection,
    rows: WorkRows,
}

impl Reader<'_> {
    async fn read(mut self, scope: &Scope) -> Result<WorkRows> {
        match &scope.depot {
            Some(depot) => self.read_at_depots(depot, scope).await?,
            None => self.read_around(scope).await?,
        }
        Ok(WorkRows { fleet: self.store.fleet.clone(), ..self.rows })
    }

    async fn read_at_depots(&mut self, depot: &DepotScope, scope: &Scope) -> Result<()> {
        self.read_depots(&depot.ids).await?;
        let mut routes = Vec::new();
        let mut tasks = Vec::new();
        for id in &depot.ids {
            self.read_live_work(id, &mut routes, &mut tasks).await?;
        }
        let shared = format!("{SHARED_ROUTES} WHERE {IS_LIVE} AND route_depots.depot IN");
        let shared = for_ids(self.connection, &shared, &depot.ids).await?;
        tasks.extend(for_ids(self.connection, &format!("{TASKS_OF_ROUTES} IN"), &column(&shared, "id")?).await?);
        self.read_depots(&missing(&self.rows.depots, column(&shared, "depot")?)).await?;
        routes.extend(shared);
        add(&mut self.rows.routes, &routes)?;
        let ended = missing(&self.rows.routes, scope.routes.iter().cloned());
        add(&mut self.rows.routes, &for_ids(self.connection, &format!("{ROUTES} WHERE id IN"), &ended).await?)?;

        add(&mut self.rows.tasks, &tasks)?;
        let finished = missing(&self.rows.tasks, scope.tasks.iter().cloned());
        let finished = for_ids(self.connection, &format!("{TASKS} WHERE id IN"), &finished).await?;
        add(&mut self.rows.tasks, &finished)?;
        // The live routes of a task of one of these depots all work for it. Those of any other need not.
        tasks.extend(finished);
        tasks.retain(|row| !row.try_get("depot").is_ok_and(|own| depot.ids.contains(&own)));
        let others = self.read_other_routes_of(&tasks).await?;
        self.read_depots(&column(&others, "depot")?).await?;

        let vehicles = sql("SELECT id, document FROM vehicles").fetch_all(&mut *self.connection).await?;
        add(&mut self.rows.vehicles, &vehicles)?;

        let closed_until = depot.ids.iter().filter_map(|id| self.rows.closed_until.get(id).copied());
        let now = depot.now.or(Time::last_of(closed_until)).map_or(0.0, Time::seconds);
        let date = if depot.now.is_some() { now } else { depot.wall_clock };
        let bookings =
            sql(format!("{BOOKINGS} AND ({IS_LIVE} OR due_at >= CASE WHEN due_at >= $1 THEN $2 ELSE $3 END)"));
        let bookings = bookings.bind(FIRST_DATE as i64).bind(date as i64).bind(now as i64);
        let bookings = bookings.fetch_all(&mut *self.connection).await?;
        self.add_bookings(&bookings)
    }

    /// The live routes based at one depot with all their tasks, and the unfinished tasks that it may serve.
    async fn read_live_work(&mut self, depot: &str, routes: &mut Vec<AnyRow>, tasks: &mut Vec<AnyRow>) -> Result<()> {
        let live = format!("depot = $1 AND {IS_LIVE}");
        routes.extend(sql(format!("{ROUTES} WHERE {live}")).bind(depot).fetch_all(&mut *self.connection).await?);
        // The second half goes by the links, so that it takes no longer as finished tasks pile up.
        let query = sql(format!(
            "{TASKS} WHERE depot IN ($1, $2) AND status IN ('open', 'assigned')
             UNION ALL
             {TASKS} WHERE (status NOT IN ('open', 'assigned') OR depot <> $1)
                AND id IN (SELECT task_id FROM route_tasks WHERE route_id IN (SELECT id FROM routes WHERE {live}))"
        ));
        let any = if self.rows.depots.contains_key(ANY_DEPOT) { depot } else { ANY_DEPOT };
        tasks.extend(query.bind(depot).bind(any).fetch_all(&mut *self.connection).await?);
        Ok(())
    }

    /// Adds the live routes that call at `tasks` and have not been read, and returns them.
    async fn read_other_routes_of(&mut self, tasks: &[AnyRow]) -> Result<Vec<AnyRow>> {
        let query = "SELECT route_id FROM route_tasks WHERE task_id IN";
        let links = for_ids(self.connection, query, &column(tasks, "id")?).await?;
        let sharing = missing(&self.rows.routes, column(&links, "route_id")?);
        let routes = for_ids(self.connection, &format!("{ROUTES} WHERE {IS_LIVE} AND id IN"), &sharing).await?;
        add(&mut self.rows.routes, &routes)?;
        Ok(routes)
    }

    /// The routes of `scope`, their tasks, the other live routes of those, and the vehicles and depots of them all.
    async fn read_around(&mut self, scope: &Scope) -> Result<()> {
        let mut routes = for_ids(self.connection, &format!("{ROUTES} WHERE id IN"), &scope.routes).await?;
        let of_vehicles = format!("{ROUTES} WHERE booking IS NOT NULL AND {IS_LIVE} AND vehicle IN");
        routes.extend(for_ids(self.connection, &of_vehicles, &scope.vehicles).await?);
        let of_tasks = format!("{ROUTES} JOIN route_tasks ON route_id = id WHERE {IS_LIVE} AND task_id IN");
        routes.extend(for_ids(self.connection, &of_tasks, &scope.tasks).await?);
        add(&mut self.rows.routes, &routes)?;

        let mut tasks = for_ids(self.connection, &format!("{TASKS} WHERE id IN"), &scope.tasks).await?;
        tasks.extend(for_ids(self.connection, &format!("{TASKS_OF_ROUTES} IN"), &column(&routes, "id")?).await?);
        add(&mut self.rows.tasks, &tasks)?;
        routes.extend(self.read_other_routes_of(&tasks).await?);

        let vehicles = [column(&routes, "vehicle")?, scope.vehicles.clone()].concat();
        let documents = for_ids(self.connection, "SELECT id, document FROM vehicles WHERE id IN", &vehicles).await?;
        add(&mut self.rows.vehicles, &documents)?;
        let bookings = for_ids(self.connection, &format!("{BOOKINGS} AND vehicle IN"), &vehicles).await?;
        self.add_bookings(&bookings)?;

        // A route holds the terms of its depots, which can only move or go once it has ended.
        let mut depots = column(&routes, "depot")?;
        routes.retain(|row| row.try_get("status").is_ok_and(|status: String| status == "completed"));
        let further = "SELECT depot FROM route_depots WHERE route_id IN";
        depots.extend(column(&for_ids(self.connection, further, &column(&routes, "id")?).await?, "depot")?);
        self.read_depots(&depots).await
    }

    /// With one whose id would otherwise stand for any depot.
    async fn read_depots(&mut self, ids: &[String]) -> Result<()> {
        if ids.is_empty() {
            return Ok(());
        }
        let ids: Vec<_> = ids.iter().map(String::as_str).chain([ANY_DEPOT]).collect();
        let query = "SELECT id, document, closed_until, options_print FROM depots LEFT JOIN depot_states ON depot = id WHERE id IN";
        let depots = for_ids(self.connection, query, &ids).await?;
        add(&mut self.rows.depots, &depots)?;
        for row in &depots {
            let id: String = row.try_get("id")?;
            if let Some(time) = document(row, "closed_until")? {
                self.rows.closed_until.insert(id.clone(), time);
            }
            if let Some(print) = row.try_get::<Option<String>, _>("options_print")? {
                let options = self.store.options(self.connection, &id, print).await?;
                self.rows.options.insert(id, options);
            }
        }
        Ok(())
    }

    fn add_bookings(&mut self, rows: &[AnyRow]) -> Result<()> {
        for row in rows {
            let status: String = row.try_get("status")?;
            let is_live = matches!(status.as_str(), "planned" | "under_way");
            let booking = Booking { route: row.try_get("id")?, is_live, rest: document(row, "rest")? };
            self.rows.bookings.insert((row.try_get("vehicle")?, row.try_get("booking")?), booking);
        }
        Ok(())
    }
}

fn add(documents: &mut Documents, rows: &[AnyRow]) -> Result<()> {
    for row in rows {
        documents.insert(row.try_get("id")?, row.try_get("document")?);
    }
    Ok(())
}

fn missing(documents: &Documents, ids: impl IntoIterator<Item = String>) -> Vec<String> {
    ids.into_iter().filter(|id| !documents.contains_key(id)).collect()
}

/// Its distinct values.
pub(super) fn column(rows: &[AnyRow], name: &str) -> Result<Vec<String>> {
    let values: BTreeSet<String> = rows.iter().map(|row| row.try_get(name)).collect::<Result<_>>()?;
    Ok(values.into_iter().collect())
}
