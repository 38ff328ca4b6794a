//! Whether an item is made or bought, and on which supplier's terms.

use super::{clear, groups_by, name, names_in, number, rows_by};
use crate::tables::import::Intake;
use crate::tables::import::states::drop_rows;
use crate::tables::spelling::heading::words;
use crate::tables::spelling::state::yes_or_no;
use crate::tables::spelling::words::list;
use crate::tables::{
    Findings, InputError, LEFT_OUT, Question, SKIP, Sheet, quote, some_of, without_noise,
};
use std::collections::HashSet;

const TERMS: [&str; 5] = ["purchase_price", "lead_time", "min_lot", "lot_multiple", "order_cost"];
const MADE: &[&str] = list!(
    "make made m manufacture manufactured manufacturing produce produced production prod assembly \
     in e eigen eigenfertigung fertigung fabrique fabricado fabricar"
);
const BOUGHT: &[&str] = list!(
    "buy bought b p purchase purchased external f fremd fremdbezug fremdbeschaffung kauf kaufteil \
     zukauf einkauf achat achete compra comprado comprar acquisto inkoop"
);
/// The resource of what is made without a routing.
const NOWHERE: &str = "No work centre";

/// Asks before a rule that the files hold is left out. `place` has no cause yet.
pub(super) fn leave_out(rule: &str, place: InputError, findings: &mut Findings) {
    let cause = format!("Lotwise does not plan with {rule}");
    let table = place.table.clone().unwrap_or_default();
    let error = InputError { cause, remedy: "Remove them from the file.".to_owned(), ..place };
    let topic = format!("rule:{}", words(rule).join("_"));
    findings.ask(Question::new(topic, error, [(SKIP, "Plan without them")]));
    findings.assume(format!("{LEFT_OUT}{rule} ({table})."));
}

pub(super) fn take_suppliers(intake: &mut Intake) {
    let Intake { sheets, findings, .. } = intake;
    // In sequencing, a minimum is one of runs.
    let buys_in_lots = sheets.knows("items", "lot_multiple");
    sheets.edit("items", |items, others| {
        let (offers, rows) = (others.get("suppliers"), rows_by(items, "item"));
        for all in groups_by(offers, "item") {
            let (offer, Some(&item)) =
                (chosen_offer(offers, &all, findings), rows.get(&name(offers, all[0], "item")))
            else {
                continue;
            };
            for term in TERMS {
                let Some(mut figure) = number(offers, offer, term) else { continue };
                if term == "purchase_price" {
                    figure =
                        without_noise(figure / number(offers, offer, "price_per").unwrap_or(1.0));
                }
                if term == "purchase_price" || buys_in_lots {
                    items.put(item, term, figure);
                } else if figure > 0.0 {
                    leave_out(
                        &format!("a supplier's {}", term.replace('_', " ")),
                        offers.error_in(offer, term, String::new(), ""),
                        findings,
                    );
                }
            }
            if items.cell(item, "purchase_price").is_empty() {
                items.put(item, "purchase_price", value(items, item).unwrap_or(0.0));
            }
        }
    });
}

/// The preferred or first supplier's row for the smallest quantity.
fn chosen_offer(offers: &Sheet, rows: &[usize], findings: &mut Findings) -> usize {
    let preferred =
        rows.iter().find(|&&row| yes_or_no(&name(offers, row, "preferred")) == Some(true));
    let supplier = name(offers, *preferred.unwrap_or(&rows[0]), "supplier");
    let (own, others): (Vec<usize>, Vec<usize>) =
        rows.iter().partition(|&&row| name(offers, row, "supplier") == supplier);
    let from = |row: &usize| {
        number(offers, *row, "from_quantity").or(number(offers, *row, "min_lot")).unwrap_or(0.0)
    };
    for (rule, row) in [("second suppliers", others.first()), ("price breaks", own.get(1))] {
        row.into_iter().for_each(|&row| {
            leave_out(rule, offers.error_in(row, "item", String::new(), ""), findings)
        });
    }
    own.iter().copied().min_by(|one, other| from(one).total_cmp(&from(other))).unwrap_or(rows[0])
}

/// What one unit is worth.
pub(super) fn value(items: &Sheet, row: usize) -> Option<f64> {
    let cost = number(items, row, "unit_cost")
        .map(|cost| cost / number(items, row, "price_per").unwrap_or(1.0));
    cost.map(without_noise).or(number(items, row, "purchase_price"))
}

