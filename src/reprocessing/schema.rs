//! The tables of a reprocessing instance and its plan.

use crate::kind::room::OVERFULL_START;
use crate::kind::{Sort, pins};
use crate::tables::Accepts::{Amount, Count, NewName, Number, OneOf, Positive, Share, Text};
use crate::tables::calendar::{DATE_ORDER, PERIOD_LENGTH, PLAN_START, TIME_UNIT};
use crate::tables::import::states::{ACTIVE, DONE, EXPIRY, INACTIVE, OPEN, STATUS, UOM};
use crate::tables::spelling::words;
use crate::tables::spelling::words::list;
use crate::tables::{
    Book, Cell, Column, Extras, InputError, Measure, Row, Shape, TableSchema, Tables, quote,
};
use std::collections::HashSet;

pub(super) const TABLES: &[&TableSchema] =
    &[&SETTINGS, &PERIODS, &PROGRAMMES, &DEVICES, &COMPATIBILITY, &DEMAND, &RETURNS, &STOCK, &PINS];
pub(super) const PLAN_TABLES: &[&TableSchema] = &[&ORDERS, &LOADS, &WASHES, &ISSUES];

pub(super) const ORDER: Sort = Sort { word: "order", table: &ORDERS };
pub(super) const LOAD: Sort = Sort { word: "loads", table: &LOADS };
pub(super) const WASH: Sort = Sort { word: "wash", table: &WASHES };
pub(super) const DECISIONS: &[Sort] = &[ORDER, LOAD, WASH];
pub(super) const EVENTS: &[Sort] = &[
    Sort { word: "demand", table: &DEMAND },
    Sort { word: "known returns", table: &RETURNS },
    ORDER,
    WASH,
];

const DEVICE_WORDS: &[&str] =
    &["instrument", "item", "sku", "product", "article", "artikel", "gerat", "dispositif"];
const PROGRAMME_WORDS: &[&str] = &["program", "programm", "cycle"];

const DEMAND_TABLES: &[&str] =
    &words::joined::<{ words::DEMAND.len() + 1 }>(&["forecast"], words::DEMAND);

const DEVICE: Column = Column::naming("device", "devices").aliases(DEVICE_WORDS);
const PERIOD: Column = Column::naming("period", "periods").aliases(words::PERIOD);
const PROGRAMME: Column = Column::naming("programme", "programmes").aliases(PROGRAMME_WORDS);
const QUANTITY: Column =
    Column::new("quantity", Count, "How many").measures(Measure::Quantity).aliases(words::QUANTITY);
const PLANNED: Column =
    Column::new("quantity", Number, "Must be whole").measures(Measure::Quantity).aliases(&["qty"]);
pub(super) const TIME_OF_DAY: Column =
    Column::extra("time", Text, "Of the date under period, such as 14:30")
        .aliases(list!("time_of_day start_time needed_at uhrzeit zeit heure hora"));
const PACKING: Column = Column::new("packing", OneOf(&["protected", "unprotected"]), "");

pub(super) const SETTINGS: TableSchema = TableSchema {
    name: "settings",
    aliases: &["parameters", "einstellungen", "parametres"],
    is_expected: true,
    extras: Extras::NONE,
    help: "What holds for the whole department.",
    shape: Shape::Settings,
    columns: &[
        Column::new(
            "shelf_life",
            Count,
            "An unprotected unit may be issued in the period of its wash and this many more",
        )
        .measures(Measure::PeriodsDown),
        Column::new("return_delay", Count, "From issue until a unit is back for washing")
            .measures(Measure::PeriodsUp),
        Column::new("load_volume", Amount, "What one washer load holds").measures(Measure::Volume),
        Column::new("unprotected_capacity", Amount, "The store for unprotected units")
            .measures(Measure::Volume),
        Column::new("protected_capacity", Amount, "The store for protected units")
            .measures(Measure::Volume),
        OVERFULL_START,
        PLAN_START,
        PERIOD_LENGTH,
        TIME_UNIT,
        DATE_ORDER,
    ],
};

pub(super) const PERIODS: TableSchema = TableSchema {
    name: "periods",
    aliases: words::PERIODS,
    is_expected: true,
    extras: Extras::NONE,
    help: "The shifts to plan, in order.",
    shape: Shape::Names { may_be_empty: false },
    columns: &[
        Column::new("period", NewName, "A shift").aliases(words::PERIOD).spreads(),
        Column::new("washer_time", Amount, "Of all washers together")
            .aliases(&["washer_capacity", "washing_time"])
            .measures(Measure::Capacity),
    ],
};

