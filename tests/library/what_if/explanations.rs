use super::*;
use lotwise::internal::catalogue::example;
use lotwise::internal::protocol::change::Amount;
use lotwise::internal::what_if::inspect::inspect;
use lotwise::internal::what_if::{bottlenecks, change};
use lotwise::internal::{Summary, present, protocol};

#[test]
fn a_lot_names_the_demand_that_it_serves_and_the_saving_or_limit_behind_it() {
    let explained = |capacity: f64, setup_cost: f64, demand: &[f64]| {
        let (_, planned) =
            planned(&read(&one_machine(capacity, &[(1.0, 0.0, setup_cost, demand)])));
        inspect(&planned, &lot("1")).unwrap().remove(0)
    };
    let joined = explained(100.0, 30.0, &[10.0, 15.0, 50.0]);
    assert_eq!(
        joined.serves,
        [("Demand of period 1".to_owned(), 10.0), ("Demand of period 2".to_owned(), 15.0)]
    );
    assert!(
        joined.reasons[1].starts_with(
            "Saving: 15 for period 2 are made early, at 15 for holding. On time, they would add 30"
        ),
        "{joined:?}"
    );
    let pushed = explained(40.0, 0.0, &[10.0, 55.0]);
    assert_eq!(
        pushed.reasons[1],
        "Limit: 15 for period 2 are made early, since they need 15 time units, and line has 0 free in period 2."
    );
}

#[test]
fn every_row_and_cell_that_can_be_clicked_is_explained_and_its_units_add_up() {
    for instance in EXAMPLES.map(|id| example(id).unwrap()) {
        let ((plan, planned), mut subjects) = (planned(&instance), Vec::new());
        for figure in present::all_views(&plan).unwrap().into_iter().flat_map(|view| view.figures) {
            match figure {
                Figure::Listing(listing) => subjects.extend(listing.subjects),
                Figure::Grid(grid) => subjects.extend(
                    grid.columns
                        .iter()
                        .map(|period| grid.rows[0].subject.clone().unwrap().with("period", period)),
                ),
                _ => {}
            }
        }
        assert!(subjects.len() > 50);
        for found in subjects.iter().map(|subject| inspect(&planned, subject).unwrap()) {
            assert!(!found.is_empty());
            for decision in found {
                let served: f64 = decision.serves.iter().map(|(_, units)| units).sum();
                assert!(
                    !decision.reasons.is_empty()
                        && (decision.subject.sort == "loads"
                            || is_close(served, decision.quantity)),
                    "{decision:?}"
                );
            }
        }
    }
}

#[test]
fn a_bottleneck_is_listed_with_what_more_of_it_saves() {
    let instance = read(&one_machine(40.0, &[(2.0, 0.0, 0.0, &[10.0, 55.0])]));
    let ((plan, planned), more) = (planned(&instance), Amount::ByPercent(10.0));
    let line = bottlenecks::candidates(&planned).remove(0);
    let enlarged =
        solve(&change::changed(&instance, &[(line.capacity.clone(), more)]).unwrap(), "auto", 50);
    let view = protocol::bottlenecks::view(
        more,
        Summary::of(&plan),
        &[(line, Some(Summary::of(&enlarged).clone()))],
    );
    assert!(listed(&view)[0].starts_with("line|1|81%|8|"), "{view:?}");
}
