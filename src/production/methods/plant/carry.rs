//! Which setups to carry over, once it is known where the lots are.

use super::Plant;

/// Of a route or a family, in a period.
#[derive(Clone, Copy)]
pub enum Setup {
    Own(usize, usize),
    Family(usize, usize),
}

impl Plant<'_> {
    /// Says of each setup on a resource whether it is paid for, given those that are carried.
    pub fn list_setups(
        &self,
        resource: usize,
        open: &[bool],
        carried: &[Option<usize>],
        mut tell: impl FnMut(Setup, bool),
    ) {
        let routes = &self.routes_on[resource];
        let carried_family = |period: usize| self.routes[(*carried.get(period)?)?].family();
        for (period, &kept) in carried.iter().enumerate() {
            let is_open = |route: usize| open[self.slot(route, period)];
            routes.iter().for_each(|&route| {
                tell(Setup::Own(route, period), is_open(route) && kept != Some(route))
            });
            for family in (0..self.instance.families.len())
                .filter(|&at| self.instance.families[at].resource == resource)
            {
                let has = |inside: bool| {
                    routes.iter().any(|&route| {
                        is_open(route) && (self.routes[route].family() == Some(family)) == inside
                    })
                };
                let is_saved = carried_family(period) == Some(family)
                    && !(carried_family(period + 1) == Some(family) && has(false));
                tell(Setup::Family(family, period), has(true) && !is_saved);
            }
        }
    }

    /// By period, the route whose setup the resource carries into it. `open` is by slot. Where
    /// there is a choice, it takes the preferred route, or else the one with the largest setup.
    pub fn choose_carried(
        &self,
        resource: usize,
        open: &[bool],
        preferred: &[Option<usize>],
        carried: &mut Vec<Option<usize>>,
    ) {
        let routes = &self.routes_on[resource];
        let open_in = |period: usize| {
            routes.iter().copied().filter(move |&route| open[self.slot(route, period)])
        };
        let initial = self.instance.resources[resource].initial_setup;
        carried.clear();
        carried.push(initial.and_then(|item| self.route_of(item, Some(resource))));
        for period in 1..self.periods {
            let kept = carried[period - 1];
            let fresh = || open_in(period - 1).filter(|&route| Some(route) != kept);
            let next_busy = (period..self.periods)
                .find(|&later| open_in(later).next().is_some())
                .unwrap_or(period);
            let merit = |route: usize| {
                let (slot, family) = (self.slot(route, next_busy), self.routes[route].family());
                let saves_family = family.is_some()
                    && open_in(next_busy).any(|other| self.routes[other].family() == family);
                let time: f64 = self.routes[route].holds().map(|hold| hold.setup_time).sum();
                (
                    preferred.get(period) == Some(&Some(route)) && (open[slot] || saves_family),
                    open[slot],
                    saves_family,
                    self.slots[slot].setup_cost,
                    time,
                )
            };
            carried.push(
                fresh()
                    .reduce(|best, next| if merit(next) > merit(best) { next } else { best })
                    .or(kept),
            );
        }
    }

    /// By slot, whether its setup is carried in.
    pub fn carried_slots(&self, open: &[bool], preferred: &[Option<usize>]) -> Vec<bool> {
        let (mut slots, mut carried) = (vec![false; self.slots.len()], Vec::new());
        for resource in
            (0..self.routes_on.len()).filter(|&at| self.instance.resources[at].carries_setups)
        {
            self.choose_carried(
                resource,
                open,
                preferred.get(resource * self.periods..).unwrap_or(&[]),
                &mut carried,
            );
            for (period, route) in carried.iter().enumerate() {
                route.iter().for_each(|&route| slots[self.slot(route, period)] = true);
            }
        }
        slots
    }
}
