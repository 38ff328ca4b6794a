//! Tiny seeded plants that combine the rules. A is made of B, and may give C as a by-product.

use serde_json::{Value, json};

pub const PERIODS: usize = 3;
pub const A: usize = 0;
pub const B: usize = 1;
pub const C: usize = 2;

#[derive(Clone, Debug, Default)]
pub struct Item {
    pub holding_cost: u32,
    pub backlog_cost: Option<u32>,
    pub initial_stock: u32,
    pub safety_stock: u32,
    pub demand: [u32; PERIODS],
    pub lead_time: usize,
    /// Half of each lot. Its lots are then even.
    pub has_scrap: bool,
    pub min_lot: u32,
    pub max_lot: Option<u32>,
    pub multiple: u32,
    pub is_unsplit: bool,
    /// With the cost of an order.
    pub price: Option<(u32, u32)>,
    pub shelf_life: Option<usize>,
    pub is_dark: bool,
}

/// Each unit takes one unit of time.
#[derive(Clone, Debug)]
pub struct Operation {
    pub item: usize,
    pub machine: usize,
    pub setup: (u32, u32),
    pub unit_cost: u32,
    pub is_in_family: bool,
    pub has_tool: bool,
    pub has_crew: bool,
}

#[derive(Clone, Debug)]
pub struct Machine {
    pub capacity: u32,
    /// Its cost, and any cap.
    pub overtime: Option<(u32, Option<u32>)>,
    pub carries_setups: bool,
}

#[derive(Clone, Debug)]
pub struct Plant {
    pub is_timed: bool,
    pub items: [Item; 3],
    pub operations: Vec<Operation>,
    pub machines: [Machine; 2],
    /// What a lot of A takes of B for each unit and once, and gives of C for each unit.
    pub each: u32,
    pub fixed: u32,
    pub by_product: u32,
    pub added_life: Option<usize>,
    pub allows_final_backlog: bool,
    /// Time and cost.
    pub family_setup: (u32, u32),
    pub dark_to_light: (u32, u32),
    /// More than any machine has, so that it is a pool. A unit takes 2 of it, and a setup 1.
    pub crew: u32,
}

pub fn plant(seed: u64, is_timed: bool) -> Plant {
    let random = std::cell::RefCell::new(fastrand::Rng::with_seed(seed));
    let up_to = |most: u32| random.borrow_mut().u32(0..=most);
    let one_in = |count: u32| up_to(count - 1) == 0;
    let items = [A, B, C].map(|at| {
        let has_scrap = one_in(7);
        let backlog_cost = (at != B && !one_in(3)).then(|| 2 + up_to(9));
        let shelf_life = one_in(3).then(|| 1 + up_to(1) as usize);
        let lead_time = usize::from(one_in(5));
        let is_strict = backlog_cost.is_none();
        Item {
            holding_cost: up_to(3),
            initial_stock: if one_in(2) || (is_strict && lead_time > 0) { 1 + up_to(1) } else { 0 },
            safety_stock: u32::from(is_strict && shelf_life.is_none() && one_in(5)),
            demand: [0, 1, 2]
                .map(|period| if at == B && !one_in(5) { 0 } else { up_to(1 + period.min(1)) }),
            min_lot: if one_in(5) { 2 + up_to(1) } else { 0 },
            max_lot: one_in(6).then_some(4),
            multiple: if has_scrap || one_in(6) { 2 } else { 1 },
            is_unsplit: one_in(3),
            price: one_in(if at == B { 2 } else { 6 }).then(|| (1 + up_to(6), 3 * up_to(1))),
            is_dark: one_in(2),
            backlog_cost,
            lead_time,
            has_scrap,
            shelf_life,
        }
    });
    let has_crew = one_in(4);
    let places =
        [(A, 0, true), (A, 1, one_in(6)), (B, up_to(1), !one_in(5)), (C, up_to(1), !one_in(3))];
    let operation = |(item, machine, _): (usize, u32, bool)| Operation {
        item,
        machine: machine as usize,
        setup: (up_to(1), up_to(6)),
        unit_cost: up_to(1),
        is_in_family: one_in(3),
        has_tool: is_timed && one_in(3),
        has_crew: has_crew && !one_in(3),
    };
    let machine = || Machine {
        capacity: 3 + up_to(2),
        overtime: one_in(3).then(|| (1 + up_to(2), (!one_in(3)).then_some(1))),
        carries_setups: is_timed && !one_in(3),
    };
    let inherits =
        items[B].shelf_life.is_some() && !items[A].has_scrap && items[A].safety_stock == 0;
    let added_life = (inherits && !one_in(3)).then(|| items[A].lead_time + up_to(1) as usize);
    Plant {
        is_timed,
        operations: places.into_iter().filter(|it| it.2).map(operation).collect(),
        machines: [machine(), machine()],
        each: u32::from(added_life.is_some() || !one_in(5)),
        fixed: u32::from(one_in(4)),
        by_product: u32::from(one_in(4)),
        added_life,
        allows_final_backlog: !one_in(3),
        family_setup: (up_to(1), 1 + up_to(4)),
        dark_to_light: if is_timed && one_in(2) { (1, up_to(5)) } else { (0, 0) },
        crew: 6 + up_to(5),
        items,
    }
}

