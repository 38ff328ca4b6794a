//! The rows that have a multiplier in place of a rule, and the subgradient step that moves those.

use super::SUBGRADIENT;
use super::problem::Problem;
use super::scales::Scales;

#[derive(Clone, Copy)]
pub(super) struct Row {
    pub multiplier: f64,
    /// How far the lots at these multipliers go beyond it.
    pub violation: f64,
    max_multiplier: f64,
    /// The usual size of a violation.
    scale: f64,
    direction: f64,
}

pub(super) struct Rows {
    /// By item and period: no shortage.
    pub stocks: Vec<Row>,
    /// By resource and period: the capacity, and that one setup at most is carried in.
    pub capacities: Vec<Row>,
    pub carried: Vec<Row>,
    /// By slot: a lot fits into its setup's share of the capacity, or needs overtime.
    pub fits: Vec<Row>,
}

impl Rows {
    /// `routes_on` is by resource.
    pub fn new(problem: &Problem, routes_on: &[Vec<usize>], scales: &Scales) -> Self {
        let row = |max_multiplier: f64, scale: f64| Row {
            multiplier: 0.0,
            violation: 0.0,
            max_multiplier,
            scale,
            direction: 0.0,
        };
        let mut rows = Self {
            stocks: Vec::new(),
            capacities: Vec::new(),
            carried: Vec::new(),
            fits: vec![row(0.0, 1.0); problem.routes.len() * problem.periods],
        };
        for (item, &need) in problem.items.iter().zip(&scales.needs) {
            let costs = item.holding_costs.iter().zip(&item.backlog_costs);
            rows.stocks.extend(costs.map(|(holding, backlog)| row(holding + backlog, need)));
        }
        for ((resource, routes), load) in problem.resources.iter().zip(routes_on).zip(&scales.loads)
        {
            let scale = SUBGRADIENT.load_scale * load / (routes.len().max(1) as f64).sqrt();
            for (period, &cost) in resource.overtime_costs.iter().enumerate() {
                let upper = if resource.max_overtime.is_infinite() { cost } else { f64::INFINITY };
                rows.capacities.push(row(upper, scale));
                rows.carried
                    .push(row(if resource.carries_setups { f64::INFINITY } else { 0.0 }, 1.0));
                let needs_setup =
                    |&&route: &&usize| !problem.routes[route].may_carry(resource, period);
                for &route in routes.iter().filter(|it| !resource.carries_setups && needs_setup(it))
                {
                    rows.fits[route * problem.periods + period] = row(upper, scale);
                }
            }
        }
        rows
    }

    fn all(&mut self) -> impl Iterator<Item = &mut Row> {
        [&mut self.stocks, &mut self.capacities, &mut self.carried, &mut self.fits]
            .into_iter()
            .flatten()
    }

    /// A step that would add `gain` to the bound if that were linear. False if nothing is violated.
    pub fn move_multipliers(&mut self, gain: f64) -> bool {
        let (mut length, mut fresh_length) = (0.0, 0.0);
        self.all().for_each(|row| {
            let is_stuck =
                row.multiplier == if row.violation < 0.0 { 0.0 } else { row.max_multiplier };
            let fresh = if is_stuck { 0.0 } else { row.violation / row.scale };
            row.direction = SUBGRADIENT.smoothing * row.direction + fresh;
            // What has died away must not turn into numbers that are slow to work with.
            row.direction *= f64::from(row.direction.abs() > 1e-12);
            (length, fresh_length) = (length + row.direction.powi(2), fresh_length + fresh.powi(2));
        });
        let step = gain / f64::max(length, fresh_length).max(1e-12);
        self.all().for_each(|row| {
            let next = row.multiplier + step * row.direction / row.scale;
            row.multiplier = next.max(0.0).min(row.max_multiplier);
        });
        fresh_length > 1e-12
    }
}
