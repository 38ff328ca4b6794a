//! The tray optimization problem as a mixed-integer model. Surgery j opens x[j,k] copies of tray k,
//! of which n[k] are owned:
//!
//! ```text
//! min  the costs of owning n, of each tray type, and of opening x
//! sum over k of contents[k,i] x[j,k] + peel packs >= need[j,i], for each instrument i
//! sum over j of count[day,j] x[j,k] <= n[k], for each day
//! ```
//!
//! Some trays are given. The contents of a blank one are variables, whose products are linearised.

use super::layout::{Design, Layout, Role};
use super::naming;
use super::problem::{Counts, Problem};
use crate::engine::Search;
use crate::engine::linear::{LinearModel, MipEnd, MipRun, Terms, Variable};
use crate::trays::Plan;

struct Candidate {
    design: Design,
    /// Of a blank tray: each possible unit, and whether it is held.
    units: Vec<(usize, Variable)>,
    opened: Vec<(usize, Variable)>,
    copies: Variable,
    is_owned: Variable,
}

pub(super) struct TrayModel<'a> {
    problem: &'a Problem<'a>,
    pub model: LinearModel,
    candidates: Vec<Candidate>,
    wrapped: Vec<(usize, usize, Variable)>,
    /// By surgery and the position of its need: what supplies it, negated.
    supply: Vec<Vec<Terms>>,
}

/// Every tray that could be worth having, unless there are more than `most`.
pub(super) fn all_trays(problem: &Problem, most: usize) -> Option<Vec<Counts>> {
    let mut trays: Vec<Counts> = vec![Vec::new()];
    for instrument in problem.needed() {
        for at in 0..trays.len() {
            for quantity in 1..=problem.largest_need(instrument) {
                let larger = [&trays[at][..], &[(instrument, quantity)]].concat();
                if !problem.fits(problem.size(&larger)) {
                    break;
                }
                (trays.len() <= most).then_some(())?;
                trays.push(larger);
            }
        }
    }
    Some(trays.split_off(1))
}

impl<'a> TrayModel<'a> {
    /// With the given trays of the instance too. `None` if it would have more than about
    /// `most_variables`. It is restricted unless it says otherwise.
    pub fn new(
        problem: &'a Problem<'a>,
        pool: &[Counts],
        blanks: usize,
        most_variables: usize,
    ) -> Option<Self> {
        let mut designs = Design::given(problem);
        designs.extend(pool.iter().map(|contents| Design::unused(Role::Pooled, contents.clone())));
        let (surgeries, days) = (problem.scheduled.len(), problem.instance.days.len());
        let units = problem.units_for_all();
        let size = designs.len() as f64 * (surgeries + days / 4 + 2) as f64
            + (blanks * units) as f64 * (surgeries + 2) as f64;
        (size <= most_variables as f64).then_some(())?;
        let supply =
            problem.instance.surgeries.iter().map(|it| vec![Vec::new(); it.needs.len()]).collect();
        let mut model = LinearModel::default();
        model.is_restricted = true;
        let mut trays =
            Self { problem, model, candidates: Vec::new(), wrapped: Vec::new(), supply };
        designs.into_iter().for_each(|design| trays.add_given(design));
        (0..blanks).for_each(|_| trays.add_blank());
        trays.cover_needs();
        trays.keep_caps();
        Some(trays)
    }

    /// With every possible tray, so that its bound is a true one.
    pub fn exact(problem: &'a Problem<'a>, most_variables: usize) -> Option<Self> {
        let all = all_trays(problem, most_variables / (problem.scheduled.len() + 2))?;
        let mut trays = Self::new(problem, &all, 0, most_variables)?;
        trays.model.is_restricted = false;
        Some(trays)
    }