pub(super) const PROGRAMMES: TableSchema = TableSchema {
    name: "programmes",
    aliases: &["programs", "cycles"],
    is_expected: true,
    extras: Extras::NONE,
    help: "The washer programmes.",
    shape: Shape::Names { may_be_empty: true },
    columns: &[
        Column::new("programme", NewName, "A washer programme").aliases(PROGRAMME_WORDS),
        Column::new("cost", Amount, "Of one load")
            .aliases(&["cost_per_load"])
            .measures(Measure::Money),
        Column::new("time", Amount, "Of one load")
            .aliases(&["time_per_load", "duration"])
            .measures(Measure::Time),
    ],
};

pub(super) const DEVICES: TableSchema = TableSchema {
    name: "devices",
    aliases: &["instruments", "items", "products", "instrumente"],
    is_expected: true,
    extras: Extras::NONE,
    help: "The reusable devices, and what it costs to buy and to pack them.",
    shape: Shape::Names { may_be_empty: false },
    columns: &[
        Column::new("device", NewName, "A type of device").aliases(DEVICE_WORDS),
        Column::new("volume", Positive, "Of one unit, in a load and in a store")
            .measures(Measure::Volume),
        Column::new("order_cost", Amount, "Once for each order").measures(Measure::Money),
        Column::new("unit_price", Amount, "Of one new unit, which arrives protected")
            .aliases(&["price"])
            .measures(Measure::MoneyPerUnit),
        Column::new("unprotected_pack_cost", Amount, "To pack one unit so that it expires")
            .measures(Measure::Money),
        Column::new("protected_pack_cost", Amount, "To pack one unit so that it lasts")
            .measures(Measure::Money),
        Column::new("return_rate", Share, "The share of issued units that comes back"),
        Column::new("safety_stock", Count, "The least protected stock at the end of each period")
            .aliases(&["min_stock", "minimum_stock", "sicherheitsbestand"])
            .measures(Measure::Quantity)
            .if_absent("0"),
    ],
};

pub(super) const COMPATIBILITY: TableSchema = TableSchema {
    name: "compatibility",
    aliases: &["compatibilities"],
    is_expected: true,
    extras: Extras { columns: &[ACTIVE, INACTIVE, STATUS], remarks: &[] },
    help: "The programmes that each device tolerates. A device without a row can only be bought.",
    shape: Shape::UniqueBy(&["device", "programme"]),
    columns: &[DEVICE, PROGRAMME],
};

pub(super) const DEMAND: TableSchema = TableSchema {
    name: "demand",
    aliases: DEMAND_TABLES,
    is_expected: true,
    extras: Extras {
        columns: &[TIME_OF_DAY, STATUS, ACTIVE, INACTIVE, DONE, OPEN, UOM],
        remarks: list!("order case department ward theatre customer order_date"),
    },
    help: "The sterile units needed in each period. Rows for one device and period add up.",
    shape: Shape::Entries,
    columns: &[DEVICE, PERIOD, QUANTITY],
};

pub(super) const RETURNS: TableSchema = TableSchema {
    name: "returns",
    aliases: &["rucklauf", "retours"],
    is_expected: false,
    extras: Extras {
        columns: &[TIME_OF_DAY, STATUS, UOM],
        remarks: list!("department ward theatre"),
    },
    help: "Known returns, on top of those that follow from demand and the return rate. Rows add up.",
    shape: Shape::Entries,
    columns: &[DEVICE, PERIOD, QUANTITY],
};

pub(super) const STOCK: TableSchema = TableSchema {
    name: "stock",
    aliases: &["inventory", "opening_stock", "initial_stock", "bestand"],
    is_expected: false,
    extras: Extras {
        columns: &[ACTIVE, INACTIVE, EXPIRY, UOM],
        remarks: list!("location store shelf lot batch"),
    },
    help: "The units at hand before the first period. Rows add up.",
    shape: Shape::Entries,
    columns: &[
        DEVICE,
        Column::new(
            "state",
            OneOf(&["used", "protected", "unprotected"]),
            "Used units wait to be washed",
        )
        .aliases(list!("status condition zustand")),
        Column::new(
            "age",
            Count,
            "For unprotected stock only: its age at the end of the period before the first",
        )
        .measures(Measure::PeriodsUp)
        .if_absent("not unprotected"),
        QUANTITY,
    ],
};

