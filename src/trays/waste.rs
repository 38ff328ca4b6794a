//! The instruments that a plan sterilizes and nobody uses.

use super::{Instance, Plan};
use std::collections::BTreeMap;

/// One instrument in one tray, over the whole schedule.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Usage {
    pub sterilized: f64,
    pub used: f64,
}

impl Usage {
    pub fn unused(self) -> f64 {
        (self.sterilized - self.used).max(0.0)
    }

    pub fn unused_share(self) -> f64 {
        if self.sterilized > 0.0 { self.unused() / self.sterilized } else { 0.0 }
    }

    pub fn total<'a>(parts: impl IntoIterator<Item = &'a Self>) -> Self {
        parts.into_iter().fold(Self::default(), |sum, part| Self {
            sterilized: sum.sterilized + part.sterilized,
            used: sum.used + part.used,
        })
    }
}

/// By tray and instrument. What a surgery uses is taken evenly from all that it has at hand.
pub(super) fn usage(instance: &Instance, plan: &Plan) -> Vec<BTreeMap<usize, Usage>> {
    let mut usage = vec![BTreeMap::<usize, Usage>::new(); plan.trays.len()];
    let by_surgery = instance.surgeries.iter().zip(plan.trays_by_surgery(instance)).enumerate();
    for (at, (surgery, trays)) in by_surgery.filter(|(_, (surgery, _))| surgery.is_scheduled()) {
        let brought = || {
            trays.iter().flat_map(|&(tray, opened)| {
                plan.trays[tray].contents.iter().map(move |(&it, held)| (tray, it, opened * held))
            })
        };
        let mut at_hand: BTreeMap<usize, f64> = plan.peel_packs_of(at).collect();
        brought()
            .for_each(|(_, instrument, count)| *at_hand.entry(instrument).or_default() += count);
        for (tray, instrument, count) in brought() {
            let used = surgery.need(instrument).map_or(0.0, |need| {
                need.use_share * (f64::from(need.quantity) / at_hand[&instrument]).min(1.0)
            });
            let entry = usage[tray].entry(instrument).or_default();
            entry.sterilized += count * surgery.operations;
            entry.used += count * surgery.operations * used;
        }
    }
    usage
}
