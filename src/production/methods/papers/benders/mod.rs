//! Bayley: Benders decomposition chooses the setups, an evolutionary search recombines its best
//! choices, and the two take turns. A subgradient search then raises the bound.

mod evolution;
mod master;
mod subgradient;

use super::on_relaxation;
use crate::engine::Search;
use crate::engine::linear::Variable;
use crate::engine::simplex::LpEnd;
use crate::production::methods::model::echelon::Form;
use crate::production::methods::relaxation::Relaxation;
use crate::production::{Instance, Plan};
use master::Master;

const ROUNDS: u32 = 5;
/// The rest is for the bound.
const SHARE_FOR_PLANS: f64 = 0.8;
const PATIENCE: u32 = 50;
const CLOSE_ENOUGH: f64 = 1.001;

/// Whether each setup is made, and what that costs. Infinite if no quantities fit.
#[derive(Clone)]
struct Choice {
    setups: Vec<bool>,
    cost: f64,
}

/// The LP that is left once the setups are fixed.
struct Subproblem<'a> {
    relaxation: Relaxation<'a>,
    /// The items', and then the families'.
    setups: Vec<Variable>,
    /// The positions of an item's setup and of the family's that it needs.
    kin: Vec<(usize, usize)>,
}

pub fn run(instance: &Instance, search: &mut Search<Plan>) {
    on_relaxation(instance, Some(Form::Transportation), search, |relaxation, search| {
        let (plant, first) = (relaxation.model.plant, search.budget.share_used());
        let mut subproblem = Subproblem::new(relaxation);
        let (mut master, mut choices) = (Master::new(&subproblem), Vec::new());
        let mut starts = vec![
            vec![false; subproblem.setups.len()],
            subproblem.rounded_from(0.1),
            subproblem.rounded_from(0.5),
        ];
        for round in 0..ROUNDS {
            let share = |part: f64| {
                first + (SHARE_FOR_PLANS - first) * (f64::from(round) + part) / f64::from(ROUNDS)
            };
            decompose(&mut subproblem, &mut master, starts, &mut choices, share(0.6), search);
            starts = evolution::evolve(&mut subproblem, &mut choices, share(1.0), search)
                .into_iter()
                .collect();
        }
        subgradient::raise_bound(plant, search);
    });
}

fn decompose(
    subproblem: &mut Subproblem,
    master: &mut Master,
    mut starts: Vec<Vec<bool>>,
    choices: &mut Vec<Choice>,
    until: f64,
    search: &mut Search<Plan>,
) {
    let mut stalls = 0;
    while stalls < PATIENCE
        && !search.is_past(until)
        && search.incumbent().cost() > CLOSE_ENOUGH * search.incumbent().bound
    {
        let Some(setups) = starts.pop().or_else(|| master.choose(until, search)) else { return };
        let before = search.incumbent().cost();
        let (choice, slopes) = subproblem.solve(setups, search);
        master.learn(&choice, &slopes);
        stalls = if search.incumbent().cost() < before { 0 } else { stalls + 1 };
        choices.push(choice);
    }
}

impl<'a> Subproblem<'a> {
    fn new(relaxation: Relaxation<'a>) -> Self {
        let (model, mut setups, mut kin) = (&relaxation.model, Vec::new(), Vec::new());
        let plant = model.plant;
        let own = || {
            model.slots.iter().enumerate().filter_map(|(slot, it)| {
                Some((slot, it.setup.filter(|&setup| model.linear.upper(setup) > 0.0)?))
            })
        };
        let first_family = own().count();
        for (slot, setup) in own() {
            let family =
                plant.route_at(slot).family().filter(|_| !plant.carries(slot / plant.periods));
            kin.extend(family.map(|family| {
                (setups.len(), first_family + family * plant.periods + slot % plant.periods)
            }));
            setups.push(setup);
        }
        setups.extend(model.family_setups.concat());
        Self { relaxation, setups, kin }
    }

    /// The setups that the solved LP has at this share or more.
    fn rounded_from(&self, share: f64) -> Vec<bool> {
        self.setups.iter().map(|&setup| self.relaxation.lp.value(setup) >= share).collect()
    }

    /// Offers the plan. Also returns what each setup would add to the cost, at least.
    fn solve(&mut self, setups: Vec<bool>, search: &mut Search<Plan>) -> (Choice, Vec<f64>) {
        let lp = &mut self.relaxation.lp;
        self.setups
            .iter()
            .zip(&setups)
            .for_each(|(&setup, &is_made)| lp.fix(setup, f64::from(is_made)));
        search.budget.spend(1_000 + 20 * setups.len() as u64);
        let cost = if lp.solve_in(f64::INFINITY, search) == LpEnd::Optimal {
            lp.objective()
        } else {
            f64::INFINITY
        };
        let slopes = self.setups.iter().map(|&setup| lp.reduced_cost(setup)).collect();
        if cost < search.incumbent().cost()
            && let Some(solution) = self.relaxation.dive(search)
        {
            self.relaxation.offer(&solution, search);
        }
        (Choice { setups, cost }, slopes)
    }
}
