//! The generator of Acevedo-Ojeda, Contreras and Chen: one product of one ageing material. The
//! paper gives no figures for disposal or ageing, so those are ours.

use super::{cents, weeks};
use crate::engine::Random;
use crate::factory::draft::cells;
use crate::kind::Takes::{Number, OneOf, Whole};
use crate::kind::{Arguments, Generator, Parameter};
use crate::production::Draft;
use crate::production::schema::{AGEING, ITEMS, OPERATIONS, PERIOD_COSTS, RESOURCES};
use crate::tables::Sheet;

const fn level(name: &'static str, help: &'static str) -> Parameter {
    Parameter::new(name, OneOf(&["low", "medium", "high"]), "medium", help)
}

pub(super) const GENERATOR: Generator = Generator {
    name: "perishable",
    help: "Panels pressed from a resin that ages, after Acevedo-Ojeda, Contreras and Chen",
    parameters: &[
        Parameter::new("periods", Whole(1, 500), "18", "Weeks"),
        Parameter::new("shelf-life", Whole(1, 100), "4", "Of the resin, in weeks"),
        Parameter::new("batch", Whole(1, 1_000), "150", "The kilograms in a drum"),
        Parameter::new(
            "ageing",
            OneOf(&["expires", "slows", "shrinks"]),
            "expires",
            "Older resin is also dearer and slower to use (FD), and also shrinks (FVD)",
        ),
        Parameter::new("disposal", Number(0.0, 1_000.0), "5", "The cost of a wasted kilogram"),
        level("order-cost", "About 175, 275 or 525"),
        Parameter::new(
            "holding",
            OneOf(&["slight", "low", "medium", "high"]),
            "medium",
            "Of the resin: about 0.1, 1.5, 5 or 10. The paper has the last three",
        ),
        level("capacity", "About 1,240, 1,310 or 1,390"),
    ],
    build,
};

const PANEL: &str = "Composite panel";
const RESIN: &str = "Resin (kg)";
const PRESS: &str = "Press";
const RESIN_PER_PANEL: f64 = 3.0;

fn build(arguments: &Arguments, random: &mut Random) -> Vec<Sheet> {
    let (periods, batch) = (arguments.whole("periods"), arguments.number("batch"));
    let mut draft = weeks(periods);
    let demand: Vec<f64> = (0..periods).map(|_| random.whole(150, 300) as f64).collect();
    let unit_time = cents(random.between(2.5, 3.5));
    let drums = demand.iter().sum::<f64>() / periods as f64 * RESIN_PER_PANEL / batch;
    let cap = (drums * random.between(4.5, 4.75)).ceil() * batch;
    let mut cost = |cost: &str, item: &str, (least, most): (f64, f64), scale: f64| {
        for period in draft.periods.clone() {
            let amount = cents(random.between(least, most)) * scale;
            draft.add(
                &PERIOD_COSTS,
                cells! { cost: cost, item: item, period: period, amount: amount },
            );
        }
        (least + most) / 2.0 * scale
    };
    let unit_cost = cost("unit_cost", PANEL, (10.0, 13.0), 1.0);
    let setup_cost = cost("setup_cost", PANEL, (380.0, 420.0), 1.0);
    let holding = cost("holding_cost", PANEL, (5.0, 7.0), 1.0);
    let price = cost("purchase_price", RESIN, (1.0, 3.0), 1.0 / batch);
    let order_cost = cost(
        "order_cost",
        RESIN,
        [(150.0, 200.0), (250.0, 300.0), (500.0, 550.0)][arguments.whole("order-cost")],
        1.0,
    );
    let storage = cost(
        "holding_cost",
        RESIN,
        [(0.05, 0.15), (1.0, 2.0), (3.0, 7.0), (8.0, 12.0)][arguments.whole("holding")],
        1.0,
    );

    draft.add(&ITEMS, cells! { item: PANEL, holding_cost: holding });
    draft.add(&ITEMS, cells! {
        item: RESIN, holding_cost: storage, max_lot: cap, lot_multiple: batch, purchase_price: price, order_cost: order_cost,
        shelf_life: arguments.number("shelf-life"), disposal_cost: arguments.number("disposal"),
    });
    draft.add(&RESOURCES, cells! { resource: PRESS });
    let least = 4.0 + 0.25 * arguments.whole("capacity") as f64;
    draft.add_capacity(
        &PRESS.into(),
        (0..periods).map(|_| (300.0 * random.between(least, least + 0.25)).round()),
    );
    draft.add(&OPERATIONS, cells! { item: PANEL, resource: PRESS, unit_time: unit_time, setup_cost: setup_cost, unit_cost: unit_cost });
    draft.add_link(&PANEL.into(), &RESIN.into(), RESIN_PER_PANEL, None);
    draft.add_demand(&PANEL.into(), demand);
    add_ageing(&mut draft, arguments);
    draft.into_book().sheets
}

fn add_ageing(draft: &mut Draft, arguments: &Arguments) {
    let variant = arguments.whole("ageing");
    for age in (0..arguments.whole("shelf-life")).filter(|_| variant > 0).map(|age| age as f64) {
        let loss = (variant == 2).then(|| cents(0.02 * (age + 1.0)).min(1.0));
        draft.add(&AGEING, cells! { item: RESIN, age: age, extra_cost: cents(0.3 * age), extra_time: cents(0.05 * age), resource: PRESS, loss: loss });
    }
}
