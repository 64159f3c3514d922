#!/bin/sh
# The board's half of deploy-pi.sh: installs the unpacked tarball that it sits in, or with --rollback goes back a version.
# DESTDIR puts the whole installation under another root.
set -eu
umask 022

home=${DESTDIR:-}/opt/edgedenoise
rig_file=${DESTDIR:-}/etc/edgedenoise/rig.json
unit_file=${DESTDIR:-}/etc/systemd/system/edgedenoise.service
command_link=${DESTDIR:-}/usr/local/bin/edgedenoise
packaged_program=${DESTDIR:-}/usr/lib/edgedenoise/edgedenoise
settle_seconds=10

# A dropped connection must not stop this between the switch and the rollback.
trap '' HUP PIPE
say() { printf '%s\n' "$*" >&2 || true; }
fail() { say "$*"; exit 1; }

# Points link $1 at release $2 in one rename, so that a power cut leaves the old release or the new.
point() {
  ln -sfn "$2" "$home/$1.new" && mv -T "$home/$1.new" "$home/$1" && sync
}

# Succeeds if release $1 starts and is still the same process some seconds later.
start() {
  point current "$1" &&
    install -D -m 644 "$home/$1/edgedenoise.service" "$unit_file.new" && mv "$unit_file.new" "$unit_file" &&
    systemctl daemon-reload && systemctl --quiet enable edgedenoise && systemctl restart edgedenoise &&
    process=$(systemctl show --property MainPID --value edgedenoise) &&
    sleep "$settle_seconds" &&
    systemctl --quiet is-active edgedenoise &&
    [ "$(systemctl show --property MainPID --value edgedenoise)" = "$process" ]
}

# Runs release $1, or else puts back the one that was current and fails.
switch_to() {
  trap '' INT
  # Moved first, so that --rollback finds the right release after a power cut in what follows.
  if [ -n "$current" ] && [ "$current" != "$1" ]; then
    point previous "$current"
  fi

  say "Starting ${1#releases/}."
  if start "$1"; then
    say "${1#releases/} is running. Its log: journalctl -u edgedenoise -f"
    return
  fi

  if [ -n "$previous" ]; then point previous "$previous"; else rm -f "$home/previous"; fi
  say "The service did not come up. Its last words:"
  journalctl --unit edgedenoise --lines 15 --no-pager >&2 || true
  if [ -z "$current" ]; then
    systemctl --quiet disable --now edgedenoise || true
    rm -f "$home/current" "$unit_file"
    fail "There is no earlier version to go back to, so the service is switched off."
  elif [ "$current" = "$1" ]; then
    fail "This version was already the current one. Fix the cause above, or use --rollback."
  elif start "$current"; then
    fail "Rolled back: ${current#releases/} is running again."
  fi
  fail "Rolled back to ${current#releases/}, which does not come up either. Check the rig file and the log above."
}

# Keeps the current and the previous release.
remove_unused_releases() {
  for folder in "$home"/releases/*; do
    case releases/${folder##*/} in
      "$(readlink "$home/current")" | "$(readlink "$home/previous")") ;;
      *) rm -rf "$folder" ;;
    esac
  done
}

# Copies folder $1 into place and sets release. Named by its content, the same build is the same release.
add_release() {
  release=releases/$(cd "$1" && find . -type f -exec sha256sum {} + | LC_ALL=C sort | sha256sum | cut -c 1-12)
  if [ ! -d "$home/$release" ]; then
    rm -rf "$home/releases/partial"
    cp -R "$1" "$home/releases/partial" || fail "Could not copy into $home. Check that the card has room."
    chmod -R u=rwX,go=rX "$home/releases/partial"
    sync
    mv "$home/releases/partial" "$home/$release"
  fi
}

add_user_and_rig_file() {
  getent passwd edgedenoise >/dev/null ||
    useradd --system --user-group --no-create-home --home-dir /var/lib/edgedenoise --shell /usr/sbin/nologin edgedenoise
  if getent group gpio >/dev/null; then
    usermod --append --groups gpio edgedenoise
  fi

  if [ -e "$rig_file" ] || [ -L "$rig_file" ]; then
    say "Keeping $rig_file."
  else
    # It may come to hold the preview's token, so only the service reads it.
    install -D -m 640 "$home/$release/rig.json" "$rig_file.new"
    chgrp edgedenoise "$rig_file.new"
    mv "$rig_file.new" "$rig_file"
    say "Wrote the sample $rig_file. Edit it for your camera."
  fi
}

install_release() {
  add_release "$(dirname "$0")"
  say "Verifying ${release#releases/} on this board."
  if ! report=$("$home/$release/edgedenoise" verify 2>&1); then
    say "$report"
    fail "verify failed on this board. Nothing was switched."
  fi
  say "$(printf '%s\n' "$report" | tail -n 1)"

  add_user_and_rig_file
  "$home/$release/edgedenoise" run --check "$rig_file" >&2 || fail "This version refuses $rig_file. Nothing was switched."
  if [ "$release" = "$current" ] && systemctl --quiet is-active edgedenoise; then
    say "${release#releases/} is already running."
  else
    switch_to "$release"
  fi

  # Whatever else already has the name stays.
  if [ ! -e "$command_link" ] && [ ! -L "$command_link" ]; then
    mkdir -p "${command_link%/*}" && ln -s "$home/current/edgedenoise" "$command_link"
  fi
}

roll_back() {
  [ -n "$previous" ] || fail "There is no earlier version on this board to go back to."
  switch_to "$previous"
}

case ${1:---install} in
  --install) action=install_release ;;
  --rollback) action=roll_back ;;
  *) say "Usage: sudo sh install.sh [--install | --rollback]"; exit 2 ;;
esac

[ ! -e "$packaged_program" ] ||
  fail "The Debian package is installed here. Upgrade it with apt, or first run: sudo apt remove edgedenoise"
{ mkdir -p "$home/releases" && [ -w "$home" ]; } || fail "Cannot write to $home. Run this with sudo."
exec 9>"$home/lock"
flock --nonblock 9 || fail "Another installation is under way on this board. Try again when it ends."
trap remove_unused_releases EXIT
current=$(readlink "$home/current") || current=''
previous=$(readlink "$home/previous") || previous=''
$action
say "The service now holds the camera, also after a reboot, so no other program can open it."
say "To free it: sudo systemctl stop edgedenoise. To keep it free: sudo systemctl disable --now edgedenoise"
