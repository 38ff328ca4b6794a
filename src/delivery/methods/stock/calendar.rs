//! The periods in which to visit one customer, and what to bring: a shortest path from visit to
//! visit, at the prices that the routes and the plant ask.

use super::loading::Offers;
use super::{Needs, Schedule};
use crate::delivery::plan::Call;
use crate::engine::{Random, larger, smaller};

/// A way to reach a period, just before its visit.
#[derive(Clone, Copy)]
struct Label {
    cost: f64,
    /// The cost without what its stock is worth then.
    value: f64,
    before: Option<usize>,
}

const UNREACHED: Label = Label { cost: f64::INFINITY, value: f64::INFINITY, before: None };

/// Room to work in, so that a change allocates nothing.
#[derive(Clone, Default)]
pub struct Calendar {
    /// By period.
    pub offers: Vec<Offers>,
    /// Two for each period: the cheapest, and one that carries stock past full vehicles.
    labels: Vec<Label>,
    /// By label and item: the units sent so far.
    sent: Vec<f64>,
    /// By item.
    tried: Vec<Choice>,
    wanted: Vec<f64>,
}

/// For one item at one visit.
#[derive(Clone, Copy, Default)]
struct Choice {
    sent: f64,
    /// Further units that would be taken if there were room, and what each saves.
    wish: f64,
    gain: f64,
}

/// From a visit to the next.
#[derive(Clone, Copy)]
struct Stretch {
    customer: usize,
    label: usize,
    end: usize,
    /// Whether it takes all that there is room for, at any holding cost.
    hoards: bool,
}

impl Calendar {
    pub fn new(needs: &Needs) -> Self {
        let labels = 2 * (needs.periods + 1);
        Self {
            offers: vec![Offers::default(); needs.periods],
            labels: vec![UNREACHED; labels],
            sent: vec![0.0; labels * needs.items],
            tried: vec![Choice::default(); needs.items],
            wanted: vec![0.0; needs.items],
        }
    }
}

