//! What age does to an item.

use super::{Factory, Item, Link};
use crate::factory::schema::{AGEING, BOM, ITEMS, RECEIPTS};
use crate::factory::structure::parents_first;
use crate::tables::{Row, Tables};

/// A lot that has shrunk below this share has expired. That keeps the largest useful lot finite.
const LEAST_SHARE_LEFT: f64 = 1e-3;

#[derive(Clone, Debug)]
pub struct Ageing {
    /// From 0. The last one also holds all older units, unless they expire there.
    pub ages: Vec<Age>,
    pub expires: bool,
    /// `None` if nothing may be thrown away before it expires.
    pub disposal_cost: Option<f64>,
    /// By period, each with its age.
    pub receipts: Vec<Vec<(usize, f64)>>,
    /// The components whose age its lots take over.
    pub heritage: Vec<Heritage>,
}

/// Units that arrive at the age k are made of components whose age is k + `slack` at most.
#[derive(Clone, Copy, Debug)]
pub struct Heritage {
    pub link: Link,
    pub slack: usize,
    /// The age that the oldest units of the component give.
    pub oldest: usize,
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Age {
    /// For each unit that is used.
    pub extra_cost: f64,
    /// The same, with its resource.
    pub extra_time: Option<(usize, f64)>,
    /// The share of what is left at the end of a period. It is 1 where units expire.
    pub loss: f64,
}

impl Ageing {
    pub fn oldest(&self) -> usize {
        self.ages.len() - 1
    }

    pub fn at(&self, age: usize) -> Age {
        self.ages[age.min(self.oldest())]
    }

    /// The oldest that its lots can be when they arrive. `None` if they take over no age.
    pub fn oldest_made(&self) -> Option<usize> {
        Some(self.heritage.iter().map(|it| it.oldest).max()?.min(self.oldest()))
    }

    /// Among its ages. `None` if such units have expired.
    pub fn place_of(&self, age: usize) -> Option<usize> {
        (age <= self.oldest() || !self.expires).then(|| age.min(self.oldest()))
    }

