//! Where a backward sweep stands: what the later runs ask of the earlier ones.

use crate::factory::model::Link;
use crate::sequencing::Instance;

/// A resource, seen from before its earliest run so far.
#[derive(Clone, Copy, Debug, Default)]
pub struct Ahead {
    /// That run's operation and period.
    pub operation: Option<usize>,
    pub period: usize,
    /// The free time in which to change over for it, and its period. Negative if there is none.
    pub room: f64,
    pub room_period: usize,
    /// The wear that the runs add before the next maintenance takes it away.
    pub wear: f64,
    /// The rest is about the period being swept.
    pub free_until: f64,
    pub lots: usize,
    pub changeovers: usize,
    /// An operation that is set up at the period's end, and may not be before.
    pub barred: Option<usize>,
    pub position: f64,
}

#[derive(Clone, Debug, Default)]
pub struct Front {
    /// By good: what must be in stock.
    pub needs: Vec<f64>,
    /// By good: what is still to be made in all. Empty unless some is there without being made.
    pub unmade: Vec<f64>,
    pub machines: Vec<Ahead>,
    /// Of the period that begins here.
    pub cost: f64,
    /// The rules that it breaks, as the time that would mend them.
    pub lacking_time: f64,
}

impl Front {
    pub fn last(instance: &Instance) -> Self {
        let (periods, mut unmade) = (instance.periods.len(), vec![0.0; instance.items.len()]);
        let (mut made, mut has_supplies) = (unmade.clone(), false);
        for &at in &instance.parents_first {
            let good = &instance.items[at];
            let pinned: f64 = good.pins.values().sum();
            let bought = good.purchase_pins().map(|pin| pin.1);
            let given =
                good.initial_stock + good.receipts.iter().copied().chain(bought).sum::<f64>();
            let used: f64 = good
                .parents
                .iter()
                .map(|&Link { item: parent, quantity: each, .. }| each * made[parent])
                .sum();
            unmade[at] = (0..periods).map(|period| good.requirement(period)).sum::<f64>() + used
                - given
                - pinned;
            made[at] = unmade[at].max(0.0) + pinned;
            has_supplies |= given + pinned > 0.0;
        }
        unmade.truncate(if has_supplies { unmade.len() } else { 0 });
        let machines = vec![Ahead { period: periods, ..Ahead::default() }; instance.machines.len()];
        Self { needs: vec![0.0; instance.items.len()], unmade, machines, ..Self::default() }
    }

    pub fn copy_from(&mut self, other: &Self) {
        self.needs.copy_from_slice(&other.needs);
        self.unmade.copy_from_slice(&other.unmade);
        self.machines.copy_from_slice(&other.machines);
    }

    /// Whether the earlier periods would be swept alike.
    pub fn leads_to_same(&self, other: &Self) -> bool {
        let is_close = |a: f64, b: f64| (a - b).abs() <= 1e-12 * (1.0 + a.abs());
        let are_close = |a: &[f64], b: &[f64]| a.iter().zip(b).all(|(&a, &b)| is_close(a, b));
        self.machines.iter().zip(&other.machines).all(|(a, b)| {
            a.operation == b.operation && is_close(a.room, b.room) && is_close(a.wear, b.wear)
        }) && are_close(&self.needs, &other.needs)
            && are_close(&self.unmade, &other.unmade)
    }

    /// What is worth making or buying of a good here.
    #[inline]
    pub fn wanted(&self, good: usize) -> f64 {
        self.unmade.get(good).map_or(self.needs[good], |&unmade| unmade.min(self.needs[good]))
    }
}
