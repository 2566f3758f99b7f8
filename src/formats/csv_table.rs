//! Writing CSV that a spreadsheet opens as it is meant.

pub(crate) const MEDIA_TYPE: &str = "text/csv; charset=utf-8";

/// The first of the `records` is the header, and all are equally long.
pub(crate) fn write(records: impl IntoIterator<Item = impl IntoIterator<Item = impl AsRef<[u8]>>>) -> String {
    let mut writer = csv::WriterBuilder::new().terminator(csv::Terminator::CRLF).from_writer(Vec::new());
    for record in records {
        writer.write_record(record).expect("rows are equally long");
    }
    let text = String::from_utf8_lossy(&writer.into_inner().unwrap_or_default()).into_owned();
    // Without the mark, Excel reads UTF-8 as the system's code page.
    if text.is_ascii() { text } else { format!("\u{FEFF}{text}") }
}

/// A leading apostrophe keeps a spreadsheet from running a caller's text as a formula.
pub(crate) fn text(cell: &str) -> String {
    let is_formula = cell.starts_with(['\t', '\r', '\n']) || cell.trim_start().starts_with(['=', '+', '-', '@']);
    if is_formula { format!("'{cell}") } else { cell.to_owned() }
}
