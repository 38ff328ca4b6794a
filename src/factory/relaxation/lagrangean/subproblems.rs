//! The cheapest lots at given multipliers, item by item, and the rows that they violate.

use super::problem::{Problem, Route};
use super::rows::Rows;
use super::scales::Scales;
use crate::engine::wagner_whitin::{LotOption, WagnerWhitin};

pub(super) struct Subproblems {
    pub problem: Problem,
    pub rows: Rows,
    /// By resource, the routes whose own resource it is.
    routes_on: Vec<Vec<usize>>,
    /// By slot.
    lots: Vec<f64>,
    costs: Vec<ReducedCost>,
    /// By item and period: what a unit in stock costs from then to the end, at the multipliers.
    keeping: Vec<f64>,
    sizer: WagnerWhitin,
}

#[derive(Clone, Copy, Default)]
struct ReducedCost {
    setup: f64,
    unit: f64,
    /// Whether a carried setup is the cheaper.
    is_carried: bool,
}

impl Subproblems {
    pub fn new(problem: Problem, scales: &Scales) -> Self {
        let mut routes_on = vec![Vec::new(); problem.resources.len()];
        for (at, route) in problem.routes.iter().enumerate() {
            route.holds.first().into_iter().for_each(|own| routes_on[own.resource].push(at));
        }
        let slots = problem.routes.len() * problem.periods;
        Self {
            rows: Rows::new(&problem, &routes_on, scales),
            routes_on,
            lots: vec![0.0; slots],
            costs: vec![ReducedCost::default(); slots],
            keeping: vec![0.0; problem.items.len() * problem.periods],
            sizer: WagnerWhitin::default(),
            problem,
        }
    }

    pub fn take_steps(&mut self) -> u64 {
        std::mem::take(&mut self.sizer.steps) + 40 * (self.lots.len() + self.keeping.len()) as u64
    }

    /// Multipliers at which stock is free to keep, and a unit is worth the least that it takes to
    /// get one. No lot then has a negative cost, which keeps a bound from collapsing.
    pub fn value_stock_at_cost(&mut self) {
        let Problem { periods, items, routes, parents_first, .. } = &self.problem;
        // By item, the least that a unit is worth in any period.
        let mut worths = vec![0.0; items.len()];
        for &at in parents_first.iter().rev() {
            let item = &items[at];
            let costs = routes[item.routes.clone()].iter().flat_map(|route| {
                let parts: f64 =
                    route.components.iter().map(|link| link.quantity * worths[link.item]).sum();
                route.slots.iter().map(move |slot| slot.unit_cost + parts)
            });
            let mut left = costs.reduce(f64::min).unwrap_or(0.0) / item.good_share;
            worths[at] = left.min(item.backlog_costs[periods - 1]);
            for period in (0..*periods).rev() {
                let part = left.min(item.backlog_costs[period]);
                self.rows.stocks[at * periods + period].multiplier =
                    item.holding_costs[period] + part;
                left -= part;
            }
        }
    }

    /// Returns the bound, and notes the violations in the rows.
    pub fn solve(&mut self) -> f64 {
        let mut bound = self.problem.fixed_cost + self.cost_of_stocks() + self.cost_of_resources();
        (0..self.problem.routes.len()).for_each(|route| self.set_reduced_costs(route));
        bound += self.costs.iter().map(|cost| cost.setup.min(0.0)).sum::<f64>();
        let mut lots = std::mem::take(&mut self.lots);
        lots.fill(0.0);
        for at in 0..self.problem.items.len() {
            let needs = std::mem::take(&mut self.problem.items[at].needs);
            bound += self.cheapest_lots(at, &needs, |_| true, &mut lots);
            // More than the needs pays only where a unit has a negative cost.
            let paying = self.sizer.slots.iter().filter(|slot| slot.unit_cost < 0.0);
            if let Some(slot) = paying.min_by(|a, b| a.unit_cost.total_cmp(&b.unit_cost)) {
                let excess =
                    (self.problem.items[at].max_total - needs.iter().sum::<f64>()).max(0.0);
                bound += slot.unit_cost * excess;
                lots[slot.id] += excess;
            }
            self.problem.items[at].needs = needs;
        }
        self.lots = lots;
        self.note_violations();
        bound
    }

    /// With no lots at all. It also works out `keeping`.
    fn cost_of_stocks(&mut self) -> f64 {
        let (periods, mut sum) = (self.problem.periods, 0.0);
        for (at, item) in self.problem.items.iter().enumerate() {
            let mut keeping = 0.0;
            for period in (0..periods).rev() {
                let place = at * periods + period;
                keeping += item.holding_costs[period] - self.rows.stocks[place].multiplier;
                self.keeping[place] = keeping;
                sum += keeping * (item.receipts[period] - item.requirements[period]);
            }
            sum += keeping * item.initial_stock;
        }
        sum
    }

