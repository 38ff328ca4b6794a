//! Our own generator of one level: a valve plant with weekly demand and times in minutes.

use super::{cents, weekly_demand};
use crate::engine::Random;
use crate::kind::Takes::{Number, OneOf, Whole};
use crate::kind::{Arguments, Generator, Parameter};
use crate::production::schema::{CAPACITY, DEMAND, ITEMS, OPERATIONS, PERIODS, RESOURCES};
use crate::tables::{Cell, Sheet};

pub(super) const GENERATOR: Generator = Generator {
    name: "production",
    help: "A one-level plant with setups and unlike lines",
    parameters: &[
        Parameter::new("items", Whole(1, 20_000), "12", "Items"),
        Parameter::new("periods", Whole(1, 1_000), "12", "Weeks"),
        Parameter::new("resources", Whole(1, 200), "1", "Lines; each item runs on up to two"),
        Parameter::new(
            "utilisation",
            Number(0.1, 2.0),
            "0.85",
            "The share of capacity that lot-for-lot would take",
        ),
        Parameter::new("season", Number(0.0, 1.0), "0.2", "How far demand swings around its mean"),
        Parameter::new("backlog", Number(0.0, 1.0), "0", "The share of items that may be late"),
        Parameter::new(
            "opening-stock",
            Number(0.0, 1.0),
            "0",
            "The share of items in stock at the start",
        ),
        Parameter::new("overtime", OneOf(&["no", "yes"]), "no", "Whether overtime is allowed"),
        Parameter::new(
            "whole-units",
            OneOf(&["no", "yes"]),
            "no",
            "Whether lots are whole numbers",
        ),
    ],
    build,
};

const PRODUCTS: [&str; 8] = [
    "Ball valve",
    "Gate valve",
    "Check valve",
    "Strainer",
    "Globe valve",
    "Flange",
    "Coupling",
    "Relief valve",
];
const SIZES: [u32; 8] = [15, 20, 25, 32, 40, 50, 65, 80];

fn item_name(item: usize) -> String {
    let (product, variant) = (PRODUCTS[item % PRODUCTS.len()], item / PRODUCTS.len());
    let size = SIZES[(variant + item) % SIZES.len()];
    match variant / SIZES.len() {
        0 => format!("{product} DN{size}"),
        series => format!("{product} DN{size}, series {}", series + 1),
    }
}

fn build(arguments: &Arguments, random: &mut Random) -> Vec<Sheet> {
    let weeks: Vec<String> =
        (1..=arguments.whole("periods")).map(|week| format!("Week {week}")).collect();
    let lines: Vec<String> =
        (1..=arguments.whole("resources")).map(|line| format!("Line {line}")).collect();
    let (mut items, mut operations, mut demand) = (Vec::new(), Vec::new(), Vec::new());
    let mut work = vec![0.0; lines.len()];
    for item in 0..arguments.whole("items") {
        let name = item_name(item);
        let (mean, holding_cost) = (random.between(40.0, 160.0), cents(random.between(0.3, 1.5)));
        let stock = (mean * random.between(0.5, 2.0)).round();
        let stock = random.chance(arguments.number("opening-stock")).then_some(stock);
        let backlog_cost = cents(holding_cost * random.between(1.5, 4.0));
        let backlog_cost = random.chance(arguments.number("backlog")).then_some(backlog_cost);
        items.push(vec![Cell::from(&name), holding_cost.into(), stock.into(), backlog_cost.into()]);

        let quantities = weekly_demand(mean, weeks.len(), arguments.number("season"), random);
        let due = || weeks.iter().zip(&quantities).filter(|(_, quantity)| **quantity > 0.0);
        demand.extend(
            due().map(|(week, &quantity)| vec![(&name).into(), week.into(), quantity.into()]),
        );

        // The setup cost at which an economic lot would last this many weeks.
        let setup_cost =
            (random.between(1.5, 4.0).powi(2) * mean * holding_cost / 20.0).round() * 10.0;
        let (unit_time, setup_time) = (random.between(0.8, 2.5), 5.0 * random.whole(3, 12) as f64);
        let home = item % lines.len();
        work[home] += due().map(|(_, quantity)| setup_time + unit_time * quantity).sum::<f64>();
        let mut operate = |line: usize, slowness: f64, unit_cost: Option<f64>| {
            let figures = [cents(unit_time * slowness), setup_time, setup_cost].map(Cell::from);
            let names = [Cell::from(&name), Cell::from(&lines[line])];
            operations.push(names.into_iter().chain(figures).chain([unit_cost.into()]).collect());
        };
        operate(home, 1.0, None);
        if lines.len() > 1 && random.chance(0.7) {
            let other = (home + 1 + random.below(lines.len() - 1)) % lines.len();
            operate(other, random.between(1.05, 1.4), Some(cents(random.between(0.05, 0.3))));
        }
    }

    let overtime_cost = (arguments.whole("overtime") == 1).then_some(2.5);
    let mut capacity = Vec::new();
    for (line, work) in lines.iter().zip(work) {
        let time =
            (work / weeks.len() as f64 / arguments.number("utilisation") / 30.0).ceil() * 30.0;
        capacity.extend(weeks.iter().map(|week| vec![line.into(), week.into(), time.into()]));
    }
    let mut items = Sheet::of(&ITEMS, items);
    if arguments.whole("whole-units") == 1 {
        let column = items.position("whole_units");
        for row in &mut items.rows {
            row.resize(column, Cell::Empty);
            row.push("yes".into());
        }
    }
    vec![
        Sheet::of(&PERIODS, weeks.iter().map(|week| vec![week.into()])),
        items,
        Sheet::of(&RESOURCES, lines.iter().map(|line| vec![line.into(), overtime_cost.into()])),
        Sheet::of(&CAPACITY, capacity),
        Sheet::of(&OPERATIONS, operations),
        Sheet::of(&DEMAND, demand),
    ]
}