    /// The most periods after its arrival in which a unit can be used, and the least share of a
    /// lot that is left by then.
    pub fn reach(&self, periods: usize) -> (usize, f64) {
        let losses = (0..periods).map(|age| self.at(age).loss);
        losses
            .take_while(|&loss| loss < 1.0)
            .fold((0, 1.0), |(age, left), loss| (age + 1, left * (1.0 - loss)))
    }
}

/// By item, how long its freshest units keep. With an `added_life`, that is as long as the first
/// of its components does, and so much longer. It is 0 or less if they expire on the way.
pub fn shelf_lives(tables: &Tables) -> Vec<Option<f64>> {
    let count = tables.names(&ITEMS).len();
    let (mut lives, mut rows) = (vec![None; count], vec![None; count]);
    for row in tables.rows(&ITEMS) {
        (lives[row.index("item")], rows[row.index("item")]) =
            (row.optional("shelf_life"), Some(row));
    }
    let mut lines = vec![Vec::new(); count];
    let taken = || tables.rows(&BOM).iter().filter(|line| line.number("quantity") > 0.0);
    taken().for_each(|line| lines[line.index("parent")].push(line));
    let links: Vec<_> = taken().map(|it| (it.index("parent"), it.index("component"))).collect();
    for at in parents_first(count, &links).unwrap_or_default().into_iter().rev() {
        let Some((row, added)) = rows[at].and_then(|it| Some((it, it.optional("added_life")?)))
        else {
            continue;
        };
        let left = lines[at].iter().filter_map(|line| {
            let on_the_way = line.number("periods_ahead") + row.number("lead_time");
            Some(lives[line.index("component")]? - on_the_way)
        });
        let taken_over = left.reduce(f64::min).or((added > 0.0).then_some(0.0));
        lives[at] =
            taken_over.map(|left| left + added).into_iter().chain(lives[at]).reduce(f64::min);
    }
    lives
}

pub(super) fn add_ageing(tables: &Tables, factory: &mut Factory) {
    let (rows, lives, periods) = (tables.rows(&ITEMS), shelf_lives(tables), factory.periods.len());
    let [steps, receipts] = [&AGEING, &RECEIPTS].map(|schema| {
        let mut by_item = vec![Vec::new(); rows.len()];
        tables.rows(schema).iter().for_each(|row| by_item[row.index("item")].push(row));
        by_item
    });
    let added_life = |at: usize| rows.get(at)?.optional("added_life");
    for &at in factory.parents_first.iter().rev().filter(|&&at| at < rows.len()) {
        let item = &factory.items[at];
        let heritage = item.components.iter().filter_map(|&link| {
            let ageing = factory.items[link.item]
                .ageing
                .as_ref()
                .filter(|it| it.expires && link.quantity > 0.0)?;
            let on_the_way = (link.periods_ahead + item.lead_time) as f64;
            let slack = added_life(at)? + lives[link.item]? - on_the_way - lives[at]?;
            let (slack, oldest) = (slack as usize, ageing.oldest().saturating_sub(slack as usize));
            Some(Heritage { link, slack, oldest })
        });
        let heritage: Vec<Heritage> = heritage.collect();
        // Its own stock may outlast the horizon, and still decide what its parents can keep.
        let is_passed_on = item.parents.iter().any(|link| added_life(link.item).is_some())
            && lives[at].is_some_and(|life| life <= periods as f64);
        let life = (lives[at], is_passed_on || !heritage.is_empty());
        factory.items[at].ageing = ageing(item, &rows[at], life, &steps[at], &receipts[at])
            .map(|ageing| Ageing { heritage, ..ageing });
    }
}

/// With `counts_all_ages`, they are kept apart even if no unit expires within the horizon.
fn ageing(
    item: &Item,
    row: &Row,
    (life, counts_all_ages): (Option<f64>, bool),
    steps: &[&Row],
    receipts: &[&Row],
) -> Option<Ageing> {
    let (periods, age_in) = (item.demand.len(), |row: &Row| row.number("age") as usize);
    // What expires just as the horizon ends matters only if some stock must remain.
    let lasts_from = |(period, age): (usize, usize)| {
        age + periods - period + usize::from(item.safety_stock[periods - 1] > 0.0)
    };
    let starts = receipts.iter().map(|row| (row.index("period"), age_in(row))).chain([(0, 0)]);
    let all_ages = life.filter(|_| counts_all_ages).map(|life| life as usize + 1);
    let needed_life = starts.map(lasts_from).chain(all_ages).max()?;
    let disposal_cost =
        row.optional("disposal_cost").filter(|_| life.is_some() || !steps.is_empty());
    let age = |age: usize| {
        let step = steps.iter().filter(|row| age_in(row) <= age).max_by_key(|row| age_in(row));
        step.map_or_else(Age::default, |row| Age {
            extra_cost: row.number("extra_cost"),
            extra_time: row.given("resource").map(|resource| (resource, row.number("extra_time"))),
            loss: row.number("loss"),
        })
    };
    let mut left = 1.0;
    let last_age = (0..needed_life).find(|&at| {
        left *= 1.0 - age(at).loss;
        left < LEAST_SHARE_LEFT || (life == Some((at + 1) as f64) && at + 1 < needed_life)
    });
    if last_age.is_none() && steps.is_empty() && disposal_cost.is_none() {
        return None;
    }
    let oldest = last_age.or(steps.iter().map(|row| age_in(row)).max()).unwrap_or(0);
    let mut ages: Vec<Age> = (0..=oldest).map(age).collect();
    last_age.into_iter().for_each(|at| ages[at].loss = 1.0);
    let mut by_period = vec![Vec::new(); periods];
    for row in receipts {
        by_period[row.index("period")].push((age_in(row).min(oldest), row.number("quantity")));
    }
    let (expires, heritage) = (last_age.is_some(), Vec::new());
    Some(Ageing { ages, expires, disposal_cost, receipts: by_period, heritage })
}
