//! Random models, held against microlp.

use super::{BranchAndBound, Cut, Lp, LpEnd};
use crate::engine::linear::{LinearModel, MipEnd, MipRun, Relation, Variable};
use crate::engine::{Budget, Incumbent, Random, Search};
use crate::report::Verdict;

fn random_terms(variables: usize, random: &mut Random) -> Vec<(Variable, f64)> {
    (0..variables)
        .map(|at| (Variable(at), if random.chance(0.4) { random.whole(-3, 5) as f64 } else { 0.0 }))
        .collect()
}

fn random_model(whole_share: f64, random: &mut Random) -> LinearModel {
    let mut model = LinearModel { fixed_cost: 1_000.0, ..LinearModel::default() };
    for _ in 0..random.whole(3, 14) {
        let (cost, upper) = (random.whole(-4, 9) as f64, random.whole(1, 8) as f64);
        if random.chance(whole_share) {
            model.add_integer(String::new(), cost, upper);
        } else {
            model.add_continuous(String::new(), cost, upper);
        }
    }
    for _ in 0..random.whole(1, 10) {
        let relation = if random.chance(0.25) { Relation::Equal } else { Relation::AtMost };
        let terms = random_terms(model.variables.len(), random);
        model.add_row(String::new(), terms, relation, random.whole(-2, 20) as f64);
    }
    model
}

fn with_search<T>(run: impl FnOnce(&mut Search<f64>) -> T) -> T {
    let check = |cost: &f64| Verdict { costs: vec![("all", *cost)], ..Verdict::default() };
    let mut ignore = |_: &Incumbent<f64>| {};
    run(&mut Search::new(Budget::new(None, Some(10_000)), Random::new(1), &check, &mut ignore))
}

fn by_microlp(model: &LinearModel) -> Option<f64> {
    let cost = |values: &[f64]| {
        model.fixed_cost
            + model.variables.iter().zip(values).map(|(it, value)| it.cost * value).sum::<f64>()
    };
    with_search(|search| {
        let end =
            MipRun { model, start: Vec::new(), most_steps: u64::MAX, to_plan: &cost }.run(search);
        (end != MipEnd::Infeasible).then(|| search.incumbent().cost())
    })
}

fn assert_same(own: Option<f64>, other: Option<f64>, seed: u64) {
    assert!(
        (own.unwrap_or(0.0) - other.unwrap_or(0.0)).abs() < 1e-3,
        "seed {seed}: {own:?} for {other:?}"
    );
}

fn optimum(lp: &mut Lp) -> Option<f64> {
    (lp.solve(f64::INFINITY, 1_000) == LpEnd::Optimal).then(|| lp.objective())
}

#[test]
fn trials_and_cuts_give_what_a_fresh_solve_gives() {
    let mut solved = 0;
    for seed in 0..400 {
        let random = &mut Random::new(seed);
        let mut model = random_model(0.0, random);
        let guess: Vec<_> =
            (0..model.variables.len()).filter(|_| random.chance(0.3)).map(Variable).collect();
        let mut lp = Lp::new(&model, &guess);
        assert_same(optimum(&mut lp), by_microlp(&model), seed);
        while optimum(&mut lp).is_some() && random.chance(0.9) {
            let (mut changed, variable) =
                (model.clone(), Variable(random.below(model.variables.len())));
            let value = (random.share() * model.upper(variable)).round();
            changed.fix(variable, value);
            lp.begin_trial();
            lp.fix(variable, value);
            assert_same(optimum(&mut lp), by_microlp(&changed), seed);
            if random.chance(0.3) {
                lp.refactorize();
            }
            lp.undo_trial();
            assert_same(Some(lp.objective()), by_microlp(&model), seed);
            solved += 1;
        }
        let (first, terms) = (model.row_count(), random_terms(model.variables.len(), random));
        model.at_most(String::new(), terms.clone(), 3.0);
        lp.add_cuts(&[Cut { terms: Vec::new(), limit: 1.0 }, Cut { terms, limit: 3.0 }]);
        if optimum(&mut lp).is_some() {
            lp.drop_slack_cuts(first);
        }
        assert_same(optimum(&mut lp).map(|_| lp.proved_bound()), by_microlp(&model), seed);
    }
    assert!(solved > 1_000, "too few models were feasible: {solved}");
}

#[test]
fn the_tree_finds_the_optimum_with_whole_variables() {
    for seed in 0..400 {
        let model = random_model(0.6, &mut Random::new(seed));
        let integers: Vec<_> = (0..model.variables.len())
            .filter(|&at| model.variables[at].is_integer)
            .map(Variable)
            .collect();
        let branch_and_bound = BranchAndBound {
            integers: &integers,
            cutoff: f64::INFINITY,
            most_nodes: 100_000,
            until: 1.0,
            insists: false,
        };
        let result =
            with_search(|search| branch_and_bound.explore(&mut Lp::new(&model, &[]), search));
        assert!(result.is_complete);
        assert_same(result.best.map(|best| best.cost), by_microlp(&model), seed);
    }
}
