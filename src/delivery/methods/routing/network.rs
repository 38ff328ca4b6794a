//! Who may or must stop where, which vehicles are alike, and which customers are near each other.

use crate::delivery::Instance;
use crate::delivery::plan::Call;
use crate::engine::mean;

const MOST_NEIGHBOURS: usize = 60;
const CLOSE_NEIGHBOURS: usize = 5;

#[derive(Clone, Copy)]
struct Duty {
    vehicle: usize,
    /// Else it is forbidden.
    is_required: bool,
    position: Option<f64>,
}

pub struct Network<'a> {
    pub instance: &'a Instance,
    pub customers: Vec<usize>,
    /// Vehicles that can stand in for each other.
    pub classes: Vec<Vec<usize>>,
    /// By vehicle: its class, and its place in that.
    pub ranks: Vec<(usize, usize)>,
    /// By vehicle: whether it has a pin or a fixed route.
    pub is_bound: Vec<bool>,
    /// By place: itself, and then the nearest customers.
    pub neighbours: Vec<Vec<usize>>,
    /// The usual cost of a short leg.
    pub leg_cost: f64,
    /// By period and place.
    duties: Vec<Vec<Duty>>,
}

impl<'a> Network<'a> {
    pub fn new(instance: &'a Instance) -> Self {
        let customers: Vec<usize> = instance.customers().collect();
        let neighbours: Vec<Vec<usize>> =
            (0..instance.places.len()).map(|place| nearest(instance, place, &customers)).collect();
        let close = customers.iter().flat_map(|&from| {
            let near =
                neighbours[from].iter().skip(1).take(CLOSE_NEIGHBOURS).chain([&instance.plant]);
            near.map(move |&to| instance.roads.distance(from, to))
        });
        let rate = mean(instance.vehicles.iter().map(|it| it.distance_cost));
        let trip = mean(instance.vehicles.iter().map(|it| it.trip_cost));
        let mut network = Self {
            instance,
            leg_cost: Some((rate * mean(close)).max(0.05 * trip))
                .filter(|&cost| cost > 0.0)
                .unwrap_or(1.0),
            classes: Vec::new(),
            ranks: Vec::new(),
            is_bound: instance.vehicles.iter().map(|it| it.has_fixed_route).collect(),
            duties: vec![Vec::new(); instance.periods.len() * instance.places.len()],
            customers,
            neighbours,
        };
        network.add_duties();
        network.add_classes();
        network
    }

    fn add_duties(&mut self) {
        let instance = self.instance;
        for (&call, &position) in &instance.pins.stops {
            self.add(call, position > 0.0, Some(position));
        }
        for (&(call, item), &units) in &instance.pins.deliveries {
            self.is_bound[call.vehicle] = true;
            let is_ordered = instance.settings.is_to_order
                && instance.places[call.customer].stores[item].demand[0] > 0.0;
            if units > 0.0 || is_ordered {
                self.add(call, units > 0.0, None);
            }
        }
        for customer in instance.customers().filter(|_| !instance.settings.skips_stops) {
            if let Some((vehicle, _)) = instance.places[customer].fixed_route {
                (0..instance.periods.len())
                    .for_each(|period| self.add(Call { period, vehicle, customer }, true, None));
            }
        }
    }

    /// Of two for one call, the first holds. The checker finds any conflict.
    fn add(&mut self, call: Call, is_required: bool, position: Option<f64>) {
        let duties = &mut self.duties[call.period * self.instance.places.len() + call.customer];
        if duties.iter().all(|duty| duty.vehicle != call.vehicle) {
            duties.push(Duty { vehicle: call.vehicle, is_required, position });
        }
        self.is_bound[call.vehicle] = true;
    }

    fn add_classes(&mut self) {
        let traits = |at: usize| {
            let it = &self.instance.vehicles[at];
            (it.load_limit, it.trip_cost, it.distance_cost, self.is_bound[at].then_some(at))
        };
        for vehicle in 0..self.instance.vehicles.len() {
            let class = self
                .classes
                .iter()
                .position(|class| traits(class[0]) == traits(vehicle))
                .unwrap_or(self.classes.len());
            self.classes.resize(self.classes.len().max(class + 1), Vec::new());
            self.ranks.push((class, self.classes[class].len()));
            self.classes[class].push(vehicle);
        }
    }

    fn duties(&self, period: usize, customer: usize) -> &[Duty] {
        &self.duties[period * self.instance.places.len() + customer]
    }

    /// The vehicles that must stop there.
    pub fn required(
        &self,
        period: usize,
        customer: usize,
    ) -> impl Iterator<Item = usize> + use<'_> {
        self.duties(period, customer)
            .iter()
            .filter(|duty| duty.is_required)
            .map(|duty| duty.vehicle)
    }

    pub fn is_required(&self, call: Call) -> bool {
        self.required(call.period, call.customer).any(|vehicle| vehicle == call.vehicle)
    }

    #[inline]
    pub fn allows(&self, call: Call) -> bool {
        let (instance, duties) = (self.instance, self.duties(call.period, call.customer));
        if let Some(duty) = duties.iter().find(|duty| duty.vehicle == call.vehicle) {
            return duty.is_required;
        }
        let is_on_route = match instance.places[call.customer].fixed_route {
            Some((vehicle, _)) => vehicle == call.vehicle,
            None => !instance.vehicles[call.vehicle].has_fixed_route,
        };
        is_on_route
            && !instance.pins.frozen[call.period]
            && (instance.settings.splits_deliveries || duties.iter().all(|duty| !duty.is_required))
    }

    /// Of two stops on one route that both have one, the lower comes first.
    pub fn position(&self, call: Call) -> Option<f64> {
        let fixed =
            self.instance.places[call.customer].fixed_route.and_then(|(_, position)| position);
        fixed.or_else(|| {
            self.duties(call.period, call.customer)
                .iter()
                .find(|duty| duty.vehicle == call.vehicle)?
                .position
        })
    }

    /// With the dearest vehicle, to this customer alone.
    pub fn dearest_trip(&self, customer: usize) -> f64 {
        let (plant, vehicles) = (self.instance.plant, &self.instance.vehicles);
        let length = self.instance.roads.detour(plant, customer, plant);
        self.classes
            .iter()
            .map(|class| vehicles[class[0]].trip_cost + vehicles[class[0]].distance_cost * length)
            .fold(0.0, f64::max)
    }
}

fn nearest(instance: &Instance, place: usize, customers: &[usize]) -> Vec<usize> {
    let way = |to: usize| if to == place { -1.0 } else { instance.roads.detour(place, to, place) };
    let mut all: Vec<(f64, usize)> = customers.iter().map(|&to| (way(to), to)).collect();
    let order = |a: &(f64, usize), b: &(f64, usize)| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1));
    if all.len() > MOST_NEIGHBOURS {
        all.select_nth_unstable_by(MOST_NEIGHBOURS, order);
        all.truncate(MOST_NEIGHBOURS);
    }
    all.sort_by(order);
    all.into_iter().map(|(_, to)| to).collect()
}
