//! Others change the work while a change is being worked out.
//!
//! The router stands in for them: it makes its change before it answers, which it could not if a lock were held. Each
//! draft has its new legs drawn once, so those requests count the drafts. At other times it draws nothing.

use std::sync::{Arc, Mutex, Weak};

use serde_json::{Value, json};

use crate::roads::fetching::{place, toy_router};
use crate::support::database::Database;
use crate::support::mock::MockServer;
use crate::support::server::Server;
use crate::support::{Json, outline};

on_both_databases!(
    what_is_unrelated_discards_no_draft,
    an_edit_of_its_own_vehicle_makes_an_assignment_start_again,
    a_dispatch_lands_however_often_it_is_overtaken,
    calls_that_are_moved_get_the_times_of_their_roads,
);

type Meddling = Box<dyn Fn(&Server, usize) + Send>;
type Meddler = Option<(Weak<Server>, Meddling)>;

/// A service on toy roads, where `v` has a route to `a` and `b`, and `w` is idle.
struct Day {
    server: Arc<Server>,
    router: MockServer,
    meddler: Arc<Mutex<Meddler>>,
}

fn order(id: &str, east: f64) -> Value {
    json!({"id": id, "kind": "delivery", "location": place([7.0 + east / 1000.0, 43.0]), "quantity": 1})
}

impl Day {
    fn new(database: &Database) -> Self {
        let meddler = Arc::new(Mutex::new(Meddler::None));
        let current = meddler.clone();
        let router = MockServer::start(move |number, request| {
            if let Some((server, meddle)) = &*current.lock().unwrap() {
                meddle(&*server.upgrade()?, number);
                if request.target.starts_with("/route/") {
                    let leg = json!({"steps": [{"geometry": {"coordinates": [[7, 43]]}}]});
                    return Some((200, json!({"routes": [{"legs": vec![leg; 9]}]}).to_string()));
                }
            }
            toy_router(request)
        });
        let server = Arc::new(Server::start(database, &["--osrm-url", &router.url]));
        let depot = place([7.0, 43.0]);
        let van = |id: &str, fixed: i32| json!({"id": id, "capacity": 9, "cost": {"fixed": fixed}, "availability": [{"origin": depot}]});
        server.post("/v1/depots", &json!({"location": depot})).expect(201);
        server.post("/v1/vehicles", &json!([van("v", 0), van("w", 50)])).expect(201);
        server.post("/v1/tasks", &json!([order("a", 1.0), order("b", 2.0)])).expect(201);
        let day = Self { server, router, meddler };
        day.server.dispatch(&day.plan()).expect(201);
        day
    }

    /// Returns the job's path.
    fn plan(&self) -> String {
        let job = self.server.submit(&json!({"select": {}, "travel": {"type": "osrm"}, "search": {"iterations": 100}}));
        assert_eq!(self.server.ended(&job)["status"], "succeeded");
        let check = json!({"problem": self.server.read(&format!("{job}/problem")), "plan": self.server.read(&format!("{job}/plan"))});
        assert_eq!(self.server.post("/v1/check", &check).expect(200)["violations"], json!([]));
        job
    }

    /// Lets `meddle` come before each of the router's answers during `change`, and returns how many drafts were drawn.
    fn drafts(&self, meddle: impl Fn(&Server, usize) + Send + 'static, change: impl FnOnce(&Server)) -> usize {
        let earlier = self.router.requests().len();
        *self.meddler.lock().unwrap() = Some((Arc::downgrade(&self.server), Box::new(meddle)));
        change(&self.server);
        *self.meddler.lock().unwrap() = None;
        self.router.requests()[earlier..].iter().filter(|request| request.target.starts_with("/route/")).count()
    }

    fn outline_of(&self, vehicle: &str) -> String {
        outline(&self.server.read(&self.server.route_of(vehicle)))
    }
}

fn what_is_unrelated_discards_no_draft(database: &Database) {
    let day = Day::new(database);
    day.server
        .post("/v1/tasks", &json!([order("c", 3.0), order("far", 4.0).set("/requires", json!(["wings"]))]))
        .expect(201);
    let job = day.plan();
    // The plan has to be fitted to this.
    day.server.edit("/v1/tasks/c", "/service", 5).expect(200);
    let meddle = |server: &Server, number: usize| {
        server.edit("/v1/vehicles/w", "/capacity", 10 + number).expect(200);
        server.edit("/v1/tasks/far", "/service", number).expect(200);
    };
    assert_eq!(day.drafts(meddle, |server| drop(server.dispatch(&job).expect(201))), 1);
    assert_eq!(day.outline_of("v"), "origin depot a:1 b:1 c:1");

    day.server.add(order("d", 5.0));
    let meddle = |server: &Server, number: usize| drop(server.edit("/v1/tasks/a", "/service", number).expect(200));
    assert_eq!(day.drafts(meddle, |server| drop(server.assign_to("d", "w").expect(200))), 1);
    assert_eq!(day.outline_of("w"), "origin depot d:1");
    let last = day.router.requests().len() - 1;
    assert_eq!(day.server.read("/v1/tasks/a")["service"].number(), last as f64);
}

fn an_edit_of_its_own_vehicle_makes_an_assignment_start_again(database: &Database) {
    let day = Day::new(database);
    day.server.add(order("c", 3.0));
    let meddle = |server: &Server, _| drop(server.edit("/v1/vehicles/w", "/max_tasks", 0).expect(200));
    day.drafts(meddle, |server| drop(server.assign_to("c", "w").expect_error(409, "does_not_fit")));
    assert_eq!(day.server.ledger("c"), json!(["open", 1, 0, 0]));
}

fn a_dispatch_lands_however_often_it_is_overtaken(database: &Database) {
    let day = Day::new(database);
    day.server.add(order("c", 3.0));
    let job = day.plan();
    day.server.edit("/v1/tasks/c", "/service", 5).expect(200);
    let meddle = |server: &Server, number: usize| {
        server.edit("/v1/tasks/a", "/metadata", json!({"edit": number})).expect(200);
    };
    // The fourth has the right of way, and so asks the router nothing.
    assert_eq!(day.drafts(meddle, |server| drop(server.dispatch(&job).expect(201))), 3);
    let route = day.server.read(&day.server.route_of("v"));
    assert_eq!(outline(&route), "origin depot a:1 b:1 c:1");
    assert_eq!(route["stops"][2]["metadata"]["edit"], day.router.requests().len() - 1);
    assert!(route["stops"][4]["geometry"].is_array(), "it has what the earlier drafts drew: {route}");
}

fn calls_that_are_moved_get_the_times_of_their_roads(database: &Database) {
    let day = Day::new(database);
    let moved = json!([order("a", 3.0), order("b", 7.0)]);
    assert_eq!(day.server.post("/v1/tasks?mode=merge", &moved).expect(200)["changed"], json!(["a", "b"]));
    // Straight lines, which stand in while roads are lacking, would take 22 and 51 s.
    let route = day.server.read(&day.server.route_of("v"));
    assert_eq!(route["stops"].each("arrival"), json!([null, 0, 30, 70]));
}
