# shellcheck shell=bash
# What every script needs: the checkout, the cache folder, and a way to install system packages.

ROOT=$(cd "$(dirname "${BASH_SOURCE[0]}")/../.." && pwd)
CACHE=${LOTWISE_CACHE:-${XDG_CACHE_HOME:-$HOME/.cache}/lotwise}
mkdir -p "$CACHE"
cd "$ROOT" || exit

say() { printf 'lotwise: %s\n' "$*" >&2; }

fail() {
  say "$*"
  exit 1
}

has() { command -v "$1" >/dev/null 2>&1; }

# Runs a command for at most $1 seconds. macOS has no `timeout`.
run_for_at_most() {
  local seconds=$1 pid
  shift
  "$@" &
  pid=$!
  while kill -0 "$pid" 2>/dev/null; do
    if [ "$seconds" -le 0 ]; then
      kill "$pid" 2>/dev/null
      break
    fi
    sleep 1
    seconds=$((seconds - 1))
  done
  wait "$pid"
}

# Installs Debian packages without a prompt. Fails where that cannot be done.
apt_install() {
  local as_root=(env DEBIAN_FRONTEND=noninteractive)
  has apt-get || return 1
  [ "$(id -u)" = 0 ] || as_root=(sudo -n "${as_root[@]}")
  say "installing system packages with apt-get, outside the checkout and the cache: $*"
  "${as_root[@]}" apt-get update -qq >&2 &&
    "${as_root[@]}" apt-get install -y -qq --no-install-recommends "$@" >&2
}

need_cargo() {
  has cargo || PATH="${CARGO_HOME:-$HOME/.cargo}/bin:$PATH"
  has cargo || fail "Rust is missing. Install it with rustup, then run this again."
  # On Windows, where only releases are built, Rust finds its own linker.
  has cc || [ "${OS:-}" = Windows_NT ] || apt_install build-essential ||
    fail "Rust needs a C linker. Install your system's build tools, then run this again."
  say "builds and tools go to $CACHE; Cargo keeps downloaded crates in its own cache"
  export CARGO_TARGET_DIR="$CACHE/target/native"
  # Checkouts share the build folder, and Cargo goes by file times: it must not keep another's build.
  if [ "$(cat "$CACHE/checkout" 2>/dev/null)" != "$ROOT" ]; then
    touch Cargo.toml src/lib.rs src/web/Cargo.toml src/web/lib.rs
    echo "$ROOT" >"$CACHE/checkout"
  fi
}

need_rust_linters() {
  cargo fmt --version >/dev/null 2>&1 && cargo clippy --version >/dev/null 2>&1 && return
  say "adding rustfmt and clippy to your rustup toolchain, outside the checkout and the cache"
  run_for_at_most 120 rustup component add rustfmt clippy
}

need_cbc() {
  has cbc || apt_install coinor-cbc ||
    fail "The solver CBC is missing. Install it (on macOS: brew install cbc), then run this again."
}
