//! Chen's variable neighbourhood search. An LP that may flip only a few setups shows which are in
//! doubt. Those are solved anew, and a shake forces some of them the other way.

use super::{fix_and_optimize, on_relaxation};
use crate::engine::Search;
use crate::engine::linear::Variable;
use crate::engine::simplex::Cut;
use crate::production::methods::model::echelon::Form;
use crate::production::methods::neighbourhoods::Incumbent;
use crate::production::{Instance, Plan};

const MOST_FLIPS: usize = 10;
const MOST_ROUNDS_WITHOUT_GAIN: usize = 5 * MOST_FLIPS;

pub fn run(instance: &Instance, search: &mut Search<Plan>) {
    on_relaxation(instance, Some(Form::Improved), search, |relaxation, search| {
        let Some(mut incumbent) = Incumbent::first(relaxation, search) else { return };
        fix_and_optimize::descend(&mut incumbent, search);
        let (mut best, mut failures) = (incumbent.solution.clone(), 0);
        while failures < MOST_ROUNDS_WITHOUT_GAIN && !search.is_over() {
            let flips = 1 + failures % MOST_FLIPS;
            shake(&mut incumbent, flips, search);
            descend(&mut incumbent, flips, search);
            if incumbent.solution.cost < best.cost * (1.0 - 1e-6) {
                (best, failures) = (incumbent.solution.clone(), 0);
            } else {
                (incumbent.solution, failures) = (best.clone(), failures + 1);
                incumbent.fix_all();
            }
        }
    });
}

/// The slots, with their setups, that the LP changes when it may flip about twice this many.
fn in_doubt(
    incumbent: &Incumbent,
    flips: usize,
    search: &mut Search<Plan>,
) -> Vec<(usize, Variable)> {
    let (model, mut lp) = (&incumbent.relaxation.model, incumbent.relaxation.lp.clone());
    let value = |setup: Variable| setup.value(&incumbent.solution.values).round();
    incumbent
        .relaxation
        .integers
        .iter()
        .for_each(|&whole| lp.set_bounds(whole, 0.0, model.linear.upper(whole)));
    let mut setups: Vec<_> =
        (0..model.slots.len()).filter_map(|slot| Some((slot, model.gate(slot).next()?))).collect();
    setups.sort_by_key(|&(_, setup)| setup);
    setups.dedup_by_key(|&mut (_, setup)| setup);
    let terms = setups.iter().map(|&(_, setup)| (setup, 1.0 - 2.0 * value(setup))).collect();
    lp.add_cuts(&[Cut {
        terms,
        limit: 2.0 * (flips + 1) as f64
            - setups.iter().map(|&(_, setup)| value(setup)).sum::<f64>(),
    }]);
    lp.solve_in(f64::INFINITY, search);
    setups.retain(|&(_, setup)| (lp.value(setup) - value(setup)).abs() > 0.01);
    setups
}

fn to_free(
    incumbent: &Incumbent,
    slot: usize,
    doubts: &[(usize, Variable)],
    tabu: &[Variable],
) -> Vec<Variable> {
    let mut free = incumbent.around(slot);
    free.extend(doubts.iter().map(|&(_, setup)| setup));
    free.sort_unstable();
    free.dedup();
    free.retain(|variable| !tabu.contains(variable));
    free
}

fn descend(incumbent: &mut Incumbent, flips: usize, search: &mut Search<Plan>) {
    let (mut doubts, mut failures) = (in_doubt(incumbent, flips, search), 0);
    while failures < doubts.len() && !search.is_over() {
        let free = to_free(incumbent, doubts[search.random.below(doubts.len())].0, &doubts, &[]);
        failures += 1;
        if incumbent.solve_anew(&free, incumbent.solution.cost, search) {
            (doubts, failures) = (in_doubt(incumbent, flips, search), 0);
        }
    }
}

fn shake(incumbent: &mut Incumbent, flips: usize, search: &mut Search<Plan>) {
    let (mut tabu, slots) = (Vec::new(), incumbent.relaxation.model.slots.len());
    for _ in 0..(5 * flips).min(slots) {
        let (slot, model) = (search.random.below(slots), &incumbent.relaxation.model);
        let Some(setup) = model
            .gate(slot)
            .next()
            .filter(|setup| !tabu.contains(setup) && model.linear.upper(*setup) > 0.0)
        else {
            continue;
        };
        if tabu.len() == flips || search.is_over() {
            return;
        }
        tabu.push(setup);
        let free = to_free(incumbent, slot, &in_doubt(incumbent, flips, search), &tabu);
        let value = setup.value(&incumbent.solution.values).round();
        incumbent.relaxation.lp.fix(setup, 1.0 - value);
        if !incumbent.solve_anew(&free, f64::INFINITY, search) {
            incumbent.relaxation.lp.fix(setup, value);
            tabu.pop();
        }
    }
}
