//! Public benchmark formats.

pub(super) mod trigeiro;
