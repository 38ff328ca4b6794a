//! The (l,S) inequalities of Barany, Van Roy and Wolsey, on echelon stock. The needs of the periods
//! k to l come from the stock before them, from a lot, or are late:
//!
//! ```text
//! stock(k - 1) + sum over S of need(t..=l) × setup(t) + sum outside S of lot(t) + backlogs
//!     >= need(k..=l)
//! ```
//!
//! The first setup in S pays for all needs from its period on. What is short before it is a backlog.

use crate::engine::linear::{Terms, Variable};
use crate::engine::simplex::Cut;

/// One item with all that it goes into, by period.
pub(crate) struct Echelon(pub Vec<Period>);

/// In every plan, `stock` less `backlog` must equal what the sources gave so far less `net_need`.
#[derive(Clone, Default)]
pub(crate) struct Period {
    /// From the start to the end of this period, less the opening stock and the receipts.
    pub net_need: f64,
    /// At its end.
    pub stock: Terms,
    pub backlog: Terms,
    pub sources: Vec<Source>,
}

/// A way in which a period gets the item.
#[derive(Clone)]
pub(crate) enum Source {
    /// Needs no setup, as a purchase. With the units that one of it gives.
    Free(Variable, f64),
    /// Is 0 unless one of its setups is 1. The separator chooses whether it is in S.
    Lot { lot: Variable, setups: Vec<Variable> },
    /// Allows a lot in this period, and in later ones if it is carried. It is always in S.
    Setup(Variable),
    /// A `Setup` of an earlier period that is still there. It counts only in period k.
    Carried(Variable),
}

/// Of the violated inequalities that share this period, only the most violated becomes a cut.
#[derive(Clone, Copy)]
pub(crate) enum OneCutPer {
    FirstPeriod,
    LastPeriod,
}

#[derive(Clone, Copy)]
pub(crate) struct SeparatorParameters {
    /// In periods. It keeps the cuts of a long horizon sparse.
    pub max_span: usize,
    /// As a share of the needs in its span. A cut that is violated by less is not worth its row.
    pub min_violation: f64,
    pub one_cut_per: OneCutPer,
}

impl Echelon {
    /// The cuts that the values of a model's variables violate.
    pub fn separate(&self, values: &[f64], parameters: &SeparatorParameters) -> Vec<Cut> {
        let value = |variable: Variable| variable.value(values);
        let mut best = vec![None::<(f64, usize, usize)>; self.0.len()];
        for first in 0..self.0.len() {
            let (needs, mut setups) = (self.needs_from(first, parameters.max_span), 0.0);
            for span in 1..=needs.len() {
                let last = first + span - 1;
                setups += self.0[last].setups(span == 1).map(value).sum::<f64>();
                // A whole setup pays for any later need, so no longer span is violated by more.
                if setups >= 1.0 {
                    break;
                }
                let mut supply = 0.0;
                let add = |variable, factor: f64| supply += factor * value(variable);
                let Some(required) = self.inequality(first, &needs[..span], &value, add) else {
                    continue;
                };
                let violation = required - supply;
                let kept = match parameters.one_cut_per {
                    OneCutPer::FirstPeriod => &mut best[first],
                    OneCutPer::LastPeriod => &mut best[last],
                };
                if violation > parameters.min_violation * needs[span - 1]
                    && kept.is_none_or(|(largest, ..)| violation > largest)
                {
                    *kept = Some((violation, first, span));
                }
            }
        }
        let cut = |(_, first, span)| self.cut(first, &self.needs_from(first, span), &value);
        best.into_iter().flatten().filter_map(cut).collect()
    }

    /// All up to this span, with no `Lot` in S, for a model that is solved without a separator.
    pub fn enumerate(&self, max_span: usize) -> Vec<Cut> {
        let mut cuts = Vec::new();
        for first in 0..self.0.len() {
            let needs = self.needs_from(first, max_span);
            let spans = 1..=needs.len();
            cuts.extend(spans.filter_map(|span| self.cut(first, &needs[..span], &|_| 0.0)));
        }
        cuts
    }

    /// By the end of each period from this one on. A later receipt takes no need back.
    fn needs_from(&self, first: usize, span: usize) -> Vec<f64> {
        let before = self.0[..first].last().map_or(0.0, |period| period.net_need.max(0.0));
        let peak = |peak: &mut f64, period: &Period| {
            *peak = peak.max(period.net_need - before);
            Some(*peak)
        };
        self.0[first..].iter().take(span).scan(0.0, peak).collect()
    }

    fn cut(&self, first: usize, needs: &[f64], value: &impl Fn(Variable) -> f64) -> Option<Cut> {
        let mut terms = Terms::new();
        let add = |variable, factor: f64| terms.push((variable, -factor));
        let required = self.inequality(first, needs, value, add)?;
        Some(Cut { terms, limit: -required })
    }

