//! The tables of what is made, of what, and for whom.

use super::{ITEM, ITEM_WORDS, PERIOD, extras};
use crate::tables::Accepts::{Amount, Count, Date, NewName, Number, Share, Text};
use crate::tables::spelling::words;
use crate::tables::spelling::words::list;
use crate::tables::{Column, Measure, NO_OR_YES, Row, Shape, TableSchema};

pub const ITEMS: TableSchema = TableSchema {
    name: "items",
    aliases: list!(
        "products skus materials articles parts item_master material_master product_master \
         part_master item_list artikel artikelstamm materialstamm teilestamm produkte produits \
         productos articulos articoli artikelen"
    ),
    is_expected: true,
    extras: extras::ITEMS,
    help: "What is made or bought, and what it costs to have it early or late.",
    shape: Shape::Names { may_be_empty: false },
    columns: &[
        Column::new("item", NewName, "A product, a part or a material").aliases(ITEM_WORDS),
        Column::new("holding_cost", Amount, "Charged on the stock at the end of each period").aliases(list!(
            "holding inventory_holding inventory_cost storage_cost carrying_cost lagerkosten \
             inventory_holding_cost stockholding_cost lagerkostensatz cout_de_stockage \
             coste_de_almacenamiento"
        ))
            .measures(Measure::MoneyPerUnitAndPeriod),
        Column::new("initial_stock", Amount, "The stock before the first period").aliases(list!(
            "opening_stock initial_inventory opening_inventory starting_stock on_hand stock \
             anfangsbestand bestand current_stock stock_on_hand quantity_on_hand stock_quantity \
             in_stock inventory stock_level available_stock lagerbestand stock_initial \
             stock_actuel existencias giacenza voorraad"
        ))
            .measures(Measure::Quantity)
            .if_absent("0"),
        Column::new(
            "backlog_cost",
            Amount,
            "Charged on the demand still open at the end of each period",
        )
        .measures(Measure::MoneyPerUnitAndPeriod)
        .aliases(&["backorder_cost", "backorder", "lateness_cost"])
        .if_absent("never late"),
        Column::new("safety_stock", Amount, "The least stock at the end of each period").aliases(list!(
            "min_stock minimum_stock sicherheitsbestand safety_stock_quantity buffer_stock \
             mindestbestand stock_de_securite stock_de_seguridad scorta_di_sicurezza \
             veiligheidsvoorraad"
        ))
            .measures(Measure::Quantity)
            .if_absent("0"),
        Column::new(
            "safety_buildup",
            Count,
            "The safety stock is reached in equal steps over this many first periods",
        )
        .measures(Measure::PeriodsDown)
        .if_absent("1"),
        Column::new("closing_stock", Amount, "The least stock at the end of the last period")
            .aliases(&["final_stock", "ending_stock", "final_inventory", "endbestand"])
            .measures(Measure::Quantity)
            .if_absent("0"),
        Column::new(
            "lead_time",
            Count,
            "From the period of a lot or purchase until it is in stock",
        ).aliases(list!(
            "vorlaufzeit purchase_lead_time supplier_lead_time replenishment_time \
             planned_delivery_time delivery_time lieferzeit wiederbeschaffungszeit planlieferzeit \
             delai delai_de_livraison plazo plazo_de_entrega levertijd"
        ))
        .measures(Measure::PeriodsUp)
        .if_absent("0"),
        Column::new("min_lot", Amount, "The smallest lot or purchase").aliases(list!(
            "minimum_lot min_lot_size minimum_lot_size lot_size_min moq minimum_order_quantity \
             minimum_order minimum_quantity minimum_batch minimum_batch_size size_minimum \
             mindestbestellmenge mindestmenge mindestlosgrosse quantite_minimale pedido_minimo \
             lote_minimo"
        ))
            .measures(Measure::Quantity)
            .if_absent("0"),
        Column::new("max_lot", Amount, "The largest lot or purchase in one period").aliases(list!(
            "maximum_lot max_lot_size maximum_lot_size lot_size_max maximum_order_quantity \
             maximum_batch maximum_batch_size size_maximum"
        ))
            .measures(Measure::Quantity)
            .if_absent("no limit"),
        Column::new("lot_multiple", Amount, "Each lot or purchase is a whole number of these").aliases(list!(
            "order_multiple rounding_value batch_size_fix multiple size_multiple \
             order_quantity_multiple rundungswert"
        ))
            .measures(Measure::Quantity)
            .if_absent("any size"),
        Column::new("whole_units", NO_OR_YES, "Whether lots and purchases are whole numbers")
            .if_absent("no"),
        Column::new("scrap", Share, "The share of each lot or purchase that never reaches stock").aliases(list!(
            "scrap_rate ausschuss scrap_factor waste rebut merma scarto"
        ))
            .if_absent("0"),
        Column::new(
            "purchase_price",
            Amount,
            "It can be bought in, with no resource and no components",
        ).aliases(list!("buying_price buy_price einkaufspreis prix_achat precio_de_compra"))
        .measures(Measure::MoneyPerUnit)
        .if_absent("never bought"),
        Column::new("order_cost", Amount, "Once for each purchase").aliases(list!(
            "ordering_cost bestellkosten"
        )).measures(Measure::Money).if_absent("0"),
        Column::new(
            "shelf_life",
            Count,
            "How long a unit can be used, counting the period in which it arrives",
        )
        .aliases(&["haltbarkeit"])
        .measures(Measure::PeriodsDown)
        .if_absent("never expires"),
        Column::new(
            "added_life",
            Count,
            "A lot expires this long after the first of its components would have",
        )
        .aliases(&["shelf_life_fix"])
        .measures(Measure::PeriodsDown)
        .if_absent("it takes over no shelf life"),
        Column::new(
            "disposal_cost",
            Amount,
            "For each unit that expires, is lost, is thrown away early or is left at the end",
        )
        .aliases(&["waste_cost"])
        .measures(Measure::MoneyPerUnit)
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
        .if_absent("yes"), Column::new("unit", Text, "What it is counted in. Quantities in other units are converted").aliases(list!(
            "uom unit_of_measure base_unit base_unit_of_measure stock_uom default_unit_of_measure \
             base_uom um einheit mengeneinheit basiseinheit me unite unidad udm eenheid"
        )).if_absent("not stated"),],
};

