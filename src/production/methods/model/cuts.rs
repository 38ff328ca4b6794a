//! Rows that every plan keeps and a fractional solution may break.

use super::Model;
use super::echelon::EchelonStock;
use crate::engine::linear::{Terms, Variable, scaled};
use crate::engine::simplex::{Cut, Lp};
use crate::factory::relaxation::ls_cuts::{
    Echelon, OneCutPer, Period, SeparatorParameters, Source,
};

const SEPARATOR: SeparatorParameters =
    SeparatorParameters { max_span: 25, min_violation: 1e-5, one_cut_per: OneCutPer::LastPeriod };

fn total(terms: &[(Variable, f64)], lp: &Lp) -> f64 {
    terms.iter().map(|&(variable, factor)| factor * lp.value(variable)).sum()
}

impl Model<'_> {
    /// `echelons` are by item.
    pub fn separate_ls_cuts(&self, echelons: &[EchelonStock], lp: &Lp) -> Vec<Cut> {
        let values = lp.values();
        let of_item = |(item, stock)| self.echelon(item, stock).separate(&values, &SEPARATOR);
        echelons.iter().enumerate().flat_map(of_item).collect()
    }

    fn echelon(&self, item: usize, stock: &EchelonStock) -> Echelon {
        let source = |slot: usize| {
            let (lot, setups) = (self.slots[slot].lot, self.gate(slot).collect::<Vec<_>>());
            if setups.is_empty() { Source::Free(lot, 1.0) } else { Source::Lot { lot, setups } }
        };
        let period = |(period, &ahead): (usize, &Variable)| Period {
            net_need: stock.needs.by[period],
            stock: vec![(ahead, 1.0)],
            backlog: scaled(stock.behind[period], 1.0).collect(),
            sources: self.plant.slots_in(item, period).map(source).collect(),
        };
        Echelon(stock.ahead.iter().enumerate().map(period).collect())
    }

    /// A lot that is larger than its setup's share of the capacity needs overtime.
    pub fn separate_capacity_cuts(&self, lp: &Lp) -> Vec<Cut> {
        let (plant, mut cuts) = (self.plant, Vec::new());
        for (slot, variables) in
            self.slots.iter().enumerate().filter(|(slot, _)| self.gate(*slot).next().is_some())
        {
            for hold in plant.route_at(slot).holds() {
                let period = slot % plant.periods;
                let capacity = plant.instance.resources[hold.resource].capacity[period];
                let residual_capacity = |gate| {
                    if Some(gate) == variables.setup {
                        capacity - hold.setup_time
                    } else {
                        capacity
                    }
                };
                let mut terms: Terms =
                    self.gate(slot).map(|gate| (gate, -residual_capacity(gate))).collect();
                terms.push((variables.lot, hold.unit_time));
                terms.extend(self.overtime[hold.resource][period].map(|overtime| (overtime, -1.0)));
                if total(&terms, lp) > 1e-4 * capacity + 1e-9 {
                    cuts.push(Cut { terms, limit: 0.0 });
                }
            }
        }
        cuts
    }
}
