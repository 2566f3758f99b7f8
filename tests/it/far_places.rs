//! The warning for a place that is far from all others.

use serde_json::{Value, json};

use crate::support::generate::{Dice, Recipe, seeds};
use crate::support::mock::MockServer;
use crate::support::{Json, check, parse, solve};

/// Lat and lon, or x and y.
type Spot = [f64; 2];

const LYON: Spot = [45.75, 4.85];
const PARIS: Spot = [48.86, 2.35];
const MADRID: Spot = [40.42, -3.7];
const GLOBE: [&str; 2] = ["lat", "lon"];
const PLANE: [&str; 2] = ["x", "y"];

/// `count` spots within `reach` of `middle` along each axis.
fn town(middle: Spot, reach: f64, count: usize) -> Vec<Spot> {
    let mut dice = Dice::new(count as u64);
    (0..count).map(|_| middle.map(|value| value + reach * (dice.roll(0, 20_000) as f64 / 10_000.0 - 1.0))).collect()
}

fn swapped([first, second]: Spot) -> Spot {
    [second, first]
}

fn location(axes: [&str; 2], spot: Spot) -> Value {
    json!({axes[0]: spot[0], axes[1]: spot[1]})
}

/// The depot and a van at the first spot, and at each other one a task that is named by its position.
fn day(axes: [&str; 2], spots: &[Spot]) -> Value {
    let depot = location(axes, spots[0]);
    let task = |id: usize| json!({"id": id, "kind": "delivery", "quantity": 1, "location": location(axes, spots[id])});
    json!({
        "depot": {"location": depot},
        "tasks": (1..spots.len()).map(task).collect::<Value>(),
        "vehicles": [{"id": "van", "capacity": 999, "availability": [{"origin": depot, "destination": depot}]}],
    })
}

fn warnings(problem: &Value) -> Vec<String> {
    let all = check(problem, &json!({"routes": []})).warnings;
    all.into_iter().filter(|warning| warning.code == "far_from_others").map(|warning| warning.message).collect()
}

