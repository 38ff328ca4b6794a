//! What there is: kinds, methods, generators, templates and examples.

use super::read::Reading;
use crate::engine::Random;
use crate::kind::Arguments;
pub use crate::kind::{About, Example, Generator, MethodInfo, Parameter, Step};
use crate::tables::{Book, quote};
use crate::{Error, Instance, KINDS};

pub use super::kinds_json::kinds_json;
pub use super::reference::{column_reference, export_reference, method_reference};
pub use super::rule_table::rule_reference;

/// Each kind in words.
pub const ABOUT_KINDS: [&About; KINDS.len()] = {
    let mut all = [KINDS[0].about; KINDS.len()];
    let mut at = 1;
    while at < all.len() {
        all[at] = KINDS[at].about;
        at += 1;
    }
    all
};

/// The kind of this name.
pub fn about(kind: &str) -> Option<&'static About> {
    ABOUT_KINDS.into_iter().find(|about| about.name == kind)
}

/// Every method, after the name of its kind.
pub fn methods() -> Vec<(&'static str, MethodInfo)> {
    let of_kind = |kind: crate::kind::Entry| {
        (kind.methods)().into_iter().map(move |method| (kind.about.name, method))
    };
    KINDS.into_iter().flat_map(of_kind).collect()
}

/// Every generator.
pub fn generators() -> impl Iterator<Item = &'static Generator> {
    KINDS.into_iter().flat_map(|kind| kind.generators)
}

/// Makes an instance. Options that are not given take their defaults.
pub fn generate(generator: &str, seed: u64, options: &[(&str, &str)]) -> Result<Instance, Error> {
    for kind in KINDS {
        if let Some(generator) = kind.generators.iter().find(|known| known.name == generator) {
            let arguments = Arguments::parse(generator, options).map_err(Error::Usage)?;
            let sheets = (generator.build)(&arguments, &mut Random::new(seed));
            return Reading::of(kind, Book::new(kind.about.name, sheets).with_file(generator.name))
                .into_instance();
        }
    }
    Err(unknown("generator", generator, generators().map(|known| known.name)))
}

/// A small instance of the kind to start from.
pub fn template(kind: &str) -> Result<Instance, Error> {
    let names = ABOUT_KINDS.into_iter().map(|about| about.name);
    build(&about(kind).ok_or_else(|| unknown("kind", kind, names))?.template)
}

/// The gallery.
pub fn examples() -> impl Iterator<Item = &'static Example> {
    ABOUT_KINDS.into_iter().flat_map(|about| about.examples)
}

/// The gallery example with this id.
pub fn example(id: &str) -> Result<Instance, Error> {
    let found = examples().find(|example| example.id == id);
    build(found.ok_or_else(|| unknown("example", id, examples().map(|example| example.id)))?)
}

fn build(example: &Example) -> Result<Instance, Error> {
    let instance = generate(example.generator, example.seed, example.options)?;
    Ok(Instance { name: Some(example.name.to_owned()), ..instance })
}

fn unknown<'a>(sort: &str, given: &str, known: impl Iterator<Item = &'a str>) -> Error {
    let known: Vec<&str> = known.collect();
    Error::Usage(format!("there is no {sort} {}. Choose from {}.", quote(given), known.join(", ")))
}