fn without_nulls(mut row: Value) -> Value {
    row.as_object_mut().unwrap().retain(|_, value| !value.is_null());
    row
}

impl Plant {
    pub fn to_json(&self) -> Value {
        let (names, machines) = (["A", "B", "C"], ["M", "N"]);
        let word = |is: bool| if is { "yes" } else { "no" };
        let item = |(at, it): (usize, &Item)| {
            without_nulls(json!({
                "item": names[at], "holding_cost": it.holding_cost, "backlog_cost": it.backlog_cost,
                "initial_stock": it.initial_stock, "safety_stock": it.safety_stock, "lead_time": it.lead_time,
                "scrap": it.has_scrap.then_some(0.5), "min_lot": it.min_lot, "max_lot": it.max_lot,
                "whole_units": "yes", "lot_multiple": it.multiple, "split_lots": word(!it.is_unsplit),
                "purchase_price": it.price.map(|it| it.0), "order_cost": it.price.map(|it| it.1),
                "shelf_life": it.shelf_life, "added_life": self.added_life.filter(|_| at == A),
                "colour": self.is_timed.then_some(if it.is_dark { "dark" } else { "light" }),
            }))
        };
        let operation = |it: &Operation| {
            without_nulls(json!({
                "item": names[it.item], "resource": machines[it.machine], "unit_time": 1, "setup_time": it.setup.0,
                "setup_cost": it.setup.1, "unit_cost": it.unit_cost, "setup_family": it.is_in_family.then_some("F"),
                "tool": it.has_tool.then_some("T"),
            }))
        };
        let resource = |(name, it): (&str, &Machine)| {
            without_nulls(json!({
                "resource": name, "setup_carry_over": word(it.carries_setups),
                "overtime_cost": it.overtime.map(|it| it.0), "max_overtime": it.overtime.and_then(|it| it.1),
            }))
        };
        let crew = |it: &Operation| json!({"item": names[it.item], "resource": machines[it.machine], "also_holds": "crew", "unit_time": 2, "setup_time": 1});
        let demand = self.items.iter().zip(names).flat_map(|(it, name)| {
            (0..PERIODS).map(move |period| json!({"item": name, "period": period + 1, "quantity": it.demand[period]}))
        });
        let times = [
            ("M", self.machines[0].capacity),
            ("N", self.machines[1].capacity),
            ("crew", self.crew),
        ];
        let mut plant = json!({
            "kind": if self.is_timed { "sequencing" } else { "production" },
            "version": 2,
            "periods": (1..=PERIODS).map(|period| json!({"period": period})).collect::<Value>(),
            "items": self.items.iter().enumerate().map(item).collect::<Value>(),
            "resources": machines.into_iter().zip(&self.machines).map(resource).chain([json!({"resource": "crew"})]).collect::<Value>(),
            "capacity": times.map(|(name, time)| json!({"resource": name, "time": time})),
            "setup_families": machines.map(|name| json!({"setup_family": "F", "resource": name, "setup_time": self.family_setup.0, "setup_cost": self.family_setup.1})),
            "operations": self.operations.iter().map(operation).collect::<Value>(),
            "extra_resources": self.operations.iter().filter(|it| it.has_crew).map(crew).collect::<Value>(),
            "bom": [
                {"parent": "A", "component": "B", "quantity": self.each, "fixed_quantity": self.fixed},
                {"parent": "A", "component": "C", "quantity": -f64::from(self.by_product)},
            ],
            "demand": demand.collect::<Value>(),
            "settings": {"final_backlog": if self.allows_final_backlog { "allowed" } else { "cleared" }},
        });
        if self.is_timed {
            plant["settings"]["repeat_lots"] = json!("no");
            let (time, cost) = self.dark_to_light;
            let pairs = [("dark", "light", time, cost), ("light", "dark", 0, 0)];
            plant["attribute_changeovers"] = json!(pairs.map(|(from, to, time, cost)| json!({"from_value": from, "to_value": to, "setup_time": time, "setup_cost": cost})));
        }
        plant
    }
}
