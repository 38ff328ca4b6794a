//! For the oracle: what it costs to make one period's lots, in every order if the plant is timed.

use super::random::{A, B, Plant};
use std::collections::HashMap;

/// By machine, an operation.
pub type Setups = [Option<usize>; 2];

/// The setups on which a period can end, each with its least cost.
type Endings = Vec<(Setups, u32)>;

pub struct ShopFloor<'a> {
    plant: &'a Plant,
    known: HashMap<(Setups, Vec<u32>, u32), Endings>,
}

#[derive(Clone, Default)]
struct Progress {
    setups: Setups,
    /// By machine.
    ends: [u32; 2],
    tool_free: u32,
    crew: u32,
    cost: u32,
    /// Of B: what runs have taken, and what is ready from when.
    taken: u32,
    ready: Vec<(u32, u32)>,
    entered: Vec<usize>,
}

impl<'a> ShopFloor<'a> {
    pub fn new(plant: &'a Plant) -> Self {
        Self { plant, known: HashMap::new() }
    }

    pub fn may_fit(plant: &Plant, lots: &[u32]) -> bool {
        let time = |machine: usize| {
            plant
                .operations
                .iter()
                .zip(lots)
                .filter(|it| it.0.machine == machine)
                .map(|it| it.1)
                .sum()
        };
        (0..2).all(|machine| overtime_cost(plant, machine, time(machine)).is_some())
    }

    /// The setups that it can end with, each with the least cost. So many units of B are there.
    pub fn outcomes(&mut self, setups: Setups, lots: &[u32], opening: u32) -> &[(Setups, u32)] {
        let plant = self.plant;
        self.known.entry((setups, lots.to_vec(), opening)).or_insert_with(|| {
            let mut least = HashMap::new();
            let start = Progress { setups, ready: vec![(0, opening)], ..Progress::default() };
            let open: Vec<usize> = (0..lots.len()).filter(|&at| lots[at] > 0).collect();
            try_orders(plant, lots, &open, start, &mut least);
            least.into_iter().collect()
        })
    }
}

/// `None` if the work ends too late.
fn overtime_cost(plant: &Plant, machine: usize, end: u32) -> Option<u32> {
    let machine = &plant.machines[machine];
    match (end.saturating_sub(machine.capacity), machine.overtime) {
        (0, _) => Some(0),
        (over, Some((cost, most))) if most.is_none_or(|most| over <= most) => Some(cost * over),
        _ => None,
    }
}

fn change_over(plant: &Plant, progress: &mut Progress, to: usize) {
    let operation = &plant.operations[to];
    let from = progress.setups[operation.machine].replace(to);
    if from == Some(to) {
        return;
    }
    let from = from.map(|at| &plant.operations[at]);
    let enters_family = operation.is_in_family && from.is_none_or(|it| !it.is_in_family);
    let lightens =
        from.is_some_and(|it| plant.items[it.item].is_dark) && !plant.items[operation.item].is_dark;
    let parts = [
        (true, operation.setup),
        (enters_family, plant.family_setup),
        (lightens, plant.dark_to_light),
    ];
    for (_, (time, cost)) in parts.into_iter().filter(|it| it.0) {
        progress.ends[operation.machine] += time;
        progress.cost += cost;
    }
    progress.crew += u32::from(operation.has_crew);
    progress.entered.push(to);
}

fn try_orders(
    plant: &Plant,
    lots: &[u32],
    open: &[usize],
    progress: Progress,
    least: &mut HashMap<Setups, u32>,
) {
    if open.is_empty() {
        return close(plant, 0, progress, least);
    }
    for &at in open {
        let (operation, lot, mut next) = (&plant.operations[at], lots[at], progress.clone());
        change_over(plant, &mut next, at);
        let mut start =
            next.ends[operation.machine].max(if operation.has_tool { next.tool_free } else { 0 });
        if plant.is_timed && operation.item == A {
            next.taken += plant.each * lot + plant.fixed;
            let ready_by =
                |time: u32| next.ready.iter().filter(|it| it.0 <= time).map(|it| it.1).sum::<u32>();
            let Some(fed) = (start..40).find(|&time| ready_by(time) >= next.taken) else {
                continue;
            };
            start = fed;
        }
        next.ends[operation.machine] = start + lot;
        next.tool_free = if operation.has_tool { start + lot } else { next.tool_free };
        if operation.item == B && plant.items[B].lead_time == 0 {
            next.ready.push((start + lot, if plant.items[B].has_scrap { lot / 2 } else { lot }));
        }
        next.crew += 2 * lot * u32::from(operation.has_crew);
        next.cost += operation.unit_cost * lot;
        let rest: Vec<usize> = open.iter().copied().filter(|&other| other != at).collect();
        try_orders(plant, lots, &rest, next, least);
    }
}

/// Each machine in turn may change over for the next period.
fn close(plant: &Plant, machine: usize, mut progress: Progress, least: &mut HashMap<Setups, u32>) {
    if machine == 2 {
        if progress.crew <= plant.crew {
            let known = least.entry(progress.setups).or_insert(u32::MAX);
            *known = progress.cost.min(*known);
        }
        return;
    }
    let carries = plant.machines[machine].carries_setups;
    for at in
        (0..plant.operations.len()).filter(|&at| carries && plant.operations[at].machine == machine)
    {
        if progress.setups[machine] != Some(at) && !progress.entered.contains(&at) {
            let mut prepared = progress.clone();
            change_over(plant, &mut prepared, at);
            close(plant, machine, prepared, least);
        }
    }
    if let Some(cost) = overtime_cost(plant, machine, progress.ends[machine]) {
        progress.cost += cost;
        progress.setups[machine] = progress.setups[machine].filter(|_| carries);
        close(plant, machine + 1, progress, least);
    }
}
