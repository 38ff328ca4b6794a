//! The tables of the machines: what they make, and how they wear.

use crate::factory::schema::{self as shared, ITEM, RESOURCE, UNLESS_LISTED};
use crate::tables::Accepts::{Amount, Count, Positive, Text};
use crate::tables::{Column, Extras, Measure, NO_OR_YES, Shape, TableSchema};

/// An operation has no other least size.
const MIN_LOT: Column =
    shared::ITEMS.column("min_lot").helps("In place of the min_run").if_absent("none");

pub const RESOURCES: TableSchema = TableSchema {
    columns: &[
        shared::RESOURCES.column("resource"),
        shared::RESOURCES.column("overtime_cost"),
        shared::RESOURCES.column("max_overtime"),
        shared::RESOURCES.column("setup_carry_over").if_absent("yes"),
        shared::RESOURCES.column("initial_setup"),
        Column::new(
            "idle_loses_setup",
            NO_OR_YES,
            "Whether it must be set up anew after any pause",
        )
        .if_absent("no"),
        Column::new("idle_cost", Amount, "Charged on the capacity and overtime that are not used")
            .measures(Measure::MoneyPerTime)
            .if_absent("0"),
    ],
    ..shared::RESOURCES
};

const ON_ENTERING: &str = "At each changeover that leads into the family";

pub const SETUP_FAMILIES: TableSchema = TableSchema {
    columns: &[
        shared::SETUP_FAMILIES.column("setup_family"),
        RESOURCE,
        shared::SETUP_FAMILIES.column("setup_time").helps(ON_ENTERING),
        shared::SETUP_FAMILIES.column("setup_cost").helps(ON_ENTERING),
    ],
    ..shared::SETUP_FAMILIES
};

pub const OPERATIONS: TableSchema = TableSchema {
    extras: Extras { columns: &shared::extras::of_steps(MIN_LOT), ..shared::extras::OPERATIONS },
    help: "How each item is made. Rows for one item and route step are alternatives.",
    columns: &[
        ITEM,
        RESOURCE,
        Column { accepts: Positive, ..shared::OPERATIONS.column("unit_time") },
        shared::OPERATIONS.column("setup_time").helps(UNLESS_LISTED),
        shared::OPERATIONS.column("setup_cost").helps(UNLESS_LISTED),
        shared::OPERATIONS.column("unit_cost"),
        shared::OPERATIONS.column("setup_family"),
        Column::new("tool", Text, "A mould or a die. Runs with the same one never overlap")
            .aliases(&["mould", "mold", "die", "werkzeug"])
            .if_absent("none"),
        shared::MIN_RUN.helps("On this resource").if_absent("the item's"),
        Column::new("route_step", Count, "An item passes through its steps from the lowest number")
            .aliases(shared::extras::STEP.aliases)
            .if_absent("its only step"),
        Column::new("initial_wip", Amount, "What has passed this step and waits for the next")
            .measures(Measure::Quantity)
            .if_absent("0"),
        Column::new("wear", Amount, "What one unit adds to the resource's wear")
            .aliases(&["wear_per_unit"])
            .if_absent("0"),
    ],
    ..shared::OPERATIONS
};

pub const MAINTENANCE: TableSchema = TableSchema {
    name: "maintenance",
    aliases: &[],
    is_expected: false,
    extras: Extras::NONE,
    help: "The resources that wear, and the work that restores them.",
    shape: Shape::UniqueBy(&["resource"]),
    columns: &[
        RESOURCE,
        Column::new("wear_limit", Positive, "At this wear it must stop"),
        Column::new("time", Amount, "For one step").measures(Measure::Time).if_absent("0"),
        Column::new("cost", Amount, "For one step").measures(Measure::Money).if_absent("0"),
        Column::new("restores", Positive, "The wear that one step takes away")
            .if_absent("all, in one step"),
        Column::new("initial_wear", Amount, "At the start").if_absent("0"),
        Column::new("keeps_setup", NO_OR_YES, "Whether the setup survives maintenance")
            .if_absent("yes"),
        Column::new("during_changeover", NO_OR_YES, "Whether it may overlap a changeover")
            .if_absent("no"),
    ],
};
