//! What a perishable item needs anew, if its stock is used oldest first.

use super::Plant;
use crate::factory::model::Link;
use crate::factory::rotation::Rotation;

impl Plant<'_> {
    /// The good units that reach an item's stock in a period, of these quantities by slot.
    pub fn arriving(&self, at: usize, period: usize, quantities: &[f64]) -> f64 {
        let item = &self.instance.items[at];
        let slots = period
            .checked_sub(item.lead_time)
            .into_iter()
            .flat_map(|start| self.slots_in(at, start));
        item.good_share * slots.map(|slot| quantities[slot]).sum::<f64>()
            + item.sources.iter().map(|link| self.given_by(link, period, quantities)).sum::<f64>()
    }

    /// As a by-product.
    fn given_by(&self, source: &Link, period: usize, quantities: &[f64]) -> f64 {
        let item = &self.instance.items[source.item];
        let Some(start) = period.checked_sub(item.lead_time) else { return 0.0 };
        let lots = self.slots_in(source.item, start).take(item.operations.len());
        source.quantity * lots.map(|slot| quantities[slot]).sum::<f64>()
    }

    /// By period, what a perishable item must start besides these quantities. `start` gets a period
    /// and its lack, and says how much is started then.
    pub fn fresh_needs(
        &self,
        at: usize,
        quantities: &mut [f64],
        start: impl Fn(usize, f64, &mut [f64]) -> f64,
    ) -> Option<Vec<f64>> {
        let item = &self.instance.items[at];
        let (mut rotation, mut needs) = (Rotation::new(item)?, vec![0.0; self.periods]);
        for (period, used) in self.used_of(at, quantities).into_iter().enumerate() {
            rotation.open(period, self.arriving(at, period, quantities), used);
            let lack = rotation.lack(period) / item.good_share;
            if let Some(first) =
                period.checked_sub(item.lead_time).filter(|_| lack > 1e-9 * self.usual_need[at])
            {
                needs[first] = start(first, lack, quantities);
                rotation.add_fresh(item.good_share * needs[first]);
            }
            rotation.close();
        }
        Some(needs)
    }

    /// Makes or buys anew, just in time, whatever of an item's lots is gone before it is needed.
    pub fn replace_waste(&self, at: usize, quantities: &mut [f64]) {
        let item = &self.instance.items[at];
        self.fresh_needs(at, quantities, |period, lack, quantities| {
            let free = self.slots_in(at, period).filter(|&slot| self.slots[slot].is_free());
            let Some(slot) = free
                .reduce(|best, next| if quantities[next] > quantities[best] { next } else { best })
            else {
                return 0.0;
            };
            let size = item
                .sizes
                .rounded_up(quantities[slot] + lack)
                .min(item.sizes.rounded_down(item.sizes.most));
            size - std::mem::replace(&mut quantities[slot], size)
        });
    }
}