    /// `most_opened` says how many copies a surgery could have a use for.
    fn add_candidate(&mut self, design: Design, most_opened: impl Fn(usize) -> u32) -> Candidate {
        let (problem, model, at) = (self.problem, &mut self.model, self.candidates.len());
        let (instance, prices) = (problem.instance, &problem.instance.prices);
        let sum = |figure: fn(&super::problem::Unit) -> f64| -> f64 {
            design
                .contents
                .iter()
                .map(|&(it, held)| figure(&problem.units[it]) * f64::from(held))
                .sum()
        };
        let (per_opening, per_copy) =
            (problem.opening_cost + sum(|it| it.sterilizing), prices.copy + sum(|it| it.owning));
        let (mut opened, mut by_day) = (Vec::new(), vec![Terms::new(); instance.days.len()]);
        let mut most_by_day = vec![0.0; by_day.len()];
        for (surgery, figures) in
            instance.surgeries.iter().enumerate().filter(|(_, it)| it.is_scheduled())
        {
            let least = design.users.iter().find(|user| user.0 == surgery).map_or(0, |user| user.1);
            let most = f64::from(most_opened(surgery).max(least));
            if most > 0.0 {
                let count = model.add_integer(
                    format!("open_{surgery}_{at}"),
                    per_opening * figures.operations,
                    most,
                );
                model.at_most(
                    format!("pin_{surgery}_{at}"),
                    [(count, -f64::from(least > 0))],
                    -f64::from(least),
                );
                for &(day, operations) in &figures.by_day {
                    by_day[day].push((count, operations.into()));
                    most_by_day[day] += most * f64::from(operations);
                }
                opened.push((surgery, count));
            }
        }
        let least =
            if let Role::Pinned(pin) = design.role { instance.pinned[pin].copies } else { 0.0 };
        let most = most_by_day.into_iter().fold(least.max(1.0), f64::max);
        let copies = model.add_integer(format!("copies_{at}"), per_copy, most);
        let is_owned = model.add_integer(format!("owned_{at}"), prices.tray_type, 1.0);
        by_day.sort_by(|a, b| a.partial_cmp(b).unwrap_or(std::cmp::Ordering::Equal));
        by_day.dedup();
        for (day, mut terms) in
            by_day.into_iter().enumerate().filter(|(_, terms)| !terms.is_empty())
        {
            terms.push((copies, -1.0));
            model.at_most(format!("day_{day}_{at}"), terms, 0.0);
        }
        model.at_most(format!("pinned_{at}"), [(copies, -f64::from(least > 0.0))], -least);
        model.at_most(format!("type_{at}"), [(copies, 1.0), (is_owned, -most)], 0.0);
        model.at_most(format!("has_copy_{at}"), [(is_owned, 1.0), (copies, -1.0)], 0.0);
        Candidate { design, units: Vec::new(), opened, copies, is_owned }
    }

    fn add_given(&mut self, design: Design) {
        let (surgeries, contents) = (&self.problem.instance.surgeries, design.contents.clone());
        let to_cover = |surgery: usize, &(at, held): &(usize, u32)| {
            surgeries[surgery].need(at).map_or(0, |need| need.quantity.div_ceil(held))
        };
        let most_opened =
            |surgery| contents.iter().map(|it| to_cover(surgery, it)).max().unwrap_or(0);
        let candidate = self.add_candidate(design, most_opened);
        for &(surgery, opened) in &candidate.opened {
            for (need, supply) in surgeries[surgery].needs.iter().zip(&mut self.supply[surgery]) {
                if let Ok(at) = contents.binary_search_by_key(&need.instrument, |&(it, _)| it) {
                    // More than the need counts for nothing, which tightens the relaxation.
                    supply.push((opened, -f64::from(contents[at].1.min(need.quantity))));
                }
            }
        }
        self.candidates.push(candidate);
    }

    /// The paper's linear form of contents times copies, and of contents times openings.
    fn add_blank(&mut self) {
        let (problem, at) = (self.problem, self.candidates.len());
        let largest =
            |surgery: usize| problem.needs[surgery].iter().map(|it| it.quantity).max().unwrap_or(0);
        let mut tray = self.add_candidate(Design::unused(Role::Free, Vec::new()), largest);
        let model = &mut self.model;
        for instrument in problem.needed() {
            let unit = &problem.units[instrument];
            for layer in 0..problem.largest_need(instrument) {
                let name = format!("{instrument}_{layer}_{at}");
                let is_held = model.add_integer(format!("holds_{name}"), 0.0, 1.0);
                if unit.owning > 0.0 {
                    product(model, format!("owns_{name}"), unit.owning, tray.copies, is_held);
                }
                for &(surgery, opened) in &tray.opened {
                    let cost = unit.sterilizing * problem.operations(surgery);
                    let brought =
                        product(model, format!("brings_{surgery}_{name}"), cost, opened, is_held);
                    let needs = &problem.instance.surgeries[surgery].needs;
                    if let Ok(need) = needs.binary_search_by_key(&instrument, |it| it.instrument) {
                        self.supply[surgery][need].push((brought, -1.0));
                    }
                }
                tray.units.push((instrument, is_held));
            }
        }
        for (limit, room) in
            problem.room.figures().into_iter().enumerate().filter(|(_, room)| *room < 1e300)
        {
            let sizes = tray
                .units
                .iter()
                .map(|&(it, is_held)| (is_held, problem.units[it].size.figures()[limit]));
            model.at_most(format!("room_{limit}_{at}"), sizes, room.max(0.0));
        }
        self.candidates.push(tray);
    }

    fn cover_needs(&mut self) {
        for &surgery in &self.problem.scheduled {
            let needs = &self.problem.instance.surgeries[surgery].needs;
            for (need, mut supply) in needs.iter().zip(std::mem::take(&mut self.supply[surgery])) {
                let (name, quantity) =
                    (format!("{surgery}_{}", need.instrument), f64::from(need.quantity));
                if let Some(cost) = self.problem.wrapping_cost(surgery, need.instrument) {
                    let packs = self.model.add_integer(format!("wrap_{name}"), cost, quantity);
                    supply.push((packs, -1.0));
                    self.wrapped.push((surgery, need.instrument, packs));
                }
                self.model.at_most(format!("need_{name}"), supply, -quantity);
            }
        }
    }

