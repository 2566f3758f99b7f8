//! Solomon's format.

use serde_json::json;

use super::classic::{Classic, Line, Site, malformed};
use crate::model::InputError;

pub(super) fn read(lines: &[Line]) -> Result<Classic, InputError> {
    let after = |word: &str| {
        lines.iter().rposition(|line| line.text.to_uppercase().contains(word)).map_or(&[][..], |at| &lines[at + 1..])
    };
    let fleet = after("CAPACITY").first().ok_or(malformed("the vehicles' number and capacity are missing"))?;
    let [vehicles, capacity] = fleet.row("number of vehicles, capacity")?;
    let site = |line: &Line| {
        let [number, x, y, demand, earliest, latest, service] =
            line.row("number, x, y, demand, ready time, due date, service time")?;
        Ok(Site { number, location: json!({"x": x, "y": y}), demand, window: Some([earliest, latest]), service })
    };
    let mut customers = after("CUST").iter().map(site).collect::<Result<Vec<_>, InputError>>()?;
    if customers.is_empty() {
        return Err(malformed("the table of customers is empty; its first row is the depot"));
    }
    let depots = vec![customers.remove(0)];
    Ok(Classic { depots, customers, vehicles: vehicles as usize, capacity, ..Classic::default() })
}
