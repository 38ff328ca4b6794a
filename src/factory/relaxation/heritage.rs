//! The rows of lots that take their age from their components. m[i,t,k] is what the lots of item i
//! bring in period t at the age k, and u[c,t,a] what is used of component c at the age a:
//!
//! ```text
//! sum over k of m[i,t,k] = good_share x[i,t-lead_time]
//! sum over parents i and k <= a - slack of quantity / good_share m[i,t+lead_time+ahead,k]
//!     <= sum over a' <= a of u[c,t,a']
//! ```
//!
//! The ages that will do for two parts are nested, so these rows are all that a matching needs.

use super::stocks::Builder;
use crate::engine::linear::{Terms, Variable, scaled};
use crate::factory::model::Ageing;
use std::collections::BTreeMap;

impl Builder<'_> {
    /// Moves the lots that arrive in a period from the freshest cohort to those of their ages.
    /// Returns the parts by age.
    pub(super) fn split_by_age(
        &mut self,
        (at, period): (usize, usize),
        ageing: &Ageing,
        entering: &mut [(Terms, f64)],
        most: f64,
    ) -> Vec<Variable> {
        let items = &self.factory.items;
        let (Some(oldest), Some(start)) =
            (ageing.oldest_made(), period.checked_sub(items[at].lead_time))
        else {
            return Vec::new();
        };
        let add_part =
            |age| self.linear.add_continuous(format!("made_{at}_{period}_{age}"), 0.0, most);
        let parts: Vec<Variable> = (0..=oldest).map(add_part).collect();
        for (age, &part) in parts.iter().enumerate().skip(1) {
            entering[0].0.push((part, 1.0));
            entering[age].0.push((part, -1.0));
        }
        let lots = scaled(&self.orders[at].made[start], -items[at].good_share);
        self.linear.equal(format!("parts_{at}_{period}"), scaled(&parts, 1.0).chain(lots), 0.0);
        parts
    }

    pub(super) fn require_heritage(&mut self) {
        let (items, ages) = (&self.factory.items, &self.stocks.ages);
        // By component and period, and then by the oldest age that will do.
        let mut needs = BTreeMap::<(usize, usize), BTreeMap<usize, Terms>>::new();
        for (cohort, part) in ages.cohorts.iter().filter_map(|it| Some((it, it.made?))) {
            let item = &items[cohort.item];
            for it in item.ageing.iter().flat_map(|ageing| &ageing.heritage) {
                if let Some(taken) =
                    cohort.period.checked_sub(item.lead_time + it.link.periods_ahead)
                {
                    let by_age = needs.entry((it.link.item, taken)).or_default();
                    let units = it.link.quantity / item.good_share;
                    by_age.entry(cohort.age + it.slack).or_default().push((part, units));
                }
            }
        }
        for ((component, period), by_age) in needs {
            let (cohorts, mut needed) = (ages.cohorts_in(component, period), Terms::new());
            for (oldest, terms) in by_age {
                needed.extend(terms);
                let fresh = &cohorts[..cohorts.partition_point(|it| it.age <= oldest)];
                if fresh.len() < cohorts.len() {
                    let terms =
                        needed.iter().copied().chain(fresh.iter().map(|it| (it.used, -1.0)));
                    self.linear.at_most(format!("fresh_{component}_{period}_{oldest}"), terms, 0.0);
                }
            }
        }
    }
}
