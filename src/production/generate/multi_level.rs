//! The generator of Tempelmeier and Derstroff (1996). The sizes and factors are theirs. The bills
//! of materials are stand-ins, since the figures that show them are not available.

use super::{cents, first_overload, layered_links};
use crate::engine::Random;
use crate::factory::draft::{cells, numbered};
use crate::factory::structure::Structure;
use crate::kind::Takes::{Number, OneOf, Whole};
use crate::kind::{Arguments, Generator, Parameter};
use crate::production::Draft;
use crate::production::schema::{ITEMS, OPERATIONS, RESOURCES};
use crate::tables::Sheet;

pub(super) const GENERATOR: Generator = Generator {
    name: "multi-level",
    help: "A bill of materials on several resources, after Tempelmeier and Derstroff",
    parameters: &[
        Parameter::new(
            "class",
            OneOf(&["A", "B", "C", "D", "E"]),
            "B",
            "10 items (A, B), 40 (C, D) or 100 (E). B and D have setup times",
        ),
        Parameter::new(
            "structure",
            OneOf(&["general", "assembly"]),
            "general",
            "In an assembly, no component is shared",
        ),
        Parameter::new(
            "cyclic",
            OneOf(&["no", "yes"]),
            "no",
            "Whether a resource serves several levels",
        ),
        Parameter::new(
            "variation",
            Number(0.0, 1.0),
            "0.4",
            "The demand's deviation over its mean",
        ),
        Parameter::new(
            "tbo",
            OneOf(&["short", "medium", "long", "rising", "falling"]),
            "medium",
            "The time between orders, from the top level down",
        ),
        Parameter::new(
            "utilisation",
            OneOf(&["90", "70", "50", "falling", "rising"]),
            "70",
            "In percent, or by resource from 90 to 50 and back",
        ),
        Parameter::new("copies", Whole(1, 100), "1", "Multiplies the items on each level"),
    ],
    build,
};

/// The three values of a factor, for a thing at this share of the way down.
fn by_profile(values: [f64; 3], profile: usize, share: f64) -> f64 {
    let third = (3.0 * share) as usize;
    values[[0, 1, 2, third, 2 - third][profile]]
}

fn build(arguments: &Arguments, random: &mut Random) -> Vec<Sheet> {
    let (class, is_assembly) = (arguments.whole("class"), arguments.whole("structure") == 1);
    let (widths, means, periods, resources): (&[usize], &[f64], usize, usize) =
        match (class, is_assembly) {
            (0 | 1, false) => (&[4, 3, 3], &[70.0, 30.0, 50.0, 100.0], 4, 3),
            (0 | 1, true) => (&[1, 3, 6], &[100.0], 4, 3),
            (2 | 3, false) => (&[6, 4, 9, 10, 11], &[40.0, 20.0, 30.0, 60.0, 20.0, 30.0], 16, 6),
            (2 | 3, true) => (&[2, 5, 9, 11, 13], &[20.0, 25.0], 16, 6),
            _ => (&[15, 13, 15, 17, 19, 21], &[40.0, 20.0, 30.0, 60.0, 20.0, 30.0], 16, 10),
        };
    let widths: Vec<usize> = widths.iter().map(|width| width * arguments.whole("copies")).collect();
    let (items, links) =
        (widths.iter().sum(), layered_links(&widths, if is_assembly { 0.0 } else { 0.6 }, random));
    let structure = Structure { links };
    let mut draw = |item: usize| {
        let mean = if item < widths[0] { means[item % means.len()] } else { return 0.0 };
        random.normal(mean, mean * arguments.number("variation")).round().max(0.0)
    };
    let mut needs: Vec<Vec<f64>> =
        (0..periods).map(|_| structure.exploded((0..items).map(&mut draw).collect())).collect();

    let mut draft = Draft::with_numbered_periods(periods);
    let mut operations = vec![Vec::new(); resources];
    for (at, holding_cost) in structure.rolled_up(vec![1.0; items]).into_iter().enumerate() {
        let (share, mean) = (
            at as f64 / items as f64,
            needs.iter().map(|needs| needs[at]).sum::<f64>() / periods as f64,
        );
        let is_moved = arguments.whole("cyclic") == 1 && at % 3 == 2;
        let resource = (at * resources / items + usize::from(is_moved)) % resources;
        let cycle = by_profile(
            if class < 2 { [1.0, 2.0, 4.0] } else { [1.0, 3.0, 5.0] },
            arguments.whole("tbo"),
            share,
        );
        let setup_time =
            [0.0, 5.0 * random.whole(1, 3) as f64, 0.0, 10.0 * random.whole(1, 5) as f64, 0.0]
                [class];
        let setup_cost = cents(mean * cycle * cycle / 2.0);
        draft.add(&ITEMS, cells! { item: numbered(at), holding_cost: holding_cost });
        draft.add(&OPERATIONS, cells! { item: numbered(at), resource: numbered(resource), unit_time: 1.0, setup_time: setup_time, setup_cost: setup_cost });
        operations[resource].push((at, setup_time));
    }
    let load = |resource: usize, needs: &[f64]| {
        operations[resource].iter().map(|&(item, setup_time)| needs[item] + setup_time).sum::<f64>()
    };
    let capacity = |resource: usize| {
        let utilisation = by_profile(
            [0.9, 0.7, 0.5],
            arguments.whole("utilisation"),
            resource as f64 / resources as f64,
        );
        cents(
            needs.iter().map(|needs| load(resource, needs)).sum::<f64>()
                / periods as f64
                / utilisation,
        )
    };
    let capacities: Vec<f64> = (0..resources).map(capacity).collect();
    // A period that the capacity so far cannot meet changes places with a later one.
    for _ in 0..100 * periods {
        let overloads = (0..resources).filter_map(|at| {
            first_overload(needs.iter().map(|needs| load(at, needs)), capacities[at])
        });
        let Some(period) = overloads.min() else { break };
        needs.swap(random.below(period + 1), period + random.below(periods - period));
    }
    for (resource, time) in capacities.into_iter().enumerate() {
        draft.add(&RESOURCES, cells! { resource: numbered(resource) });
        draft.add_capacity(&numbered(resource), std::iter::repeat(time));
    }
    (0..widths[0])
        .for_each(|item| draft.add_demand(&numbered(item), needs.iter().map(|needs| needs[item])));
    for &(parent, component, quantity) in &structure.links {
        draft.add_link(&numbered(parent), &numbered(component), quantity, None);
    }
    draft.into_book().sheets
}
