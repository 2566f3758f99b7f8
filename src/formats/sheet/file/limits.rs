//! How much a sheet may hold, and how a file is refused.

use super::table::HEADER_SEARCH;
use crate::model::InputError;

const MOST_COLUMNS: usize = 200;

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

impl SheetLimits {
    pub(in crate::formats::sheet) fn admit(&self, rows: usize, columns: usize) -> Result<(), SheetError> {
        if rows > self.rows + HEADER_SEARCH {
            Err(SheetError::TooLarge(format!("the sheet has more than {} rows", self.rows)))
        } else if columns > MOST_COLUMNS {
            Err(SheetError::TooLarge(format!("the sheet has more than {MOST_COLUMNS} columns")))
        } else {
            Ok(())
        }
    }

    pub(super) fn too_much_text(&self) -> SheetError {
        SheetError::TooLarge(format!("the cells hold more than {} bytes", self.bytes))
    }
}

pub(super) fn malformed(message: impl Into<String>) -> SheetError {
    InputError::Malformed(message.into()).into()
}
