//! The tables that exports have and instances do not. Reading folds them into the others.

use super::extras::{self, CALENDAR, PRICE_PER};
use super::{DEMAND, ITEM, ITEMS, PERIOD, RESOURCE};
use crate::tables::Accepts::{Amount, Date, Number, Text};
use crate::tables::import::states::{ACTIVE, EXPIRY, INACTIVE, STATUS, UOM};
use crate::tables::spelling::words::{self, list};
use crate::tables::{Column, Extras, Measure, NO_OR_YES, Shape, TableSchema};

const QUANTITY: Column = DEMAND.column("quantity");
const ON: Column = RESOURCE.if_absent("those of the calendar, or all");

pub const STOCK: TableSchema = TableSchema {
    name: "stock",
    aliases: list!(
        "on_hand inventory stock_on_hand stock_balance stock_levels opening_stock initial_stock \
         quantity_on_hand bestand bestande bestaende lagerbestand lager stocks inventaire \
         existencias inventario giacenze voorraad"
    ),
    is_expected: false,
    help: "What is at hand at the start. The rows of an item add up.",
    shape: Shape::Entries,
    columns: &[
        ITEM,
        Column::new("quantity", Number, "Below 0, it is owed at once")
            .measures(Measure::Quantity)
            .aliases(list!(
                "on_hand quantity_on_hand stock_on_hand qty stock current_stock initial_stock \
                 in_stock inventory balance balance_quantity actual_quantity stock_quantity \
                 unrestricted available_quantity available_stock available bestand lagerbestand \
                 menge quantite cantidad existencias giacenza voorraad aantal"
            )),
        Column::extra("location", Text, "Stock in quarantine or for scrap is left out").aliases(
            list!(
                "warehouse storage_location store site bin lager lagerort entrepot emplacement \
                 almacen magazzino"
            ),
        ),
    ],
    extras: Extras {
        columns: &[
            STATUS,
            Column { aliases: list!("nettable usable is_active"), ..ACTIVE },
            INACTIVE,
            UOM,
            EXPIRY,
        ],
        remarks: list!(
            "bin lot batch serial charge value stock_value unit_cost valuation_rate date \
             last_count_date receipt_date"
        ),
    },
};

pub const FORECAST: TableSchema = TableSchema {
    name: "forecast",
    aliases: list!("sales_forecast demand_forecast prognose absatzplan previsions prevision"),
    is_expected: false,
    help: "What is expected to be ordered. The demand of the same item and time consumes it.",
    shape: Shape::Entries,
    columns: &[ITEM, PERIOD, QUANTITY],
    extras: Extras { columns: &[UOM, STATUS, ACTIVE], remarks: &["customer"] },
};

const ARRIVAL_WORDS: &[&str] = list!(
    "receipt_date expected_receipt_date arrival_date expected_arrival eta finish_date end_date \
     planned_end_date planned_finish_date completion_date endtermin"
);
const ARRIVAL: Column = PERIOD.aliases(&words::joined::<
    { ARRIVAL_WORDS.len() + words::PERIOD.len() },
>(ARRIVAL_WORDS, words::PERIOD));
const ORDER: Column = Column::extra("order", Text, "Its number").leads_group();

pub const PURCHASE_ORDERS: TableSchema = TableSchema {
    name: "purchase_orders",
    aliases: list!(
        "open_purchase_orders purchase_order_lines po_lines open_pos pos supplier_orders \
         bestellungen einkaufsbestellungen commandes_fournisseurs ordenes_de_compra \
         pedidos_de_compra ordini_di_acquisto inkooporders"
    ),
    is_expected: false,
    help: "What is ordered from suppliers. The open quantities become receipts.",
    shape: Shape::Entries,
    columns: &[
        ITEM,
        ARRIVAL,
        QUANTITY.helps("What is ordered"),
        ORDER.aliases(list!("po purchase_order bestellung")),
        Column::extra("supplier", Text, "Who delivers it")
            .aliases(list!("vendor lieferant fournisseur proveedor")),
    ],
    extras: extras::DEMAND,
};

pub const WORK_ORDERS: TableSchema = TableSchema {
    name: "work_orders",
    aliases: list!(
        "production_orders manufacturing_orders shop_orders open_work_orders works_orders wos \
         fertigungsauftrage fertigungsauftraege produktionsauftrage ordres_de_fabrication \
         ordenes_de_produccion ordenes_de_fabricacion"
    ),
    help: "What is already being made. The open quantities become receipts.",
    columns: &[
        ITEM,
        ARRIVAL,
        QUANTITY.helps("What is to be made"),
        ORDER.aliases(list!(
            "wo work_order production_order manufacturing_order mo fertigungsauftrag"
        )),
    ],
    ..PURCHASE_ORDERS
};

pub const SUPPLIERS: TableSchema = TableSchema {
    name: "suppliers",
    aliases: list!(
        "supplier_prices item_suppliers supplier_items vendor_prices vendors purchase_prices \
         price_list purchasing sourcing lieferanten einkaufspreise fournisseurs proveedores"
    ),
    is_expected: false,
    help: "On what terms an item is bought. Its preferred or first supplier and its first price hold.",
    shape: Shape::Entries,
    columns: &[
        ITEM,
        PURCHASE_ORDERS.column("supplier"),
        Column::extra("purchase_price", Amount, "For one unit")
            .measures(Measure::MoneyPerUnit)
            .aliases(list!(
                "price unit_price net_price unit_cost cost rate preis einkaufspreis prix precio \
                 prezzo"
            )),
        ITEMS.column("lead_time"),
        ITEMS.column("min_lot"),
        ITEMS.column("lot_multiple"),
        ITEMS.column("order_cost"),
        Column::extra("from_quantity", Amount, "From where the row's price holds")
            .measures(Measure::Quantity)
            .aliases(list!("break_quantity price_break quantity_break ab_menge staffelmenge")),
        Column::extra("preferred", NO_OR_YES, "Marks the supplier to buy from")
            .aliases(list!("default is_default primary main_supplier hauptlieferant")),
    ],
    extras: Extras {
        columns: &[UOM, PRICE_PER, STATUS, ACTIVE, INACTIVE],
        remarks: list!("supplier_item vendor_item"),
    },
};

