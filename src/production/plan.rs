//! A production plan and its table.

use super::Instance;
use super::schema::LOTS;
use crate::tables::{Row, Sheet, Tables};

#[derive(Clone, Debug, Default)]
pub(crate) struct Plan {
    pub(super) lots: Vec<Lot>,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Lot {
    pub item: usize,
    pub resource: usize,
    pub period: usize,
    pub quantity: f64,
}

impl Plan {
    /// A method's lots without the noise of its arithmetic, and the pinned ones, in order of time.
    pub(super) fn tidy(instance: &Instance, mut lots: Vec<Lot>) -> Self {
        let mut totals = Vec::new();
        for lot in &lots {
            totals.resize(totals.len().max(lot.item + 1), 0.0);
            totals[lot.item] += lot.quantity;
        }
        for lot in &mut lots {
            let round = (lot.quantity * 1e4).round() / 1e4;
            if (lot.quantity - round).abs() <= 1e-10 * totals[lot.item] {
                lot.quantity = round;
            }
        }
        for (item, pins) in instance.items.iter().map(|item| &item.pins).enumerate() {
            lots.extend(pins.iter().map(|(&(period, resource), &quantity)| Lot {
                item,
                resource,
                period,
                quantity,
            }));
        }
        lots.retain(|lot| lot.quantity > 0.0);
        lots.sort_by_key(|lot| (lot.period, lot.resource, lot.item));
        Self { lots }
    }

    pub(super) fn from_tables(tables: &Tables) -> Self {
        let lot = |row: &Row| Lot {
            item: row.index("item"),
            resource: row.index("resource"),
            period: row.index("period"),
            quantity: row.number("quantity"),
        };
        Self { lots: tables.rows(&LOTS).iter().map(lot).collect() }
    }

    pub(super) fn sheets(&self, instance: &Instance) -> Vec<Sheet> {
        let row = |lot: &Lot| {
            vec![
                (&instance.items[lot.item].name).into(),
                (&instance.resources[lot.resource].name).into(),
                (&instance.periods[lot.period]).into(),
                lot.quantity.into(),
            ]
        };
        vec![Sheet::of(&LOTS, self.lots.iter().map(row))]
    }
}
