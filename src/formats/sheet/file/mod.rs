//! From the bytes of a CSV file or a workbook to a table of cells.

pub(super) mod delimited;
mod encoding;
mod limits;
mod table;
pub(super) mod workbook;

pub(crate) use limits::{SheetError, SheetLimits};
pub(super) use table::{Cell, HEADER_SEARCH, Row, Table, cell_name};
pub(crate) use workbook::is_workbook;
