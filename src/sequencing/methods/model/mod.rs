//! Linear models of an instance, and the parts that they share.

pub mod big_m;
pub mod cuts;
pub mod flows;
mod order;
mod orders;
pub mod overtime;
pub mod pools;
pub mod sizing;
pub mod slots;
pub mod stocks;
pub mod subtours;
mod timing;
mod tools;
mod trails;

use super::sequences::MachineSequences;
use crate::engine::linear::{LinearModel, Variable};
use crate::sequencing::Instance;
use flows::{Detail, Flows};
use slots::Slots;

/// A model whose solutions are plans.
pub enum Exact<'a> {
    Flows(Flows<'a>),
    Slots(Slots<'a>),
}

impl<'a> Exact<'a> {
    /// `None` if it would have more variables than about so many.
    pub fn new(instance: &'a Instance, most_variables: usize) -> Option<Self> {
        if instance.machines.iter().any(|it| it.maintenance.is_some() || it.idle_loses_setup) {
            return Slots::new(instance, most_variables).map(Self::Slots);
        }
        Flows::new(instance, Detail::Exact, most_variables).map(Self::Flows)
    }

    pub fn linear(&self) -> &LinearModel {
        match self {
            Self::Flows(Flows { linear, .. }) | Self::Slots(Slots { linear, .. }) => linear,
        }
    }

    pub fn stocks(&self) -> &stocks::Stocks {
        match self {
            Self::Flows(Flows { stocks, .. }) | Self::Slots(Slots { stocks, .. }) => stocks,
        }
    }

    pub fn sequences(&self, values: &[f64]) -> MachineSequences {
        match self {
            Self::Flows(flows) => flows.sequences(values),
            Self::Slots(slots) => slots.sequences(values),
        }
    }
}

fn is_on(variable: Variable, values: &[f64]) -> bool {
    variable.value(values) > 0.5
}
