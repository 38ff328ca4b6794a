//! Making to order against trying every order of the runs with every set of routes.

use super::*;

/// Place 0 is the plant.
struct Case {
    /// Customer, item and units.
    orders: Vec<(usize, usize, i64)>,
    shelf_lives: Vec<i64>,
    /// By item before and item after: the time, which is a tenth of the cost.
    changeovers: Vec<Vec<i64>>,
    /// Unit time, first item and end of the day.
    lines: Vec<(i64, usize, i64)>,
    /// Opens, closes and service time.
    places: Vec<[i64; 3]>,
    /// Limit and trip cost.
    vehicles: Vec<[i64; 2]>,
    ways: Vec<Vec<i64>>,
    /// By item: the units that are started for each good one.
    started: Vec<i64>,
    /// Of each line: its cost, and the most.
    overtime: [i64; 2],
    purchases: i64,
}

fn draw(seed: u64) -> (Case, Value) {
    let random = &mut fastrand::Rng::with_seed(seed);
    let (places, items) = (random.usize(3..5), 3);
    let (ways, distances) = random_roads(places, random);
    let mut orders: Vec<_> =
        (0..4).map(|at| (1 + at % (places - 1), random.usize(..items), random.i64(2..8))).collect();
    orders.sort_unstable();
    orders.dedup_by_key(|it| (it.0, it.1));
    let mut window = |at: usize| {
        let opens = random.i64(5..45);
        if at == 0 { [0, 0, 0] } else { [opens, opens + random.i64(10..50), random.i64(0..3)] }
    };
    let case = Case {
        places: (0..places).map(&mut window).collect(),
        shelf_lives: (0..items)
            .map(|_| if random.bool() { 999 } else { random.i64(18..40) })
            .collect(),
        changeovers: (0..items).map(|_| (0..items).map(|_| random.i64(2..5)).collect()).collect(),
        lines: (0..random.usize(1..3))
            .map(|_| (random.i64(1..3), random.usize(..items), random.i64(40..70)))
            .collect(),
        vehicles: (0..places - 1).map(|_| [random.i64(9..22), 15 * random.i64(1..3)]).collect(),
        orders,
        ways,
        started: vec![1; items],
        overtime: [0, 0],
        purchases: 0,
    };
    let place = |(it, at): (&[i64; 3], usize)| json!({"place": at, "opens": it[0], "closes": it[1], "service_time": it[2]});
    let changeover = |it: Vec<usize>| json!({"from_item": it[0], "to_item": it[1], "setup_time": case.changeovers[it[0]][it[1]], "setup_cost": 10 * case.changeovers[it[0]][it[1]]});
    let instance = json!({
        "kind": "delivery",
        "settings": {"make_to": "order", "split_orders": "no"},
        "periods": [{"period": "day"}],
        "items": case.shelf_lives.iter().zip(0..).map(|(it, item)| json!({"item": item, "shelf_life": it})).collect::<Value>(),
        "resources": case.lines.iter().zip(0..).map(|(it, line)| json!({"resource": line, "initial_setup": it.1})).collect::<Value>(),
        "capacity": case.lines.iter().zip(0..).map(|(it, line)| json!({"resource": line, "period": "day", "time": it.2})).collect::<Value>(),
        "operations": case.lines.iter().zip(0..).flat_map(|(it, line)| (0..items).map(move |item| json!({"item": item, "resource": line, "unit_time": it.0}))).collect::<Value>(),
        "changeovers": lists(2, items).map(changeover).collect::<Value>(),
        "places": case.places.iter().zip(0..).map(place).collect::<Value>(),
        "distances": distances,
        "vehicles": case.vehicles.iter().zip(0..).map(|(it, name)| json!({"vehicle": name, "load_limit": it[0], "trip_cost": it[1]})).collect::<Value>(),
        "demand": case.orders.iter().map(|it| json!({"customer": it.0, "item": it.1, "period": "day", "quantity": it.2})).collect::<Value>(),
    });
    (case, instance)
}

