//! The tables of a trays instance and its plan.

use crate::kind::{Sort, pins};
use crate::tables::Accepts::{Amount, Count, NewName, Number, OneOf, Positive, Share};
use crate::tables::import::states::{ACTIVE, INACTIVE, STATUS};
use crate::tables::{Column, DAY, Extras, Measure, NotModelled, ONE_PER_ROW, Shape, TableSchema};

pub(super) const TABLES: &[&TableSchema] = &[
    &SETTINGS,
    &INSTRUMENTS,
    &NEEDS,
    &SCHEDULE,
    &PEAKS,
    &CURRENT_TRAYS,
    &CURRENT_CONTENTS,
    &CURRENT_ASSIGNMENTS,
    &PINS,
];
pub(super) const PLAN_TABLES: &[&TableSchema] = &[&TRAYS, &CONTENTS, &ASSIGNMENTS, &PEEL_PACKS];

pub(super) const TRAY: Sort = Sort { word: "tray", table: &TRAYS };
pub(super) const CONTENT: Sort = Sort { word: "content", table: &CONTENTS };
pub(super) const ASSIGNMENT: Sort = Sort { word: "assignment", table: &ASSIGNMENTS };

const INSTRUMENT_WORDS: &[&str] = &["instrument_type", "item", "article", "instrumento"];
const SURGERY_WORDS: &[&str] = &[
    "procedure",
    "surgery_type",
    "procedure_type",
    "procedure_description",
    "operation",
    "intervention",
    "eingriff",
    "cpt",
    "cpt_desc",
    "cpt_description",
];
const TRAY_WORDS: &[&str] = &["set", "tray_type", "sieb", "net"];
const QUANTITY_WORDS: &[&str] = &["qty", "count", "amount", "pieces", "anzahl", "menge"];

const INSTRUMENT: Column = Column::naming("instrument", "instruments").aliases(INSTRUMENT_WORDS);
const SURGERY: Column = Column::naming("surgery", "needs").aliases(SURGERY_WORDS);
const CURRENT_TRAY: Column = Column::naming("tray", "current_trays").aliases(TRAY_WORDS);
const PLANNED_TRAY: Column = Column::naming("tray", "trays");
const PLANNED: Column = Column::new("quantity", Number, "Must be whole").aliases(&["qty"]);

pub(super) const SETTINGS: TableSchema = TableSchema {
    name: "settings",
    aliases: &["parameters", "einstellungen"],
    is_expected: true,
    extras: Extras::NONE,
    help: "What a tray costs, and what it may hold.",
    shape: Shape::Settings,
    columns: &[
        Column::new("tray_cost", Amount, "To own one copy of a tray, without its instruments")
            .measures(Measure::Owning),
        Column::new("tray_sterilization_cost", Amount, "For each tray that is opened")
            .aliases(&["tray_sterilisation_cost"])
            .measures(Measure::Money),
        Column::new("handling_cost", Amount, "For each tray that is opened")
            .measures(Measure::Money),
        Column::new("tray_type_cost", Amount, "To keep one type of tray").measures(Measure::Owning),
        Column::new("max_instruments", Count, "The most that one tray holds").counts("instruments"),
        Column::new("max_tray_types", Count, "The most types of tray").if_absent("no limit"),
        Column::new("max_weight", Positive, "Of a tray with its container; 11.3 is usual")
            .measures(Measure::Kilograms)
            .if_absent("no limit"),
        Column::new("container_weight", Amount, "Of an empty tray")
            .measures(Measure::Kilograms)
            .if_absent("0"),
        Column::new("max_volume", Positive, "What one tray holds")
            .measures(Measure::Volume)
            .if_absent("no limit"),
        Column::new(
            "owning_costs",
            OneOf(&["schedule", "year"]),
            "The time that tray_cost, tray_type_cost and ownership_cost are for",
        )
        .if_absent("schedule"),
        Column::new("schedule_days", Positive, "How long the schedule is, with its days off")
            .counts("calendar days")
            .if_absent("not stated"),
        Column::new(
            "peak_rule",
            OneOf(&["pessimistic", "optimistic"]),
            "Whether the peaks of all surgeries fall on one day, or no two do",
        )
        .if_absent("pessimistic"),
        Column::new(
            "max_changed_trays",
            Count,
            "For a cautious plan: the most trays that are altered, added or retired",
        )
        .if_absent("no limit"),
    ],
};

