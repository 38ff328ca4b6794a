#!/usr/bin/env bash
# Trunk runs this after each build. It writes the service worker, led by every built file's hash.
set -euo pipefail
template=$(cd "$(dirname "$0")/../.." && pwd)/www/service-worker.js
cd "${TRUNK_STAGING_DIR:?}"

sha256() { if command -v sha256sum >/dev/null; then sha256sum; else shasum -a 256; fi | cut -d' ' -f1; }

files=$(find . -type f ! -name service-worker.js | LC_ALL=C sort | while read -r file; do
  printf '  "%s": "%s",\n' "${file#./}" "$(sha256 <"$file")"
done)
{
  printf 'const VERSION = "%s";\n' "$(printf %s "$files" | cat - "$template" | sha256)"
  printf 'const FILES = {\n%s\n};\n\n' "$files"
  cat "$template"
} >service-worker.js
