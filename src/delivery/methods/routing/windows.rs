//! When a route can leave the plant, for customers that have windows and goods that age.

use crate::delivery::Instance;

/// By place.
#[derive(Clone)]
pub struct Windows {
    /// The earliest that its goods can leave.
    pub ready: Vec<f64>,
    pub closes: Vec<f64>,
    /// The longest that its goods can be on the way.
    pub keeps: Vec<f64>,
}

/// The departures that are worth a choice.
#[derive(Clone, Copy)]
pub struct Departures {
    /// Leaving before it only means waiting.
    pub prompt: f64,
    pub latest: f64,
}

impl Windows {
    /// `None` if no departure serves them all.
    pub fn departures(
        &self,
        instance: &Instance,
        stops: impl Iterator<Item = usize> + Clone,
    ) -> Option<Departures> {
        let (mut ready, mut latest, mut prompt) = (0.0_f64, f64::INFINITY, None);
        for (customer, driven, waited) in Self::progress(instance, stops.clone()) {
            if waited > self.closes[customer] + 1e-9 {
                return None;
            }
            (ready, latest) =
                (ready.max(self.ready[customer]), latest.min(self.closes[customer] - driven));
            prompt.get_or_insert(waited - driven);
        }
        let is_fresh = |(customer, driven, waited): (usize, f64, f64)| {
            driven.max(waited - latest) <= self.keeps[customer] + 1e-9
        };
        (ready <= latest + 1e-9 && Self::progress(instance, stops).all(is_fresh))
            .then(|| Departures { prompt: prompt.unwrap_or(0.0).max(ready).min(latest), latest })
    }

    /// Each stop, the time from the plant without waiting, and the earliest that the windows allow.
    /// Unloading begins at the departure plus the first, or at the second if that is later.
    pub fn progress(
        instance: &Instance,
        stops: impl Iterator<Item = usize>,
    ) -> impl Iterator<Item = (usize, f64, f64)> {
        stops.scan((instance.plant, 0.0, 0.0), |(from, driven, waited), customer| {
            let leg = instance.places[*from].service_time + instance.roads.time(*from, customer);
            (*from, *driven, *waited) =
                (customer, *driven + leg, instance.places[customer].opens.max(*waited + leg));
            Some((customer, *driven, *waited))
        })
    }
}
