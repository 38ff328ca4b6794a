//! A delivery plan and its tables.

use super::Instance;
use super::schema::{ACTIVITIES, DELIVERIES, DEPARTURES, STOPS};
use crate::factory::model::{Purchase, Withdrawal};
use crate::kind::Kind;
use crate::production::{self, Carried};
use crate::tables::{Cell, Row, Sheet, Tables};
use std::collections::BTreeMap;

#[derive(Clone, Debug, Default)]
pub(crate) struct Plan {
    pub(super) lots: BTreeMap<Lot, f64>,
    pub(super) purchases: Vec<Purchase>,
    pub(super) carried: Vec<Carried>,
    pub(super) withdrawals: Vec<Withdrawal>,
    /// By period and vehicle.
    pub(super) trips: Vec<Trip>,
    /// With the item.
    pub(super) deliveries: BTreeMap<(Call, usize), f64>,
    /// By resource and start.
    pub(super) activities: Vec<Activity>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Lot {
    pub period: usize,
    pub resource: usize,
    pub item: usize,
}

/// A vehicle at a customer.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Call {
    pub period: usize,
    pub vehicle: usize,
    pub customer: usize,
}

#[derive(Clone, Debug)]
pub(super) struct Trip {
    pub period: usize,
    pub vehicle: usize,
    /// Customers, in order. There is at least one.
    pub stops: Vec<usize>,
    pub departure: f64,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Activity {
    pub resource: usize,
    pub item: usize,
    pub start: f64,
    pub end: f64,
    pub task: Task,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Task {
    Changeover,
    /// Without a customer, it is a surplus.
    Run {
        customer: Option<usize>,
        quantity: f64,
    },
}

impl Call {
    pub fn of(row: &Row) -> Self {
        let [period, vehicle, customer] = ["period", "vehicle", "customer"].map(|it| row.index(it));
        Self { period, vehicle, customer }
    }
}

impl Trip {
    pub fn call(&self, customer: usize) -> Call {
        Call { period: self.period, vehicle: self.vehicle, customer }
    }

    /// Each from a place to the next, from the plant and back to it.
    pub fn legs(&self, plant: usize) -> impl Iterator<Item = (usize, usize)> {
        let stops = self.stops.iter().copied();
        [plant].into_iter().chain(stops.clone()).zip(stops.chain([plant]))
    }
}

impl Activity {
    /// Of a run: its customer and its units.
    pub fn made(&self) -> Option<(Option<usize>, f64)> {
        let Task::Run { customer, quantity } = self.task else { return None };
        Some((customer, quantity))
    }
}

impl Plan {
    /// The plant's part of it.
    pub(super) fn at_plant(&self) -> production::Plan {
        let lot = |(&Lot { period, resource, item }, &quantity)| production::Lot {
            item,
            resource,
            period,
            quantity,
        };
        production::Plan {
            lots: self.lots.iter().map(lot).collect(),
            purchases: self.purchases.clone(),
            carried: self.carried.clone(),
            withdrawals: self.withdrawals.clone(),
        }
    }

    /// With another such part. Its rows for one lot add up.
    pub(super) fn with_plant(self, plant: production::Plan) -> Self {
        let mut lots = BTreeMap::new();
        for production::Lot { item, resource, period, quantity } in plant.lots {
            *lots.entry(Lot { period, resource, item }).or_default() += quantity;
        }
        let production::Plan { purchases, carried, withdrawals, .. } = plant;
        Self { lots, purchases, carried, withdrawals, ..self }
    }

    /// Where the trip is, or else where it would belong.
    pub(super) fn find_trip(&self, period: usize, vehicle: usize) -> Result<usize, usize> {
        self.trips.binary_search_by_key(&(period, vehicle), |trip| (trip.period, trip.vehicle))
    }

    pub(super) fn trip(&self, period: usize, vehicle: usize) -> Option<&Trip> {
        self.find_trip(period, vehicle).ok().map(|at| &self.trips[at])
    }

    /// Its place on its route, from 0.
    pub(super) fn position(&self, call: Call) -> Option<usize> {
        self.trip(call.period, call.vehicle)?.stops.iter().position(|&stop| stop == call.customer)
    }

    /// Items with their units.
    pub(super) fn unloaded(&self, call: Call) -> impl Iterator<Item = (usize, f64)> {
        self.deliveries
            .range((call, 0)..=(call, usize::MAX))
            .map(|(&(_, item), &units)| (item, units))
    }

    /// The lots that the runs add up to.
    pub(super) fn lots_of_runs(&self) -> BTreeMap<Lot, f64> {
        let mut lots = BTreeMap::new();
        for activity in &self.activities {
            if let Some((_, units)) = activity.made() {
                *lots
                    .entry(Lot { period: 0, resource: activity.resource, item: activity.item })
                    .or_default() += units;
            }
        }
        lots
    }

    pub(super) fn from_tables(tables: &Tables) -> Self {
        let mut plan = Self::default().with_plant(production::Instance::plan_from_tables(tables));
        for row in tables.rows(&DELIVERIES) {
            *plan.deliveries.entry((Call::of(row), row.index("item"))).or_default() +=
                row.number("quantity");
        }
        let trip_of = |row: &Row| (row.index("period"), row.index("vehicle"));
        let mut stops: Vec<&Row> = tables.rows(&STOPS).iter().collect();
        stops.sort_by(|a, b| {
            trip_of(a).cmp(&trip_of(b)).then(a.number("position").total_cmp(&b.number("position")))
        });
        for rows in stops.chunk_by(|a, b| trip_of(a) == trip_of(b)) {
            let ((period, vehicle), stops) =
                (trip_of(rows[0]), rows.iter().map(|row| row.index("customer")).collect());
            plan.trips.push(Trip { period, vehicle, stops, departure: 0.0 });
        }
        for row in tables.rows(&DEPARTURES) {
            if let Ok(at) = plan.find_trip(row.index("period"), row.index("vehicle")) {
                plan.trips[at].departure = row.number("departure");
            }
        }
        plan.activities.extend(tables.rows(&ACTIVITIES).iter().map(|row| Activity {
            resource: row.index("resource"),
            item: row.index("item"),
            start: row.number("start") + 0.0,
            end: row.number("end"),
            task: match row.text("activity") {
                "run" => {
                    Task::Run { customer: row.given("customer"), quantity: row.number("quantity") }
                }
                _ => Task::Changeover,
            },
        }));
        plan.activities
            .sort_by(|a, b| a.resource.cmp(&b.resource).then(a.start.total_cmp(&b.start)));
        plan
    }

    pub(super) fn sheets(&self, instance: &Instance) -> Vec<Sheet> {
        let cells =
            |names: &mut dyn Iterator<Item = &String>| names.map(Cell::from).collect::<Vec<_>>();
        let items = cells(&mut instance.factory.items.iter().map(|it| &it.name));
        let places = cells(&mut instance.places.iter().map(|it| &it.name));
        let resources = cells(&mut instance.factory.resources.iter().map(|it| &it.name));
        let vehicles = cells(&mut instance.vehicles.iter().map(|it| &it.name));
        let periods = cells(&mut instance.periods.iter());
        let row = |names: &[&Cell], figure: f64| {
            names.iter().map(|&name| name.clone()).chain([figure.into()]).collect::<Vec<Cell>>()
        };
        let mut stops = Vec::new();
        for trip in &self.trips {
            let stop = |(&at, position): (&usize, u32)| {
                row(&[&places[at], &vehicles[trip.vehicle], &periods[trip.period]], position.into())
            };
            stops.extend(trip.stops.iter().zip(1..).map(stop));
        }
        let deliveries = self.deliveries.iter().map(|(&(it, item), &units)| {
            row(
                &[&places[it.customer], &items[item], &vehicles[it.vehicle], &periods[it.period]],
                units,
            )
        });
        let timed = self.trips.iter().filter(|_| instance.settings.is_to_order);
        let departures =
            timed.map(|it| row(&[&vehicles[it.vehicle], &periods[it.period]], it.departure));
        let activity = |it: &Activity| {
            let (word, customer, units) =
                it.made().map_or(("changeover", None, None), |(customer, units)| {
                    ("run", customer, Some(units))
                });
            let names = [
                &resources[it.resource],
                &periods[0],
                &word.into(),
                &items[it.item],
                &customer.map(|at| &places[at]).into(),
            ];
            row(&names, it.start).into_iter().chain([it.end.into(), units.into()]).collect()
        };
        let own = [
            Sheet::of(&STOPS, stops),
            Sheet::of(&DELIVERIES, deliveries),
            Sheet::of(&DEPARTURES, departures),
            Sheet::of(&ACTIVITIES, self.activities.iter().map(activity)),
        ];
        let mut sheets = instance.factory.plan_sheets(&self.at_plant());
        sheets.splice(1..1, own);
        sheets
    }
}
