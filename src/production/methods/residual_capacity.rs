//! The time that pinned lots leave on the resources.

use crate::factory::model::{Item, Operation};
use crate::production::Instance;
use crate::report::exceeds;

/// Each with its period and quantity.
pub fn pinned_lots(item: &Item) -> impl Iterator<Item = (&Operation, usize, f64)> {
    let made = item.pins.iter().filter(|(_, quantity)| **quantity > 0.0);
    made.filter_map(|(&(period, resource), &quantity)| {
        Some((item.operation_on(resource)?, period, quantity))
    })
}

/// 1 if every lot of this operation takes a setup, and 0 if it may be carried over.
pub fn certain_setups(instance: &Instance, operation: &Operation) -> f64 {
    f64::from(!instance.resources[operation.resource].carries_setups)
}

/// By resource and period, without overtime. Negative where the pins overload it.
pub fn residual_capacity(instance: &Instance) -> Vec<Vec<f64>> {
    let mut free: Vec<Vec<f64>> =
        instance.resources.iter().map(|resource| resource.capacity.clone()).collect();
    for (operation, period, quantity) in instance.items.iter().flat_map(pinned_lots) {
        for hold in operation.holds() {
            free[hold.resource][period] -=
                certain_setups(instance, operation) * hold.setup_time + hold.unit_time * quantity;
        }
    }
    for (resource, free) in instance.resources.iter().zip(&mut free) {
        for (free, &capacity) in free.iter_mut().zip(&resource.capacity) {
            if !exceeds(capacity - *free, capacity + resource.most_overtime) {
                *free = free.max(-resource.most_overtime) + 0.0;
            }
        }
    }
    free
}

/// The largest lot that fits with nothing else to make. Infinite if no capacity limits it.
pub fn largest_fit(instance: &Instance, operation: &Operation, period: usize) -> f64 {
    let fits = operation.holds().map(|hold| {
        let resource = &instance.resources[hold.resource];
        let left = resource.capacity[period] + resource.most_overtime
            - certain_setups(instance, operation) * hold.setup_time;
        if hold.unit_time == 0.0 && left >= 0.0 {
            f64::INFINITY
        } else {
            (left / hold.unit_time).max(0.0)
        }
    });
    fits.fold(f64::INFINITY, f64::min)
}

/// False where a pin decides the lot, or not even the setup fits into a hard capacity.
pub fn can_run(instance: &Instance, item: &Item, operation: &Operation, period: usize) -> bool {
    instance.pin(item, operation.resource, period).is_none()
        && largest_fit(instance, operation, period) > 0.0
}
