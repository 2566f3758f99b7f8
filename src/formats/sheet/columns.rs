//! Which column is which field.

use super::{HEADER_SEARCH, Row};
use crate::model::{Fault, InputError, quoted};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Subject {
    Tasks,
    /// One row for each availability.
    Vehicles,
}

/// How a column's cells are read.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Form {
    Text,
    Kind,
    Number,
    Latitude,
    Longitude,
    Time,
    /// A length of time; a bare number counts in this many seconds.
    Length(f64),
    Flag,
    Names,
}

/// A pointer into one item's JSON, how its cells are read, and the headers that mean it, the usual one first.
type Field = (&'static str, Form, &'static str);

const EARLIEST: &str =
    "earliest from start windowstart earliesttime twstart open opens availablefrom starttime timefrom";
const LATEST: &str = "latest to until end windowend latesttime twend close closes due duedate deadline availableuntil availableto endtime timeto";

const TASK_FIELDS: [Field; 22] = [
    ("/id", Form::Text, "id task taskid order orderid orderno ordernumber ref reference"),
    ("/kind", Form::Kind, "kind type tasktype taskkind ordertype"),
    ("/location/lat", Form::Latitude, "lat latitude"),
    ("/location/lon", Form::Longitude, "lon lng long longitude"),
    ("/location/x", Form::Number, "x"),
    ("/location/y", Form::Number, "y"),
    ("/location/index", Form::Number, "index"),
    ("/quantity", Form::Number, "quantity qty demand amount"),
    ("/windows/0/earliest", Form::Time, EARLIEST),
    ("/windows/0/latest", Form::Time, LATEST),
    ("/windows/1/earliest", Form::Time, "earliest2"),
    ("/windows/1/latest", Form::Time, "latest2"),
    ("/service", Form::Length(1.0), "service servicetime serviceduration duration"),
    ("/service_per_unit", Form::Length(1.0), "serviceperunit"),
    ("/split", Form::Flag, "split"),
    ("/partial", Form::Flag, "partial"),
    ("/max_visits", Form::Number, "maxvisits"),
    ("/min_share", Form::Number, "minshare"),
    ("/priority", Form::Number, "priority prio"),
    ("/ready", Form::Time, "ready"),
    ("/requires", Form::Names, "requires requiredskills skills"),
    ("/depot", Form::Text, "depot"),
];

const VEHICLE_FIELDS: [Field; 23] = [
    ("/id", Form::Text, "id vehicle vehicleid"),
    ("/capacity", Form::Number, "capacity cap payload"),
    ("/availability/id", Form::Text, "availability availabilityid"),
    (
        "/availability/origin/lat",
        Form::Latitude,
        "originlat originlatitude startlat startlatitude fromlat lat latitude",
    ),
    (
        "/availability/origin/lon",
        Form::Longitude,
        "originlon originlng originlong originlongitude startlon startlng startlongitude fromlon fromlng lon lng long longitude",
    ),
    ("/availability/origin/x", Form::Number, "originx startx fromx x"),
    ("/availability/origin/y", Form::Number, "originy starty fromy y"),
    ("/availability/origin/index", Form::Number, "originindex index"),
    (
        "/availability/destination/lat",
        Form::Latitude,
        "destinationlat destinationlatitude destlat destlatitude endlat endlatitude tolat",
    ),
    (
        "/availability/destination/lon",
        Form::Longitude,
        "destinationlon destinationlng destinationlong destinationlongitude destlon destlng destlongitude endlon endlng endlongitude tolon tolng",
    ),
    ("/availability/destination/x", Form::Number, "destinationx destx endx tox"),
    ("/availability/destination/y", Form::Number, "destinationy desty endy toy"),
    ("/availability/destination/index", Form::Number, "destinationindex destindex"),
    ("/availability/earliest", Form::Time, EARLIEST),
    ("/availability/latest", Form::Time, LATEST),
    ("/skills", Form::Names, "skills"),
    ("/cost/fixed", Form::Number, "fixed fixedcost costfixed"),
    ("/cost/per_distance", Form::Number, "perdistance costperdistance"),
    ("/cost/per_time", Form::Number, "pertime costpertime"),
    ("/cost/detour_only", Form::Flag, "detouronly costdetouronly"),
    ("/max_distance", Form::Number, "maxdistance"),
    ("/max_duration", Form::Length(1.0), "maxduration"),
    ("/max_depot_visits", Form::Number, "maxdepotvisits"),
];

impl Subject {
    fn fields(self) -> &'static [Field] {
        if self == Self::Tasks { &TASK_FIELDS } else { &VEHICLE_FIELDS }
    }

    /// Each with the pointer that a column for it starts with.
    fn required(self) -> &'static [(&'static str, &'static str)] {
        match self {
            Self::Tasks => {
                &[("id", "/id"), ("kind", "/kind"), ("lat and lon, or x and y", "/location"), ("quantity", "/quantity")]
            }
            Self::Vehicles => &[
                ("id", "/id"),
                ("capacity", "/capacity"),
                ("origin_lat and origin_lon, or origin_x and origin_y", "/availability/origin"),
            ],
        }
    }
}

#[derive(Clone, Debug)]
pub(super) struct Column {
    pub position: usize,
    pub title: String,
    /// None sends the cells to `metadata`.
    pub field: Option<(String, Form)>,
    /// Whether the title is the field's own name and not another word for it.
    is_exact: bool,
}

