//! The VRPLIB format, for CVRP and VRPTW with one depot or several.

use std::collections::HashMap;

use serde_json::{Value, json};

use super::classic::{Classic, Line, Site, malformed};
use crate::model::{InputError, quoted};

const TYPES: [&str; 6] = ["CVRP", "DCVRP", "VRPTW", "CVRPTW", "MDVRP", "MDVRPTW"];
const KEYS: [&str; 13] = [
    "NAME",
    "COMMENT",
    "TYPE",
    "DIMENSION",
    "VEHICLES",
    "VEHICLES_MAX_DURATION",
    "CAPACITY",
    "DISTANCE",
    "SERVICE_TIME",
    "EDGE_WEIGHT_TYPE",
    "EDGE_WEIGHT_FORMAT",
    "NODE_COORD_TYPE",
    "DISPLAY_DATA_TYPE",
];
const SECTIONS: [&str; 8] =
    ["NODE_COORD", "DEMAND", "TIME_WINDOW", "SERVICE_TIME", "EDGE_WEIGHT", "DEPOT", "VEHICLES_DEPOT", "DISPLAY_DATA"];

#[derive(Default)]
struct File<'a> {
    keys: HashMap<String, (&'a Line<'a>, &'a str)>,
    sections: HashMap<String, &'a [Line<'a>]>,
}

pub(super) fn read(lines: &[Line]) -> Result<Classic, InputError> {
    let file = File::split(lines)?;
    if let Some((line, kind)) = file.keys.get("TYPE").filter(|(_, kind)| !TYPES.contains(&&*kind.to_uppercase())) {
        return Err(line.error(format!("TYPE {} is not supported; CVRP, VRPTW, MDVRP and MDVRPTW are", quoted(kind))));
    }
    let demands = file.table::<2>("DEMAND", "node, demand")?.ok_or_else(|| missing("DEMAND_SECTION"))?;
    let windows = file.table::<3>("TIME_WINDOW", "node, earliest, latest")?;
    let services = file.table::<2>("SERVICE_TIME", "node, service time")?;
    let coordinates = file.table::<3>("NODE_COORD", "node, x, y")?;
    let (service, matrix) = (file.number("SERVICE_TIME")?.unwrap_or(0.0), file.matrix(demands.len())?);
    if matrix.is_none() && coordinates.is_none() {
        return Err(missing("NODE_COORD_SECTION"));
    }
    let site = |node: usize| {
        let point = coordinates.as_ref().map(|rows| rows[node]);
        Site {
            number: node as f64,
            location: json!({"x": point.map(|p| p[1]), "y": point.map(|p| p[2]), "index": matrix.as_ref().map(|_| node)}),
            demand: demands[node][1],
            window: windows.as_ref().map(|rows| [rows[node][1], rows[node][2]]),
            service: services.as_ref().map_or(service, |rows| rows[node][1]),
        }
    };
    let depots = file.depots(demands.len())?;
    let customers: Vec<_> = (0..demands.len()).filter(|node| !depots.contains(node)).map(&site).collect();
    Ok(Classic {
        homes: file.homes(&depots)?,
        depots: depots.into_iter().map(site).collect(),
        vehicles: file.number("VEHICLES")?.map_or(customers.len(), |count| count as usize),
        customers,
        capacity: file.number("CAPACITY")?.ok_or_else(|| missing("CAPACITY"))?,
        max_length: file.number("DISTANCE")?,
        max_duration: file.number("VEHICLES_MAX_DURATION")?,
        matrix,
    })
}

fn missing(what: &str) -> InputError {
    malformed(format!("{what} is missing"))
}

