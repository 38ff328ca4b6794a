//! Making to stock in plants that combine production's rules, against trying every plan in whole
//! units. One van takes the product to two shops. A second item is its component, or gives it as a
//! by-product.

use super::*;
use fastrand::Rng;
use std::collections::HashMap;

const PERIODS: usize = 3;
const LARGEST_LOT: usize = 4;
const LOAD_LIMIT: usize = 4;

type ByPeriod = [usize; PERIODS];

/// The rows of the instance are the case, so that a rule which is not drawn reads as its default.
struct Case {
    instance: Value,
    ways: Vec<Vec<i64>>,
    /// By shop.
    demand: [ByPeriod; 2],
}

fn number(row: &Value, column: &str) -> f64 {
    row[column].as_f64().unwrap_or(0.0)
}

fn limit(row: &Value, column: &str) -> f64 {
    row[column].as_f64().unwrap_or(f64::INFINITY)
}

/// Gives the row each of these columns at times, with a value from its range.
fn sprinkle(row: &mut Value, columns: &[(&str, i64, i64)], random: &mut Rng) {
    for &(column, least, most) in columns {
        if random.u8(..4) == 0 {
            row[column] = json!(random.i64(least..=most));
        }
    }
}

fn draw_item(name: &str, random: &mut Rng) -> Value {
    let mut item = json!({"item": name, "whole_units": "yes", "max_lot": LARGEST_LOT, "holding_cost": random.i64(0..4), "initial_stock": random.i64(0..4)});
    let rules = [
        ("min_lot", 2, 4),
        ("lot_multiple", 2, 2),
        ("lead_time", 1, 1),
        ("closing_stock", 1, 2),
        ("max_stock", 1, 4),
    ];
    sprinkle(&mut item, &rules, random);
    item
}

fn draw(seed: u64) -> Case {
    let random = &mut Rng::with_seed(seed);
    let (ways, distances) = random_roads(3, random);
    let demand = [(); 2].map(|()| [random.usize(..2), random.usize(..3), random.usize(..3)]);
    let operation = |item: &str, random: &mut Rng| json!({"item": item, "resource": "line", "unit_time": 1, "setup_time": random.i64(0..2), "setup_cost": random.i64(0..12), "unit_cost": random.i64(0..3)});
    let mut it = json!({
        "kind": "delivery",
        "version": 2,
        "settings": {"final_backlog": if random.bool() { "allowed" } else { "cleared" }},
        "periods": table("period", &["0", "1", "2"]),
        "items": [draw_item("product", random), draw_item("other", random)],
        "resources": [{"resource": "line"}, {"resource": "crew"}],
        "capacity": [{"resource": "line", "time": random.i64(4..10)}, {"resource": "crew", "time": random.i64(2..5)}],
        "operations": [operation("product", random)],
        "places": table("place", &["0", "1", "2"]),
        "distances": distances,
        "customer_stock": [],
        "demand": [],
        "vehicles": [{"vehicle": "van", "load_limit": LOAD_LIMIT, "trip_cost": random.i64(0..8)}],
    });
    for (shop, demand) in (1..).zip(demand) {
        let mut store =
            json!({"customer": shop, "item": "product", "holding_cost": random.i64(0..4)});
        sprinkle(
            &mut store,
            &[("initial_stock", 1, 2), ("max_stock", 2, 4), ("backlog_cost", 1, 9)],
            random,
        );
        push(&mut it, "customer_stock", store);
        push(&mut it, "customer_stock", json!({"customer": shop, "item": "other", "max_stock": 0}));
        for (period, units) in demand.into_iter().enumerate() {
            push(
                &mut it,
                "demand",
                json!({"customer": shop, "item": "product", "period": period, "quantity": units}),
            );
        }
    }
    let link = json!({"parent": "product", "component": "other", "quantity": 1});
    let role = random.u8(..4);
    if role == 0 {
        it["bom"] = json!([{"parent": "other", "component": "product", "quantity": -1}]);
    } else {
        it["bom"] = json!([link]);
        sprinkle(&mut it["bom"][0], &[("fixed_quantity", 1, 1)], random);
    }
    if role < 2 {
        push(&mut it, "operations", operation("other", random));
    } else {
        (it["items"][1]["purchase_price"], it["items"][1]["order_cost"]) =
            (json!(1), json!(random.i64(0..9)));
    }
    sprinkle(
        &mut it["items"][0],
        &[("purchase_price", 4, 9), ("safety_stock", 1, 1), ("customer_life", 1, 2)],
        random,
    );
    match random.u8(..4) {
        0 => it["items"][0]["scrap"] = json!(0.5),
        1 | 2 => {
            it["items"][0]["shelf_life"] = json!(2);
            it["items"][0]["customer_life"] = json!(random.i64(1..=3));
            it["items"][0]["disposal_cost"] = json!(random.bool().then(|| random.i64(0..4)));
        }
        _ => {}
    }
    if random.bool() {
        it["resources"][0]["overtime_cost"] = json!(random.i64(1..4));
        sprinkle(&mut it["resources"][0], &[("max_overtime", 1, 2)], random);
    }
    match random.u8(..3) {
        0 => it["resources"][0]["setup_carry_over"] = json!("yes"),
        1 => {
            it["setup_families"] =
                table("setup_family resource setup_time setup_cost", &["all line 1 6"]);
            it["operations"]
                .as_array_mut()
                .unwrap()
                .iter_mut()
                .for_each(|row| row["setup_family"] = json!("all"));
        }
        _ => {}
    }
    for (name, columns, row) in [
        ("extra_resources", "item also_holds unit_time", "product crew 1"),
        ("receipts", "item period quantity", "product 1 2"),
        ("period_costs", "cost item period amount", "holding_cost product 1 5"),
    ] {
        if random.u8(..4) == 0 {
            it[name] = table(columns, &[row]);
        }
    }
    Case { instance: it, ways, demand }
}

