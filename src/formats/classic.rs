//! What Solomon and VRPLIB files have in common: deliveries, unsplit, by equal vehicles based at a depot.

use serde_json::{Value, json};

use crate::model::{InputError, Problem, Rounding, quoted};

pub(super) fn malformed(message: impl Into<String>) -> InputError {
    InputError::Malformed(message.into())
}

/// A line that is not blank.
pub(super) struct Line<'a> {
    pub number: usize,
    pub text: &'a str,
}

/// Lines may end in any of the three ways.
pub(super) fn lines(text: &str) -> Vec<Line<'_>> {
    let lines = text.split('\n').flat_map(|line| line.trim_end_matches('\r').split('\r'));
    let numbered = (1..).zip(lines).map(|(number, text)| Line { number, text: text.trim() });
    numbered.filter(|line| !line.text.is_empty()).collect()
}

impl Line<'_> {
    pub fn error(&self, message: impl std::fmt::Display) -> InputError {
        malformed(format!("line {}: {message}", self.number))
    }

    pub fn is_numeric(&self) -> bool {
        self.text.starts_with(|first: char| first.is_ascii_digit() || first == '-')
    }

    pub fn number(&self, word: &str) -> Result<f64, InputError> {
        let finite = word.parse().ok().filter(|value: &f64| value.is_finite());
        finite.ok_or_else(|| self.error(format!("{} is not a number", quoted(word))))
    }

    pub fn numbers(&self) -> Result<Vec<f64>, InputError> {
        self.text.split_whitespace().map(|word| self.number(word)).collect()
    }

    /// Exactly `N` numbers, which `meaning` names.
    pub fn row<const N: usize>(&self, meaning: &str) -> Result<[f64; N], InputError> {
        self.numbers()?
            .try_into()
            .map_err(|found: Vec<_>| self.error(format!("expected {N} numbers ({meaning}), found {}", found.len())))
    }
}

pub(super) struct Site {
    pub number: f64,
    pub location: Value,
    pub demand: f64,
    pub window: Option<[f64; 2]>,
    pub service: f64,
}

#[derive(Default)]
pub(super) struct Classic {
    /// At least one.
    pub depots: Vec<Site>,
    /// For each vehicle, the position of the depot that it keeps to. Empty with one depot.
    pub homes: Vec<usize>,
    pub customers: Vec<Site>,
    pub vehicles: usize,
    pub capacity: f64,
    /// Of a route, with its service times.
    pub max_length: Option<f64>,
    pub max_duration: Option<f64>,
    pub matrix: Option<Value>,
}

impl Classic {
    pub fn into_problem(self, rounding: Option<Rounding>) -> Result<Problem, InputError> {
        let task = |site: &Site| {
            let windows = site.window.map(|[earliest, latest]| [json!({"earliest": earliest, "latest": latest})]);
            let id = format!("t{}", site.number);
            json!({"id": id, "kind": "delivery", "location": site.location, "quantity": site.demand, "windows": windows, "service": site.service})
        };
        // Those that keep to a depot are not interchangeable.
        let fleet = if self.homes.is_empty() { self.vehicles.min(self.customers.len()) } else { self.homes.len() };
        let mut problem = json!({
            "tasks": self.customers.iter().map(task).collect::<Vec<_>>(),
            "vehicles": (0..fleet).map(|position| self.vehicle(position)).collect::<Vec<_>>(),
            "travel": self.travel(rounding)?,
            "rules": {"split": false},
        });
        match &self.depots[..] {
            [only] => problem["depot"] = json!({"location": only.location}),
            several => {
                let named = |depot: &Site| json!({"id": depot_id(depot), "location": depot.location});
                problem["depots"] = several.iter().map(named).collect();
            }
        }
        Problem::from_json(problem.to_string().as_bytes())
    }

    fn vehicle(&self, position: usize) -> Value {
        let home = self.homes.get(position).map(|&home| &self.depots[home]);
        let Site { location, window, .. } = home.unwrap_or(&self.depots[0]);
        let span = json!({"origin": location, "destination": location, "earliest": window.map(|w| w[0]), "latest": window.map(|w| w[1])});
        let has_service = self.customers.iter().any(|site| site.service > 0.0);
        let (max_distance, length_in_time) =
            if has_service { (None, self.max_length) } else { (self.max_length, None) };
        json!({
            "id": format!("v{}", position + 1),
            "capacity": self.capacity,
            "availability": [span],
            "depots": home.map(|depot| [depot_id(depot)]),
            "max_distance": max_distance,
            "max_duration": length_in_time.into_iter().chain(self.max_duration).reduce(f64::min),
        })
    }

    /// By default as in most published results.
    fn travel(&self, rounding: Option<Rounding>) -> Result<Value, InputError> {
        let usual = if self.depots[0].window.is_some() { Rounding::TruncateTenths } else { Rounding::Nearest };
        match (&self.matrix, rounding) {
            (None, _) => Ok(json!({"type": "euclidean", "rounding": rounding.unwrap_or(usual)})),
            (Some(cells), None | Some(Rounding::None)) => Ok(json!({"type": "matrix", "durations": cells})),
            (Some(_), Some(_)) => Err(malformed("--rounding does not apply to EXPLICIT weights")),
        }
    }
}

fn depot_id(depot: &Site) -> String {
    format!("d{}", depot.number)
}
