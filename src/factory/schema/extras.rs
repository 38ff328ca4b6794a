//! The columns that exports have beside a table's own. Reading folds them in.

use crate::tables::Accepts::{Amount, Date, Positive, Share, Text};
use crate::tables::import::states::{ACTIVE, DONE, INACTIVE, OPEN, STATUS, UOM};
use crate::tables::spelling::words::list;
use crate::tables::{Column, Extras, Measure, NO_OR_YES};

const CARRYING_RATE: Column = Column::extra(
    "carrying_rate",
    Amount,
    "The holding cost as a share of the unit cost",
)
.measures(Measure::SharePerYear)
.aliases(list!(
    "carrying_cost_rate holding_rate holding_cost_rate inventory_carrying_rate interest_rate \
     cost_of_capital lagerzins lagerzinssatz taux_de_possession"
));
pub const PRICE_PER: Column =
    Column::extra("price_per", Positive, "The number of units that a price is for")
        .aliases(list!("price_unit per preiseinheit pe"));
pub const CALENDAR: Column = Column::extra("calendar", Text, "The name of a set of shifts")
    .aliases(list!(
        "shift_calendar shop_calendar work_calendar shift_pattern shift_model pattern schedule \
         kalender schichtmodell schichtplan calendrier calendario"
    ));
const VERSION: Column = Column::extra(
    "version",
    Text,
    "Of several for one item, one is planned with",
)
.aliases(list!(
    "bom bom_version bom_revision routing_version revision rev alternative_bom recipe variant \
     stucklistenversion"
))
.leads_group();
const DEFAULT: Column = Column::extra("default", NO_OR_YES, "Marks the version to plan with")
    .aliases(list!("is_default current standard preferred is_current"));
const VALID_FROM: Column =
    Column::extra("valid_from", Date, "A row counts if it is valid at the start")
        .aliases(list!("effective_from effective_date starting_date gultig_ab gultig_von"));
const VALID_TO: Column = Column::extra("valid_to", Date, "Its last day")
    .aliases(list!("valid_until effective_to ending_date gultig_bis"));
const BASE_QUANTITY: Column = Column::extra(
    "base_quantity",
    Positive,
    "The number of units that the row's figure is for",
)
.aliases(list!(
    "batch_quantity bom_quantity parent_quantity output_quantity recipe_quantity per_quantity \
     basismenge quantite_de_base cantidad_base"
))
.leads_group();

pub const SETTINGS: Extras = Extras { columns: &[CARRYING_RATE], remarks: &[] };

pub const ITEMS: Extras = Extras {
    columns: &[
        Column::extra(
            "make_or_buy",
            Text,
            "A bought item has no operation, and a made one no price",
        )
        .aliases(list!(
            "make_buy source sourcing procurement procurement_type replenishment \
             replenishment_system supply_type supply_method beschaffung beschaffungsart \
             approvisionnement aprovisionamiento"
        )),
        Column::extra("unit_cost", Amount, "Its value, for holding costs and for buying it")
            .measures(Measure::MoneyPerUnit)
            .instead_of("holding_cost")
            .aliases(list!(
                "standard_cost cost cost_price cost_per_unit item_cost unit_value valuation_rate \
                 average_cost standard_price stuckkosten herstellkosten standardpreis \
                 einstandspreis kosten cout cout_unitaire cout_standard prix_de_revient coste \
                 costo coste_unitario costo_unitario kostprijs"
            )),
        CARRYING_RATE,
        PRICE_PER,
        Column::extra("yield", Share, "What is not scrap").aliases(list!("ausbeute rendement")),
    ],
    remarks: list!(
        "sales_price selling_price list_price weight volume group item_group category family \
         verkaufspreis gewicht"
    ),
};

pub const RESOURCES: Extras = Extras {
    columns: &[
        CALENDAR,
        Column::extra("hourly_cost", Amount, "For the costs of setups and runs that are not given")
            .measures(Measure::MoneyPerTime)
            .aliases(list!(
                "cost_per_hour hourly_rate hour_rate machine_rate machine_hour_rate cost_rate \
                 rate cost stundensatz maschinenstundensatz kostensatz taux_horaire cout_horaire \
                 coste_por_hora costo_orario uurtarief"
            )),
        Column::extra("machines", Amount, "How many work side by side in each shift")
            .aliases(list!("count quantity machine_count anzahl")),
        Column::extra("efficiency", Positive, "The share of a shift that is of use").aliases(
            list!("utilization utilisation oee nutzungsgrad leistungsgrad efficacite eficiencia"),
        ),
    ],
    remarks: list!("cost_center department kostenstelle"),
};

