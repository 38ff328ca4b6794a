//! Bayley's dedicated routes: customers are clustered by k-means within the vehicles' limits, each
//! cluster gets one tour for all periods, and lots and shipments are planned for those tours.

use crate::delivery::methods::routing::{Network, Tours};
use crate::delivery::methods::routing_bounds::RoutingBounds;
use crate::delivery::methods::{applies, bound, look_ahead, plan_briefly};
use crate::delivery::plan::Call;
use crate::delivery::{Instance, Plan, check};
use crate::engine::linear::LinearModel;
use crate::engine::simplex::{BranchAndBound, Lp};
use crate::engine::{Random, Search};

/// Of a vehicle's limit, the least that its cluster fills on average.
const LEAST_FILL: f64 = 0.7;
const MOST_ROUNDS: usize = 10;
const MOST_PAIRS: usize = 40_000;
/// Sets of routes, each from its own seeds.
const STARTS: usize = 5;

pub fn run(instance: &Instance, search: &mut Search<Plan>) {
    let routing_bounds = RoutingBounds::new(instance);
    if !applies(instance, false, search)
        || !look_ahead(&Network::new(instance), &routing_bounds, search)
    {
        return;
    }
    search.explain(vec![
        "No routes were found that serve every period. Allow backlog, or try auto.".to_owned(),
    ]);
    let Some(clustering) = Clustering::new(instance) else { return };
    for start in 0..STARTS {
        if search.is_over() {
            break;
        }
        let until = search.after(0.9 / STARTS as f64).min(1.0);
        let Some(clusters) = clustering.clusters(until, search) else { continue };
        let routed = with_routes(instance, &clustering.vehicles, &clusters, search);
        search.relay(until, &|plan| check::check(&routed, plan), |search| {
            plan_briefly(&Network::new(&routed), 0.3, 1.0, search);
        });
        if start == 0 {
            bound::raise_to_stock(instance, &routing_bounds, search.after(0.1), search);
        }
    }
}

/// Of the customers and vehicles that have no fixed route yet.
struct Clustering<'a> {
    instance: &'a Instance,
    customers: Vec<usize>,
    /// By customer, for an average period.
    loads: Vec<f64>,
    /// The largest first, and no more than the load needs.
    vehicles: Vec<usize>,
}

impl<'a> Clustering<'a> {
    /// `None` if it is too large.
    fn new(instance: &'a Instance) -> Option<Self> {
        let load = |customer: usize| {
            let stores = instance.places[customer].stores.iter().zip(&instance.items);
            stores
                .map(|(store, item)| {
                    item.size * (store.demand.iter().sum::<f64>() - store.initial_stock).max(0.0)
                })
                .sum::<f64>()
                / instance.periods.len() as f64
        };
        let customers: Vec<usize> = instance
            .customers()
            .filter(|&it| instance.places[it].fixed_route.is_none() && load(it) > 0.0)
            .collect();
        let loads: Vec<f64> = customers.iter().map(|&it| load(it)).collect();
        let mut vehicles: Vec<usize> = (0..instance.vehicles.len())
            .filter(|&it| !instance.vehicles[it].has_fixed_route)
            .collect();
        vehicles.sort_by(|&a, &b| {
            instance.vehicles[b].load_limit.total_cmp(&instance.vehicles[a].load_limit)
        });
        let mut wanted = loads.iter().sum::<f64>() / LEAST_FILL;
        vehicles.retain(|&it| {
            let left = wanted - instance.vehicles[it].load_limit;
            std::mem::replace(&mut wanted, left) > 0.0
        });
        vehicles.truncate(customers.len());
        (vehicles.len() * customers.len() <= MOST_PAIRS).then_some(Self {
            instance,
            customers,
            loads,
            vehicles,
        })
    }

    /// What a customer weighs in the cluster around another, both by their positions here.
    fn spread(&self, member: usize, centre: usize) -> f64 {
        self.loads[member]
            * self.instance.roads.distance(self.customers[centre], self.customers[member]).powi(2)
    }

