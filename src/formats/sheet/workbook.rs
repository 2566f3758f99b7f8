//! Excel workbooks (xlsx).

use std::io::{self, Cursor, Read};

use calamine::{DataRef, Reader, SheetType, SheetVisible, Xlsx};
use jiff::civil::DateTime;

use super::columns::{Header, Subject};
use super::{Cell, Reading, Row, SheetError, SheetLimits, Table, malformed, option_fault};
use crate::model::quoted;

type Workbook<'a> = Xlsx<Cursor<&'a [u8]>>;

pub(super) fn read(
    bytes: &[u8],
    subject: Subject,
    wanted: Option<&str>,
    limits: SheetLimits,
) -> Result<Table, SheetError> {
    refuse_if_too_large(bytes, limits.bytes)?;
    let mut workbook = Workbook::new(Cursor::new(bytes)).map_err(unreadable)?;
    let sheets = workbook.sheets_metadata().iter().filter(|sheet| sheet.typ == SheetType::WorkSheet);
    let is_candidate =
        |sheet: &&calamine::Sheet| wanted.map_or(sheet.visible == SheetVisible::Visible, |name| name == sheet.name);
    let names: Vec<_> = sheets.filter(is_candidate).map(|sheet| sheet.name.clone()).collect();
    let mut fitting = Vec::new();
    for name in &names {
        if Header::find(&rows(&mut workbook, name, limits, true)?, subject).is_ok() {
            fitting.push(name);
        }
    }
    let list = |names: &[&String]| names.iter().map(|name| quoted(name)).collect::<Vec<_>>().join(", ");
    let name = match (&fitting[..], names.first()) {
        (&[only], _) | ([], Some(only)) => only,
        ([], None) => {
            return Err(option_fault(
                "sheet",
                &format!("must be one of {}", list(&workbook.sheet_names().iter().collect::<Vec<_>>())),
            )
            .into());
        }
        (several, _) => {
            return Err(option_fault("sheet", &format!("is needed to choose among {}", list(several))).into());
        }
    };
    let rows = rows(&mut workbook, name, limits, false)?;
    Ok(Table { rows, delimiter: None, reading: Reading { sheet: Some(name.clone()), ..Reading::default() } })
}

fn unreadable(error: impl std::fmt::Display) -> SheetError {
    malformed(format!("not a readable xlsx workbook: {error}"))
}

/// An archive can lie about its sizes, so after those it is unpacked to nowhere, up to the limit.
fn refuse_if_too_large(bytes: &[u8], limit: usize) -> Result<(), SheetError> {
    let too_large = || SheetError::TooLarge(format!("the workbook unpacks to more than {limit} bytes"));
    let mut archive = zip::ZipArchive::new(Cursor::new(bytes)).map_err(unreadable)?;
    if archive.decompressed_size().is_some_and(|size| size > limit as u128) {
        return Err(too_large());
    }
    let mut left = limit as u64;
    for index in 0..archive.len() {
        let size = io::copy(&mut archive.by_index(index).map_err(unreadable)?.take(left + 1), &mut io::sink())
            .map_err(unreadable)?;
        left = left.checked_sub(size).ok_or_else(too_large)?;
    }
    Ok(())
}

/// Streams the cells, so that one stray cell far away costs nothing.
fn rows(workbook: &mut Workbook, name: &str, limits: SheetLimits, top_only: bool) -> Result<Vec<Row>, SheetError> {
    let mut cells = workbook.worksheet_cells_reader(name).map_err(unreadable)?;
    let (mut rows, mut text_left) = (Vec::<Row>::new(), limits.bytes);
    while let Some(found) = cells.next_cell().map_err(unreadable)? {
        let Some(cell) = convert(found.get_value()) else { continue };
        // One shared string can stand in every cell.
        let length = if let Cell::Text(text) = &cell { text.len() } else { 0 };
        text_left = text_left
            .checked_sub(length)
            .ok_or_else(|| SheetError::TooLarge(format!("the cells hold more than {} bytes", limits.bytes)))?;
        let (number, column) = (found.get_position().0 as usize + 1, found.get_position().1 as usize);
        let is_full = top_only && rows.len() == super::HEADER_SEARCH;
        match rows.last_mut().filter(|row| row.number == number) {
            Some(row) => row.cells.push((column, cell)),
            None if is_full => break,
            None => rows.push(Row { number, cells: vec![(column, cell)] }),
        }
        limits.admit(&rows, rows[rows.len() - 1].cells.len())?;
    }
    Ok(rows)
}

fn convert(value: &DataRef) -> Option<Cell> {
    match value {
        DataRef::Empty => None,
        DataRef::Int(number) => Some(Cell::Number(*number as f64)),
        // Excel shows 15 digits; any more are dust from its formulas.
        DataRef::Float(number) => Some(Cell::Number(format!("{number:.14e}").parse().unwrap_or(*number))),
        DataRef::Bool(flag) => Cell::of_text(&flag.to_string()),
        DataRef::String(text) | DataRef::DateTimeIso(text) | DataRef::DurationIso(text) => Cell::of_text(text),
        DataRef::SharedString(text) => Cell::of_text(text),
        DataRef::Error(error) => Some(Cell::Error(error.to_string())),
        DataRef::DateTime(at) if at.is_duration() || at.as_f64() < 2.0 => {
            Some(Cell::Clock((at.as_f64() * 86_400.0).round()))
        }
        DataRef::DateTime(at) => {
            let (year, month, day, hour, minute, second, milli) = at.to_ymd_hms_milli();
            let day = DateTime::new(year as i16, month as i8, day as i8, 0, 0, 0, 0);
            let seconds = i64::from(hour) * 3600 + i64::from(minute) * 60 + i64::from(second) + i64::from(milli >= 500);
            let date = day.and_then(|day| day.checked_add(jiff::SignedDuration::from_secs(seconds)));
            Some(date.map_or_else(|_| Cell::Error(format!("the date {}", at.as_f64())), Cell::DateTime))
        }
    }
}