impl<'a> File<'a> {
    fn split(mut lines: &'a [Line<'a>]) -> Result<Self, InputError> {
        let mut file = Self::default();
        while let Some((line, rest)) = lines.split_first().filter(|(line, _)| !line.text.eq_ignore_ascii_case("EOF")) {
            let (key, value) = line.text.split_once(':').unwrap_or((line.text, ""));
            let (key, rows) = (key.trim().to_uppercase(), rest.iter().take_while(|row| row.is_numeric()).count());
            lines = rest;
            match key.strip_suffix("_SECTION") {
                Some(name) if SECTIONS.contains(&name) => {
                    file.sections.insert(name.to_owned(), &rest[..rows]);
                    lines = &rest[rows..];
                }
                None if KEYS.contains(&key.as_str()) => _ = file.keys.insert(key, (line, value.trim())),
                _ => return Err(line.error(format!("{} is not supported", quoted(&key)))),
            }
        }
        Ok(file)
    }

    fn number(&self, key: &str) -> Result<Option<f64>, InputError> {
        self.keys.get(key).map(|(line, value)| line.number(value)).transpose()
    }

    /// A section with one row for each node, in order.
    fn table<const N: usize>(&self, name: &str, meaning: &str) -> Result<Option<Vec<[f64; N]>>, InputError> {
        let Some(lines) = self.sections.get(name) else { return Ok(None) };
        let dimension = self.number("DIMENSION")?.filter(|&nodes| nodes >= 1.0).ok_or_else(|| missing("DIMENSION"))?;
        if lines.len() as f64 != dimension {
            return Err(malformed(format!("{name}_SECTION has {} rows, and DIMENSION is {dimension}", lines.len())));
        }
        let row = |(node, line): (u32, &Line)| {
            let row: [f64; N] = line.row(meaning)?;
            if row[0] == f64::from(node) { Ok(row) } else { Err(line.error(format!("expected node {node}"))) }
        };
        (1..).zip(*lines).map(row).collect::<Result<_, _>>().map(Some)
    }

    fn all_numbers(&self, name: &str) -> Result<Vec<f64>, InputError> {
        let lines = self.sections.get(name).copied().unwrap_or_default();
        Ok(lines.iter().map(Line::numbers).collect::<Result<Vec<_>, _>>()?.concat())
    }

    /// Their nodes, from 0.
    fn depots(&self, nodes: usize) -> Result<Vec<usize>, InputError> {
        let listed = self.all_numbers("DEPOT")?;
        let mut depots = Vec::new();
        for &node in listed.strip_suffix(&[-1.0]).unwrap_or(&listed) {
            let is_node = node.fract() == 0.0 && (1.0..=nodes as f64).contains(&node);
            if !is_node || depots.contains(&(node as usize - 1)) {
                return Err(malformed(format!("DEPOT_SECTION names {node} twice, or it is no node")));
            }
            depots.push(node as usize - 1);
        }
        Ok(if depots.is_empty() { vec![0] } else { depots })
    }

    /// For each vehicle, the position of its own among several `depots`.
    fn homes(&self, depots: &[usize]) -> Result<Vec<usize>, InputError> {
        if depots.len() == 1 {
            return Ok(Vec::new());
        }
        let lines = self.sections.get("VEHICLES_DEPOT").filter(|lines| !lines.is_empty());
        let lines = lines.ok_or_else(|| missing("with several depots, VEHICLES_DEPOT_SECTION"))?;
        if let Some(count) = self.number("VEHICLES")?.filter(|&count| count != lines.len() as f64) {
            let message = format!("VEHICLES_DEPOT_SECTION has {} rows, and VEHICLES is {count}", lines.len());
            return Err(malformed(message));
        }
        let home = |(vehicle, line): (u32, &Line)| {
            let [number, node] = line.row("vehicle, depot")?;
            if number != f64::from(vehicle) {
                return Err(line.error(format!("expected vehicle {vehicle}")));
            }
            let position = depots.iter().position(|&depot| (depot + 1) as f64 == node);
            position.ok_or_else(|| line.error(format!("node {node} is not in DEPOT_SECTION")))
        };
        (1..).zip(*lines).map(home).collect()
    }

    fn matrix(&self, nodes: usize) -> Result<Option<Value>, InputError> {
        let word = |key| self.keys.get(key).map(|(_, value)| value.to_uppercase()).unwrap_or_default();
        let cells = self.all_numbers("EDGE_WEIGHT")?;
        let triangle = |rows: usize| rows * (rows - 1) / 2;
        let in_full = |row: usize, column: usize| cells[row * nodes + column];
        let in_lower_rows = |a: usize, b: usize| if a == b { 0.0 } else { cells[triangle(a.max(b)) + a.min(b)] };
        let cell: &dyn Fn(usize, usize) -> f64 = match (&*word("EDGE_WEIGHT_TYPE"), &*word("EDGE_WEIGHT_FORMAT")) {
            ("EUC_2D" | "", _) => return Ok(None),
            ("EXPLICIT", "FULL_MATRIX") if cells.len() == nodes * nodes => &in_full,
            ("EXPLICIT", "LOWER_ROW") if cells.len() == triangle(nodes) => &in_lower_rows,
            _ => return Err(malformed("edge weights must be EUC_2D, or a complete EXPLICIT FULL_MATRIX or LOWER_ROW")),
        };
        Ok(Some((0..nodes).map(|row| (0..nodes).map(|column| cell(row, column)).collect::<Value>()).collect()))
    }
}
