//! From files to validated tables and back. Every kind reads and writes through here, and
//! describes its tables only by their schemas.
//!
//! [`files`] gives sheets as they were saved, [`import`] brings them into the shape of a kind's
//! tables, and [`validate`] applies the rules of the schemas.

mod book;
pub(crate) mod calendar;
mod cell;
mod error;
pub(crate) mod files;
mod findings;
pub(crate) mod import;
pub(crate) mod json;
pub(crate) mod limits;
mod measure;
mod origin;
mod schema;
pub(crate) mod spelling;
mod table;
mod validate;
mod value;
pub(crate) mod write;

pub(crate) use crate::protocol::question::{Entry, LEFT_OUT, Question};
pub(crate) use book::{Book, Sheet};
pub(crate) use cell::{Cell, without_noise};
pub use error::InputError;
pub(crate) use error::{MOST_LISTED, did_you_mean, quote, some_of};
pub use files::InputFile;
pub(crate) use findings::{ACCEPT, Findings, SKIP};
pub(crate) use measure::Measure;
pub(crate) use origin::{ColumnOrigin, Frame, Origin, Spot, column_letters};
pub(crate) use schema::{
    Accepts, Column, DAY, Extras, NO_OR_YES, NotModelled, ONE_PER_ROW, PERIODS, SETTINGS, Shape,
    TableSchema,
};
pub(crate) use table::{Row, Tables};
pub(crate) use validate::validate;
