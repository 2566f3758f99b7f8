//! Drivers who work from the route that their phones last saw, and hand their taps in when they please, or go silent.

use std::collections::{HashMap, HashSet};

use serde_json::{Value, json};

use super::super::path_of;
use super::super::phone::{Phone, tap_at};
use super::Operation;
use super::audit::{size, whole};
use crate::support::Json;
use crate::support::generate::Dice;

/// What has really happened, whatever the service has heard of it.
#[derive(Default)]
pub struct Road {
    /// By availability.
    drivers: HashMap<String, Driver>,
    /// By task, type of call and parcel: how much has been handed over.
    handed: HashMap<[String; 3], f64>,
    /// By task: the same in all, at its last call.
    pub done: HashMap<String, f64>,
    taps: usize,
}

#[derive(Default)]
struct Driver {
    token: String,
    /// As the phone last saw them.
    stops_ahead: Vec<Value>,
    unsent: Vec<Value>,
    /// The ids of the stops that were made, which a held tap leaves open on the route.
    made: HashSet<Value>,
    /// By task: the shipments aboard.
    carried: HashMap<String, Value>,
}

impl Road {
    /// What the `driver` hands over at `stop`. Goods that someone else has dealt with are not there.
    fn hand_over(&mut self, driver: &str, stop: &Value, task: &Value, dice: &mut Dice) -> Value {
        let id = task["id"].text();
        let carried = &mut self.drivers.get_mut(driver).unwrap().carried;
        let mut goods = json!({"quantity": stop["quantity"], "parcels": stop["parcels"]});
        if task["kind"] == "shipment" && stop["type"] == "delivery" {
            goods = carried.remove(id).unwrap_or_default();
        } else if stop["quantity"].is_number() && stop["parcels"].is_null() && dice.chance(0.2) {
            goods["quantity"] = (stop["quantity"].number() / 2.0).ceil().min(stop["quantity"].number()).into();
        }
        if goods.is_null() || dice.chance(0.1) {
            return json!({"failed": true});
        }
        let ordered = |parcel: &Value| {
            task["parcels"].items().iter().find(|own| own["id"] == parcel["id"]).unwrap()["count"].number()
        };
        let parts: Vec<_> = match goods["parcels"].as_array() {
            Some(parcels) => {
                parcels.iter().map(|parcel| (parcel["id"].text(), parcel["count"].number(), ordered(parcel))).collect()
            }
            None => vec![("", size(&goods["quantity"]), whole(task))],
        };
        let key = |parcel: &str| [id, stop["type"].text(), parcel].map(str::to_owned);
        // An order of 0 is dealt with by its first call.
        let is_gone = |&(parcel, count, ordered): &(&str, f64, f64)| match self.handed.get(&key(parcel)) {
            Some(handed) => ordered == 0.0 || handed + count > ordered + 1e-6,
            None => count > ordered + 1e-6,
        };
        if parts.iter().any(is_gone) {
            return json!({"failed": true});
        }
        parts.iter().for_each(|&(parcel, count, _)| *self.handed.entry(key(parcel)).or_default() += count);
        if task["kind"] == "shipment" && stop["type"] == "pickup" {
            carried.insert(id.to_owned(), goods.clone());
        } else {
            *self.done.entry(id.to_owned()).or_default() += size(&goods["quantity"]);
        }
        goods
    }

    fn key(&mut self) -> String {
        self.taps += 1;
        self.taps.to_string()
    }
}

