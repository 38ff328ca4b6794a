//! The stock, the open demand and the orders under way that the first periods of a plan leave.

use super::settled;
use crate::factory::ledger::{Flows, Ledger, Shelf};
use crate::factory::model::{Factory, Item, Releases};
use crate::factory::schema::{DEMAND, ITEMS, OPERATIONS, RECEIPTS};
use crate::kind::Closing;
use crate::report::format::amount;
use crate::report::{Listing, tolerance};
use crate::tables::{Book, Cell, some_of};

/// How many items a note names.
const MOST_NAMED: usize = 5;

/// An item with its units.
type Owed = (usize, f64);

/// Writes them into `rest`. `holds` says whether the plan passes its checker.
pub fn carry_over(
    factory: &Factory,
    plan: (&Releases, bool),
    elapsed: usize,
    rest: &mut Book,
) -> Closing {
    let (mut closing, owed) = carry_supply(factory, plan, elapsed, rest);
    owed.iter().for_each(|&(at, units)| write_owed(factory, at, (units, elapsed), rest));
    if !owed.is_empty() {
        let named = |&(at, units): &Owed| format!("{} ({})", factory.items[at].name, amount(units));
        let (first, listed) =
            (&factory.periods[elapsed], some_of(owed.iter().map(named), MOST_NAMED));
        let note = format!("Demand that is still open is added to period {first}: {listed}.");
        closing.notes.insert(0, note);
    }
    closing
}

/// The same without the open demand, which it returns.
pub fn carry_supply(
    factory: &Factory,
    (plan, holds): (&Releases, bool),
    elapsed: usize,
    rest: &mut Book,
) -> (Closing, Vec<Owed>) {
    let mut done = plan.clone();
    done.orders.retain(|order| order.period < elapsed);
    let done = Ledger::new(factory, &done).flows;
    let (mut closing, owed) = carry_stock(factory, (plan, holds), &done, elapsed, rest);
    closing.notes.extend(carry_orders(factory, &done, elapsed, rest));
    (closing, owed)
}

/// The plan's withdrawals of an item hold only if they met its needs as those turned out.
fn ledger_so_far(factory: &Factory, plan: &Releases, elapsed: usize) -> Ledger {
    let (planned, mut done) = (Ledger::new(factory, plan), plan.clone());
    let is_met = |shelf: &Shelf| {
        (shelf.used.iter().sum::<f64>() - shelf.needed).abs() <= tolerance(shelf.needed)
    };
    let holds: Vec<bool> =
        planned.shelves.iter().map(|shelves| shelves.iter().take(elapsed).all(is_met)).collect();
    done.withdrawals.retain(|withdrawal| holds[withdrawal.item]);
    Ledger::new(factory, &done)
}

fn carry_stock(
    factory: &Factory,
    (plan, holds): (&Releases, bool),
    done: &[Flows],
    elapsed: usize,
    rest: &mut Book,
) -> (Closing, Vec<Owed>) {
    let (mut rows, mut owed, mut aged) = (Vec::new(), Vec::new(), Vec::new());
    let (has_levels, has_ageing) = (factory.has_levels(), factory.has_ageing());
    let ledger =
        if holds { Ledger::new(factory, plan) } else { ledger_so_far(factory, plan, elapsed) };
    let services = factory.goals.are_allowed.then(|| ledger.services(factory));
    for (at, item) in factory.items.iter().enumerate() {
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
        let late = match (shelf, services.as_ref().and_then(|services| services.get(at))) {
            (Some(shelf), _) if holds => shelf.owed,
            (Some(shelf), _) => (shelf.owed - staged).max(0.0),
            // Units are kept from late demand only for a plan that can still be carried out.
            (None, _) if !holds => (-closing).max(0.0),
            (None, Some(service)) => service.owed(elapsed - 1),
            (None, None) => ledger.on_hand_and_owed(at, elapsed - 1).1,
        };
        let late = settled(late, due + used);
        let opening = closing + late - shelf.map_or(0.0, Shelf::on_hand);
        write_opening(item, at, (settled(opening, due + used).max(0.0), elapsed), rest);
        owed.extend((late > 0.0 && item.step_of.is_none()).then_some((at, late)));
        let figures = [item.initial_stock, made, due]
            .into_iter()
            .chain(has_levels.then_some(used))
            .chain(has_ageing.then_some(waste))
            .chain([closing]);
        rows.push([item.name.clone()].into_iter().chain(figures.map(amount)).collect());
    }
    let first = &factory.periods[elapsed];
    let receipts = aged.iter().map(|&(item, age, units)| {
        vec![Cell::from(item), first.into(), units.into(), (age as f64).into()]
    });
    rest.sheet_mut(&RECEIPTS).rows.extend(receipts);
    let ages = (!aged.is_empty()).then(|| {
        format!("Perishable stock becomes receipts in period {first}, each with its age.")
    });
    let is_all_made = factory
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
    let balance = Listing::new(&["Item"], &headings, rows);
    (Closing { balance, notes: ages.into_iter().collect() }, owed)
}