pub(super) const INSTRUMENTS: TableSchema = TableSchema {
    name: "instruments",
    aliases: &["instrumente", "instrumentos"],
    is_expected: true,
    extras: Extras::NONE,
    help: "The types of instrument, and what each costs.",
    shape: Shape::Names { may_be_empty: false },
    columns: &[
        Column::new("instrument", NewName, "A type of instrument").aliases(INSTRUMENT_WORDS),
        Column::new("ownership_cost", Amount, "To own one")
            .aliases(&["owning_cost"])
            .measures(Measure::Owning),
        Column::new("sterilization_cost", Amount, "Each time its tray is opened, used or not")
            .aliases(&["sterilisation_cost"])
            .measures(Measure::Money),
        Column::new("weight", Amount, "Of one")
            .aliases(&["gewicht"])
            .measures(Measure::Kilograms)
            .if_absent("0"),
        Column::new("volume", Amount, "Of one").measures(Measure::Volume).if_absent("0"),
        Column::new("peel_pack_cost", Amount, "To wrap and sterilize one alone")
            .aliases(&["peel_pack_price"])
            .measures(Measure::Money)
            .if_absent("only in trays"),
    ],
};

pub(super) const NEEDS: TableSchema = TableSchema {
    name: "needs",
    aliases: &["preference_cards", "requirements", "instrument_needs"],
    is_expected: true,
    extras: Extras { columns: &[STATUS, ACTIVE, INACTIVE], remarks: &["line", "position"] },
    help: "What must be at hand for each surgery. Rows for one surgery and instrument add up.",
    shape: Shape::Entries,
    columns: &[
        Column::new("surgery", NewName, "A type of operation").aliases(SURGERY_WORDS).leads_group(),
        INSTRUMENT,
        Column::new("quantity", Count, "For one operation")
            .aliases(QUANTITY_WORDS)
            .counts("instruments"),
        Column::new("use_share", Share, "The share of operations that really use it")
            .aliases(&["usage_rate", "use_rate", "usage"])
            .if_absent("1"),
    ],
};

pub(super) const SCHEDULE: TableSchema = TableSchema {
    name: "schedule",
    aliases: &["case_log", "cases", "surgery_schedule", "op_plan"],
    is_expected: true,
    extras: Extras { columns: &[INACTIVE, STATUS], remarks: &["theatre", "room", "surgeon"] },
    help: "The operations of each day. Rows add up, so a case log needs no count.",
    shape: Shape::Entries,
    columns: &[
        Column::new(DAY, NewName, "A date or any other name").aliases(&[
            "date",
            "surgery_date",
            "case_date",
            "operation_date",
            "datum",
            "fecha",
        ]),
        SURGERY,
        Column::new("count", Count, "How often it is done that day")
            .aliases(&["quantity", "qty", "anzahl"])
            .counts("operations")
            .if_absent(ONE_PER_ROW),
    ],
};

pub(super) const PEAKS: TableSchema = TableSchema {
    name: "peaks",
    aliases: &["daily_peaks"],
    is_expected: false,
    extras: Extras::NONE,
    help: "In place of a schedule: how often each surgery is done.",
    shape: Shape::UniqueBy(&["surgery"]),
    columns: &[
        SURGERY,
        Column::new("operations", Count, "In the whole time that is planned").counts("operations"),
        Column::new("daily_peak", Count, "The most on one day")
            .aliases(&["peak", "max_per_day"])
            .counts("operations"),
    ],
};

