//! Production lots: how much of each item to make, on which resource, in which period.

#[cfg(test)]
mod brute_force;
mod check;
mod explain;
mod formats;
mod gallery;
mod generate;
mod goals;
mod loading;
mod methods;
mod plan;
mod replay;
mod schema;
mod setups;
mod tidy;
mod timing;
mod views;

use crate::factory::model::Factory;
use crate::factory::relaxations::RELAXATIONS;
use crate::factory::{self, intake};
use crate::kind::relaxation::Relaxation;
use crate::tables::import::Import;
pub(crate) use methods::{Outflow, PlantModel};
pub(crate) use plan::{Carried, Lot, Plan};
pub(crate) use replay::carry_setups;
pub(crate) use schema::resource_errors;
use std::ops::{Deref, DerefMut};
pub(crate) use views::of_the_plant as plant_views;

use crate::engine::linear::LinearModel;
use crate::engine::{Random, Search};
use crate::kind::{
    About, Answer, Arguments, Closing, Explanation, Generator, Kind, Method, Pick, Rehearsal,
    Report, Sort, Usage,
};
use crate::report::{Choices, Verdict, View};
use crate::tables::files::{FileSet, FormatReader};
use crate::tables::{Book, InputError, Sheet, TableSchema, Tables};

type Draft = crate::factory::draft::Draft<Instance>;

/// The plant, planned period by period.
#[derive(Clone, Debug)]
pub(crate) struct Instance(pub Factory);

impl Instance {
    /// By `auto`, for a kind that plans its lots here before it times or delivers them.
    pub(crate) fn size_lots(&self, search: &mut Search<Plan>) {
        self.run(methods::auto::run, search);
    }

    /// False if no model of it can prove a bound.
    pub(crate) fn allows_proofs(&self) -> bool {
        methods::knows_largest_lots(self)
    }

    /// It may break a limit.
    pub(crate) fn plain_mrp(&self) -> Plan {
        methods::plain_mrp(self)
    }
}

impl Deref for Instance {
    type Target = Factory;

    fn deref(&self) -> &Factory {
        &self.0
    }
}

impl DerefMut for Instance {
    fn deref_mut(&mut self) -> &mut Factory {
        &mut self.0
    }
}

impl Kind for Instance {
    type Plan = Plan;

    const ABOUT: &'static About = &gallery::ABOUT;
    const TABLES: &'static [&'static TableSchema] = schema::TABLES;
    const PLAN_TABLES: &'static [&'static TableSchema] = schema::PLAN_TABLES;
    const DECISIONS: &'static [Sort] = &[schema::LOT, schema::PURCHASE];
    const EVENTS: &'static [Sort] =
        &[Sort { word: "demand", table: &schema::DEMAND }, schema::LOT, schema::PURCHASE];
    const RELAXATIONS: &'static [Relaxation] = RELAXATIONS;
    const METHODS: &'static [Method<Self>] = methods::METHODS;
    const GENERATORS: &'static [Generator] = generate::GENERATORS;
    const FORMATS: &'static [FormatReader] = &[formats::trigeiro::read];
    const FILE_SETS: &'static [FileSet] = formats::FILE_SETS;
    const IMPORT: Import = intake::import(schema::NOT_MODELLED);
    const WRITTEN_IF_EMPTY: &'static [&'static str] = &["bom", "pins"];

    fn input_errors(tables: &Tables) -> Vec<InputError> {
        schema::input_errors(tables)
    }

    fn from_tables(tables: &Tables) -> Self {
        Self(Factory::new(tables))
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

    fn run(&self, method: fn(&Self, &mut Search<Plan>), search: &mut Search<Plan>) {
        if !self.allows_proofs() {
            search.forgo_proofs();
        }
        factory::goals::solve(self, method, search);
    }

    fn tidier(&self, plan: &Plan) -> Vec<Plan> {
        tidy::tidier(self, plan)
    }

    fn report(&self, plan: Option<&Plan>) -> Report {
        factory::goals::report(self, plan)
    }

    fn simple_rule(&self, _: &mut Random) -> Option<Plan> {
        Some(methods::plain_mrp(self))
    }

    fn linear_model(&self) -> Option<LinearModel> {
        methods::linear_model(self)
    }

    fn views(&self, plan: &Plan, choices: &Choices) -> Vec<View> {
        let mut views = views::views(self, plan, choices);
        views.splice(1..1, factory::goals::views(self, plan, choices));
        views
    }

    fn views_without_plan(&self, choices: &Choices) -> Vec<View> {
        views::plain_mrp(self, choices).into_iter().collect()
    }

    fn explain(&self, plan: &Plan, pick: &Pick) -> Option<Explanation> {
        explain::explain(self, plan, pick)
    }

    fn usage(&self, plan: &Plan) -> Vec<Usage> {
        views::usage(self, plan)
    }

    fn rehearsal<'a>(&'a self, plan: &Plan) -> Option<Rehearsal<'a>> {
        Some(factory::replay::rehearsal(self, &plan.releases()))
    }

    fn carry_over(&self, plan: &Plan, elapsed: usize, rest: &mut Book) -> Closing {
        replay::carry_over(self, plan, elapsed, rest)
    }

    fn take_step(
        &self,
        tables: &Tables,
        plan: &Plan,
        _: &str,
        arguments: &Arguments,
        _: &mut Random,
    ) -> Result<Answer, String> {
        Ok(timing::take(self, plan, arguments, Book::new("sequencing", tables.sheets())))
    }

    fn follow_edits(&self, plan: Plan) -> Plan {
        methods::with_best_withdrawals(self, setups::follow_edits(self, plan))
    }
}