    /// By vehicle, its customers.
    fn clusters(&self, until: f64, search: &mut Search<Plan>) -> Option<Vec<Vec<usize>>> {
        let (mut centres, mut clusters) = (self.seeds(&mut search.random), Vec::new());
        for _ in (0..MOST_ROUNDS).filter(|_| !self.customers.is_empty()) {
            clusters = self.assign(&centres, until, search)?;
            let centre = |(members, &old): (&Vec<usize>, &usize)| {
                let total = |centre: usize| {
                    members.iter().map(|&member| self.spread(member, centre)).sum::<f64>()
                };
                members
                    .iter()
                    .copied()
                    .min_by(|&a, &b| total(a).total_cmp(&total(b)))
                    .unwrap_or(old)
            };
            let moved: Vec<usize> = clusters.iter().zip(&centres).map(centre).collect();
            if std::mem::replace(&mut centres, moved) == centres || search.is_past(until) {
                break;
            }
        }
        Some(
            clusters
                .into_iter()
                .map(|members| members.into_iter().map(|at| self.customers[at]).collect())
                .collect(),
        )
    }

    /// k-means++, weighted by the loads.
    fn seeds(&self, random: &mut Random) -> Vec<usize> {
        let mut centres: Vec<usize> = Vec::new();
        while centres.len() < self.vehicles.len() {
            let weight = |member: usize| {
                centres
                    .iter()
                    .map(|&centre| self.spread(member, centre))
                    .reduce(f64::min)
                    .unwrap_or(self.loads[member])
            };
            centres
                .push(random.weighted(&(0..self.customers.len()).map(weight).collect::<Vec<_>>()));
        }
        random.shuffle(&mut centres);
        centres
    }

    fn assign(
        &self,
        centres: &[usize],
        until: f64,
        search: &mut Search<Plan>,
    ) -> Option<Vec<Vec<usize>>> {
        let (mut model, count) = (LinearModel::default(), self.customers.len());
        let pairs: Vec<_> = (0..centres.len() * count)
            .map(|at| {
                model.add_integer(
                    format!("in{at}"),
                    self.spread(at % count, centres[at / count]),
                    1.0,
                )
            })
            .collect();
        let limits: Vec<f64> =
            self.vehicles.iter().map(|&it| self.instance.vehicles[it].load_limit).collect();
        let least_fill =
            LEAST_FILL.min(0.8 * self.loads.iter().sum::<f64>() / limits.iter().sum::<f64>());
        for (at, (own, limit)) in pairs.chunks(count).zip(limits).enumerate() {
            let load = |sign: f64| {
                own.iter().zip(&self.loads).map(move |(&pair, load)| (pair, sign * load))
            };
            model.at_most(format!("most{at}"), load(1.0), limit);
            model.at_most(format!("least{at}"), load(-1.0), -least_fill * limit);
        }
        for member in 0..count {
            model.equal(
                format!("once{member}"),
                pairs.iter().skip(member).step_by(count).map(|&pair| (pair, 1.0)),
                1.0,
            );
        }
        let tree = BranchAndBound {
            integers: &pairs,
            cutoff: f64::INFINITY,
            most_nodes: 20 * count,
            until,
            insists: false,
        };
        let values = tree.explore(&mut Lp::new(&model, &[]), search).best?.values;
        Some(
            pairs
                .chunks(count)
                .map(|own| (0..count).filter(|&member| own[member].value(&values) > 0.5).collect())
                .collect(),
        )
    }
}

/// The instance with a short tour through each cluster as a fixed route.
fn with_routes(
    instance: &Instance,
    vehicles: &[usize],
    clusters: &[Vec<usize>],
    search: &mut Search<Plan>,
) -> Instance {
    let (network, mut routed) = (Network::new(instance), instance.clone());
    let (mut tours, random) = (Tours::new(&network), &mut search.random);
    for (&vehicle, members) in
        vehicles.iter().zip(clusters).filter(|(_, members)| !members.is_empty())
    {
        let (call, mut ruined) =
            (|customer: usize| Call { period: 0, vehicle, customer }, members.clone());
        let mut least = f64::INFINITY;
        for _ in 0..30 * members.len() {
            random.shuffle(&mut ruined);
            ruined.iter().for_each(|&customer| tours.remove(call(customer), 0.0));
            for customer in ruined.drain(..) {
                let position =
                    tours.opening(call(customer), random, |_, _| true).map_or(0, |it| it.position);
                tours.insert(call(customer), position, 0.0);
            }
            if tours.totals.cost <= least {
                tours.keep()
            } else {
                tours.undo()
            }
            least = tours.totals.cost;
            tours.strings(
                (0, members[random.below(members.len())]),
                5,
                |it| members.contains(&it).then_some(vehicle),
                random,
                &mut ruined,
            );
        }
        routed.vehicles[vehicle].has_fixed_route = true;
        for (&customer, position) in tours.stops(0, vehicle).iter().zip(1..) {
            routed.places[customer].fixed_route = Some((vehicle, Some(f64::from(position))));
        }
    }
    search.budget.spend(tours.steps);
    routed
}
