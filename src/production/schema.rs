//! The tables of a production instance and its plan.

use crate::kind::{Sort, pins};
use crate::tables::Accepts::{Amount, Count, NewName, Number, OneOf};
use crate::tables::spelling::words;
use crate::tables::{Column, InputError, NotModelled, Row, Shape, TableSchema, Tables, quote};
use std::collections::HashSet;

pub(super) const TABLES: &[&TableSchema] =
    &[&PERIODS, &ITEMS, &RESOURCES, &CAPACITY, &OPERATIONS, &BOM, &DEMAND, &PINS];
pub(super) const LOT: Sort = Sort { word: "lot", table: &LOTS };

const ITEM_WORDS: &[&str] = &[
    "sku", "product", "material", "article", "part", "artikel", "produkt", "produit", "producto",
    "articulo",
];
const RESOURCE_WORDS: &[&str] = &[
    "machine",
    "line",
    "work_centre",
    "work_center",
    "maschine",
    "linie",
    "ressource",
    "ligne",
    "maquina",
    "recurso",
];

const ITEM: Column = Column::naming("item", "items").aliases(ITEM_WORDS);
const RESOURCE: Column = Column::naming("resource", "resources").aliases(RESOURCE_WORDS);
const PERIOD: Column = Column::naming("period", "periods").aliases(words::PERIOD);

pub(super) const PERIODS: TableSchema = TableSchema {
    name: "periods",
    aliases: words::PERIODS,
    is_expected: true,
    help: "The periods to plan, in order.",
    shape: Shape::Names { may_be_empty: false },
    columns: &[Column::new("period", NewName, "A week, a day or a shift").aliases(words::PERIOD)],
};

pub(super) const ITEMS: TableSchema = TableSchema {
    name: "items",
    aliases: &[
        "products",
        "skus",
        "materials",
        "articles",
        "parts",
        "artikel",
        "produkte",
        "produits",
        "productos",
    ],
    is_expected: true,
    help: "What is made, and what it costs to have it early or late.",
    shape: Shape::Names { may_be_empty: false },
    columns: &[
        Column::new("item", NewName, "A product").aliases(ITEM_WORDS),
        Column::new("holding_cost", Amount, "Charged on the stock at the end of each period")
            .aliases(&[
                "holding",
                "inventory_holding",
                "inventory_cost",
                "storage_cost",
                "carrying_cost",
                "lagerkosten",
            ])
            .unit("money per unit and period"),
        Column::new("initial_stock", Amount, "The stock before the first period")
            .aliases(&[
                "opening_stock",
                "initial_inventory",
                "opening_inventory",
                "starting_stock",
                "on_hand",
                "stock",
                "anfangsbestand",
                "bestand",
            ])
            .unit("units")
            .if_absent("0"),
        Column::new(
            "backlog_cost",
            Amount,
            "Charged on the demand still open at the end of each period",
        )
        .unit("money per unit and period")
        .aliases(&["backorder_cost", "backorder", "lateness_cost"])
        .if_absent("never late"),
        Column::new("safety_stock", Amount, "The least stock at the end of each period")
            .aliases(&["min_stock", "minimum_stock", "sicherheitsbestand"])
            .unit("units")
            .if_absent("0"),
        Column::new(
            "safety_buildup",
            Count,
            "The safety stock is reached in equal steps over this many first periods",
        )
        .unit("periods")
        .if_absent("1"),
    ],
};

pub(super) const RESOURCES: TableSchema = TableSchema {
    name: "resources",
    aliases: &["machines", "lines", "work_centres", "work_centers", "maschinen"],
    is_expected: true,
    help: "The machines, lines or crews that make the items.",
    shape: Shape::Names { may_be_empty: true },
    columns: &[
        Column::new("resource", NewName, "A machine, line or crew").aliases(RESOURCE_WORDS),
        Column::new("overtime_cost", Amount, "Charged on the time beyond capacity")
            .unit("money per time unit")
            .if_absent("no overtime"),
    ],
};

pub(super) const CAPACITY: TableSchema = TableSchema {
    name: "capacity",
    aliases: &["capacities", "availability", "kapazitat", "capacite", "capacidad"],
    is_expected: true,
    help: "The time each resource has in each period. A missing row means none.",
    shape: Shape::UniqueBy(&["resource", "period"]),
    columns: &[
        RESOURCE,
        PERIOD.spreads(),
        Column::new("time", Amount, "For setups and runs")
            .aliases(&[
                "capacity",
                "capacity_per_period",
                "available_time",
                "available_hours",
                "available",
                "hours",
                "minutes",
                "kapazitat",
                "stunden",
                "capacite",
                "capacidad",
            ])
            .unit("time units"),
    ],
};

