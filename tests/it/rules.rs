//! Each rule of the problem, on a case small enough to work out by hand. Places lie on the x axis.

use serde_json::{Value, json};

use crate::support::{Json, at, calls, outline, problem, solve, task, vehicle};

fn shares(plan: &Value, task: &str) -> Vec<f64> {
    let mut shares: Vec<_> = calls(plan, task).iter().map(|stop| stop["quantity"].number()).collect();
    shares.sort_by(f64::total_cmp);
    shares
}

fn fleet(capacities: &[u64]) -> Vec<Value> {
    capacities.iter().enumerate().map(|(number, &capacity)| vehicle(&format!("v{number}"), capacity)).collect()
}

#[test]
fn a_plan_states_every_stop_with_its_times_and_goods() {
    let delivery = task("d", "delivery", 10, 4)
        .with(json!({"windows": [{"earliest": 100}], "service": 5, "metadata": {"door": 3}}));
    let shift = json!([{"origin": at(0, 0), "destination": at(-3, 0)}]);
    let problem = problem([delivery, task("p", "pickup", 10, 5)], [vehicle("v", 5).set("/availability", shift)])
        .set("/depot/service", 2);
    let (here, there) = (json!({"x": 0.0, "y": 0.0}), json!({"x": 10.0, "y": 0.0}));
    assert_eq!(
        solve(&problem)["routes"],
        json!([{"vehicle": "v", "availability": 0, "cost": 23.0, "distance": 23.0, "duration": 32.0, "detour": 20.0, "stops": [
            {"type": "origin", "location": here, "departure": 88, "load": 0},
            {"type": "depot", "location": here, "arrival": 88, "start": 88, "departure": 90, "load": 4, "unloaded": [], "loaded": [{"task": "d", "quantity": 4}]},
            {"type": "delivery", "task": "d", "quantity": 4, "location": there, "arrival": 100, "start": 100, "departure": 105, "load": 0, "metadata": {"door": 3}},
            {"type": "pickup", "task": "p", "quantity": 5, "location": there, "arrival": 105, "start": 105, "departure": 105, "load": 5},
            {"type": "depot", "location": here, "arrival": 115, "start": 115, "departure": 117, "load": 0, "unloaded": [{"task": "p", "quantity": 5}], "loaded": []},
            {"type": "destination", "location": {"x": -3.0, "y": 0.0}, "arrival": 120, "load": 0},
        ]}])
    );
}

#[test]
fn no_tasks_and_no_vehicles_are_results() {
    assert_eq!(solve(&problem([], fleet(&[1])))["routes"], json!([]));
    assert_eq!(solve(&problem([task("a", "pickup", 1, 1)], []))["unassigned"][0]["reason"]["code"], "no_vehicles");
}

#[test]
fn a_vehicle_reloads_and_an_open_route_ends_at_its_last_stop() {
    let open = vehicle("v", 5).set("/availability/0/destination", Value::Null);
    let plan = solve(&problem([task("near", "delivery", 2, 5), task("far", "delivery", 9, 5)], [open]));
    assert_eq!(
        (outline(&plan["routes"][0]).as_str(), plan["summary"]["distance"].number()),
        ("origin depot near:5 depot far:5", 13.0)
    );
}

#[test]
fn the_search_chooses_the_shares_whatever_their_size() {
    for unit in [1, 1_000_000_000] {
        let tasks = ["a", "b", "c"].map(|id| task(id, "delivery", 100, 60 * unit));
        let plan = solve(&problem(tasks, fleet(&[90 * unit, 90 * unit, 90 * unit])));
        assert_eq!((plan["summary"]["distance"].number(), &plan["summary"]["tasks_split"]), (400.0, &json!(1)));
    }
}

#[test]
fn nothing_is_split_for_no_gain() {
    let plan = solve(&problem(["a", "b"].map(|id| task(id, "delivery", 10, 6)), fleet(&[10, 10])));
    assert_eq!(plan["summary"]["tasks_split"], 0);
}

#[test]
fn a_fractional_quantity_splits_into_thousandths_and_a_task_of_zero_gets_its_visit() {
    let plan = solve(&problem(
        [task("a", "delivery", 5, 2.5), task("z", "pickup", 7, 0)],
        [vehicle("v", 1.234), vehicle("w", 1.266)],
    ));
    assert_eq!((shares(&plan, "a"), shares(&plan, "z")), (vec![1.234, 1.266], vec![0.0]));
    let finer = solve(&problem([task("a", "delivery", 5, 1.23456)], [vehicle("v", 1.23456)]));
    assert_eq!(shares(&finer, "a"), [1.23456]);
}

#[test]
fn one_route_calls_twice_only_with_repeat_visits() {
    let base = problem([task("a", "delivery", 5, 25)], fleet(&[10]));
    assert_eq!(solve(&base)["summary"]["tasks_unassigned"], 1);
    assert_eq!(shares(&solve(&base.set("/rules", json!({"repeat_visits": true}))), "a").len(), 3);
}

