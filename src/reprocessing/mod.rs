//! Reprocessing: which medical devices to wash, how to pack them, and what to buy.

mod check;
mod explain;
mod gallery;
mod generate;
mod instance;
mod intake;
mod ledger;
mod methods;
mod pins;
mod plan;
mod replay;
mod schema;
mod views;

use crate::kind::relaxation::{Relaxation, Way};
use crate::tables::SETTINGS;
use crate::tables::import::Import;
pub(crate) use instance::Instance;
use plan::Plan;

use crate::engine::Random;
use crate::engine::linear::LinearModel;
use crate::kind::{
    About, Closing, Explanation, Generator, Kind, Method, Pick, Rehearsal, Sort, Usage,
};
use crate::report::{Choices, Verdict, View};
use crate::tables::{Book, InputError, Sheet, TableSchema, Tables};

impl Kind for Instance {
    type Plan = Plan;

    const ABOUT: &'static About = &gallery::ABOUT;
    const TABLES: &'static [&'static TableSchema] = schema::TABLES;
    const PLAN_TABLES: &'static [&'static TableSchema] = schema::PLAN_TABLES;
    const DECISIONS: &'static [Sort] = schema::DECISIONS;
    const EVENTS: &'static [Sort] = schema::EVENTS;
    const WRITTEN_IF_EMPTY: &'static [&'static str] = &["returns", "stock", "pins"];
    const RELAXATIONS: &'static [Relaxation] = &[
        Relaxation::OVERFULL_START,
        Relaxation::new(
            "the protected store's capacity",
            (SETTINGS, "protected_capacity"),
            Way::Raise,
        ),
        Relaxation::new(
            "the unprotected store's capacity",
            (SETTINGS, "unprotected_capacity"),
            Way::Raise,
        ),
        Relaxation::new("the washer time", ("periods", "washer_time"), Way::AddTime),
        Relaxation::new("the safety stock", ("devices", "safety_stock"), Way::Clear),
    ];
    const METHODS: &'static [Method<Self>] = methods::METHODS;
    const GENERATORS: &'static [Generator] = &[generate::GENERATOR];
    const IMPORT: Import = intake::IMPORT;

    fn input_errors(tables: &Tables) -> Vec<InputError> {
        schema::input_errors(tables)
    }

    fn from_tables(tables: &Tables) -> Self {
        Self::new(tables)
    }

    fn plan_from_tables(tables: &Tables) -> Plan {
        Plan::from_tables(tables)
    }

    fn plan_sheets(&self, plan: &Plan) -> Vec<Sheet> {
        plan.sheets(self)
    }

    fn check(&self, plan: &Plan) -> Verdict {
        check::check(self, plan)
    }

    fn starts_overfull(&self) -> bool {
        self.stores.iter().any(|store| store.starts_overfull)
    }

    fn simple_rule(&self, random: &mut Random) -> Option<Plan> {
        methods::first_come::plan(self, random).ok()
    }

    fn linear_model(&self) -> Option<LinearModel> {
        methods::model::WashModel::new(self).map(|washes| washes.model)
    }

    fn views(&self, plan: &Plan, choices: &Choices) -> Vec<View> {
        views::views(self, plan, choices)
    }

    fn explain(&self, plan: &Plan, pick: &Pick) -> Option<Explanation> {
        explain::explain(self, plan, pick)
    }

    fn usage(&self, plan: &Plan) -> Vec<Usage> {
        views::usage(self, plan)
    }

    fn rehearsal<'a>(&'a self, plan: &Plan) -> Option<Rehearsal<'a>> {
        Some(replay::rehearsal(self, plan))
    }

    fn carry_over(&self, plan: &Plan, elapsed: usize, rest: &mut Book) -> Closing {
        replay::carry_over(self, plan, elapsed, rest)
    }

    fn follow_edits(&self, plan: Plan) -> Plan {
        replay::issue_again(self, plan)
    }

    fn follow_change(book: &mut Book) -> Option<String> {
        schema::expire_opening_stock(book)
    }
}
