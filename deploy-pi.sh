#!/usr/bin/env bash
# Publishes edgedenoise for 64-bit Raspberry Pi OS and installs it over ssh. See docs/deploy.md.
set -euo pipefail

repository=$(cd "$(dirname "${BASH_SOURCE[0]}")" && pwd)
readonly repository
readonly native_glibc=34 jit_glibc=27 # The oldest glibc 2.x that each build runs on.

usage() {
  cat <<'TEXT'
Usage: deploy-pi.sh [OPTIONS] USER@HOST [USER@HOST ...]
       deploy-pi.sh [--jit] --tarball FILE

Publishes edgedenoise, verifies it on each board, switches to it and starts the service.
A version that does not come up is rolled back. The board's rig file is never overwritten.

  --dry-run          check the boards and say what would be done; change nothing
  --rollback         go back to the version that ran before
  --tarball FILE     only make the tarball
  --from FILE        install this tarball instead of publishing
  --jit              publish the JIT build, which needs no cross tools and runs on older systems
  --ssh-config FILE  take ports, keys and jump hosts from this file, not ~/.ssh/config
TEXT
}

say() { printf '%s\n' "$*" >&2; }
fail() { say "deploy-pi.sh: $*"; exit 1; }
misuse() { say "deploy-pi.sh: $* See deploy-pi.sh --help."; exit 2; }

