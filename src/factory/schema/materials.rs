//! The tables of what is made, of what, and for whom.

use super::{ITEM, ITEM_WORDS, PERIOD};
use crate::tables::Accepts::{Amount, Count, NewName, Share};
use crate::tables::spelling::words;
use crate::tables::{Column, NO_OR_YES, Row, Shape, TableSchema};

pub const ITEMS: TableSchema = TableSchema {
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
    help: "What is made or bought, and what it costs to have it early or late.",
    shape: Shape::Names { may_be_empty: false },
    columns: &[
        Column::new("item", NewName, "A product, a part or a material").aliases(ITEM_WORDS),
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
        Column::new("closing_stock", Amount, "The least stock at the end of the last period")
            .aliases(&["final_stock", "ending_stock", "final_inventory", "endbestand"])
            .unit("units")
            .if_absent("0"),
        Column::new(
            "lead_time",
            Count,
            "From the period of a lot or purchase until it is in stock",
        )
        .aliases(&["vorlaufzeit"])
        .unit("periods")
        .if_absent("0"),
        Column::new("min_lot", Amount, "The smallest lot or purchase")
            .aliases(&["minimum_lot", "min_lot_size", "minimum_lot_size", "lot_size_min", "moq"])
            .unit("units")
            .if_absent("0"),
        Column::new("max_lot", Amount, "The largest lot or purchase in one period")
            .aliases(&["maximum_lot", "max_lot_size", "maximum_lot_size", "lot_size_max"])
            .unit("units")
            .if_absent("no limit"),
        Column::new("lot_multiple", Amount, "Each lot or purchase is a whole number of these")
            .aliases(&["order_multiple", "rounding_value", "batch_size_fix"])
            .unit("units")
            .if_absent("any size"),
        Column::new("whole_units", NO_OR_YES, "Whether lots and purchases are whole numbers")
            .if_absent("no"),
        Column::new("scrap", Share, "The share of each lot or purchase that never reaches stock")
            .aliases(&["scrap_rate", "ausschuss"])
            .if_absent("0"),
        Column::new(
            "purchase_price",
            Amount,
            "It can be bought in, with no resource and no components",
        )
        .unit("money per unit")
        .if_absent("never bought"),
        Column::new("order_cost", Amount, "Once for each purchase").unit("money").if_absent("0"),
        Column::new(
            "shelf_life",
            Count,
            "How long a unit can be used, counting the period in which it arrives",
        )
        .aliases(&["haltbarkeit"])
        .unit("periods")
        .if_absent("never expires"),
        Column::new(
            "disposal_cost",
            Amount,
            "For each unit that expires, is lost, is thrown away early or is left at the end",
        )
        .aliases(&["waste_cost"])
        .unit("money per unit")
        .if_absent("kept until it expires, and then free"),
        Column::new(
            "max_late_share",
            Share,
            "The largest backlog at the end of a period, as a share of that period's demand",
        )
        .if_absent("no limit"),
        Column::new(
            "split_lots",
            NO_OR_YES,
            "Whether it may run on several resources in one period",
        )
        .if_absent("yes"),
    ],
};

pub const BOM: TableSchema = TableSchema {
    name: "bom",
    aliases: &["bill_of_materials", "bills_of_materials", "production_structures", "stuckliste"],
    is_expected: false,
    help: "What each lot takes from stock. Rows for one parent and component add up.",
    shape: Shape::Entries,
    columns: &[
        Column::naming("parent", "items").aliases(&["goods_received"]),
        Column::naming("component", "items").aliases(&["goods_issued"]),
        Column::new("quantity", Amount, "For one unit of the parent")
            .unit("units")
            .aliases(&["qty", "ratio"]),
        Column::new(
            "periods_ahead",
            Count,
            "The component leaves stock this long before the parent's lot",
        )
        .unit("periods")
        .if_absent("0"),
    ],
};

pub const DEMAND: TableSchema = TableSchema {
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

pub const RECEIPTS: TableSchema = TableSchema {
    name: "receipts",
    aliases: &["scheduled_receipts"],
    is_expected: false,
    help: "Orders that are already under way. They take no capacity and no components.",
    shape: Shape::Entries,
    columns: &[
        ITEM,
        PERIOD,
        Column::new("quantity", Amount, "What reaches stock in this period")
            .unit("units")
            .aliases(&["qty"]),
        Column::new(
            "age",
            Count,
            "How old it is then. Old opening stock is a receipt in the first period",
        )
        .unit("periods")
        .if_absent("0"),
    ],
};

/// By period, for a row of the items. The last is at least the closing stock.
pub fn safety_stocks(row: &Row, periods: usize) -> Vec<f64> {
    let (level, steps) = (row.number("safety_stock"), row.number("safety_buildup"));
    let safety_stock = |step: usize| {
        let built_up = if step as f64 >= steps { level } else { level * step as f64 / steps };
        if step == periods { built_up.max(row.number("closing_stock")) } else { built_up }
    };
    (1..=periods).map(safety_stock).collect()
}
