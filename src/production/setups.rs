//! Which setups a plan has to make, given those that it carries over.

use super::plan::Carried;
use super::{Instance, Lot, Plan};
use std::collections::{BTreeSet, HashMap, HashSet};

pub(super) struct Setups {
    carried: HashSet<Carried>,
    /// By resource and period, the items that have a lot. Only where setups are carried.
    lots: HashMap<(usize, usize), Vec<usize>>,
    /// Families, each with a period in which it is set up.
    pub of_families: BTreeSet<(usize, usize)>,
}

impl Setups {
    pub fn new(instance: &Instance, plan: &Plan) -> Self {
        let mut setups = Self {
            carried: plan.carried.iter().copied().collect(),
            lots: HashMap::new(),
            of_families: BTreeSet::new(),
        };
        for lot in plan.lots.iter().filter(|lot| instance.resources[lot.resource].carries_setups) {
            setups.lots.entry((lot.resource, lot.period)).or_default().push(lot.item);
        }
        let family_of = |item: usize, resource| instance.items[item].operation_on(resource)?.family;
        let carried_families: HashSet<(usize, usize)> = plan
            .carried
            .iter()
            .filter_map(|it| Some((family_of(it.item, it.resource)?, it.period)))
            .collect();
        for lot in plan.lots.iter().filter(|_| !instance.families.is_empty()) {
            let Some(family) = family_of(lot.item, lot.resource) else { continue };
            // A family that opens and closes the period is set up anew if others run in between.
            let is_interrupted = || {
                carried_families.contains(&(family, lot.period + 1))
                    && setups
                        .items_on(lot.resource, lot.period)
                        .iter()
                        .any(|&other| family_of(other, lot.resource) != Some(family))
            };
            if !carried_families.contains(&(family, lot.period)) || is_interrupted() {
                setups.of_families.insert((family, lot.period));
            }
        }
        setups
    }

    pub fn is_carried(&self, lot: &Lot) -> bool {
        self.carried.contains(&lot.carried())
    }

    fn items_on(&self, resource: usize, period: usize) -> &[usize] {
        self.lots.get(&(resource, period)).map_or(&[], Vec::as_slice)
    }

    /// Whether the period before can end with the resource set up for this item.
    pub fn can_carry(&self, instance: &Instance, carried: Carried) -> bool {
        let Some(period) = carried.period.checked_sub(1) else {
            return instance.resources[carried.resource].initial_setup == Some(carried.item);
        };
        let items = self.items_on(carried.resource, period);
        if self.carried.contains(&Carried { period, ..carried }) {
            items.iter().all(|&item| item == carried.item)
        } else {
            items.contains(&carried.item)
        }
    }
}

/// Without the carried setups that an edit of the lots has made impossible.
pub(super) fn follow_edits(instance: &Instance, mut plan: Plan) -> Plan {
    let mut setups = Setups::new(instance, &plan);
    plan.carried.sort_by(Ord::cmp);
    plan.carried
        .retain(|&carried| setups.can_carry(instance, carried) || !setups.carried.remove(&carried));
    plan
}
