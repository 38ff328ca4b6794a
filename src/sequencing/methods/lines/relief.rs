//! A first pattern for identical machines. Going back from the last period, a machine keeps its
//! item while that has work left, and then relieves the item with the most.

use super::shift::{Change, changeover, tidy};
use crate::sequencing::Instance;

/// In periods of one machine.
#[derive(Clone, Copy)]
pub struct Habit {
    /// The work that each machine on an item is trusted with.
    pub trusted: f64,
    /// The work that must be left over for another machine to change.
    pub least: f64,
}

/// By resource. `needs` is in time on a machine, by place and period. Some may be left unmet.
pub fn pattern(instance: &Instance, needs: &[&[f64]], habit: Habit) -> Vec<Vec<Change>> {
    let resources = &instance.machines;
    let mut changes = vec![Vec::new(); resources.len()];
    // By place: the work that is left for this period and earlier ones, and the machines on it.
    let (mut open, mut crews) = (vec![0.0; needs.len()], vec![0.0; needs.len()]);
    let mut places: Vec<Option<usize>> = vec![None; resources.len()];
    for (period, &capacity) in resources[0].capacity.iter().enumerate().rev() {
        open.iter_mut().zip(needs).for_each(|(open, needs)| *open += needs[period]);
        let mut spare = Vec::new();
        for (at, place) in places.iter().enumerate() {
            match *place {
                Some(place) if open[place] >= capacity => open[place] -= capacity,
                Some(place) => spare.push((at, std::mem::take(&mut open[place]))),
                None => spare.push((at, 0.0)),
            }
        }
        for (at, used) in spare.into_iter().filter(|_| period > 0) {
            let left_over = |place: usize| open[place] - crews[place] * habit.trusted * capacity;
            let busiest = (0..needs.len()).max_by(|&a, &b| left_over(a).total_cmp(&left_over(b)));
            // Near the beginning, no later chance comes.
            let least = habit.least.min(0.25 * period.saturating_sub(4) as f64) * capacity;
            let Some(earlier) = busiest.filter(|&it| left_over(it) > least) else { break };
            let mut time = capacity;
            if let Some(later) = places[at] {
                let [from, operation] = [earlier, later].map(|it| resources[at].operations[it]);
                let free = capacity - changeover(instance, from, operation).time;
                if free <= used {
                    continue;
                }
                time = free - used;
                changes[at].push(Change { period, operation, share: time / free });
                crews[later] -= 1.0;
            }
            open[earlier] = (open[earlier] - time).max(0.0);
            crews[earlier] += 1.0;
            places[at] = Some(earlier);
        }
    }
    for ((changes, resource), place) in changes.iter_mut().zip(resources).zip(places) {
        let first = place.map(|place| resource.operations[place]);
        let until = changes.last().map_or(instance.periods.len(), |change| change.period);
        changes.extend(first.and_then(|operation| {
            let time = instance.changeover(resource.first_setup, operation).time;
            let period = resource.capacity[..until].iter().position(|&room| time <= room)?;
            Some(Change::new(period, operation))
        }));
        changes.reverse();
        tidy(resource, changes);
    }
    changes
}
