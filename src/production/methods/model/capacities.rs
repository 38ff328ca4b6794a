//! The rows that keep each resource's load within its time.

use super::Model;
use super::overruns::VaryingLoad;
use crate::engine::linear::Terms;
use crate::factory::model::Cost;

impl Model<'_> {
    /// By resource and period, the time of the runs and of the setups.
    pub fn loads(&self) -> Vec<Vec<(Terms, Terms)>> {
        let (plant, instance) = (self.plant, self.plant.instance);
        let mut loads =
            vec![vec![(Terms::new(), Terms::new()); plant.periods]; instance.resources.len()];
        for (slot, variables) in self.slots.iter().enumerate() {
            for hold in plant.route_at(slot).holds() {
                let (runs, setups) = &mut loads[hold.resource][slot % plant.periods];
                runs.push((variables.lot, hold.unit_time));
                setups.extend(variables.setup.map(|setup| (setup, hold.setup_time)));
            }
        }
        for (family, setups) in instance.families.iter().zip(&self.family_setups) {
            loads[family.resource]
                .iter_mut()
                .zip(setups)
                .for_each(|(load, &setup)| load.1.push((setup, family.setup_time)));
        }
        for cohort in &self.ages.cohorts {
            cohort.extra_time.into_iter().for_each(|(resource, time)| {
                loads[resource][cohort.period].0.push((cohort.used, time))
            });
        }
        loads
    }

    pub(super) fn most_of(&self, terms: &Terms) -> f64 {
        terms.iter().map(|&(variable, factor)| factor * self.linear.upper(variable)).sum()
    }

    pub(super) fn add_capacities(&mut self, is_elastic: bool) {
        let (plant, instance) = (self.plant, self.plant.instance);
        for (at, ((resource, loads), usual)) in
            instance.resources.iter().zip(self.loads()).zip(plant.usual_loads()).enumerate()
        {
            let mut overtimes = Vec::new();
            for (period, (runs, mut setups)) in loads.into_iter().enumerate() {
                let mut load = [&runs[..], &setups].concat();
                let (most, cost) = (self.most_of(&load), instance.cost(Cost::Overtime(at), period));
                let varies = resource.setup_spread > 0.0 && self.most_of(&setups) > 0.0;
                let overtime = (resource.most_overtime > 0.0).then(|| {
                    self.linear.add_continuous(
                        format!("overtime_{at}_{period}"),
                        if varies { 0.0 } else { cost },
                        most.min(resource.most_overtime),
                    )
                });
                let overload = (is_elastic && resource.most_overtime < most).then(|| {
                    self.linear.add_continuous(format!("overload_{at}_{period}"), 0.0, most)
                });
                self.violations.extend(overload.map(|overload| (overload, usual)));
                load.extend(overtime.into_iter().chain(overload).map(|variable| (variable, -1.0)));
                let capacity = resource.capacity[period];
                self.linear.at_most(format!("capacity_{at}_{period}"), load, capacity);
                overtimes.push(overtime);
                self.extra_time.push(overtime.or(overload));
                if varies {
                    setups.retain(|&(_, time)| time > 0.0);
                    self.varying.push(VaryingLoad {
                        resource: at,
                        period,
                        capacity,
                        cost,
                        spread: resource.setup_spread,
                        runs,
                        setups,
                    });
                }
            }
            self.overtime.push(overtimes);
        }
    }
}
