//! A plan's lots against a demand that it was not made for: to stress it, and to roll it forward.

use super::ledger::Ledger;
use super::plan::{Order, rounded};
use super::schema::{DEMAND, ITEMS, RECEIPTS, RESOURCES};
use super::setups::follow_edits;
use super::shelf::{Shelf, shelves};
use super::{Instance, Plan};
use crate::kind::{Closing, Kind, Rehearsal, Shortage};
use crate::report::format::amount;
use crate::report::{Listing, tolerance};
use crate::tables::{Book, Cell, some_of};

/// Without what is left over from the rounding of lots, which adds up.
fn settled(stock: f64, due: f64) -> f64 {
    rounded(stock, 10.0 * due.max(1.0))
}

/// Demand that is not met waits for the next lot. The parents' lots are served first.
pub(super) fn rehearsal<'a>(instance: &'a Instance, plan: &Plan) -> Rehearsal<'a> {
    let flows = Ledger::new(instance, plan).flows;
    Box::new(move |at, demand| {
        let (item, flows) = (&instance.items[at], &flows[at]);
        if let Some(ageing) = &item.ageing {
            let shelves = shelves((item, ageing), flows, demand, &[]);
            let owed = || shelves.iter().map(|shelf| settled(shelf.owed, shelf.needed));
            let units = owed().zip(demand).map(|(owed, &demand)| owed.min(demand)).collect();
            return Shortage { units, cover: owed().fold(0.0, f64::max) };
        }
        let (mut stock, mut due, mut cover) =
            (item.initial_stock - flows.used_before, 0.0, 0.0_f64);
        let late = |(period, &demand): (usize, &f64)| {
            due += demand + flows.used[period];
            stock = settled(
                stock + flows.arrived[period] + item.receipts[period] - flows.used[period] - demand,
                due,
            );
            cover = cover.max(-stock);
            (-stock).clamp(0.0, demand)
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
    let mut done = plan.clone();
    done.lots.retain(|lot| lot.period < elapsed);
    done.purchases.retain(|purchase| purchase.period < elapsed);
    let mut closing = carry_stock(instance, (plan, &done), elapsed, rest);
    closing.notes.extend(carry_orders(instance, &done, elapsed, rest));
    carry_setups(instance, done, elapsed, rest);
    closing
}

/// The plan's withdrawals of an item hold only if they met its needs as those turned out.
fn ledger_so_far(instance: &Instance, plan: &Plan, elapsed: usize) -> Ledger {
    let (planned, mut done) = (Ledger::new(instance, plan), plan.clone());
    let is_met = |shelf: &Shelf| {
        (shelf.used.iter().sum::<f64>() - shelf.needed).abs() <= tolerance(shelf.needed)
    };
    let holds: Vec<bool> =
        planned.shelves.iter().map(|shelves| shelves.iter().take(elapsed).all(is_met)).collect();
    done.withdrawals.retain(|withdrawal| holds[withdrawal.item]);
    Ledger::new(instance, &done)
}

fn carry_stock(
    instance: &Instance,
    (plan, done): (&Plan, &Plan),
    elapsed: usize,
    rest: &mut Book,
) -> Closing {
    let (mut rows, mut owed, mut aged) = (Vec::new(), Vec::new(), Vec::new());
    let (has_levels, has_ageing) = (instance.has_levels(), instance.has_ageing());
    let (done, holds) = (Ledger::new(instance, done).flows, instance.check(plan).passes());
    let ledger =
        if holds { Ledger::new(instance, plan) } else { ledger_so_far(instance, plan, elapsed) };
    let services = instance.goals.are_allowed.then(|| instance.services_in(&ledger));
    let items = rest.sheet_mut(&ITEMS);
    let [stock_column, buildup_column] =
        ["initial_stock", "safety_buildup"].map(|column| items.position(column));
    for (at, (item, row)) in instance.items.iter().zip(&mut items.rows).enumerate() {
        let flows = &done[at];
        let [arrived, received, due, used] =
            [&flows.arrived, &item.receipts, &item.demand, &flows.used]
                .map(|series| series[..elapsed].iter().sum::<f64>());
        let (made, used) = (arrived + received, used + flows.used_before);
        let waste = ledger.waste(at).take(elapsed).fold(0.0, |sum, waste| sum + waste);
        let closing = settled(item.initial_stock + made - due - used - waste, due + used);
        let shelf = ledger.shelves[at].iter().take(elapsed).next_back();
        let kept = shelf.into_iter().flat_map(|shelf| shelf.kept.iter().enumerate());
        aged.extend(
            kept.map(|(age, &units)| (&item.name, age + 1, settled(units, due + used)))
                .filter(|stock| stock.2 > 0.0),
        );
        // Set aside for later lots that need their components ahead. They take the opening stock.
        let taken = &ledger.flows[at];
        let staged = taken.used_before + taken.used[..elapsed].iter().sum::<f64>() - used;
        let late = match (shelf, &services) {
            (Some(shelf), _) if holds => shelf.owed,
            (Some(shelf), _) => (shelf.owed - staged).max(0.0),
            // Units are kept from late demand only for a plan that can still be carried out.
            (None, _) if !holds => (-closing).max(0.0),
            (None, Some(services)) => services[at].owed(elapsed - 1),
            (None, None) => ledger.on_hand_and_owed(at, elapsed - 1).1,
        };
        let late = settled(late, due + used);
        let opening = closing + late - shelf.map_or(0.0, Shelf::on_hand);
        row[stock_column] = settled(opening, due + used).max(0.0).into();
        row[buildup_column] = row[buildup_column]
            .number()
            .map(|steps| steps - elapsed as f64)
            .filter(|&steps| steps > 1.0)
            .into();
        owed.extend((late > 0.0).then_some((at, &item.name, late)));
        let figures = [item.initial_stock, made, due]
            .into_iter()
            .chain(has_levels.then_some(used))
            .chain(has_ageing.then_some(waste))
            .chain([closing]);
        rows.push([item.name.clone()].into_iter().chain(figures.map(amount)).collect());
    }
    let first = &instance.periods[elapsed];
    for &(at, item, units) in &owed {
        let units = instance.goals.carry_lines(at, elapsed, units, rest);
        let row = (units > 0.0).then(|| vec![Cell::from(item), first.into(), units.into()]);
        rest.sheet_mut(&DEMAND).rows.extend(row);
    }
    let receipts = aged.iter().map(|&(item, age, units)| {
        vec![Cell::from(item), first.into(), units.into(), (age as f64).into()]
    });
    rest.sheet_mut(&RECEIPTS).rows.extend(receipts);
    let ages = (!aged.is_empty()).then(|| {
        format!("Perishable stock becomes receipts in period {first}, each with its age.")
    });
    let listed =
        some_of(owed.iter().map(|(_, item, units)| format!("{item} ({})", amount(*units))), 5);
    let note = (!owed.is_empty())
        .then(|| format!("Demand that is still open is added to period {first}: {listed}."));
    let is_all_made = instance
        .items
        .iter()
        .all(|item| item.supplier.is_none() && item.receipts.iter().all(|&units| units == 0.0));
    let headings = ["Opening stock", if is_all_made { "Made" } else { "Received" }, "Demand"];
    let headings: Vec<&str> = headings
        .into_iter()
        .chain(has_levels.then_some("Used in lots"))
        .chain(has_ageing.then_some("Waste"))
        .chain(["Closing stock"])
        .collect();
    Closing {
        balance: Listing::new(&["Item"], &headings, rows),
        notes: note.into_iter().chain(ages).collect(),
    }
}

/// What is under way becomes a receipt. Returns a note on it.
fn carry_orders(
    instance: &Instance,
    done: &Plan,
    elapsed: usize,
    rest: &mut Book,
) -> Option<String> {
    let arrival = |order: Order| {
        let item = &instance.items[order.item];
        let period = instance
            .periods
            .get(order.period + item.lead_time)
            .filter(|_| order.period + item.lead_time >= elapsed && order.quantity > 0.0)?;
        Some((&item.name, period, order.quantity * item.good_share))
    };
    let open: Vec<_> = done.orders().filter_map(arrival).collect();
    rest.sheet_mut(&RECEIPTS).rows.extend(
        open.iter().map(|&(item, period, units)| {
            vec![item.into(), period.into(), units.into(), Cell::Empty]
        }),
    );
    let listed =
        some_of(open.iter().map(|(item, _, units)| format!("{item} ({})", amount(*units))), 5);
    (!open.is_empty()).then(|| format!("Orders that are under way become receipts: {listed}."))
}

/// A resource opens with the setup that the plan carries, if what was done allows it.
fn carry_setups(instance: &Instance, done: Plan, elapsed: usize, rest: &mut Book) {
    let (carried, resources) = (follow_edits(instance, done).carried, rest.sheet_mut(&RESOURCES));
    let column = resources.position("initial_setup");
    resources.rows.iter_mut().for_each(|row| row[column] = Cell::Empty);
    for carried in carried.iter().filter(|carried| carried.period == elapsed) {
        resources.rows[carried.resource][column] = (&instance.items[carried.item].name).into();
    }
}