    /// The same for the resources. Overtime is taken where the multipliers that it eases are above
    /// its cost. Where it has no cap, they are cut back to that cost.
    fn cost_of_resources(&mut self) -> f64 {
        let (periods, Rows { capacities, carried, fits, .. }) =
            (self.problem.periods, &mut self.rows);
        let mut sum = 0.0;
        for (at, resource) in self.problem.resources.iter().enumerate() {
            for (period, &time) in resource.capacity.iter().enumerate() {
                let place = at * periods + period;
                let (capacity, carried) = (&mut capacities[place], &mut carried[place]);
                let slots = || self.routes_on[at].iter().map(|route| route * periods + period);
                let cost = resource.overtime_costs[period];
                let of_fits: f64 = slots().map(|slot| fits[slot].multiplier).sum();
                let gain = capacity.multiplier + of_fits - cost;
                let is_capped = resource.max_overtime.is_finite();
                let overtime = if gain > 0.0 && is_capped { resource.max_overtime } else { 0.0 };
                if gain > 0.0 && !is_capped {
                    let share = (cost - capacity.multiplier) / of_fits;
                    slots().for_each(|slot| fits[slot].multiplier *= share);
                }
                sum -= capacity.multiplier * time + gain * overtime + carried.multiplier;
                (capacity.violation, carried.violation) = (-time - overtime, -1.0);
                slots().for_each(|slot| fits[slot].violation = -overtime);
            }
        }
        sum
    }

    fn set_reduced_costs(&mut self, at: usize) {
        let Self { problem, rows, keeping, .. } = self;
        let (periods, route) = (problem.periods, &problem.routes[at]);
        let item = &problem.items[route.item];
        let starts = periods.saturating_sub(item.lead_time);
        for (period, slot) in route.slots.iter().enumerate().take(starts) {
            let kept = keeping[route.item * periods + period + item.lead_time];
            let (mut setup, mut unit) = (slot.setup_cost, slot.unit_cost + item.good_share * kept);
            for link in &route.components {
                let taken_in = period.saturating_sub(link.periods_ahead);
                unit -= link.quantity * keeping[link.item * periods + taken_in];
            }
            for hold in &route.holds {
                let multiplier = rows.capacities[hold.resource * periods + period].multiplier;
                setup += multiplier * hold.setup_time;
                unit += multiplier * hold.unit_time;
            }
            let mut is_carried = false;
            if let Some(own) = route.holds.first() {
                let resource = &problem.resources[own.resource];
                let multiplier = rows.fits[at * periods + period].multiplier;
                setup += multiplier * (own.setup_time - resource.capacity[period]);
                unit += multiplier * own.unit_time;
                let carried = rows.carried[own.resource * periods + period].multiplier;
                is_carried = route.may_carry(resource, period) && carried < setup;
                setup = if is_carried { carried } else { setup };
            }
            self.costs[at * periods + period] = ReducedCost { setup, unit, is_carried };
        }
    }

    /// Adds an item's lots to those by slot, and returns their cost at the multipliers.
    pub fn cheapest_lots(
        &mut self,
        at: usize,
        needs: &[f64],
        may_use: impl Fn(usize) -> bool,
        lots: &mut [f64],
    ) -> f64 {
        let (periods, item) = (self.problem.periods, &self.problem.items[at]);
        self.sizer.slots.clear();
        for period in 0..periods.saturating_sub(item.lead_time) {
            let routes = item.routes.clone();
            let open = routes.filter(|&route| self.problem.routes[route].slots[period].is_open);
            let ids = open.map(|route| route * periods + period).filter(|&id| may_use(id));
            self.sizer.slots.extend(ids.map(|id| LotOption {
                id,
                period,
                setup_cost: self.costs[id].setup.max(0.0),
                unit_cost: self.costs[id].unit,
            }));
        }
        let cost = self.sizer.solve(needs, 0.0, None);
        if cost.is_finite() {
            self.sizer
                .lots()
                .for_each(|(slot, served)| lots[slot.id] += needs[served].iter().sum::<f64>());
        }
        cost
    }

    fn note_violations(&mut self) {
        let (problem, rows, periods) = (&self.problem, &mut self.rows, self.problem.periods);
        // What leaves the stock in each period, until it is summed up below.
        for (item, rows) in problem.items.iter().zip(rows.stocks.chunks_mut(periods)) {
            for (period, row) in rows.iter_mut().enumerate() {
                row.violation = item.requirements[period] - item.receipts[period];
            }
        }
        for (slot, (&lot, cost)) in self.lots.iter().zip(&self.costs).enumerate() {
            if lot > 0.0 || cost.setup < 0.0 {
                let route = &problem.routes[slot / periods];
                add_lot(rows, problem, route, slot, lot, f64::from(!cost.is_carried));
            }
        }
        for (item, rows) in problem.items.iter().zip(rows.stocks.chunks_mut(periods)) {
            let mut lack = -item.initial_stock;
            for row in rows {
                lack += row.violation;
                row.violation = lack;
            }
        }
    }
}

/// `setups` is 1, or 0 for a carried one.
fn add_lot(rows: &mut Rows, problem: &Problem, route: &Route, slot: usize, lot: f64, setups: f64) {
    let (periods, item) = (problem.periods, &problem.items[route.item]);
    let period = slot % periods;
    rows.stocks[route.item * periods + period + item.lead_time].violation -= item.good_share * lot;
    for link in &route.components {
        let taken_in = period.saturating_sub(link.periods_ahead);
        rows.stocks[link.item * periods + taken_in].violation += link.quantity * lot;
    }
    for hold in &route.holds {
        rows.capacities[hold.resource * periods + period].violation +=
            setups * hold.setup_time + hold.unit_time * lot;
    }
    if let Some(own) = route.holds.first() {
        rows.carried[own.resource * periods + period].violation += 1.0 - setups;
        rows.fits[slot].violation +=
            own.setup_time + own.unit_time * lot - problem.resources[own.resource].capacity[period];
    }
}
