//! Whether any plan exists. Anything can be bought when it is needed, so only the opening stock
//! can be at fault: what the first period's demand leaves of it must fit the two stores.

use super::draft::{SLACK, fitting};
use crate::report::format::amount;
use crate::reprocessing::Instance;
use crate::reprocessing::instance::Packing;
use std::collections::BTreeMap;

/// The search over sums of volumes gives up beyond this many steps.
const MOST_STEPS: usize = 3_000_000;

pub(in crate::reprocessing) struct Overfull {
    pub reasons: Vec<String>,
    pub is_proved: bool,
}

/// Demand normally takes unprotected units first. Returns, by device, how many of the first
/// period's issues must come from the protected store instead.
pub(super) fn protected_first(instance: &Instance) -> Result<Vec<i64>, Overfull> {
    // The volume left in each store if unprotected units go first, and who could do otherwise.
    let (mut protected, mut unprotected, mut movable) = (0.0, 0.0, Vec::new());
    for device in &instance.devices {
        let sterile: i64 =
            device.opening_unprotected.range(..instance.shelf_life).map(|(_, units)| units).sum();
        let issued = sterile.min(device.demand[0]);
        let left_protected = (device.opening_protected - (device.demand[0] - issued)).max(0);
        protected += device.volume * left_protected as f64;
        unprotected += device.volume * (sterile - issued) as f64;
        movable.push((device.volume, issued.min(left_protected)));
    }
    let most_moved: f64 = movable.iter().map(|&(volume, units)| volume * units as f64).sum();
    let room = Packing::BOTH.map(|packing| instance.store_room(packing, 0));
    let (must_move, may_move) = (protected - room[0], room[1] - unprotected);

    let reason = |what: &str, needed: f64, available: f64| {
        format!(
            "At the end of period {}, after all its demand is issued, the opening stock needs a volume \
             of at least {} in {what}, and {} is available. Enlarge the store or lower the opening stock.",
            instance.periods[0],
            amount(needed),
            amount(available),
        )
    };
    let mut reasons = Vec::new();
    for (packing, least) in Packing::BOTH.into_iter().zip([protected - most_moved, unprotected]) {
        if least > room[packing as usize] + SLACK {
            let store = format!("the {} store", packing.name());
            reasons.push(reason(&store, least, room[packing as usize]));
        }
    }
    let (needed, available) = (protected + unprotected, room[0] + room[1]);
    if reasons.is_empty() && needed > available + SLACK {
        reasons.push(reason("the two stores together", needed, available));
    }
    if !reasons.is_empty() {
        return Err(Overfull { reasons, is_proved: true });
    }
    choose_units(&movable, must_move, may_move).map_err(|is_proved| {
        let cause = if is_proved { "cannot be" } else { "could not be" };
        let whole = format!("In whole units it {cause} divided between them.");
        Overfull {
            reasons: vec![reason("the two stores together", needed, available), whole],
            is_proved,
        }
    })
}

/// Units of each `(volume, units)` whose volume lies between the two figures. The error says
/// whether it is proved that there are none.
fn choose_units(movable: &[(f64, i64)], least: f64, most: f64) -> Result<Vec<i64>, bool> {
    let (mut chosen, mut sum) = (vec![0; movable.len()], 0.0);
    for (chosen, &(volume, units)) in chosen.iter_mut().zip(movable) {
        let wanted = ((least - sum - SLACK) / volume).ceil().max(0.0) as i64;
        *chosen = units.min(wanted).min(fitting(volume, most - sum));
        sum += volume * *chosen as f64;
    }
    if sum >= least - SLACK {
        return Ok(chosen);
    }

    // Each sum that can be reached, with the sum before it and the units that were added.
    let key = |sum: f64| (sum / SLACK).round() as i128;
    let mut reached = BTreeMap::from([(0, (0.0, None))]);
    let mut steps = 0;
    for (device, &(volume, units)) in movable.iter().enumerate() {
        let before: Vec<f64> = reached.values().map(|&(sum, _)| sum).collect();
        steps += before.len();
        for from in before {
            for taken in 1..=units.min(fitting(volume, most - from)) {
                let sum = from + volume * taken as f64;
                reached.entry(key(sum)).or_insert((sum, Some((key(from), device, taken))));
                if sum >= least - SLACK {
                    chosen.fill(0);
                    let trail =
                        std::iter::successors(reached[&key(sum)].1, |(from, ..)| reached[from].1);
                    trail.for_each(|(_, device, taken)| chosen[device] = taken);
                    return Ok(chosen);
                }
                steps += 1;
                if steps > MOST_STEPS {
                    return Err(false);
                }
            }
        }
    }
    Err(true)
}
