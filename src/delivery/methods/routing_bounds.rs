//! The least that any route costs or takes. No triangle inequality is assumed.

use crate::delivery::Instance;

pub struct RoutingBounds {
    /// By place: half of the two legs that a stop there needs.
    pub stop_lengths: Vec<f64>,
    /// By place: from the plant and back, by way of any others.
    pub round_trips: Vec<f64>,
    pub largest_load: f64,
    pub trip_cost: f64,
    pub distance_cost: f64,
}

impl RoutingBounds {
    pub fn new(instance: &Instance) -> Self {
        let (roads, plant, count) = (&instance.roads, instance.plant, instance.places.len());
        let stop_length = |place: usize| {
            let nearest = |way: &dyn Fn(usize) -> f64| {
                let mut two = [(f64::INFINITY, plant); 2];
                for next in (0..count).filter(|&it| it != place).map(|it| (way(it), it)) {
                    two = if next.0 < two[0].0 {
                        [next, two[0]]
                    } else if next.0 < two[1].0 {
                        [two[0], next]
                    } else {
                        two
                    };
                }
                two
            };
            let (into, out) = (
                nearest(&|from| roads.distance(from, place)),
                nearest(&|to| roads.distance(place, to)),
            );
            // Only a trip with one stop comes from where it goes to.
            let may_return = into[0].1 != out[0].1 || into[0].1 == plant || place == plant;
            let both = if may_return {
                into[0].0 + out[0].0
            } else {
                (into[0].0 + out[1].0)
                    .min(into[1].0 + out[0].0)
                    .min(roads.detour(plant, place, plant))
            };
            if both.is_finite() { both / 2.0 } else { 0.0 }
        };
        let (out, back) = (
            shortest(instance, |from, to| roads.distance(from, to)),
            shortest(instance, |from, to| roads.distance(to, from)),
        );
        let vehicles = || instance.vehicles.iter();
        Self {
            stop_lengths: (0..count).map(stop_length).collect(),
            round_trips: out.into_iter().zip(back).map(|(out, back)| out + back).collect(),
            largest_load: vehicles().map(|it| it.load_limit).fold(0.0, f64::max),
            trip_cost: vehicles().map(|it| it.trip_cost).fold(f64::INFINITY, f64::min),
            distance_cost: vehicles().map(|it| it.distance_cost).fold(f64::INFINITY, f64::min),
        }
    }

    /// Of taking these loads, by place, in any number of periods.
    pub fn routing_cost(&self, instance: &Instance, loads: &[f64]) -> f64 {
        let trips = (loads.iter().sum::<f64>() / self.largest_load - 1e-9).ceil().max(0.0);
        let served = || (0..loads.len()).filter(|&place| loads[place] > 0.0);
        let by_stops = trips * self.stop_lengths[instance.plant]
            + served().map(|it| self.stop_lengths[it]).sum::<f64>();
        let by_loads: f64 =
            served().map(|it| self.round_trips[it] * loads[it] / self.largest_load).sum();
        trips * self.trip_cost
            + self.distance_cost
                * served().map(|it| self.round_trips[it]).fold(by_stops.max(by_loads), f64::max)
    }
}

/// From the plant to each place, by Dijkstra's method.
pub fn shortest(instance: &Instance, way: impl Fn(usize, usize) -> f64) -> Vec<f64> {
    let mut lengths: Vec<f64> =
        (0..instance.places.len()).map(|to| way(instance.plant, to)).collect();
    let mut open: Vec<usize> = instance.customers().collect();
    while let Some(at) =
        (0..open.len()).min_by(|&a, &b| lengths[open[a]].total_cmp(&lengths[open[b]]))
    {
        let from = open.swap_remove(at);
        open.iter().for_each(|&to| lengths[to] = lengths[to].min(lengths[from] + way(from, to)));
    }
    lengths
}
