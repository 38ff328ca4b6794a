//! Names a build of the site after its sources, so that the page can tell its own worker from a
//! cached one of another deployment. It is the build script of both packages.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::{Path, PathBuf};
use std::{env, fs, io};

fn main() -> io::Result<()> {
    println!("cargo::rerun-if-changed=Cargo.toml");
    println!("cargo::rustc-check-cfg=cfg(site)");
    let is_page = env!("CARGO_PKG_NAME") == "lotwise-page";
    if is_page || env::var_os("CARGO_FEATURE_WORKER").is_some() {
        println!("cargo::rustc-cfg=site");
        let root = Path::new(if is_page { "../.." } else { "." });
        let mut hasher = DefaultHasher::new();
        // Only what the worker is made of, so that a change of style compiles nothing.
        for source in ["src", "www/worker-loader.js", "Cargo.lock"] {
            let source = root.join(source);
            println!("cargo::rerun-if-changed={}", source.display());
            hash_tree(&source, &mut hasher)?;
        }
        if env::var("CARGO_CFG_TARGET_FAMILY").is_ok_and(|family| family == "wasm") {
            // The profiles strip every custom section, and wasm-bindgen reads this one.
            println!("cargo::rustc-link-arg=--keep-section=target_features");
        }
        println!("cargo::rustc-env=LOTWISE_BUILD={:016x}", hasher.finish());
    }
    Ok(())
}

fn hash_tree(path: &Path, hasher: &mut DefaultHasher) -> io::Result<()> {
    if path.is_file() {
        fs::read(path)?.hash(hasher);
        return Ok(());
    }
    let entries = fs::read_dir(path)?.map(|entry| entry.map(|entry| entry.path()));
    let mut entries: Vec<PathBuf> = entries.collect::<io::Result<_>>()?;
    entries.sort();
    entries.iter().try_for_each(|entry| hash_tree(entry, hasher))
}