parse_arguments() {
  hosts=() ssh_options=(-o ConnectTimeout=15 -o ServerAliveInterval=15)
  dry_run=false rollback=false jit=false tarball='' ready=''
  while (($#)); do
    case $1 in
      --dry-run) dry_run=true ;;
      --rollback) rollback=true ;;
      --jit) jit=true ;;
      --tarball | --from | --ssh-config)
        [[ ${2:-} && $2 != --* ]] || misuse "$1 needs a file."
        case $1 in
          --tarball) tarball=$2 ;;
          --from) ready=$2 ;;
          --ssh-config) ssh_options+=(-F "$2") ;;
        esac
        shift
        ;;
      -h | --help) usage; exit ;;
      -* | '') misuse "There is no option '$1'." ;;
      *) hosts+=("$1") ;;
    esac
    shift
  done

  if [[ $tarball ]]; then
    if ((${#hosts[@]})) || [[ $ready ]] || $rollback; then
      misuse "--tarball only makes the file. Install it with --from FILE USER@HOST."
    fi
    [[ -d $(dirname -- "$tarball") && ! -d $tarball ]] || fail "Cannot write $tarball. Name a file in a folder that exists."
  elif ((${#hosts[@]} == 0)); then
    misuse "Name a board, such as pi@raspberrypi.local."
  fi
  if $rollback && { $jit || [[ $ready ]]; }; then
    misuse "--rollback uses what is on the board, so it takes neither --from nor --jit."
  fi
  if $jit && [[ $ready ]]; then
    misuse "--from installs a tarball as it is, so it does not take --jit."
  fi
}

# The tools that native AOT needs to link for ARM64 and this machine lacks.
missing_cross_tools() {
  local tool tools=(clang aarch64-linux-gnu-gcc aarch64-linux-gnu-objcopy)
  [[ $(uname -m) != aarch64 ]] || tools=(clang objcopy)
  for tool in "${tools[@]}"; do
    command -v "$tool" >/dev/null || printf '%s ' "$tool"
  done
}

# Prints native or jit for a board with glibc 2.$1, and says why where it is not native.
choose_build() {
  local glibc=$1 missing
  missing=$(missing_cross_tools)
  if $jit; then
    echo jit
  elif ((glibc < native_glibc)); then
    say "Using the JIT build: the board has glibc 2.$glibc, and the native build needs 2.$native_glibc (Bookworm or newer)."
    echo jit
  elif [[ $(uname -s) != Linux || $missing ]]; then
    say "Using the JIT build: the native one is linked on Linux with cross tools, and this machine lacks ${missing:-Linux }"
    say "On Debian: sudo apt install clang llvm gcc-aarch64-linux-gnu binutils-aarch64-linux-gnu libc6-dev-arm64-cross"
    echo jit
  else
    echo native
  fi
}

# Makes $work/$1.tar.gz, once however many boards need it.
pack() {
  local build=$1 folder=$work/$1 flags=(-p:PublishAot=true)
  [[ ! -f $work/$build.tar.gz ]] || return 0
  [[ $build == native ]] || flags=(-p:PublishAot=false --self-contained)
  command -v dotnet >/dev/null || fail "Publishing needs the .NET 10 SDK. Install it, or use --from with a ready tarball."

  say "Publishing the $build build for linux-arm64."
  if ! dotnet publish "$repository/src/EdgeDenoise" -c Release -r linux-arm64 -o "$folder" "${flags[@]}" >"$work/log" 2>&1; then
    tail -n 20 "$work/log" >&2
    fail "Publishing failed. If it was the linker, --jit needs none."
  fi
  "$repository/packaging/make-tarball" "$folder" "$build" aarch64 "$work/$build.tar.gz"
}

# One connection serves every step, so a password is asked for once.
remote() { ssh "${ssh_options[@]}" -o ControlMaster=auto -o ControlPath="$work/ssh" -o ControlPersist=300 "$@"; }

# Sets glibc to the board's minor version, or fails with what is wrong with the board.
check_board() {
  local facts machine bits libc init
  # shellcheck disable=SC2016 # The board expands these.
  facts=$(remote -n "$host" 'echo "board|$(uname -m)|$(getconf LONG_BIT)|$(getconf GNU_LIBC_VERSION)|$(command -v systemctl)"') ||
    fail "Cannot log in to $host. Check that \`ssh $host\` works."
  IFS='|' read -r _ machine bits libc init <<<"$(grep '^board|' <<<"$facts")"

  # The 32-bit Raspberry Pi OS boots a 64-bit kernel on a Pi 4 or 5, so the kernel's name alone does not tell.
  if [[ $machine == arm* || ($machine == aarch64 && $bits == 32) ]]; then
    fail "$host runs a 32-bit system. Install the 64-bit Raspberry Pi OS, which needs a Pi 3, 4, 5 or Zero 2."
  fi
  if [[ $ready ]]; then
    [[ $machine == "$ready_machine" ]] || fail "$host is ${machine:-of an unknown kind}, but $ready is for $ready_machine."
  elif [[ $machine != aarch64 ]] && ! $rollback; then
    fail "$host is ${machine:-of an unknown kind}, and this script publishes for ARM64 alone. Use --from with a release's tarball."
  fi
  [[ $init ]] || fail "$host has no systemd to run the service. Use --tarball and start the program yourself."
  [[ $libc =~ ^glibc\ 2\.([0-9]+) ]] || fail "$host has no glibc. Install Raspberry Pi OS, Debian or Ubuntu."
  glibc=${BASH_REMATCH[1]}
  ((glibc >= jit_glibc)) || fail "$host has glibc 2.$glibc, and .NET needs 2.$jit_glibc. Upgrade it to Bookworm or newer."
  say "$host: $machine, glibc 2.$glibc."
}

# Unpacks tarball $1 in a temporary folder on the board and runs its install.sh as root, with argument $2.
run_installer() {
  local upload terminal=-n status=0
  # /var/tmp is on the card, where /tmp may be in a small board's memory.
  # shellcheck disable=SC2016
  upload=$(remote "$host" 'folder=$(mktemp -d "${TMPDIR:-/var/tmp}/edgedenoise.XXXXXX") &&
    if tar -xzmf - -C "$folder"; then echo "$folder"; else rm -rf "$folder"; exit 1; fi' <"$1" | tail -n 1) ||
    fail "Could not copy to $host. Check that its card has room (df -h /var/tmp)."
  upload=$(printf %q "$upload")

  [[ ! -t 0 ]] || terminal=-qt # sudo may want a password.
  remote "$terminal" "$host" "as_root=sudo; [ \"\$(id -u)\" != 0 ] || as_root=
    \$as_root sh $upload/edgedenoise/install.sh $2; status=\$?; rm -rf $upload; exit \$status" || status=$?
  ((status != 255)) || fail "Lost the connection to $host. Run this again to see where it stands."
  return "$status"
}

roll_back() {
  if $dry_run; then
    say "Would switch $host to its previous version and restart the service."
    return
  fi
  mkdir -p "$work/rollback/edgedenoise"
  cp "$repository/hw/install.sh" "$work/rollback/edgedenoise"
  tar -czf "$work/rollback.tar.gz" -C "$work/rollback" edgedenoise
  run_installer "$work/rollback.tar.gz" --rollback
}

deploy() {
  local build=$ready_build
  [[ $build ]] || build=$(choose_build "$glibc")
  if [[ $build == native ]] && ((glibc < native_glibc)); then
    fail "$ready is the native build, which needs glibc 2.$native_glibc. Make one for $host with --jit --tarball FILE."
  fi

  if $dry_run; then
    say "Would copy the $build build to $host, run verify there, switch /opt/edgedenoise/current and start the service."
    return
  fi
  [[ $ready ]] || pack "$build"
  run_installer "${ready:-$work/$build.tar.gz}" --install
}

make_tarball() {
  local build
  build=$(choose_build "$native_glibc")
  if $dry_run; then
    say "Would write the $build build to $tarball."
    return
  fi
  pack "$build"
  mv -- "$work/$build.tar.gz" "$tarball"
  say "Wrote $tarball. Install it with --from, or unpack it on the board and run: sudo sh edgedenoise/install.sh"
}

main() {
  parse_arguments "$@"
  # Not under $TMPDIR: the path of ssh's control socket has to be short.
  work=$(mktemp -d /tmp/deploy-pi.XXXXXX)
  trap 'rm -rf "$work"' EXIT
  if [[ $tarball ]]; then
    make_tarball
    return
  fi

  ready_build='' ready_machine=''
  if [[ $ready ]]; then
    ready_build=$(tar -xzOf - edgedenoise/BUILD 2>/dev/null <"$ready") ||
      fail "$ready is not a whole tarball of edgedenoise. Make one with --tarball FILE."
    # The tarballs of 1.0 do not say, and were all for ARM64.
    ready_machine=$(tar -xzOf - edgedenoise/MACHINE 2>/dev/null <"$ready") || ready_machine=aarch64
  fi

  local failed=()
  for host in "${hosts[@]}"; do
    # One bad board does not stop the rest. The status is read afterwards because `||` would switch off -e inside.
    set +e
    (
      set -e
      trap 'remote -O exit "$host" 2>/dev/null || true' EXIT
      check_board
      if $rollback; then roll_back; else deploy; fi
    )
    status=$?
    set -e
    ((status == 0)) || failed+=("$host")
  done
  ((${#failed[@]} == 0)) || fail "Failed on ${failed[*]}."
}

main "$@"
