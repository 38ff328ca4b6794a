//! Książek's instances. His draws give other loads than he reports, so the demand is scaled.

use super::{Draft, names};
use crate::engine::Random;
use crate::factory::draft::{cells, cents};
use crate::kind::Takes::{Number, Whole};
use crate::kind::{Arguments, Generator, Parameter};
use crate::sequencing::schema::{ITEMS, OPERATIONS, RESOURCES, SETTINGS};
use crate::tables::{Cell, Sheet};

const PARTS: &[&str] = &[
    "Cap", "Lid", "Clip", "Knob", "Bezel", "Grommet", "Hinge", "Latch", "Nozzle", "Spacer", "Tray",
    "Funnel", "Handle", "Plug", "Cover",
];
const PERIOD_LENGTH: f64 = 100.0;

pub(super) const GENERATOR: Generator = Generator {
    name: "identical-machines",
    help: "Identical machines with one changeover in a period at most, after Książek",
    parameters: &[
        Parameter::new("items", Whole(1, 1_000), "15", "The paper has 5, 10 and 15"),
        Parameter::new("machines", Whole(1, 200), "10", "The paper has 5 and 10"),
        Parameter::new("periods", Whole(2, 1_000), "30", "The first fifth has no demand"),
        Parameter::new("utilisation", Number(0.05, 1.0), "0.878", "The runs' share of the time"),
    ],
    build,
};

fn build(arguments: &Arguments, random: &mut Random) -> Vec<Sheet> {
    let (machines, periods) = (arguments.whole("machines"), arguments.whole("periods"));
    let (mut draft, items) =
        (Draft::with_named_periods("Shift", periods), names(PARTS, arguments.whole("items")));
    let resources: Vec<Cell> =
        (1..=machines).map(|number| Cell::from(&format!("Moulder {number}"))).collect();
    for resource in &resources {
        draft.add(&RESOURCES, cells! { resource: resource });
        draft.add_capacity(resource, std::iter::repeat(PERIOD_LENGTH));
    }
    let (mut demands, mut load) = (Vec::new(), 0.0);
    for item in &items {
        let [unit_time, holding_cost, setup_time] =
            [(1, 5), (1, 5), (20, 80)].map(|(low, high)| random.whole(low, high) as f64);
        let setup_cost =
            cents(random.whole(10, 150) as f64 * holding_cost * PERIOD_LENGTH / unit_time);
        draft.add(&ITEMS, cells! { item: item, holding_cost: holding_cost });
        for resource in &resources {
            draft.add(&OPERATIONS, cells! { item: item, resource: resource, unit_time: unit_time, setup_time: setup_time, setup_cost: setup_cost });
        }
        let draw = |period: usize| {
            if period < periods.div_ceil(5) || random.chance(0.4) {
                0.0
            } else {
                random.whole(1, 100) as f64
            }
        };
        let demand: Vec<f64> = (0..periods).map(draw).collect();
        load += unit_time * demand.iter().sum::<f64>();
        demands.push(demand);
    }
    let factor = arguments.number("utilisation") * PERIOD_LENGTH * (machines * periods) as f64
        / f64::max(load, 1.0);
    items.iter().zip(demands).for_each(|(item, demand)| {
        draft.add_demand(item, demand.into_iter().map(|it| (it * factor).round()))
    });
    draft.add(&SETTINGS, cells! { max_changeovers_per_period: 1.0 });
    draft.into_book().sheets
}