fn all_by_period(most: usize) -> impl Iterator<Item = ByPeriod> {
    lists(PERIODS, most + 1).map(|list| list.try_into().unwrap())
}

fn keep_least<K: Eq + std::hash::Hash>(costs: &mut HashMap<K, f64>, key: K, cost: Option<f64>) {
    if let Some(cost) = cost {
        costs.entry(key).and_modify(|least| *least = least.min(cost)).or_insert(cost);
    }
}

fn least(costs: impl Iterator<Item = Option<f64>>) -> Option<f64> {
    costs.flatten().reduce(f64::min)
}

/// The lots or purchases that an item may have.
fn allowed_orders(item: &Value) -> Vec<ByPeriod> {
    let is_allowed = |(period, &units): (usize, &usize)| {
        units == 0
            || (units as f64 >= number(item, "min_lot")
                && units as f64 % number(item, "lot_multiple").max(1.0) == 0.0
                && period + (number(item, "lead_time") as usize) < PERIODS)
    };
    all_by_period(LARGEST_LOT).filter(|orders| orders.iter().enumerate().all(is_allowed)).collect()
}

fn arriving(item: &Value, orders: ByPeriod, period: usize) -> usize {
    period.checked_sub(number(item, "lead_time") as usize).map_or(0, |start| orders[start])
}

fn buying(item: &Value, orders: ByPeriod) -> f64 {
    let bought = orders.iter().filter(|&&units| units > 0);
    bought
        .map(|&units| number(item, "order_cost") + number(item, "purchase_price") * units as f64)
        .sum()
}

/// The least stock at the end of a period.
fn floor(item: &Value, period: usize) -> f64 {
    let safety = number(item, "safety_stock");
    let is_waived =
        number(item, "initial_stock") < safety && (period as f64) < number(item, "lead_time");
    let closing = if period + 1 == PERIODS { number(item, "closing_stock") } else { 0.0 };
    closing.max(if is_waived { 0.0 } else { safety })
}

impl Case {
    fn has(&self, table: &str) -> bool {
        self.instance[table].is_array()
    }

    fn at_shop(&self, shop: usize, delivered: ByPeriod) -> Option<f64> {
        let (store, demand) = (&self.instance["customer_stock"][2 * shop], self.demand[shop]);
        let life = limit(&self.instance["items"][0], "customer_life");
        let usable =
            |first: usize| demand[first..].iter().take(life as usize).sum::<usize>() as f64;
        let opening = number(store, "initial_stock");
        let (mut stock, mut cost) =
            (if life < PERIODS as f64 { opening.min(usable(0)) } else { opening }, 0.0);
        for period in 0..PERIODS {
            stock += delivered[period] as f64;
            let is_stale = life.is_finite() && stock > usable(period);
            if delivered[period] > 0 && (is_stale || stock > limit(store, "max_stock")) {
                return None;
            }
            stock -= demand[period] as f64;
            let may_be_late =
                period + 1 < PERIODS || self.instance["settings"]["final_backlog"] == "allowed";
            cost += match stock < 0.0 {
                true => -stock * store["backlog_cost"].as_f64().filter(|_| may_be_late)?,
                false => stock * number(store, "holding_cost"),
            };
        }
        Some(cost)
    }

