//! A plan's orders and washes against a demand that it was not made for: to stress it, to roll it
//! forward, and to follow edits by hand.

use super::instance::{Packing, whole_share};
use super::plan::Issue;
use super::schema::{RETURNS, STOCK};
use super::{Instance, Plan};
use crate::kind::{Closing, Rehearsal, Shortage};
use crate::report::Listing;
use crate::report::format::amount;
use crate::tables::{Book, Cell, some_of};
use std::collections::BTreeMap;

/// What the plan says of one device in one period.
#[derive(Clone, Default)]
struct Intent {
    bought: i64,
    /// By packing.
    washed: [i64; 2],
    /// Each with its age, which protected units lack.
    issues: Vec<(Option<i64>, i64)>,
}

fn intents(instance: &Instance, plan: &Plan) -> Vec<Vec<Intent>> {
    let mut intents = vec![vec![Intent::default(); instance.periods.len()]; instance.devices.len()];
    plan.orders
        .iter()
        .for_each(|row| intents[row.device][row.period].bought += row.quantity as i64);
    plan.washes.iter().for_each(|row| {
        intents[row.device][row.period].washed[row.packing as usize] += row.quantity as i64
    });
    for row in &plan.issues {
        intents[row.device][row.period]
            .issues
            .push((row.age.map(|age| age as i64), row.quantity as i64));
    }
    intents
}

/// One device after some periods.
#[derive(Default)]
struct Course {
    used: i64,
    protected: i64,
    /// By the period of their wash.
    unprotected: BTreeMap<i64, i64>,
    /// By period and age.
    issues: BTreeMap<(usize, Option<i64>), i64>,
    issued: Vec<i64>,
    bought: i64,
    returned: i64,
    /// Planned washes for which no used unit was there.
    unwashed: i64,
}

impl Course {
    /// Runs for as many periods as `demand` has. Demand that cannot be met is lost.
    fn run(instance: &Instance, at: usize, intents: &[Intent], demand: &[i64]) -> Self {
        let device = &instance.devices[at];
        let unprotected = device
            .opening_unprotected
            .iter()
            .map(|(&age, &units)| (-1 - age as i64, units))
            .collect();
        let mut course = Self {
            used: device.opening_used,
            protected: device.opening_protected,
            unprotected,
            ..Self::default()
        };
        for (period, (intent, &due)) in intents.iter().zip(demand).enumerate() {
            // Without a delay, units are back before it is known how many can be issued.
            let out = period
                .checked_sub(instance.return_delay)
                .map_or(0, |earlier| course.issued.get(earlier).copied().unwrap_or(due));
            let returns = device.known_returns[period] + whole_share(device.return_rate, out);
            let expired =
                course.unprotected.remove(&(period as i64 - instance.shelf_life as i64 - 1));
            course.returned += returns;
            course.used += returns + expired.unwrap_or(0);
            course.supply(period, intent);
            course.issue(period, intent, due);
        }
        course
    }

    fn supply(&mut self, period: usize, intent: &Intent) {
        let mut wash = |packing: Packing| {
            let planned = intent.washed[packing as usize].max(0);
            let units = planned.min(self.used);
            (self.used, self.unwashed) = (self.used - units, self.unwashed + planned - units);
            units
        };
        let (unprotected, protected) = (wash(Packing::Unprotected), wash(Packing::Protected));
        self.unprotected.insert(period as i64, unprotected);
        self.protected += protected + intent.bought.max(0);
        self.bought += intent.bought.max(0);
    }

    /// As planned as far as that goes, and then the oldest units first.
    fn issue(&mut self, period: usize, intent: &Intent, due: i64) {
        let mut planned = intent.issues.clone();
        planned.sort_by_key(|&(age, _)| std::cmp::Reverse(age));
        let any_age: Vec<_> = self
            .unprotected
            .keys()
            .map(|washed| Some(period as i64 - washed))
            .chain([None])
            .map(|age| (age, due))
            .collect();
        let mut open = due;
        for (age, wanted) in planned.into_iter().chain(any_age) {
            let stock = match age {
                Some(age) => self.unprotected.get_mut(&(period as i64 - age)),
                None => Some(&mut self.protected),
            };
            if let Some(stock) = stock.filter(|stock| **stock > 0 && open > 0 && wanted > 0) {
                let units = wanted.min(open).min(*stock);
                (*stock, open) = (*stock - units, open - units);
                *self.issues.entry((period, age)).or_default() += units;
            }
        }
        self.unprotected.retain(|_, units| *units > 0);
        self.issued.push(due - open);
    }
}

