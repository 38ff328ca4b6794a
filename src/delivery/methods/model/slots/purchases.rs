//! The components that the runs of all slots take, and their purchases.

use super::Slots;
use crate::engine::linear::Terms;
use crate::factory::model::Purchase;

impl Slots<'_> {
    pub(super) fn add_purchases(&mut self) {
        let (book, instance, model) = (self.book, self.book.instance, &mut self.model);
        let mut uses = vec![Terms::new(); instance.items.len()];
        for slot in &self.slots {
            let runs = slot.runs.iter().map(|&(order, units)| (book.orders[order].item, units));
            let surpluses =
                slot.setups.iter().filter_map(|it| Some((instance.operations[it.0?].item, it.2?)));
            for (item, units) in runs.chain(surpluses) {
                let components = instance.factory.items[item].components.iter();
                components.for_each(|link| uses[link.item].push((units, link.quantity)));
            }
        }
        for (at, (item, mut uses)) in instance.factory.items.iter().zip(uses).enumerate() {
            let Some(supplier) = &item.supplier else { continue };
            let pin = instance
                .factory
                .order_pin(&Purchase { item: at, period: 0, quantity: 0.0 }.order());
            let need: f64 = uses.iter().map(|&(units, each)| each * model.upper(units)).sum();
            let most = pin.unwrap_or(item.sizes.covering(need / item.good_share));
            let bought = model.add_continuous("bought", supplier.price, most);
            let placed = model.add_integer("order", supplier.order_cost, 1.0);
            pin.into_iter().for_each(|units| model.fix(bought, units));
            model.at_most("needs_order", [(bought, 1.0), (placed, -most)], 0.0);
            model.at_most("least", [(bought, -1.0), (placed, item.sizes.least)], 0.0);
            if item.sizes.multiple > 0.0 {
                let batches = model.add_integer("batches", 0.0, most / item.sizes.multiple);
                model.equal("multiple", [(bought, 1.0), (batches, -item.sizes.multiple)], 0.0);
            }
            uses.push((bought, -item.good_share));
            model.at_most("component", uses, item.initial_stock);
        }
    }
}
