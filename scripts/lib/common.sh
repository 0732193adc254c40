# shellcheck shell=bash
# Shared by the scripts one folder up. Source it; do not run it.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/../.." && pwd)
build=${ORESTAT_BUILD:-$root/build}

as_root() {
  if [ "$(id -u)" -eq 0 ]; then "$@"; else sudo "$@"; fi
}

# Installs the named Debian packages, without touching apt when all are present.
install_packages() {
  local package missing=()
  for package in "$@"; do
    dpkg-query -W -f '${db:Status-Status}\n' "$package" 2>/dev/null | grep -qx installed ||
      missing+=("$package")
  done
  [ ${#missing[@]} -gt 0 ] || return 0
  echo "Installing: ${missing[*]}"
  as_root apt-get update -qq
  as_root env DEBIAN_FRONTEND=noninteractive \
    apt-get install -y -qq --no-install-recommends "${missing[@]}"
}

# Configures the build folder and builds the named targets.
build_targets() {
  local options=(-S "$root" -B "$build")
  [ -f "$build/CMakeCache.txt" ] || options+=(-G Ninja)
  [ -z "${CI:-}" ] || options+=(-DORESTAT_WERROR=ON)
  cmake "${options[@]}" >/dev/null
  cmake --build "$build" --parallel "$(nproc)" --target "$@"
}

# Debian 12's qgis_process is a wrapper that always fails; the program is qgis_process.bin.
qgis_process_program() {
  command -v qgis_process.bin || command -v qgis_process
}

# Points QGIS at the built plugin and at a profile that is removed on exit.
use_scratch_profile() {
  scratch=$(mktemp -d)
  trap 'rm -rf "$scratch"' EXIT
  export QGIS_CUSTOM_CONFIG_PATH=$scratch QGIS_PLUGINPATH=$build/plugins
  export QT_QPA_PLATFORM=offscreen XDG_RUNTIME_DIR=$scratch
  # PyQGIS belongs to Debian's python3, which another one on the PATH would hide.
  export PATH=/usr/bin:$PATH
  "$(qgis_process_program)" plugins enable orestat >/dev/null 2>&1
}
