//! The setups of a lot state: its lots' own, their families', and those that are carried over.

use super::LotState;
use super::row::Access;
use crate::production::methods::plant::Plant;
use crate::production::methods::plant::carry::Setup;

#[derive(Default)]
pub struct Setups {
    /// By slot, whether it has a lot.
    pub open: Vec<bool>,
    /// By slot.
    pub access: Vec<Access>,
    /// By resource and period, the route whose setup is carried in if there is a choice.
    pub preferred: Vec<Option<usize>>,
    /// By family.
    pub members: Vec<Vec<usize>>,
    /// By route.
    pub has_own: Vec<bool>,
    /// By slot, then by family and period.
    paid: Vec<bool>,
    undo: Vec<Undo>,
    /// The resources whose carried setups must be chosen anew.
    unsettled: Vec<usize>,
    carried: Vec<Option<usize>>,
    listed: Vec<(Setup, bool)>,
}

#[derive(Clone, Copy)]
enum Undo {
    Open(usize),
    Paid(Setup),
    Preferred(usize, Option<usize>),
}

impl Setups {
    pub fn new(plant: &Plant) -> Self {
        let mut members = vec![Vec::new(); plant.instance.families.len()];
        for (at, route) in plant.routes.iter().enumerate() {
            route.family().into_iter().for_each(|family| members[family].push(at));
        }
        let has_own = (0..plant.routes.len()).map(|route| plant.has_own_setup(route)).collect();
        Self {
            members,
            has_own,
            preferred: vec![None; plant.routes_on.len() * plant.periods],
            ..Self::default()
        }
    }

    pub fn clear(&mut self, plant: &Plant) {
        self.open = vec![false; plant.slots.len()];
        self.paid = vec![false; plant.slots.len() + self.members.len() * plant.periods];
        self.access = (0..plant.slots.len())
            .map(|slot| self.access_to(plant, slot, plant.route_at(slot).family().is_none()))
            .collect();
    }

    fn access_to(&self, plant: &Plant, slot: usize, is_family_ready: bool) -> Access {
        match plant.slots[slot].is_free() {
            true if is_family_ready && !self.has_own[slot / plant.periods] => Access::WithoutSetup,
            true => Access::WithSetup,
            false => Access::Fixed,
        }
    }

    /// By slot, whether its setup is carried in.
    pub fn carried_slots(&self, plant: &Plant) -> Vec<bool> {
        plant.carried_slots(&self.open, &self.preferred)
    }

    pub fn prefer(&mut self, plant: &Plant, resource: usize, period: usize, route: usize) {
        let at = resource * plant.periods + period;
        self.undo.push(Undo::Preferred(at, self.preferred[at].replace(route)));
        self.unsettled.push(resource);
    }

    fn place(plant: &Plant, setup: Setup) -> usize {
        match setup {
            Setup::Own(route, period) => plant.slot(route, period),
            Setup::Family(family, period) => plant.slots.len() + family * plant.periods + period,
        }
    }

    fn flip(&mut self, plant: &Plant, setup: Setup) {
        let paid = &mut self.paid[Self::place(plant, setup)];
        *paid = !*paid;
        if let (Setup::Family(family, period), is_paid) = (setup, *paid) {
            for &route in &self.members[family] {
                self.access[plant.slot(route, period)] =
                    self.access_to(plant, plant.slot(route, period), is_paid);
            }
        }
    }

    /// The slots with a setup of their own that the open move has opened or closed.
    pub fn switched(&self) -> impl Iterator<Item = (usize, bool)> {
        let periods = self.open.len() / self.has_own.len();
        self.undo.iter().filter_map(move |undo| match *undo {
            Undo::Open(slot) if self.has_own[slot / periods] => Some((slot, self.open[slot])),
            _ => None,
        })
    }

    pub fn keep(&mut self) {
        self.undo.clear();
    }

    pub fn undo(&mut self, plant: &Plant) {
        self.unsettled.clear();
        while let Some(undo) = self.undo.pop() {
            match undo {
                Undo::Open(slot) => self.open[slot] = !self.open[slot],
                Undo::Paid(setup) => self.flip(plant, setup),
                Undo::Preferred(at, route) => self.preferred[at] = route,
            }
        }
    }
}

