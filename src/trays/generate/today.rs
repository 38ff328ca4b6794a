//! Trays as they grow in a hospital: a basic set for all, and sets with all that a team may need.

use super::hospital::Hospital;
use crate::engine::Random;
use crate::tables::{Cell, Sheet};
use crate::trays::plan::entry;
use crate::trays::schema::{CURRENT_ASSIGNMENTS, CURRENT_CONTENTS, CURRENT_TRAYS};

/// The chance that a set also holds an instrument that its surgeries have stopped using.
const FORGOTTEN_CHANCE: f64 = 0.15;

/// `room` is in instruments and kilograms.
pub(super) fn sheets(hospital: &Hospital, room: (f64, f64), random: &mut Random) -> [Sheet; 3] {
    let (mut names, mut contents, mut assignments) = (Vec::new(), Vec::new(), Vec::new());
    for team in [None].into_iter().chain((0..hospital.teams.len()).map(Some)) {
        let users =
            || hospital.surgeries.iter().filter(|it| team.is_none_or(|team| it.team == team));
        let mut wanted = Vec::new();
        for (at, instrument) in hospital.instruments.iter().enumerate() {
            let most = users().filter_map(|surgery| surgery.needs.get(&at)).max().copied();
            let is_forgotten = team.is_some()
                && instrument.team.is_some()
                && random.chance(FORGOTTEN_CHANCE / hospital.teams.len() as f64 * 2.0);
            if instrument.team == team || is_forgotten {
                wanted.push((at, most.unwrap_or(1)));
            }
        }
        let stem = team.map_or("Basic", |team| &hospital.teams[team]);
        for (number, set) in fill(hospital, wanted, room).into_iter().enumerate() {
            let name = if number == 0 {
                format!("{stem} set")
            } else {
                format!("{stem} set {}", number + 1)
            };
            let opening =
                users().filter(|surgery| set.iter().any(|(at, _)| surgery.needs.contains_key(at)));
            assignments.extend(opening.map(|surgery| entry(&surgery.name, &name, 1.0)));
            contents.extend(
                set.iter()
                    .map(|&(at, held)| entry(&name, &hospital.instruments[at].name, held.into())),
            );
            names.push(vec![Cell::from(&name)]);
        }
    }
    [
        Sheet::of(&CURRENT_TRAYS, names),
        Sheet::of(&CURRENT_CONTENTS, contents),
        Sheet::of(&CURRENT_ASSIGNMENTS, assignments),
    ]
}

fn fill(
    hospital: &Hospital,
    wanted: Vec<(usize, u32)>,
    room: (f64, f64),
) -> Vec<Vec<(usize, u32)>> {
    let (mut sets, mut left) = (Vec::<Vec<_>>::new(), (0.0, 0.0));
    for (at, quantity) in wanted {
        let size = (f64::from(quantity), f64::from(quantity) * hospital.instruments[at].kilograms);
        if size.0 > left.0 || size.1 > left.1 {
            sets.push(Vec::new());
            left = room;
        }
        left = (left.0 - size.0, left.1 - size.1);
        sets.last_mut().into_iter().for_each(|set| set.push((at, quantity)));
    }
    sets
}
