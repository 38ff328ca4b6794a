//! The tables of a delivery instance and its plan.

mod decisions;
mod lives;
mod places;
mod plant;
pub(crate) mod refusals;
mod rules;
mod whole_orders;

pub(super) use crate::factory::schema::{
    AGEING, ATTRIBUTE_CHANGEOVERS, BOM, CAPACITY, CARRIED_SETUPS, CHANGEOVER_COSTS,
    CHANGEOVER_TIMES, CHANGEOVERS, EXTRA_RESOURCES, PERIOD_COSTS, PERIODS, PURCHASE, PURCHASES,
    RECEIPTS, SETUP_FAMILIES, STAGES, WITHDRAWALS,
};
pub(super) use decisions::{
    ACTIVITIES, DELIVERIES, DELIVERY, DEPARTURES, LOT, LOTS, PINS, STOP, STOPS,
};
pub(super) use places::{
    CUSTOMER_STOCK, DEMAND, DISTANCES, FIXED_ROUTES, FORECAST, PLACES, TRAVEL_TIMES, VEHICLES,
};
pub(super) use plant::{ITEMS, ITEMS_TO_STOCK, OPERATIONS, RESOURCES};
pub(super) use rules::{MOST_PLACES, input_errors};
pub(super) use whole_orders::round_orders;

use crate::factory::schema as shared;
use crate::kind::room::OVERFULL_START;
use crate::tables::Accepts::{NameFrom, OneOf, Positive};
use crate::tables::spelling::words::list;
use crate::tables::{Column, Measure, NO_OR_YES, NotModelled, Shape, TableSchema};

pub(super) const TABLES: &[&TableSchema] = &[
    &PERIODS,
    &ITEMS,
    &RESOURCES,
    &CAPACITY,
    &SETUP_FAMILIES,
    &OPERATIONS,
    &EXTRA_RESOURCES,
    &CHANGEOVERS,
    &CHANGEOVER_TIMES,
    &CHANGEOVER_COSTS,
    &ATTRIBUTE_CHANGEOVERS,
    &BOM,
    &RECEIPTS,
    &AGEING,
    &STAGES,
    &PERIOD_COSTS,
    &PLACES,
    &DISTANCES,
    &TRAVEL_TIMES,
    &VEHICLES,
    &FIXED_ROUTES,
    &CUSTOMER_STOCK,
    &DEMAND,
    &SETTINGS,
    &PINS,
];
pub(super) const PLAN_TABLES: &[&TableSchema] = &[
    &LOTS,
    &STOPS,
    &DELIVERIES,
    &DEPARTURES,
    &ACTIVITIES,
    &PURCHASES,
    &CARRIED_SETUPS,
    &WITHDRAWALS,
];

pub(super) const SETTINGS: TableSchema = TableSchema {
    name: "settings",
    aliases: shared::SETTINGS_WORDS,
    is_expected: false,
    extras: shared::extras::SETTINGS,
    help: "What holds for the whole plan.",
    shape: Shape::Settings,
    columns: &[
        Column::new(
            "make_to",
            OneOf(&["stock", "order"]),
            "Lots and stocks over several periods, or timed runs for the orders of one",
        )
        .if_absent("stock"),
        Column::new("plant", NameFrom("places"), "Where things are made, and routes begin and end")
            .aliases(&["depot"])
            .if_absent("the first place"),
        Column::new("speed", Positive, "For the travel times that are not listed")
            .aliases(list!("average_speed driving_speed geschwindigkeit vitesse velocidad"))
            .measures(Measure::Speed)
            .if_absent("1"),
        Column::new("split_orders", NO_OR_YES, "To order: whether one may be made in several runs")
            .if_absent("yes"),
        Column::new(
            "split_deliveries",
            NO_OR_YES,
            "To stock: whether several vehicles may stop at a customer in one period",
        )
        .if_absent("no"),
        shared::FINAL_BACKLOG,
        Column::new(
            "max_stock_holds",
            OneOf(&["after_delivery", "period_end"]),
            "For customers: before the period's demand, or only after it",
        )
        .if_absent("after_delivery"),
        Column::new("skip_stops", NO_OR_YES, "Whether a fixed route may pass over a customer")
            .if_absent("no"),
        OVERFULL_START,
        shared::TIME_UNIT,
        shared::DAY_START,
        shared::PLAN_START,
        shared::PERIOD_LENGTH,
        shared::DATE_ORDER,
    ],
};

/// Sheets and headings that tell these tables from those of the other factories.
pub(super) const SIGNS: &[&str] = &["vehicles", "trucks", "vans", "fleet", "make_to"];

pub(super) const NOT_MODELLED: &[NotModelled] = &[
    shared::OTHER_LEAD_TIMES,
    shared::OTHER_LOT_SIZES,
    shared::OTHER_LOSSES,
    shared::OTHER_SHELF_LIVES,
    NotModelled {
        rule: "drivers' hours",
        signs: &["max_duration", "driving_time", "shift_length"],
    },
];
