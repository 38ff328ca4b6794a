# shellcheck shell=bash
# Python packages for the tests and the benchmark. Source common.sh first.

# Puts an environment with the packages of this requirements file first on PATH.
need_python_packages() {
  local home
  home="$CACHE/python-$(cat "$1" bench/requirements.txt | cksum | cut -d' ' -f1)"
  if [ ! -e "$home/complete" ] || ! "$home/bin/python" -c '' 2>/dev/null; then
    python3 -c 'import ensurepip, sys; sys.exit(sys.version_info < (3, 11))' 2>/dev/null ||
      apt_install python3 python3-venv ||
      fail "Python 3.11 or later is missing. Install it, then run this again."
    say "installing the packages of $1 into the cache"
    python3 -m venv --clear "$home"
    "$home/bin/python" -m pip install --quiet --no-cache-dir -r "$1" >&2
    touch "$home/complete"
  fi
  PATH="$home/bin:$PATH"
  export PYTHONDONTWRITEBYTECODE=1
}