impl Schedule<'_> {
    /// Takes a customer off all routes. The plant still keeps what it needs, just in time.
    pub fn withdraw(&mut self, customer: usize) {
        let needs = self.needs;
        for (visit, units) in
            self.visits[customer].iter().zip(self.units[customer].chunks(needs.items))
        {
            self.tours.remove(visit.call(customer), visit.load);
            units
                .iter()
                .enumerate()
                .for_each(|(item, units)| self.lots.send(needs, item, visit.period, -units));
        }
        self.visits.edit(customer).clear();
        self.units.edit(customer).clear();
        self.reserve(customer, 1.0);
    }

    fn reserve(&mut self, customer: usize, sign: f64) {
        let needs = self.needs;
        for item in 0..needs.items {
            needs
                .just_in_time(customer, item)
                .enumerate()
                .for_each(|(period, units)| self.lots.send(needs, item, period, sign * units));
        }
        self.steps += (needs.items * needs.periods) as u64;
    }

    /// Plans all visits of a customer that was withdrawn. `price` is that of an overload.
    pub fn replan(&mut self, customer: usize, price: f64, may_hoard: bool, random: &mut Random) {
        let (needs, items, mut calendar) =
            (self.needs, self.needs.items, std::mem::take(&mut self.calendar));
        self.refresh_lots();
        for period in 0..needs.periods {
            self.add_required_visits(period, customer, random);
            self.gather_offers((period, customer), random, &mut calendar.offers[period]);
        }
        self.find_path(customer, price, may_hoard, &mut calendar);
        self.reserve(customer, -1.0);
        let mut label = 2 * needs.periods;
        while let Some(before) = calendar.labels[label].before {
            let period = before / 2;
            for (item, wanted) in calendar.wanted.iter_mut().enumerate() {
                *wanted =
                    calendar.sent[label * items + item] - calendar.sent[before * items + item];
                self.lots.send(needs, item, period, *wanted);
            }
            self.deliver(
                (period, customer),
                &mut calendar.wanted,
                &mut calendar.offers[period],
                price,
                random,
            );
            label = before;
        }
        self.restocked.push(customer);
        self.calendar = calendar;
    }

    fn price_at(&self, item: usize, period: usize) -> f64 {
        if period < self.needs.periods {
            self.lots.flows[item * self.needs.periods + period].price
        } else {
            0.0
        }
    }

    fn find_path(&mut self, customer: usize, price: f64, may_hoard: bool, calendar: &mut Calendar) {
        let (needs, items) = (self.needs, self.needs.items);
        // A longer stretch only adds stock, once it costs this much more than the best.
        let margin = if needs.has_pins[customer] {
            f64::INFINITY
        } else {
            needs.network.dearest_trip(customer)
        };
        let (mut unvisited, ways) = (0.0, if may_hoard { 2 } else { 1 });
        for end in 0..=needs.periods {
            calendar.labels[2 * end] = Label { cost: unvisited, value: unvisited, before: None };
            calendar.labels[2 * end + 1] = UNREACHED;
            calendar.sent[2 * end * items..][..items].fill(0.0);
            for start in (0..end).rev() {
                if calendar.offers[start].openings.is_empty() {
                    continue;
                }
                let mut least = f64::INFINITY;
                for way in 0..ways * ways {
                    let stretch =
                        Stretch { customer, label: 2 * start + way % 2, end, hoards: way > 1 };
                    if calendar.labels[stretch.label].cost.is_finite() {
                        least =
                            smaller(least, self.try_stretch(stretch, price, may_hoard, calendar));
                    }
                }
                if least > calendar.labels[2 * end].value + margin {
                    break;
                }
            }
            for item in (0..items).filter(|_| end < needs.periods) {
                let need = needs.of(customer, item)[end];
                unvisited += need.due
                    * if need.due > 0.0 {
                        need.late_cost
                    } else {
                        -needs.holding_cost(customer, item)
                    };
            }
        }
    }

    /// Keeps it where it is the best way to its end. Returns its value without the visit's cost.
    fn try_stretch(
        &mut self,
        stretch: Stretch,
        price: f64,
        may_hoard: bool,
        calendar: &mut Calendar,
    ) -> f64 {
        let (needs, items, Stretch { label, end, .. }) = (self.needs, self.needs.items, stretch);
        let offers = &calendar.offers[label / 2];
        let (mut cost, mut worth, mut load, mut wished_load, mut gain) =
            (calendar.labels[label].cost, 0.0, 0.0, 0.0, 0.0);
        for (item, choice) in calendar.tried.iter_mut().enumerate() {
            let (had, size) =
                (calendar.sent[label * items + item], needs.instance.items[item].size);
            let is_pinned = offers.openings.iter().all(|it| {
                needs.is_pinned(
                    Call { period: label / 2, vehicle: it.vehicle, customer: stretch.customer },
                    item,
                )
            });
            cost += self.choose(stretch, item, had, is_pinned, choice);
            worth += self.price_at(item, end) * choice.sent;
            (load, wished_load, gain) = (
                load + size * (choice.sent - had),
                wished_load + size * choice.wish,
                gain + choice.gain * choice.wish,
            );
        }
        self.steps += 12 + (items * (5 + 2 * (end - label / 2)) + 2 * offers.openings.len()) as u64;
        let least = cost - worth - larger(gain, 0.0);
        if load + wished_load <= needs.dust
            || (!may_hoard && least >= calendar.labels[2 * end].value)
        {
            return least;
        }
        let rate = if stretch.hoards {
            self.overload_price
        } else {
            gain / larger(wished_load, needs.dust)
        };
        let (mut visit_cost, mut room, mut best) = (0.0, 0.0, f64::INFINITY);
        for opening in &offers.openings {
            let (own, left) =
                (offers.cost(opening, load, price), (opening.room - load).clamp(0.0, wished_load));
            if own - rate * left < best {
                (visit_cost, room, best) = (own, left, own - rate * left);
            }
        }
        let (mut value, mut stock) = (cost + visit_cost - worth, 0.0);
        worth = 0.0;
        for (at, (choice, item)) in calendar.tried.iter_mut().zip(&needs.instance.items).enumerate()
        {
            if room > 0.0 {
                let more = item.at_most(choice.wish.min(room / item.size));
                (choice.sent, room, value) =
                    (choice.sent + more, room - more * item.size, value - more * choice.gain);
            }
            (worth, stock) =
                (worth + self.price_at(at, end) * choice.sent, stock + item.size * choice.sent);
        }
        for (at, value_there) in
            [(2 * end, value), (2 * end + 1, value - self.overload_price * stock)]
                .into_iter()
                .take(1 + usize::from(may_hoard))
        {
            if value_there < calendar.labels[at].value {
                calendar.labels[at] =
                    Label { cost: value + worth, value: value_there, before: Some(label) };
                calendar.sent[at * items..]
                    .iter_mut()
                    .zip(&calendar.tried)
                    .for_each(|(sent, choice)| *sent = choice.sent);
            }
        }
        least
    }

    /// The cheapest units of an item for a stretch, whatever the vehicle. Returns their cost.
    #[inline]
    fn choose(
        &self,
        stretch: Stretch,
        item: usize,
        had: f64,
        is_pinned: bool,
        choice: &mut Choice,
    ) -> f64 {
        let (needs, start, end) = (self.needs, stretch.label / 2, stretch.end);
        let (all, holding_cost) =
            (needs.of(stretch.customer, item), needs.holding_cost(stretch.customer, item));
        let (span, flows) =
            (&all[start..end], &self.lots.flows[item * needs.periods..][start..end]);
        let gain = self.price_at(item, end) - flows[0].price - holding_cost * span.len() as f64;
        // The last periods' demand waits for the next visit while that is cheaper.
        let (mut covered, mut slope) = (span.len(), -gain);
        while covered > 0 && slope > holding_cost + span[covered - 1].late_cost {
            (slope, covered) = (slope - holding_cost - span[covered - 1].late_cost, covered - 1);
        }
        let may_wait = span[0].late_cost < needs.penalty;
        let least_spare = if may_wait { f64::NEG_INFINITY } else { 0.0 };
        let available = span.iter().zip(flows).fold(f64::INFINITY, |most, (need, flow)| {
            smaller(most, need.enough + larger(flow.spare, least_spare))
        });
        let available = needs.instance.items[item].at_most(available);
        let most = if is_pinned { had } else { span[0].most };
        let wanted = smaller(span[..covered].last().map_or(had, |need| need.enough), most);
        let sent = larger(had, if may_wait { smaller(wanted, available) } else { wanted });
        let wishes = covered == span.len() && (gain > 0.0 || stretch.hoards);
        let wish = if wishes {
            (most.min(available).min(all[all.len() - 1].enough) - sent).max(0.0)
        } else {
            0.0
        };
        *choice = Choice { sent, wish, gain };
        let kept = span.iter().map(|need| {
            if sent >= need.due {
                holding_cost * (sent - need.due)
            } else {
                need.late_cost * (need.due - sent)
            }
        });
        kept.sum::<f64>()
            + flows[0].price * (sent - had)
            + needs.penalty * larger(sent - larger(available, had), 0.0)
    }
}
