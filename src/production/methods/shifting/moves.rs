//! Random moves on a lot state.

use super::row::{Habits, Row, Spot};
use super::{LotState, Mark};
use crate::engine::Random;
use crate::engine::local_search::Temperature;

/// Of the temperature. Noise in the quantities alone would only blur what the setups are worth.
const HEAT_OF_QUANTITIES: f64 = 0.06;

/// Where demand may be late: for a move of units, and for a new setup of a family.
const CHANCE_TO_RESIZE: f64 = 0.25;
const CHANCE_TO_CATCH_UP: f64 = 0.5;
/// Of the chance that a component's lot follows, for a new lot in place of a larger earlier one.
const SHARE_THAT_OPENS: f64 = 0.3;

/// The periods that a move took units from and to.
type PeriodPair = (usize, usize);

impl LotState<'_> {
    /// Tries one move at a route and a period. True if it is kept.
    pub(super) fn try_move(
        &mut self,
        (route, period): (usize, usize),
        temperature: Temperature,
        random: &mut Random,
    ) -> bool {
        let plant = self.plant;
        self.steps += 40;
        let (habits, heat) = match random.chance(0.5) {
            true => (self.move_units(route, period, random), HEAT_OF_QUANTITIES),
            false => (self.move_setups(route, period, random), 1.0),
        };
        let Some(habits) = habits else {
            self.undo();
            return false;
        };
        if let Some(resource) =
            plant.routes[route].resource().filter(|_| plant.carries(route) && random.chance(0.3))
        {
            self.setups.prefer(plant, resource, period, route);
        }
        let is_kept = self.complete(habits, random) < heat * temperature.allowance(random);
        if is_kept {
            self.keep()
        } else {
            self.undo()
        }
        is_kept
    }

    fn move_units(&mut self, route: usize, period: usize, random: &mut Random) -> Option<Habits> {
        let item = &self.plant.instance.items[self.plant.routes[route].item];
        let may_stay_open = self.plant.instance.may_be_late(item, self.plant.periods - 1)
            && item.parents.is_empty();
        let (shift, time) = match may_stay_open && random.chance(CHANCE_TO_RESIZE) {
            true => self.resize(route, period, random)?,
            false => self.rebalance(route, period, random)?,
        };
        if random.chance(0.3) {
            self.counter_shift(route, shift, time, random);
        }
        Some(Habits {
            follows: f64::from(random.chance(0.1)),
            opens: 0.0,
            splits: 0.0,
            delays: f64::from(random.chance(0.8)),
        })
    }

    /// Makes a lot larger or smaller, so that less or more demand is still open at the end.
    fn resize(
        &mut self,
        route: usize,
        period: usize,
        random: &mut Random,
    ) -> Option<(PeriodPair, f64)> {
        let (plant, last) = (self.plant, self.plant.periods - 1);
        let step = plant.usual_need[plant.routes[route].item] * random.between(-1.0, 1.0).powi(3);
        let (mut row, _) = self.edit(route);
        let spot = row.ready_before(row.stock.len().min(period + 1))?;
        let open = -row.stock[row.stock.len() - 1] / row.item.good_share;
        let units = step.min(open.max(0.0)).max(-row.lot(spot));
        (units.abs() >= 1e3 * row.dust).then(|| row.add(spot, units))?;
        let time = units.abs() * plant.routes[route].holds().next().map_or(0.0, |it| it.unit_time);
        Some((if units > 0.0 { (last, spot.1) } else { (spot.1, last) }, time))
    }

    pub(super) fn move_setups(
        &mut self,
        route: usize,
        period: usize,
        random: &mut Random,
    ) -> Option<Habits> {
        let family_chance = if self.setups.has_own[route] { 0.3 } else { 0.6 };
        let shift = match self.plant.routes[route].family().filter(|_| random.chance(family_chance))
        {
            Some(family) => self.change_family(family, period, random)?,
            None => self.change_lot(route, period, random)?,
        };
        if random.chance(0.25) {
            self.counter_move(route, shift, random);
        } else if random.chance(0.3) {
            let time = random.share() * -self.residual_capacity(route, shift.1);
            self.counter_shift(route, shift, time, random);
        }
        let follows = [0.0, 0.5, 1.0, 1.0][random.below(4)];
        Some(Habits {
            follows,
            opens: if self.plant.has_late_chains { SHARE_THAT_OPENS * follows } else { 0.0 },
            splits: follows * f64::from(random.chance(0.45)) * random.share().sqrt(),
            delays: f64::from(random.chance(0.9)),
        })
    }

    /// Moves all of a family's lots out of a period, or gives each of its items a lot there: with
    /// what is made earlier than needed, or with what is late.
    fn change_family(
        &mut self,
        family: usize,
        period: usize,
        random: &mut Random,
    ) -> Option<PeriodPair> {
        let members = self.setups.members[family].clone();
        let runs = members.iter().any(|&route| self.lots[self.plant.slot(route, period)] > 0.0);
        let (beside, mut shift) = (beside(period, random).filter(|_| random.chance(0.5)), None);
        let catches_up = self.plant.has_late_chains && random.chance(CHANCE_TO_CATCH_UP);
        let share = if catches_up { random.between(0.0, 2.0).min(1.0) } else { 0.0 };
        for route in members {
            let (mut row, own) = self.edit(route);
            let here = (own, period);
            let moved = match runs {
                _ if !row.is_free(here) => None,
                true => beside
                    .map(|to| (own, to))
                    .or(row.ready_before(period))
                    .filter(|_| row.lot(here) > 0.0)
                    .and_then(|to| relocate(&mut row, here, to, random)),
                false if catches_up && row.catch_up(here, share) => {
                    Some(((period + 1).min(row.periods - 1), period))
                }
                false => row
                    .lot_before(period)
                    .map(|from| (from.1, period))
                    .inspect(|_| row.top_up(here)),
            };
            shift = shift.or(moved);
        }
        shift
    }

    fn residual_capacity(&self, route: usize, period: usize) -> f64 {
        self.plant.routes[route].resource().map_or(f64::INFINITY, |resource| {
            self.loads[resource * self.plant.periods + period].residual_capacity()
        })
    }

    pub(super) fn edit(&mut self, route: usize) -> (Row<'_>, usize) {
        let item = self.plant.routes[route].item;
        self.touch(item, Mark::Edited);
        let own = route - self.plant.routes_of[item].start;
        (self.row(item), own)
    }

    /// What one more unit in a slot costs in time and money, and how fast that rises.
    fn margin(&self, route: usize, period: usize) -> (f64, f64) {
        let mut margin = (self.plant.slots[self.plant.slot(route, period)].unit_cost, 0.0);
        for hold in self.plant.routes[route].holds() {
            let load = &self.loads[hold.resource * self.plant.periods + period];
            margin = (
                margin.0 + hold.unit_time * load.marginal_cost(),
                margin.1 + hold.unit_time.powi(2) * load.weight,
            );
        }
        margin
    }

    /// Shifts units between two lots that are there already. Also returns the time they take.
    fn rebalance(
        &mut self,
        route: usize,
        period: usize,
        random: &mut Random,
    ) -> Option<(PeriodPair, f64)> {
        let (plant, item) = (self.plant, self.plant.routes[route].item);
        let (first, routes) = (plant.routes_of[item].start, plant.routes_of[item].len());
        let row = self.row(item);
        let beside = (random.below(routes), period);
        let late = row.ready_before(row.stock.len().min(period + 1))?;
        let mut early =
            if beside != late && row.is_free(beside) && row.lot(beside) > 0.0 && beside.1 <= late.1
            {
                beside
            } else {
                row.ready_before(late.1)?
            };
        if random.chance(0.15) {
            early = row.ready_before(early.1)?;
        }
        let (spare, may_be_late) = (row.spare(early.1, late.1), row.item.backlog_cost.is_some());
        let kink =
            row.stock[early.1 + random.below((late.1 - early.1).max(1))] / row.item.good_share;
        let (dust, multiple) = (row.dust, row.item.sizes.multiple);
        let [(early_cost, early_rise), (late_cost, late_rise)] =
            [early, late].map(|spot| self.margin(first + spot.0, spot.1));
        let holding = plant.added_holding[item] * (late.1 - early.1) as f64;
        // Positive for making it later.
        let mut units = (early_cost + holding - late_cost) / (early_rise + late_rise + 1e-300)
            * random.between(0.2, 1.4);
        match random.below(8) {
            0 => units = spare,
            1 if may_be_late => units = kink,
            2 if may_be_late => units = plant.usual_need[item] * random.between(-0.5, 0.5),
            3 => units = -units.abs().min(plant.usual_need[item]) * random.share(),
            _ if !may_be_late => units = units.min(spare),
            _ => {}
        }
        if units.abs() < 1e3 * dust {
            return None;
        }
        let (from, to) = if units > 0.0 { (early, late) } else { (late, early) };
        let units = self.edit(route).0.shift(from, to, units.abs().max(multiple));
        (units > 0.0).then(|| {
            (
                (from.1, to.1),
                units
                    * plant.routes[first + to.0].holds().next().map_or(0.0, |hold| hold.unit_time),
            )
        })
    }

    /// Another route on the resource that has a lot in the period.
    fn rival(&self, route: usize, period: usize, random: &mut Random) -> Option<usize> {
        let rivals = &self.plant.routes_on[self.plant.routes[route].resource()?];
        let mut drawn = (0..5).map(|_| rivals[random.below(rivals.len())]);
        drawn.find(|&other| {
            other != route
                && self.lots[self.plant.slot(other, period)] > 0.0
                && self.plant.slots[self.plant.slot(other, period)].is_free()
        })
    }

    /// Shifts this much time of another item the opposite way, between lots that it has.
    fn counter_shift(
        &mut self,
        route: usize,
        (freed, taken): PeriodPair,
        time: f64,
        random: &mut Random,
    ) -> Option<()> {
        let rival = self.rival(route, taken, random)?;
        let unit_time = self.plant.routes[rival].operation?.unit_time;
        let (mut row, own) = self.edit(rival);
        let units =
            if time > 0.0 { time / unit_time } else { random.share() * row.lot((own, taken)) };
        let to = if row.is_free((own, freed)) && row.lot((own, freed)) > 0.0 {
            (own, freed)
        } else if freed < taken {
            row.ready_before(taken)?
        } else {
            row.ready_after(taken)?
        };
        let max_units = if to.1 > taken && row.item.backlog_cost.is_none() {
            row.spare(taken, to.1)
        } else {
            units
        };
        row.shift((own, taken), to, units.min(max_units));
        Some(())
    }

    /// Moves another item's lot the opposite way.
    fn counter_move(
        &mut self,
        route: usize,
        (freed, taken): PeriodPair,
        random: &mut Random,
    ) -> Option<()> {
        let rival = self.rival(route, taken, random)?;
        let (mut row, own) = self.edit(rival);
        let to = if random.chance(0.7) { freed } else { beside(taken, random)? };
        relocate(&mut row, (own, taken), (own, to), random)?;
        Some(())
    }

    /// Opens, drops or moves a lot.
    fn change_lot(
        &mut self,
        route: usize,
        period: usize,
        random: &mut Random,
    ) -> Option<PeriodPair> {
        let (plant, residual) = (self.plant, self.residual_capacity(route, period));
        let routes = plant.routes_of[plant.routes[route].item].len();
        let (mut row, own) = self.edit(route);
        let here = (own, period);
        if !row.is_free(here) {
            return None;
        }
        let other_route =
            (routes > 1 && random.chance(0.4)).then(|| (random.below(routes), period));
        // With a shift: whether the lots after it, and those before it, would go later to make way.
        let is_later = |shift: PeriodPair| (shift, shift.1 > shift.0, shift.1 > shift.0);
        let (shift, after, before) = match (row.lot(here) > 0.0, random.chance(0.25), other_route) {
            (true, _, Some(other)) => is_later(relocate(&mut row, here, other, random)?),
            (true, true, _) => {
                is_later(relocate(&mut row, here, (own, beside(period, random)?), random)?)
            }
            (true, false, _) => {
                let to = row
                    .ready_before(period)
                    .filter(|_| random.chance(0.7))
                    .or(row.ready_after(period))?;
                let earlier = row.ready_before(period).unwrap_or(to);
                (relocate(&mut row, here, to, random).map(|_| (period, earlier.1))?, false, true)
            }
            (false, true, _) => {
                let from = if random.chance(0.5) {
                    row.lot_before(period + 1)
                } else {
                    row.lot_after(period)
                }?;
                is_later(relocate(&mut row, from, here, random)?)
            }
            (false, false, _) => {
                let fits = plant.routes[route]
                    .operation
                    .map_or(f64::INFINITY, |it| (residual - it.setup_time) / it.unit_time);
                let max_units = if fits > 0.0 && random.chance(0.3) { fits } else { f64::INFINITY };
                let from = row
                    .lot_before(period + 1)
                    .filter(|_| random.chance(0.8))
                    .or(row.lot_after(period))?;
                let spare = if from.1 < period {
                    row.spare(from.1, period)
                } else {
                    row.lot(from) * random.share()
                };
                (row.shift(from, here, spare.min(max_units)) > 0.0).then_some((
                    (from.1, period),
                    true,
                    false,
                ))?
            }
        };
        if random.chance(0.13) {
            let (is_after, start) =
                (random.chance(0.5), if after == before { shift.1 } else { period });
            spread(&mut row, start, is_after, if is_after { after } else { before }, random);
        }
        Some(shift)
    }
}

