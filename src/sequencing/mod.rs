//! Sequencing: in what order and at what time each machine runs, changes over and is maintained.

mod check;
mod edits;
mod explain;
mod formats;
mod gallery;
mod generate;
mod goals;
mod instance;
mod loading;
mod methods;
mod moved;
mod plan;
mod replay;
mod schema;
mod tidy;
mod views;

use crate::factory::relaxations::RELAXATIONS;
use crate::factory::{self, intake};
use crate::kind::relaxation::Relaxation;
use crate::tables::import::Import;
pub(crate) use instance::Instance;
use plan::Plan;

use crate::engine::linear::LinearModel;
use crate::engine::{Random, Search};
use crate::kind::{
    About, Closing, Explanation, Generator, Kind, Method, Pick, Rehearsal, Report, Sort, Usage,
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
    const DECISIONS: &'static [Sort] = &[schema::LOT, schema::PURCHASE, schema::POSITION];
    const EVENTS: &'static [Sort] =
        &[Sort { word: "demand", table: &schema::DEMAND }, schema::LOT, schema::PURCHASE];
    const RELAXATIONS: &'static [Relaxation] = RELAXATIONS;
    const METHODS: &'static [Method<Self>] = methods::METHODS;
    const GENERATORS: &'static [Generator] = generate::GENERATORS;
    const FORMATS: &'static [FormatReader] =
        &[formats::pigments::read, formats::parallel_lines::read];
    const IMPORT: Import = intake::import(schema::NOT_MODELLED);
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

    fn run(&self, method: fn(&Self, &mut Search<Plan>), search: &mut Search<Plan>) {
        match self.planned.is_empty() {
            true => factory::goals::solve(self, method, search),
            false => methods::time_planned(self, method, search),
        }
    }

    fn tidier(&self, plan: &Plan) -> Vec<Plan> {
        tidy::without_surplus(self, plan).into_iter().collect()
    }

    fn starts_overfull(&self) -> bool {
        self.warehouse.starts_overfull
    }

    fn report(&self, plan: Option<&Plan>) -> Report {
        let mut report = factory::goals::report(self, plan);
        if let Some(plan) = plan.filter(|_| !self.planned.is_empty()) {
            moved::add_to(&mut report, self, plan);
        }
        report
    }

    fn simple_rule(&self, _: &mut Random) -> Option<Plan> {
        Some(methods::by_due_dates(self))
    }

    fn linear_model(&self) -> Option<LinearModel> {
        methods::linear_model(self)
    }

    fn views(&self, plan: &Plan, choices: &Choices) -> Vec<View> {
        let mut views = views::views(self, plan, choices);
        views.splice(1..1, factory::goals::views(self, plan, choices));
        views.splice(1..1, (!self.planned.is_empty()).then(|| moved::view(self, plan)));
        views
    }

    fn views_without_plan(&self, choices: &Choices) -> Vec<View> {
        views::overruns(self, choices).into_iter().collect()
    }

    fn explain(&self, plan: &Plan, pick: &Pick) -> Option<Explanation> {
        explain::explain(self, plan, pick)
    }

    fn usage(&self, plan: &Plan) -> Vec<Usage> {
        views::usage(self, plan)
    }

    fn rehearsal<'a>(&'a self, plan: &Plan) -> Option<Rehearsal<'a>> {
        Some(factory::replay::rehearsal(self, &plan.releases(self)))
    }

    fn carry_over(&self, plan: &Plan, elapsed: usize, rest: &mut Book) -> Closing {
        replay::carry_over(self, plan, elapsed, rest)
    }

    fn follow_edits(&self, plan: Plan) -> Plan {
        edits::follow(self, plan)
    }
}
