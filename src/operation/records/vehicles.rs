//! Vehicles.

use super::clashes::Fleet;
use super::upload::objection_to_id;
use super::{Destination, Sent, Uploaded};
use crate::dispatch::edit;
use crate::model::{Fault, Styled, Vehicle};
use crate::operation::{Answer, Expected, Key, Operation, Result};
use crate::store::{Page, Paging, Scope};

impl Operation {
    pub async fn upload_vehicles(
        &self,
        sent: Sent<Vehicle>,
        target: &Destination,
        key: Key,
        render: fn(Uploaded<Vehicle>) -> Answer,
    ) -> Result<Answer> {
        let mut upload = self.read_json_or_sheet::<Vehicle, _>(sent, self.quota.limits.availabilities, target).await?;
        let fleet = Fleet::of(&self.store, None).await?;
        let clash = |(position, vehicle): (usize, &Vehicle)| {
            let bad_id = vehicle.availability.iter().find_map(|span| objection_to_id(span.id.as_deref()?));
            Some((position, bad_id.or_else(|| fleet.clash_with(vehicle.styles()))?))
        };
        let clashes = upload.items.iter().enumerate().filter_map(clash).collect();
        if !target.is_merge() {
            upload.items.iter_mut().for_each(edit::name_availabilities);
        }
        self.create_or_merge(upload, clashes, (key, target), render).await
    }

    pub async fn vehicles(&self, paging: Paging) -> Result<Page<Vehicle>> {
        Ok(self.store.list(&[], paging).await?)
    }

    pub async fn vehicle(&self, id: &str) -> Result<Vehicle> {
        self.stored(id).await
    }

    pub async fn replace_vehicle(&self, new: Vehicle, version: Expected) -> Result<Vehicle> {
        // A vehicle that is odd already can still be edited.
        if new.styles() != self.vehicle(&new.id).await?.styles()
            && let Some(clash) = Fleet::of(&self.store, Some(&new.id)).await?.clash_with(new.styles())
        {
            return Err(Fault::new("", clash).into());
        }
        let replaced = self.change(Scope::vehicle(&new.id), move |work, planning| {
            version.require(work.vehicle(&new.id)?)?;
            edit::replace_vehicle(work, new.clone(), planning)?;
            work.vehicle(&new.id).cloned()
        });
        Ok(replaced.await?.1)
    }

    pub async fn delete_vehicle(&self, id: String, version: Expected) -> Result<()> {
        let deleted = self.change(Scope::vehicle(&id), move |work, planning| {
            version.require(work.vehicle(&id)?)?;
            edit::delete_vehicle(work, &id, planning)
        });
        deleted.await.map(drop)
    }
}