    /// Gives each term of the left side to `add`, with the S that makes it small at these values,
    /// and returns the right side. `None` if a shorter span says the same.
    fn inequality(
        &self,
        first: usize,
        needs: &[f64],
        value: &impl Fn(Variable) -> f64,
        mut add: impl FnMut(Variable, f64),
    ) -> Option<f64> {
        let (&total, earlier) = needs.split_last()?;
        if total <= earlier.last().copied().unwrap_or(0.0) {
            return None;
        }
        // The backlog after the latest need, until a setup in S has called for it.
        let mut backlog: &[(Variable, f64)] = &[];
        let mut served = 0.0;
        for (offset, (period, &need)) in self.0[first..].iter().zip(needs).enumerate() {
            let (remaining, mut is_in_s) = (total - served, false);
            for source in &period.sources {
                let setups = match source {
                    Source::Free(variable, units) => {
                        add(*variable, *units);
                        continue;
                    }
                    Source::Lot { lot, setups } => {
                        let late: f64 = backlog.iter().map(|&(it, units)| units * value(it)).sum();
                        let share: f64 = setups.iter().map(|&setup| value(setup)).sum();
                        if value(*lot) <= remaining * share + late + 1e-9 * total {
                            add(*lot, 1.0);
                            continue;
                        }
                        setups.as_slice()
                    }
                    Source::Carried(_) if offset > 0 => continue,
                    Source::Setup(setup) | Source::Carried(setup) => std::slice::from_ref(setup),
                };
                setups.iter().for_each(|&setup| add(setup, remaining));
                std::mem::take(&mut backlog).iter().for_each(|&(it, units)| add(it, units));
                is_in_s = true;
            }
            if offset == 0 && !is_in_s {
                return None;
            }
            if need > served {
                (served, backlog) = (need, &period.backlog);
            }
        }
        let before = self.0[..first].last();
        let stock = before.into_iter().flat_map(|period| &period.stock);
        stock.chain(backlog).for_each(|&(variable, units)| add(variable, units));
        // The needs are net of what is left of the opening stock, so it must not count again.
        Some(total + before.map_or(0.0, |period| (-period.net_need).max(0.0)))
    }
}

impl Period {
    /// Those that are always in S.
    fn setups(&self, is_first: bool) -> impl Iterator<Item = Variable> {
        self.sources.iter().filter_map(move |source| match *source {
            Source::Setup(setup) => Some(setup),
            Source::Carried(setup) if is_first => Some(setup),
            _ => None,
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::engine::Random;
    use crate::engine::linear::LinearModel;

    const PARAMETERS: SeparatorParameters = SeparatorParameters {
        max_span: 9,
        min_violation: 1e-6,
        one_cut_per: OneCutPer::LastPeriod,
    };

    /// Each period has the variables lot, setup, carried setup, purchase, stock and backlog.
    fn echelon(net_needs: &[f64], carries: bool) -> Echelon {
        let mut model = LinearModel::default();
        let period = |&net_need: &f64| {
            let [lot, setup, carried, bought, stock, backlog] =
                [(); 6].map(|()| model.add_continuous("x", 0.0, 99.0));
            let mut sources = vec![Source::Free(bought, 1.0)];
            sources.extend(match carries {
                true => vec![Source::Carried(carried), Source::Setup(setup)],
                false => vec![Source::Lot { lot, setups: vec![setup] }],
            });
            Period { net_need, stock: vec![(stock, 1.0)], backlog: vec![(backlog, 1.0)], sources }
        };
        Echelon(net_needs.iter().map(period).collect())
    }

    /// With whole setups it is a plan, and else a solution of the LP.
    fn random_values(
        net_needs: &[f64],
        carries: bool,
        setup: f64,
        random: &mut Random,
    ) -> Vec<f64> {
        let (mut values, mut supply, mut state) = (Vec::new(), 0.0, 0.0_f64);
        for net_need in net_needs {
            let carried = state * f64::from(carries && random.chance(0.5));
            let setup = setup * f64::from(random.chance(0.4));
            state = carried.max(setup);
            let lot = if state > 0.0 { random.below(12) as f64 } else { 0.0 };
            let bought = f64::from(random.chance(0.2));
            supply += lot + bought;
            let level = supply - net_need;
            values.extend([lot, setup, carried, bought, level.max(0.0), (-level).max(0.0)]);
        }
        values
    }

    fn violation(cut: &Cut, values: &[f64]) -> f64 {
        cut.terms.iter().map(|(it, factor)| factor * it.value(values)).sum::<f64>() - cut.limit
    }

    #[test]
    fn cuts_remove_fractional_solutions_and_never_a_plan() {
        let (mut random, mut count) = (Random::new(1), 0);
        for case in 0..400 {
            // Receipts make the net need fall.
            let mut net_need = -(random.below(6) as f64);
            let net_needs = [(); 6].map(|()| {
                net_need += random.below(8) as f64 - 2.0;
                net_need
            });
            let carries = case % 2 == 0;
            let echelon = echelon(&net_needs, carries);
            let fractional = random_values(&net_needs, carries, 0.2, &mut random);
            let mut cuts = echelon.separate(&fractional, &PARAMETERS);
            assert!(cuts.iter().all(|cut| violation(cut, &fractional) > 0.0));
            count += cuts.len();
            cuts.extend(echelon.enumerate(4));
            for _ in 0..50 {
                let plan = random_values(&net_needs, carries, 1.0, &mut random);
                assert!(cuts.iter().all(|cut| violation(cut, &plan) < 1e-9), "case {case}");
            }
        }
        assert!(count > 100, "{count}");
    }
}
