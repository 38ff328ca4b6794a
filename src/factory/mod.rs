//! The plant, once for production, sequencing and delivery: its tables and its model, the reading
//! of exports, its stocks with their rules, their rows in a linear model and their views, and its
//! goals.

pub(crate) mod check;
pub(crate) mod clock;
pub(crate) mod draft;
pub(crate) mod goals;
pub(crate) mod intake;
pub(crate) mod ledger;
pub(crate) mod model;
pub(crate) mod numbers;
pub(crate) mod pegging;
pub(crate) mod relaxation;
pub(crate) mod relaxations;
pub(crate) mod replay;
pub(crate) mod rotation;
pub(crate) mod schema;
pub(crate) mod structure;
pub(crate) mod surplus;
pub(crate) mod views;
