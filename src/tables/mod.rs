//! From files to validated tables and back. Every kind reads and writes through here, and
//! describes its tables only by their schemas.

mod book;
mod decode;
mod error;
pub(crate) mod json;
mod schema;
mod table;
mod validate;
mod value;

pub use book::InputFile;
pub(crate) use book::{Book, Cell, Sheet};
pub(crate) use decode::decode;
pub use error::InputError;
pub(crate) use error::{did_you_mean, quote};
pub(crate) use schema::{Accepts, Column, Shape, TableSchema};
pub(crate) use table::{Row, Tables};
pub(crate) use validate::validate;