pub(super) const CURRENT_TRAYS: TableSchema = TableSchema {
    name: "current_trays",
    aliases: &["todays_trays"],
    is_expected: false,
    extras: Extras::NONE,
    help: "Today's trays, if savings are to be quoted against them.",
    shape: Shape::Names { may_be_empty: true },
    columns: &[
        Column::new("tray", NewName, "A type of tray").aliases(TRAY_WORDS),
        Column::new("copies", Count, "How many are owned")
            .aliases(&["owned"])
            .if_absent("as many as the busiest day takes"),
    ],
};

pub(super) const CURRENT_CONTENTS: TableSchema = TableSchema {
    name: "current_contents",
    aliases: &["todays_contents"],
    is_expected: false,
    extras: Extras::NONE,
    help: "What today's trays hold.",
    shape: Shape::Entries,
    columns: &[
        CURRENT_TRAY.leads_group(),
        INSTRUMENT,
        Column::new("quantity", Count, "In one copy").aliases(QUANTITY_WORDS).counts("instruments"),
    ],
};

pub(super) const CURRENT_ASSIGNMENTS: TableSchema = TableSchema {
    name: "current_assignments",
    aliases: &["todays_assignments"],
    is_expected: false,
    extras: Extras::NONE,
    help: "The trays that are opened for each surgery today.",
    shape: Shape::Entries,
    columns: &[
        SURGERY,
        CURRENT_TRAY,
        Column::new("quantity", Count, "For one operation").aliases(QUANTITY_WORDS).counts("trays"),
    ],
};

pub(super) const PINS: TableSchema = TableSchema {
    name: pins::PINS,
    aliases: &[],
    is_expected: false,
    extras: Extras::NONE,
    help: "Trays that every plan keeps, with exactly these contents and at least these copies and \
        assignments. For one of today's trays, its row of the sort tray is enough.",
    shape: Shape::Entries,
    columns: &[
        Column::new("decision", OneOf(&["tray", "content", "assignment"]), "What is pinned"),
        Column::new("tray", NewName, "One of today's, or any other name"),
        INSTRUMENT.if_absent("no content"),
        SURGERY.if_absent("no assignment"),
        Column::new("quantity", Count, "Copies, instruments or trays").aliases(&["qty"]),
    ],
};

pub(super) const TRAYS: TableSchema = TableSchema {
    name: "trays",
    aliases: &[],
    is_expected: true,
    extras: Extras::NONE,
    help: "The types of tray, and how many of each to own.",
    shape: Shape::Names { may_be_empty: true },
    columns: &[
        Column::new("tray", NewName, "A type of tray"),
        Column::new("copies", Number, "Must be whole"),
    ],
};

pub(super) const CONTENTS: TableSchema = TableSchema {
    name: "contents",
    aliases: &[],
    is_expected: true,
    extras: Extras::NONE,
    help: "What one copy of each tray holds.",
    shape: Shape::Entries,
    columns: &[PLANNED_TRAY, INSTRUMENT, PLANNED.counts("instruments")],
};

pub(super) const ASSIGNMENTS: TableSchema = TableSchema {
    name: "assignments",
    aliases: &[],
    is_expected: true,
    extras: Extras::NONE,
    help: "The trays to open for one operation.",
    shape: Shape::Entries,
    columns: &[SURGERY, PLANNED_TRAY, PLANNED.counts("trays")],
};

pub(super) const PEEL_PACKS: TableSchema = TableSchema {
    name: "peel_packs",
    aliases: &[],
    is_expected: false,
    extras: Extras::NONE,
    help: "The instruments, wrapped alone, to have at hand for one operation.",
    shape: Shape::Entries,
    columns: &[SURGERY, INSTRUMENT, PLANNED.counts("instruments")],
};

pub(super) const NOT_MODELLED: &[NotModelled] = &[
    NotModelled {
        rule: "a second use of a tray on one day",
        signs: &["turnaround", "turn_around"],
    },
    NotModelled { rule: "loan trays", signs: &["loaner", "loan"] },
];
