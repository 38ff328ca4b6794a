//! The tables of the customers, the ways between them, and the vehicles.

use super::ITEMS;
use crate::factory::schema::{self as shared, ITEM, PERIOD};
use crate::tables::Accepts::{Amount, NewName, Number, Positive, Text};
use crate::tables::spelling::words::list;
use crate::tables::{Column, Extras, Measure, Shape, TableSchema};

const PLACE_WORDS: &[&str] =
    &["place", "customer", "shop", "store", "location", "site", "ship_to", "client", "kunde"];
const VEHICLE_WORDS: &[&str] = &["truck", "van", "lorry", "fahrzeug", "lkw", "camion"];

pub const CUSTOMER: Column = Column::naming("customer", "places").aliases(PLACE_WORDS);
pub const VEHICLE: Column = Column::naming("vehicle", "vehicles").aliases(VEHICLE_WORDS);

pub const PLACES: TableSchema = TableSchema {
    name: "places",
    aliases: &["customers", "locations", "shops", "stores", "sites", "kunden", "clients"],
    is_expected: true,
    extras: Extras {
        columns: &[Column::extra("window", Text, "From when to when, such as 06:00-07:30")
            .aliases(list!(
                "delivery_window time_window delivery_time delivery_hours opening_hours slot \
                 lieferfenster zeitfenster creneau ventana_horaria"
            ))],
        remarks: list!("customer_number postal_code plz"),
    },
    help: "The plant and its customers. Give x and y, or latitude and longitude, or distances.",
    shape: Shape::Names { may_be_empty: false },
    columns: &[
        Column::new("place", NewName, "The plant or a customer").aliases(PLACE_WORDS),
        Column::new("x", Number, "To the east").measures(Measure::Distance).if_absent("none"),
        Column::new("y", Number, "To the north").measures(Measure::Distance).if_absent("none"),
        Column::new("latitude", Number, "Distances are then in kilometres, as the crow flies")
            .aliases(&["lat"])
            .counts("degrees")
            .if_absent("none"),
        Column::new("longitude", Number, "West is negative")
            .aliases(&["lon", "lng", "long"])
            .counts("degrees")
            .if_absent("none"),
        Column::new(
            "opens",
            Amount,
            "To order: the earliest delivery, from the period's beginning",
        )
        .aliases(list!(
            "earliest window_start ready_time open_from opening_time earliest_delivery from \
             offnet"
        ))
        .measures(Measure::TimeOfDay)
        .if_absent("0"),
        Column::new("closes", Amount, "To order: the latest time at which unloading may begin")
            .aliases(list!(
                "latest window_end due_time open_until closing_time latest_delivery until to"
            ))
            .measures(Measure::TimeOfDay)
            .if_absent("never"),
        Column::new("service_time", Amount, "To order: how long a stop takes")
            .aliases(list!("unloading_time stop_time unloading service entladezeit"))
            .measures(Measure::Time)
            .if_absent("0"),
    ],
};

const FROM: Column = Column::naming("from_place", "places")
    .aliases(&["from", "from_to", "origin", "von", "place", "customer"]);
const TO: Column = Column::naming("to_place", "places").aliases(&["to", "destination", "nach"]);
const TIME: Column = Column::new("time", Amount, "To drive it")
    .aliases(&["travel_time", "duration", "minutes", "hours"])
    .measures(Measure::Time);

pub const DISTANCES: TableSchema = TableSchema {
    name: "distances",
    aliases: &["distance_matrix", "entfernungen"],
    is_expected: false,
    extras: Extras::NONE,
    help: "As a list or a matrix. A way that is not listed is as long as the way back, or else comes from the coordinates.",
    shape: Shape::UniqueBy(&["from_place", "to_place"]),
    columns: &[
        FROM,
        TO,
        Column::new("distance", Amount, "By road")
            .aliases(&["km", "miles"])
            .measures(Measure::Distance),
        TIME.if_absent("the distance over the speed"),
    ],
};

pub const TRAVEL_TIMES: TableSchema = TableSchema {
    name: "travel_times",
    aliases: &["time_matrix", "driving_times", "fahrzeiten"],
    help: "The times alone, so that they can be a matrix: from in the rows, and to in the headings.",
    columns: &[FROM, TO, TIME],
    ..DISTANCES
};

pub const VEHICLES: TableSchema = TableSchema {
    name: "vehicles",
    aliases: &["trucks", "vans", "fleet"],
    is_expected: true,
    extras: Extras::NONE,
    help: "A row for each. It makes one trip in a period at most.",
    shape: Shape::Names { may_be_empty: false },
    columns: &[
        Column::new("vehicle", NewName, "A truck, a van or its driver").aliases(VEHICLE_WORDS),
        Column::new("load_limit", Positive, "In the unit of the items' sizes")
            .aliases(&["capacity", "payload", "max_load", "nutzlast"])
            .measures(Measure::Load),
        Column::new("trip_cost", Amount, "Each time that it goes out")
            .aliases(&["fixed_cost"])
            .measures(Measure::Money)
            .if_absent("0"),
        Column::new("distance_cost", Amount, "For driving")
            .aliases(&["cost_per_km", "cost_per_mile", "cost_per_distance"])
            .measures(Measure::MoneyPerDistance)
            .if_absent("1"),
    ],
};

pub const FIXED_ROUTES: TableSchema = TableSchema {
    name: "fixed_routes",
    aliases: &["routes", "rounds"],
    is_expected: false,
    extras: Extras::NONE,
    help: "These vehicles stop at these customers and no others, in every period. No other vehicle stops there.",
    shape: Shape::UniqueBy(&["customer"]),
    columns: &[
        VEHICLE,
        CUSTOMER,
        Column::new("position", Amount, "The lower comes first")
            .aliases(&["stop", "sequence"])
            .if_absent("anywhere on the route"),
    ],
};

pub const CUSTOMER_STOCK: TableSchema = TableSchema {
    name: "customer_stock",
    aliases: &[],
    is_expected: false,
    extras: Extras::NONE,
    help: "To stock: what a customer has of an item, and may have.",
    shape: Shape::UniqueBy(&["customer", "item"]),
    columns: &[
        CUSTOMER,
        ITEM,
        ITEMS.column("initial_stock"),
        ITEMS
            .column("max_stock")
            .helps("The most after a delivery, unless the settings say otherwise"),
        ITEMS.column("holding_cost").if_absent("as at the plant"),
        shared::ITEMS.column("backlog_cost"),
        Column::new("initial_backlog", Amount, "Demand that is already late at the start")
            .measures(Measure::Quantity)
            .if_absent("0"),
    ],
};

pub const DEMAND: TableSchema = TableSchema {
    extras: shared::extras::BARE_DEMAND,
    help: "What each customer orders or uses. Rows for one customer, item and period add up.",
    columns: &[CUSTOMER, ITEM, PERIOD, shared::DEMAND.column("quantity")],
    ..shared::DEMAND
};

pub const FORECAST: TableSchema =
    TableSchema { columns: DEMAND.columns, ..shared::feeds::FORECAST };