const fn weekday(name: &'static str, aliases: &'static [&'static str]) -> Column {
    Column::extra(name, Text, "In place of days: yes, the hours, or from when to when")
        .aliases(aliases)
        .instead_of("start")
}

pub const WEEKDAYS: [Column; 7] = [
    weekday("monday", list!("mon mo montag")),
    weekday("tuesday", list!("tue tu di dienstag")),
    weekday("wednesday", list!("wed we mi mittwoch")),
    weekday("thursday", list!("thu th do donnerstag")),
    weekday("friday", list!("fri fr freitag")),
    weekday("saturday", list!("sat sa samstag")),
    weekday("sunday", list!("sun su so sonntag")),
];

pub const SHIFTS: TableSchema = TableSchema {
    name: "shifts",
    aliases: list!(
        "calendar shift_calendar shift_patterns shift_plan working_hours working_times \
         work_schedule schichten schichtplan schichtmodelle arbeitszeiten equipes horaires turnos \
         turni ploegen"
    ),
    is_expected: false,
    help: "When the resources work. A shift belongs to the day on which it starts.",
    shape: Shape::Entries,
    columns: &[
        ON,
        CALENDAR,
        Column::extra("days", Text, "Such as Mon-Fri").aliases(list!(
            "weekdays day_of_week working_days workdays tage wochentage jours dias giorni dagen"
        )),
        Column::new("start", Amount, "Such as 06:00").measures(Measure::Hour).aliases(list!(
            "start_time shift_start from begin work_from von beginn anfang debut inicio inizio \
             van"
        )),
        Column::extra("end", Amount, "The next day, if it is not after the start")
            .measures(Measure::Hour)
            .aliases(list!(
                "end_time shift_end to until finish work_to bis ende fin fine tot einde"
            )),
        Column::extra("hours", Text, "In place of start and end, such as 06:00-14:00")
            .instead_of("start")
            .aliases(list!("time times working_time shift_time zeit arbeitszeit horaire horario")),
        Column::extra("breaks", Text, "Their length, or when they are, such as 10:00-10:30")
            .aliases(list!("pause pausen descanso pausa pauze")),
        Column::extra("break_time", Amount, "The length of the breaks")
            .measures(Measure::Time)
            .aliases(list!(
                "break breaks break_duration break_length pause pausen pausenzeit descanso pausa \
                 pauze"
            )),
        Column::extra("break_start", Amount, "Of one break")
            .measures(Measure::Hour)
            .aliases(list!("break_from pause_von pausenbeginn pause_start debut_pause")),
        Column::extra("break_end", Amount, "Of that break")
            .measures(Measure::Hour)
            .aliases(list!("break_to pause_bis pausenende pause_ende pause_end fin_pause")),
    ],
    extras: Extras { columns: &WEEKDAYS, remarks: list!("shift name schicht equipe turno") },
};

const END: Column = Column::extra("end", Date, "The last day, or the time at which it is over")
    .aliases(list!("end_date to to_date until end_time bis ende fin hasta"));

pub const HOLIDAYS: TableSchema = TableSchema {
    name: "holidays",
    aliases: list!(
        "public_holidays bank_holidays holiday_list non_working_days closures shutdowns feiertage \
         betriebsferien jours_feries festivos festivita feestdagen"
    ),
    is_expected: false,
    help: "The days on which no shift starts.",
    shape: Shape::Entries,
    columns: &[
        Column::new("date", Date, "The day, or the first of several").aliases(list!(
            "day holiday_date start start_date from from_date datum von fecha data jour"
        )),
        END,
        ON,
        CALENDAR,
    ],
    extras: Extras { columns: &[], remarks: list!("name holiday reason feiertag") },
};

pub const DOWNTIME: TableSchema = TableSchema {
    name: "downtime",
    aliases: list!(
        "planned_downtime planned_maintenance maintenance outages stoppages stillstand \
         stillstande wartung arrets paradas"
    ),
    is_expected: false,
    help: "When a resource stands still.",
    shape: Shape::Entries,
    columns: &[
        ON,
        CALENDAR,
        Column::extra("date", Date, "The day, if the start is only a time")
            .instead_of("start")
            .aliases(list!("day datum fecha")),
        Column::new("start", Date, "A day, with or without a time").aliases(list!(
            "start_date start_time from from_date begin von beginn debut inicio desde"
        )),
        END.if_absent("after its duration, or at the day's end"),
        Column::extra("duration", Amount, "The working time that is lost")
            .measures(Measure::Time)
            .aliases(list!("hours minutes time downtime length dauer stunden duree duracion")),
    ],
    extras: Extras { columns: &[STATUS], remarks: list!("reason cause type grund") },
};

/// For a kind that buys, and has receipts.
pub const ALL: &[&TableSchema] =
    &[&STOCK, &FORECAST, &PURCHASE_ORDERS, &WORK_ORDERS, &SUPPLIERS, &SHIFTS, &HOLIDAYS, &DOWNTIME];