/// The same with scrap, overtime, bought flour, and changeovers by colour and family.
fn draw_with_further_rules(seed: u64) -> (Case, Value) {
    let ((mut case, mut instance), random) = (draw(seed), &mut fastrand::Rng::with_seed(!seed));
    let (colours, families) =
        ([(); 3].map(|()| random.usize(..2)), [(); 3].map(|()| random.usize(..2)));
    let (washes, major) = ([random.i64(0..3), random.i64(0..3)], random.i64(0..3));
    let times = |time: i64| json!({"setup_time": time, "setup_cost": 10 * time});
    for pair in lists(2, 3) {
        let (from, to) = (pair[0], pair[1]);
        case.changeovers[from][to] = 1
            + washes[colours[from]] * i64::from(colours[from] != colours[to])
            + major * i64::from(families[from] != families[to]);
    }
    for table in ["changeovers", "attribute_changeovers", "setup_families", "bom"] {
        instance[table] = json!([]);
    }
    for (from, wash) in washes.into_iter().enumerate() {
        let colours = [
            ("/from_value", json!(format!("c{from}"))),
            ("/to_value", json!(format!("c{}", 1 - from))),
        ];
        push(&mut instance, "attribute_changeovers", with_all(&times(wash), &colours));
    }
    case.overtime = [random.i64(1..4), if random.bool() { 999 } else { random.i64(5..30) }];
    for (at, line) in case.lines.iter_mut().enumerate() {
        line.2 = random.i64(5..35);
        instance["capacity"][at]["time"] = json!(line.2);
        instance["resources"][at]["overtime_cost"] = json!(case.overtime[0]);
        instance["resources"][at]["max_overtime"] =
            json!(Some(case.overtime[1]).filter(|&it| it < 999));
        for family in 0..2 {
            let names = [("/setup_family", json!(family)), ("/resource", json!(at))];
            push(&mut instance, "setup_families", with_all(&times(major), &names));
        }
    }
    for operation in instance["operations"].as_array_mut().unwrap() {
        operation["setup_family"] = json!(families[operation["item"].as_u64().unwrap() as usize]);
        (operation["setup_time"], operation["setup_cost"]) = (json!(1), json!(10));
    }
    let (stock, least, sack) = (random.i64(0..20), random.i64(0..20), random.i64(1..5));
    let mut flour = -stock;
    for (item, colour) in colours.into_iter().enumerate() {
        let takes = random.i64(0..3);
        case.started[item] = 1 + i64::from(random.u8(..3) == 0);
        instance["items"][item]["scrap"] = json!(1.0 - 1.0 / case.started[item] as f64);
        instance["items"][item]["colour"] = json!(format!("c{colour}"));
        push(
            &mut instance,
            "bom",
            json!({"parent": item, "component": "flour", "quantity": takes}),
        );
        let ordered: i64 = case.orders.iter().filter(|it| it.1 == item).map(|it| it.2).sum();
        flour += takes * case.started[item] * ordered;
    }
    push(
        &mut instance,
        "items",
        json!({"item": "flour", "initial_stock": stock, "purchase_price": 2, "order_cost": 7, "min_lot": least, "lot_multiple": sack}),
    );
    if flour > 0 {
        case.purchases = 7 + 2 * (flour.max(least)..).find(|it| it % sack == 0).unwrap();
    }
    (case, instance)
}

/// Every way to put the entries into so many ordered lists.
fn arrangements(entries: &[usize], count: usize) -> Vec<Vec<Vec<usize>>> {
    let share_out = |order: Vec<usize>| {
        let owners = lists(entries.len(), count).filter(|owners| owners.is_sorted());
        owners.map(move |owners| {
            (0..count)
                .map(|list| {
                    order.iter().zip(&owners).filter(|it| *it.1 == list).map(|it| *it.0).collect()
                })
                .collect()
        })
    };
    permutations(entries).into_iter().flat_map(share_out).collect()
}

