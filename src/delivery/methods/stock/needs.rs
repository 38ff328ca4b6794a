//! What each customer must have been sent by each period, beyond the pinned deliveries.

use crate::delivery::Instance;
use crate::delivery::methods::routing::Network;
use crate::delivery::plan::Call;
use crate::engine::mean;

/// Of one item at one customer in one period. All units count from the first period.
#[derive(Clone, Copy, Default)]
pub struct Need {
    /// With so many, the period ends without stock or backlog.
    pub due: f64,
    /// The fewest with which no period up to this one ends in a backlog.
    pub enough: f64,
    /// The most that the stock limit allows.
    pub most: f64,
    /// For each unit that is late.
    pub late_cost: f64,
}

pub struct Needs<'a> {
    pub network: &'a Network<'a>,
    pub instance: &'a Instance,
    pub items: usize,
    pub periods: usize,
    /// By place, item and period.
    all: Vec<Need>,
    /// By item and period: what the pinned deliveries take from the plant.
    pub pinned_outflow: Vec<f64>,
    /// By place: whether any delivery to it is pinned.
    pub has_pins: Vec<bool>,
    pub may_be_late: bool,
    /// For a unit that is lacking. It is above what any unit can save.
    pub penalty: f64,
    /// What one customer uses in a period, in a vehicle's measure.
    pub usual_load: f64,
    /// Fewer units are rounding.
    pub dust: f64,
}

impl<'a> Needs<'a> {
    pub fn new(network: &'a Network<'a>) -> Self {
        let instance = network.instance;
        let (items, periods) = (instance.items.len(), instance.periods.len());
        let stores = || instance.places.iter().flat_map(|place| &place.stores);
        let demands =
            || stores().flat_map(|store| &store.demand).copied().filter(|&units| units > 0.0);
        let positive = |figure: f64| if figure > 0.0 { figure } else { 1.0 };
        let usual_units = positive(mean(demands()));
        let most = |costs: &mut dyn Iterator<Item = f64>| costs.fold(0.0, f64::max);
        let lumps = most(&mut instance.operations.iter().map(|it| it.setup.cost))
            + most(&mut instance.families.iter().map(|it| it.cost))
            + most(&mut network.customers.iter().map(|&customer| network.dearest_trip(customer)));
        let by_unit = most(&mut instance.operations.iter().map(|it| it.unit_cost))
            + periods as f64
                * most(&mut stores().map(|it| it.holding_cost + it.backlog_cost.unwrap_or(0.0)));
        let sizes = instance.items.iter().map(|item| item.size);
        let mut needs = Self {
            network,
            instance,
            items,
            periods,
            all: vec![Need::default(); instance.places.len() * items * periods],
            pinned_outflow: vec![0.0; items * periods],
            has_pins: vec![false; instance.places.len()],
            may_be_late: stores().any(|store| store.backlog_cost.is_some()),
            penalty: positive(10.0 * by_unit + 1_000.0 * lumps / usual_units),
            usual_load: usual_units * sizes.sum::<f64>(),
            dust: 1e-8 * usual_units.min(10.0),
        };
        for (&(call, item), &units) in &instance.pins.deliveries {
            needs.all[(call.customer * items + item) * periods + call.period].due -= units;
            needs.pinned_outflow[item * periods + call.period] += units;
            needs.has_pins[call.customer] = true;
        }
        needs.add_up();
        needs
    }

    fn add_up(&mut self) {
        let instance = self.instance;
        let stores =
            instance.places.iter().flat_map(|place| place.stores.iter().zip(&instance.items));
        for ((store, item), needs) in stores.zip(self.all.chunks_mut(self.periods)) {
            let (mut due, mut enough, mut most) = (-store.initial_stock, 0.0_f64, f64::INFINITY);
            for (period, need) in needs.iter_mut().enumerate() {
                due += need.due + store.demand[period];
                enough = enough.max(item.at_least(due));
                let late_cost = instance.backlog_cost(store, period).unwrap_or(self.penalty);
                *need = Need {
                    due,
                    enough,
                    most: store.room(period) + due - store.demand[period],
                    late_cost,
                };
            }
            for need in needs.iter_mut().rev() {
                most = most.min(item.at_most(need.most).max(0.0));
                need.most = most;
            }
        }
    }

    /// By period.
    #[inline]
    pub fn of(&self, customer: usize, item: usize) -> &[Need] {
        &self.all[(customer * self.items + item) * self.periods..][..self.periods]
    }

    /// By period: what it takes to be just in time.
    pub fn just_in_time(
        &self,
        customer: usize,
        item: usize,
    ) -> impl Iterator<Item = f64> + use<'_> {
        self.of(customer, item)
            .iter()
            .scan(0.0, |sent, need| Some(need.enough - std::mem::replace(sent, need.enough)))
    }

    #[inline]
    pub fn holding_cost(&self, place: usize, item: usize) -> f64 {
        self.instance.places[place].stores[item].holding_cost
    }

    /// Whether the search may not choose this quantity.
    #[inline]
    pub fn is_pinned(&self, call: Call, item: usize) -> bool {
        self.instance.pins.frozen[call.period]
            || (self.has_pins[call.customer] && self.instance.delivery_pin(call, item).is_some())
    }

    pub fn pinned_load(&self, call: Call) -> f64 {
        let pinned = self.instance.pins.deliveries.range((call, 0)..=(call, usize::MAX));
        pinned.map(|(&(_, item), units)| self.instance.items[item].size * units).sum()
    }

    pub fn load(&self, units: &[f64]) -> f64 {
        units.iter().zip(&self.instance.items).map(|(units, item)| units * item.size).sum()
    }
}
