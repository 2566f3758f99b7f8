//! Examples that work when they are tried in order.

use serde_json::{Value, json};
use utoipa::openapi::RefOr;
use utoipa::openapi::path::{Operation, ParameterBuilder, ParameterIn};

/// Who reads the spec.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Audience {
    /// Postman and the like, which send every optional parameter, and make a value up where there is no example.
    Importer,
    /// The page at `/docs`, which leaves a parameter out unless it has an example.
    Browser,
}

/// The bodies are parts of the README's.
pub(super) fn example(name: &str) -> Value {
    let problem: Value =
        serde_json::from_str(include_str!("../../examples/problem.json")).expect("the example is JSON");
    match name {
        "problem" => problem,
        "select" => {
            json!({"select": {"depot": "main", "now": "2027-01-15T07:00:00+01:00"}, "search": {"time_limit": 1}})
        }
        "availability" => {
            json!({"id": "evening", "origin": problem["depot"]["location"], "earliest": "2027-01-15T18:00:00+01:00", "latest": "2027-01-15T21:00:00+01:00"})
        }
        "tenant" => json!({"id": "north", "name": "North Couriers", "limits": {"queued_jobs": 100, "tasks": 5000}}),
        "check" => {
            let route = json!({"vehicle": "van", "stops": [{"type": "depot"}, {"type": "delivery", "task": "bakery"}]});
            json!({"problem": problem, "plan": {"routes": [route]}})
        }
        part => problem[part].clone(),
    }
}

/// Gives the optional parameters of the `operation` at `path` values that do no harm.
pub(super) fn fill_in_parameters(path: &str, operation: &mut Operation) {
    for parameter in operation.parameters.iter_mut().flatten() {
        if let RefOr::T(parameter) = parameter
            && parameter.parameter_in != ParameterIn::Path
        {
            let example = harmless_value(path, &parameter.name);
            *parameter = ParameterBuilder::from(parameter.clone()).example(example).build();
        }
    }
}

/// None where any value that the schema allows will do.
fn harmless_value(path: &str, parameter: &str) -> Option<Value> {
    Some(match parameter {
        "cursor" | "after" | "sheet" => json!(""),
        "map" => json!([""]),
        "mode" => json!("create"),
        "wait" if path == "/v1/events" => json!(0),
        "wait" => json!(30),
        "age" => json!(0),
        "format" => json!("json"),
        "timezone" => json!("Europe/Paris"),
        "date" => json!("2027-01-15"),
        "encoding" => json!("utf-8"),
        "depot" => json!("main"),
        "vehicle" => json!("van"),
        "from" => json!("now"),
        "to" => json!("2100-01-01"),
        "type" => json!(["*"]),
        "dry_run" | "ended" | "to_tell" | "unconfirmed" => json!(false),
        "If-Match" => json!("*"),
        "Sparehaul-Tenant" => json!("default"),
        // Postman puts a new id here each time.
        "Idempotency-Key" => json!("{{$guid}}"),
        _ => return None,
    })
}
