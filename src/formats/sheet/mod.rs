//! Tasks and vehicles from CSV and workbooks, as firms really export them.
//!
//! A [`Sheet`] is a table whose columns have been placed. Its [`Import`] is the JSON that a caller could have sent,
//! which is validated like any other; faults are then traced back to their rows and columns. Whatever is assumed on the
//! way becomes a [`Notice`].

mod breaks;
mod calendar;
mod clock;
mod columns;
mod completion;
mod dates;
mod delimited;
mod dialect;
mod dimension;
mod encoding;
mod fields;
mod form;
mod grouping;
mod header;
mod homes;
mod hours;
mod import;
mod limits;
mod loads;
mod mapping;
mod meaning;
mod moments;
mod numbers;
mod opening;
mod options;
mod placed;
mod plausibility;
mod reading;
mod rows;
mod settle;
mod shipments;
mod side;
mod sides;
mod suspects;
mod table;
mod totals;
mod units;
mod value_reader;
mod values;
mod vocabulary;
mod workbook;

pub(crate) use fields::Subject;
pub(crate) use homes::Homes;
pub(crate) use import::{Counterpart, Import};
pub(crate) use limits::{SheetError, SheetLimits};
pub(crate) use loads::Loads;
pub(crate) use options::SheetOptions;
pub(crate) use placed::{Sheet, require_maps_used};
pub(crate) use reading::{Level, Notice, Reading};
pub(crate) use workbook::is_workbook;
