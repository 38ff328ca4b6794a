//! For plants with the further rules of production. That kind's search sizes the lots, at usual
//! changeovers. An annealing puts them in order, and an LP fits their quantities to that order.

mod dispatch;
mod draft;
mod lots;
mod ordering;
mod planned;
mod refitting;

pub use lots::plain_mrp;
pub use planned::time_planned;
pub use refitting::{refit, wander};

use super::offer;
use super::sequences::MachineSequences;
use crate::engine::Search;
use crate::sequencing::{Instance, Plan};
use lots::{Aim, LotSizing};
use ordering::Ordering;

/// Of the time that a round has left.
const LOTS_SHARE: f64 = 0.75;
const ORDER_SHARE: f64 = 0.5;
const SEEKING_ORDER_SHARE: f64 = 0.35;
const SEEKING_ROUNDS: usize = 5;

pub struct Stages<'a> {
    instance: &'a Instance,
    lots: LotSizing<'a>,
}

impl<'a> Stages<'a> {
    pub fn new(instance: &'a Instance) -> Self {
        Self { instance, lots: LotSizing::new(instance) }
    }

    /// Where opening stocks allow it, such lots fit far more often.
    pub fn without_waits(instance: &'a Instance) -> Option<Self> {
        Some(Self { instance, lots: LotSizing::without_waits(instance)? })
    }

    /// Plans new lots and puts them in order. Returns those sequences, which may not fit.
    pub fn round(&mut self, until: f64, search: &mut Search<Plan>) -> MachineSequences {
        let lots = self.lots.plan(Aim::Cheapest, search.partway(LOTS_SHARE, until), search);
        self.order(lots, search.partway(ORDER_SHARE, until), search)
    }

    /// Quick rounds until there is a plan, and else a descent from the last.
    pub fn seek(&mut self, until: f64, search: &mut Search<Plan>) {
        for left in (0..SEEKING_ROUNDS).rev() {
            if search.best().is_some() || search.is_past(until) {
                return;
            }
            let lots = self.lots.plan(Aim::Any, search.partway(LOTS_SHARE, until), search);
            let sequences = self.order(lots, search.partway(SEEKING_ORDER_SHARE, until), search);
            if left == 0 && search.best().is_none() {
                refit(self.instance, sequences, until, search);
            }
        }
    }

    fn order(
        &mut self,
        lots: MachineSequences,
        until: f64,
        search: &mut Search<Plan>,
    ) -> MachineSequences {
        let (sequences, overruns) = put_in_order(self.instance, (lots, true), until, search);
        self.lots.leave_free(&overruns);
        sequences
    }
}

/// Offers the lots in their best order, whole and with what does not fit postponed. Returns the whole
/// ones, and their overruns by resource and period.
fn put_in_order(
    instance: &Instance,
    (lots, reassigns): (MachineSequences, bool),
    until: f64,
    search: &mut Search<Plan>,
) -> (MachineSequences, Vec<Vec<f64>>) {
    let mut ordering = Ordering::new(instance, lots);
    ordering.reassigns = reassigns;
    ordering.anneal(until, search);
    let (sequences, overruns) = ordering.sequences();
    let sequences = sequences.with_maintenance(instance);
    if offer(instance, sequences.clone(), search).is_none() {
        offer(instance, ordering.postponed().with_maintenance(instance), search);
    }
    (sequences, overruns)
}

/// For an instance with goals, which production then pursues too.
pub fn offer_staged_plans(instance: &Instance, until: f64, search: &mut Search<Plan>) {
    if instance.is_plain() || super::auto::is_small(instance) {
        return;
    }
    Stages::new(instance).round(until, search);
}