pub(super) const PINS: TableSchema = TableSchema {
    name: pins::PINS,
    aliases: &[],
    is_expected: false,
    extras: Extras::NONE,
    help: pins::HELP,
    shape: Shape::Entries,
    columns: &[
        Column::new("decision", OneOf(&["order", "loads", "wash", pins::FREEZE]), "What is pinned"),
        DEVICE.if_absent("loads or a freeze"),
        PERIOD,
        PROGRAMME.if_absent("an order or a freeze"),
        PACKING.if_absent("no wash"),
        Column::new("quantity", Count, "The exact number of units or loads")
            .aliases(&["qty"])
            .if_absent("a freeze"),
        pins::SET_BY,
    ],
};

pub(super) const ORDERS: TableSchema = TableSchema {
    name: "orders",
    aliases: &[],
    is_expected: false,
    extras: Extras::NONE,
    help: "What to buy. It arrives in the same period.",
    shape: Shape::Entries,
    columns: &[DEVICE, PERIOD, PLANNED],
};

pub(super) const LOADS: TableSchema = TableSchema {
    name: "loads",
    aliases: &[],
    is_expected: false,
    extras: Extras::NONE,
    help: "How many washer loads to run.",
    shape: Shape::Entries,
    columns: &[PROGRAMME, PERIOD, Column::new("count", Number, "Must be whole").counts("loads")],
};

pub(super) const WASHES: TableSchema = TableSchema {
    name: "washes",
    aliases: &[],
    is_expected: false,
    extras: Extras::NONE,
    help: "What to wash, and how to pack it.",
    shape: Shape::Entries,
    columns: &[DEVICE, PERIOD, PROGRAMME, PACKING, PLANNED],
};

pub(super) const ISSUES: TableSchema = TableSchema {
    name: "issues",
    aliases: &[],
    is_expected: false,
    extras: Extras::NONE,
    help: "Which stock meets the demand.",
    shape: Shape::Entries,
    columns: &[
        DEVICE,
        PERIOD,
        PACKING,
        Column::new("age", Number, "For unprotected units only: 0 in the period of their wash")
            .measures(Measure::PeriodsUp)
            .if_absent("protected"),
        PLANNED,
    ],
};

pub(super) fn input_errors(tables: &Tables) -> Vec<InputError> {
    let shelf_life = tables.rows(&SETTINGS).first().map(|settings| settings.number("shelf_life"));
    let age_error = |row: &Row| {
        let (cause, remedy) = match (row.text("state"), row.optional("age"), shelf_life) {
            ("unprotected", None, _) => (
                "unprotected stock has no age".to_owned(),
                "Enter the periods since its wash, 0 or more.",
            ),
            ("unprotected", Some(age), Some(life)) if age > life => (
                format!("the age {age} is above the shelf life of {life}"),
                "These units have expired: enter them as used.",
            ),
            ("unprotected", ..) | (_, None, _) => return None,
            (state, ..) => {
                (format!("{state} stock has an age"), "Remove it: only unprotected stock ages.")
            }
        };
        Some(tables.error(row, "age", cause, remedy))
    };
    let mut errors: Vec<InputError> = tables.rows(&STOCK).iter().filter_map(age_error).collect();
    errors.extend(pins::input_errors(tables, &PINS, DECISIONS));
    errors.extend(incompatible_pins(tables));
    errors
}

fn incompatible_pins(tables: &Tables) -> impl Iterator<Item = InputError> {
    let pair = |row: &Row| (row.index("device"), row.index("programme"));
    let compatible: HashSet<_> = tables.rows(&COMPATIBILITY).iter().map(pair).collect();
    let is_wash = |row: &&Row| {
        row.number("quantity") > 0.0
            && !row.text("device").is_empty()
            && !row.text("programme").is_empty()
    };
    tables
        .rows(&PINS)
        .iter()
        .filter(is_wash)
        .filter(move |row| !compatible.contains(&pair(row)))
        .map(|row| {
            let cause = format!(
                "{} does not tolerate {}",
                quote(row.text("device")),
                quote(row.text("programme"))
            );
            tables.error(
                row,
                "programme",
                cause,
                "Remove the pin, or add the pair to the compatibility.",
            )
        })
}

/// A shorter shelf life leaves the oldest opening stock expired, and so used.
pub(super) fn expire_opening_stock(book: &mut Book) -> Option<String> {
    let settings = book.sheet_mut(&SETTINGS);
    let shelf_life = settings.rows.first()?[settings.position("shelf_life")].number()?;
    let stock = book.sheet_mut(&STOCK);
    let [state, age] = ["state", "age"].map(|column| stock.position(column));
    let mut note = None;
    for row in stock.rows.iter_mut().filter(|row| row[age].number() > Some(shelf_life)) {
        (row[state], row[age]) = ("used".into(), Cell::Empty);
        note = Some("Opening stock that is past the new shelf life counts as used.".to_owned());
    }
    note
}