fn beside(period: usize, random: &mut Random) -> Option<usize> {
    period.checked_add_signed(if random.chance(0.5) { 1 } else { -1 })
}

/// Moves a whole lot. The lot before it makes up for the change.
fn relocate(row: &mut Row, from: Spot, to: Spot, random: &mut Random) -> Option<PeriodPair> {
    if !row.is_free(to) || from == to {
        return None;
    }
    let is_new = row.lot(to) == 0.0;
    row.shift(from, to, f64::INFINITY);
    if to.1 < from.1 && is_new && random.chance(0.9) {
        row.top_up(to);
    } else if to.1 > from.1 && (row.item.backlog_cost.is_none() || random.chance(0.6)) {
        row.cover(Habits::default(), random);
    }
    Some((from.1, to.1))
}

/// Shifts the next lots on one side by a period, so that they are evenly spread again.
fn spread(
    row: &mut Row,
    mut period: usize,
    is_after: bool,
    is_later: bool,
    random: &mut Random,
) -> Option<()> {
    loop {
        let from = if is_after { row.lot_after(period) } else { row.lot_before(period) }?;
        let to = (from.0, if is_later { from.1 + 1 } else { from.1.checked_sub(1)? });
        relocate(row, from, to, random)?;
        period = to.1;
        random.chance(0.4).then_some(())?;
    }
}
