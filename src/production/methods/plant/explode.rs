//! Plans level by level, as MRP does: an item's lots become its components' demand.

use super::Plant;
use crate::production::Plan;
use crate::report::tolerance;

impl Plant<'_> {
    /// The items, from the top level down. On each level, those with few routes go first.
    pub fn by_level(&self) -> Vec<usize> {
        let items = &self.instance.items;
        let mut levels = vec![0; items.len()];
        for &at in &self.instance.parents_first {
            levels[at] = items[at]
                .parents
                .iter()
                .chain(&items[at].sources)
                .map(|link| levels[link.item] + 1)
                .max()
                .unwrap_or(0);
        }
        let mut order: Vec<usize> = (0..items.len()).collect();
        order.sort_by_key(|&at| (levels[at], self.routes_of[at].len()));
        order
    }

    /// `size` gets an item and what it must start in each period besides its pins, and writes
    /// the lots into the quantities by slot.
    pub fn explode(&self, mut size: impl FnMut(usize, &[f64], &mut [f64])) -> Vec<f64> {
        let items = &self.instance.items;
        let mut quantities: Vec<f64> =
            self.slots.iter().map(|slot| slot.pin.unwrap_or(0.0)).collect();
        for at in self.by_level() {
            let fresh = self
                .fresh_needs(at, &mut quantities, |_, lack, _| items[at].sizes.rounded_up(lack));
            let needs = fresh.unwrap_or_else(|| self.net_needs(at, &quantities));
            size(at, &needs, &mut quantities);
            self.replace_waste(at, &mut quantities);
        }
        quantities
    }

    /// By period, what the parents' lots take of an item.
    pub fn used_of(&self, item: usize, quantities: &[f64]) -> Vec<f64> {
        let mut used = vec![0.0; self.periods];
        for link in &self.instance.items[item].parents {
            for route in self.routes_of[link.item]
                .clone()
                .filter(|&route| self.routes[route].operation.is_some())
            {
                for (period, quantity) in quantities[self.slots_of_route(route)].iter().enumerate()
                {
                    used[period.saturating_sub(link.periods_ahead)] += link.units_for(*quantity);
                }
            }
        }
        used
    }

    /// What cannot arrive in time is started at once.
    fn net_needs(&self, at: usize, quantities: &[f64]) -> Vec<f64> {
        let item = &self.instance.items[at];
        let (mut stock, mut all_pinned, mut needs) =
            (item.initial_stock, 0.0, vec![0.0; self.periods]);
        for (period, (required, used)) in
            item.requirements().zip(self.used_of(at, quantities)).enumerate()
        {
            let pinned = self.arriving(at, period, quantities);
            all_pinned += pinned;
            let short = required + used - (stock + item.receipts[period] + pinned);
            let is_short = short > 1e-12 * item.initial_stock.max(1.0) + tolerance(all_pinned);
            stock = if is_short { 0.0 } else { -short };
            needs[period.saturating_sub(item.lead_time)] +=
                f64::from(is_short) * short / item.good_share;
        }
        needs
    }

    /// With the setups carried over that these quantities allow.
    pub fn plan_of(&self, quantities: &[f64]) -> Plan {
        let carried = self.carried_slots(
            &quantities.iter().map(|&quantity| quantity > 0.0).collect::<Vec<_>>(),
            &[],
        );
        self.plan(quantities, &|slot| carried[slot])
    }
}
