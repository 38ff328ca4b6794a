//! Production lots: how much of each item to make, on which resource, in which period.

mod check;
mod formats;
mod gallery;
mod generate;
mod instance;
mod ledger;
mod methods;
mod plan;
mod schema;
mod views;

pub(crate) use instance::Instance;
use plan::{Lot, Plan};

use crate::engine::Random;
use crate::engine::linear::LinearModel;
use crate::kind::{About, Generator, Kind, Method};
use crate::report::{Choices, Verdict, View};
use crate::tables::files::FormatReader;
use crate::tables::{InputError, NotModelled, Sheet, TableSchema, Tables};

impl Kind for Instance {
    type Plan = Plan;

    const ABOUT: &'static About = &gallery::ABOUT;
    const TABLES: &'static [&'static TableSchema] = schema::TABLES;
    const PLAN_TABLES: &'static [&'static TableSchema] = &[&schema::LOTS];
    const METHODS: &'static [Method<Self>] = methods::METHODS;
    const GENERATORS: &'static [Generator] = &[generate::GENERATOR];
    const FORMATS: &'static [FormatReader] = &[formats::trigeiro::read];
    const NOT_MODELLED: &'static [NotModelled] = schema::NOT_MODELLED;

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

    fn simple_rule(&self, _: &mut Random) -> Option<Plan> {
        Some(methods::lot_for_lot::plan(self))
    }

    fn linear_model(&self) -> Option<LinearModel> {
        methods::model::LotModel::new(self).map(|lots| lots.model)
    }

    fn views(&self, plan: &Plan, choices: &Choices) -> Vec<View> {
        views::views(self, plan, choices)
    }
}
