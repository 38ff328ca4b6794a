//! Every method on the gallery, and the generators at their edges.

use super::*;
use lotwise::internal::catalogue::{about, example, generate};
use lotwise::internal::{Choices, present};

#[test]
fn each_papers_method_plans_its_own_example_and_repeats_itself() {
    for (method, id, work) in [
        ("fix-and-optimize", "worn-tool", 600),
        ("benders", "same-day", 600),
        ("backward-sampling", "moulders", 100),
        ("production-shifting", "routes", 100),
        ("line-decomposition", "flavours", 400),
    ] {
        let instance = example(id).unwrap();
        let (plan, by_rule) = (solve(&instance, method, work), solve(&instance, "earliest-due", 1));
        assert!(
            plan.cost().unwrap_or(f64::INFINITY) < by_rule.cost().unwrap_or(f64::INFINITY),
            "{method}"
        );
        assert_eq!(plan.to_json(), solve(&instance, method, work).to_json(), "{method}");
    }
}

#[test]
fn no_methods_bound_passes_another_methods_plan() {
    for entry in about("sequencing").unwrap().examples {
        let instance = example(entry.id).unwrap();
        let plans: Vec<_> =
            instance.methods().into_iter().map(|method| solve(&instance, method, 80)).collect();
        let least = plans.iter().filter_map(lotwise::Plan::cost).reduce(f64::min).unwrap();
        assert!(
            plans
                .iter()
                .all(|plan| plan.lower_bound().is_some_and(|bound| bound <= least * (1.0 + 1e-6))),
            "{}",
            entry.id
        );
    }
}

#[test]
fn plants_with_nothing_to_do_or_nothing_to_do_it_on_are_planned() {
    let idle = one_line(0.0, &[(1.0, 1.0, 1.0, &[0.0, 0.0])]);
    let bought = [
        ("/resources", json!([])),
        ("/capacity", json!([])),
        ("/operations", json!([])),
        ("/items/0/purchase_price", json!(2)),
    ];
    for (plant, cost) in
        [(idle, 0.0), (with_all(&one_line(5.0, &[(1.0, 1.0, 1.0, &[3.0, 1.0])]), &bought), 8.0)]
    {
        let instance = read(&plant);
        for method in instance.methods() {
            let plan = solve(&instance, method, 50);
            assert_eq!(plan.cost(), Some(cost), "{method}");
            assert!(
                !present::views(&instance, &plan.to_json(), &Choices::EVERYTHING)
                    .unwrap()
                    .is_empty()
            );
        }
    }
}

#[test]
fn the_generators_make_their_smallest_sizes_and_all_variants_of_wear() {
    for (generator, options) in [
        ("filling-lines", &[("items", "1"), ("lines", "3"), ("periods", "1")][..]),
        (
            "identical-machines",
            &[("items", "1"), ("machines", "1"), ("periods", "2"), ("utilisation", "0.3")],
        ),
        ("job-shop", &[("items", "1"), ("machines", "1"), ("periods", "1")]),
        ("timed-levels", &[("class", "B"), ("carry-over", "no")]),
    ] {
        assert!(
            solve(&generate(generator, 1, options).unwrap(), "auto", 100).cost().is_some(),
            "{generator}"
        );
    }
    for variant in 0..8 {
        let pick = |bit: u32, options: [&'static str; 2]| options[(variant >> bit) & 1];
        let options = [
            ("class", "A"),
            ("step", pick(0, ["100", "5"])),
            ("keeps-setup", pick(1, ["no", "yes"])),
            ("overlap", pick(2, ["no", "yes"])),
        ];
        let plan = solve(&generate("wear", 2, &options).unwrap(), "auto", 300);
        assert!(
            plan.cost().unwrap() < 1.3 * plan.lower_bound().unwrap(),
            "{options:?}: {:?} {:?}",
            plan.cost(),
            plan.lower_bound()
        );
    }
}

#[test]
fn plants_of_ten_times_the_papers_size_get_a_plan() {
    let sizes = [
        ("job-shop", &[("items", "140")][..], 200),
        ("identical-machines", &[("items", "150"), ("machines", "100")], 2_000),
    ];
    for (generator, options, work) in sizes {
        let plan = solve(&generate(generator, 1, options).unwrap(), "auto", work);
        assert!(plan.cost().is_some(), "{generator}");
    }
}
