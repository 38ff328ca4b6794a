//! A plan's lots against a demand that it was not made for: to stress it, and to roll it forward.

use super::schema::{DEMAND, ITEMS};
use super::{Instance, Plan};
use crate::kind::{Closing, Rehearsal, Shortage};
use crate::report::Listing;
use crate::report::format::amount;
use crate::tables::{Book, Cell, some_of};

/// By item and period.
fn made(instance: &Instance, plan: &Plan) -> Vec<Vec<f64>> {
    let mut made = vec![vec![0.0; instance.periods.len()]; instance.items.len()];
    plan.lots.iter().for_each(|lot| made[lot.item][lot.period] += lot.quantity);
    made
}

/// Without what is left over from the rounding of lots.
fn settled(stock: f64, due: f64) -> f64 {
    let round = (stock * 1e4).round() / 1e4;
    if (stock - round).abs() <= 1e-9 * due.max(1.0) { round + 0.0 } else { stock }
}

/// Demand that is not met waits for the next lot.
pub(super) fn rehearsal<'a>(instance: &'a Instance, plan: &Plan) -> Rehearsal<'a> {
    let made = made(instance, plan);
    Box::new(move |item, demand| {
        let (mut stock, mut due, mut cover) = (instance.items[item].initial_stock, 0.0, 0.0_f64);
        let late = |(made, &demand): (&f64, &f64)| {
            due += demand;
            stock = settled(stock + made - demand, due);
            cover = cover.max(-stock);
            (-stock).clamp(0.0, demand)
        };
        Shortage { units: made[item].iter().zip(demand).map(late).collect(), cover }
    })
}

pub(super) fn carry_over(
    instance: &Instance,
    plan: &Plan,
    elapsed: usize,
    rest: &mut Book,
) -> Closing {
    let (mut rows, mut owed) = (Vec::new(), Vec::new());
    let items = rest.sheet_mut(&ITEMS);
    let [stock_column, buildup_column] =
        ["initial_stock", "safety_buildup"].map(|column| items.position(column));
    for ((item, made), row) in instance.items.iter().zip(made(instance, plan)).zip(&mut items.rows)
    {
        let [made, due] = [&made, &item.demand].map(|series| series[..elapsed].iter().sum::<f64>());
        let closing = settled(item.initial_stock + made - due, due);
        row[stock_column] = closing.max(0.0).into();
        row[buildup_column] = row[buildup_column]
            .number()
            .map(|steps| steps - elapsed as f64)
            .filter(|&steps| steps > 1.0)
            .into();
        owed.extend((closing < 0.0).then_some((&item.name, -closing)));
        rows.push(
            [item.name.clone()]
                .into_iter()
                .chain([item.initial_stock, made, due, closing].map(amount))
                .collect(),
        );
    }
    let first = &instance.periods[elapsed];
    let backlog =
        owed.iter().map(|&(item, units)| vec![Cell::from(item), first.into(), units.into()]);
    rest.sheet_mut(&DEMAND).rows.extend(backlog);
    let listed =
        some_of(owed.iter().map(|(item, units)| format!("{item} ({})", amount(*units))), 5);
    let note = (!owed.is_empty())
        .then(|| format!("Demand that is still open is added to period {first}: {listed}."));
    Closing {
        balance: Listing::new(
            &["Item"],
            &["Opening stock", "Made", "Demand", "Closing stock"],
            rows,
        ),
        notes: note.into_iter().collect(),
    }
}
