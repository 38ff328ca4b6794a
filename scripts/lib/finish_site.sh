#!/usr/bin/env bash
# Trunk runs this after each build. It packs the worker, and adds the manual and the service worker.
set -euo pipefail
here=$(cd "$(dirname "$0")" && pwd)
site=${TRUNK_STAGING_DIR:?}

# macOS has no xz, but its build tools bring Python.
pack() {
  if command -v xz >/dev/null; then
    xz --format=lzma --lzma1=preset=6e,lc=4,pb=0
  else
    python3 -c 'import lzma, sys
sys.stdout.buffer.write(lzma.compress(sys.stdin.buffer.read(), lzma.FORMAT_ALONE))'
  fi
}

pack <"$site/worker_bg.wasm" >"$site/worker_bg.bin"
rm "$site/worker_bg.wasm"
bash "$here/write_manual.sh" "$site/manual"
bash "$here/write_service_worker.sh"
