//! A plan beside one that was made without knowing of ageing, or of how setup times vary.

use crate::kind::Kind;
use crate::production::methods::{quick_plan, with_best_withdrawals};
use crate::production::{Instance, Plan};
use crate::report::format::{money, percent, signed_money};
use crate::report::{Figure, Listing, View};

pub(super) fn blind_to_ageing(instance: &Instance, plan: &Plan) -> View {
    let other =
        quick_plan(&instance.without_ageing()).map(|plan| with_best_withdrawals(instance, plan));
    compare(
        View::new("blind", "A plan blind to ageing", ""),
        "as if nothing aged",
        instance,
        plan,
        other,
    )
}

pub(super) fn on_mean_setups(instance: &Instance, plan: &Plan) -> View {
    let other = quick_plan(&instance.with_mean_setups());
    compare(
        View::new("means", "A plan on mean setup times", ""),
        "as if every setup took its mean time",
        instance,
        plan,
        other,
    )
}

fn compare(
    mut view: View,
    as_if: &str,
    instance: &Instance,
    plan: &Plan,
    other: Option<Plan>,
) -> View {
    let Some(other) = other.map(|other| instance.check(&other)) else {
        view.note = format!("A short search for a plan {as_if} found none.");
        return view;
    };
    let lead = format!("The other plan comes from a short search {as_if}.");
    if !other.passes() {
        view.note =
            format!("{lead} It could not be carried out, so it has no cost. It fails here:");
        let rows = other.violations.iter().take(5).map(|violation| vec![violation.describe()]);
        return view.showing([Figure::Listing(Listing::new(&["Failure"], &[], rows.collect()))]);
    }
    let own = instance.check(plan);
    let saving = other.cost() - own.cost();
    view.note = match saving > 1e-9 * other.cost() {
        true => format!(
            "{lead} Its true cost is {}, so this plan saves {} ({}).",
            money(other.cost()),
            money(saving),
            percent(saving / other.cost(), 1)
        ),
        false => format!(
            "{lead} Its true cost is {}, so this plan saves nothing against it.",
            money(other.cost())
        ),
    };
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
    view.showing([Figure::Listing(Listing::new(
        &["Cause"],
        &["This plan", "The other", "Difference"],
        rows.collect(),
    ))])
}