#[test]
fn each_availability_drives_a_route_and_a_later_window_is_used_when_the_first_is_missed() {
    let spans = json!([{"origin": at(0, 0), "earliest": 0, "latest": 20}, {"origin": at(0, 0), "earliest": 500, "latest": 600}]);
    let windows = json!([{"earliest": 550, "latest": 560}, {"latest": 9}]);
    let plan = solve(&problem(
        [
            task("a", "delivery", 10, 1).set("/windows", windows),
            task("b", "delivery", 15, 1).set("/windows", json!([{"latest": 15}])),
        ],
        [vehicle("v", 9).set("/availability", spans)],
    ));
    assert_eq!(
        (plan["routes"].each("availability"), &calls(&plan, "a")[0]["start"], &plan["summary"]["vehicles_used"]),
        (json!([0, 1]), &json!(550), &json!(1))
    );
}

#[test]
fn a_matrix_may_lack_roads_and_have_shortcuts() {
    let travel = json!({"type": "matrix", "durations": [[0, 1, null], [50, 0, 1], [1, 50, 0]]});
    let at_index = |id, index| task(id, "delivery", 0, 1).set("/location", json!({"index": index}));
    let van =
        json!({"id": "v", "capacity": 5, "availability": [{"origin": {"index": 0}, "destination": {"index": 0}}]});
    let plan = solve(
        &problem([at_index("hidden", 2), at_index("gate", 1)], [van])
            .with(json!({"depot": {"location": {"index": 0}}, "travel": travel})),
    );
    assert_eq!(
        (outline(&plan["routes"][0]).as_str(), plan["summary"]["distance"].number()),
        ("origin depot gate:1 hidden:1 destination", 3.0)
    );
}

#[test]
fn text_times_are_answered_in_the_problems_zone_across_a_change_of_the_clocks() {
    let place = |lon| json!({"lat": 0, "lon": lon});
    let problem = json!({
        "timezone": "Europe/Paris",
        "depot": {"location": place(0.0)},
        "tasks": [{"id": 7, "kind": "delivery", "location": place(1.0), "quantity": 1, "windows": [{"earliest": "2027-03-28T01:30:00Z"}]}],
        "vehicles": [{"id": "v", "capacity": 1, "availability": [{"origin": place(0.0), "earliest": "2027-03-28 00:00"}]}],
        "travel": {"type": "haversine", "speed_kmh": 111.195_08},
    });
    let stops = solve(&problem)["routes"][0]["stops"].clone();
    assert!(
        stops[0]["departure"].text().starts_with("2027-03-28T01:") && stops[0]["departure"].text().ends_with("+01:00"),
        "{stops}"
    );
    assert_eq!((stops[2]["task"].text(), stops[2]["start"].text()), ("7", "2027-03-28T03:30:00+02:00"));
}

#[test]
fn splits_fall_between_parcels_and_every_dimension_counts() {
    let parcels = json!([{"id": "sofa", "size": {"kg": 10, "m3": 2}, "count": 2}, {"id": "anvil", "size": {"kg": 90, "m3": 0.1}}]);
    let order = task("a", "delivery", 5, Value::Null).set("/parcels", parcels);
    let plan = solve(&problem(
        [order],
        [vehicle("bulky", json!({"kg": 30, "m3": 4})), vehicle("strong", json!({"kg": 100, "m3": 1}))],
    ));
    let (bulky, strong) = (&plan["routes"][0]["stops"], &plan["routes"][1]["stops"]);
    assert_eq!(
        bulky[1]["loaded"],
        json!([{"task": "a", "quantity": {"kg": 20, "m3": 4}, "parcels": [{"id": "sofa", "count": 2}]}])
    );
    assert_eq!(
        (&strong[2]["parcels"], &strong[2]["load"]),
        (&json!([{"id": "anvil", "count": 1}]), &json!({"kg": 0, "m3": 0}))
    );
}

#[test]
fn hundreds_of_parcels_are_shared_out_each_once() {
    for (size, capacity, warnings) in [(0.0, 100, json!([])), (0.001, 125, json!(["parcels_bundled"]))] {
        let parcels: Value =
            (0..200).map(|number| json!({"id": number, "size": 1.0 + size * f64::from(number)})).collect();
        let plan = solve(&problem(
            [task("a", "pickup", 5, Value::Null).set("/parcels", parcels)],
            fleet(&[capacity, capacity]),
        ));
        assert_eq!((&plan["summary"]["tasks_unassigned"], plan["warnings"].each("code")), (&json!(0), warnings));
    }
}

#[test]
fn max_visits_min_share_and_partial_bound_a_split() {
    let solved =
        |rule: Value| shares(&solve(&problem([task("a", "delivery", 5, 12).with(rule)], fleet(&[3, 4, 10]))), "a");
    assert_eq!(solved(json!({"min_share": 4})), [4.0, 8.0]);
    assert_eq!(solved(json!({"min_share": 5})), [0.0; 0]);
    assert_eq!(solved(json!({"max_visits": 1})), [0.0; 0]);
    assert_eq!(solved(json!({"max_visits": 1, "partial": true})), [10.0]);
}

