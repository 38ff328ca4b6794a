//! The instances of Bayley: families with major setups, on one resource, with demand bought in.
//! The thesis leaves the families' costs and the price open, so those are ours.

use super::trigeiro_like::Product;
use super::{nth_name, weeks};
use crate::engine::Random;
use crate::factory::draft::cells;
use crate::kind::Takes::{Number, OneOf, Whole};
use crate::kind::{Arguments, Generator, Parameter};
use crate::production::schema::{ITEMS, OPERATIONS, RESOURCES, SETUP_FAMILIES};
use crate::tables::Sheet;

pub(super) const GENERATOR: Generator = Generator {
    name: "families",
    help: "A paint plant that cleans its mixer for each colour, after Bayley",
    parameters: &[
        Parameter::new("families", Whole(1, 200), "3", "Colours"),
        Parameter::new("items", Whole(1, 50), "3", "Products in each colour"),
        Parameter::new("periods", Whole(1, 500), "10", "Weeks"),
        Parameter::new(
            "setup-costs",
            OneOf(&["no", "yes"]),
            "yes",
            "Whether setups cost money as well as time",
        ),
        Parameter::new("price", Number(0.0, 100_000.0), "50", "Of a unit that is bought in"),
        Parameter::new(
            "utilisation",
            Number(0.1, 2.0),
            "0.9",
            "The share of capacity that economic lots would take, with each family in every other period",
        ),
    ],
    build,
};

const COLOURS: [&str; 5] = ["White", "Grey", "Blue", "Green", "Red"];
const PRODUCTS: [&str; 6] = ["matt", "satin", "gloss", "primer", "masonry", "floor paint"];
const MIXER: &str = "Mixer";

fn build(arguments: &Arguments, random: &mut Random) -> Vec<Sheet> {
    let (periods, has_costs) = (arguments.whole("periods"), arguments.whole("setup-costs") == 1);
    let (mut draft, mut load) = (weeks(periods), 0.0);
    for family in (0..arguments.whole("families")).map(|at| nth_name(&COLOURS, at)) {
        let setup_time = (100.0 * random.between(1.0, 5.0)).round();
        load += setup_time / 2.0;
        draft.add(&SETUP_FAMILIES, cells! { setup_family: &family, resource: MIXER, setup_time: setup_time, setup_cost: has_costs.then_some(3.0 * setup_time) });
        for at in 0..arguments.whole("items") {
            let (name, product) = (
                format!("{family} {}", nth_name(&PRODUCTS, at)),
                Product::draw(periods, 30.0, 2.0, 0.6, random),
            );
            load += product.load();
            draft.add(&ITEMS, cells! { item: &name, holding_cost: product.holding_cost, purchase_price: arguments.number("price") });
            draft.add(&OPERATIONS, cells! { item: &name, resource: MIXER, unit_time: 1.0, setup_time: product.setup_time, setup_cost: has_costs.then_some(product.setup_cost), setup_family: &family });
            draft.add_demand(&(&name).into(), product.demand);
        }
    }
    draft.add(&RESOURCES, cells! { resource: MIXER });
    draft.add_capacity(
        &MIXER.into(),
        std::iter::repeat((load / arguments.number("utilisation")).ceil()),
    );
    draft.into_book().sheets
}