    fn keep_caps(&mut self) {
        let problem = self.problem;
        let owned = |counts: &dyn Fn(Role) -> bool, factor: f64| -> Terms {
            let trays = self.candidates.iter().filter(|tray| counts(tray.design.role));
            trays.map(|tray| (tray.is_owned, factor)).collect()
        };
        if let Some(most) = problem.instance.limits.tray_types {
            self.model.at_most("types", owned(&|_| true, 1.0), most as f64);
        }
        if let Some(left) = problem.changes_left().map(|left| left as f64) {
            let todays = problem.instance.todays_trays();
            let new = owned(&|role| matches!(role, Role::Free | Role::Pooled), 1.0);
            let kept = owned(
                &|role| matches!(role, Role::Todays(at) if problem.is_in_use(&todays[at])),
                -1.0,
            );
            let in_use =
                problem.unpinned_todays().filter(|(_, tray)| problem.is_in_use(tray)).count();
            self.model.at_most("new_trays", new, left);
            self.model.at_most("kept_trays", kept, left - in_use as f64);
        }
    }

    fn layout(&self, solution: &[f64]) -> Layout {
        let count = |variable: Variable| variable.value(solution).round() as u32;
        let design = |tray: &Candidate| {
            let mut contents = tray.design.contents.clone();
            for units in tray.units.chunk_by(|a, b| a.0 == b.0) {
                let held: u32 = units.iter().map(|&(_, is_held)| count(is_held)).sum();
                contents.extend((held > 0).then_some((units[0].0, held)));
            }
            let users = tray.opened.iter().map(|&(surgery, opened)| (surgery, count(opened)));
            Design {
                role: tray.design.role,
                contents,
                users: users.filter(|user| user.1 > 0).collect(),
            }
        };
        let packs = self.wrapped.iter().map(|&(surgery, at, packs)| (surgery, at, count(packs)));
        Layout { trays: self.candidates.iter().map(design).collect(), peel_packs: packs.collect() }
    }

    /// The values that give this layout, if each of its trays finds a place.
    fn start(&self, layout: &Layout) -> Option<Vec<(Variable, f64)>> {
        let mut placed: Vec<Option<&Design>> = vec![None; self.candidates.len()];
        for design in &layout.trays {
            let is_same = |own: &Design| match design.role {
                Role::Pinned(_) | Role::Todays(_) => own.role == design.role,
                Role::Free | Role::Pooled => {
                    own.role == Role::Free
                        || (own.role == Role::Pooled && own.contents == design.contents)
                }
            };
            let at = (0..placed.len())
                .find(|&at| placed[at].is_none() && is_same(&self.candidates[at].design))?;
            placed[at] = Some(design);
        }
        let find = |counts: &Counts, thing: usize| {
            counts.iter().find(|it| it.0 == thing).map_or(0, |it| it.1)
        };
        let mut start = Vec::new();
        for (tray, design) in self.candidates.iter().zip(placed) {
            let design = design.unwrap_or(&tray.design);
            start.extend(
                tray.opened.iter().map(|&(at, opened)| (opened, find(&design.users, at).into())),
            );
            for units in tray.units.chunk_by(|a, b| a.0 == b.0) {
                let held = find(&design.contents, units[0].0) as usize;
                start.extend(
                    units
                        .iter()
                        .enumerate()
                        .map(|(layer, &(_, is_held))| (is_held, f64::from(layer < held))),
                );
            }
        }
        Some(start)
    }

    /// Starts from the best plan so far, where the model holds it.
    pub fn solve(&self, most_steps: u64, search: &mut Search<Plan>) {
        let best = search.best().map(|plan| Layout::of(self.problem, plan));
        let run = MipRun {
            model: &self.model,
            start: best.and_then(|layout| self.start(&layout)).unwrap_or_default(),
            most_steps,
            to_plan: &|solution| naming::plan(self.problem, &self.layout(solution)),
        };
        if run.run(search) == MipEnd::Infeasible && !self.model.is_restricted {
            let reason = "Of all possible trays, no choice keeps within max_tray_types and max_changed_trays.";
            search.prove_infeasible(vec![reason.to_owned()]);
        }
    }
}

/// A variable that equals `count` if `is_held`, and 0 if not.
fn product(
    model: &mut LinearModel,
    name: String,
    cost: f64,
    count: Variable,
    is_held: Variable,
) -> Variable {
    let (most, product) =
        (model.upper(count), model.add_continuous(name.clone(), cost, f64::INFINITY));
    model.at_most(format!("{name}_a"), [(product, 1.0), (count, -1.0)], 0.0);
    model.at_most(format!("{name}_b"), [(product, 1.0), (is_held, -most)], 0.0);
    model.at_most(format!("{name}_c"), [(count, 1.0), (product, -1.0), (is_held, most)], most);
    product
}