#[test]
fn a_plan_names_the_place_the_distance_and_the_likely_cause() {
    let near = [[0.0, 30.0], [0.0, 30.01], [0.01, 29.99], [0.01, 30.0], [-0.01, 30.0]];
    for (spot, message) in [
        ([0.0, 40.01], r#"task "5" is 1112 km from the other places"#),
        ([30.0, 0.0], r#"task "5" is 4603 km from the other places; with lat and lon swapped it would be near them"#),
        ([0.0, 0.0], r#"task "5" is 3335 km from the other places; it is at 0, 0, so its coordinates may be missing"#),
    ] {
        let plan = solve(&day(GLOBE, &[&near[..], &[spot]].concat()));
        assert_eq!(plan["warnings"], json!([{"code": "far_from_others", "message": message}]));
    }
}

#[test]
fn a_depot_or_a_vehicles_end_is_named_once() {
    let mut spots = town(LYON, 0.05, 12);
    for end in ["origin", "destination"] {
        let place = format!("/vehicles/0/availability/0/{end}");
        let found = warnings(&day(GLOBE, &spots).set(&place, location(GLOBE, swapped(LYON))));
        assert!(matches!(&found[..], [only] if only.starts_with(&format!(r#"the {end} of vehicle "van" is"#))));
    }
    spots[0] = swapped(spots[0]);
    for count in [3, 12] {
        let found = warnings(&day(GLOBE, &spots[..count]));
        assert!(matches!(&found[..], [only] if only.starts_with("the depot is") && only.contains("swapped")));
    }
}

#[test]
fn a_third_of_the_places_may_be_wrong() {
    let utm = [643_000.0, 5_068_000.0];
    for (axes, right) in [
        (GLOBE, town(LYON, 0.05, 30)),
        (GLOBE, [town(LYON, 0.05, 15), town(PARIS, 0.05, 15)].concat()),
        (PLANE, town(utm, 5000.0, 30)),
    ] {
        for (mistake, hint) in [(swapped as fn(Spot) -> Spot, "swapped"), (|_| [0.0, 0.0], "0, 0")] {
            let mut spots = right.clone();
            let wrong: Vec<_> = (1..30).step_by(3).collect();
            for &position in &wrong {
                spots[position] = mistake(spots[position]);
            }
            let found = warnings(&day(axes, &spots));
            assert_eq!(found.len(), wrong.len(), "{found:?}");
            for (message, position) in found.iter().zip(wrong) {
                assert!(
                    message.starts_with(&format!(r#"task "{position}" is"#)) && message.contains(hint),
                    "{message}"
                );
            }
        }
    }
}

#[test]
fn the_date_line_parts_nothing() {
    let wrap = |[lat, lon]: Spot| [lat, if lon > 180.0 { lon - 360.0 } else { lon }];
    let mut spots: Vec<_> = town([-16.8, 179.95], 0.1, 40).into_iter().map(wrap).collect();
    assert_eq!(warnings(&day(GLOBE, &spots)), [""; 0]);
    spots[7][0] *= -1.0;
    assert!(matches!(&warnings(&day(GLOBE, &spots))[..], [only] if only.starts_with(r#"task "7" is"#)));
}

#[test]
fn a_large_problem_gets_a_bounded_number_of_warnings() {
    let mut spots = town(LYON, 0.2, 30_000);
    for spot in &mut spots[20_000..] {
        *spot = swapped(*spot);
    }
    let found = warnings(&day(GLOBE, &spots));
    assert_eq!(found[20..], ["10000 places are far from the others; the first 20 are named"]);
}

#[test]
fn ordinary_problems_get_no_warning() {
    let cases = [
        ("a customer 100 km out", GLOBE, [town(LYON, 0.01, 40), vec![[46.65, 4.85]]].concat()),
        ("a depot 100 km out", GLOBE, [vec![[45.75, 6.14]], town(LYON, 0.01, 40)].concat()),
        ("two towns", GLOBE, [town(LYON, 0.05, 30), town(MADRID, 0.05, 20)].concat()),
        ("three towns", GLOBE, [town(LYON, 0.05, 20), town(PARIS, 0.05, 22), town(MADRID, 0.05, 18)].concat()),
        ("a continent", GLOBE, town([48.0, 10.0], 12.0, 15)),
        ("one address", GLOBE, [town(LYON, 0.05, 6), vec![LYON; 200]].concat()),
        ("a large customer in another town", GLOBE, [town(LYON, 0.05, 20), vec![PARIS; 200]].concat()),
        ("only a depot", GLOBE, vec![LYON]),
        ("one long haul", GLOBE, vec![LYON, MADRID]),
        ("a short and a long haul", GLOBE, vec![LYON, [45.76, 4.86], MADRID]),
        ("a customer 100 km out", PLANE, [town([0.0, 0.0], 3.0, 40), vec![[100.0, 0.0]]].concat()),
        ("mirrored towns", PLANE, [town([9000.0, 0.0], 5.0, 24), town([0.0, 9000.0], 5.0, 20)].concat()),
        ("one address", PLANE, [town([0.0, 0.0], 50.0, 6), vec![[3.0, 4.0]; 200]].concat()),
        ("two neighbours", PLANE, vec![[0.0, 0.0], [500.0, 0.0], [501.0, 0.0]]),
    ];
    for (name, axes, spots) in cases {
        assert_eq!(warnings(&day(axes, &spots)), [""; 0], "{name}");
    }
    for example in [include_str!("../../examples/problem.json"), include_str!("../../examples/day.json")] {
        assert_eq!(warnings(&serde_json::from_str(example).unwrap()), [""; 0]);
    }
    for seed in seeds(200) {
        let problem = Recipe { most_tasks: 8, most_vehicles: 3, largest: 30, rules: 0.0 }.problem(seed);
        assert_eq!(warnings(&problem), [""; 0], "seed {seed}");
    }
}

#[test]
fn a_place_far_from_any_road_is_named_only_for_that() {
    // A router that has roads everywhere but around the equator.
    let router = MockServer::start(|_, request| {
        let (path, query) = request.target.split_once('?').unwrap();
        let points: Vec<_> = path.rsplit('/').next().unwrap().split(';').collect();
        let waypoints = |key: &str| -> Vec<Value> {
            let indices = query.split('&').find_map(|pair| pair.strip_prefix(key)).unwrap();
            let waypoint = |index: &str| {
                let (_, lat) = points[index.parse::<usize>().unwrap()].split_once(',').unwrap();
                json!({"distance": if lat.parse::<f64>().unwrap().abs() < 10.0 { 5000 } else { 0 }})
            };
            indices.split(';').map(waypoint).collect()
        };
        let sources = waypoints("sources=");
        let destinations = waypoints("destinations=");
        let cells = vec![vec![1; destinations.len()]; sources.len()];
        let table = json!({"code": "Ok", "durations": cells, "distances": cells, "sources": sources, "destinations": destinations});
        Some((200, table.to_string()))
    });
    let spots = [town(LYON, 0.05, 10), vec![swapped(LYON), MADRID]].concat();
    let problem = parse(&day(GLOBE, &spots).set("/travel", json!({"type": "osrm"})));
    let plan = sparehaul::GivenPlan::from_json(br#"{"routes": []}"#, &problem).unwrap();
    let found = json!(sparehaul::Planner::with_osrm(&router.url).unwrap().check(&problem, &plan).unwrap().warnings);
    assert_eq!(found.each("code"), json!(["far_from_road", "far_from_others"]));
    assert!(found[1]["message"].text().starts_with(r#"task "11" is"#), "{found}");
}
