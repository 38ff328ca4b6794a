//! A layout under search. Every change is recorded, so that it can be costed and taken back.

use super::layout::{Design, Layout, Role};
use super::problem::{Counts, Problem, Size};

pub(super) struct DraftTray {
    pub role: Role,
    /// By instrument.
    pub held: Vec<u16>,
    /// The instruments of which it holds any.
    pub instruments: Vec<usize>,
    pub users: Counts,
    pub size: Size,
    pub openings: f64,
    /// As of the last costing.
    pub copies: u32,
    least_copies: u32,
    by_day: Vec<u32>,
    sterilizing: f64,
    owning: f64,
    cost: f64,
    is_touched: bool,
    have_users_changed: bool,
}

#[derive(Clone, Copy)]
enum Change {
    Stock { tray: usize, instrument: usize, by: i32 },
    Assign { surgery: usize, tray: usize, by: i32 },
    Wrap { surgery: usize, instrument: usize, by: i32 },
}

/// The cost, and the counts that a cap may apply to.
#[derive(Clone, Copy, Default)]
pub(super) struct Tally {
    pub cost: f64,
    types: i64,
    new_types: i64,
    lost_todays: i64,
}

pub(super) struct Draft<'a> {
    pub problem: &'a Problem<'a>,
    pub trays: Vec<DraftTray>,
    /// By surgery, its trays, each with the copies that it opens.
    pub trays_of: Vec<Counts>,
    /// By instrument, the trays with fixed contents that hold it.
    pub holders: Vec<Vec<usize>>,
    /// Whether new trays may be made up.
    pub may_compose: bool,
    /// Elementary steps since they were last charged to the budget.
    pub steps: u64,
    /// By surgery and instrument: what is at hand beyond the need.
    surplus: Vec<i32>,
    /// By surgery and instrument.
    needed: Vec<u16>,
    /// By surgery and instrument, or empty if nothing may be wrapped alone.
    wrapped: Vec<u16>,
    /// Free trays that had no user when a change was last kept.
    spares: Vec<usize>,
    changes: Vec<Change>,
    /// Each with its cost and copies before the changes.
    touched: Vec<(usize, f64, u32)>,
    changes_left: Option<i64>,
    /// By the position among today's trays.
    is_in_use_today: Vec<bool>,
    kept: Tally,
    tally: Tally,
}

impl<'a> Draft<'a> {
    /// Needs may be left uncovered, and trays overfull.
    pub fn new(problem: &'a Problem<'a>, layout: &Layout, may_compose: bool) -> Self {
        let (surgeries, width) = (&problem.instance.surgeries, problem.units.len());
        let mut needed = vec![0; surgeries.len() * width];
        for &surgery in &problem.scheduled {
            for need in &surgeries[surgery].needs {
                needed[surgery * width + need.instrument] = need.quantity as u16;
            }
        }
        let in_use = problem.unpinned_todays().filter(|(_, tray)| problem.is_in_use(tray));
        let todays = problem.instance.todays_trays().iter();
        let mut draft = Self {
            problem,
            trays: Vec::new(),
            trays_of: vec![Vec::new(); surgeries.len()],
            holders: vec![Vec::new(); width],
            may_compose,
            steps: needed.len() as u64 / 4,
            surplus: needed.iter().map(|&need| -i32::from(need)).collect(),
            wrapped: vec![0; if problem.has_peel_packs { needed.len() } else { 0 }],
            needed,
            spares: Vec::new(),
            changes: Vec::new(),
            touched: Vec::new(),
            changes_left: problem.changes_left(),
            is_in_use_today: todays.map(|tray| problem.is_in_use(tray)).collect(),
            kept: Tally::default(),
            tally: Tally { lost_todays: in_use.count() as i64, ..Tally::default() },
        };
        for design in Design::given(problem).iter().chain(&layout.trays) {
            draft.add(design);
        }
        for &(surgery, instrument, packs) in &layout.peel_packs {
            draft.wrap(surgery, instrument, packs as i32);
        }
        draft.evaluate();
        draft.keep();
        draft
    }

    fn add(&mut self, design: &Design) {
        let is_given = matches!(design.role, Role::Pinned(_) | Role::Todays(_));
        let known = is_given.then(|| self.trays.iter().position(|it| it.role == design.role));
        let tray = known.flatten().unwrap_or_else(|| {
            let tray = self.add_empty(design.role);
            for &(instrument, quantity) in &design.contents {
                self.stock(tray, instrument, quantity as i32);
                self.holders[instrument].extend((design.role != Role::Free).then_some(tray));
            }
            tray
        });
        for &(surgery, opened) in &design.users {
            self.assign(surgery, tray, opened.saturating_sub(self.opened(surgery, tray)) as i32);
        }
    }

