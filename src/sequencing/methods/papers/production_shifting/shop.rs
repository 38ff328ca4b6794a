//! The lots by item and period, and what the dispatch rule makes of them.

use crate::engine::wagner_whitin::{LotOption, WagnerWhitin};
use crate::sequencing::Instance;
use crate::sequencing::methods::model::pools::ways_into;
use crate::sequencing::methods::needs::longest_way_up;
use crate::sequencing::methods::sequences::{MachineSequences, Stop};

#[derive(Clone, Copy)]
pub struct Move {
    pub item: usize,
    pub from: usize,
    pub to: usize,
    pub quantity: f64,
}

pub struct Shop<'a> {
    instance: &'a Instance,
    /// One for each step of each route, in the order of the dispatch rule.
    operations: Vec<usize>,
    /// By item: the items that its first step takes.
    components: Vec<Vec<(usize, f64)>>,
    /// By item and period.
    pub lots: Vec<Vec<f64>>,
    stocks: Vec<Vec<f64>>,
    /// By period: the overrun as a share of the capacity, summed over the resources.
    pub excesses: Vec<f64>,
    overruns: Vec<f64>,
    changeover_costs: Vec<f64>,
    /// By operation, for a period's first run.
    first_times: Vec<f64>,
    steps: u64,
}

impl<'a> Shop<'a> {
    /// With each item's cheapest lots whatever the capacity, or else lot for lot.
    pub fn new(instance: &'a Instance, merges: bool) -> Self {
        let (items, periods) = (instance.item_count, instance.periods.len());
        let depths = longest_way_up(instance, vec![1.0; instance.items.len()]);
        let mut operations: Vec<usize> =
            instance.operations_of.iter().filter_map(|own| own.first().copied()).collect();
        operations.sort_by_cached_key(|&at| {
            let entering: f64 = ways_into(instance, at).map(|it| it.1.cost).sum();
            (-(depths[instance.operations[at].good] as i64), entering.to_bits())
        });
        let mut components = vec![Vec::new(); items];
        for operation in operations.iter().map(|&at| &instance.operations[at]) {
            components[operation.item].extend(
                instance.items[operation.good]
                    .components
                    .iter()
                    .filter(|it| it.item < items)
                    .map(|it| (it.item, it.quantity)),
            );
        }
        let (zeros, by_period) = (vec![vec![0.0; periods]; items], vec![0.0; periods]);
        let mut shop = Self {
            instance,
            operations,
            components,
            lots: zeros.clone(),
            stocks: zeros,
            excesses: by_period.clone(),
            overruns: by_period.clone(),
            changeover_costs: by_period,
            first_times: (0..instance.operations.len())
                .map(|at| instance.longest_changeover(at))
                .collect(),
            steps: 0,
        };
        for (stocks, good) in shop.stocks.iter_mut().zip(&instance.items) {
            let mut stock = good.initial_stock;
            for (period, level) in stocks.iter_mut().enumerate() {
                stock += good.receipts[period] - good.requirement(period);
                *level = stock;
            }
        }
        instance
            .parents_first
            .iter()
            .filter(|&&at| at < items)
            .for_each(|&item| shop.plan_item(item, merges));
        (0..periods).for_each(|period| shop.settle(period));
        shop
    }

    fn plan_item(&mut self, item: usize, merges: bool) {
        let (instance, mut covered) = (self.instance, 0.0_f64);
        let need = |&stock: &f64| {
            let need = (-stock - covered).max(0.0);
            covered += need;
            need
        };
        let needs: Vec<f64> = self.stocks[item].iter().map(need).collect();
        let route =
            self.operations.iter().map(|&at| &instance.operations[at]).filter(|it| it.item == item);
        let setup_cost = if merges { route.map(|it| it.setup.cost).sum() } else { 0.0 };
        let mut planner = WagnerWhitin::default();
        planner.slots = (0..needs.len())
            .map(|period| LotOption { id: period, period, setup_cost, unit_cost: 0.0 })
            .collect();
        planner.solve(&needs, instance.items[item].holding_cost.max(1e-9), None);
        planner
            .lots()
            .for_each(|(slot, served)| self.add(item, slot.period, needs[served].iter().sum()));
    }

    fn add(&mut self, item: usize, period: usize, quantity: f64) {
        self.lots[item][period] += quantity;
        for &(good, each) in [(item, -1.0)].iter().chain(&self.components[item]) {
            self.stocks[good][period..].iter_mut().for_each(|stock| *stock -= each * quantity);
        }
    }

