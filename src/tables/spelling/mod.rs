//! The many ways in which people write one thing: a heading, a name, a number or a period.

pub(crate) mod heading;
pub(crate) mod moment;
pub(crate) mod name;
pub(crate) mod number;
pub(crate) mod words;