/// What is under way becomes a receipt. Returns a note on it.
fn carry_orders(
    factory: &Factory,
    done: &[Flows],
    elapsed: usize,
    rest: &mut Book,
) -> Option<String> {
    let mut open = Vec::new();
    for period in elapsed..factory.periods.len() {
        for (item, flows) in factory.items.iter().zip(done) {
            let aged = flows.aged.get(period).filter(|_| flows.made[period] > 0.0);
            let older: Vec<_> = aged.into_iter().flatten().filter(|part| part.0 > 0).collect();
            let fresh = flows.arrived[period] - older.iter().map(|part| part.1).sum::<f64>();
            let parts = [(0, settled(fresh, flows.arrived[period]))]
                .into_iter()
                .chain(older.into_iter().copied());
            open.extend(parts.filter(|part| part.1 > 0.0).map(|part| (&item.name, period, part)));
        }
    }
    rest.sheet_mut(&RECEIPTS).rows.extend(open.iter().map(|&(item, period, (age, units))| {
        let age = (age > 0).then_some(age as f64);
        vec![item.into(), (&factory.periods[period]).into(), units.into(), age.into()]
    }));
    let named = open.iter().map(|(item, _, (_, units))| format!("{item} ({})", amount(*units)));
    let listed = some_of(named, MOST_NAMED);
    (!open.is_empty()).then(|| format!("Orders that are under way become receipts: {listed}."))
}

fn write_opening(item: &Item, at: usize, (stock, elapsed): (f64, usize), rest: &mut Book) {
    if item.step_of.is_some() {
        for (place, operation) in item.operations.iter().enumerate() {
            let waiting = (place == 0 && stock > 0.0).then_some(stock);
            rest.sheet_mut(&OPERATIONS).set(operation.row, "initial_wip", waiting.into());
        }
        return;
    }
    let items = rest.sheet_mut(&ITEMS);
    let buildup = items.cell(at, "safety_buildup").number().map(|steps| steps - elapsed as f64);
    items.set(at, "initial_stock", stock.into());
    items.set(at, "safety_buildup", buildup.filter(|&steps| steps > 1.0).into());
    if item.initial_backlog > 0.0 {
        items.set(at, "initial_backlog", Cell::Empty);
    }
}

/// Order lines stay lines. The rest is the opening backlog, if the kind has one.
fn write_owed(factory: &Factory, at: usize, (units, elapsed): (f64, usize), rest: &mut Book) {
    let units = factory.goals.carry_lines(at, elapsed, units, rest);
    let items = rest.sheet_mut(&ITEMS);
    if units > 0.0 && items.find("initial_backlog").is_some() {
        items.set(at, "initial_backlog", units.into());
    } else if units > 0.0 {
        let (item, first) = (&factory.items[at].name, &factory.periods[elapsed]);
        rest.sheet_mut(&DEMAND).rows.push(vec![item.into(), first.into(), units.into()]);
    }
}