impl Column {
    fn new(position: usize, title: String, subject: Subject) -> Self {
        let (name, unit) = title
            .split_once(['(', '['])
            .map_or((&*title, ""), |(name, unit)| (name, unit.trim_end_matches([')', ']'])));
        let (name, unit) = (simplified(name), simplified(unit));
        let named =
            |name: &str| subject.fields().iter().find(|(_, _, names)| names.split(' ').any(|known| known == name));
        let with_unit = || {
            ["seconds", "minutes", "mins", "min", "sec", "hours"]
                .into_iter()
                .find_map(|unit| Some((named(name.strip_suffix(unit)?)?, unit)))
        };
        let field = match named(&name)
            .map(|field| (field, &*unit))
            .or_else(|| with_unit().filter(|(field, _)| matches!(field.1, Form::Length(_))))
        {
            Some((&(pointer, Form::Length(_), _), unit)) => {
                seconds_in(unit).map(|seconds| (pointer.to_owned(), Form::Length(seconds)))
            }
            // A unit that we would have to convert, such as km, must not be passed over.
            Some((&(pointer, ..), unit))
                if !unit.is_empty()
                    && (pointer.starts_with("/cost/per") || pointer == "/max_distance" && unit != "m") =>
            {
                None
            }
            Some((&(pointer, form, _), _)) => Some((pointer.to_owned(), form)),
            None => dimension(&title, subject),
        };
        let is_exact = named(&name).is_none_or(|(_, _, names)| names.split(' ').next() == Some(&name));
        Self { position, title, field, is_exact }
    }

    pub fn pointer(&self) -> Option<&str> {
        self.field.as_ref().map(|(pointer, _)| pointer.as_str())
    }
}

fn simplified(title: &str) -> String {
    title.chars().filter(|c| c.is_alphanumeric()).flat_map(char::to_lowercase).collect()
}

fn seconds_in(unit: &str) -> Option<f64> {
    match unit {
        "" | "s" | "sec" | "secs" | "seconds" => Some(1.0),
        "min" | "mins" | "minutes" => Some(60.0),
        "h" | "hours" => Some(3600.0),
        _ => None,
    }
}

/// `quantity.kg` or `capacity:m3`.
fn dimension(title: &str, subject: Subject) -> Option<(String, Form)> {
    let (field, name) = title.split_once(['.', ':'])?;
    let key = if subject == Subject::Tasks { "quantity" } else { "capacity" };
    let name = name.trim().to_lowercase();
    let is_word = !name.is_empty() && name.chars().all(|c| c.is_alphanumeric() || c == '_');
    (simplified(field) == key && is_word).then(|| (format!("/{key}/{name}"), Form::Number))
}

fn columns_of(row: &Row, subject: Subject) -> Vec<Column> {
    row.cells.iter().map(|(position, cell)| Column::new(*position, cell.text(), subject)).collect()
}

/// The first of the top rows that names the most fields, and how many.
pub(super) fn find_header(rows: &[Row], subject: Subject) -> Option<(usize, usize)> {
    let known = |row: &Row| columns_of(row, subject).iter().filter(|column| column.field.is_some()).count();
    rows.iter()
        .take(HEADER_SEARCH)
        .map(known)
        .enumerate()
        .rev()
        .max_by_key(|&(_, known)| known)
        .filter(|&(_, known)| known > 0)
}

pub(super) struct Header {
    /// A position among the table's rows.
    pub row: usize,
    pub columns: Vec<Column>,
}

impl Header {
    pub fn find(rows: &[Row], subject: Subject) -> Result<Self, InputError> {
        let needed = || subject.required().iter().map(|&(name, _)| name).collect::<Vec<_>>().join("; ");
        let (row, _) = find_header(rows, subject)
            .ok_or_else(|| Fault::new("", format!("no header row found; the columns needed are: {}", needed())))?;
        let mut columns = columns_of(&rows[row], subject);
        // Beside `id`, a column such as `order` is just another column.
        let exact: Vec<_> = columns
            .iter()
            .filter(|column| column.is_exact)
            .filter_map(|column| column.pointer().map(str::to_owned))
            .collect();
        for column in columns.iter_mut().filter(|column| !column.is_exact) {
            column.field.take_if(|(pointer, _)| exact.contains(pointer));
        }

        let mut messages = Vec::new();
        for (position, column) in columns.iter().enumerate() {
            let clashes = |other: &&Column| match (other.pointer(), column.pointer()) {
                (Some(a), Some(b)) => {
                    a == b || [(a, b), (b, a)].iter().any(|(whole, part)| part.starts_with(&format!("{whole}/")))
                }
                _ => other.title == column.title,
            };
            if let Some(other) = columns[..position].iter().find(clashes) {
                messages.push(format!(
                    "the columns {} and {} mean the same; rename one",
                    quoted(&other.title),
                    quoted(&column.title)
                ));
            }
        }
        let has = |prefix: &str| columns.iter().filter_map(Column::pointer).any(|pointer| pointer.starts_with(prefix));
        messages.extend(
            subject
                .required()
                .iter()
                .filter(|(_, prefix)| !has(prefix))
                .map(|(name, _)| format!("no column for {name}")),
        );
        let number = rows[row].number;
        let faults: Vec<_> = messages.into_iter().map(|message| Fault::in_sheet(number, None, "", &message)).collect();
        if faults.is_empty() { Ok(Self { row, columns }) } else { Err(InputError::Invalid(faults)) }
    }
}
