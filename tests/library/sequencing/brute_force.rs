//! The cheapest plan for one line and whole units, by trying every action at every whole time.

use serde_json::Value;
use std::collections::HashMap;

const MOST_ITEMS: usize = 3;

#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
struct State {
    period: usize,
    time: i32,
    setup: Option<usize>,
    wear: i32,
    stocks: [i32; MOST_ITEMS],
    /// Units that the minimum lot still asks for.
    owed: i32,
    lots: i32,
    changeovers: i32,
    is_lot_open: bool,
    has_run_in_lot: bool,
    has_run: [bool; MOST_ITEMS],
    was_set_up: [bool; MOST_ITEMS],
}

struct Plant<'a> {
    json: &'a Value,
    items: usize,
    known: HashMap<State, f64>,
}

/// Items are named from A, and periods from 1. `None` if there is no plan.
pub fn least_cost(json: &Value) -> Option<f64> {
    let items = json["items"].as_array().unwrap().len();
    let mut state = State {
        setup: item(&json["resources"][0]["initial_setup"]),
        wear: whole(&json["maintenance"][0]["initial_wear"]),
        ..State::default()
    };
    (0..items).for_each(|at| state.stocks[at] = whole(&json["items"][at]["initial_stock"]));
    Some(Plant { json, items, known: HashMap::new() }.buy(state, 0)).filter(|cost| cost.is_finite())
}

fn item(name: &Value) -> Option<usize> {
    name.as_str().map(|name| usize::from(name.as_bytes()[0] - b'A'))
}

fn number(value: &Value) -> f64 {
    value.as_f64().unwrap_or(0.0)
}

fn whole(value: &Value) -> i32 {
    number(value) as i32
}

impl<'a> Plant<'a> {
    fn rows(&self, table: &str) -> impl Iterator<Item = &'a Value> + use<'a> {
        self.json[table].as_array().into_iter().flatten()
    }

