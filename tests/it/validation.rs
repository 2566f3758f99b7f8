//! Bad input gets every fault at once, each at its pointer.

use serde_json::{Value, json};
use sparehaul::{InputError, Problem};

use crate::breaks::lunch;
use crate::support::{Json, at, parse, problem, task, vehicle};

fn base() -> Value {
    problem([task("a", "delivery", 1, 5), task("b", "pickup", 2, 5)], [vehicle("v", 9)])
}

pub fn faults(json: &str) -> Vec<(String, String)> {
    match Problem::from_json(json.as_bytes()) {
        Err(InputError::Invalid(faults)) => faults.into_iter().map(|fault| (fault.pointer, fault.message)).collect(),
        other => panic!("{other:?} for {json}"),
    }
}

#[test]
fn each_fault_is_named_at_its_pointer() {
    let route = |stops: Value, locked: usize| json!({"routes": [{"vehicle": "v", "stops": stops, "locked": locked}]});
    let span = vehicle("", 0)["availability"][0].clone();
    // The place to change, its new value, where below it the fault lies, and a part of the message.
    let cases = [
        ("/tasks/0/servcie", json!(1), "", r#"did you mean "service"?"#),
        ("/tasks/1/id", json!("a"), "", "duplicate id"),
        ("/tasks/0/id", json!(""), "", "1 to 200"),
        ("/tasks/0/id", json!("a\0"), "", "NUL"),
        ("/tasks/0/kind", json!("Delivery"), "", r#"did you mean "delivery"?"#),
        ("/tasks/0/quantity", json!(-1), "", "negative"),
        ("/tasks/0/quantity", json!("5"), "", "found text"),
        ("/tasks/0/quantity", Value::Null, "", "required"),
        ("/tasks/1/quantity", json!({"kg": 1}), "", "mixed styles"),
        ("/tasks/0/parcels", json!([{"id": "p", "size": 1}]), "", "not both"),
        ("/tasks/0/metadata", (0..65).fold(json!(0), |inner, _| json!([inner])), "", "deeper than 64"),
        ("/tasks/0/priority", json!(101), "", "0 to 100"),
        ("/tasks/0/max_visits", json!(1.5), "", "whole"),
        ("/tasks/1/ready", json!(5), "", "deliveries and shipments only"),
        ("/tasks/0/windows", json!([{"earliest": 9, "latest": 3}]), "/0", "before it starts"),
        ("/tasks/0/windows", json!([{"latest": 1_800_000_000_000u64}]), "/0/latest", "milliseconds"),
        ("/tasks/0/windows", json!([{"latest": "2027-01-15T08:00:00"}]), "/0/latest", "no offset"),
        ("/vehicles/0/availability/0/latest", json!("2027-01-15T08:00:00Z"), "", "mixed styles"),
        ("/tasks/0/location", json!({"lat": 1, "lon": 2}), "", "mixed styles"),
        ("/tasks/0/location", json!({"x": 1}), "/y", "required"),
        ("/vehicles/0/availability", json!([]), "", "at least one"),
        ("/tasks/0/late_cost", json!(2), "", "needs due"),
        ("/tasks/0/share_step", json!(0), "", "at least 0.001"),
        ("/tasks/0/skip_cost", json!(-1), "", "negative"),
        ("/rules", json!({"balance": 1.5}), "/balance", "0 to 1"),
        ("/vehicles/0/speed_factor", json!(0), "", "0.01 to 100"),
        ("/vehicles/0/profile", json!("bike"), "", r#"profiles has no "bike""#),
        ("/profiles", json!({"bike": {"type": "euclidean", "speed": 0}}), "/bike/speed", "more than 0"),
        ("/vehicles/0/cost", json!({"overtime": {"after": 8}}), "/overtime/per_time", "required"),
        ("/vehicles/0/availability/0/breaks", json!([lunch(1, 2), lunch(5, 6)]), "/1/id", "duplicate id"),
        (
            "/vehicles/0/availability/0/breaks",
            json!([lunch(1, 2).set("/windows", json!([]))]),
            "/0/windows",
            "at least one",
        ),
        ("/vehicles/0/availability/0/breaks", (0..4).map(|id| lunch(id, 9).set("/id", id)).collect(), "", "at most 3"),
        ("/vehicles/0/availability", json!([span, span]), "/1", "overlaps"),
        ("/travel", json!({"type": "euclidean", "speed": 0}), "/speed", "more than 0"),
        ("/travel", json!({"type": "euclidean", "url": "x"}), "/url", "unknown key"),
        ("/timezone", json!("Mars/Olympus"), "", "IANA"),
        ("/search", json!({"threads": 0}), "/threads", "must be 1 to"),
        ("/current", json!({"routes": [{"vehicle": "w", "stops": []}]}), "/routes/0/vehicle", "no vehicle"),
        ("/current", route(json!([]), 1), "/routes/0/locked", "more than"),
        ("/current", route(json!([{"type": "pickup", "task": "a"}]), 0), "/routes/0/stops/0", "not a pickup"),
        ("/current", route(json!([{"type": "pickup", "task": "b", "quantity": 6}]), 1), "/routes", "than the task has"),
    ];
    for (place, value, below, part) in cases {
        let found = faults(&base().set(place, value).to_string());
        assert!(
            matches!(&found[..], [(pointer, message)] if *pointer == format!("{place}{below}") && message.contains(part)),
            "{place}: {found:?}"
        );
    }
}

#[test]
fn all_faults_come_at_once() {
    let json = r#"{"depot": {"location": {"index": 2, "lat": 91, "lon": 0}}, "vehicles": [{"id": 1, "id": 2}],
        "tasks": [{"id": "a", "kind": "pickup", "location": {"index": 0}, "quantity": 1e999, "a/b": 1}],
        "travel": {"type": "matrix", "durations": [[0, -1], [0]]}}"#;
    let pointers: Vec<_> = faults(json).into_iter().map(|(pointer, _)| pointer).collect();
    let expected = "/travel/durations/0/1 /travel/durations/1 /depot/location/lat /depot/location/index /tasks/0/quantity /tasks/0/a~1b \
                    /vehicles/0/id /vehicles/0/availability /vehicles/0/capacity";
    assert_eq!(pointers.join(" "), expected);
}

#[test]
fn a_dimension_that_no_vehicle_has_is_taken_for_a_typo() {
    let found =
        faults(&problem([task("a", "pickup", 1, json!({"kgs": 1}))], [vehicle("v", json!({"kg": 1}))]).to_string());
    assert_eq!(
        found,
        [("/tasks/0/quantity".into(), r#"no vehicle has a capacity in "kgs"; did you mean "kg"?"#.into())]
    );
}

#[test]
fn a_local_time_that_occurs_twice_or_never_is_refused() {
    for (time, part) in [("2027-10-31T02:30:00", "twice"), ("2027-03-28T02:30:00", "skip")] {
        let problem = problem([], [])
            .with(json!({"timezone": "Europe/Paris", "depot": {"location": at(0, 0), "windows": [{"latest": time}]}}));
        assert!(faults(&problem.to_string())[0].1.contains(part));
    }
}

#[test]
fn marks_and_utf_16_read_the_same_and_broken_text_is_refused() {
    let clean = base().set("/tasks/0/id", "Café 北");
    let (text, expected) = (clean.to_string(), json!(parse(&clean)));
    let utf16 = |mark: &str, bytes: fn(u16) -> [u8; 2]| {
        format!("{mark}{text}").encode_utf16().flat_map(bytes).collect::<Vec<_>>()
    };
    for bytes in [
        format!("\u{FEFF}{text}").into(),
        utf16("\u{FEFF}", u16::to_le_bytes),
        utf16("\u{FEFF}", u16::to_be_bytes),
        utf16("", u16::to_le_bytes),
    ] {
        assert_eq!(json!(Problem::from_json(&bytes).unwrap()), expected);
    }
    for (bytes, part) in [
        (&b"{\n\"caf\xE9\": 1}"[..], "line 2 is not valid UTF-8"),
        (b"{", "not JSON"),
        (&[b'['; 100_000], "deeper than 100"),
    ] {
        assert!(matches!(Problem::from_json(bytes), Err(InputError::Malformed(message)) if message.contains(part)));
    }
}
