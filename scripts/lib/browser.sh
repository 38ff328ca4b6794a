# shellcheck shell=bash
# A browser and JavaScript packages, for the tests and the benchmarks. Source common.sh
# first, and install tests/requirements.txt, which brings Playwright and Node.js.

# Installs these npm packages into the cache, and sets NODE_MODULES to where they are.
need_npm_packages() {
  local home
  home="$CACHE/js-$(echo "$@" | cksum | cut -d' ' -f1)"
  if [ ! -e "$home/complete" ]; then
    say "installing $* into the cache"
    npm install --silent --no-audit --no-fund --cache "$CACHE/npm" --prefix "$home" "$@"
    touch "$home/complete"
  fi
  export NODE_MODULES="$home/node_modules"
}

# Prints the path of the first of these programs that is installed.
first_installed() {
  local program
  for program; do
    command -v "$program" && return
  done
  return 1
}

# Sets LOTWISE_CHROMIUM, or leaves it empty and gives Playwright a browser of its own.
need_chromium() {
  [ -z "${LOTWISE_CHROMIUM:-}" ] || return 0
  if ! has chromium && ! has google-chrome && grep -qsx ID=debian /etc/os-release; then
    apt_install chromium || true
  fi
  export LOTWISE_CHROMIUM
  LOTWISE_CHROMIUM=$(first_installed chromium google-chrome \
    "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome") && return
  say "downloading Chromium into the cache"
  export PLAYWRIGHT_BROWSERS_PATH="$CACHE/browsers"
  playwright install --only-shell chromium
}

# Sets LOTWISE_FIREFOX.
need_firefox() {
  [ -z "${LOTWISE_FIREFOX:-}" ] || return 0
  has firefox-esr || has firefox || apt_install firefox-esr || true
  export LOTWISE_FIREFOX
  LOTWISE_FIREFOX=$(first_installed firefox-esr firefox /Applications/Firefox.app/Contents/MacOS/firefox) ||
    fail "Firefox is missing. Install it, or name it in LOTWISE_FIREFOX, then run this again."
}
