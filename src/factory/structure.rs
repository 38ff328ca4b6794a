//! The order of the items in a bill of materials.

use crate::engine::Random;

/// `links` are pairs of parent and component. The error is a cycle, as positions in `links`.
pub(crate) fn parents_first(
    items: usize,
    links: &[(usize, usize)],
) -> Result<Vec<usize>, Vec<usize>> {
    let (mut open_parents, mut components) = (vec![0; items], vec![Vec::new(); items]);
    for &(parent, component) in links {
        open_parents[component] += 1;
        components[parent].push(component);
    }
    let mut order: Vec<usize> = (0..items).filter(|&item| open_parents[item] == 0).collect();
    let mut next = 0;
    while let Some(&parent) = order.get(next) {
        for &component in &components[parent] {
            open_parents[component] -= 1;
            order.extend((open_parents[component] == 0).then_some(component));
        }
        next += 1;
    }
    if order.len() == items { Ok(order) } else { Err(cycle(links, &open_parents)) }
}

/// Each item that is left has a parent that is left, so going upwards must come round.
fn cycle(links: &[(usize, usize)], open_parents: &[usize]) -> Vec<usize> {
    let (mut upwards, mut item) = (vec![0; open_parents.len()], 0);
    for (link, &(_, component)) in
        links.iter().enumerate().filter(|(_, link)| open_parents[link.0] > 0)
    {
        (upwards[component], item) = (link, component);
    }
    let start = (0..open_parents.len()).fold(item, |item, _| links[upwards[item]].0);
    let mut cycle = vec![upwards[start]];
    while links[cycle[cycle.len() - 1]].0 != start {
        cycle.push(upwards[links[cycle[cycle.len() - 1]].0]);
    }
    cycle.reverse();
    let earliest = (0..cycle.len()).min_by_key(|&at| cycle[at]).unwrap_or(0);
    cycle.rotate_left(earliest);
    cycle
}

/// A bill of materials by positions, as generators and readers have it.
pub(crate) struct Structure {
    /// Parent, component and quantity, with each item's row as a component before its rows as a
    /// parent.
    pub links: Vec<(usize, usize, f64)>,
}

impl Structure {
    /// `None` if it has a cycle.
    pub fn new(items: usize, mut links: Vec<(usize, usize, f64)>) -> Option<Self> {
        let pairs: Vec<_> =
            links.iter().map(|&(parent, component, _)| (parent, component)).collect();
        let mut ranks = vec![0; items];
        parents_first(items, &pairs)
            .ok()?
            .into_iter()
            .enumerate()
            .for_each(|(rank, item)| ranks[item] = rank);
        links.sort_by_key(|&(parent, ..)| ranks[parent]);
        Some(Self { links })
    }

    /// By item: its own demand, and what its parents' takes.
    pub fn exploded(&self, mut demand: Vec<f64>) -> Vec<f64> {
        self.links.iter().for_each(|&(parent, component, quantity)| {
            demand[component] += quantity * demand[parent]
        });
        demand
    }

    /// By item: the value that it adds, and that of its components.
    pub fn rolled_up(&self, mut values: Vec<f64>) -> Vec<f64> {
        self.links.iter().rev().for_each(|&(parent, component, quantity)| {
            values[parent] += quantity * values[component]
        });
        values
    }
}

/// Links between levels of these widths, with items numbered from the top level down. Each item
/// below the top has a parent one level up, and each further parent has the given chance.
pub(crate) fn layered_links(
    widths: &[usize],
    shared: f64,
    random: &mut Random,
) -> Vec<(usize, usize, f64)> {
    let (mut links, mut first) = (Vec::new(), 0);
    for pair in widths.windows(2) {
        let below = first + pair[0];
        for at in 0..pair[1] {
            let parent = first + at * pair[0] / pair[1];
            links.push((parent, below + at, 1.0));
            let other = first + random.below(pair[0]);
            links.extend((other != parent && random.chance(shared)).then_some((
                other,
                below + at,
                1.0,
            )));
        }
        first = below;
    }
    links
}
