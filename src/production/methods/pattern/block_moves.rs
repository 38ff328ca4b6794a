//! Moves that change a stretch of periods at once. Where setups take turns on a resource, no single
//! one can leave its place.

use super::{Change, Setups};
use crate::engine::Random;

/// Adds a move to `changes`, if it finds one. It may copy from `other`.
pub fn draw(setups: Setups, other: Setups, changes: &mut Vec<Change>, random: &mut Random) {
    let (tracks, periods) = (setups.tracks, setups.plant.periods);
    let (track, first) = (random.below(tracks.all.len()), random.below(periods));
    let length = (2 + random.below(periods)).min(periods - first);
    let alone = [track];
    let rivals = tracks.all[track].resource.map_or(&alone[..], |resource| &tracks.on[resource]);
    let all: Vec<usize> = (0..tracks.all.len()).collect();
    let some = [&alone[..], rivals, &all][random.weighted(&[2.0, 1.0, 1.0])];
    let mut copy = |targets: &[usize], length: usize, is_open: &dyn Fn(usize, usize) -> bool| {
        for &track in targets {
            for at in 0..length {
                setups.switch(track, first + at, is_open(track, at), changes);
            }
        }
    };
    let turned = |length: usize, by: usize| {
        move |track: usize, at: usize| setups.is_open(track, first + (at + by) % length)
    };
    // Turn the stretch by a period, swap two periods, swap with a rival, or copy.
    match random.weighted(&[2.0, 2.0, 3.0, 1.0]) {
        0 => copy(some, length, &turned(length, if random.chance(0.5) { 1 } else { length - 1 })),
        1 => copy(some, length.min(2), &turned(length.min(2), 1)),
        2 => {
            let rival = rivals[random.below(rivals.len())];
            let length = if random.chance(0.5) { length } else { length.min(1 + random.below(2)) };
            copy(&[track, rival], length, &|own, at| {
                setups.is_open(track + rival - own, first + at)
            });
        }
        _ => {
            let some = if random.chance(0.5) { &all } else { rivals };
            copy(some, length, &|track, at| other.is_open(track, first + at));
        }
    }
}
