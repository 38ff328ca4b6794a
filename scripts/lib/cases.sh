# shellcheck shell=bash
# For benchmarks on generated cases: builds the command line, and gives the cases a folder.
# shellcheck source=scripts/lib/common.sh
source "$(dirname "${BASH_SOURCE[0]}")/common.sh"
source scripts/lib/python.sh

need_cargo
need_python_packages bench/requirements.txt
cargo build --release --locked
export LOTWISE_COMMAND=$CARGO_TARGET_DIR/release/lotwise
cases=$(mktemp -d)
trap 'rm -r "$cases"' EXIT

# Each line of standard input has the options of one case. Its number is its seed. The cases are
# named after the generator, unless `label` is set.
generate() {
  local seed=0 options
  while read -r -a options; do
    seed=$((seed + 1))
    "$LOTWISE_COMMAND" generate "$@" "${options[@]}" --seed "$seed" -o "$cases/${label:-$1}-$seed.json"
  done
}

# Each line of standard input has the name of some cases, and the methods to run beside auto.
compare() {
  local line methods
  while read -r -a line; do
    methods=("${line[@]:1}")
    python bench/compare.py "$cases" --only "${line[0]}-*" --highs-time-limit 60 \
      --method=auto "${methods[@]/#/--method=}" "$@" </dev/null
  done
}
