//! Tiny random plants in whole units, where the checker alone can judge every plan. This holds the
//! model and its limits on lots against something that shares nothing with them.

use super::plan::Carried;
use super::schema::{
    EXTRA_RESOURCES, ITEMS, OPERATIONS, PERIOD_COSTS, PERIODS, RECEIPTS, RESOURCES, SETTINGS,
    SETUP_FAMILIES, TABLES,
};
use super::{Instance, Lot, Plan};
use crate::engine::{Budget, Incumbent, Random, Search};
use crate::factory::draft::{cells, numbered};
use crate::factory::model::Purchase;
use crate::kind::Kind;
use crate::production::Draft;
use crate::tables::{Book, Cell, Tables, validate};

struct Dice(Random);

impl Dice {
    fn up_to(&mut self, most: i64) -> f64 {
        self.0.whole(0, most) as f64
    }

    /// From 1 up, with this chance.
    fn maybe(&mut self, chance: f64, most: i64) -> Option<f64> {
        self.0.chance(chance).then(|| self.0.whole(1, most) as f64)
    }
}

fn random_book(seed: u64) -> Book {
    let dice = &mut Dice(Random::new(seed));
    let (items, periods, largest) = [(2, 2, 6.0), (2, 3, 3.0), (3, 2, 3.0)][dice.0.below(3)];
    let (mut draft, line, crew) = (Draft::with_numbered_periods(periods), numbered(0), numbered(1));
    let (carries, has_family) = (dice.0.chance(0.4), dice.0.chance(0.4));
    let (overtime_cost, first) =
        (dice.maybe(0.5, 6), (carries && dice.0.chance(0.5)).then(|| numbered(0)));
    draft.add(&RESOURCES, cells! { resource: &line, overtime_cost: overtime_cost, max_overtime: overtime_cost.and(dice.maybe(0.5, 3)), setup_carry_over: carries.then_some("yes"), initial_setup: first });
    draft.add(&RESOURCES, cells! { resource: &crew });
    for resource in [&line, &crew] {
        draft.add_capacity(resource, (0..periods).map(|_| 3.0 + dice.up_to(7)));
    }
    draft.add(&SETUP_FAMILIES, cells! { setup_family: "F", resource: &line, setup_time: dice.up_to(2), setup_cost: dice.up_to(9) });
    draft.add(&SETTINGS, cells! { final_backlog: dice.0.chance(0.3).then_some("allowed") });
    for at in 0..items {
        let (item, is_bought) = (numbered(at), at + 1 == items && dice.0.chance(0.3));
        let price = (is_bought || (at == 0 && items * periods == 4 && dice.0.chance(0.3)))
            .then(|| dice.up_to(4));
        draft.add(&ITEMS, cells! {
            item: &item, holding_cost: dice.up_to(5), initial_stock: dice.maybe(0.5, 5), backlog_cost: dice.maybe(0.4, 6),
            safety_stock: dice.maybe(0.1, 1), closing_stock: dice.maybe(0.15, 2), lead_time: dice.maybe(0.25, 1),
            min_lot: dice.maybe(0.25, 2), max_lot: largest, lot_multiple: dice.maybe(0.3, 3), whole_units: "yes",
            scrap: dice.0.chance(0.15).then_some(0.5), purchase_price: price, order_cost: price.map(|_| dice.up_to(6)),
        });
        draft.add_demand(
            &item,
            (0..periods).map(|_| dice.maybe(if at == 0 { 0.6 } else { 0.25 }, 2).unwrap_or(0.0)),
        );
        draft.add(&RECEIPTS, cells! { item: &item, period: numbered(dice.0.below(periods)), quantity: dice.maybe(0.2, 3).unwrap_or(0.0) });
        if dice.0.chance(0.3) {
            draft.add(&PERIOD_COSTS, cells! { cost: "holding_cost", item: &item, period: numbered(dice.0.below(periods)), amount: dice.up_to(9) });
        }
        for parent in 0..at {
            if let Some(quantity) = dice.maybe(0.6, 2) {
                draft.add_link(&numbered(parent), &item, quantity, dice.maybe(0.2, 1));
            }
        }
        if !is_bought {
            let family = (has_family && dice.0.chance(0.7)).then_some("F");
            draft.add(&OPERATIONS, cells! { item: &item, resource: &line, unit_time: dice.up_to(2), setup_time: dice.maybe(0.6, 3), setup_cost: dice.maybe(0.7, 9), unit_cost: dice.maybe(0.3, 2), setup_family: family });
            draft.add(&EXTRA_RESOURCES, cells! { item: &item, also_holds: &crew, unit_time: dice.maybe(0.3, 2), setup_time: dice.maybe(0.2, 2) });
        }
    }
    draft.into_book()
}

