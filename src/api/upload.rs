//! What creating depots, tasks and vehicles has in common: one or many, from JSON or a spreadsheet, all or none.

use axum::http::{StatusCode, header};
use serde::{Deserialize, Serialize};
use utoipa::{IntoParams, ToSchema};

use super::App;
use super::answer::{Answer, objection_to_id};
use super::body::Payload;
use super::error::{ApiError, Result};
use super::extract::Zone;
use super::idempotency::Idempotency;
use crate::formats::sheet::{self, Reading, SheetLimits, SheetOptions, Subject};
use crate::model::read::{Id, MOST_FAULTS, Node, Object};
use crate::model::{Fault, InputError, quoted};
use crate::store::{Record, Tx, Upserts};

#[derive(Deserialize, IntoParams)]
#[into_params(parameter_in = Query)]
pub(super) struct Destination {
    /// The depot of tasks that name none. Vehicles belong to no depot.
    #[param(default = "main")]
    pub depot: Option<String>,
    /// Checks everything and answers 200 with what would be stored, but stores nothing.
    pub dry_run: Option<bool>,
}

/// What a list or a spreadsheet created.
#[derive(Serialize, ToSchema)]
pub(super) struct Created<T> {
    items: Vec<T>,
    #[serde(flatten)]
    reading: Option<Reading>,
}

/// Valid items, not yet stored.
pub(super) struct Upload<T> {
    pub items: Vec<T>,
    is_list: bool,
    /// Of a spreadsheet.
    sheet: Option<sheet::Import>,
}

/// How to read one kind of item.
pub(super) struct Reader<F> {
    pub most: usize,
    /// If it can come as a spreadsheet.
    pub subject: Option<Subject>,
    pub options: SheetOptions,
    pub item: F,
}

impl<T: Send + 'static, F: Fn(&mut Object) -> Option<T> + Send + 'static> Reader<F> {
    pub async fn upload(self, app: &App, payload: Payload) -> Result<Upload<T>> {
        let bytes = app.settings.max_body_bytes;
        // A small workbook can hold a lot.
        let effort = if is_sheet(&payload) { usize::MAX } else { payload.bytes.len() };
        app.compute(effort, move || self.read(&payload, bytes)).await
    }

    fn read(&self, payload: &Payload, bytes: usize) -> Result<Upload<T>> {
        let zone = self.options.zone()?;
        let items = |node: &Node| {
            node.context.timezone.replace(zone);
            let items = if node.is_list() {
                node.list_with_ids(self.most, &self.item)
            } else {
                node.object(&self.item).map(|item| vec![item])
            };
            Some(Upload { items: items?, is_list: node.is_list(), sheet: None })
        };
        let Some(subject) = self.subject.filter(|_| is_sheet(payload)) else {
            return payload.read(items).map_err(|error| match error {
                InputError::Malformed(cause) if self.subject.is_some() => {
                    InputError::Malformed(format!("{cause}; a spreadsheet needs Content-Type: text/csv")).into()
                }
                _ => error.into(),
            });
        };
        let mut import = sheet::import(&payload.bytes, subject, &self.options, SheetLimits { rows: self.most, bytes })?;
        let upload = import.validate(items)?;
        Ok(Upload { sheet: Some(import), ..upload })
    }
}

/// Windows browsers call a CSV file `vnd.ms-excel`. Under any other type, what cannot be JSON may still be a workbook.
fn is_sheet(payload: &Payload) -> bool {
    let declared = payload
        .headers
        .get(header::CONTENT_TYPE)
        .and_then(|value| value.to_str().ok())
        .unwrap_or_default()
        .to_lowercase();
    ["csv", "tab-separated-values", "tsv", "spreadsheetml", "ms-excel"].iter().any(|word| declared.contains(word))
        || payload.bytes.starts_with(b"PK\x03\x04")
}

impl<T> Upload<T> {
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
            None => Answer::new(
                status,
                &Created { items: views, reading: self.sheet.as_ref().map(|sheet| sheet.reading.clone()) },
            ),
        }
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
        let bad_ids = ids.iter().enumerate().filter_map(|(position, id)| Some((position, "/id", objection_to_id(id)?)));
        let clashes = clashes.into_iter().map(|(position, clash)| (position, "", clash));
        let faults = self.faults(bad_ids.chain(clashes).take(MOST_FAULTS));
        let refuse = |existing: &[R]| {
            self.refuse_taken(existing)?;
            if faults.is_empty() { Ok(()) } else { Err(ApiError::from(InputError::Invalid(faults))) }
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

    fn refuse_taken(&self, existing: &[R]) -> Result<()> {
        let taken: std::collections::HashSet<_> = existing.iter().map(R::id).collect();
        let clashes = self.items.iter().enumerate().filter(|(_, item)| taken.contains(item.id()));
        let faults = self.faults(
            clashes.map(|(position, item)| (position, "/id", format!("the id {} is taken", quoted(item.id())))),
        );
        match faults.first() {
            Some(first) => Err(ApiError::conflict(
                "already_exists",
                format!("{}; nothing was stored, and PUT replaces one", first.message),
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
