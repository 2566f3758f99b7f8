//! The places at which a task is called at: one for depot goods, and two for a shipment.

use std::borrow::Cow;

use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use super::read::{Node, Object, Read};
use super::{Kind, Location, StopKind, Task, Time, Window, is_default};

/// Where and when a shipment is picked up, or delivered.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, ToSchema)]
pub(crate) struct ShipmentEnd {
    pub location: Location,
    /// Service starts inside one of these. None means any time.
    #[serde(default, skip_serializing_if = "is_default")]
    pub windows: Vec<Window>,
    /// Spent in full at each visit.
    #[serde(default, skip_serializing_if = "is_default")]
    pub service: f64,
    /// Spent on arriving from another place, before the window applies.
    #[serde(default, skip_serializing_if = "is_default")]
    pub setup: f64,
}

impl Read for ShipmentEnd {
    fn read(node: &Node) -> Option<Self> {
        node.object(|object| {
            let location = object.required("location");
            let windows = object.optional("windows").unwrap_or_default();
            let service = object.optional("service").unwrap_or_default();
            let setup = object.optional("setup").unwrap_or_default();
            Some(Self { location: location?, windows, service, setup })
        })
    }
}

/// What a task asks of the calls at one of its places.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct CallRules<'a> {
    pub kind: StopKind,
    pub location: Location,
    pub windows: Cow<'a, [Window]>,
    /// Without the handling of a share.
    pub service: f64,
    pub setup: f64,
    /// When the goods for this call may leave their depot.
    pub ready: Option<Time>,
    pub due: Option<Time>,
    pub late_cost: f64,
}

impl Kind {
    /// Those that a task of this kind gets, in order.
    pub fn stop_kinds(self) -> &'static [StopKind] {
        match self {
            Self::Delivery => &[StopKind::Delivery],
            Self::Pickup => &[StopKind::Pickup],
            Self::Shipment => &[StopKind::Pickup, StopKind::Delivery],
        }
    }
}

impl Task {
    pub fn is_shipment(&self) -> bool {
        self.kind == Kind::Shipment
    }

    /// Of its calls of this `kind`. A shipment is `ready` at its pickup, and `due` at its delivery.
    pub fn call(&self, kind: StopKind) -> CallRules<'_> {
        let own = CallRules {
            kind,
            location: self.location.unwrap_or_default(),
            windows: Cow::Borrowed(&self.windows),
            service: self.service,
            setup: self.setup,
            ready: self.ready,
            due: self.due,
            late_cost: self.late_cost,
        };
        let Some(end) = self.end(kind) else { return own };
        let windows = Cow::Borrowed(&end.windows[..]);
        let at_end =
            CallRules { location: end.location, windows, service: end.service, setup: end.setup, ready: None, ..own };
        if kind == StopKind::Delivery {
            return at_end;
        }
        let windows = self.ready.and_then(|ready| Window::all_from(&end.windows, ready));
        CallRules { windows: windows.map_or(at_end.windows, Cow::Owned), due: None, late_cost: 0.0, ..at_end }
    }

    /// In order.
    pub fn calls(&self) -> impl Iterator<Item = CallRules<'_>> + Clone {
        self.kind.stop_kinds().iter().map(|&kind| self.call(kind))
    }

    /// Of the call that completes it.
    pub fn last_call(&self) -> CallRules<'_> {
        self.call(if self.kind == Kind::Pickup { StopKind::Pickup } else { StopKind::Delivery })
    }

    pub fn places(&self) -> impl Iterator<Item = &Location> + Clone {
        let ends = self.pickup.iter().chain(&self.delivery);
        self.location.iter().chain(ends.map(|end| &end.location))
    }

    /// As the caller gave them.
    pub fn windows_at(&self, kind: StopKind) -> &[Window] {
        self.end(kind).map_or(&self.windows, |end| &end.windows)
    }

    pub fn windows_at_mut(&mut self, kind: StopKind) -> &mut Vec<Window> {
        let end = if kind == StopKind::Pickup { &mut self.pickup } else { &mut self.delivery };
        end.as_mut().map_or(&mut self.windows, |end| &mut end.windows)
    }

    /// At all of its places.
    pub fn all_windows(&self) -> impl Iterator<Item = &Window> {
        self.kind.stop_kinds().iter().flat_map(|&kind| self.windows_at(kind))
    }

    fn end(&self, kind: StopKind) -> Option<&ShipmentEnd> {
        if kind == StopKind::Pickup { self.pickup.as_deref() } else { self.delivery.as_deref() }
    }

    /// Reports the fields that say where and when for another kind of task, and those that it lacks.
    pub(super) fn report_misplaced_fields(&self, object: &mut Object) {
        if !self.is_shipment() {
            object.require("location");
            for key in ["pickup", "delivery"].into_iter().filter(|key| object.has(key)) {
                object.report(key, r#"only a task of kind "shipment" has a pickup and a delivery"#);
            }
            return;
        }
        object.require("pickup");
        object.require("delivery");
        for key in ["location", "windows", "service", "setup"].into_iter().filter(|key| object.has(key)) {
            object.report(key, format!("a shipment has its {key} under pickup and delivery"));
        }
        if self.ready.is_some_and(|ready| Window::all_from(self.windows_at(StopKind::Pickup), ready).is_none()) {
            object.report("ready", "is after the last window of the pickup has closed");
        }
    }
}