    fn add_empty(&mut self, role: Role) -> usize {
        let instance = self.problem.instance;
        self.trays.push(DraftTray {
            role,
            held: vec![0; instance.instruments.len()],
            instruments: Vec::new(),
            users: Vec::new(),
            size: Size::default(),
            openings: 0.0,
            copies: 0,
            least_copies: if let Role::Pinned(at) = role {
                instance.pinned[at].copies as u32
            } else {
                0
            },
            by_day: vec![0; instance.days.len()],
            sterilizing: 0.0,
            owning: 0.0,
            cost: 0.0,
            is_touched: false,
            have_users_changed: true,
        });
        self.steps += (instance.instruments.len() + instance.days.len()) as u64 / 8;
        let tray = self.trays.len() - 1;
        if role == Role::Free {
            self.spares.push(tray);
        } else {
            self.touch(tray);
        }
        tray
    }

    /// An empty free tray.
    pub fn spare(&mut self) -> usize {
        let is_empty = |&&at: &&usize| {
            self.trays[at].users.is_empty() && self.trays[at].instruments.is_empty()
        };
        self.spares
            .iter()
            .rev()
            .find(is_empty)
            .copied()
            .unwrap_or_else(|| self.add_empty(Role::Free))
    }

    fn cell(&self, surgery: usize, instrument: usize) -> usize {
        surgery * self.holders.len() + instrument
    }

    pub fn surplus(&self, surgery: usize, instrument: usize) -> i32 {
        self.surplus[self.cell(surgery, instrument)]
    }

    pub fn needed(&self, surgery: usize, instrument: usize) -> u32 {
        self.needed[self.cell(surgery, instrument)].into()
    }

    pub fn wrapped(&self, surgery: usize, instrument: usize) -> i32 {
        self.wrapped.get(self.cell(surgery, instrument)).map_or(0, |&packs| packs.into())
    }

    pub fn opened(&self, surgery: usize, tray: usize) -> u32 {
        self.trays_of[surgery].iter().find(|&&(own, _)| own == tray).map_or(0, |&(_, count)| count)
    }

    /// The copies that it opens, and no pin holds it to.
    pub fn unpinned(&self, surgery: usize, tray: usize) -> u32 {
        let Role::Pinned(at) = self.trays[tray].role else { return self.opened(surgery, tray) };
        let least = self.problem.instance.pinned[at].assignments.get(&surgery).unwrap_or(&0.0);
        self.opened(surgery, tray).saturating_sub(*least as u32)
    }

    pub fn stock(&mut self, tray: usize, instrument: usize, by: i32) {
        self.touch(tray);
        self.record(Change::Stock { tray, instrument, by });
    }

    pub fn assign(&mut self, surgery: usize, tray: usize, by: i32) {
        if by != 0 {
            self.touch(tray);
            self.record(Change::Assign { surgery, tray, by });
        }
    }

    pub fn wrap(&mut self, surgery: usize, instrument: usize, by: i32) {
        self.tally.cost +=
            f64::from(by) * self.problem.wrapping_cost(surgery, instrument).unwrap_or(0.0);
        self.record(Change::Wrap { surgery, instrument, by });
    }

    fn touch(&mut self, at: usize) {
        let tray = &mut self.trays[at];
        if !std::mem::replace(&mut tray.is_touched, true) {
            self.touched.push((at, tray.cost, tray.copies));
        }
    }

    fn record(&mut self, change: Change) {
        self.changes.push(change);
        self.apply(change, 1);
    }

    fn apply(&mut self, change: Change, direction: i32) {
        let width = self.holders.len();
        match change {
            Change::Stock { tray, instrument, by } => {
                let (tray, by) = (&mut self.trays[tray], by * direction);
                let before = tray.held[instrument];
                tray.held[instrument] = before.wrapping_add_signed(by as i16);
                if before == 0 {
                    tray.instruments.push(instrument);
                }
                if tray.held[instrument] == 0
                    && let Some(at) = tray.instruments.iter().rposition(|&own| own == instrument)
                {
                    tray.instruments.swap_remove(at);
                }
                let unit = &self.problem.units[instrument];
                tray.size = tray.size + unit.size * by.into();
                tray.sterilizing += unit.sterilizing * f64::from(by);
                tray.owning += unit.owning * f64::from(by);
                for &(surgery, opened) in &tray.users {
                    self.surplus[surgery * width + instrument] += by * opened as i32;
                }
                self.steps += 6 + tray.users.len() as u64 / 2;
            }
            Change::Assign { surgery, tray: at, by } => {
                let (tray, by) = (&mut self.trays[at], by * direction);
                add_count(&mut tray.users, surgery, by);
                add_count(&mut self.trays_of[surgery], at, by);
                let surplus = &mut self.surplus[surgery * width..][..width];
                for &instrument in &tray.instruments {
                    surplus[instrument] += by * i32::from(tray.held[instrument]);
                }
                let surgery = &self.problem.instance.surgeries[surgery];
                for &(day, count) in &surgery.by_day {
                    tray.by_day[day] = tray.by_day[day].wrapping_add_signed(by * count as i32);
                }
                tray.openings += f64::from(by) * surgery.operations;
                tray.have_users_changed = true;
                self.steps += 10 + (tray.instruments.len() + surgery.by_day.len()) as u64 / 2;
            }
            Change::Wrap { surgery, instrument, by } => {
                let (cell, by) = (surgery * width + instrument, by * direction);
                self.wrapped[cell] = self.wrapped[cell].wrapping_add_signed(by as i16);
                self.surplus[cell] += by;
                self.steps += 10;
            }
        }
    }

