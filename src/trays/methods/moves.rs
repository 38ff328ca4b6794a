//! The random changes that annealing tries. Each returns whether all needs are covered after it.

use super::draft::Draft;
use super::problem::{Counts, Problem};
use crate::engine::Random;

const NEIGHBOURS: usize = 16;
/// The share of partners that are any surgery, like it or not.
const STRANGER_SHARE: f64 = 0.3;
/// Moves that touch every user of a tray are tried the less often, the more users beyond these.
const FEW_USERS: usize = 4;
/// The trays that each user of a dissolved tray may join. Under a harsh cap, what it held is spread
/// over many, and with too few a draft never gets back within the cap.
const NEW_TRAYS_AT_A_CAP: usize = 3;
const NEW_TRAYS_BEYOND_A_CAP: usize = 40;

pub(super) struct Mover {
    /// By surgery, those that need most of the same instruments, the rare ones above all.
    neighbours: Vec<Vec<usize>>,
    users: Counts,
}

impl Mover {
    pub fn new(problem: &Problem) -> Self {
        /// What this many surgeries need says nothing of their likeness.
        const COMMON: usize = 300;
        let count = problem.needs.len();
        let (mut neighbours, mut likeness) = (vec![Vec::new(); count], vec![0.0; count]);
        for &surgery in &problem.scheduled {
            let mut found = Vec::new();
            let sharing = problem.needs[surgery].iter().map(|it| &problem.needed_by[it.instrument]);
            for others in sharing.filter(|others| others.len() <= COMMON) {
                for &(other, _) in others.iter().filter(|&&(other, _)| other != surgery) {
                    found.extend((likeness[other] == 0.0).then_some(other));
                    likeness[other] += 1.0 / (others.len() as f64).sqrt();
                }
            }
            found.sort_by(|&a, &b| likeness[b].total_cmp(&likeness[a]));
            found.iter().for_each(|&other| likeness[other] = 0.0);
            neighbours[surgery] = found.into_iter().take(NEIGHBOURS).collect();
        }
        Self { neighbours, users: Vec::new() }
    }

    pub fn try_one(&mut self, draft: &mut Draft, random: &mut Random) -> bool {
        let surgery = *pick(&draft.problem.scheduled, random);
        let own = some_tray(draft, surgery, random);
        let roll = random.below(100);
        draft.steps += 15;
        match own {
            Some(own) if draft.may_compose && draft.is_free(own) && roll < 25 => {
                self.add_instrument(draft, surgery, own, random)
            }
            Some(own) if draft.may_compose && draft.is_free(own) && roll < 45 => {
                let Some(&instrument) = pick_if_any(&draft.trays[own].instruments, random) else {
                    return false;
                };
                is_worth_a_try(draft, own, 4 * FEW_USERS, random)
                    && take_out(draft, own, instrument, random)
            }
            Some(own) if (45..55).contains(&roll) => self.merge(draft, surgery, own, random),
            Some(own) if draft.may_compose && (55..60).contains(&roll) => {
                self.split(draft, surgery, own, random)
            }
            Some(own) if (60..68).contains(&roll) => self.swap(draft, surgery, own, random),
            _ => self.reseat(draft, surgery, own, random),
        }
    }

    fn partner(&self, draft: &Draft, surgery: usize, random: &mut Random) -> usize {
        let neighbours = &self.neighbours[surgery];
        if neighbours.is_empty() || random.chance(STRANGER_SHARE) {
            return *pick(&draft.problem.scheduled, random);
        }
        let among = 1 + random.below(neighbours.len());
        neighbours[random.below(among)]
    }

    /// A partner's tray, or a fixed one that holds something that the surgery needs.
    fn other_tray(&self, draft: &Draft, surgery: usize, random: &mut Random) -> Option<usize> {
        let holders = &draft.holders[pick(&draft.problem.needs[surgery], random).instrument];
        if !holders.is_empty() && random.chance(0.5) {
            return Some(*pick(holders, random));
        }
        some_tray(draft, self.partner(draft, surgery, random), random)
    }

