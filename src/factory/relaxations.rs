//! The rules of a factory that may leave it without a plan. A kind has those whose column it has.

use crate::kind::relaxation::Relaxation;
use crate::kind::relaxation::Way::{AddTime, Allow, Clear, ClearCap, Raise};
use crate::tables::SETTINGS;

/// More time also eases many of the rules that follow it, so it is named as the cause before them.
pub(crate) const RELAXATIONS: &[Relaxation] = &[
    Relaxation::OVERFULL_START,
    Relaxation::new("the warehouse capacity", (SETTINGS, "warehouse_capacity"), Raise),
    Relaxation::new("the plant's stock limit", ("items", "max_stock"), Raise),
    Relaxation::new("the time", ("capacity", "time"), AddTime),
    Relaxation::new("the load limit", ("vehicles", "load_limit"), Raise),
    Relaxation::new("the customers' stock limit", ("customer_stock", "max_stock"), Raise),
    Relaxation::new("the closing time", ("places", "closes"), ClearCap),
    Relaxation::new("the safety stock", ("items", "safety_stock"), Clear),
    Relaxation::new("the closing stock", ("items", "closing_stock"), Clear),
    Relaxation::new("the shelf life", ("items", "shelf_life"), Raise),
    Relaxation::new("the added life", ("items", "added_life"), Raise),
    Relaxation::new("the minimum lot", ("items", "min_lot"), Clear),
    Relaxation::new("the minimum run", ("items", "min_run"), Clear),
    Relaxation::new("the minimum run", ("operations", "min_run"), Clear),
    Relaxation::new("the maximum lot", ("items", "max_lot"), Raise),
    Relaxation::new("the lot multiple", ("items", "lot_multiple"), Clear),
    Relaxation::new("the lead time", ("items", "lead_time"), Clear),
    Relaxation::new("the cap on lateness", ("items", "max_late_share"), ClearCap),
    Relaxation::new("the cap on lots", (SETTINGS, "max_lots_per_period"), Raise),
    Relaxation::new("the cap on changeovers", (SETTINGS, "max_changeovers_per_period"), Raise),
    Relaxation::new(
        "the ban on a final surplus",
        (SETTINGS, "final_surplus"),
        Allow("Allow a surplus at the end"),
    ),
];