impl Case {
    /// Delays each start and each departure for as long as a rule asks for it. Returns the
    /// cost of the overtime, if all is in time.
    fn timed(&self, lines: &[Vec<usize>], routes: &[Vec<usize>]) -> Option<i64> {
        let mut unloads = vec![0; self.places.len()];
        loop {
            let (before, mut ready) = (unloads.clone(), vec![0; self.places.len()]);
            let mut overtime = 0;
            for (runs, &(unit_time, mut setup, day_end)) in lines.iter().zip(&self.lines) {
                let mut clock = 0;
                for (customer, item, units) in runs.iter().map(|&at| self.orders[at]) {
                    clock += if setup == item { 0 } else { self.changeovers[setup][item] };
                    (clock, setup) = (
                        clock.max(unloads[customer] - self.shelf_lives[item])
                            + unit_time * units * self.started[item],
                        item,
                    );
                    ready[customer] = ready[customer].max(clock);
                }
                if clock > day_end + self.overtime[1] {
                    return None;
                }
                overtime += self.overtime[0] * (clock - day_end).max(0);
            }
            for stops in routes {
                let (mut clock, mut from) =
                    (stops.iter().map(|&it| ready[it]).max().unwrap_or(0), 0);
                for &stop in stops {
                    unloads[stop] = (clock + self.ways[from][stop]).max(self.places[stop][0]);
                    (clock, from) = (unloads[stop] + self.places[stop][2], stop);
                }
            }
            let is_late = unloads.iter().zip(&self.places).any(|(&time, place)| time > place[1]);
            if is_late || unloads == before {
                return (!is_late).then_some(overtime);
            }
        }
    }

    fn cheapest(&self) -> Option<i64> {
        let load = |stops: &[usize]| {
            self.orders.iter().filter(|it| stops.contains(&it.0)).map(|it| it.2).sum::<i64>()
        };
        let (mut least, all_routes) = (
            None::<i64>,
            arrangements(&(1..self.places.len()).collect::<Vec<_>>(), self.vehicles.len()),
        );
        for lines in arrangements(&(0..self.orders.len()).collect::<Vec<_>>(), self.lines.len()) {
            let changeovers = lines.iter().zip(&self.lines).map(|(runs, line)| {
                let items: Vec<usize> =
                    [line.1].into_iter().chain(runs.iter().map(|&at| self.orders[at].1)).collect();
                items
                    .windows(2)
                    .filter(|it| it[0] != it[1])
                    .map(|it| 10 * self.changeovers[it[0]][it[1]])
                    .sum::<i64>()
            });
            let changeovers: i64 = changeovers.sum();
            for routes in all_routes.iter().filter(|it| {
                it.iter().zip(&self.vehicles).all(|(stops, vehicle)| load(stops) <= vehicle[0])
            }) {
                let driven =
                    routes.iter().zip(&self.vehicles).filter(|(stops, _)| !stops.is_empty());
                let cost = changeovers
                    + driven
                        .map(|(stops, vehicle)| vehicle[1] + route_length(&self.ways, stops))
                        .sum::<i64>();
                if least.is_none_or(|least| cost < least) {
                    let timed = self.timed(&lines, routes).map(|overtime| cost + overtime);
                    least = least.into_iter().chain(timed).min();
                }
            }
        }
        Some(least? + self.purchases)
    }
}

#[test]
fn auto_finds_the_cheapest_of_all_plans_and_no_bound_is_above_it() {
    assert_cheapest(draw, 40);
}

#[test]
fn so_it_does_with_the_further_rules_of_the_plant() {
    assert_cheapest(draw_with_further_rules, 100);
}

fn assert_cheapest(draw: fn(u64) -> (Case, Value), work: u64) {
    let mut solved = 0;
    for seed in cases(60) {
        let (case, instance) = draw(seed);
        let (cheapest, plan) =
            (case.cheapest().map(|cost| cost as f64), solve(&read(&instance), "auto", work));
        assert_eq!(plan.cost(), cheapest, "seed {seed}: {instance}");
        let Some(cheapest) = cheapest else { continue };
        solved += 1;
        assert!(plan.lower_bound().unwrap() <= cheapest, "seed {seed}: {instance}");
        // Splitting orders can only help.
        let split =
            solve(&read(&with(&instance, "/settings/split_orders", json!("yes"))), "auto", work);
        assert!(
            split.cost().unwrap() <= cheapest && split.lower_bound().is_some(),
            "seed {seed}: {instance}"
        );
    }
    assert!(solved > 30, "{solved}");
}
