//! Tasks and vehicles from CSV, TSV and xlsx, as people really save them.
//!
//! A sheet is turned into the JSON that a caller could have sent, and validated like any other. Faults are then traced
//! back to their rows and columns.

mod columns;
mod dates;
mod delimited;
mod encoding;
mod numbers;
mod records;
mod values;
mod workbook;

use jiff::civil::{Date, DateTime};
use serde::{Deserialize, Serialize};
use utoipa::{IntoParams, ToSchema};

pub(crate) use columns::Subject;
pub(crate) use records::Import;

use crate::model::InputError;

/// Settles what a sheet leaves open.
#[derive(Clone, Debug, Default, PartialEq, Deserialize, IntoParams, clap::Args)]
#[into_params(parameter_in = Query)]
pub(crate) struct SheetOptions {
    /// The IANA time zone of times without an offset, such as Europe/Paris.
    #[arg(long, value_name = "ZONE")]
    pub timezone: Option<String>,
    /// Spreadsheets: the day of times without a date, as 2027-01-15.
    #[arg(long)]
    #[param(format = Date)]
    pub date: Option<String>,
    /// Spreadsheets: whether 03/04/2027 has the day or the month first.
    #[arg(long)]
    #[param(inline)]
    pub date_order: Option<DateOrder>,
    /// Spreadsheets: the decimal mark, which settles what 1,250 is.
    #[arg(long)]
    #[param(inline)]
    pub decimal: Option<Decimal>,
    /// Spreadsheets: which is meant of a local time that occurs twice.
    #[arg(long)]
    #[param(inline)]
    pub repeated_time: Option<RepeatedTime>,
    /// CSV: the encoding, such as windows-1252 or gb18030, in place of detecting it.
    #[arg(long)]
    pub encoding: Option<String>,
    /// Workbooks: the worksheet to read, if several would do.
    #[arg(long)]
    pub sheet: Option<String>,
}

#[derive(Clone, Copy, Debug, PartialEq, Deserialize, ToSchema, clap::ValueEnum)]
#[serde(rename_all = "snake_case")]
pub(crate) enum DateOrder {
    Dmy,
    Mdy,
}

#[derive(Clone, Copy, Debug, PartialEq, Deserialize, ToSchema, clap::ValueEnum)]
#[serde(rename_all = "snake_case")]
pub(crate) enum Decimal {
    Point,
    Comma,
}

#[derive(Clone, Copy, Debug, PartialEq, Deserialize, ToSchema, clap::ValueEnum)]
#[serde(rename_all = "snake_case")]
pub(crate) enum RepeatedTime {
    Earlier,
    Later,
}

/// How a sheet was understood.
#[derive(Clone, Debug, Default, Serialize, ToSchema)]
pub(crate) struct Reading {
    /// The encoding of a text file, as marked, given or detected.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub encoding: Option<&'static str>,
    /// The worksheet that was read.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub sheet: Option<String>,
    /// The columns that are no field of ours. Their cells went to `metadata`.
    #[schema(required = false)]
    pub extra_columns: Vec<String>,
}

#[derive(Clone, Debug, PartialEq)]
enum Cell {
    /// Trimmed, and never empty.
    Text(String),
    Number(f64),
    DateTime(DateTime),
    /// A time of day or a length of time, in seconds.
    Clock(f64),
    /// Such as `#N/A`.
    Error(String),
}

impl Cell {
    fn of_text(text: &str) -> Option<Self> {
        let text = text.trim_matches(|c: char| c.is_whitespace() || matches!(c, '\u{200B}' | '\u{FEFF}'));
        (!text.is_empty()).then(|| Self::Text(text.to_owned()))
    }

    fn text(&self) -> String {
        match self {
            Self::Text(text) | Self::Error(text) => text.clone(),
            Self::Number(number) => number.to_string(),
            Self::DateTime(at) => at.to_string(),
            Self::Clock(seconds) => {
                format!("{:02}:{:02}:{:02}", *seconds as u64 / 3600, *seconds as u64 / 60 % 60, *seconds as u64 % 60)
            }
        }
    }
}

/// A row that is not empty, with the cells that are not, by column.
#[derive(Debug)]
struct Row {
    /// From 1, as a spreadsheet shows it.
    number: usize,
    cells: Vec<(usize, Cell)>,
}

#[derive(Debug)]
struct Table {
    rows: Vec<Row>,
    /// Known for text files.
    delimiter: Option<u8>,
    reading: Reading,
}

/// The most that one sheet may hold.
#[derive(Clone, Copy)]
pub(crate) struct SheetLimits {
    pub rows: usize,
    /// Of a workbook once unpacked, and of all cells' text.
    pub bytes: usize,
}

#[derive(Debug, thiserror::Error)]
pub(crate) enum SheetError {
    #[error("{0}")]
    TooLarge(String),
    #[error(transparent)]
    Input(#[from] InputError),
}

fn malformed(message: impl Into<String>) -> SheetError {
    InputError::Malformed(message.into()).into()
}

/// Rows may stand above the header, and this many are searched for it.
const HEADER_SEARCH: usize = 50;
const MOST_COLUMNS: usize = 200;

impl SheetLimits {
    fn admit(&self, rows: &[Row], columns: usize) -> Result<(), SheetError> {
        if rows.len() > self.rows + HEADER_SEARCH {
            Err(SheetError::TooLarge(format!("the sheet has more than {} rows", self.rows)))
        } else if columns > MOST_COLUMNS {
            Err(SheetError::TooLarge(format!("the sheet has more than {MOST_COLUMNS} columns")))
        } else {
            Ok(())
        }
    }
}

/// Reads a workbook or delimited text, told apart by content: browsers and curl often send the wrong type.
pub(crate) fn import(
    bytes: &[u8],
    subject: Subject,
    options: &SheetOptions,
    limits: SheetLimits,
) -> Result<Import, SheetError> {
    let table = match bytes {
        [b'P', b'K', 3, 4, ..] => workbook::read(bytes, subject, options.sheet.as_deref(), limits)?,
        [0xD0, 0xCF, 0x11, 0xE0, ..] => {
            return Err(malformed("this is an old or password-protected Excel file; save it as xlsx or CSV"));
        }
        _ => delimited::read(bytes, subject, options.encoding.as_deref(), limits)?,
    };
    Ok(Import::of(table, subject, options)?)
}

impl SheetOptions {
    pub fn zone(&self) -> Result<Option<jiff::tz::TimeZone>, InputError> {
        self.timezone
            .as_deref()
            .map(crate::model::time_zone)
            .transpose()
            .map_err(|message| option_fault("timezone", &message))
    }

    fn day(&self) -> Result<Option<Date>, InputError> {
        self.date
            .as_deref()
            .map(str::parse)
            .transpose()
            .map_err(|_| option_fault("date", "expected a date such as 2027-01-15"))
    }
}

fn option_fault(option: &str, message: &str) -> InputError {
    crate::model::Fault::new("", format!("the option {option}: {message}")).into()
}
