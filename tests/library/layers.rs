//! Imports point one way, as docs/architecture.md draws it.

use std::path::{Path, PathBuf};

/// A module may import only those of an earlier layer.
const LAYERS: [&[&str]; 7] = [
    &["report"],
    &["protocol"],
    &["engine", "tables"],
    &["kind"],
    &["factory"],
    &["reprocessing", "trays", "production"],
    &["sequencing", "delivery"],
];

fn sources(path: &Path) -> Vec<PathBuf> {
    match std::fs::read_dir(path) {
        Ok(entries) => entries.flat_map(|entry| sources(&entry.unwrap().path())).collect(),
        Err(_) => vec![path.with_extension("rs")],
    }
}

#[test]
fn no_module_imports_its_own_layer_or_a_later_one() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
    for (at, layer) in LAYERS.into_iter().enumerate() {
        for module in layer {
            for source in sources(&root.join(module)) {
                for path in std::fs::read_to_string(&source).unwrap().split("crate::").skip(1) {
                    let name = path.split(|it: char| !it.is_alphanumeric()).next().unwrap();
                    let is_allowed = name == *module || LAYERS[..at].concat().contains(&name);
                    assert!(is_allowed, "{} imports crate::{name}", source.display());
                }
            }
        }
    }
}

#[test]
fn the_engine_knows_nothing_of_the_protocol() {
    for source in sources(&Path::new(env!("CARGO_MANIFEST_DIR")).join("src/engine")) {
        let text = std::fs::read_to_string(&source).unwrap();
        assert!(!text.contains("crate::protocol"), "{}", source.display());
    }
}

/// They may ask the checker for its verdict, but a fault in its sums must not be theirs too.
#[test]
fn no_method_uses_the_sums_of_a_checker() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
    let methods = LAYERS[5..].concat().into_iter().map(|kind| root.join(kind).join("methods"));
    for source in methods.chain([root.join("factory/relaxation")]).flat_map(|it| sources(&it)) {
        let text = std::fs::read_to_string(&source).unwrap();
        let shared = ["ledger", "Ledger", "loading::Load", "production::setups"]
            .into_iter()
            .find(|it| text.contains(it));
        assert_eq!(shared, None, "{}", source.display());
    }
}