    /// What can leave the plant, each with the least that the van and the shops cost then.
    fn shipments(&self) -> HashMap<ByPeriod, f64> {
        let options = |shop: usize| -> Vec<_> {
            all_by_period(LOAD_LIMIT).filter_map(|it| Some((it, self.at_shop(shop, it)?))).collect()
        };
        let (mut all, others) = (HashMap::new(), options(1));
        for (one, first) in options(0) {
            for &(other, second) in &others {
                let trip = |period: usize| {
                    let stops: Vec<usize> =
                        (1..=2).filter(|it| [one, other][it - 1][period] > 0).collect();
                    let length =
                        permutations(&stops).iter().map(|it| route_length(&self.ways, it)).min();
                    let fixed = number(&self.instance["vehicles"][0], "trip_cost");
                    if stops.is_empty() { 0.0 } else { fixed + length.unwrap() as f64 }
                };
                let sent: ByPeriod = std::array::from_fn(|period| one[period] + other[period]);
                let fits = sent.iter().all(|&units| units <= LOAD_LIMIT);
                keep_least(
                    &mut all,
                    sent,
                    fits.then(|| first + second + (0..PERIODS).map(trip).sum::<f64>()),
                );
            }
        }
        all
    }

    /// `lots` is by operation, and `carried` says which of them each period begins with.
    fn on_the_line(&self, lots: &[ByPeriod], carried: [Option<usize>; PERIODS + 1]) -> Option<f64> {
        let (it, mut cost) = (&self.instance, 0.0);
        for period in 0..PERIODS {
            let (mut time, mut setups) = (0.0, 0);
            for (at, lots) in lots.iter().enumerate() {
                let (operation, units) = (&it["operations"][at], lots[period] as f64);
                let is_set_up =
                    carried[period] != Some(at) && (units > 0.0 || carried[period + 1] == Some(at));
                setups += usize::from(is_set_up);
                time += units + f64::from(is_set_up) * number(operation, "setup_time");
                cost += units * number(operation, "unit_cost")
                    + f64::from(is_set_up) * number(operation, "setup_cost");
            }
            if setups > 0 && self.has("setup_families") {
                (time, cost) = (time + 1.0, cost + 6.0);
            }
            let lacks_crew = self.has("extra_resources")
                && lots[0][period] as f64 > number(&it["capacity"][1], "time");
            let overtime = time - number(&it["capacity"][0], "time");
            let is_changed =
                setups > 0 && carried[period].is_some() && carried[period] == carried[period + 1];
            if lacks_crew || is_changed || overtime > limit(&it["resources"][0], "max_overtime") {
                return None;
            }
            if overtime > 0.0 {
                cost += overtime * it["resources"][0]["overtime_cost"].as_f64()?;
            }
        }
        Some(cost)
    }

    fn other_stock(&self, lots: ByPeriod, orders: ByPeriod) -> Option<f64> {
        let (item, link) = (&self.instance["items"][1], &self.instance["bom"][0]);
        let (mut stock, mut cost) = (number(item, "initial_stock"), 0.0);
        for (period, lot) in lots.into_iter().enumerate() {
            stock += arriving(item, orders, period) as f64;
            if link["parent"] == "product" && lot > 0 {
                stock -= lot as f64 + number(link, "fixed_quantity");
            }
            (floor(item, period)..=limit(item, "max_stock")).contains(&stock).then_some(())?;
            cost += stock * number(item, "holding_cost");
        }
        Some(cost)
    }

    /// The halves of the product that can reach stock, each with their least cost.
    fn supplies(&self) -> HashMap<ByPeriod, f64> {
        let it = &self.instance;
        let (product, other, count) =
            (&it["items"][0], &it["items"][1], it["operations"].as_array().unwrap().len());
        let (halves, gives) =
            (if product["scrap"].is_null() { 2 } else { 1 }, it["bom"][0]["parent"] == "other");
        let setups = if it["resources"][0]["setup_carry_over"] == "yes" { count + 1 } else { 1 };
        let mut made = HashMap::new();
        for lots in allowed_orders(product) {
            for orders in allowed_orders(other) {
                let Some(stock) = self.other_stock(lots, orders) else { continue };
                let line = least(lists(2, setups).map(|it| {
                    let carried = [None, it[0].checked_sub(1), it[1].checked_sub(1), None];
                    self.on_the_line(&[lots, orders][..count], carried)
                }));
                let supply: ByPeriod = std::array::from_fn(|period| {
                    halves * arriving(product, lots, period)
                        + 2 * usize::from(gives) * arriving(other, orders, period)
                });
                keep_least(
                    &mut made,
                    supply,
                    line.map(|line| line + stock + buying(other, orders)),
                );
            }
        }
        let mut all = made.clone();
        for orders in
            allowed_orders(product).into_iter().filter(|_| product["purchase_price"].is_number())
        {
            for (supply, cost) in &made {
                let both =
                    std::array::from_fn(|at| supply[at] + halves * arriving(product, orders, at));
                keep_least(&mut all, both, Some(cost + buying(product, orders)));
            }
        }
        all
    }

