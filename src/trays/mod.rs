//! Surgical trays: what goes in each, which surgeries open it, and how many to own.

mod check;
mod explain;
mod gallery;
mod generate;
mod input_rules;
mod instance;
mod intake;
mod methods;
mod plan;
mod schema;
mod steps;
mod views;
mod waste;

use crate::kind::relaxation::{Relaxation, Way};
use crate::tables::SETTINGS;
use crate::tables::import::Import;
pub(crate) use instance::Instance;
use plan::{Plan, Tray};

use crate::engine::Random;
use crate::engine::linear::LinearModel;
use crate::kind::{About, Answer, Arguments, Explanation, Generator, Kind, Method, Pick, Sort};
use crate::report::{Choices, Verdict, View};
use crate::tables::{InputError, Sheet, TableSchema, Tables};

impl Kind for Instance {
    type Plan = Plan;

    const ABOUT: &'static About = &gallery::ABOUT;
    const TABLES: &'static [&'static TableSchema] = schema::TABLES;
    const PLAN_TABLES: &'static [&'static TableSchema] = schema::PLAN_TABLES;
    const DECISIONS: &'static [Sort] = &[schema::TRAY, schema::CONTENT, schema::ASSIGNMENT];
    const RELAXATIONS: &'static [Relaxation] = &[
        Relaxation::new("the cap on changed trays", (SETTINGS, "max_changed_trays"), Way::Raise),
        Relaxation::new("the cap on tray types", (SETTINGS, "max_tray_types"), Way::Raise),
        Relaxation::new("the weight limit", (SETTINGS, "max_weight"), Way::Raise),
        Relaxation::new("the volume limit", (SETTINGS, "max_volume"), Way::Raise),
        Relaxation::new("the cap on instruments", (SETTINGS, "max_instruments"), Way::Raise),
    ];
    const METHODS: &'static [Method<Self>] = methods::METHODS;
    const GENERATORS: &'static [Generator] = &[generate::GENERATOR];
    const IMPORT: Import = intake::IMPORT;

    fn input_errors(tables: &Tables) -> Vec<InputError> {
        input_rules::errors(tables)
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

    fn simple_rule(&self, _: &mut Random) -> Option<Plan> {
        Some(methods::per_surgery_plan(self))
    }

    fn today(&self) -> Option<&Plan> {
        self.today.as_ref()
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

    fn take_step(
        &self,
        _: &Tables,
        plan: &Plan,
        step: &str,
        arguments: &Arguments,
        random: &mut Random,
    ) -> Result<Answer, String> {
        steps::take(self, plan, step, arguments, random)
    }
}