impl LotState<'_> {
    /// For a lot that is new or gone.
    pub(super) fn switch(&mut self, route: usize, period: usize, is_open: bool) {
        let (plant, slot) = (self.plant, self.plant.slot(route, period));
        self.setups.open[slot] = is_open;
        self.setups.undo.push(Undo::Open(slot));
        if plant.carries(route) {
            return self.setups.unsettled.extend(plant.routes[route].resource());
        }
        self.pay(Setup::Own(route, period), is_open);
        if let Some(family) = plant.routes[route].family() {
            let runs = self.setups.members[family]
                .iter()
                .any(|&member| self.setups.open[plant.slot(member, period)]);
            self.pay(Setup::Family(family, period), runs);
        }
    }

    pub(super) fn settle_carried(&mut self) {
        let plant = self.plant;
        while let Some(resource) = self.setups.unsettled.pop() {
            let Setups { open, preferred, carried, unsettled, listed, .. } = &mut self.setups;
            unsettled.retain(|&other| other != resource);
            plant.choose_carried(resource, open, &preferred[resource * plant.periods..], carried);
            plant.list_setups(resource, open, carried, |setup, is_paid| {
                listed.push((setup, is_paid))
            });
            self.steps += 8 * listed.len() as u64;
            while let Some((setup, is_paid)) = self.setups.listed.pop() {
                self.pay(setup, is_paid);
            }
        }
    }

    #[inline]
    fn pay(&mut self, setup: Setup, is_paid: bool) {
        let (plant, sign) = (self.plant, if is_paid { 1.0 } else { -1.0 });
        if self.setups.paid[Setups::place(plant, setup)] == is_paid {
            return;
        }
        self.setups.flip(plant, setup);
        self.setups.undo.push(Undo::Paid(setup));
        match setup {
            Setup::Own(route, period) => {
                self.change += sign * plant.slots[plant.slot(route, period)].setup_cost;
                plant.routes[route]
                    .holds()
                    .for_each(|hold| self.load(hold.resource, period, sign * hold.setup_time));
            }
            Setup::Family(family, period) => {
                let family = &plant.instance.families[family];
                self.change += sign * family.setup_cost;
                self.load(family.resource, period, sign * family.setup_time);
            }
        }
    }

    /// What setups and stock cost for each setup, and by resource the time of an average lot.
    pub(super) fn averages(&self) -> (f64, Vec<f64>) {
        let (plant, mut cost, mut count) = (self.plant, 0.0, 0);
        let mut lots = vec![0.0; plant.routes_on.len()];
        for slot in (0..plant.slots.len()).filter(|&slot| self.lots[slot] > 0.0) {
            plant.route_at(slot).holds().for_each(|hold| lots[hold.resource] += 1.0);
            (cost, count) = (cost + plant.slots[slot].setup_cost, count + 1);
        }
        cost += self
            .stock
            .iter()
            .zip(&self.rates)
            .map(|(stock, rates)| f64::max(rates.holding * stock, -rates.backlog * stock))
            .sum::<f64>();
        for (family, paid) in plant
            .instance
            .families
            .iter()
            .zip(self.setups.paid[plant.slots.len()..].chunks(plant.periods))
        {
            cost += family.setup_cost * paid.iter().filter(|&&is_paid| is_paid).count() as f64;
        }
        let times = self.loads.chunks(plant.periods).zip(lots).map(|(loads, lots)| {
            loads.iter().map(|load| load.time).sum::<f64>() / f64::max(lots, 1.0)
        });
        // Overloaded lots with no stock and free setups cost nothing, and would give no scale.
        let holding: f64 = plant
            .added_holding
            .iter()
            .zip(&plant.usual_need)
            .map(|(cost, need)| cost.abs() * need)
            .sum();
        let least = (0.1 * holding / plant.usual_need.len() as f64).max(1e-6 * plant.dearest_lot);
        ((cost / f64::from(count.max(1))).max(least), times.collect())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::factory::draft::cells;
    use crate::production::Draft;
    use crate::production::brute_force::instance_of;
    use crate::production::methods::lot_for_lot;
    use crate::production::schema::{ITEMS, OPERATIONS, RESOURCES};

    #[test]
    fn lots_that_cost_nothing_still_give_the_search_a_scale() {
        let mut draft = Draft::with_numbered_periods(2);
        draft.add(&ITEMS, cells! { item: "A", holding_cost: 2.0 });
        draft.add(&RESOURCES, cells! { resource: "line" });
        draft.add(
            &OPERATIONS,
            cells! { item: "A", resource: "line", unit_time: 1.0, setup_time: 5.0 },
        );
        draft.add_demand(&"A".into(), [50.0, 50.0]);
        let instance = instance_of(&draft.into_book(), 0);
        let plant = Plant::new(&instance);
        assert_eq!(LotState::new(&plant, lot_for_lot::lots(&plant)).averages().0, 10.0);
    }
}