    /// From this period on, with the stock that the one before left.
    fn holding(
        &self,
        (supply, sent): (ByPeriod, ByPeriod),
        period: usize,
        old: f64,
    ) -> Option<f64> {
        let item = &self.instance["items"][0];
        if period == PERIODS {
            return Some(0.0);
        }
        let given = [number(item, "initial_stock"), 2.0 * f64::from(self.has("receipts")), 0.0];
        let (fresh, sent_now) = (given[period] + supply[period] as f64 / 2.0, sent[period] as f64);
        let rate = if period == 1 && self.has("period_costs") {
            5.0
        } else {
            number(item, "holding_cost")
        };
        let keep = |kept: f64, waste: f64| {
            (floor(item, period)..=limit(item, "max_stock")).contains(&kept).then_some(())?;
            let later = self.holding((supply, sent), period + 1, kept)?;
            Some(rate * kept + number(item, "disposal_cost") * waste + later)
        };
        if item["shelf_life"].is_null() {
            return keep(old + fresh - sent_now, 0.0);
        }
        // Old units are sent or expire. Fresh ones can be thrown away at a price, and in the last
        // period they must be.
        let may_discard = item["disposal_cost"].is_number();
        least((0..=fresh as usize).map(|kept| {
            let (kept, gone) = (kept as f64, fresh - kept as f64);
            let is_left_over = may_discard && period + 1 == PERIODS && kept > floor(item, period);
            let is_possible = gone + old >= sent_now && (may_discard || gone <= sent_now);
            (is_possible && !is_left_over).then(|| keep(kept, gone + old - sent_now))?
        }))
    }

    fn cheapest(&self) -> Option<f64> {
        let (mut supplies, mut best): (Vec<_>, _) =
            (self.supplies().into_iter().collect(), f64::INFINITY);
        supplies.sort_by(|a, b| a.1.total_cmp(&b.1));
        for (sent, driving) in self.shipments() {
            for &(supply, making) in &supplies {
                if driving + making >= best {
                    break;
                }
                let holding = self.holding((supply, sent), 0, 0.0);
                best = holding.map_or(best, |holding| best.min(driving + making + holding));
            }
        }
        best.is_finite().then_some(best)
    }
}

#[test]
fn auto_and_branch_and_cut_prove_the_cheapest_of_all_plans() {
    let mut solved = 0;
    for seed in cases(150) {
        let case = draw(seed);
        let (instance, cheapest) = (read(&case.instance), case.cheapest());
        solved += usize::from(cheapest.is_some());
        for method in ["auto", "branch-and-cut"] {
            let plan = solve(&instance, method, 300);
            let status = if cheapest.is_some() { Status::Optimal } else { Status::Infeasible };
            assert_eq!(
                (plan.cost(), plan.status()),
                (cheapest, status),
                "{method}, seed {seed}: {}",
                case.instance
            );
        }
        for method in ["production-first", "fixed-routes"] {
            let plan = solve(&instance, method, 10);
            let bound = plan.lower_bound().filter(|_| plan.status() != Status::Infeasible);
            let is_true = |cost: f64| bound.is_some_and(|bound| bound <= cost + 1e-6);
            assert!(cheapest.is_none_or(is_true), "{method}, seed {seed}: {}", case.instance);
        }
    }
    assert!(solved > 50, "{solved}");
}

#[test]
fn their_plans_can_be_shown_frozen_and_rolled_forward() {
    use lotwise::internal::what_if::{Planned, pins, roll};
    let mut rolled = 0;
    for seed in cases(40) {
        let (tables, instance) = (draw(seed).instance, read(&draw(seed).instance));
        let plan = solve(&instance, "auto", 300);
        let Ok(planned) = Planned::from_json(&instance, &plan.to_json()) else { continue };
        assert!(!view(&tables, &parse(&plan.to_json()), "mrp-record").figures.is_empty());
        let frozen = solve(&pins::freeze(&planned, 2).unwrap(), "auto", 300);
        assert_eq!(frozen.cost(), plan.cost(), "seed {seed}: {tables}");
        let next = roll::roll(&planned, 1, &[]).unwrap();
        let rest = Planned::from_json(&next.instance, &next.rest_of_plan);
        assert!(rest.is_ok(), "seed {seed}: {}: {tables}", rest.err().unwrap());
        rolled += 1;
    }
    assert!(rolled > 10, "{rolled}");
}
