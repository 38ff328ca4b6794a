//! The purchases of a model, and the rows that give them and the lots their allowed sizes.

use super::big_m::order_for;
use super::stocks::Made;
use crate::engine::linear::{LinearModel, Variable, scaled};
use crate::factory::model::{Cost, Item};
use crate::factory::relaxation::stocks::OrderVariables;
use crate::sequencing::Instance;

pub struct Orders {
    /// By item.
    pub variables: Vec<OrderVariables>,
    /// By operation and period: whether there is a lot, where that matters.
    pub runs: Vec<Vec<Option<Variable>>>,
    /// By item and period, the same for purchases.
    pub placed: Vec<Vec<Option<Variable>>>,
}

struct Builder<'a> {
    instance: &'a Instance,
    linear: &'a mut LinearModel,
    /// Whether only the largest sizes hold.
    is_relaxed: bool,
    orders: Orders,
}

impl Orders {
    pub fn new(
        instance: &Instance,
        linear: &mut LinearModel,
        made: &Made,
        is_relaxed: bool,
    ) -> Self {
        let none = |count: usize| vec![vec![None; instance.periods.len()]; count];
        let variables = vec![OrderVariables::default(); instance.items.len()];
        let orders = Self { variables, runs: none(made.len()), placed: none(instance.items.len()) };
        let mut builder = Builder { instance, linear, is_relaxed, orders };
        for &at in &instance.parents_first {
            builder.add_lots(at, made);
            builder.add_purchases(at);
        }
        builder.orders
    }
}

impl Builder<'_> {
    fn add_lots(&mut self, at: usize, made: &Made) {
        let (instance, item) = (self.instance, &self.instance.items[at]);
        let has_indicator = !self.is_relaxed
            && (item.sizes.least > 0.0 || item.is_unsplit || item.takes_fixed_quantity());
        let parts_of = |own: usize, period: usize| (own, &made[own][period]);
        for period in 0..instance.periods.len() {
            let (mut lots, mut runs) = (Vec::new(), Vec::new());
            for (own, parts) in instance.operations_of[at]
                .iter()
                .map(|&own| parts_of(own, period))
                .filter(|it| !it.1.is_empty())
            {
                let pin = instance.lot_pin(own, period);
                let indicator = has_indicator.then(|| self.linear.add_integer("runs", 0.0, 1.0));
                self.orders.variables[at].most += self.require_sizes(item, parts, indicator, pin);
                self.orders.runs[own][period] = indicator;
                lots.extend(parts);
                runs.extend(indicator);
            }
            if item.is_unsplit {
                self.linear.at_most("unsplit", scaled(&runs, 1.0), 1.0);
            }
            self.orders.variables[at].made.push(lots);
            self.orders.variables[at].runs.push(runs);
        }
    }

    fn add_purchases(&mut self, at: usize) {
        let (instance, item, periods) =
            (self.instance, &self.instance.items[at], self.instance.periods.len());
        self.orders.variables[at].bought = vec![None; periods];
        if item.supplier.is_none() {
            return;
        }
        let used = item.parents.iter().map(|link| {
            let parent = &self.orders.variables[link.item];
            link.quantity * parent.most + link.fixed * parent.runs.iter().flatten().count() as f64
        });
        let most = order_for(item, item.requirements().sum::<f64>() + used.sum::<f64>())
            + item.sizes.least;
        // What ages may be bought again and again.
        let in_all = most * if item.ageing.is_some() { periods as f64 } else { 1.0 };
        self.orders.variables[at].most +=
            in_all + item.purchase_pins().map(|pin| pin.1).sum::<f64>();
        for period in 0..periods {
            let (pin, order_cost) =
                (instance.purchase_pin(at, period), instance.cost(Cost::Order(at), period));
            let most =
                if period + item.lead_time < periods { most.min(item.sizes.most) } else { 0.0 };
            let is_whole = item.is_whole() && !self.is_relaxed && pin.is_none();
            let bought = self.linear.add_variable(
                "bought",
                instance.cost(Cost::Price(at), period),
                most,
                is_whole,
            );
            pin.into_iter().for_each(|pin| self.linear.fix(bought, pin));
            let has_indicator = !self.is_relaxed && (item.sizes.least > 0.0 || order_cost > 0.0);
            let indicator =
                has_indicator.then(|| self.linear.add_integer("order", order_cost, 1.0));
            self.require_sizes(item, &[bought], indicator, pin);
            (self.orders.variables[at].bought[period], self.orders.placed[at][period]) =
                (Some(bought), indicator);
        }
    }

    /// For one order, which is the sum of its parts. Returns the most that it can be.
    fn require_sizes(
        &mut self,
        item: &Item,
        parts: &[Variable],
        indicator: Option<Variable>,
        pin: Option<f64>,
    ) -> f64 {
        let (linear, sizes) = (&mut *self.linear, item.sizes);
        let upper: f64 = parts.iter().map(|&part| linear.upper(part)).sum();
        if let Some(pin) = pin {
            indicator.into_iter().for_each(|it| linear.fix(it, f64::from(pin > 0.0)));
            return pin;
        }
        let most = upper.min(sizes.most);
        if let Some(indicator) = indicator {
            linear.at_most("most", scaled(parts, 1.0).chain([(indicator, -most)]), 0.0);
            linear.at_most("least", scaled(parts, -1.0).chain([(indicator, sizes.least)]), 0.0);
        } else if most < upper {
            linear.at_most("most", scaled(parts, 1.0), most);
        }
        if sizes.multiple > 0.0 && !item.is_whole() && !self.is_relaxed {
            let batches = linear.add_integer("batches", 0.0, most / sizes.multiple);
            linear.equal("multiple", scaled(parts, 1.0).chain([(batches, -sizes.multiple)]), 0.0);
        }
        most
    }
}
