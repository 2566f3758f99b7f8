//! What creating depots, tasks and vehicles has in common: one or many, from JSON or a spreadsheet, all or none.

use std::collections::{HashMap, HashSet};

use axum::http::StatusCode;
use serde::{Deserialize, Serialize};
use serde_json::Value;
use utoipa::{IntoParams, ToSchema};

use super::App;
use super::answer::{Answer, objection_to_id};
use super::body::Payload;
use super::error::{ApiError, Result};
use super::extract::Zone;
use super::idempotency::Idempotency;
use super::merge::Outcome;
use crate::dispatch::DEFAULT_DEPOT;
use crate::formats::sheet::{Import, Notice, Reading, SheetOptions};
use crate::model::read::{Id, MOST_FAULTS, Node, Object};
use crate::model::{Fault, InputError, quoted};
use crate::store::{Record, Tx, Upserts};

#[derive(Deserialize, IntoParams)]
#[into_params(parameter_in = Query)]
pub(super) struct Destination {
    /// The depot of tasks that name none. In a sheet of vehicles, where those without an origin start and end.
    #[param(default = "main")]
    pub depot: Option<String>,
    /// Checks everything and answers 200 with what would be stored, but stores nothing.
    #[serde(default)]
    #[param(required = false)]
    pub dry_run: bool,
    /// With `merge`, an item whose id is stored updates that, and a vehicle's idle time is added or replaces what it
    /// overlaps. By default such an id is refused.
    #[param(inline)]
    mode: Option<Mode>,
}

#[derive(Clone, Copy, PartialEq, Deserialize, ToSchema)]
#[serde(rename_all = "snake_case")]
enum Mode {
    Create,
    Merge,
}

impl Destination {
    pub fn depot(&self) -> &str {
        self.depot.as_deref().unwrap_or(DEFAULT_DEPOT)
    }

    pub fn is_merge(&self) -> bool {
        self.mode == Some(Mode::Merge)
    }
}

/// What a list or a spreadsheet created or merged.
#[derive(Serialize, ToSchema)]
pub(super) struct Created<T> {
    items: Vec<T>,
    #[serde(flatten)]
    outcome: Option<Outcome>,
    #[serde(flatten)]
    reading: Option<Reading>,
}

/// Valid items, not yet stored.
pub(super) struct Upload<T> {
    pub items: Vec<T>,
    is_list: bool,
    sheet: Option<Import>,
    /// By id: the stored records that the sheet's rows were completed from.
    bases: HashMap<String, Value>,
}

/// How to read one kind of item.
pub(super) struct Reader<F> {
    pub most: usize,
    pub options: SheetOptions,
    pub item: F,
}

impl<T: Send + 'static, F: Fn(&mut Object) -> Option<T> + Send + 'static> Reader<F> {
    /// From JSON.
    pub async fn upload(self, app: &App, payload: Payload) -> Result<Upload<T>> {
        Ok(app.compute(payload.bytes.len(), move || self.read_json(&payload)).await?)
    }

    pub fn read_json(&self, payload: &Payload) -> std::result::Result<Upload<T>, InputError> {
        let zone = self.options.zone()?;
        payload.read(|node| {
            node.context.timezone.replace(zone);
            self.read_items(node)
        })
    }

    pub fn read_items(&self, node: &Node) -> Option<Upload<T>> {
        let items =
            if node.is_list() { node.list_with_ids(self.most, &self.item)? } else { vec![node.object(&self.item)?] };
        Some(Upload { items, is_list: node.is_list(), sheet: None, bases: HashMap::new() })
    }
}

impl<T> Upload<T> {
    pub fn with_sheet(self, sheet: Import, bases: HashMap<String, Value>) -> Self {
        Self { sheet: Some(sheet), bases, ..self }
    }

    pub fn map<U>(self, change: impl FnMut(T) -> U) -> Upload<U> {
        let Self { items, is_list, sheet, bases } = self;
        Upload { items: items.into_iter().map(change).collect(), is_list, sheet, bases }
    }

    pub fn reading(&self) -> Option<Reading> {
        self.sheet.as_ref().map(Import::reading)
    }

    /// Only a spreadsheet has notices.
    pub fn notice(&mut self, position: usize, notice: Notice) {
        if let Some(sheet) = &mut self.sheet {
            sheet.notice(position, notice);
        }
    }

    /// Whether the row of this `id` was completed from another record than the `stored` one.
    pub fn is_outdated(&self, id: &str, stored: Option<Value>) -> bool {
        self.sheet.is_some() && self.bases.get(id) != stored.as_ref()
    }

