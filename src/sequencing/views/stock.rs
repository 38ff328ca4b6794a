//! Stock over time, and what is bought.

use crate::report::format::{amount, labelled, money};
use crate::report::{Bars, Choices, Figure, Listing, Series, Subject, Tone, View};
use crate::sequencing::ledger::Ledger;
use crate::sequencing::plan::Purchase;
use crate::sequencing::schema::PURCHASE;
use crate::sequencing::{Instance, Plan};

pub(super) fn stock(instance: &Instance, ledger: &Ledger, choices: &Choices) -> View {
    let mut view = View::new(
        "stock",
        "Stock and backlog",
        "At the end of each period. Backlog, if any, points down.",
    );
    let names = instance.goods.iter().map(|good| labelled("Item", &good.name));
    let chosen =
        view.choose("Item", ["All items".to_owned()].into_iter().chain(names).collect(), choices);
    let shown = if chosen == 0 { &ledger.stock[..] } else { &ledger.stock[chosen - 1..chosen] };
    let series = |name: &str, tone: Tone, part: fn(f64, f64) -> f64| {
        Series::new(
            name,
            tone,
            (0..instance.periods.len()).map(|at| shown.iter().map(|it| part(it[at], 0.0)).sum()),
        )
    };
    let series =
        vec![series("Stock", Tone::Main, f64::max), series("Backlog", Tone::Warning, f64::min)];
    let (bars, room) =
        (Bars::new("", "units", &instance.periods, series), instance.settings.warehouse_capacity);
    let is_limited = chosen == 0 && room.is_finite();
    view.showing([Figure::Bars(if is_limited {
        bars.against("Warehouse", instance.warehouse.by_period.clone())
    } else {
        bars
    })])
}

pub(super) fn purchases(instance: &Instance, plan: &Plan) -> Option<View> {
    let line = |it: &Purchase| {
        let (good, period) = (&instance.goods[it.item], &instance.periods[it.period]);
        let row = vec![
            period.clone(),
            good.name.clone(),
            amount(it.quantity),
            money(it.quantity * good.purchase_price.unwrap_or(0.0)),
        ];
        (row, Subject::new(PURCHASE.word).with("item", &good.name).with("period", period))
    };
    let (rows, subjects) = plan.purchases.iter().map(line).unzip();
    let listing = Listing::new(&["Period", "Item"], &["Units", "Cost"], rows).about(subjects);
    let view =
        View::new("purchases", "What to buy in", "Each purchase is there when its period begins.");
    (!plan.purchases.is_empty()).then(|| view.showing([Figure::Listing(listing)]).printable())
}