pub(super) fn rehearsal<'a>(instance: &'a Instance, plan: &Plan) -> Rehearsal<'a> {
    let intents = intents(instance, plan);
    Box::new(move |device, demand| {
        let demand: Vec<i64> = demand.iter().map(|&units| units as i64).collect();
        let issued = Course::run(instance, device, &intents[device], &demand).issued;
        let units: Vec<f64> =
            demand.iter().zip(issued).map(|(due, issued)| (due - issued) as f64).collect();
        Shortage { cover: units.iter().sum(), units }
    })
}

/// Takes each period's demand from whatever stock the orders and washes now give.
pub(super) fn issue_again(instance: &Instance, plan: Plan) -> Plan {
    let mut issues = Vec::new();
    for (device, intents) in intents(instance, &plan).iter().enumerate() {
        let course = Course::run(instance, device, intents, &instance.devices[device].demand);
        issues.extend(course.issues.into_iter().map(|((period, age), units)| {
            let packing = if age.is_some() { Packing::Unprotected } else { Packing::Protected };
            Issue {
                device,
                period,
                packing,
                age: age.map(|age| age as f64),
                quantity: units as f64,
            }
        }));
    }
    issues.sort_by_key(|issue| issue.period);
    Plan { issues, ..plan }
}

pub(super) fn carry_over(
    instance: &Instance,
    plan: &Plan,
    elapsed: usize,
    rest: &mut Book,
) -> Closing {
    let (mut stock, mut rows, mut short, mut unwashed) =
        (Vec::new(), Vec::new(), Vec::new(), Vec::new());
    for (at, (device, intents)) in instance.devices.iter().zip(intents(instance, plan)).enumerate()
    {
        let course = Course::run(instance, at, &intents, &device.demand[..elapsed]);
        let by_age = course.unprotected.iter().rev().map(|(washed, &units)| {
            ("unprotected", Some((elapsed as i64 - 1 - washed) as f64), units)
        });
        for (state, age, units) in
            [("used", None, course.used), ("protected", None, course.protected)]
                .into_iter()
                .chain(by_age)
        {
            stock.extend((units > 0).then(|| {
                vec![Cell::from(&device.name), state.into(), age.into(), (units as f64).into()]
            }));
        }
        let mut under_way = 0;
        for (period, &issued) in course.issued.iter().enumerate() {
            let (back, units) =
                (period + instance.return_delay, whole_share(device.return_rate, issued));
            if let Some(name) = instance.periods.get(back).filter(|_| back >= elapsed && units > 0)
            {
                rest.sheet_mut(&RETURNS).rows.push(vec![
                    (&device.name).into(),
                    name.into(),
                    (units as f64).into(),
                ]);
                under_way += units;
            }
        }
        let issued: i64 = course.issued.iter().sum();
        let missed = device.demand[..elapsed].iter().sum::<i64>() - issued;
        short.extend((missed > 0).then(|| format!("{} ({missed})", device.name)));
        unwashed.extend(
            (course.unwashed > 0).then(|| format!("{} ({})", device.name, course.unwashed)),
        );
        let opening = device.opening_used
            + device.opening_protected
            + device.opening_unprotected.values().sum::<i64>();
        let figures = [
            opening,
            course.bought,
            course.returned,
            issued,
            course.used,
            course.protected,
            course.unprotected.values().sum(),
            under_way,
        ];
        rows.push(
            [device.name.clone()]
                .into_iter()
                .chain(figures.map(|units| amount(units as f64)))
                .collect(),
        );
    }
    rest.sheet_mut(&STOCK).rows = stock;
    let notes = [
        ("Demand that found no sterile unit is not carried over", short),
        ("Washes that found no used unit are taken as not done", unwashed),
    ];
    let notes = notes
        .into_iter()
        .filter(|(_, devices)| !devices.is_empty())
        .map(|(what, devices)| format!("{what}: {}.", some_of(devices, 5)));
    let figures = [
        "Opening stock",
        "Bought",
        "Returned",
        "Issued",
        "Closing used",
        "Closing protected",
        "Closing unprotected",
        "Returns under way",
    ];
    Closing { balance: Listing::new(&["Device"], &figures, rows), notes: notes.collect() }
}
