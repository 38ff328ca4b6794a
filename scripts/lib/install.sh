# shellcheck shell=bash
# Tries `cargo install` as a user would. Source common.sh first.

# Installs with these options into a scratch folder, and solves an example from another folder.
try_install() {
  local root
  root=$(mktemp -d)
  cargo install --locked --root "$root" "$@"
  (cd "$root" && bin/lotwise solve --example one-line --work-limit 10 -o plan.json &&
    bin/lotwise check --example one-line --plan plan.json)
  rm -r "$root"
}

# The same from the archive that `cargo package` writes, so that a file which it lacks is missed.
try_install_from_package() {
  local folder
  folder=$(mktemp -d)
  cargo package --locked --no-verify --allow-dirty --target-dir "$folder"
  tar -xzf "$folder"/package/lotwise-*.crate -C "$folder"
  try_install --path "$folder"/lotwise-* "$@"
  rm -r "$folder"
}