    /// The surgery leaves a tray, joins one, or both.
    fn reseat(
        &mut self,
        draft: &mut Draft,
        surgery: usize,
        own: Option<usize>,
        random: &mut Random,
    ) -> bool {
        let left = own.filter(|&own| draft.unpinned(surgery, own) > 0 && random.chance(0.85));
        let joined = match random.below(10) {
            0 if left.is_some() => None,
            1 if draft.may_compose => Some(draft.spare()),
            _ => self.other_tray(draft, surgery, random),
        };
        if left == joined {
            return false;
        }
        if let Some(left) = left {
            draft.assign(surgery, left, -1);
            draft.trim(left);
        }
        if let Some(joined) = joined {
            draft.assign(surgery, joined, 1);
            draft.shed_for(surgery, joined);
            if draft.is_free(joined)
                && draft.trays[joined].users.len() <= FEW_USERS
                && random.chance(0.3)
            {
                fit_to(draft, joined, surgery);
            }
        }
        if draft.problem.has_peel_packs && random.chance(0.5) {
            unwrap_all(draft, surgery);
        }
        let new_trays = if draft.may_compose && !draft.is_at_cap() { random.below(2) } else { 4 };
        settle(draft, &[(surgery, 1)], new_trays, left, random)
    }

    /// Two surgeries take each other's place on a tray.
    fn swap(&mut self, draft: &mut Draft, surgery: usize, own: usize, random: &mut Random) -> bool {
        let Some(other) = self.other_tray(draft, surgery, random) else { return false };
        let Some(&(partner, _)) = pick_if_any(&draft.trays[other].users, random) else {
            return false;
        };
        let is_alone = |tray: usize| draft.trays[tray].users.len() == 1;
        let may_leave = draft.unpinned(surgery, own) > 0 && draft.unpinned(partner, other) > 0;
        if own == other || partner == surgery || !may_leave || (is_alone(own) && is_alone(other)) {
            return false;
        }
        for (mover, from) in [(surgery, own), (partner, other)] {
            draft.assign(mover, from, -1);
            draft.trim(from);
        }
        for (mover, to) in [(surgery, other), (partner, own)] {
            draft.assign(mover, to, 1);
            draft.shed_for(mover, to);
        }
        settle(draft, &[(surgery, 1), (partner, 1)], 0, None, random)
    }

    /// All users of a tray go to another, or do without it.
    fn merge(
        &mut self,
        draft: &mut Draft,
        surgery: usize,
        own: usize,
        random: &mut Random,
    ) -> bool {
        let target = self.other_tray(draft, surgery, random).filter(|_| random.chance(0.8));
        if target == Some(own) || !is_worth_a_try(draft, own, FEW_USERS, random) {
            return false;
        }
        self.list_users(draft, own, |_| true);
        for &(user, opened) in &self.users {
            draft.assign(user, own, -(opened as i32));
        }
        draft.trim(own);
        for &(user, opened) in &self.users {
            if let Some(target) = target.filter(|&target| draft.opened(user, target) == 0) {
                draft.assign(user, target, opened as i32);
                draft.shed_for(user, target);
            }
        }
        let new_trays = match draft.may_compose && !draft.is_at_cap() {
            true => 0,
            false if draft.excess() > 0.0 => NEW_TRAYS_BEYOND_A_CAP,
            false => NEW_TRAYS_AT_A_CAP,
        };
        settle(draft, &self.users, new_trays, Some(own), random)
    }

    /// Some users of a tray get a copy of it that is cut to their needs. For a fixed tray it may be
    /// all of them, which is how one of today's trays is altered.
    fn split(
        &mut self,
        draft: &mut Draft,
        surgery: usize,
        own: usize,
        random: &mut Random,
    ) -> bool {
        let Some(&telling) = pick_if_any(&draft.trays[own].instruments, random) else {
            return false;
        };
        if !is_worth_a_try(draft, own, 2 * FEW_USERS, random) {
            return false;
        }
        let takes_all = !draft.is_free(own) && random.chance(0.7);
        let held = u32::from(draft.trays[own].held[telling]);
        let needs_it = |user: usize| draft.needed(user, telling) >= held;
        self.list_users(draft, own, |user| takes_all || needs_it(user) == needs_it(surgery));
        if self.users.is_empty()
            || (draft.is_free(own) && self.users.len() == draft.trays[own].users.len())
        {
            return false;
        }
        let copy = draft.spare();
        for at in 0..draft.trays[own].instruments.len() {
            let instrument = draft.trays[own].instruments[at];
            draft.stock(copy, instrument, draft.trays[own].held[instrument].into());
        }
        for &(user, opened) in &self.users {
            draft.assign(user, own, -(opened as i32));
            draft.assign(user, copy, opened as i32);
        }
        draft.trim(own);
        draft.trim(copy);
        true
    }

