//! A random hospital in the paper's manner. Its parents, the two hospitals' own data, are not
//! published, so the groups of instruments and their shares are ours.

use super::names::{CORE, SPECIALTIES, numbered};
use crate::engine::Random;
use std::collections::BTreeMap;

/// Monday to Friday, as shares of the mean.
const WEEKDAYS: [f64; 5] = [1.1, 1.1, 1.0, 1.0, 0.8];

pub(super) struct Instrument {
    pub name: String,
    pub kilograms: f64,
    /// `None` for one that every specialty uses.
    pub team: Option<usize>,
    pub is_rare: bool,
    usage_share: f64,
    usual_quantity: u32,
}

pub(super) struct Surgery {
    pub name: String,
    pub team: usize,
    pub needs: BTreeMap<usize, u32>,
    pub by_day: Vec<u32>,
}

pub(super) struct Hospital {
    pub teams: Vec<String>,
    pub instruments: Vec<Instrument>,
    pub surgeries: Vec<Surgery>,
}

impl Hospital {
    pub fn new(
        [surgeries, instruments, days]: [usize; 3],
        operations_a_day: f64,
        random: &mut Random,
    ) -> Self {
        let count = surgeries.div_ceil(4).min(SPECIALTIES.len()).max(surgeries / 10);
        let team = |at: usize| {
            numbered(SPECIALTIES[at % SPECIALTIES.len()].name, "team", at / SPECIALTIES.len())
        };
        let mut hospital = Self {
            teams: (0..count).map(team).collect(),
            instruments: Vec::new(),
            surgeries: Vec::new(),
        };
        hospital.add_instruments(instruments, random);
        let popularity: Vec<f64> = (0..surgeries).map(|_| random.normal(0.0, 0.75).exp()).collect();
        let scale = operations_a_day / popularity.iter().sum::<f64>();
        let mut named = [0; SPECIALTIES.len()];
        for (at, popularity) in popularity.into_iter().enumerate() {
            let team = at % count;
            let (procedures, used) = (
                SPECIALTIES[team % SPECIALTIES.len()].procedures,
                &mut named[team % SPECIALTIES.len()],
            );
            let name =
                numbered(procedures[*used % procedures.len()], "variant", *used / procedures.len());
            *used += 1;
            let mean = |day: usize| scale * popularity * WEEKDAYS[day % WEEKDAYS.len()];
            let mut by_day: Vec<u32> = (0..days).map(|day| random.poisson(mean(day))).collect();
            if by_day.iter().all(|&count| count == 0) {
                by_day[random.below(days)] = 1;
            }
            hospital.surgeries.push(Surgery {
                name,
                team,
                needs: hospital.needs(team, random),
                by_day,
            });
        }
        hospital
    }

    fn add_instruments(&mut self, count: usize, random: &mut Random) {
        let (core, teams) = (count.div_ceil(4).min(CORE.len()), self.teams.len());
        let of_a_team = ((count - core) * 2 / 3).div_ceil(teams).min(36);
        let mut named = [0; SPECIALTIES.len() + 1];
        for at in 0..count {
            let team = at.checked_sub(core).map(|at| at % teams);
            let (list, used) = match team.map(|team| team % SPECIALTIES.len()) {
                Some(specialty) => (&SPECIALTIES[specialty].instruments[..], &mut named[specialty]),
                None => (&CORE[..], &mut named[SPECIALTIES.len()]),
            };
            let (name, grams) = list[*used % list.len()];
            let name = numbered(name, "size", *used / list.len());
            *used += 1;
            self.instruments.push(Instrument {
                name,
                kilograms: f64::from(grams) / 1e3,
                team,
                is_rare: at >= core + of_a_team * teams,
                usage_share: random.between(0.3, 1.0),
                usual_quantity: if grams > 200 {
                    1
                } else {
                    1 + random.weighted(&[5.0, 3.0, 1.0, 1.0]) as u32
                },
            });
        }
    }

    /// From each group a number of types, drawn by their shares and without replacement.
    fn needs(&self, team: usize, random: &mut Random) -> BTreeMap<usize, u32> {
        let groups = [
            ((None, false), (0.7, 0.95)),
            ((Some(team), false), (0.5, 0.8)),
            ((Some(team), true), (0.1, 0.4)),
        ];
        let mut needs = BTreeMap::new();
        for (group, (low, high)) in groups {
            let is_member = |it: &Instrument| (it.team, it.is_rare) == group;
            let mut shares: Vec<f64> = self
                .instruments
                .iter()
                .map(|it| f64::from(is_member(it)) * it.usage_share)
                .collect();
            let members = shares.iter().filter(|&&share| share > 0.0).count();
            for _ in 0..((members as f64 * random.between(low, high)).ceil() as usize).min(30) {
                let at = random.weighted(&shares);
                shares[at] = 0.0;
                let usual = self.instruments[at].usual_quantity;
                needs.insert(at, (usual + random.weighted(&[1.0, 7.0, 1.0]) as u32 - 1).max(1));
            }
        }
        needs
    }
}