/// With setup times that vary, capped lateness, unsplit lots or shelf lives.
fn random_variant(seed: u64) -> Book {
    let (mut book, dice) = (random_book(seed), &mut Dice(Random::new(!seed)));
    let is_tiny = book.sheet_mut(&ITEMS).rows.len() * book.sheet_mut(&PERIODS).rows.len() == 4;
    let variant = if is_tiny && dice.0.chance(0.4) { 0 } else { 1 + dice.0.below(5) };
    if variant == 0 {
        let operations = &mut book.sheet_mut(&OPERATIONS).rows;
        let mut other = operations[0].clone();
        (other[1], other[6]) = (numbered(1), Cell::Empty);
        operations.push(other);
    }
    let mut set = |schema, row: usize, column: &str, value: Cell| {
        let sheet = book.sheet_mut(schema);
        let (row, column) = (row % sheet.rows.len(), sheet.position(column));
        sheet.rows[row][column] = value;
    };
    match variant {
        0 => {
            set(&ITEMS, 0, "split_lots", "no".into());
            set(&ITEMS, 0, "max_lot", 3.0.into());
            ["purchase_price", "order_cost"]
                .into_iter()
                .for_each(|column| set(&ITEMS, 0, column, Cell::Empty));
            set(&ITEMS, 0, "closing_stock", (2.0 + dice.up_to(4)).into());
        }
        1 => {
            set(&RESOURCES, 0, "setup_spread", (0.5 + dice.up_to(3)).into());
            set(&RESOURCES, 0, "overtime_cost", (1.0 + dice.up_to(9)).into());
        }
        2 => {
            set(&ITEMS, 0, "backlog_cost", dice.up_to(2).into());
            set(&ITEMS, 0, "max_late_share", (0.5 * dice.up_to(2)).into());
        }
        _ => {
            for item in [dice.0.below(3), dice.0.below(3)] {
                let life = 1.0 + dice.up_to(2);
                set(&ITEMS, item, "shelf_life", life.into());
                set(&ITEMS, item, "disposal_cost", dice.maybe(0.6, 5).into());
                for column in ["safety_stock", "closing_stock"].into_iter().filter(|_| life == 1.0)
                {
                    set(&ITEMS, item, column, Cell::Empty);
                }
            }
        }
    }
    book
}

pub(super) fn instance_of(book: &Book, seed: u64) -> Instance {
    let mut errors = Vec::new();
    let tables = validate(book, TABLES, &Tables::default(), &mut errors);
    errors.extend(Instance::input_errors(&tables));
    assert_eq!(errors, [], "seed {seed}");
    <Instance as crate::kind::Kind>::from_tables(&tables)
}

/// Fills the places from the last to the first in every way.
fn cheapest(instance: &Instance, places: &[(usize, Option<usize>, usize)], plan: &mut Plan) -> f64 {
    let Some((&(item, resource, period), rest)) = places.split_last() else {
        return with_every_carry_over(instance, 0, plan);
    };
    let (sizes, mut best) = (instance.items[item].sizes, cheapest(instance, rest, plan));
    let may_be_empty = resource.is_some() && instance.resources[0].carries_setups;
    for quantity in (u8::from(!may_be_empty)..=sizes.most as u8)
        .map(f64::from)
        .filter(|quantity| quantity % sizes.multiple == 0.0)
    {
        let sizes = (plan.lots.len(), plan.purchases.len());
        match resource {
            Some(resource) => plan.lots.push(Lot { item, resource, period, quantity }),
            None => plan.purchases.push(Purchase { item, period, quantity }),
        }
        best = best.min(cheapest(instance, rest, plan));
        plan.lots.truncate(sizes.0);
        plan.purchases.truncate(sizes.1);
    }
    best
}

