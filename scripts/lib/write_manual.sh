#!/usr/bin/env bash
# Writes docs/ as web pages into the folder $1. rustdoc does it, since every toolchain has it.
set -euo pipefail
root=$(cd "$(dirname "$0")/../.." && pwd)
manual=${1:?}
pages=$(mktemp -d)
trap 'rm -r "$pages"' EXIT

mkdir -p "$manual"
cp -R "$root/docs/pictures" "$root"/docs/*.{json,zip} "$manual"
cat "$root/www/base.css" "$root/www/manual/manual.css" >"$manual/manual.css"
for source in "$root"/docs/*.md; do
  name=$(basename "$source")
  page="$pages/${name/README/index}"
  # Links go to the web pages. Indented lines are commands, which rustdoc would take for Rust.
  sed -E 's/\]\(([a-z-]+)\.md/](\1.html/g' "$source" | awk '
    /^```/ { is_fenced = !is_fenced }
    { is_command = !is_fenced && /^    / }
    is_command != was_command { print is_command ? "```text" : "```" }
    { was_command = is_command; print is_command ? substr($0, 5) : $0 }' >"$page"
  rustdoc "$page" --out-dir "$manual" --markdown-no-toc --markdown-css manual.css \
    --html-in-header "$root/www/manual/head.html" \
    --html-before-content "$root/www/manual/before.html" \
    --html-after-content "$root/www/manual/after.html"
done