pub const BOM: TableSchema = TableSchema {
    name: "bom",
    aliases: list!(
        "bill_of_materials bills_of_materials production_structures bom_lines recipes formulas \
         product_structure stuckliste stucklisten stueckliste rezepturen nomenclature \
         lista_de_materiales distinta_base stuklijst"
    ),
    is_expected: false,
    extras: extras::BOM,
    help: "What each lot takes from stock, or gives as a by-product. Rows for one parent and component add up.",
    shape: Shape::Entries,
    columns: &[
        Column::naming("parent", "items").aliases(list!(
            "goods_received parent_item parent_part parent_product parent_material assembly \
             assembly_item finished_good finished_item finished_product bom_item baugruppe \
             oberteil kopfartikel erzeugnis compose article_parent padre articulo_padre product \
             item sku article artikel produkt produit producto part material"
        )).leads_group(),
        Column::naming("component", "items").aliases(list!(
            "goods_issued component_item component_part component_material child child_item \
             child_part ingredient raw_material input komponente unterteil bestandteil composant \
             componente material part item sku article artikel"
        )),
        Column::new("quantity", Number, "For one unit of the parent. Below 0 for a by-product").aliases(list!(
            "qty ratio quantity_per quantity_per_unit quantity_per_parent quantity_per_assembly \
             component_quantity required_quantity usage consumption menge einsatzmenge quantite \
             cantidad quantita aantal amount"
        ))
            .measures(Measure::Quantity),
        Column::new(
            "periods_ahead",
            Count,
            "The component leaves stock this long before the parent's lot",
        )
        .measures(Measure::PeriodsUp)
        .if_absent("0"),
        Column::new("fixed_quantity", Amount, "Once for each lot, whatever its size")
            .aliases(list!("quantity_fixed quantity_per_lot quantity_per_batch setup_quantity scrap_fix fixe_menge"))
            .measures(Measure::Quantity)
            .if_absent("0"),
    ],
};

const ORDER_TABLES: &[&str] =
    &words::joined::<{ words::DEMAND.len() + 1 }>(words::DEMAND, &["orders"]);

pub const ORDER: Column = Column::new("order", Text, "The number of a customer's order")
    .aliases(list!(
        "sales_order customer_order order_reference so document auftrag kundenauftrag beleg \
         commande pedido ordine"
    ))
    .if_absent("none")
    .leads_group();

pub const DEMAND: TableSchema = TableSchema {
    name: "demand",
    aliases: ORDER_TABLES,
    is_expected: true,
    extras: extras::DEMAND,
    help: "What is due by the end of each period. Rows for one item and period add up.",
    shape: Shape::Entries,
    columns: &[
        ITEM,
        PERIOD,
        Column::new("quantity", Amount, "What is due")
            .measures(Measure::Quantity)
            .aliases(words::QUANTITY),
        ORDER,
        Column::new("line", Text, "The line of that order")
            .aliases(list!("order_line line_item position pos ligne linea riga regel"))
            .if_absent("none"),
        Column::new("customer", Text, "Who it is for")
            .aliases(list!("client sold_to ship_to kunde cliente klant"))
            .if_absent("none"),
        Column::new("due", Date, "The day within or before the period on which it is due")
            .aliases(&["due_date"])
            .if_absent("the period's last day"),
        Column::new(
            "priority",
            Count,
            "Where not everything fits, the lowest number is served first",
        )
        .aliases(list!("prio prioritat priorite prioridad priorita"))
        .if_absent("after all that have one"),
    ],
};

pub const RECEIPTS: TableSchema = TableSchema {
    name: "receipts",
    aliases: list!("scheduled_receipts incoming inbound zugange"),
    is_expected: false,
    extras: extras::BARE_DEMAND,
    help: "Orders that are already under way. They take no capacity and no components.",
    shape: Shape::Entries,
    columns: &[
        ITEM,
        PERIOD,
        Column::new("quantity", Amount, "What reaches stock in this period")
            .measures(Measure::Quantity)
            .aliases(&["qty"]),
        Column::new(
            "age",
            Count,
            "How old it is then. Old opening stock is a receipt in the first period",
        )
        .measures(Measure::PeriodsUp)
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
