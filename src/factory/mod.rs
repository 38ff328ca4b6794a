//! What the kinds that plan a factory share: its tables, the reading of exports, its goals,
//! its bill of materials, its clock, and the helpers that readers and generators build it with.

pub(crate) mod clock;
pub(crate) mod draft;
pub(crate) mod goals;
pub(crate) mod intake;
pub(crate) mod numbers;
pub(crate) mod relaxations;
pub(crate) mod schema;
pub(crate) mod structure;
pub(crate) mod surplus;