pub(super) const OPERATIONS: TableSchema = TableSchema {
    name: "operations",
    aliases: &["routings", "routes", "processes", "arbeitsplan", "arbeitsplane", "gammes"],
    is_expected: true,
    help: "How each item is made. Several rows for one item are alternatives.",
    shape: Shape::UniqueBy(&["item", "resource"]),
    columns: &[
        ITEM,
        RESOURCE,
        Column::new("unit_time", Amount, "To make one unit")
            .aliases(&[
                "time_per_unit",
                "run_time",
                "processing_time",
                "production_time",
                "cycle_time",
                "stuckzeit",
            ])
            .unit("time units"),
        Column::new("setup_time", Amount, "Once for each lot")
            .aliases(&["changeover_time", "rustzeit"])
            .unit("time units")
            .if_absent("0"),
        Column::new("setup_cost", Amount, "Once for each lot")
            .aliases(&["changeover_cost", "rustkosten"])
            .unit("money")
            .if_absent("0"),
        Column::new("unit_cost", Amount, "To make one unit")
            .aliases(&["cost_per_unit", "production_cost", "variable_cost", "stuckkosten"])
            .unit("money")
            .if_absent("0"),
    ],
};

pub(super) const BOM: TableSchema = TableSchema {
    name: "bom",
    aliases: &["bill_of_materials", "bills_of_materials", "production_structures", "stuckliste"],
    is_expected: false,
    help: "Bills of materials are not supported, so this table must be empty.",
    shape: Shape::Entries,
    columns: &[
        Column::naming("parent", "items").aliases(&["goods_received"]),
        Column::naming("component", "items").aliases(&["goods_issued"]),
        Column::new("quantity", Amount, "For one unit of the parent")
            .unit("units")
            .aliases(&["qty", "ratio"]),
    ],
};

pub(super) const DEMAND: TableSchema = TableSchema {
    name: "demand",
    aliases: words::DEMAND,
    is_expected: true,
    help: "What is due by the end of each period. Rows for one item and period add up.",
    shape: Shape::Entries,
    columns: &[
        ITEM,
        PERIOD,
        Column::new("quantity", Amount, "What is due").unit("units").aliases(words::QUANTITY),
    ],
};

pub(super) const PINS: TableSchema = TableSchema {
    name: pins::PINS,
    aliases: &[],
    is_expected: false,
    help: pins::HELP,
    shape: Shape::Entries,
    columns: &[
        Column::new("decision", OneOf(&["lot", pins::FREEZE]), "What is pinned"),
        ITEM.if_absent("a freeze"),
        RESOURCE.if_absent("a freeze"),
        PERIOD,
        Column::new("quantity", Amount, "The lot's exact size")
            .unit("units")
            .aliases(&["qty"])
            .if_absent("a freeze"),
    ],
};

pub(super) const LOTS: TableSchema = TableSchema {
    name: "lots",
    aliases: &[],
    is_expected: true,
    help: "What to make. Each row is one setup.",
    shape: Shape::Entries,
    columns: &[
        ITEM,
        RESOURCE,
        PERIOD,
        Column::new("quantity", Number, "May be fractional").unit("units").aliases(&["qty"]),
    ],
};

pub(super) const NOT_MODELLED: &[NotModelled] = &[
    NotModelled { rule: "lead times", signs: &["lead_time", "leadtime"] },
    NotModelled {
        rule: "limits on lot sizes",
        signs: &["lot_size", "batch_size", "min_lot", "max_lot", "moq"],
    },
    NotModelled { rule: "shelf lives", signs: &["shelf_life", "expiry"] },
    NotModelled {
        rule: "setups that depend on the sequence",
        signs: &["setup_matrix", "changeover_matrix"],
    },
    NotModelled { rule: "backlogs at the start", signs: &["initial_backorder", "initial_backlog"] },
    NotModelled { rule: "scrap rates", signs: &["scrap", "yield"] },
];

pub(super) fn input_errors(tables: &Tables) -> Vec<InputError> {
    let refuse = |row| {
        let cause = "bills of materials (the table bom) are not supported".to_owned();
        let remedy = "Remove its rows, and enter what the components need as their own demand.";
        tables.error(row, "parent", cause, remedy)
    };
    let mut errors: Vec<InputError> = tables.rows(&BOM).first().map(refuse).into_iter().collect();
    errors.extend(pins::input_errors(tables, &PINS, &[LOT]));
    errors.extend(pins_without_operation(tables));
    errors
}

fn pins_without_operation(tables: &Tables) -> impl Iterator<Item = InputError> {
    let route = |row: &Row| (row.index("item"), row.index("resource"));
    let routes: HashSet<_> = tables.rows(&OPERATIONS).iter().map(route).collect();
    let is_lot = |row: &&Row| {
        row.number("quantity") > 0.0
            && !row.text("item").is_empty()
            && !row.text("resource").is_empty()
    };
    tables.rows(&PINS).iter().filter(is_lot).filter(move |row| !routes.contains(&route(row))).map(
        |row| {
            let cause = format!(
                "{} has no operation on {}",
                quote(row.text("item")),
                quote(row.text("resource"))
            );
            tables.error(row, "resource", cause, "Remove the pin, or add the operation.")
        },
    )
}
