//! The one trait that joins a kind of problem to the rest. The page and the command line know
//! kinds only through it.

mod any;
mod generator;
pub(crate) mod pins;
mod run;
mod what_if;

pub(crate) use any::{AnyInstance, Entry};
pub(crate) use generator::{Arguments, Takes};
pub use generator::{Example, Generator, Parameter};
pub(crate) use run::{Outcome, Run};
pub(crate) use what_if::{Closing, Explanation, Pick, Rehearsal, Shortage, Sort, Usage, peg};

use crate::engine::linear::LinearModel;
use crate::engine::{Random, Search};
use crate::report::{Choices, Verdict, View};
use crate::tables::files::FormatReader;
use crate::tables::{Book, InputError, NotModelled, Sheet, TableSchema, Tables};

/// Implemented by a kind's instance type.
pub(crate) trait Kind: Sized + Send + Sync + 'static {
    type Plan: Clone + Default + Send + Sync;

    const ABOUT: &'static About;
    const TABLES: &'static [&'static TableSchema];
    const PLAN_TABLES: &'static [&'static TableSchema];
    /// What can be pinned, from the plan's tables.
    const DECISIONS: &'static [Sort];
    /// What can turn out otherwise than planned, from any table. The first is the demand.
    const EVENTS: &'static [Sort];
    const METHODS: &'static [Method<Self>];
    const GENERATORS: &'static [Generator];
    /// Readers of public benchmark formats.
    const FORMATS: &'static [FormatReader] = &[];
    /// Rules to point out if a user's sheets hold them.
    const NOT_MODELLED: &'static [NotModelled] = &[];

    /// The input rules that the schemas cannot state. `tables` lacks the rows that had errors.
    fn input_errors(tables: &Tables) -> Vec<InputError>;

    /// Called only on tables without errors.
    fn from_tables(tables: &Tables) -> Self;

    fn plan_from_tables(tables: &Tables) -> Self::Plan;

    fn plan_sheets(&self, plan: &Self::Plan) -> Vec<Sheet>;

    /// Reads only the instance and the plan, and shares no logic with any method.
    fn check(&self, plan: &Self::Plan) -> Verdict;

    /// What a planner would do without Lotwise. It may break a limit.
    fn simple_rule(&self, random: &mut Random) -> Option<Self::Plan>;

    /// The strongest compact model. `None` if it would be too large to build.
    fn linear_model(&self) -> Option<LinearModel>;

    /// Called only on plans that passed the checker.
    fn views(&self, plan: &Self::Plan, choices: &Choices) -> Vec<View>;

    /// `None` for a decision that no plan can make, such as a lot without an operation.
    fn explain(&self, plan: &Self::Plan, pick: &Pick) -> Option<Explanation>;

    fn usage(&self, plan: &Self::Plan) -> Vec<Usage>;

    fn rehearsal<'a>(&'a self, plan: &Self::Plan) -> Rehearsal<'a>;

    /// Carries out the first periods of a plan as far as it can be, and writes what they leave
    /// into `rest`, which holds this instance without those periods.
    fn carry_over(&self, plan: &Self::Plan, elapsed: usize, rest: &mut Book) -> Closing;

    /// Brings the tables that are no decisions in line with decisions that were edited by hand.
    fn follow_edits(&self, plan: Self::Plan) -> Self::Plan {
        plan
    }

    /// Brings the data in line with a number that a scenario changed, and says how.
    fn follow_change(_: &mut Book) -> Option<String> {
        None
    }
}

/// A kind in words. It holds no code, so the page can show it without carrying the solver.
#[derive(Debug)]
pub struct About {
    /// As in files and on the command line.
    pub name: &'static str,
    /// Who it is for.
    pub title: &'static str,
    /// The name of the method that savings are quoted against.
    pub simple_rule: &'static str,
    /// The gallery.
    pub examples: &'static [Example],
    /// A small instance that fills every table.
    pub(crate) template: Example,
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
