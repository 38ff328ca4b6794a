//! Random changes of a pattern. A lot rarely pays to move alone, so a move can take the lots of
//! components or parents along, and can make room on the resource.

use super::batches::may_prepare;
use super::{Change, Costing, Setups};
use crate::engine::local_search::Temperature;
use crate::engine::{Random, Search};
use crate::production::Plan;

const MOST_FOLLOWERS: usize = 40;

/// A track's setup goes from one period to another. Without the one it is new, and without the
/// other it is dropped.
#[derive(Clone, Copy)]
struct Step {
    track: usize,
    from: Option<isize>,
    to: Option<isize>,
}

/// The chances that the lots of components, of parents and of the family go along.
#[derive(Clone, Copy)]
struct Company {
    below: f64,
    above: f64,
    family: f64,
}

#[derive(Default)]
pub struct Mover {
    pub changes: Vec<Change>,
    steps: Vec<Step>,
}

impl Mover {
    /// Tries a move by the rule of Metropolis. True if it is kept.
    pub fn try_move(
        &mut self,
        costing: &mut Costing,
        temperature: Temperature,
        search: &mut Search<Plan>,
    ) -> bool {
        let (setups, random) = (costing.setups(), &mut search.random);
        if costing.is_coarse.contains(&true) && (setups.tracks.all.is_empty() || random.chance(0.2))
        {
            self.resize_lot(setups, random);
        } else {
            self.draw(setups, random);
        }
        search.budget.spend(100);
        let limit = costing.cost() + temperature.allowance(&mut search.random);
        !self.changes.is_empty() && costing.try_changes(&self.changes, limit, search)
    }

    /// Leaves a move in `changes`. It may be empty.
    pub fn draw(&mut self, setups: Setups, random: &mut Random) {
        self.changes.clear();
        let plant = setups.plant;
        if setups.tracks.all.is_empty() {
            return;
        }
        let (track, period) = (random.below(setups.tracks.all.len()), random.below(plant.periods));
        let route = setups.tracks.all[track].routes[0];
        if let Some(resource) =
            setups.tracks.all[track].resource.filter(|_| plant.carries(route) && random.chance(0.3))
        {
            self.changes.push(Change::Prefer(resource * plant.periods + period, Some(route)));
            (period.saturating_sub(1)..=period)
                .for_each(|period| setups.switch(track, period, true, &mut self.changes));
            if period > 0 && may_prepare(plant, route) {
                let held = random.chance(0.5).then_some(0.0);
                self.changes.push(Change::Hold(plant.slot(route, period - 1), held));
            }
            return;
        }
        let company = Company::draw(random);
        let Some(first) = first_step(setups, track, period as isize, random) else { return };
        self.take(setups, first, company, random);
        let follow = random.weighted(&[
            4.0,
            3.0,
            2.0,
            1.0,
            if setups.tracks.all[track].alternatives.is_empty() { 0.0 } else { 4.0 },
        ]);
        match follow {
            0 => {}
            1 => self.make_room(setups, random),
            2 => self.shift_neighbours(setups, first, company, 1, random),
            3 => self.shift_neighbours(setups, first, company, 1 + random.below(6), random),
            _ => self.change_route(setups, first, random),
        }
    }

    /// Takes the step, and the like for the tracks that go along.
    fn take(&mut self, setups: Setups, first: Step, company: Company, random: &mut Random) {
        self.steps.clear();
        self.steps.push(first);
        let mut next = 0;
        while let Some(&step) = self.steps.get(next) {
            for (period, is_open) in [(step.from, false), (step.to, true)] {
                period.into_iter().for_each(|period| {
                    setups.switch(step.track, period as usize, is_open, &mut self.changes)
                });
            }
            let track = &setups.tracks.all[step.track];
            let kin = track
                .family
                .filter(|_| next == 0)
                .into_iter()
                .flat_map(|family| &setups.tracks.in_family[family]);
            let related = (track.below.iter().map(|&link| (link, company.below)))
                .chain(track.above.iter().map(|&link| (link, company.above)))
                .chain(kin.map(|&other| ((other, 0), company.family)));
            for ((track, lag), chance) in related.filter(|(_, chance)| *chance > 0.0) {
                let follower = Step {
                    track,
                    from: step.from.map(|period| period + lag),
                    to: step.to.map(|period| period + lag),
                };
                if self.steps.len() < MOST_FOLLOWERS
                    && follower.applies(setups)
                    && self.steps.iter().all(|step| step.track != track)
                    && random.chance(chance)
                {
                    self.steps.push(follower);
                }
            }
            next += 1;
        }
    }