#[test]
fn one_task_of_higher_priority_outranks_many() {
    let tasks = [
        task("a", "delivery", 1, 1),
        task("b", "delivery", 1, 1),
        task("urgent", "delivery", 90, 2).set("/priority", 1),
    ];
    let plan = solve(&problem(tasks, [vehicle("v", 2).set("/max_depot_visits", 1)]));
    assert_eq!(plan["unassigned"].each("task"), json!(["a", "b"]));
}

#[test]
fn goods_wait_until_they_are_ready_and_units_take_time() {
    let plan = solve(&problem(
        [task("a", "delivery", 10, 4).with(json!({"ready": 50, "service": 1, "service_per_unit": 2}))],
        fleet(&[9]),
    ));
    assert_eq!(plan["routes"][0]["stops"].each("departure"), json!([50, 50, 69, null]));
}

#[test]
fn the_search_weighs_own_against_outside_vehicles() {
    let passing = vehicle("outside", 9).set("/availability/0/destination", at(100, 0));
    let chosen = |own: Value, outside: Value| {
        let plan = solve(&problem(
            [task("a", "delivery", 10, 1).set("/service", 30)],
            [vehicle("own", 9).with(own), passing.clone().set("/cost", outside)],
        ));
        (plan["routes"][0]["vehicle"].text().to_owned(), plan["summary"]["cost"].number())
    };
    assert_eq!(chosen(json!({}), json!({})), ("own".into(), 20.0));
    assert_eq!(chosen(json!({}), json!({"detour_only": true, "fixed": 5, "per_time": 0.1})), ("outside".into(), 8.0));
    assert_eq!(chosen(json!({"cost": {"per_time": 2}}), json!({})), ("outside".into(), 100.0));
    for limit in [json!({"max_distance": 19}), json!({"max_duration": 49}), json!({"max_depot_visits": 0})] {
        assert_eq!(chosen(limit, json!({})).0, "outside");
    }
}

#[test]
fn metadata_comes_back_exactly_as_written() {
    let text = problem([task("a", "pickup", 1, 1).set("/metadata", "HERE")], fleet(&[1]))
        .set("/search", json!({"iterations": 1}))
        .to_string();
    let metadata = r#"{"z": 123456789012345678901234567890, "a": [1.10, "\u0000"]}"#;
    let plan =
        sparehaul::solve(&sparehaul::Problem::from_json(text.replace(r#""HERE""#, metadata).as_bytes()).unwrap())
            .unwrap();
    assert!(serde_json::to_string(&plan).unwrap().contains(metadata));
}

#[test]
fn a_task_is_served_by_its_own_vehicles_only() {
    let kept_to = |ids: &[&str]| task("d", "delivery", 10, 4).set("/vehicles", json!(ids));
    let fleet = [vehicle("v", 5), vehicle("w", 5).set("/cost", json!({"fixed": 9})), vehicle("small", 1)];
    let plan = solve(&problem([kept_to(&["w", "small"])], fleet.clone()));
    assert_eq!(plan["routes"].each("vehicle"), json!(["w"]));
    let day = problem([kept_to(&["small"])], fleet.clone());
    assert_eq!(crate::support::check(&day, &plan).violations[0].code, "vehicles");

    let left_out = &solve(&day)["unassigned"][0];
    assert_eq!(left_out["reason"]["code"], "vehicles");
    assert_eq!(left_out["remedy"]["patch"][0]["value"], json!(["small", "v"]));
    let misspelt = problem([kept_to(&["x"])], fleet).to_string();
    let error = sparehaul::Problem::from_json(misspelt.as_bytes()).unwrap_err();
    assert_eq!(error.to_string(), r#"/tasks/0/vehicles/0: there is no vehicle "x""#);
}

#[test]
fn shares_are_multiples_of_their_step_and_what_is_left_over_goes_with_one() {
    let shares = |quantity: f64, step: f64, capacity: f64| {
        let order = task("a", "delivery", 10, quantity).set("/share_step", step);
        let plan = solve(&problem([order], [vehicle("v", capacity), vehicle("w", capacity)]));
        let mut shares: Vec<_> = calls(&plan, "a").iter().map(|call| call["quantity"].number()).collect();
        shares.sort_by(f64::total_cmp);
        shares
    };
    assert_eq!(shares(3.0, 0.5, 1.5), [1.5, 1.5]);
    assert_eq!(shares(14.0, 6.0, 11.0), [6.0, 8.0]);
    assert_eq!(shares(18.0, 6.0, 11.0), [0.0; 0]);
}

#[test]
fn max_tasks_counts_calls_the_locked_ones_too() {
    let tasks = ["a", "b", "c"].map(|id| task(id, "delivery", 10, 1));
    let day = problem(tasks, [vehicle("v", 9).set("/max_tasks", 2)]);
    let plan = solve(&day);
    assert_eq!(plan["unassigned"].each("reason").each("code"), json!(["max_tasks"]));
    let under_way = day.set("/current", json!({"routes": plan["routes"].clone().set("/0/locked", 3)}));
    assert_eq!(solve(&under_way)["summary"]["tasks_unassigned"], 1);
}
