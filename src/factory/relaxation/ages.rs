//! The rows of a perishable item. Its stock is kept apart by age, so that the model chooses which
//! units to use and which to throw away.

use super::stocks::{Balance, Builder, uses};
use crate::engine::linear::{Terms, Variable, negated};
use crate::factory::model::{Ageing, Cost, Withdrawal, rounded};

#[derive(Clone, Default)]
pub struct Ages {
    /// By item, period and age.
    pub cohorts: Vec<Cohort>,
}

/// The units of one age in one period.
#[derive(Clone)]
pub struct Cohort {
    pub item: usize,
    pub period: usize,
    pub age: usize,
    /// What lots bring in at this age, if they take it from their components.
    pub(super) made: Option<Variable>,
    pub used: Variable,
    discarded: Option<Variable>,
    /// Before the period's loss.
    pub left: Variable,
    pub extra_time: Option<(usize, f64)>,
}

impl Builder<'_> {
    pub(super) fn add_ages(&mut self, at: usize, ageing: &Ageing) {
        let (item, last, mut uses) = (
            &self.factory.items[at],
            self.factory.periods.len() - 1,
            uses(self.factory, self.orders, at),
        );
        let (most, most_lack) = self.most_stock_and_lack(at);
        let stocks = self.add_stocks(at, most);
        if ageing.disposal_cost.is_some() {
            self.linear.fix(stocks[last].0, 0.0);
        }
        // By age: what enters the period, as it counts against the stock, and what is given.
        let mut entering = vec![(Terms::new(), 0.0); ageing.ages.len()];
        entering[0] = (std::mem::take(&mut uses[0]), item.initial_stock);
        if !entering[0].0.is_empty() {
            entering[0].0.extend(self.add_missing(at, 0, most_lack));
        }
        self.limit_opening(at, &entering[0].0);
        let mut owed_before = Terms::new();
        for (period, (stock, backlog)) in stocks.into_iter().enumerate() {
            entering[0].0.extend(self.arrivals(at, period));
            entering[0].0.extend(self.add_missing(at, period, most_lack));
            let made = self.split_by_age((at, period), ageing, &mut entering, most);
            ageing.receipts[period].iter().for_each(|&(age, units)| entering[age].1 += units);
            let (mut served, mut kept) =
                self.add_cohorts((at, period), ageing, (&mut entering, &made), most);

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
        (entering, made): (&mut Vec<(Terms, f64)>, &[Variable]),
        most: f64,
    ) -> (Terms, Terms) {
        let (factory, item) = (self.factory, &self.factory.items[at]);
        let disposal = factory.cost(Cost::Disposal(at), period);
        // Unless a unit serves as safety stock, or waiting is cheaper, it is best thrown away at
        // once.
        let may_pay_to_wait = item.safety_stock[factory.periods.len() - 1] > 0.0
            || (0..period).any(|earlier| factory.cost(Cost::Disposal(at), earlier) > disposal);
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
                && (age == 0 || age < made.len() || given > 0.0 || may_pay_to_wait);
            let discarded = may_discard
                .then(|| self.linear.add_continuous(format!("discarded_{id}"), disposal, most));
            terms.extend([used, left].into_iter().chain(discarded).map(|variable| (variable, 1.0)));
            self.linear.equal(format!("age_{id}"), terms, given);
            served.push((used, 1.0));
            if own.loss < 1.0 {
                kept.push((left, 1.0 - own.loss));
                entering[ageing.oldest().min(age + 1)].0.push((left, own.loss - 1.0));
            }
            self.stocks.ages.cohorts.push(Cohort {
                item: at,
                period,
                age,
                made: made.get(age).copied(),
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
        let safety_stock = self.factory.items[at].safety_stock[period];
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
}

impl Ages {
    /// A period that holds stock back from a backlog gets a row of 0, or it would use the oldest.
    /// `usual_needs` is by item.
    pub fn withdrawals(
        &self,
        balances: &[Vec<Balance>],
        usual_needs: &[f64],
        value: &dyn Fn(Variable) -> f64,
    ) -> Vec<Withdrawal> {
        let row = |cohort: &Cohort| {
            let Cohort { item, period, age, .. } = *cohort;
            let tidy = |variable| rounded(value(variable), usual_needs[item]).max(0.0);
            let [used, discarded, made] =
                [Some(cohort.used), cohort.discarded, cohort.made].map(|it| it.map_or(0.0, tidy));
            let is_held_back = || {
                tidy(cohort.left) > 0.0
                    && balances[item][period].1.is_some_and(|backlog| tidy(backlog) > 0.0)
            };
            let row = Withdrawal { item, period, age, used, discarded, made };
            (used + discarded + made > 0.0 || is_held_back()).then_some(row)
        };
        self.cohorts.iter().filter_map(row).collect()
    }

    /// Of one item in one period, from the freshest.
    pub fn cohorts_in(&self, item: usize, period: usize) -> &[Cohort] {
        let before = |key| self.cohorts.partition_point(|it| (it.item, it.period) < key);
        &self.cohorts[before((item, period))..before((item, period + 1))]
    }
}
