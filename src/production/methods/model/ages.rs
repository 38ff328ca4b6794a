//! The rows of a perishable item. Its stock is kept apart by age, so that the model chooses which
//! units to use and which to throw away.

use super::Model;
use crate::engine::linear::{Terms, Variable, negated};
use crate::production::instance::{Ageing, Cost};
use crate::production::plan::{Withdrawal, rounded};

/// The units of one age in one period.
pub(super) struct Cohort {
    item: usize,
    pub period: usize,
    age: usize,
    pub used: Variable,
    discarded: Option<Variable>,
    /// Before the period's loss.
    pub left: Variable,
    pub extra_time: Option<(usize, f64)>,
}

impl Model<'_> {
    pub(super) fn add_ages(&mut self, at: usize, ageing: &Ageing, is_elastic: bool) {
        let (item, last, mut uses) =
            (&self.plant.instance.items[at], self.plant.periods - 1, self.uses(at));
        let (most, most_lack) = self.most_stock_and_lack(at, is_elastic);
        let stocks = self.add_stocks(at, most);
        if ageing.disposal_cost.is_some() {
            self.linear.fix(stocks[last].0, 0.0);
        }
        // By age: what enters the period, as it counts against the stock, and what is given.
        let mut entering = vec![(Terms::new(), 0.0); ageing.ages.len()];
        entering[0] = (std::mem::take(&mut uses[0]), item.initial_stock);
        if is_elastic && !entering[0].0.is_empty() {
            entering[0].0.push(self.add_missing(format!("missing_{at}"), at, most_lack));
        }
        self.limit_opening(at, &entering[0].0);
        let mut owed_before = Terms::new();
        for (period, (stock, backlog)) in stocks.into_iter().enumerate() {
            entering[0].0.extend(self.arrivals(at, period));
            entering[0].0.extend(
                is_elastic
                    .then(|| self.add_missing(format!("missing_{at}_{period}"), at, most_lack)),
            );
            ageing.receipts[period].iter().for_each(|&(age, units)| entering[age].1 += units);
            let (mut served, mut kept) =
                self.add_cohorts((at, period), ageing, &mut entering, most);

            let (owed, dip) = self.split_backlog(at, period, backlog);
            kept.extend([(stock, -1.0)].into_iter().chain(dip.map(|dip| (dip, 1.0))));
            self.linear.equal(format!("kept_{at}_{period}"), kept, item.safety_stock[period]);
            served.extend(negated(&uses[period + 1]));
            if !owed.is_empty() && !item.parents.is_empty() {
                self.linear.at_most(format!("lots_served_{at}_{period}"), negated(&served), 0.0);
            }
            served.extend(owed.iter().copied().chain(negated(&owed_before)));
            self.linear.equal(format!("served_needs_{at}_{period}"), served, item.demand[period]);
            owed_before = owed;
        }
    }

    /// Returns what is used and what is kept, and leaves in `entering` what the next period gets.
    fn add_cohorts(
        &mut self,
        (at, period): (usize, usize),
        ageing: &Ageing,
        entering: &mut Vec<(Terms, f64)>,
        most: f64,
    ) -> (Terms, Terms) {
        let (instance, item) = (self.plant.instance, &self.plant.instance.items[at]);
        let disposal = instance.cost(Cost::Disposal(at), period);
        // Unless a unit serves as safety stock, or waiting is cheaper, it is best thrown away at
        // once.
        let may_pay_to_wait = item.safety_stock[self.plant.periods - 1] > 0.0
            || (0..period).any(|earlier| instance.cost(Cost::Disposal(at), earlier) > disposal);
        let (mut served, mut kept) = (Terms::new(), Terms::new());
        let now = std::mem::replace(entering, vec![(Terms::new(), 0.0); ageing.ages.len()]);
        for (age, ((mut terms, given), own)) in now.into_iter().zip(&ageing.ages).enumerate() {
            if terms.is_empty() && given == 0.0 && age > 0 {
                continue;
            }
            let id = format!("{at}_{period}_{age}");
            let used = self.linear.add_continuous(format!("used_{id}"), own.extra_cost, most);
            let left = self.linear.add_continuous(format!("left_{id}"), disposal * own.loss, most);
            let may_discard = ageing.disposal_cost.is_some()
                && own.loss < 1.0
                && (age == 0 || given > 0.0 || may_pay_to_wait);
            let discarded = may_discard
                .then(|| self.linear.add_continuous(format!("discarded_{id}"), disposal, most));
            terms.extend([used, left].into_iter().chain(discarded).map(|variable| (variable, 1.0)));
            self.linear.equal(format!("age_{id}"), terms, given);
            served.push((used, 1.0));
            if own.loss < 1.0 {
                kept.push((left, 1.0 - own.loss));
                entering[ageing.oldest().min(age + 1)].0.push((left, own.loss - 1.0));
            }
            self.cohorts.push(Cohort {
                item: at,
                period,
                age,
                used,
                discarded,
                left,
                extra_time: own.extra_time,
            });
        }
        (served, kept)
    }

    /// Into the demand that is open, and the dip below the safety stock.
    fn split_backlog(
        &mut self,
        at: usize,
        period: usize,
        backlog: Option<Variable>,
    ) -> (Terms, Option<Variable>) {
        let safety_stock = self.plant.instance.items[at].safety_stock[period];
        let Some(backlog) = backlog else { return (Terms::new(), None) };
        if safety_stock == 0.0 {
            return (vec![(backlog, 1.0)], None);
        }
        let dip = self.linear.add_continuous(format!("dip_{at}_{period}"), 0.0, safety_stock);
        let (owed, most) =
            (vec![(backlog, 1.0), (dip, -1.0)], self.linear.upper(backlog) - safety_stock);
        self.linear.at_most(format!("least_owed_{at}_{period}"), negated(&owed), 0.0);
        self.linear.at_most(format!("most_owed_{at}_{period}"), owed.clone(), most);
        (owed, Some(dip))
    }

    /// A period that holds stock back from a backlog gets a row of 0, or it would use the oldest.
    pub(super) fn withdrawals(&self, value: &dyn Fn(Variable) -> f64) -> Vec<Withdrawal> {
        let row = |cohort: &Cohort| {
            let Cohort { item, period, age, .. } = *cohort;
            let tidy = |variable| rounded(value(variable), self.plant.usual_need[item]).max(0.0);
            let (used, discarded) = (tidy(cohort.used), cohort.discarded.map_or(0.0, tidy));
            let is_held_back = || {
                tidy(cohort.left) > 0.0
                    && self.stocks[item][period].1.is_some_and(|backlog| tidy(backlog) > 0.0)
            };
            (used + discarded > 0.0 || is_held_back()).then_some(Withdrawal {
                item,
                period,
                age,
                used,
                discarded,
            })
        };
        self.cohorts.iter().filter_map(row).collect()
    }
}