impl Operation {
    /// One driver makes some stops, and may get a signal. One who is never picked stays silent.
    pub(super) fn drive_offline(&mut self) {
        let Some(route) = self.any("/v1/routes?status=all") else { return };
        let id = route["availability"].text();
        let is_idle = |driver: &Driver| driver.stops_ahead.is_empty() && driver.unsent.is_empty();
        if self.road.drivers.get(id).is_none_or(is_idle) && super::audit::is_live(&route) {
            self.road.drivers.entry(id.to_owned()).or_default().token =
                Phone::linked_to(&self.nodes[0], &path_of(&route)).token;
            self.get_signal(id);
        }
        for _ in 0..self.dice.roll(0, 4) {
            let Some(driver) = self.road.drivers.get_mut(id).filter(|driver| !driver.stops_ahead.is_empty()) else {
                break;
            };
            let stop = driver.stops_ahead.remove(0);
            driver.made.insert(stop["id"].clone());
            let mut tap = tap_at(&stop).with(json!({"type": stop["type"], "depot": stop["depot"]}));
            let mut taps = Vec::new();
            if self.dice.chance(0.1) {
                taps.extend([tap.clone().set("/failed", stop["task"].is_string()), tap.clone().set("/reopen", true)]);
            }
            if let Some(task) = stop["task"].as_str() {
                let task = self.nodes[0].read(&format!("/v1/tasks/{task}"));
                tap = tap.with(self.road.hand_over(id, &stop, &task, &mut self.dice));
            }
            taps.push(tap);
            let keyed: Vec<_> = taps.into_iter().map(|tap| tap.set("/key", self.road.key())).collect();
            self.road.drivers.get_mut(id).unwrap().unsent.extend(keyed);
        }
        match self.dice.roll(0, 19) {
            0 => drop(self.nodes[1].delete(&format!("{}/link", path_of(&route))).expect(204)),
            1..=6 if self.road.drivers.contains_key(id) => self.get_signal(id),
            _ => {}
        }
    }

    /// The taps go to both nodes, as after an answer that was lost.
    fn get_signal(&mut self, driver: &str) {
        let driver = self.road.drivers.get_mut(driver).unwrap();
        let [phone, again] = self.nodes.each_ref().map(|server| Phone { server, token: driver.token.clone() });
        let taps = std::mem::take(&mut driver.unsent);
        let outcomes = phone.hand_in(&taps).expect(200)["items"].each("outcome");
        println!("{} {outcomes}", json!(taps));
        assert_eq!(again.hand_in(&taps).expect(200)["items"].each("outcome"), outcomes);
        let reply = phone.route();
        if reply.status == 200 {
            let stops = reply.expect(200)["stops"].items()[1..].to_vec();
            let is_ahead = |stop: &Value| stop["completed"] == false && !driver.made.contains(&stop["id"]);
            driver.stops_ahead = stops.into_iter().filter(is_ahead).collect();
        }
        if self.dice.chance(0.6) {
            self.settle_taps();
        }
    }

    fn settle_taps(&mut self) {
        for tap in self.list("/v1/completions?status=held") {
            let settle =
                |verb: &str| self.nodes[1].post(&format!("/v1/completions/{}/{verb}", tap["id"].text()), &Value::Null);
            let is_of_no_account = tap["task"].is_null() || tap["failed"] == true;
            let mut reply = settle(if is_of_no_account && tap["reopen"].is_null() && self.dice.chance(0.3) {
                "dismiss"
            } else {
                "accept"
            });
            // The order was cut while its goods were being handed over.
            if reply.status == 409 && reply.expect(409)["code"] == "already_done" {
                let path = format!("/v1/tasks/{}", tap["task"].text());
                let enough = self.nodes[0].read(&path)["done"].number() + tap["quantity"].number();
                self.nodes[0].edit(&path, "/quantity", enough).expect(200);
                reply = settle("accept");
            }
            assert_eq!(reply.status, 200, "{tap}\n{}", reply.text());
        }
    }

    /// Every tap has been applied, accepted or dismissed, and the ledgers say what was handed over.
    pub(super) fn reckon_with_the_road(&mut self) {
        let mut drivers: Vec<_> = self.road.drivers.keys().cloned().collect();
        drivers.sort();
        drivers.iter().for_each(|driver| self.get_signal(driver));
        self.settle_taps();
        let statuses = json!(self.list("/v1/completions?")).each("status");
        assert_eq!(statuses.items().len(), self.road.taps);
        assert!(!statuses.items().contains(&json!("held")));
        for task in self.list("/v1/tasks?") {
            let really = self.road.done.get(task["id"].text()).copied().unwrap_or_default();
            assert!((size(&task["done"]) - really).abs() < 1e-5, "{really} was handed over of {task}");
        }
    }
}
