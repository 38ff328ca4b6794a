//! The lines and the vehicles of one day on one time axis. Below each vehicle come its customers.

use super::{roughly, time_note, unloaded_words, window_words};
use crate::delivery::ledger::{Arrival, Goods, arrivals, goods};
use crate::delivery::plan::{Activity, Trip};
use crate::delivery::{Instance, Plan};
use crate::report::format::amount;
use crate::report::{Choices, Figure, Gantt, GanttBar, Lane, Span, Tone, View};

const VEHICLES_PER_PAGE: usize = 10;
const MOST_RUNS: usize = 1_500;
const FRESHNESS: Tone = Tone::Age(0.35);

struct Chart<'a> {
    instance: &'a Instance,
    gantt: Gantt,
    end: f64,
}

pub(super) fn timeline(instance: &Instance, plan: &Plan, choices: &Choices) -> View {
    let note = format!("Below each vehicle are its customers. {}", time_note(instance));
    let mut view = View::new("timeline", "Lines and vehicles", &note);
    let mut trips: Vec<&Trip> = plan.trips.iter().collect();
    trips.sort_by(|a, b| a.departure.total_cmp(&b.departure));
    let names: Vec<String> =
        trips.iter().map(|trip| instance.vehicle_words(trip.vehicle)).collect();
    let trips = &trips[view.choose_page(
        "Vehicles",
        &names.iter().map(String::as_str).collect::<Vec<_>>(),
        VEHICLES_PER_PAGE,
        choices,
    )];
    // A long day shows only the runs for the vehicles of this page.
    let is_shown = |activity: &&Activity| {
        let is_theirs = |customer: usize| trips.iter().any(|trip| trip.stops.contains(&customer));
        plan.activities.len() <= MOST_RUNS
            || activity.made().and_then(|it| it.0).is_some_and(is_theirs)
    };
    let returns = trips.iter().filter_map(|trip| Some(arrivals(instance, trip).last()?.arrives));
    let end = 1.05 * returns.chain(plan.activities.iter().map(|it| it.end)).fold(1e-6, f64::max);
    let period = Span {
        name: instance.periods[0].clone(),
        length: end,
        timing: instance.clock.as_ref().map(|clock| clock.timings[0]),
    };
    let items = (0..instance.items.len())
        .filter(|_| instance.items.len() <= Tone::DISTINCT)
        .map(|at| (instance.item_words(at), Tone::Nth(at)));
    let others = [
        ("Changeover or window", Tone::Muted),
        ("Driving", Tone::Second),
        ("Delivery", Tone::Main),
        ("Freshness left", FRESHNESS),
    ];
    let legend = items.chain(others.map(|(name, tone)| (name.to_owned(), tone))).collect();
    let gantt = Gantt {
        periods: vec![period],
        lanes: Vec::new(),
        bars: Vec::new(),
        legend,
        order_sort: String::new(),
    };
    let (mut chart, goods) = (Chart { instance, gantt, end }, goods(instance, plan));
    for (at, resource) in instance.resources.iter().enumerate() {
        chart.add_lane(instance.resource_words(at), resource.capacity[0]);
        plan.activities
            .iter()
            .filter(|it| it.resource == at)
            .filter(is_shown)
            .for_each(|it| chart.add_activity(it));
    }
    trips.iter().for_each(|trip| chart.add_trip(plan, trip, &goods));
    view.showing([Figure::Gantt(chart.gantt)])
}

impl Chart<'_> {
    fn add_lane(&mut self, label: String, open_until: f64) {
        self.gantt.lanes.push(Lane { name: label.clone(), label, open_until: vec![open_until] });
    }

    /// To the last lane.
    fn add_bar(&mut self, (start, end): (f64, f64), tone: Tone, label: String, tooltip: String) {
        let (lane, start, end) =
            (self.gantt.lanes.len() - 1, start.min(self.end), end.min(self.end));
        self.gantt.bars.push(GanttBar {
            lane,
            period: 0,
            start,
            end,
            label,
            tooltip,
            tone,
            lot: None,
        });
    }

    fn span_words(&self, start: f64, end: f64) -> String {
        format!("{} to {}", self.instance.time_words(start), self.instance.time_words(end))
    }

    fn add_activity(&mut self, it: &Activity) {
        let (item, span) = (self.instance.item_words(it.item), self.span_words(it.start, it.end));
        let Some((customer, units)) = it.made() else {
            return self.add_bar(
                (it.start, it.end),
                Tone::Muted,
                String::new(),
                format!("Change to {item}\n{span}"),
            );
        };
        let purpose = customer.map_or("to fill the minimum lot".to_owned(), |at| {
            format!("for {}", self.instance.place_words(at))
        });
        let tooltip = format!("{item}\n{} {purpose}\n{span}", amount(units));
        self.add_bar(
            (it.start, it.end),
            Tone::Nth(it.item),
            self.instance.factory.items[it.item].name.clone(),
            tooltip,
        );
    }

    fn add_trip(&mut self, plan: &Plan, trip: &Trip, goods: &[Goods]) {
        let (instance, arrivals) = (self.instance, arrivals(self.instance, trip));
        self.add_lane(instance.vehicle_words(trip.vehicle), self.end);
        for &Arrival { place, set_off, arrives, .. } in &arrivals {
            let tooltip = format!(
                "To {}\n{}",
                instance.place_words(place),
                self.span_words(set_off, arrives)
            );
            self.add_bar((set_off, arrives), Tone::Second, String::new(), tooltip);
        }
        for &Arrival { place, unloads, .. } in &arrivals[..trip.stops.len()] {
            let (name, customer) = (instance.place_words(place), &instance.places[place]);
            self.add_lane(format!("↳ {name}"), self.end);
            if customer.opens > 0.0 || customer.closes.is_finite() {
                self.add_bar(
                    (customer.opens, customer.closes),
                    Tone::Muted,
                    String::new(),
                    format!("{name}\nWindow: {}", window_words(instance, place)),
                );
            }
            let mut tooltip = format!(
                "{name}\nDelivered at {}\n{}",
                instance.time_words(unloads),
                unloaded_words(instance, plan, trip.call(place))
            );
            if let Some((expiry, item)) = goods[place].expires {
                tooltip += &format!(
                    "\n{} keeps for {} more {}",
                    instance.item_words(item),
                    roughly((expiry - unloads).max(0.0)),
                    instance.factory.time_unit
                );
                self.add_bar((unloads, expiry), FRESHNESS, String::new(), tooltip.clone());
            }
            self.add_bar(
                (unloads, unloads + customer.service_time),
                Tone::Main,
                String::new(),
                tooltip,
            );
        }
    }
}
