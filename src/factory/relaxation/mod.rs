//! The plant's part in every linear model and bound.

mod ages;
mod heritage;
pub(crate) mod lagrangean;
pub(crate) mod ls_cuts;
pub(crate) mod netting;
pub(crate) mod stocks;
