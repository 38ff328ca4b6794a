//! The simple rule, which is plain MRP: each period's net need is one lot, whatever the capacity.

use super::plant::Plant;
use super::residual_capacity::residual_capacity;
use super::{lagrangean_bound, shortfall};
use crate::engine::Search;
use crate::factory::model::Cost;
use crate::kind::Kind;
use crate::production::{Instance, Plan};
use std::collections::HashSet;

pub(super) fn run(instance: &Instance, search: &mut Search<Plan>) {
    let plant = Plant::new(instance);
    let plan = plan(&plant);
    let violations = instance.check(&plan).violations;
    if search.offer(plan).is_none() {
        let mut reasons = shortfall::beyond_reach(&plant);
        let (overloads, others): (Vec<_>, Vec<_>) =
            violations.iter().partition(|it| ["capacity", "overtime"].contains(&it.rule));
        reasons.extend(
            overloads
                .iter()
                .map(|overload| format!("Lot-for-lot overloads {}.", overload.describe())),
        );
        if reasons.is_empty() {
            reasons.extend(
                others
                    .iter()
                    .map(|it| format!("Lot-for-lot cannot meet the needs: {}.", it.describe())),
            );
            reasons.extend(shortfall::other_causes(instance));
        }
        search.explain(reasons);
    }
    lagrangean_bound::raise_first_bound(&plant, search);
}

/// Each lot goes whole to the cheapest route with room for it, or else to the one it overloads
/// least. What is above the largest lot goes to the other routes, and then to earlier periods.
pub fn lots(plant: &Plant) -> Vec<f64> {
    let (mut room, mut running) = (residual_capacity(plant.instance), HashSet::new());
    plant.explode(|at, needs, quantities| {
        let item = &plant.instance.items[at];
        let largest = item.sizes.rounded_down(item.sizes.most);
        // What pins keep from being made waits for the next period, and a surplus counts against
        // it.
        let mut open = 0.0;
        let routes =
            plant.routes_of[at].len() - if item.is_unsplit { item.operations.len() - 1 } else { 0 };
        for (period, need) in
            pulled_forward(needs, largest * routes.max(1) as f64).into_iter().enumerate()
        {
            open += need;
            let mut slots: Vec<usize> =
                plant.slots_in(at, period).filter(|&slot| plant.slots[slot].is_free()).collect();
            while open > 1e-12 * plant.usual_need[at] && !slots.is_empty() {
                let quantity = item.sizes.rounded_up(open).min(largest);
                let rank = |choice: usize| {
                    overload_and_cost(plant, slots[choice], quantity, &room, &running)
                };
                let slot = slots.remove(
                    (1..slots.len())
                        .fold(0, |best, next| if rank(next) < rank(best) { next } else { best }),
                );
                for hold in plant.route_at(slot).holds() {
                    room[hold.resource][period] -= hold.setup_time + hold.unit_time * quantity;
                }
                if let Some(family) =
                    plant.route_at(slot).family().filter(|&family| running.insert((family, period)))
                {
                    let family = &plant.instance.families[family];
                    room[family.resource][period] -= family.setup_time;
                }
                quantities[slot] = quantity;
                slots.retain(|&other| plant.excluded_by(slot).all(|excluded| excluded != other));
                open -= quantity;
            }
        }
    })
}

pub fn plan(plant: &Plant) -> Plan {
    plant.plan_of(&lots(plant))
}

fn pulled_forward(needs: &[f64], most: f64) -> Vec<f64> {
    let mut needs = needs.to_vec();
    for period in (1..needs.len()).rev() {
        let beyond = (needs[period] - most).max(0.0);
        needs[period] -= beyond;
        needs[period - 1] += beyond;
    }
    needs
}

/// `running` has the families with the periods in which they are set up already.
fn overload_and_cost(
    plant: &Plant,
    slot: usize,
    quantity: f64,
    room: &[Vec<f64>],
    running: &HashSet<(usize, usize)>,
) -> (f64, f64) {
    let (instance, period) = (plant.instance, slot % plant.periods);
    let family =
        plant.route_at(slot).family().filter(|&family| !running.contains(&(family, period)));
    let (mut family_time, family_cost) = family.map_or((0.0, 0.0), |at| {
        (instance.families[at].setup_time, instance.families[at].setup_cost)
    });
    let (mut overload, mut cost) =
        (0.0, family_cost + plant.slots[slot].setup_cost + plant.slots[slot].unit_cost * quantity);
    for hold in plant.route_at(slot).holds() {
        let setup_time = hold.setup_time + std::mem::take(&mut family_time);
        let (room, time) = (room[hold.resource][period], setup_time + hold.unit_time * quantity);
        cost +=
            instance.cost(Cost::Overtime(hold.resource), period) * (time - room.max(0.0)).max(0.0);
        let beyond = time - (room + instance.resources[hold.resource].most_overtime).max(0.0);
        overload += if beyond > 1e-9 { beyond } else { 0.0 };
    }
    (overload, cost)
}
