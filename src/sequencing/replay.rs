//! A plan against what it was not made for: to stress it, and to roll it forward.

use super::ledger::{Ledger, wear_after_each};
use super::plan::Task;
use super::schema::{ITEMS, MAINTENANCE, OPERATIONS, RESOURCES};
use super::{Instance, Plan, edits};
use crate::engine::settled;
use crate::kind::{Closing, Rehearsal, Shortage};
use crate::report::format::amount;
use crate::report::{Listing, exceeds};
use crate::tables::Book;

/// Demand that is not met waits for the next lot.
pub(super) fn rehearsal<'a>(instance: &'a Instance, plan: &Plan) -> Rehearsal<'a> {
    let stocks = Ledger::new(instance, plan).stock;
    Box::new(move |item, demand| {
        let (good, mut extra, mut cover) = (&instance.goods[item], 0.0, 0.0_f64);
        let late = |(period, &units): (usize, &f64)| {
            extra +=
                units - good.demand[period] + if period == 0 { good.initial_backlog } else { 0.0 };
            let short = Some(extra - stocks[item][period])
                .filter(|&short| short > 1e-6 * units.max(1.0))
                .unwrap_or(0.0);
            cover = cover.max(short);
            short.min(units)
        };
        Shortage { units: demand.iter().enumerate().map(late).collect(), cover }
    })
}

pub(super) fn carry_over(
    instance: &Instance,
    plan: &Plan,
    elapsed: usize,
    rest: &mut Book,
) -> Closing {
    let plan = edits::follow(instance, plan.clone());
    let (ledger, mut rows) = (Ledger::new(instance, &plan), Vec::new());
    for (at, good) in instance.goods.iter().enumerate() {
        let [made, bought, received, due, used] =
            [&ledger.made[at], &ledger.bought[at], &good.receipts, &good.demand, &ledger.used[at]]
                .map(|series| series[..elapsed].iter().sum::<f64>());
        let closing = settled(ledger.stock[at][elapsed - 1]);
        let figures = [good.initial_stock, made + bought + received, due, used, closing];
        rows.push([good.name.clone()].into_iter().chain(figures.map(amount)).collect());
        if at < instance.item_count {
            let owed = instance.goals.carry_lines(at, elapsed, (-closing).max(0.0), rest);
            let items = rest.sheet_mut(&ITEMS);
            let buildup = items.rows[at][items.position("safety_buildup")]
                .number()
                .map(|steps| steps - elapsed as f64);
            items.set(at, "initial_stock", closing.max(0.0).into());
            items.set(at, "initial_backlog", (owed > 0.0).then_some(owed).into());
            items.set(at, "safety_buildup", buildup.filter(|&steps| steps > 1.0).into());
        }
    }
    for (at, operation) in
        instance.operations.iter().enumerate().filter(|(_, it)| it.good != it.item)
    {
        let is_first = instance.goods[operation.good].operations[0] == at;
        let waiting = Some(settled(ledger.stock[operation.good][elapsed - 1]))
            .filter(|&units| is_first && units > 0.0);
        rest.sheet_mut(&OPERATIONS).set(operation.row, "initial_wip", waiting.into());
    }
    (0..instance.resources.len()).for_each(|at| carry_machine(instance, &plan, at, elapsed, rest));
    let headings = ["Opening stock", "Received", "Demand", "Used in runs", "Closing stock"];
    Closing { balance: Listing::new(&["Item"], &headings, rows), notes: Vec::new() }
}

fn carry_machine(instance: &Instance, plan: &Plan, at: usize, elapsed: usize, rest: &mut Book) {
    let resource = &instance.resources[at];
    let mut setup = resource.initial_setup.map(|it| instance.operations[it].item);
    for period in 0..elapsed {
        let shift = plan.shift(at, period);
        for activity in shift {
            match activity.task {
                Task::Changeover { to, .. } => setup = Some(to),
                Task::Maintenance { .. }
                    if resource.maintenance.is_some_and(|it| !it.keeps_setup) =>
                {
                    setup = None
                }
                _ => {}
            }
        }
        let has_paused = resource.idle_loses_setup
            && exceeds(resource.capacity[period], shift.last().map_or(0.0, |it| it.end));
        setup = setup.filter(|_| resource.may_carry_from(period) && !has_paused);
    }
    rest.sheet_mut(&RESOURCES).set(
        at,
        "initial_setup",
        setup.map(|it| &instance.goods[it].name).into(),
    );
    let Some(maintenance) = resource.maintenance else { return };
    let done =
        wear_after_each(instance, plan, at).take_while(|(activity, _)| activity.period < elapsed);
    let wear = done.last().map_or(maintenance.initial_wear, |(_, wear)| wear);
    let sheet = rest.sheet_mut(&MAINTENANCE);
    if let Some(row) = sheet.rows.iter().position(|row| row[0].text() == resource.name) {
        sheet.set(row, "initial_wear", settled(wear).min(maintenance.wear_limit).into());
    }
}
