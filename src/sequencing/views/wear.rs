//! The wear with its maintenance, and what planning the two apart would cost.

use super::{resource_names, spans, task_words, time_words};
use crate::report::format::{amount, labelled, money, percent};
use crate::report::{Choices, Figure, Listing, Trace, View};
use crate::sequencing::loading::wear_after_each;
use crate::sequencing::plan::Task;
use crate::sequencing::{Instance, Plan, check, methods};

const RESOURCES_PER_PAGE: usize = 4;

pub(super) fn wear(instance: &Instance, plan: &Plan, choices: &Choices) -> View {
    let mut view = View::new(
        "wear",
        "Wear and maintenance",
        "Each run adds wear, and at the line the resource must stop.",
    );
    let names = resource_names(instance);
    let worn: Vec<_> = instance
        .machines
        .iter()
        .enumerate()
        .filter_map(|(at, it)| Some((at, it.maintenance?)))
        .collect();
    let page = view.choose_page(
        "Resources",
        &worn.iter().map(|it| names[it.0].as_str()).collect::<Vec<_>>(),
        RESOURCES_PER_PAGE,
        choices,
    );
    view.showing(worn[page].iter().map(|&(at, maintenance)| {
        let (mut points, mut marks, mut before) =
            (vec![(0, 0.0, maintenance.initial_wear)], Vec::new(), maintenance.initial_wear);
        for (activity, wear) in wear_after_each(instance, plan, at) {
            let period = activity.period;
            if matches!(activity.task, Task::Maintenance { .. }) {
                let when = format!(
                    "{}, {}",
                    labelled("Period", &instance.periods[period]),
                    time_words(instance, period, activity.start)
                );
                marks.push((
                    points.len(),
                    format!(
                        "{}\n{when}\nWear from {} to {}",
                        task_words(instance, activity),
                        amount(before),
                        amount(wear)
                    ),
                ));
            }
            if wear != before || marks.last().is_some_and(|mark| mark.0 == points.len()) {
                points.extend([(period, activity.start, before), (period, activity.end, wear)]);
            }
            before = wear;
        }
        let last = instance.periods.len() - 1;
        points.push((last, instance.period_length(last), before));
        let (title, periods) = (names[at].clone(), spans(instance, plan, 0..last + 1));
        Figure::Trace(Trace {
            title,
            unit: "wear".to_owned(),
            periods,
            points,
            marks,
            limit: maintenance.wear_limit,
        })
    }))
}

pub(super) fn planned_apart(instance: &Instance, plan: &Plan) -> View {
    let method = "Apart, a short search plans the runs as if nothing wore. Maintenance then goes in where it is due, and the lots are fitted to it.";
    let view = |finding: &str| {
        View::new("apart", "Against planning maintenance apart", &format!("{finding} {method}"))
    };
    let Some(apart) = methods::with_maintenance_planned_apart(instance, plan) else {
        let listing = Listing::default()
            .if_empty("The runs leave no room for the maintenance that they need.");
        return view("Planning them apart gives no plan that can be run.")
            .showing([Figure::Listing(listing)]);
    };
    let [own, other] = [plan, &apart].map(|plan| check::check(instance, plan));
    let causes = own
        .costs
        .iter()
        .zip(&other.costs)
        .map(|(own, other)| (own.0, own.1, other.1))
        .filter(|it| it.1 + it.2 > 0.0);
    let mut rows: Vec<_> = causes
        .chain([("Total", own.cost(), other.cost())])
        .map(|it| vec![it.0.to_owned(), money(it.1), money(it.2)])
        .collect();
    let due: f64 = instance.items.iter().flat_map(|good| &good.demand).sum();
    let [bought, bought_apart] =
        [plan, &apart].map(|plan| plan.purchases.iter().map(|it| it.quantity).sum::<f64>() / due);
    rows.extend(
        (bought + bought_apart > 0.0).then(|| {
            vec!["Share bought in".to_owned(), percent(bought, 2), percent(bought_apart, 2)]
        }),
    );
    let saving = other.cost() - own.cost();
    let finding = match saving > 0.005 {
        true => format!(
            "Planning them together saves {} ({}).",
            money(saving),
            percent(saving / other.cost(), 1)
        ),
        false => "This plan saves nothing against it.".to_owned(),
    };
    view(&finding).showing([Figure::Listing(Listing::new(&["Cost"], &["Together", "Apart"], rows))])
}