pub const CAPACITY: Extras = Extras {
    columns: &[
        Column::extra("hours_per_shift", Amount, "In place of the time")
            .instead_of("time")
            .aliases(list!("shift_hours shift_length shift_duration")),
        Column::extra("shifts_per_day", Amount, "Multiplies the hours of a shift")
            .aliases(list!("shifts shift_count")),
        Column::extra("days_per_week", Amount, "Multiplies the time of a day")
            .aliases(list!("working_days_per_week workdays_per_week")),
    ],
    remarks: &[],
};

pub const STEP: Column = Column::extra(
    "route_step",
    Amount,
    "An item passes through its steps from the lowest number",
)
.aliases(list!(
    "step operation_number op_no sequence seq operation_sequence routing_step step_sequence \
     operation op arbeitsgang avo vorgang etape operacion fase"
));
const OF_OPERATIONS: [Column; 10] = [
    STEP,
    Column::extra(
        "step_name",
        Text,
        "Without numbers, the steps follow in the order of their rows",
    )
    .aliases(list!("operation step process activity arbeitsgang vorgang etape operacion")),
    Column::extra("alternate", Text, "Marks another way to do the step before")
        .aliases(list!("alternative is_alternate type routing_type alternativ")),
    Column::extra("rate", Positive, "In place of the unit time")
        .measures(Measure::Rate)
        .instead_of("unit_time")
        .aliases(list!(
            "run_rate production_rate output output_rate throughput speed pieces_per_hour \
             pcs_per_hour parts_per_hour units_per_hour leistung stuck_pro_stunde cadence \
             cadencia"
        )),
    BASE_QUANTITY,
    VERSION,
    DEFAULT,
    STATUS,
    ACTIVE,
    INACTIVE,
];
pub const OPERATIONS: Extras =
    Extras { columns: &OF_OPERATIONS, remarks: list!("routing line_no") };

/// For a kind that has a column for the step, and this one more.
pub const fn of_steps(own: Column) -> [Column; 10] {
    let mut columns = OF_OPERATIONS;
    columns[0] = own;
    columns
}

pub const BOM: Extras = Extras {
    columns: &[
        BASE_QUANTITY,
        Column::extra("level", Text, "In place of the parent, in an indented list")
            .instead_of("parent")
            .aliases(list!("bom_level explosion_level lvl stufe ebene niveau nivel livello")),
        Column::extra("scrap", Share, "What is used on top of the quantity").aliases(list!(
            "scrap_rate scrap_factor component_scrap waste loss ausschuss verschnitt rebut merma \
             scarto"
        )),
        UOM,
        VERSION,
        DEFAULT,
        VALID_FROM,
        VALID_TO,
        STATUS,
        ACTIVE,
        INACTIVE,
    ],
    remarks: list!("line position pos sequence find_number rate price cost unit_cost amount value"),
};

const OF_ORDERS: &[&str] = list!(
    "order_date date posting_date transaction_date document_date entry_date price unit_price \
     net_price rate amount net_amount value net_value total line_total discount tax currency \
     customer_po line position pos customer supplier vendor reference order po wo purchase_order \
     work_order production_order start_date release_date ordering_date work_center work_centre \
     machine auftragsdatum bestelldatum belegdatum datum preis wert betrag lieferant bestellung \
     auftrag fertigungsauftrag arbeitsplatz prix montant fournisseur precio importe proveedor"
);

pub const DEMAND: Extras =
    Extras { columns: &[OPEN, DONE, UOM, STATUS, ACTIVE, INACTIVE], remarks: OF_ORDERS };
/// For a kind whose demand does not keep its orders.
pub const BARE_DEMAND: Extras =
    Extras { columns: &[super::ORDER, OPEN, DONE, UOM, STATUS, ACTIVE, INACTIVE], ..DEMAND };