    /// Moves another lot on the resource the opposite way.
    fn make_room(&mut self, setups: Setups, random: &mut Random) {
        let step = self.steps[random.below(self.steps.len())];
        let Some(rivals) =
            setups.tracks.all[step.track].resource.map(|resource| &setups.tracks.on[resource])
        else {
            return;
        };
        for _ in 0..6 {
            let track = rivals[random.below(rivals.len())];
            let beside = |period: isize, random: &mut Random| {
                period + if random.chance(0.5) { 1 } else { -1 }
            };
            let (from, to) = match (step.to, step.from) {
                (Some(taken), Some(freed)) => (Some(taken), Some(freed)),
                (Some(taken), None) => {
                    (Some(taken), random.chance(0.7).then(|| beside(taken, random)))
                }
                (None, freed) => (
                    freed.filter(|_| random.chance(0.6)).map(|freed| beside(freed, random)),
                    freed.map(|freed| freed - random.below(2) as isize),
                ),
            };
            let second = Step { track, from, to };
            if second.applies(setups) && self.steps.iter().all(|step| step.track != track) {
                return self.take(setups, second, Company::draw(random), random);
            }
        }
    }

    /// Shifts the next lots of the track by a period, so that they are evenly spread again.
    fn shift_neighbours(
        &mut self,
        setups: Setups,
        first: Step,
        company: Company,
        count: usize,
        random: &mut Random,
    ) {
        let side = if random.chance(0.5) { 1 } else { -1 };
        let (mut period, shift) = match (first.from, first.to) {
            (Some(from), Some(to)) => (from, (to - from).signum()),
            (Some(from), None) => (from, -side),
            (None, to) => (to.unwrap_or(0), side),
        };
        for _ in 0..count {
            let Some(next) = next_open(setups, first.track, period + side, side) else { return };
            let step = Step { track: first.track, from: Some(next), to: Some(next + shift) };
            if step.applies(setups) {
                self.take(setups, step, company, random);
            }
            period = next;
        }
    }

    /// Lets another route of the item take over, or give way.
    fn change_route(&mut self, setups: Setups, first: Step, random: &mut Random) {
        let alternatives = &setups.tracks.all[first.track].alternatives;
        let track = alternatives[random.below(alternatives.len())];
        self.changes.clear();
        let (giver, taker) =
            if first.from.is_some() { (first.track, track) } else { (track, first.track) };
        let Some(from) = first.from.or_else(|| {
            next_open(setups, giver, first.to?, if random.chance(0.5) { 1 } else { -1 })
        }) else {
            return;
        };
        self.take(setups, Step { track: giver, from: Some(from), to: None }, Company::NONE, random);
        self.take(
            setups,
            Step { track: taker, from: None, to: first.to.or(first.from) },
            Company::NONE,
            random,
        );
        if random.chance(0.4) {
            self.make_room(setups, random);
        }
    }

    /// One multiple more or less in a lot that is held.
    fn resize_lot(&mut self, setups: Setups, random: &mut Random) {
        self.changes.clear();
        if setups.plant.slots.is_empty() {
            return;
        }
        let slot = random.below(setups.plant.slots.len());
        let (sizes, upper) = (setups.plant.item_at(slot).sizes, setups.plant.slots[slot].most);
        let quantity = setups.pattern.held[slot]
            .map(|held| held + if random.chance(0.5) { sizes.multiple } else { -sizes.multiple });
        let quantity = quantity.filter(|&quantity| {
            setups.pattern.open[slot] && (sizes.least..=upper).contains(&quantity)
        });
        self.changes.extend(quantity.map(|quantity| Change::Hold(slot, Some(quantity))));
    }
}

impl Step {
    fn applies(self, setups: Setups) -> bool {
        let is_inside = self
            .from
            .into_iter()
            .chain(self.to)
            .all(|period| (0..setups.plant.periods as isize).contains(&period));
        is_inside
            && match (self.from, self.to) {
                (Some(from), _) => setups.is_open(self.track, from as usize),
                (None, to) => to.is_some_and(|to| !setups.is_open(self.track, to as usize)),
            }
    }
}

impl Company {
    const NONE: Self = Self { below: 0.0, above: 0.0, family: 0.0 };

    fn draw(random: &mut Random) -> Self {
        let chance = if random.chance(0.5) { 1.0 } else { random.between(0.4, 0.9) };
        let (below, above) = [(0.0, 0.0), (chance, 0.0), (0.0, chance), (chance, chance)]
            [random.weighted(&[4.0, 3.0, 2.0, 1.0])];
        Self { below, above, family: f64::from(random.chance(0.3)) }
    }
}

fn next_open(setups: Setups, track: usize, start: isize, way: isize) -> Option<isize> {
    let periods = std::iter::successors(Some(start), |period| Some(period + way));
    periods
        .take_while(|period| (0..setups.plant.periods as isize).contains(period))
        .find(|&period| setups.is_open(track, period as usize))
}

/// Opens or drops a setup, or shifts the nearest one.
fn first_step(setups: Setups, track: usize, period: isize, random: &mut Random) -> Option<Step> {
    let way = if random.chance(0.5) { 1 } else { -1 };
    let step = match (setups.is_open(track, period as usize), random.chance(0.5)) {
        (false, false) => Step { track, from: None, to: Some(period) },
        (true, false) => Step { track, from: Some(period), to: None },
        (false, true) => {
            Step { track, from: Some(next_open(setups, track, period, way)?), to: Some(period) }
        }
        (true, true) => Step { track, from: Some(period), to: Some(period + way) },
    };
    step.applies(setups).then_some(step)
}
