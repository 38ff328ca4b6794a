//! The genetic search, in several populations, with annealing for a few members of each.

use super::random_lots;
use super::walk::{LoadingState, Member};
use crate::engine::Search;
use crate::production::methods::papers::on_plant;
use crate::production::methods::plant::Plant;
use crate::production::methods::shifting::LotState;
use crate::production::{Instance, Plan};

const POPULATIONS: usize = 3;
const MEMBERS: usize = 70;
/// In all populations, which keeps a large plant's memory small.
const MOST_LOTS: usize = 6_000_000;
const SHARE_ANNEALED: f64 = 0.06;
/// The paper's 50,000 for a member and 12 million in all, for its 2,400 slots.
const MOVES_PER_SLOT: usize = 21;
const MOST_WALKS: usize = 240;
/// Members are annealed once the best costs this share of the worst or more.
const LOST_DIVERSITY: f64 = 0.3;
const MOST_GENERATIONS: usize = 200;
const GENERATIONS_APART: usize = 5;

pub fn run(instance: &Instance, search: &mut Search<Plan>) {
    on_plant(instance, search, |plant, search| {
        let size = (MOST_LOTS / POPULATIONS / plant.slots.len().max(1)).clamp(2, MEMBERS);
        let mut populations = vec![Vec::new(); POPULATIONS];
        for at in 0..POPULATIONS * size {
            if search.is_over() {
                return;
            }
            let lots = random_lots(plant, &mut search.random);
            populations[at % POPULATIONS]
                .push(Member::of(&LotState::with_fixed_prices(plant, lots, search)));
        }
        let mut walks = 0;
        for generation in 1..=MOST_GENERATIONS {
            for members in &mut populations {
                breed(plant, members, search);
                walks += anneal_some(plant, members, search);
            }
            if walks >= MOST_WALKS || search.is_over() {
                return;
            }
            for at in (0..POPULATIONS).filter(|_| generation % GENERATIONS_APART == 0) {
                populations[(at + 1) % POPULATIONS][size - 1] = populations[at][0].clone();
            }
        }
    });
}

fn rank(members: &mut [Member]) {
    members.sort_by(|a, b| a.cost.total_cmp(&b.cost));
}

/// The cheaper a member, the likelier it is chosen, crossed and mutated. The best one survives.
fn breed(plant: &Plant, members: &mut Vec<Member>, search: &mut Search<Plan>) {
    rank(members);
    let (best, worst) = (members[0].cost, members[members.len() - 1].cost);
    let fitness: Vec<f64> =
        members.iter().map(|member| (worst - member.cost) / (worst - best).max(1e-9)).collect();
    let mut next = vec![members[0].clone()];
    while next.len() < members.len() {
        if search.is_over() {
            return;
        }
        let random = &mut search.random;
        let ([own, mate], first) =
            ([0; 2].map(|_| random.weighted(&fitness)), random.below(plant.periods));
        let (periods, mut lots) =
            (first..=first + random.below(plant.periods - first), members[own].lots.clone());
        if random.chance(fitness[own]) {
            (0..lots.len())
                .filter(|slot| periods.contains(&(slot % plant.periods)))
                .for_each(|slot| lots[slot] = members[mate].lots[slot]);
        }
        let mut lot_state = LotState::with_fixed_prices(plant, lots, search);
        if search.random.chance(fitness[own]) {
            lot_state.try_plain_move(&[1], search, |_, _| true);
        }
        next.push(Member::of(&lot_state));
    }
    *members = next;
}

/// Returns how many.
fn anneal_some(plant: &Plant, members: &mut [Member], search: &mut Search<Plan>) -> usize {
    rank(members);
    let likeness = members[0].cost / members[members.len() - 1].cost;
    let count = if likeness > LOST_DIVERSITY {
        (SHARE_ANNEALED * members.len() as f64 * likeness).ceil() as usize
    } else {
        1
    };
    let walk =
        LoadingState { moves: MOVES_PER_SLOT * plant.slots.len(), temperature: 0.7, patience: 0 };
    for member in members.iter_mut().take(count) {
        if !search.is_over() {
            *member = walk.run(plant, member.lots.clone(), search);
        }
    }
    rank(members);
    count
}
