//! Reading the files that a command names.

use std::io::Read;
use std::path::Path;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use serde_json::{Value, json};

use super::Failure;
use crate::formats::sheet::{self, SheetLimits, SheetOptions, Subject};
use crate::model::read::{Id, Node};
use crate::model::{Limits, Problem, Rounding, Task, Vehicle};

const SHEET_LIMITS: SheetLimits = SheetLimits { rows: Limits::LOCAL.tasks, bytes: 1 << 30 };

#[derive(Clone, Copy, clap::Args)]
pub(super) struct Legs {
    /// How the legs of a Solomon or VRPLIB file are rounded; CMT, Taillard and Golden are published with none
    /// [default: truncate_tenths with time windows, else nearest]
    #[arg(long, value_name = "HOW", value_parser = PossibleValuesParser::new(["none", "nearest", "truncate_tenths"]).map(rounding_named))]
    rounding: Option<Rounding>,
}

fn rounding_named(name: String) -> Rounding {
    match name.as_str() {
        "nearest" => Rounding::Nearest,
        "truncate_tenths" => Rounding::TruncateTenths,
        _ => Rounding::None,
    }
}

/// Puts the file's name before each line of an error.
pub(super) fn in_file<E: ToString>(path: &Path) -> impl Fn(E) -> Failure {
    let name = if path == "-" { "standard input".into() } else { path.display().to_string() };
    move |error| {
        Failure::BadInput(
            error.to_string().lines().map(|line| format!("{name}: {line}")).collect::<Vec<_>>().join("\n"),
        )
    }
}

pub(super) fn bytes(path: &Path) -> Result<Vec<u8>, Failure> {
    let mut bytes = Vec::new();
    if path == "-" { std::io::stdin().read_to_end(&mut bytes).map(|_| bytes) } else { std::fs::read(path) }
        .map_err(in_file(path))
}

pub(super) fn problem(path: &Path, legs: Legs) -> Result<Problem, Failure> {
    if path
        .extension()
        .is_some_and(|ending| ["csv", "tsv", "xlsx"].iter().any(|sheet| ending.eq_ignore_ascii_case(sheet)))
    {
        return Err(in_file(path)("a spreadsheet of tasks is solved with --vehicles FILE and --depot LAT,LON"));
    }
    crate::formats::read_problem(&bytes(path)?, legs.rounding).map_err(in_file(path))
}

/// A problem from two spreadsheets. `depot` is written as the tasks' locations are.
pub(super) fn from_sheets(
    [tasks, vehicles]: [&Path; 2],
    depot: &str,
    options: &SheetOptions,
    on_roads: bool,
) -> Result<Problem, Failure> {
    let most = Limits::LOCAL.tasks;
    let tasks = sheet_items(tasks, Subject::Tasks, options, |node| {
        node.list_with_ids(most, |object| {
            object.ignore(&["depot"]);
            Task::read_fields(object)
        })
    });
    let vehicles = sheet_items(vehicles, Subject::Vehicles, options, |node| {
        node.list_with_ids(most, |object| {
            let id = object.required("id").map(|Id(id)| id);
            Vehicle::read_named(object, id, most)
        })
    });
    let (tasks, vehicles) = match (tasks, vehicles) {
        (Err(Failure::BadInput(first)), Err(Failure::BadInput(second))) => {
            return Err(Failure::BadInput(format!("{first}\n{second}")));
        }
        (tasks, vehicles) => (tasks?, vehicles?),
    };
    let on_plane = tasks
        .first()
        .map(|task| task.location)
        .or_else(|| Some(vehicles.first()?.availability.first()?.origin))
        .is_some_and(|at| at.x.is_some());
    let problem = json!({
        "depot": {"location": depot_location(depot, on_plane)?},
        "travel": on_roads.then(|| json!({"type": "osrm"})),
        "timezone": options.timezone,
        "tasks": tasks,
        "vehicles": vehicles,
    });
    Problem::from_json(problem.to_string().as_bytes()).map_err(|error| Failure::BadInput(error.to_string()))
}

fn sheet_items<T>(
    path: &Path,
    subject: Subject,
    options: &SheetOptions,
    read: impl FnOnce(&Node) -> Option<T>,
) -> Result<T, Failure> {
    let mut import = sheet::import(&bytes(path)?, subject, options, SHEET_LIMITS).map_err(in_file(path))?;
    let items = import.validate(read).map_err(in_file(path))?;
    if let Some(encoding) = import.reading.encoding.filter(|encoding| !encoding.starts_with("UTF")) {
        eprintln!("sparehaul: {}: read as {encoding}; --encoding names another", path.display());
    }
    if !import.reading.extra_columns.is_empty() {
        eprintln!("sparehaul: {}: kept as metadata: {:?}", path.display(), import.reading.extra_columns);
    }
    Ok(items)
}

fn depot_location(text: &str, on_plane: bool) -> Result<Value, Failure> {
    let [first, second] = if on_plane { ["x", "y"] } else { ["lat", "lon"] };
    let numbers =
        text.split_once(',').and_then(|(a, b)| a.trim().parse::<f64>().ok().zip(b.trim().parse::<f64>().ok()));
    numbers
        .map(|(a, b)| json!({first: a, second: b}))
        .ok_or_else(|| Failure::BadInput(format!("--depot must be two numbers: {first},{second}")))
}
