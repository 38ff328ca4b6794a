//! Delivery: what is made when, and which vehicle takes it where.

mod check;
mod edits;
mod explain;
mod format;
mod gallery;
mod generate;
mod instance;
mod intake;
mod ledger;
mod methods;
mod plan;
mod replay;
mod schema;
mod tidy;
mod views;

use crate::factory::relaxations::RELAXATIONS;
use crate::kind::relaxation::Relaxation;
use crate::tables::import::Import;
pub(crate) use instance::Instance;
use plan::Plan;
pub(crate) use schema::refusals;

use crate::engine::Random;
use crate::engine::linear::LinearModel;
use crate::kind::{
    About, Closing, Explanation, Generator, Kind, Method, Pick, Rehearsal, Sort, Usage,
};
use crate::report::{Choices, Verdict, View};
use crate::tables::files::FormatReader;
use crate::tables::{Book, InputError, Sheet, TableSchema, Tables};

type Draft = crate::factory::draft::Draft<Instance>;

impl Kind for Instance {
    type Plan = Plan;

    const ABOUT: &'static About = &gallery::ABOUT;
    const TABLES: &'static [&'static TableSchema] = schema::TABLES;
    const PLAN_TABLES: &'static [&'static TableSchema] = schema::PLAN_TABLES;
    const DECISIONS: &'static [Sort] =
        &[schema::LOT, schema::DELIVERY, schema::STOP, schema::PURCHASE];
    const EVENTS: &'static [Sort] = &[
        Sort { word: "demand", table: &schema::DEMAND },
        schema::LOT,
        schema::DELIVERY,
        schema::PURCHASE,
    ];
    const RELAXATIONS: &'static [Relaxation] = RELAXATIONS;
    const METHODS: &'static [Method<Self>] = methods::METHODS;
    const GENERATORS: &'static [Generator] = generate::GENERATORS;
    const FORMATS: &'static [FormatReader] = &[format::read];
    const IMPORT: Import = intake::IMPORT;
    const SIGNS: &'static [&'static str] = schema::SIGNS;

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

    fn tidier(&self, plan: &Plan) -> Vec<Plan> {
        tidy::tidier(self, plan)
    }

    fn starts_overfull(&self) -> bool {
        self.plant_rooms.iter().any(|room| room.starts_overfull)
    }

    fn simple_rule(&self, _: &mut Random) -> Option<Plan> {
        methods::production_first(self)
    }

    fn linear_model(&self) -> Option<LinearModel> {
        methods::linear_model(self)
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

    fn follow_change(book: &mut Book) -> Option<String> {
        schema::round_orders(book)
    }

    fn follow_edits(&self, plan: Plan) -> Plan {
        edits::follow_at_plant(self, edits::follow(self, plan))
    }
}
