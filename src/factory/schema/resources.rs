//! The tables of where things are made, and in what time.

use super::{ITEM, PERIOD, RESOURCE, RESOURCE_WORDS, extras};
use crate::tables::Accepts::{Amount, NameFrom, NewName};
use crate::tables::spelling::words::list;
use crate::tables::{Column, Extras, Measure, NO_OR_YES, Shape, TableSchema};

pub const RESOURCES: TableSchema = TableSchema {
    name: "resources",
    aliases: list!(
        "machines lines work_centres work_centers workstations equipment maschinen arbeitsplatze \
         arbeitsplaetze postes_de_charge maquinas centros_de_trabajo"
    ),
    is_expected: true,
    extras: extras::RESOURCES,
    help: "The machines, lines or crews that make the items.",
    shape: Shape::Names { may_be_empty: true },
    columns: &[
        Column::new("resource", NewName, "A machine, line or crew").aliases(RESOURCE_WORDS),
        Column::new("overtime_cost", Amount, "Charged on the time beyond capacity")
            .measures(Measure::MoneyPerTime)
            .if_absent("no overtime"),
        Column::new("max_overtime", Amount, "The most overtime in one period")
            .aliases(&["overtime_limit", "maximum_overtime"])
            .measures(Measure::Time)
            .if_absent("no limit"),
        Column::new(
            "setup_carry_over",
            NO_OR_YES,
            "Whether a period's last setup lasts into the next",
        )
        .if_absent("no"),
        Column::new("initial_setup", NameFrom("items"), "The item it is set up for at the start")
            .aliases(&["opening_setup"])
            .if_absent("none"),
        Column::new(
            "setup_spread",
            Amount,
            "Setup times vary: the variance of each is this times its mean",
        )
        .measures(Measure::Time)
        .if_absent("setup times are certain"),
    ],
};

pub const CAPACITY: TableSchema = TableSchema {
    name: "capacity",
    aliases: &["capacities", "availability", "kapazitat", "capacite", "capacidad"],
    is_expected: true,
    extras: extras::CAPACITY,
    help: "The time each resource has in each period. A missing row means none.",
    shape: Shape::UniqueBy(&["resource", "period"]),
    columns: &[
        RESOURCE,
        PERIOD.spreads(),
        Column::new("time", Amount, "For setups and runs").aliases(list!(
            "capacity capacity_per_period available_time available_hours available hours minutes \
             kapazitat stunden capacite capacidad capacity_hours working_hours working_time \
             open_hours hours_per_day hours_per_week minutes_per_day minuten verfugbar heures \
             horas ore"
        ))
            .measures(Measure::Capacity),
    ],
};

pub const SETUP_FAMILIES: TableSchema = TableSchema {
    name: "setup_families",
    aliases: &["family_setups"],
    is_expected: false,
    extras: Extras::NONE,
    help: "Major setups that several items share, on top of their own.",
    shape: Shape::UniqueBy(&["setup_family", "resource"]),
    columns: &[
        Column::new("setup_family", NewName, "A colour, a tool or a recipe").aliases(&["family"]),
        RESOURCE,
        Column::new("setup_time", Amount, "Once in each period in which the family runs")
            .measures(Measure::Time)
            .if_absent("0"),
        Column::new("setup_cost", Amount, "Once in each period in which the family runs")
            .measures(Measure::Money)
            .if_absent("0"),
    ],
};

pub const OPERATIONS: TableSchema = TableSchema {
    name: "operations",
    aliases: list!(
        "routings routes processes routing_lines routing_steps arbeitsplan arbeitsplane \
         arbeitsplaene gammes rutas cicli"
    ),
    is_expected: true,
    extras: extras::OPERATIONS,
    help: "How each item is made. Several rows for one item are alternatives.",
    shape: Shape::UniqueBy(&["item", "resource"]),
    columns: &[
        ITEM,
        RESOURCE,
        Column::new("unit_time", Amount, "To make one unit").aliases(list!(
            "time_per_unit run_time processing_time production_time cycle_time stuckzeit run \
             run_time_per_unit cycle operation_time machine_time time_per_piece duration_per_unit \
             standard_time duration time bearbeitungszeit zykluszeit taktzeit temps_unitaire \
             temps_de_cycle tiempo_unitario tiempo_de_ciclo tempo_ciclo"
        ))
            .measures(Measure::TimePerUnit),
        Column::new("setup_time", Amount, "Once for each lot").aliases(list!(
            "changeover_time rustzeit setup changeover rusten ruestzeit temps_de_reglage reglage \
             tiempo_de_preparacion preparacion attrezzaggio omsteltijd"
        ))
            .measures(Measure::Time)
            .if_absent("0"),
        Column::new("setup_cost", Amount, "Once for each lot")
            .aliases(&["changeover_cost", "rustkosten"])
            .measures(Measure::Money)
            .if_absent("0"),
        Column::new("unit_cost", Amount, "To make one unit")
            .aliases(&["cost_per_unit", "production_cost", "variable_cost", "stuckkosten"])
            .measures(Measure::MoneyPerUnit)
            .if_absent("0"),
        Column::naming("setup_family", "setup_families").if_absent("none"),
    ],
};

pub const EXTRA_RESOURCES: TableSchema = TableSchema {
    name: "extra_resources",
    aliases: &[],
    is_expected: false,
    extras: Extras::NONE,
    help: "Resources that an operation holds at the same time as its own, such as a crew or a tool.",
    shape: Shape::Entries,
    columns: &[
        ITEM,
        RESOURCE.if_absent("each of the item's operations"),
        Column::new("also_holds", NameFrom("resources"), "The further resource"),
        Column::new("unit_time", Amount, "On it, for one unit")
            .measures(Measure::TimePerUnit)
            .if_absent("0"),
        Column::new("setup_time", Amount, "On it, once for each setup")
            .measures(Measure::Time)
            .if_absent("0"),
    ],
};

pub const STAGES: TableSchema = TableSchema {
    name: "stages",
    aliases: &[],
    is_expected: false,
    extras: Extras::NONE,
    help: "The resources that do the same step of the work. It groups them in a view, and changes no plan.",
    shape: Shape::UniqueBy(&["resource"]),
    columns: &[Column::new("stage", NewName, "A step, such as pressing or firing"), RESOURCE],
};