    fn list_users(&mut self, draft: &Draft, tray: usize, is_wanted: impl Fn(usize) -> bool) {
        let users =
            draft.trays[tray].users.iter().map(|&(user, _)| (user, draft.unpinned(user, tray)));
        self.users.clear();
        self.users.extend(users.filter(|&(user, opened)| opened > 0 && is_wanted(user)));
    }

    /// Moves an instrument into this tray from elsewhere. If it is full, another goes out.
    fn add_instrument(
        &mut self,
        draft: &mut Draft,
        surgery: usize,
        own: usize,
        random: &mut Random,
    ) -> bool {
        let need = pick(&draft.problem.needs[surgery], random);
        let supplied =
            draft.opened(surgery, own) * u32::from(draft.trays[own].held[need.instrument]);
        if supplied >= need.quantity || !is_worth_a_try(draft, own, 4 * FEW_USERS, random) {
            return false;
        }
        draft.add_one(own, need.instrument);
        for _ in 0..3 {
            if draft.problem.fits(draft.trays[own].size) {
                draft.leave_needless(surgery, random);
                return true;
            }
            let out = *pick(&draft.trays[own].instruments, random);
            if out == need.instrument || !take_out(draft, own, out, random) {
                return false;
            }
        }
        false
    }
}

fn pick<'a, T>(things: &'a [T], random: &mut Random) -> &'a T {
    &things[random.below(things.len())]
}

fn pick_if_any<'a, T>(things: &'a [T], random: &mut Random) -> Option<&'a T> {
    (!things.is_empty()).then(|| pick(things, random))
}

fn some_tray(draft: &Draft, surgery: usize, random: &mut Random) -> Option<usize> {
    pick_if_any(&draft.trays_of[surgery], random).map(|&(tray, _)| tray)
}

/// A tray is reached through each of its users, so this gives all trays about the same attention.
fn is_worth_a_try(draft: &Draft, tray: usize, few: usize, random: &mut Random) -> bool {
    let users = draft.trays[tray].users.len();
    users <= few || random.below(users) < few
}

/// Those who miss the instrument get it elsewhere.
fn take_out(draft: &mut Draft, tray: usize, instrument: usize, random: &mut Random) -> bool {
    draft.stock(tray, instrument, -1);
    let user = |draft: &Draft, at: usize| draft.trays[tray].users[at].0;
    let mut users = 0..draft.trays[tray].users.len();
    let is_covered = users.all(|at| draft.cover_one(user(draft, at), instrument, Some(tray)));
    while is_covered
        && draft.trays[tray].instruments.is_empty()
        && !draft.trays[tray].users.is_empty()
    {
        draft.leave_needless(user(draft, 0), random);
    }
    is_covered
}

/// Moves what a newcomer does not need out of a tray, as far as the others have room for it.
fn fit_to(draft: &mut Draft, tray: usize, newcomer: usize) {
    for at in (0..draft.trays[tray].instruments.len()).rev() {
        let instrument = draft.trays[tray].instruments[at];
        while draft.surplus(newcomer, instrument) > 0 && draft.trays[tray].held[instrument] > 0 {
            draft.stock(tray, instrument, -1);
            let mut users = 0..draft.trays[tray].users.len();
            if !users
                .all(|at| draft.cover_one(draft.trays[tray].users[at].0, instrument, Some(tray)))
            {
                draft.add_one(tray, instrument);
                return;
            }
        }
    }
}

fn unwrap_all(draft: &mut Draft, surgery: usize) {
    for need in &draft.problem.needs[surgery] {
        let packs = draft.wrapped(surgery, need.instrument);
        if packs > 0 {
            draft.wrap(surgery, need.instrument, -packs);
        }
    }
}

fn settle(
    draft: &mut Draft,
    movers: &[(usize, u32)],
    new_trays: usize,
    left: Option<usize>,
    random: &mut Random,
) -> bool {
    let is_covered = movers.iter().all(|&(mover, _)| draft.cover(mover, new_trays, left, random));
    if is_covered {
        movers.iter().for_each(|&(mover, _)| draft.leave_needless(mover, random));
    }
    is_covered
}
