//! A plan beside one that was made without knowing of ageing, or of how setup times vary.

use crate::kind::Kind;
use crate::production::methods::{quick_plan, with_best_withdrawals, with_waste_replaced};
use crate::production::{Instance, Plan};
use crate::report::format::{money, percent, signed_money};
use crate::report::{Figure, Listing, Verdict, View};

const MOST_FAILURES: usize = 5;

pub(super) fn blind_to_ageing(instance: &Instance, plan: &Plan) -> View {
    let (mut view, other) = searched(
        "blind",
        "A plan blind to ageing",
        "as if nothing aged",
        &instance.without_ageing(),
    );
    let Some(other) = other else { return view };
    let judge = |other: Plan| instance.check(&with_best_withdrawals(instance, other));
    let as_planned = judge(other.clone());
    if as_planned.passes() {
        return compare(view, "Its true cost is", instance.check(plan), as_planned);
    }
    view.note += " It could not be carried out.";
    let rows = as_planned
        .violations
        .iter()
        .take(MOST_FAILURES)
        .map(|violation| vec![violation.describe()]);
    view.figures.push(Figure::Listing(Listing::new(&["Where it fails"], &[], rows.collect())));
    match judge(with_waste_replaced(instance, &other)) {
        rescued if rescued.passes() => compare(
            view,
            "With what is gone replaced just in time, it costs",
            instance.check(plan),
            rescued,
        ),
        _ => view,
    }
}

pub(super) fn on_mean_setups(instance: &Instance, plan: &Plan) -> View {
    match searched(
        "means",
        "A plan on mean setup times",
        "as if every setup took its mean time",
        &instance.with_mean_setups(),
    ) {
        (view, Some(other)) => {
            compare(view, "Its true cost is", instance.check(plan), instance.check(&other))
        }
        (view, None) => view,
    }
}

fn searched(id: &str, title: &str, as_if: &str, surrogate: &Instance) -> (View, Option<Plan>) {
    let other = quick_plan(surrogate);
    let note = match other {
        Some(_) => format!("The other plan comes from a short search {as_if}."),
        None => format!("A short search for a plan {as_if} found none."),
    };
    (View::new(id, title, &note), other)
}

fn compare(mut view: View, lead: &str, own: Verdict, other: Verdict) -> View {
    let saving = other.cost() - own.cost();
    let saved = match saving > 1e-9 * other.cost() {
        true => format!("{} ({})", money(saving), percent(saving / other.cost(), 1)),
        false => "nothing against it".to_owned(),
    };
    view.note += &format!(" {lead} {}, so this plan saves {saved}.", money(other.cost()));
    let causes =
        own.costs.iter().zip(&other.costs).map(|(&(cause, own), &(_, other))| (cause, own, other));
    let rows = causes.filter(|(_, own, other)| own.max(*other) > 0.005).chain([(
        "Total",
        own.cost(),
        other.cost(),
    )]);
    let rows = rows.map(|(cause, own, other)| {
        vec![cause.to_owned(), money(own), money(other), signed_money(other - own)]
    });
    view.figures.push(Figure::Listing(Listing::new(
        &["Cause"],
        &["This plan", "The other", "Difference"],
        rows.collect(),
    )));
    view
}
