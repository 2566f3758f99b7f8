//! Random days over HTTP. After each step the books balance and no availability has two routes.

use std::collections::HashSet;

use serde_json::{Value, json};

use crate::dispatch::dispatch;
use crate::support::Json;
use crate::support::database::Database;
use crate::support::generate::{Dice, Recipe, seeds};
use crate::support::server::Server;

const STEPS: usize = 45;

struct Day {
    nodes: [Server; 2],
    dice: Dice,
    /// The tasks that have not come in yet.
    orders: Vec<Value>,
    now: usize,
}

fn play(database: &Database, seed: u64) {
    let recipe = Recipe {
        most_tasks: 30,
        most_vehicles: 8,
        largest: 30,
        rules: if seed.is_multiple_of(2) { 0.0 } else { 0.15 },
    };
    let is_usable = |problem: &Value| problem["travel"]["type"] == "euclidean" && problem["vehicles"].items().len() > 3;
    let problem = (seed * 100..).map(|seed| recipe.problem(seed)).find(is_usable).unwrap();
    let nodes = [(); 2].map(|()| Server::start(database, &[]));
    nodes[0]
        .post("/v1/depots", &json!(["main", "north"].map(|id| problem["depot"].clone().set("/id", id))))
        .expect(201);
    nodes[0].post("/v1/vehicles", &problem["vehicles"]).expect(201);
    let mut day = Day { nodes, dice: Dice::new(seed), orders: problem["tasks"].items().to_vec(), now: 0 };
    for step in 0..STEPS {
        match if step < 3 { step * 2 / 3 * 2 } else { day.dice.roll(0, 12) } {
            0 | 1 => day.take_orders(),
            2..=4 => day.race_dispatches(),
            5 => day.withdraw(),
            _ => day.complete_stops(),
        }
        day.now += day.dice.roll(0, 6);
        day.audit(seed);
    }
}

impl Day {
    fn get(&self, path: &str) -> Vec<Value> {
        self.nodes[0].get(path).expect(200)["items"].items().to_vec()
    }

    fn any_live_route(&mut self) -> Option<Value> {
        let live: Vec<_> = self.get("/v1/routes").into_iter().filter(|route| route["status"] != "completed").collect();
        (!live.is_empty()).then(|| self.dice.pick(&live).clone())
    }

    fn take_orders(&mut self) {
        let orders = self.orders.split_off(self.orders.len().saturating_sub(4));
        self.nodes[0]
            .post(&format!("/v1/tasks?depot={}", self.dice.pick(&["main", "main", "north"])), &json!(orders))
            .expect(201);
    }

    fn race_dispatches(&mut self) {
        let selections = [(); 2].map(|()| json!({"depot": self.dice.pick(&["main", "main", "north"]), "now": self.now, "change_cost": self.dice.pick(&[0, 20])}));
        let jobs = selections.map(|selection| self.nodes[0].select(selection));
        let is_stale = self.dice.chance(0.2);
        if is_stale {
            self.complete_stops();
        }
        let statuses = std::thread::scope(|scope| {
            let races: Vec<_> = self
                .nodes
                .iter()
                .zip(&jobs)
                .map(|(node, job)| scope.spawn(move || dispatch(node, job).status))
                .collect();
            races.into_iter().map(|race| race.join().unwrap()).collect::<Vec<_>>()
        });
        assert!(
            statuses.iter().all(|status| [201, 409].contains(status)) && (is_stale || statuses.contains(&201)),
            "{statuses:?}"
        );
    }

    fn withdraw(&mut self) {
        let Some(route) = self.any_live_route() else { return };
        let (path, returned) = (format!("/v1/routes/{}/withdraw", route["id"].text()), self.dice.chance(0.7));
        let reply = self.nodes[1].post(&path, &json!({"goods_returned": returned}));
        assert!(
            reply.status == 200 || (!returned && reply.expect_error(409, "goods_aboard").is_object()),
            "{}",
            reply.text()
        );
    }

    fn complete_stops(&mut self) {
        let Some(mut route) = self.any_live_route() else { return };
        for _ in 0..self.dice.roll(1, 3) {
            let Some(number) = route["stops"].items().iter().position(|stop| stop["completed"] == false) else {
                return;
            };
            let stop = &route["stops"][number];
            let news = match self.dice.roll(0, if stop["task"].is_null() { 0 } else { 4 }) {
                3 => json!({"failed": true}),
                4 if stop["parcels"].is_array() => json!({"parcels": [{"id": stop["parcels"][0]["id"], "count": 1}]}),
                4 if stop["quantity"].is_number() => json!({"quantity": (stop["quantity"].number() / 2.0).floor()}),
                _ => json!({}),
            };
            let time = stop["departure"].as_f64().or(stop["arrival"].as_f64()).unwrap()
                + *self.dice.pick(&[0.0, 0.0, 3.0, 40.0]);
            route = self.nodes[1]
                .post(&format!("/v1/routes/{}/stops/{number}/complete", route["id"].text()), &news.set("/time", time))
                .expect(200);
        }
    }

    fn audit(&self, seed: u64) {
        let (holding, withdrawn) = (self.get("/v1/routes"), self.get("/v1/routes?status=withdrawn"));
        let booked: HashSet<_> =
            holding.iter().chain(&withdrawn).map(|route| (&route["vehicle"], &route["availability"])).collect();
        assert_eq!(booked.len(), holding.len() + withdrawn.len(), "seed {seed}: an availability has two routes");
        let size =
            |amount: &Value| amount.as_f64().unwrap_or_else(|| amount["kg"].number() + 1000.0 * amount["m3"].number());
        for task in self.get("/v1/tasks?limit=1000") {
            let on = |routes: &[Value], completed: bool| -> f64 {
                let stops = routes.iter().flat_map(|route| route["stops"].items());
                stops
                    .filter(|stop| stop["task"] == task["id"] && stop["completed"] == completed)
                    .map(|stop| size(&stop["quantity"]))
                    .sum()
            };
            let whole = task["parcels"].as_array().map_or_else(
                || size(&task["quantity"]),
                |all| all.iter().map(|p| size(&p["size"]) * p["count"].number()).sum(),
            );
            let [open, assigned, done] = ["open", "assigned", "done"].map(|key| size(&task[key]));
            let errors = [
                open + assigned + done - whole,
                assigned - on(&holding, false),
                done - on(&holding, true) - on(&withdrawn, true),
                open.min(0.0),
            ];
            assert!(errors.iter().all(|error| error.abs() < 1e-5), "seed {seed}: {errors:?} for {task}");
        }
    }
}

#[test]
fn on_sqlite() {
    seeds(8).for_each(|seed| play(&Database::sqlite(), seed));
}

#[test]
fn on_postgres() {
    seeds(4)
        .map_while(|seed| Some((Database::postgres()?, seed)))
        .for_each(|(database, seed)| play(&database, seed + 1000));
}
