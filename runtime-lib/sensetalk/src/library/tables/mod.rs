//! Tables of data: delimited text, workbooks, and either as a source of records.

mod delimited;
#[cfg(feature = "excel")]
mod records;
#[cfg(feature = "excel")]
mod source;
#[cfg(feature = "excel")]
mod workbook;
#[cfg(feature = "excel")]
mod worksheet;

pub use delimited::*;
#[cfg(feature = "excel")]
pub use {records::*, workbook::*, worksheet::*};