    /// Costs the changes. Returns whether the trays they touch are within their limits.
    pub fn evaluate(&mut self) -> bool {
        let (prices, mut fits) = (&self.problem.instance.prices, true);
        for &(at, ..) in &self.touched {
            let tray = &mut self.trays[at];
            let was_owned = tray.copies > 0;
            if std::mem::take(&mut tray.have_users_changed) {
                tray.copies = tray.by_day.iter().copied().fold(tray.least_copies, u32::max);
                self.steps += tray.by_day.len() as u64 / 8;
            }
            let is_owned = tray.copies > 0;
            let cost = f64::from(tray.copies) * (prices.copy + tray.owning)
                + tray.openings * (self.problem.opening_cost + tray.sterilizing)
                + f64::from(is_owned) * prices.tray_type;
            self.tally.cost += cost - std::mem::replace(&mut tray.cost, cost);
            let gained = i64::from(is_owned) - i64::from(was_owned);
            self.tally.types += gained;
            match tray.role {
                Role::Free | Role::Pooled => self.tally.new_types += gained,
                Role::Todays(at) if self.is_in_use_today[at] => self.tally.lost_todays -= gained,
                Role::Todays(_) | Role::Pinned(_) => {}
            }
            fits &= !is_owned || self.problem.fits(tray.size);
        }
        fits
    }

    /// As of the last costing.
    pub fn cost(&self) -> f64 {
        self.tally.cost
    }

    /// By how many trays the caps on types and on changes are passed.
    pub fn excess(&self) -> f64 {
        let Tally { types, new_types, lost_todays, .. } = self.tally;
        let beyond = |count: i64, most: Option<i64>| most.map_or(0, |most| (count - most).max(0));
        let most_types = self.problem.instance.limits.tray_types.map(|most| most as i64);
        let changes = beyond(new_types, self.changes_left) + beyond(lost_todays, self.changes_left);
        (beyond(types, most_types) + changes) as f64
    }

    /// Whether one more new tray would pass a cap, as of the last costing.
    pub fn is_at_cap(&self) -> bool {
        let most_types = self.problem.instance.limits.tray_types;
        most_types.is_some_and(|most| self.tally.types >= most as i64)
            || self.changes_left.is_some_and(|left| self.tally.new_types >= left)
    }

    /// Call after [`Self::evaluate`].
    pub fn keep(&mut self) {
        for (at, _, copies_before) in self.touched.drain(..) {
            let tray = &mut self.trays[at];
            tray.is_touched = false;
            if tray.role == Role::Free && (copies_before > 0) != (tray.copies > 0) {
                self.spares.retain(|&spare| spare != at);
                self.spares.extend((tray.copies == 0).then_some(at));
            }
        }
        self.changes.clear();
        self.kept = self.tally;
    }

    pub fn take_back(&mut self) {
        while let Some(change) = self.changes.pop() {
            self.apply(change, -1);
        }
        for (at, cost, copies) in self.touched.drain(..) {
            let tray = &mut self.trays[at];
            (tray.cost, tray.copies) = (cost, copies);
            (tray.is_touched, tray.have_users_changed) = (false, false);
        }
        self.tally = self.kept;
    }

    /// Of the trays that have users.
    pub fn layout(&mut self) -> Layout {
        let design = |tray: &DraftTray| {
            let held = tray.instruments.iter().map(|&at| (at, tray.held[at].into()));
            let mut contents: Counts = held.collect();
            contents.sort_unstable();
            Design { role: tray.role, contents, users: tray.users.clone() }
        };
        let used = self.trays.iter().filter(|tray| !tray.users.is_empty());
        let mut layout = Layout { trays: used.map(design).collect(), peel_packs: Vec::new() };
        for &surgery in self.problem.scheduled.iter().filter(|_| self.problem.has_peel_packs) {
            let needs = self.problem.needs[surgery].iter();
            let packs = needs
                .map(|it| (surgery, it.instrument, self.wrapped(surgery, it.instrument) as u32));
            layout.peel_packs.extend(packs.filter(|&(.., packs)| packs > 0));
        }
        self.steps +=
            layout.trays.iter().map(|tray| 20 + 4 * tray.contents.len() as u64).sum::<u64>();
        layout
    }
}

fn add_count(counts: &mut Counts, thing: usize, by: i32) {
    let Some(at) = counts.iter().rposition(|&(own, _)| own == thing) else {
        return counts.push((thing, by as u32));
    };
    counts[at].1 = counts[at].1.wrapping_add_signed(by);
    if counts[at].1 == 0 {
        counts.swap_remove(at);
    }
}