fn with_every_carry_over(instance: &Instance, period: usize, plan: &mut Plan) -> f64 {
    if period == 0 || period == instance.periods.len() {
        let verdict = instance.check(plan);
        let is_hopeless = verdict
            .violations
            .iter()
            .any(|violation| !["capacity", "overtime"].contains(&violation.rule));
        if period > 0 || is_hopeless || !instance.resources[0].carries_setups {
            return if verdict.passes() { verdict.cost() } else { f64::INFINITY };
        }
    }
    let mut best = with_every_carry_over(instance, period + 1, plan);
    for item in 0..instance.items.len() {
        plan.carried.push(Carried { period, resource: 0, item });
        best = best.min(with_every_carry_over(instance, period + 1, plan));
        plan.carried.pop();
    }
    best
}

fn optimum(instance: &Instance) -> f64 {
    let mut places = Vec::new();
    for (at, item) in instance.items.iter().enumerate() {
        let routes = item
            .operations
            .iter()
            .map(|operation| Some(operation.resource))
            .chain(item.supplier.iter().map(|_| None));
        places.extend(routes.flat_map(|resource| {
            (0..instance.periods.len()).map(move |period| (at, resource, period))
        }));
    }
    cheapest(instance, &places, &mut Plan::default())
}

#[test]
fn auto_and_mip_find_the_cheapest_of_all_plans_and_no_bound_is_above_it() {
    hold_against_all_plans(random_book);
}

#[test]
fn so_they_do_with_the_rules_of_the_later_papers() {
    hold_against_all_plans(random_variant);
}

fn hold_against_all_plans(draw: fn(u64) -> Book) {
    let (cases, mut feasible) =
        (std::env::var("LOTWISE_CASES").map_or(100, |count| count.parse().unwrap()), 0);
    for seed in 0..cases {
        let instance = instance_of(&draw(seed), seed);
        let optimum = optimum(&instance);
        feasible += u64::from(optimum.is_finite());
        for method in Instance::METHODS {
            let (check, mut ignore, name) =
                (|plan: &Plan| instance.check(plan), |_: &Incumbent<Plan>| {}, method.info.name);
            // No linear model has the exact expected overtime, so nothing is proved with it.
            let varies = instance.has_setup_spread();
            let is_exact = name == "auto" || (name == "mip" && !varies);
            let mut search = Search::new(
                Budget::new(
                    None,
                    Some(if !is_exact {
                        2
                    } else if varies {
                        100
                    } else {
                        2_000
                    }),
                ),
                Random::new(seed),
                &check,
                &mut ignore,
            );
            (method.run)(&instance, &mut search);
            let incumbent = search.finish();
            assert!(
                incumbent.bound <= optimum + 1e-6,
                "seed {seed}, {name}: the bound is {} for {optimum}",
                incumbent.bound
            );
            assert!(!incumbent.proved_infeasible || optimum.is_infinite(), "seed {seed}, {name}");
            // The plans tried here use the oldest units first. Other withdrawals may be cheaper.
            let is_right = incumbent.cost() == optimum
                || (incumbent.cost() - optimum).abs() < 1e-6
                || (instance.has_ageing() && incumbent.cost() < optimum);
            assert!(
                !is_exact || (is_right && (incumbent.is_settled() || varies)),
                "seed {seed}, {name}: {} above {} for {optimum}",
                incumbent.cost(),
                incumbent.bound
            );
        }
    }
    assert!(
        (cases / 3..cases * 9 / 10).contains(&feasible),
        "the mix has changed: {feasible} feasible"
    );
}