pub(super) fn make_or_buy(intake: &mut Intake) {
    let Intake { sheets, findings, .. } = intake;
    let items = sheets.get("items");
    if !sheets.knows("items", "purchase_price")
        || !(items.fills("make_or_buy") || items.fills("unit_cost"))
    {
        return;
    }
    let (routed, parents) =
        (names_in(sheets.get("operations"), "item"), names_in(sheets.get("bom"), "parent"));
    let (mut bought, mut priced, mut unrouted) = (HashSet::new(), Vec::new(), Vec::new());
    sheets.edit("items", |items, _| {
        for row in 0..items.rows.len() {
            let (item, stated) = (name(items, row, "item"), is_bought(items, row, findings));
            let has_price = !items.cell(row, "purchase_price").is_empty();
            match stated.unwrap_or(!routed.contains(&item) && !parents.contains(&item)) {
                true if !has_price => {
                    items.put(row, "purchase_price", value(items, row).unwrap_or(0.0));
                    priced.push(quote(&item));
                }
                false if !routed.contains(&item) && (stated.is_some() || !has_price) => {
                    unrouted.push(row)
                }
                _ => {}
            }
            match stated {
                Some(true) => _ = bought.insert(item),
                Some(false) => ["purchase_price", "order_cost"]
                    .into_iter()
                    .for_each(|it| clear(items, row, it)),
                None => {}
            }
        }
    });
    if !priced.is_empty() {
        findings.assume(format!(
            "Bought at their unit cost, or at 0 without one: {}.",
            some_of(priced, 5)
        ));
    }
    sheets.edit("operations", |operations, _| {
        drop_rows(operations, findings, |it, row| {
            bought.contains(&name(it, row, "item")).then(|| "of items that are bought".to_owned())
        });
    });
    make_nowhere(intake, &unrouted);
}

/// `None` if the row does not say, or allows both.
fn is_bought(items: &Sheet, row: usize, findings: &mut Findings) -> Option<bool> {
    let text = Some(name(items, row, "make_or_buy")).filter(|text| !text.is_empty())?;
    let has = |list: &[&str]| words(&text).iter().any(|word| list.contains(&word.as_str()));
    match (has(MADE), has(BOUGHT)) {
        (true, true) => None,
        (false, false) => {
            let error = items.error_in(
                row,
                "make_or_buy",
                format!("it is not plain whether {} is made or bought", quote(&text)),
                "Write Make or Buy.",
            );
            let choices = [
                ("either", "It is made if it has a routing"),
                ("make", "It is made"),
                ("buy", "It is bought"),
            ];
            let answer = findings.ask(Question::new(format!("source:{text}"), error, choices));
            (answer != "either").then_some(answer == "buy")
        }
        (_, is_bought) => Some(is_bought),
    }
}

/// A kit or a phantom is made without a routing.
fn make_nowhere(intake: &mut Intake, rows: &[usize]) {
    let (items, Some(&first)) = (intake.sheets.get("items"), rows.first()) else { return };
    let names: Vec<_> = rows.iter().map(|&row| items.cell(row, "item").clone()).collect();
    let cause =
        format!("no routing is given for {}", some_of(names.iter().map(|it| quote(&it.text())), 3));
    let choices =
        [("free", "Such items take no time on any resource"), (SKIP, "They cannot be made")];
    if intake.findings.ask(Question::new(
        "unrouted",
        items.error_in(first, "item", cause, "Add an operation for each."),
        choices,
    )) == SKIP
    {
        return;
    }
    // Sequencing needs every run to take some time.
    let time = if intake.sheets.knows("operations", "route_step") { 1e-9 } else { 0.0 };
    intake
        .sheets
        .edit("resources", |resources, _| _ = resources.push([("resource", NOWHERE.into())]));
    intake.sheets.edit("capacity", |capacity, _| {
        for period in &intake.timeline.periods {
            capacity.push([
                ("resource", NOWHERE.into()),
                ("period", (&**period).into()),
                ("time", 1.0.into()),
            ]);
        }
    });
    intake.sheets.edit("operations", |operations, _| {
        names.into_iter().for_each(|item| {
            _ = operations.push([
                ("item", item),
                ("resource", NOWHERE.into()),
                ("unit_time", time.into()),
            ])
        });
    });
}
