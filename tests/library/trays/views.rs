//! What is shown of a plan, and what a click on it gives.

use super::*;
use lotwise::internal::what_if::{inspect, pins};
use lotwise::internal::{Choices, Figure, Listing, Subject, View, present};

fn view(instance: &Value, plan: &Value, id: &str) -> View {
    let views = present::views(&read(instance), &plan.to_string(), &Choices::EVERYTHING).unwrap();
    views.into_iter().find(|view| view.id == id).unwrap()
}

fn listing(view: &View, at: usize) -> &Listing {
    let Figure::Listing(listing) = &view.figures[at] else { panic!("no listing") };
    listing
}

#[test]
fn a_count_sheet_has_the_weight_with_the_container() {
    let instance =
        set(&with(&two_surgeries(), "/instruments/1/weight", json!(0.4)), "container_weight", 3);
    let sheets = view(&instance, &shared_plan(), "count-sheets");
    assert!(sheets.printable);
    assert_eq!(listing(&sheets, 0).title, "all: 3 instruments, 3.4 kg; own 2");
    assert_eq!(listing(&sheets, 0).rows[0], ["clamp", "1", "0.40", "50%", "☐"]);
    assert_eq!(
        listing(&view(&instance, &shared_plan(), "pick-lists"), 1).rows,
        [["all", "Tray", "1", "3", "☐"]]
    );
}

#[test]
fn unused_instruments_count_both_those_not_needed_and_those_not_taken() {
    let instance = with(&two_surgeries(), "/needs/1/use_share", json!(0.5));
    let unused = view(&instance, &shared_plan(), "unused");
    assert!(
        unused.note.contains("Of 12 instruments sterilized in trays, 5 (41.7%)"),
        "{}",
        unused.note
    );
    assert_eq!(listing(&unused, 0).rows[0], ["all", "clamp", "1", "3", "75%", "3"]);
}

#[test]
fn todays_trays_are_costed_with_what_they_never_use_and_the_rules_they_break() {
    let instance = with_todays_trays(&two_surgeries());
    let never = view(&instance, &shared_plan(), "never-used");
    assert_eq!(listing(&never, 0).rows, [["hernia set", "retractor", "1", "2", "100%", "2"]]);
    let compared = view(&instance, &shared_plan(), "before-after");
    assert_eq!(listing(&compared, 0).rows[0], ["Cost", "1,990", "1,042", "-47.6%"]);
    assert!(compared.note.contains("0 altered, 1 new, 2 retired"), "{}", compared.note);
    let lacking = view(
        &with(&instance, "/current_contents/1/quantity", json!(0)),
        &shared_plan(),
        "before-after",
    );
    assert_eq!(listing(&lacking, 1).rows, [["need", "clamp for hernia: 0 at hand, 1 needed"]]);
}

#[test]
fn copies_in_use_follow_the_calendar_and_the_matrix_shows_who_opens_what() {
    let instance = with(
        &with(&two_surgeries(), "/schedule/0/day", json!("Wed")),
        "/schedule/0/count",
        json!(1),
    );
    let Figure::Bars(bars) = &view(&instance, &shared_plan(), "copies").figures[0] else {
        panic!("no bars")
    };
    assert_eq!(bars.periods, ["Tue", "Wed"]);
    assert_eq!(
        (&bars.series[0].values[..], &bars.limit.as_ref().unwrap().values[..]),
        (&[2.0, 1.0][..], &[2.0, 2.0][..])
    );
    let Figure::Grid(grid) = &view(&instance, &shared_plan(), "matrix").figures[0] else {
        panic!("no grid")
    };
    let fills: Vec<f64> = grid.rows.iter().map(|row| row.cells[0].as_ref().unwrap().fill).collect();
    assert_eq!((&grid.columns[..], fills), (&["all".to_owned()][..], vec![2.0 / 3.0; 2]));
}

#[test]
fn a_click_on_any_part_of_a_tray_explains_it_and_pins_it_whole() {
    let unpinned = planned(&two_surgeries(), &shared_plan());
    let tray = Subject::new("tray").with("tray", "all");
    let content = Subject::new("content").with("tray", "all").with("instrument", "clamp");
    let assignment = Subject::new("assignment").with("surgery", "hernia").with("tray", "all");
    for (subject, quantity, words) in [
        (&tray, 2.0, "would need 4 copies"),
        (&content, 1.0, "by 1 of the 2"),
        (&assignment, 1.0, "2 instruments that the surgery needs, and 1 more"),
    ] {
        let found = &inspect::inspect(&unpinned, subject).unwrap()[0];
        assert!(
            found.quantity == quantity
                && !found.is_pinned
                && found.reasons.join(" ").contains(words),
            "{found:?}"
        );
        let pinned =
            parse(&pins::keep(&unpinned, &[(subject.clone(), quantity)]).unwrap().to_json());
        assert_eq!(rows(&pinned, "pins").len(), 6);
        assert!(
            inspect::inspect(&planned(&pinned, &shared_plan()), &content).unwrap()[0].is_pinned
        );
        assert_eq!(solve(&read(&set(&pinned, "tray_cost", 1)), "auto", 300).cost(), Some(94.0));
    }
}
