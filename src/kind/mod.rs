//! The one trait that joins a kind of problem to the rest. The page and the command line know
//! kinds only through it.

mod any;
mod generator;
pub(crate) mod pins;
pub(crate) mod relaxation;
pub(crate) mod room;
mod run;
mod step;
mod what_if;

pub(crate) use crate::protocol::kinds::StepPlace;
pub(crate) use crate::protocol::takes::Takes;
pub(crate) use any::{AnyInstance, Entry};
pub(crate) use generator::Arguments;
pub use generator::{Example, Generator, Parameter};
pub(crate) use run::{Outcome, Run, search_alone};
pub use step::Step;
pub(crate) use step::{Answer, Offer};
pub(crate) use what_if::{Closing, Explanation, Pick, Rehearsal, Shortage, Sort, Usage, peg};

use crate::engine::linear::LinearModel;
use crate::engine::{Random, Search};
use crate::report::{Choices, Subject, Verdict, View};
use crate::tables::files::{FileSet, FormatReader};
use crate::tables::import::Import;
use crate::tables::{Book, InputError, Sheet, TableSchema, Tables};

/// Implemented by a kind's instance type.
pub(crate) trait Kind: Sized + Send + Sync + 'static {
    type Plan: Clone + Default + Send + Sync;

    const ABOUT: &'static About;
    const TABLES: &'static [&'static TableSchema];
    const PLAN_TABLES: &'static [&'static TableSchema];
    /// What can be pinned, from the plan's tables.
    const DECISIONS: &'static [Sort];
    /// What can turn out otherwise than planned, from any table. The first is the demand. A kind
    /// without periods has none, and needs no `usage`, `rehearsal` or `carry_over`.
    const EVENTS: &'static [Sort] = &[];
    /// The rules that may leave it without a plan, in the order in which they are blamed. Pins and
    /// freezes come before them.
    const RELAXATIONS: &'static [relaxation::Relaxation];
    const METHODS: &'static [Method<Self>];
    const GENERATORS: &'static [Generator];
    /// Readers of public benchmark formats.
    const FORMATS: &'static [FormatReader] = &[];
    const FILE_SETS: &'static [FileSet] = &[];
    /// How exports are read.
    const IMPORT: Import;
    /// The tables that an instance's JSON has even if they are neither expected nor used.
    const WRITTEN_IF_EMPTY: &'static [&'static str] = &[];

    /// For a kind whose tables extend another's: the names of sheets and columns that tell it from
    /// that one. Sheets without any are not taken for it.
    const SIGNS: &'static [&'static str] = &[];

    /// The input rules that the schemas cannot state. `tables` lacks the rows that had errors.
    fn input_errors(tables: &Tables) -> Vec<InputError>;

    /// Called only on tables without errors.
    fn from_tables(tables: &Tables) -> Self;

    fn plan_from_tables(tables: &Tables) -> Self::Plan;

    fn plan_sheets(&self, plan: &Self::Plan) -> Vec<Sheet>;

    /// Reads only the instance and the plan, and shares no logic with any method.
    fn check(&self, plan: &Self::Plan) -> Verdict;

    /// Runs one of its methods.
    fn run(&self, method: fn(&Self, &mut Search<Self::Plan>), search: &mut Search<Self::Plan>) {
        method(self, search);
    }

    /// Tidier forms of a method's plan, the best first. One is shown if it passes the checker and
    /// is no worse.
    fn tidier(&self, _: &Self::Plan) -> Vec<Self::Plan> {
        Vec::new()
    }

    /// Whether the stock that exists keeps a store above its capacity.
    fn starts_overfull(&self) -> bool {
        false
    }

    /// What follows from a plan that passed the checker, or from having none.
    fn report(&self, _: Option<&Self::Plan>) -> Report {
        Report::default()
    }

    /// What a planner would do without Lotwise. It may break a limit.
    fn simple_rule(&self, random: &mut Random) -> Option<Self::Plan>;

    /// What is done today, if the instance says so. Savings are then quoted against it, even if it
    /// breaks a rule.
    fn today(&self) -> Option<&Self::Plan> {
        None
    }

    /// The strongest compact model. `None` if it would be too large to build.
    fn linear_model(&self) -> Option<LinearModel>;

    /// Called only on plans that passed the checker.
    fn views(&self, plan: &Self::Plan, choices: &Choices) -> Vec<View>;

    /// What helps to see why there is no plan.
    fn views_without_plan(&self, _: &Choices) -> Vec<View> {
        Vec::new()
    }

    /// `None` for a decision that no plan can make, such as a lot without an operation.
    fn explain(&self, plan: &Self::Plan, pick: &Pick) -> Option<Explanation>;

    fn usage(&self, _: &Self::Plan) -> Vec<Usage> {
        Vec::new()
    }

    fn rehearsal<'a>(&'a self, _: &Self::Plan) -> Option<Rehearsal<'a>> {
        None
    }

    /// Carries out the first periods of a plan as far as it can be, and writes what they leave
    /// into `rest`, which holds this instance without those periods.
    fn carry_over(&self, _: &Self::Plan, _elapsed: usize, _rest: &mut Book) -> Closing {
        Closing::default()
    }

    /// `step` names one of the steps in [`Self::ABOUT`], and the tables are the instance's own. The
    /// error says why it cannot be taken.
    fn take_step(
        &self,
        _: &Tables,
        _: &Self::Plan,
        step: &str,
        _: &Arguments,
        _: &mut Random,
    ) -> Result<Answer, String> {
        Err(format!("there is no step {step}"))
    }

    /// Brings the tables that are no decisions in line with decisions that were edited by hand.
    fn follow_edits(&self, plan: Self::Plan) -> Self::Plan {
        plan
    }

    /// Brings the data in line with a number that a scenario changed, and says how.
    fn follow_change(_: &mut Book) -> Option<String> {
        None
    }
}