    /// A fault of item `position`, at `field` within it.
    pub fn faults(&self, found: impl Iterator<Item = (usize, &'static str, String)>) -> Vec<Fault> {
        let pointer = |position, field| if self.is_list { format!("/{position}{field}") } else { String::from(field) };
        let faults: Vec<_> =
            found.map(|(position, field, message)| Fault::new(pointer(position, field), message)).collect();
        self.sheet.as_ref().map_or_else(|| faults.clone(), |sheet| sheet.locate(&faults))
    }

    /// The item itself with its `Location` if one was sent, else the list.
    pub fn answer<V: Serialize>(&self, status: StatusCode, mut views: Vec<V>, path: &[&str]) -> Answer {
        match views.pop_if(|_| !self.is_list) {
            Some(only) => Answer::new(status, &only).at(path),
            None => self.answer_with_list(status, views, None),
        }
    }

    pub fn answer_with_list<V: Serialize>(
        &self,
        status: StatusCode,
        views: Vec<V>,
        outcome: Option<Outcome>,
    ) -> Answer {
        Answer::new(status, &Created { items: views, outcome, reading: self.reading() })
    }
}

impl<R: Record + Clone> Upload<R> {
    /// Stores all items; or none, if one of their ids is taken or there are `clashes`, each with its item's position.
    pub async fn create<V: Serialize>(
        self,
        app: &App,
        key: &Idempotency,
        dry_run: bool,
        clashes: Vec<(usize, String)>,
        view: impl Fn(R) -> V,
    ) -> Result<Answer> {
        let ids: Vec<_> = self.items.iter().map(R::id).collect();
        let views = self.items.iter().cloned().map(view).collect();
        let status = if dry_run { StatusCode::OK } else { StatusCode::CREATED };
        let answer = self.answer(status, views, &[R::TABLE, ids.first().unwrap_or(&"")]);
        let faults = self.faults_before_storing(clashes);
        let refuse = |existing: &[R]| {
            let refusal = match self.refuse_taken(existing) {
                Ok(()) if faults.is_empty() => return Ok(()),
                Ok(()) => InputError::Invalid(faults).into(),
                Err(taken) => taken,
            };
            Err(refusal.with_reading(self.reading()))
        };
        if dry_run {
            refuse(&app.store().get_many(&ids).await?)?;
            return Ok(answer);
        }
        let upserts = Upserts::of(&self.items);
        let store = async |tx: &mut Tx| {
            refuse(&tx.get_many(&ids).await?)?;
            tx.put(upserts).await?;
            Ok(answer)
        };
        key.once(app.store().begin_work().await?, store).await
    }

    /// `clashes`, and ids that cannot be stored.
    pub fn faults_before_storing(&self, clashes: Vec<(usize, String)>) -> Vec<Fault> {
        let bad_id = |(position, item): (usize, &R)| Some((position, "/id", objection_to_id(item.id())?));
        let clashes = clashes.into_iter().map(|(position, clash)| (position, "", clash));
        self.faults(self.items.iter().enumerate().filter_map(bad_id).chain(clashes).take(MOST_FAULTS))
    }

    fn refuse_taken(&self, existing: &[R]) -> Result<()> {
        let taken: HashSet<_> = existing.iter().map(R::id).collect();
        let clashes = self.items.iter().enumerate().filter(|(_, item)| taken.contains(item.id()));
        let faults = self.faults(
            clashes.map(|(position, item)| (position, "/id", format!("the id {} is taken", quoted(item.id())))),
        );
        match faults.first() {
            Some(first) => Err(ApiError::conflict(
                "already_exists",
                format!(
                    "{}; nothing was stored. PUT replaces one, and for tasks and vehicles mode=merge many",
                    first.message
                ),
            )
            .with_errors(faults)),
            None => Ok(()),
        }
    }
}

/// Reads the body of a `PUT`, whose `id` may be left out but not differ from that in the path.
pub(super) async fn replacement<T: Send + 'static>(
    app: &App,
    payload: Payload,
    (id, zone): (&str, Zone),
    read: impl FnOnce(&mut Object, Option<String>) -> Option<T> + Send + 'static,
) -> Result<T> {
    let id = id.to_owned();
    let zone = SheetOptions::from(zone).zone()?;
    let item = move |object: &mut Object| {
        object.node.context.timezone.replace(zone);
        if object.optional("id").is_some_and(|Id(stated)| stated != id) {
            object.report("id", "differs from the id in the path");
        }
        read(object, Some(id))
    };
    payload.json(app, |node| node.object(item)).await
}
