//! The room in the warehouse, and what may be left at the end.

use super::of_good;
use crate::factory::ledger::Ledger;
use crate::report::Verdict;
use crate::report::format::labelled;
use crate::sequencing::Instance;

pub(super) fn check(
    instance: &Instance,
    (ledger, on_hand): (&Ledger, &[Vec<f64>]),
    verdict: &mut Verdict,
) {
    for (period, &room) in instance.warehouse.by_period.iter().enumerate() {
        let stored: f64 = on_hand.iter().map(|stock| stock[period]).sum();
        if verdict.exceeds(stored, room) {
            let place = labelled("period", &instance.periods[period]);
            verdict.reject(
                "warehouse",
                place,
                "{actual} are stored, and {limit} fit",
                (stored, room),
            );
        }
    }
    let last = instance.periods.len() - 1;
    for (at, item) in
        instance.items.iter().enumerate().filter(|_| !instance.settings.allows_final_surplus)
    {
        let [received, due, used] =
            [&item.receipts, &item.demand, &ledger.flows[at].used].map(|it| it.iter().sum::<f64>());
        let (stock, most) = (
            ledger.stock[at][last],
            item.safety_stock[last].max(item.initial_stock + received - due),
        );
        if verdict.is_beyond(stock - most, due + used + item.safety_stock[last]) {
            let wording = "{actual} are left at the end, and the most is {limit}";
            verdict.reject("final surplus", of_good(instance, at, last), wording, (stock, most));
        }
    }
}
