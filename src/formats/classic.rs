//! What Solomon and VRPLIB files have in common: deliveries, unsplit, by equal vehicles based at the depot.

use serde_json::{Value, json};

use crate::model::{InputError, Problem, Rounding, quoted};

/// A line that is not blank.
pub(super) struct Line<'a> {
    pub number: usize,
    pub text: &'a str,
}

/// Lines may end in any of the three ways.
pub(super) fn lines(text: &str) -> Vec<Line<'_>> {
    let lines = text.split('\n').flat_map(|line| line.trim_end_matches('\r').split('\r'));
    (1..)
        .zip(lines)
        .map(|(number, text)| Line { number, text: text.trim() })
        .filter(|line| !line.text.is_empty())
        .collect()
}

impl Line<'_> {
    pub fn error(&self, message: impl std::fmt::Display) -> InputError {
        InputError::Malformed(format!("line {}: {message}", self.number))
    }

    pub fn is_numeric(&self) -> bool {
        self.text.starts_with(|first: char| first.is_ascii_digit() || first == '-')
    }

    pub fn number(&self, word: &str) -> Result<f64, InputError> {
        word.parse()
            .ok()
            .filter(|value: &f64| value.is_finite())
            .ok_or_else(|| self.error(format!("{} is not a number", quoted(word))))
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

#[derive(Clone, Default)]
pub(super) struct Site {
    pub number: f64,
    pub location: Value,
    pub demand: f64,
    pub window: Option<[f64; 2]>,
    pub service: f64,
}

pub(super) struct Classic {
    pub depot: Site,
    pub customers: Vec<Site>,
    pub vehicles: usize,
    pub capacity: f64,
    /// Of a route, with its service times.
    pub max_length: Option<f64>,
    pub matrix: Option<Value>,
}

impl Classic {
    pub fn into_problem(self, rounding: Option<Rounding>) -> Result<Problem, InputError> {
        let task = |site: &Site| {
            let windows = site.window.map(|[earliest, latest]| [json!({"earliest": earliest, "latest": latest})]);
            let id = format!("t{}", site.number);
            json!({"id": id, "kind": "delivery", "location": site.location, "quantity": site.demand, "windows": windows, "service": site.service})
        };
        let (home, hours) = (&self.depot.location, self.depot.window);
        let span = json!({"origin": home, "destination": home, "earliest": hours.map(|h| h[0]), "latest": hours.map(|h| h[1])});
        let has_service = self.customers.iter().any(|site| site.service > 0.0);
        let limit = if has_service { "max_duration" } else { "max_distance" };
        let vehicle = |number| json!({"id": format!("v{number}"), "capacity": self.capacity, "availability": [span], limit: self.max_length});
        let problem = json!({
            "depot": {"location": home},
            "tasks": self.customers.iter().map(task).collect::<Vec<_>>(),
            "vehicles": (1..=self.vehicles.min(self.customers.len())).map(vehicle).collect::<Vec<_>>(),
            "travel": self.travel(rounding)?,
            "rules": {"split": false},
        });
        Problem::from_json(problem.to_string().as_bytes())
    }

    /// By default as in most published results.
    fn travel(&self, rounding: Option<Rounding>) -> Result<Value, InputError> {
        let usual = if self.depot.window.is_some() { Rounding::TruncateTenths } else { Rounding::Nearest };
        match (&self.matrix, rounding) {
            (None, _) => Ok(json!({"type": "euclidean", "rounding": rounding.unwrap_or(usual)})),
            (Some(cells), None | Some(Rounding::None)) => Ok(json!({"type": "matrix", "durations": cells})),
            (Some(_), Some(_)) => Err(InputError::Malformed("--rounding does not apply to EXPLICIT weights".into())),
        }
    }
}
