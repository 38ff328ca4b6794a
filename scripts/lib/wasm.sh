# shellcheck shell=bash
# Sets this shell up to build the site. Source common.sh first.

WASM_TARGET=wasm32-unknown-unknown
# Trunk 0.22 needs a newer compiler than Debian's.
TRUNK_VERSION=0.21.14
DEBIAN_RUST=(rustc-web cargo-web rust-web-src rust-web-clippy rustfmt-web lld-22)

has_wasm_std() {
  compgen -G "$(rustc --print target-libdir --target $WASM_TARGET)/libstd-*" >/dev/null
}

has_debian_rust() {
  has dpkg-query && [ "$(dpkg-query -W -f '${db:Status-Status}\n' "${DEBIAN_RUST[@]}" 2>/dev/null |
    grep -cx installed)" = ${#DEBIAN_RUST[@]} ]
}

build_wasm_std() {
  local sysroot=$1 crate libraries
  say "building Rust's standard library for WebAssembly (about two minutes, once)"
  crate=$(mktemp -d "$CACHE/std.XXXXXX")
  libraries="$crate/sysroot/lib/rustlib/$WASM_TARGET/lib"
  mkdir -p "$crate/src" "$libraries"
  printf '[package]\nname = "empty"\nedition = "2021"\n[workspace]\n' >"$crate/Cargo.toml"
  : >"$crate/src/lib.rs"
  RUSTC_BOOTSTRAP=1 RUSTFLAGS="-Cembed-bitcode=yes -Zforce-unstable-if-unmarked" \
    cargo build --release -Zbuild-std=std,panic_abort --target $WASM_TARGET \
    --manifest-path "$crate/Cargo.toml" --target-dir "$crate/target"
  cp "$crate/target/$WASM_TARGET/release/deps/"*.{rlib,rmeta} "$libraries"
  rm "$libraries"/libempty-*
  # Moved last, so that an interrupted build is never taken for a finished one.
  mv "$crate/sysroot" "$sysroot"
  rm -r "$crate"
}

# For machines where rustup cannot download the target. A standard library works only with the
# compiler that built it, so Debian's compiler goes first on PATH.
use_debian_rust() {
  local tool sysroot
  has_debian_rust || apt_install "${DEBIAN_RUST[@]}" ||
    fail "no WebAssembly target. Run 'rustup target add $WASM_TARGET', then run this again."
  mkdir -p "$CACHE/debian-rust"
  for tool in cargo rustc rustdoc cargo-clippy clippy-driver; do
    ln -sf "/usr/bin/$tool" "$CACHE/debian-rust/$tool"
  done
  PATH="$CACHE/debian-rust:$PATH"
  sysroot="$CACHE/sysroot-$(rustc -vV | cksum | cut -d' ' -f1)"
  [ -d "$sysroot" ] || build_wasm_std "$sysroot"
  export CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_RUSTFLAGS="--sysroot $sysroot -Ctarget-feature=+simd128"
  export CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_LINKER=wasm-ld-22
}

need_wasm_target() {
  if ! has_wasm_std && has rustup && ! has_debian_rust; then
    say "adding $WASM_TARGET to your rustup toolchain, outside the checkout and the cache"
    run_for_at_most 120 rustup target add $WASM_TARGET ||
      say "rustup could not add it; trying Debian's Rust packages"
  fi
  if has_wasm_std; then
    export CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_RUSTFLAGS="-Ctarget-feature=+simd128"
  else
    use_debian_rust
  fi
}

# Usage: need_tool COMMAND CRATE VERSION [options of cargo install]
need_tool() {
  local tool=$1 crate=$2 version=$3
  shift 3
  [ "$("$tool" --version 2>/dev/null)" = "$tool $version" ] && return
  say "building $tool $version into the cache (a few minutes, once)"
  cargo install --force --debug --root "$CACHE/tools" --target-dir "$CACHE/target/tools" \
    --config profile.dev.debug=false "$@" "$crate@$version"
  rm -r "$CACHE/target/tools"
}

# Saves minutes of compiling, where micromamba is at hand.
fetch_trunk() {
  has micromamba && [ "$(trunk --version 2>/dev/null)" != "trunk $TRUNK_VERSION" ] || return 0
  say "installing trunk $TRUNK_VERSION from conda-forge into the cache"
  MAMBA_ROOT_PREFIX="$CACHE/mamba" MAMBA_REGISTER_ENVS=false micromamba create --quiet --yes \
    --prefix "$CACHE/trunk" --override-channels --channel conda-forge "trunk=$TRUNK_VERSION" >&2 &&
    mkdir -p "$CACHE/tools/bin" && ln -sf "$CACHE/trunk/bin/trunk" "$CACHE/tools/bin/trunk"
}

need_site_tools() {
  local bindgen_version
  need_cargo
  PATH="$CACHE/tools/bin:$PATH"
  # The tool and the library must be of one version.
  bindgen_version=$(sed -n '/^name = "wasm-bindgen"$/{n;s/version = "\(.*\)"/\1/p;}' Cargo.lock)
  fetch_trunk || say "that failed; compiling it instead"
  need_tool trunk trunk $TRUNK_VERSION --locked --no-default-features
  need_tool wasm-bindgen wasm-bindgen-cli "$bindgen_version" --bin wasm-bindgen
  need_wasm_target
  # The code names its source files, and must not give away this machine's folders.
  CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_RUSTFLAGS+=" --remap-path-prefix=${CARGO_HOME:-$HOME/.cargo}="
  export CARGO_TARGET_DIR="$CACHE/target/wasm"
  # Trunk then takes wasm-bindgen from PATH, but cannot fetch crates itself.
  export TRUNK_OFFLINE=true
  # Trunk reads NO_COLOR as true or false, and refuses the usual 1.
  [ -z "${NO_COLOR:-}" ] || export NO_COLOR=true
  cargo fetch --locked
}
