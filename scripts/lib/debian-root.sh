# shellcheck shell=bash
# Debian roots for testing on other versions. Source it after debian-source.sh; needs root.

roots=${ORESTAT_ROOTS:-/var/tmp/orestat-roots}

# make_root NAME SUITE: a minimal Debian at $roots/NAME, kept for the next run.
make_root() {
  local folder=$roots/$1 suite=$2 mirror
  [ ! -f "$folder/.complete" ] || return 0
  install_packages debootstrap debian-archive-keyring
  mirror=$(host_mirror)
  mkdir -p "$folder"
  debootstrap --variant=minbase "$suite" "$folder" "$mirror"
  printf 'deb %s %s main\ndeb-src %s %s main\n' "$mirror" "$suite" "$mirror" "$suite" \
    >"$folder/etc/apt/sources.list"
  apt-config dump --format '%f "%v";%n' | grep -i '^Acquire::https\?::Proxy' \
    >"$folder/etc/apt/apt.conf.d/proxy" || true
  cp /etc/hosts "$folder/etc/hosts"
  touch "$folder/.complete"
}

# in_root NAME COMMAND...: runs it there, with the project read-only at /src.
# The mounts live in a namespace of their own, so they end with the command.
in_root() {
  local folder=$roots/$1
  shift
  mkdir -p "$folder/src"
  # shellcheck disable=SC2016,SC2154  # the inner shell expands these; common.sh sets root
  unshare --mount bash -ec '
    mount -t proc proc "$1/proc"
    mount --rbind /dev "$1/dev"
    mount --bind -o ro "$2" "$1/src"
    exec chroot "$1" env -i HOME=/root LANG=C.UTF-8 PATH=/usr/sbin:/usr/bin "${@:3}"
  ' - "$folder" "$root" "$@"
}
