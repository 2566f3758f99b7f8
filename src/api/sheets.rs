//! A spreadsheet as the body of a request, read so that it goes with what is stored.

use std::collections::HashMap;

use axum::http::header;
use serde_json::Value;

use super::App;
use super::body::Payload;
use super::clashes::has_retired;
use super::error::{ApiError, Result};
use super::listing::json_names;
use super::merge::Mergeable;
use super::upload::{Destination, Reader, Upload};
use crate::dispatch::{StoredTask, TaskStatus};
use crate::formats::sheet::{self, Counterpart, Homes, Import, Loads, Sheet, SheetLimits, Subject};
use crate::model::read::Object;
use crate::model::{Amount, InputError, Vehicle};
use crate::store::StoredDepot;

/// A small workbook can hold a lot, so a sheet is never read on a thread that serves requests.
const EFFORT: usize = usize::MAX;

impl<T: Send + 'static, F: Fn(&mut Object) -> Option<T> + Send + 'static> Reader<F> {
    /// As [`Self::upload`], for items that are stored as `R`, and may come as a spreadsheet.
    pub async fn upload_or_import<R: Mergeable>(
        self,
        app: &App,
        payload: Payload,
        target: &Destination,
    ) -> Result<Upload<T>> {
        if !is_sheet(&payload) {
            let hint = |cause| InputError::Malformed(format!("{cause}; a spreadsheet needs Content-Type: text/csv"));
            let effort = payload.bytes.len();
            let read = move || match self.read_json(&payload) {
                Err(InputError::Malformed(cause)) => Err(hint(cause)),
                other => other,
            };
            return Ok(app.compute(effort, read).await?);
        }
        let counterpart = counterpart(app, R::SUBJECT).await?;
        let limits = SheetLimits { rows: self.most, bytes: app.settings.max_body_bytes };
        let options = self.options.clone();
        let is_merge = target.is_merge();
        let open = move || -> Result<(Vec<String>, Sheet)> {
            let sheet = Sheet::open(&payload.bytes, R::SUBJECT, &options, limits)?;
            drop(payload);
            sheet::require_maps_used(&[&sheet])?;
            Ok((if is_merge { sheet.ids() } else { Vec::new() }, sheet))
        };
        let (ids, mut sheet) = app.compute(EFFORT, open).await?;

        let known: Vec<R> = app.store().get_many(&ids).await?;
        let read = move || -> Result<(Import, HashMap<String, Value>)> {
            let bases = as_sent(&known);
            sheet.recall_kinds(&bases);
            let mut import = sheet.import(&counterpart)?;
            if import.lacks_ids() {
                import.name_by_content("");
            }
            Ok((import, bases))
        };
        let (mut import, mut bases) = app.compute(EFFORT, read).await?;

        let alike: Vec<R> = if import.lacks_ids() { app.store().get_many(&import.ids()).await? } else { Vec::new() };
        let homes = homes(app, target.depot(), import.home_ids(&bases)).await?;
        let names_depot = target.depot.is_some();
        let validate = move || {
            if is_merge {
                bases.extend(as_sent(&alike));
            } else if !alike.is_empty() {
                import.name_by_content(&uuid::Uuid::new_v4().to_string());
            }
            import.complete(&bases, &homes, names_depot);
            match import.validate(|node| self.read_items(node)) {
                Ok(upload) => Ok(upload.with_sheet(import, bases)),
                Err(error) => Err(ApiError::from(error).with_reading(Some(import.reading()))),
            }
        };
        app.compute(EFFORT, validate).await
    }
}

fn as_sent<R: Mergeable>(records: &[R]) -> HashMap<String, Value> {
    records.iter().map(|record| (record.id().to_owned(), record.as_sent())).collect()
}

/// The `usual` depot and those with these `ids`, as far as they exist.
async fn homes(app: &App, usual: &str, ids: Vec<String>) -> Result<Homes> {
    let usual = app.store().get::<StoredDepot>(usual).await?.map(|stored| stored.depot.location);
    let named: Vec<StoredDepot> = app.store().get_many(&ids).await?;
    let by_id = named.into_iter().map(|stored| (stored.id, stored.depot.location)).collect();
    Ok(Homes { usual, by_id: Some(by_id) })
}

/// Windows browsers call a CSV file `vnd.ms-excel`. Under any other type, what cannot be JSON may still be a workbook.
fn is_sheet(payload: &Payload) -> bool {
    let declared = payload.headers.get(header::CONTENT_TYPE).and_then(|value| value.to_str().ok());
    let declared = declared.unwrap_or_default().to_lowercase();
    ["csv", "tab-separated-values", "tsv", "spreadsheet", "ms-excel"].iter().any(|word| declared.contains(word))
        || sheet::is_workbook(&payload.bytes)
}

/// The fleet says how loads are counted. Until there is one, the orders do.
async fn counterpart(app: &App, subject: Subject) -> Result<Counterpart> {
    let limits = app.settings.limits;
    let mut fleet = app.store().list::<Vehicle>(&[], None, limits.availabilities).await?.items;
    // Next morning, a fleet whose hours are all over still has its unit, but a new one may name its dimensions.
    if fleet.iter().all(has_retired) {
        fleet.retain(|vehicle| matches!(vehicle.capacity, Amount::Plain(_)) || subject == Subject::Tasks);
    } else {
        fleet.retain(|vehicle| !has_retired(vehicle));
    }
    let mut orders = Vec::new();
    if fleet.is_empty() || subject == Subject::Vehicles {
        let unended = [("status", json_names([TaskStatus::Open, TaskStatus::Assigned]))];
        orders = app.store().list::<StoredTask>(&unended, None, limits.tasks).await?.items;
    }
    let quantities = orders.iter().filter_map(|stored| Some((stored.task.quantity.as_ref()?, stored.task.unit)));
    let loads = Loads::of_stored(fleet.iter().map(|vehicle| (&vehicle.capacity, vehicle.unit)));
    let loads = loads.or_else(|| Loads::of_stored(quantities).filter(Loads::say_what_they_count));
    let skills = match subject {
        Subject::Tasks => fleet.into_iter().flat_map(|vehicle| vehicle.skills).collect(),
        Subject::Vehicles => orders.into_iter().flat_map(|stored| stored.task.requires).collect(),
    };
    Ok(Counterpart { loads, skills, ..Counterpart::default() })
}
