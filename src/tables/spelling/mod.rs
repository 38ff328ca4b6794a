//! The many ways in which people write one thing: a heading, a name, a number, a unit or a time.

pub(crate) mod english;
pub(crate) mod heading;
pub(crate) mod moment;
pub(crate) mod name;
pub(crate) mod number;
pub(crate) mod state;
pub(crate) mod time;
pub(crate) mod unit;
pub(crate) mod words;
