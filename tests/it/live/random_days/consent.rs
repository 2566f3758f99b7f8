//! Outside drivers answer their offers at random, and get what they have agreed to.

use std::collections::HashMap;

use serde_json::{Value, json};

use super::audit::{is_live, size};
use super::{Operation, allow};
use crate::live::path_of;
use crate::live::phone::Phone;
use crate::support::database::Database;
use crate::support::generate::Dice;
use crate::support::{Json, eventually};

pub fn with_outside_drivers(mut problem: Value, dice: &mut Dice) -> Value {
    for vehicle in problem["vehicles"].as_array_mut().unwrap() {
        vehicle["must_accept"] = dice.chance(0.7).into();
        vehicle["top_ups"] = dice.chance(0.6).into();
        vehicle["cost"] = json!({"fixed": dice.roll(0, 9), "per_distance": 0.337, "per_time": dice.pick(&[0.0, 0.111]),
            "per_stop": dice.roll(0, 3), "minimum": dice.pick(&[0, 25])});
    }
    problem
}

/// What no plan and no other driver's answer may change: each stop that is firm, the start, and the pay.
fn bargain(route: &Value) -> Value {
    let firm = route["stops"].items().iter().filter(|stop| stop["offered"] != true);
    let share = |stop: &Value| stop.get("quantity").map(|quantity| format!("{:.6}", size(quantity)));
    let stops: Value = firm.map(|stop| json!([stop["id"], stop["task"], share(stop), stop["location"]])).collect();
    let addition = &route["offer"]["addition"];
    let pay = route["cost"].number() - addition["cost"].as_f64().unwrap_or(0.0);
    let is_fixed = route["offer"].is_object();
    json!({"status": route["status"], "stops": stops, "pay": is_fixed.then(|| format!("{pay:.2}")),
        "start": (!may_move(route)).then(|| &route["stops"][0]["departure"])})
}

/// An addition may need an earlier start, which is then part of its offer.
fn may_move(route: &Value) -> bool {
    route["offer"]["addition"].is_object()
}

impl Operation {
    /// Takes a `step` that is none of the platform's own edits. It may change no frozen route but the `answered` one.
    pub(super) fn keeping_bargains(&mut self, answered: Option<&Value>, step: impl FnOnce(&mut Self)) {
        let frozen = self.list("/v1/routes?ended=false").into_iter().filter(|route| route["frozen"] == true);
        let frozen: Vec<_> = frozen.filter(|route| Some(&route["id"]) != answered).collect();
        step(self);
        for before in frozen {
            let after = self.nodes[0].read(&path_of(&before));
            let [mut was, mut is] = [&before, &after].map(bargain);
            if may_move(&before) || may_move(&after) {
                [&mut was, &mut is].into_iter().for_each(|bargain| bargain["start"] = Value::Null);
            }
            assert_eq!(is, was, "\n{before}\n{after}");
        }
    }

    pub(super) fn answer_offers(&mut self) {
        let routes = self.list("/v1/routes?ended=false");
        for route in routes.iter().filter(|route| route["offer"]["status"] == "pending") {
            match self.dice.roll(0, 9) {
                0 | 1 => {}
                2..=4 => self.keeping_bargains(Some(&route["id"]), |day| day.decline(route)),
                _ => self.keeping_bargains(Some(&route["id"]), |day| day.accept(route)),
            }
        }
    }

    fn accept(&self, seen: &Value) {
        let phone = Phone::linked_to(&self.nodes[1], &format!("/v1/vehicles/{}", seen["vehicle"].text()));
        phone.post(&format!("accept?route={}", seen["id"].text()), &json!({"revision": seen["revision"]})).expect(200);
        let accepted = self.nodes[0].read(&path_of(seen));
        assert_eq!(accepted["stops"].each("id"), seen["stops"].each("id"));
        assert_eq!(accepted["cost"], seen["offer"]["cost"], "{seen}");
    }

    fn decline(&self, seen: &Value) {
        let declined = self.nodes[1].decline(&path_of(seen)).expect(200);
        if seen["offer"]["addition"].is_object() {
            assert_eq!(bargain(&declined).set("/start", Value::Null), bargain(seen), "\n{seen}\n{declined}");
        } else {
            assert!(!is_live(&declined), "{declined}");
        }
    }

    /// The main depot plans by itself, and nobody answers, until no driver is left to ask.
    pub(super) fn leave_unattended(&mut self, database: &Database) {
        let change_settings = |day: &Self, settings: Value| {
            day.nodes[0].patch("/v1/depots/main", &json!({"settings": settings})).expect(200);
        };
        self.take_orders();
        self.keeping_bargains(None, |day| {
            change_settings(day, json!({"auto_replan": {"time_limit": 0.02}, "offer_timeout": 1}));
            eventually("the depot to come to rest", || {
                let soon = jiff::Timestamp::now().as_millisecond() + 2000;
                let busy = format!(
                    "SELECT (SELECT count(*) FROM replan_causes) + (SELECT count(*) FROM jobs WHERE ended_at IS NULL)
                        + (SELECT count(*) FROM routes WHERE offer_expires_at < {soon})"
                );
                (database.query(&busy) == [0]).then_some(())
            });
            change_settings(day, json!({"auto_replan": null, "offer_timeout": null}));
        });
        for job in self.list("/v1/jobs?").iter().filter(|job| job["automatic"] == true) {
            self.nodes[0].plan(&format!("/v1/jobs/{}", job["id"].text()));
        }
    }

    pub(super) fn freeze_or_thaw(&mut self) {
        let Some(route) = self.any("/v1/routes?ended=false") else { return };
        let path = format!("{}/freeze", path_of(&route));
        let node = &self.nodes[1];
        allow(
            &if self.dice.chance(0.6) { node.post(&path, &Value::Null) } else { node.delete(&path) },
            &["offer_binds"],
        );
    }

    /// Each statement is the sum of its routes, to the cent.
    pub(super) fn audit_pay(&self) {
        let cents = |cost: &Value| (cost.number() * 100.0).round() as i64;
        let mut earned = HashMap::new();
        for route in self.list("/v1/routes?ended=true") {
            *earned.entry(route["vehicle"].clone()).or_default() += cents(&route["cost"]);
        }
        let statements = self.nodes[1].read("/v1/statements");
        let stated = statements["items"].items().iter().map(|item| (item["vehicle"].clone(), cents(&item["cost"])));
        earned.retain(|_, cents| *cents != 0);
        assert_eq!(stated.filter(|&(_, cents)| cents != 0).collect::<HashMap<_, _>>(), earned);
    }
}