/// The tables that a plan may have beside its decisions. They are not read back.
pub(crate) const REPORTS: [&str; 3] = ["shortfalls", "order_status", "moved_lots"];
pub(crate) const REPORT_COLUMNS: [&str; 3] = [
    "item period quantity rule",
    "order line item quantity due ready days_late cause",
    "item resource period planned quantity",
];

#[derive(Default)]
pub(crate) struct Report {
    /// Named as in [`REPORTS`].
    pub sheets: Vec<Sheet>,
    /// What is missed: a figure, and the words that follow it.
    pub headline: Option<(String, String)>,
}

/// A kind in words. The page knows it from `protocol/kinds.json`.
#[derive(Debug)]
pub struct About {
    /// As in files and on the command line.
    pub name: &'static str,
    /// Who it is for.
    pub title: &'static str,
    /// The name of the method that savings are quoted against.
    pub simple_rule: &'static str,
    /// The column whose name is pinned as a whole, with every decision that has it, if single
    /// decisions cannot be pinned. It is also the word for the first sort of decision.
    pub pinned_whole: Option<&'static str>,
    /// What only this kind can do with a plan.
    pub steps: &'static [Step],
    /// The gallery.
    pub examples: &'static [Example],
    /// A small instance to start from.
    pub(crate) template: Example,
}

impl About {
    /// Whether the two are pinned and unpinned together.
    pub fn is_one_pin(&self, one: &Subject, other: &Subject) -> bool {
        crate::protocol::pins::is_one_pin(self.pinned_whole, one, other)
    }
}

/// A method in words.
#[derive(Clone, Copy, Debug)]
pub struct MethodInfo {
    /// As given to `--method`.
    pub name: &'static str,
    /// Where it comes from.
    pub paper: &'static str,
    /// When it applies.
    pub applies: &'static str,
}

pub(crate) struct Method<K: Kind> {
    pub info: MethodInfo,
    pub run: fn(&K, &mut Search<K::Plan>),
}

pub(crate) const fn method<K: Kind>(
    name: &'static str,
    paper: &'static str,
    applies: &'static str,
    run: fn(&K, &mut Search<K::Plan>),
) -> Method<K> {
    Method { info: MethodInfo { name, paper, applies }, run }
}