    fn setting(&self, name: &str) -> &'a Value {
        &self.json["settings"][name]
    }

    fn limit(&self, name: &str) -> i32 {
        self.setting(name).as_f64().map_or(i32::MAX, |limit| limit as i32)
    }

    fn capacity(&self, period: usize) -> i32 {
        whole(&self.json["capacity"][period]["time"])
    }

    fn demand(&self, at: usize, period: usize) -> i32 {
        self.rows("demand")
            .filter(|row| item(&row["item"]) == Some(at) && row["period"] == period + 1)
            .map(|row| whole(&row["quantity"]))
            .sum()
    }

    /// At a period's beginning, from this item on.
    fn buy(&mut self, mut state: State, at: usize) -> f64 {
        if at == self.items {
            return self.go_on(state);
        }
        let (price, mut least) = (self.json["items"][at]["purchase_price"].as_f64(), f64::INFINITY);
        let most = self.demand(at, state.period)
            + if self.json["bom"].is_null() { 0 } else { self.capacity(state.period) };
        for units in 0..=if price.is_some() { most } else { 0 } {
            least = least.min(price.unwrap_or(0.0) * f64::from(units) + self.buy(state, at + 1));
            state.stocks[at] += 1;
        }
        least
    }

    fn go_on(&mut self, state: State) -> f64 {
        let is_within = state.time <= self.capacity(state.period)
            && state.lots <= self.limit("max_lots_per_period")
            && state.changeovers <= self.limit("max_changeovers_per_period").min(5);
        if let Some(cost) =
            self.known.get(&state).copied().or((!is_within).then_some(f64::INFINITY))
        {
            return cost;
        }
        let mut options = vec![self.make_one(state)];
        let (resource, maintenance) = (&self.json["resources"][0], &self.json["maintenance"][0]);
        let restores = whole(&maintenance["restores"]).max(1);
        for steps in
            0..=if maintenance.is_null() { 0 } else { (state.wear + restores - 1) / restores }
        {
            options.extend(
                (0..self.items).map(Some).chain([None]).map(|to| self.prepare(state, steps, to)),
            );
        }
        if resource["idle_loses_setup"] == "yes" {
            options.push(
                Some((0.0, State { setup: None, ..state })).filter(|_| state.setup.is_some()),
            );
            options.push(Some((
                number(&resource["idle_cost"]),
                State { setup: None, time: state.time + 1, ..state },
            )));
        }
        let least = options
            .into_iter()
            .flatten()
            .fold(self.end_period(state), |least, (cost, next)| least.min(cost + self.go_on(next)));
        self.known.insert(state, least);
        least
    }

    fn make_one(&self, mut state: State) -> Option<(f64, State)> {
        let (at, operation) = (state.setup?, &self.json["operations"][state.setup?]);
        if state.has_run[at] && !state.has_run_in_lot && self.setting("repeat_lots") == "no" {
            return None;
        }
        for link in self.rows("bom").filter(|link| item(&link["parent"]) == Some(at)) {
            let stock = &mut state.stocks[item(&link["component"])?];
            *stock = Some(*stock - whole(&link["quantity"])).filter(|&left| left >= 0)?;
        }
        state.lots += i32::from(!state.is_lot_open);
        (state.is_lot_open, state.has_run_in_lot, state.has_run[at]) = (true, true, true);
        (state.stocks[at], state.owed) = (state.stocks[at] + 1, (state.owed - 1).max(0));
        (state.time, state.wear) =
            (state.time + whole(&operation["unit_time"]), state.wear + whole(&operation["wear"]));
        (state.wear <= whole(&self.json["maintenance"][0]["wear_limit"]))
            .then_some((number(&operation["unit_cost"]), state))
    }

    /// Maintenance, a changeover, or both.
    fn prepare(&self, mut state: State, steps: i32, to: Option<usize>) -> Option<(f64, State)> {
        let maintenance = &self.json["maintenance"][0];
        let (mut time, mut cost) =
            (steps * whole(&maintenance["time"]), f64::from(steps) * number(&maintenance["cost"]));
        state.wear = (state.wear - steps * whole(&maintenance["restores"])).max(0);
        state.setup = state.setup.filter(|_| steps == 0 || maintenance["keeps_setup"] != "no");
        if let Some(at) = to {
            if state.setup == to
                || state.owed > 0
                || (state.was_set_up[at] && self.setting("repeat_lots") == "no")
            {
                return None;
            }
            let listed = self
                .rows("changeovers")
                .find(|row| (item(&row["from_item"]), item(&row["to_item"])) == (state.setup, to));
            let changeover = listed.unwrap_or(&self.json["operations"][at]);
            let own = whole(&changeover["setup_time"]);
            time =
                if maintenance["during_changeover"] == "yes" { time.max(own) } else { time + own };
            cost += number(&changeover["setup_cost"]);
            (state.setup, state.owed, state.was_set_up[at]) =
                (to, whole(&self.json["items"][at]["min_lot"]), true);
            (state.lots, state.changeovers, state.is_lot_open, state.has_run_in_lot) =
                (state.lots + 1, state.changeovers + 1, true, false);
        }
        state.time += time;
        (steps > 0 || to.is_some()).then_some((cost, state))
    }

    fn end_period(&mut self, state: State) -> f64 {
        let (resource, idle) =
            (&self.json["resources"][0], self.capacity(state.period) - state.time);
        let is_last = state.period + 1 == self.rows("periods").count();
        let (mut cost, mut stocks, mut is_allowed) =
            (number(&resource["idle_cost"]) * f64::from(idle), state.stocks, state.owed == 0);
        for (at, (stock, item)) in stocks.iter_mut().zip(self.rows("items")).enumerate() {
            *stock -= self.demand(at, state.period);
            cost += f64::from(stock.abs())
                * number(&item[if *stock > 0 { "holding_cost" } else { "backlog_cost" }]);
            is_allowed &= *stock >= 0
                || (!item["backlog_cost"].is_null()
                    && (!is_last || self.setting("final_backlog") == "allowed"));
            let unneeded = whole(&item["initial_stock"])
                - (0..=state.period).map(|period| self.demand(at, period)).sum::<i32>();
            is_allowed &= !is_last
                || self.setting("final_surplus") != "forbidden"
                || *stock <= unneeded.max(0);
        }
        if !is_allowed
            || stocks.iter().map(|&stock| stock.max(0)).sum::<i32>()
                > self.limit("warehouse_capacity")
        {
            return f64::INFINITY;
        }
        let is_lost = resource["setup_carry_over"] == "no"
            || (resource["idle_loses_setup"] == "yes" && (idle > 0 || state.time == 0));
        let next = State {
            period: state.period + 1,
            setup: state.setup.filter(|_| !is_lost),
            wear: state.wear,
            stocks,
            ..State::default()
        };
        cost + if is_last { 0.0 } else { self.buy(next, 0) }
    }
}