    /// The sum of the overruns as shares, the largest in time, and the cost of the changeovers.
    fn dispatch(&mut self, period: usize) -> (f64, f64, f64) {
        let instance = self.instance;
        let (mut machines, mut ends) =
            (vec![(None, 0.0_f64); instance.machines.len()], vec![0.0; instance.items.len()]);
        let mut cost = 0.0;
        for &at in &self.operations {
            let operation = &instance.operations[at];
            let (lot, (setup, free)) =
                (self.lots[operation.item][period], &mut machines[operation.resource]);
            if lot > 1e-7 {
                let changeover = instance.changeover(*setup, at);
                let ready = *free
                    + if setup.replace(at).is_some() {
                        changeover.time
                    } else {
                        self.first_times[at]
                    };
                let start = instance.items[operation.good]
                    .components
                    .iter()
                    .map(|it| ends[it.item])
                    .fold(ready, f64::max);
                *free = start + operation.unit_time * lot;
                (ends[operation.good], cost) = (*free, cost + changeover.cost);
            }
        }
        self.steps += 50 + 6 * self.operations.len() as u64;
        let overruns = machines
            .iter()
            .zip(&instance.machines)
            .map(|((_, end), it)| ((end - it.capacity[period]).max(0.0), it.capacity[period]));
        overruns.fold((0.0, 0.0, cost), |(sum, most, cost), (over, time)| {
            (sum + over / time.max(1e-9), over.max(most), cost)
        })
    }

    fn settle(&mut self, period: usize) {
        (self.excesses[period], self.overruns[period], self.changeover_costs[period]) =
            self.dispatch(period);
    }

    pub fn cost(&self) -> f64 {
        let holding = self
            .stocks
            .iter()
            .zip(&self.instance.items)
            .map(|(stocks, it)| it.holding_cost * stocks.iter().sum::<f64>());
        holding.chain(self.changeover_costs.iter().copied()).sum()
    }

    /// Earlier it needs its components in stock, and later its own.
    pub fn movable(&self, item: usize, from: usize, to: usize) -> f64 {
        let least = |good: usize| {
            self.stocks[good][from.min(to)..from.max(to)]
                .iter()
                .copied()
                .fold(f64::INFINITY, f64::min)
        };
        let most = if to < from {
            self.components[item]
                .iter()
                .map(|&(it, each)| least(it) / each)
                .fold(f64::INFINITY, f64::min)
        } else {
            least(item)
        };
        most.min(self.lots[item][from])
    }

    /// About so many units would end a period's overrun.
    pub fn relieving(&self, item: usize, period: usize) -> f64 {
        let route = self
            .operations
            .iter()
            .map(|&at| &self.instance.operations[at])
            .filter(|it| it.item == item);
        1e-3 + self.overruns[period] / route.map(|it| it.unit_time).fold(1e-9, f64::max)
    }

    /// The added cost, and the excesses of the two periods afterwards.
    pub fn effect(&mut self, Move { item, from, to, quantity }: Move) -> (f64, [f64; 2]) {
        let holding = |good: usize| self.instance.items[good].holding_cost;
        let echelon = holding(item)
            - self.components[item].iter().map(|&(it, each)| each * holding(it)).sum::<f64>();
        let mut added = echelon * quantity * (from as f64 - to as f64);
        let excesses = [(from, -quantity), (to, quantity)].map(|(period, change)| {
            let before = self.lots[item][period];
            self.lots[item][period] += change;
            let (excess, _, cost) = self.dispatch(period);
            self.lots[item][period] = before;
            added += cost - self.changeover_costs[period];
            excess
        });
        (added, excesses)
    }

    pub fn apply(&mut self, Move { item, from, to, quantity }: Move) {
        for (period, change) in [(from, -quantity), (to, quantity)] {
            self.add(item, period, change);
            self.settle(period);
        }
    }

    pub fn sequences(&self) -> MachineSequences {
        let mut sequences = MachineSequences::empty(self.instance);
        for &at in &self.operations {
            let operation = &self.instance.operations[at];
            let lots =
                sequences.shifts[operation.resource].iter_mut().zip(&self.lots[operation.item]);
            lots.filter(|(_, lot)| **lot > 1e-7)
                .for_each(|(stops, &lot)| stops.push(Stop::run(at, lot)));
        }
        sequences.with_maintenance(self.instance)
    }

    pub fn take_steps(&mut self) -> u64 {
        std::mem::take(&mut self.steps)
    }
}
