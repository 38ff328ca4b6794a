//! The changes that the search makes: to some routes, to one departure, or to the runs near a time.

use super::day::{Day, Scope};
use crate::delivery::methods::routing::Departures;
use crate::delivery::plan::Call;
use crate::engine::Random;

const LONGEST_STRING: usize = 12;
/// Of those that are open, so many are tried in one change.
const MOST_RETRIED: usize = 60;

impl Day<'_> {
    pub fn ruin_and_recreate(&mut self, random: &mut Random) {
        let served = &self.book.served;
        if served.is_empty() {
            return;
        }
        let open = self
            .lines
            .open
            .get(random.below(2 * self.lines.open.len().max(1)))
            .map(|it| self.book.orders[it.0].customer);
        let seed = self
            .unrouted()
            .find(|_| random.chance(0.3))
            .or(open)
            .unwrap_or_else(|| served[random.below(served.len())]);
        let draw = random.share();
        match self.scope {
            Scope::Routes(_) => return self.reroute(seed, random),
            Scope::All if draw < 0.25 => self.reroute(seed, random),
            _ if draw < 0.35 => self.retime(&self.route_of(seed), random),
            _ => {}
        }
        if draw < 0.35 {
            self.lines.take_out_late();
        }
        if draw >= 0.35 || random.chance(0.6) {
            self.ruin_runs(seed, random);
        }
        self.place_open_orders(MOST_RETRIED, random);
        if self.book.has_overtime && self.pays_overtime() && random.chance(0.3) {
            self.hasten();
        }
    }

    fn route_of(&self, customer: usize) -> Vec<usize> {
        self.vehicles[customer]
            .map_or(vec![customer], |vehicle| self.tours.stops(0, vehicle).to_vec())
    }

    /// Later leaves more time to make the goods, and earlier lets them be made sooner.
    fn retime(&mut self, stops: &[usize], random: &mut Random) {
        let (Some(&first), Departures { prompt, latest }) = (stops.first(), self.departures(stops))
        else {
            return;
        };
        let ages = stops.iter().any(|&customer| self.book.windows.keeps[customer].is_finite());
        let now = self.lines.dues[first].departure;
        let time = match random.below(10) {
            _ if !ages => latest,
            0..3 => latest,
            3 => prompt,
            4 | 5 => random.between(prompt, latest),
            6 => random.between(prompt, latest).round(),
            7 => now,
            _ => now + random.normal(0.0, self.book.usual_time) * random.share(),
        };
        self.depart(stops, time);
    }

    fn reroute(&mut self, seed: usize, random: &mut Random) {
        let (book, mut ruined) = (self.book, vec![seed]);
        if book.network.classes.len() > 1 && random.chance(0.1) {
            self.swap_vehicles(seed, random);
        }
        if random.chance(0.5) {
            let usual = if matches!(self.scope, Scope::All) { 2 } else { 5 };
            self.tours.strings(
                (0, seed),
                usual,
                |customer| self.vehicles[customer],
                random,
                &mut ruined,
            );
        } else {
            // Those that close at about the same time could share a vehicle too.
            let (at, count) =
                (book.served.iter().position(|&it| it == seed).unwrap_or(0), random.below(4));
            let first = at.saturating_sub(random.below(count + 1));
            ruined.extend(book.served[first..].iter().take(count + 1).filter(|&&it| it != seed));
        }
        let unrouted: Vec<usize> =
            self.unrouted().filter(|it| !ruined.contains(it)).take(5).collect();
        ruined.extend(unrouted);
        for &customer in &ruined {
            if let Some(vehicle) = self.vehicles.edit(customer).take() {
                self.tours.remove(Call { period: 0, vehicle, customer }, book.loads[customer]);
            }
        }
        random.shuffle(&mut ruined);
        let noise = if random.chance(0.5) { 0.0 } else { 2.0 * book.usual_cost * random.share() };
        ruined.iter().for_each(|&customer| self.route(customer, noise, random));
        let touched: Vec<usize> = self.tours.touched().map(|(_, vehicle)| vehicle).collect();
        for vehicle in touched {
            let stops = self.tours.stops(0, vehicle).to_vec();
            if self.tours.room(0, vehicle) < 0.0
                || self.windows().departures(book.instance, stops.iter().copied()).is_none()
            {
                for customer in stops {
                    self.tours.remove(Call { period: 0, vehicle, customer }, book.loads[customer]);
                    *self.vehicles.edit(customer) = None;
                }
            } else if matches!(self.scope, Scope::All) {
                self.retime(&stops, random);
            }
        }
    }

    /// Puts a customer where it adds least, give or take the noise.
    pub fn route(&mut self, customer: usize, noise: f64, random: &mut Random) {
        let (book, mut openings) = (self.book, Vec::new());
        let windows =
            if let Scope::Routes(windows) = &self.scope { windows } else { &book.windows };
        let fits = |stops: &[usize], at: usize| {
            let route =
                stops[..at].iter().copied().chain([customer]).chain(stops[at..].iter().copied());
            windows.departures(book.instance, route).is_some()
        };
        self.tours.openings((0, customer), random, fits, &mut openings);
        self.lines.steps += 12 * book.served.len() as u64;
        let roomy = openings.iter().filter(|it| it.room >= book.loads[customer] * (1.0 - 1e-9));
        let best = roomy
            .map(|it| (it.cost + noise * random.share(), it))
            .min_by(|a, b| a.0.total_cmp(&b.0));
        if let Some((_, opening)) = best {
            self.add_stop(Call { period: 0, vehicle: opening.vehicle, customer }, opening.position);
        }
    }

    fn swap_vehicles(&mut self, customer: usize, random: &mut Random) {
        let Some(own) = self.vehicles[customer] else { return };
        let vehicles = [own, random.below(self.book.instance.vehicles.len())];
        if self.tours.swap(0, vehicles) {
            for vehicle in vehicles {
                self.tours
                    .stops(0, vehicle)
                    .iter()
                    .for_each(|&stop| *self.vehicles.edit(stop) = Some(vehicle));
            }
        }
    }

    /// Strings of runs on some lines, or the runs of a few items, near a customer's departure.
    fn ruin_runs(&mut self, seed: usize, random: &mut Random) {
        let (book, lines) = (self.book, self.book.instance.resources.len());
        let work = book.usual_time * book.orders_of[seed].len() as f64 / lines as f64;
        let time = self.lines.dues[seed].departure - work * random.exponential(1.0);
        if book.orders.is_empty() || random.chance(0.6) {
            let (first, count) = (random.below(lines.max(1)), 1 + random.below(lines.clamp(1, 4)));
            for line in (first..first + count).filter(|_| lines > 0).map(|it| it % lines) {
                let runs = &self.lines.runs[line];
                let length = 1 + random.below(2 + LONGEST_STRING / count);
                let from = runs
                    .partition_point(|run| run.start < time)
                    .saturating_sub(random.below(length + 1));
                self.lines.take_out(line, |at, _| (from..from + length).contains(&at));
            }
            return;
        }
        let mut items = [(); 3].map(|()| book.orders[random.below(book.orders.len())].item);
        let count = 1 + random.below(3);
        let first = items[0];
        items[count..].fill(first);
        let reach = (work + book.usual_time) * (0.5 + random.exponential(2.0));
        for line in 0..lines {
            self.lines.take_out(line, |_, run| {
                items.contains(&book.orders[run.order].item) && (run.start - time).abs() <= reach
            });
        }
    }

    /// At random, the narrowest windows first, or by their ends either way.
    pub fn place_open_orders(&mut self, most: usize, random: &mut Random) {
        let mut open = std::mem::take(&mut self.lines.open);
        random.shuffle(&mut open);
        let (rule, count) = (random.below(8), open.len().min(most));
        let key = |&(order, _): &(usize, f64)| {
            let (release, deadline) = self.lines.window(order);
            let keeps = f64::from(u8::from(release <= 0.0));
            match rule {
                0 => (0.0, 0.0),
                1 => (0.0, deadline),
                2 | 3 => (keeps, 0.0),
                4 => (keeps, -deadline),
                _ => (keeps, deadline),
            }
        };
        open[..count].sort_by(|a, b| {
            let (one, other) = (key(a), key(b));
            one.0.total_cmp(&other.0).then(one.1.total_cmp(&other.1))
        });
        open[..count]
            .iter_mut()
            .for_each(|(order, units)| *units = self.lines.place(*order, *units, random));
        open.retain(|&(_, units)| units > 0.0);
        self.lines.open = open;
    }
}
