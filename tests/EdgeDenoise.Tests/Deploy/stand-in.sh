#!/bin/sh
# Linked under the name of each program that would change this machine, or that tells what kind of board it is.
# It keeps its state in $BOARD, and logs every call there.
name=${0##*/}
echo "$name $*" >>"$BOARD/calls"

# The service is up if its program starts. One that "crashes" is restarted, so it has a new process each time.
systemctl() {
  case $* in
    restart*)
      rm -f "$BOARD/running"
      state=$("$DESTDIR/opt/edgedenoise/current/edgedenoise" start) || return 1
      echo "$state" >"$BOARD/running"
      ;;
    *disable*) rm -f "$BOARD/running" ;;
    *is-active*) [ -f "$BOARD/running" ] ;;
    show*) if grep -q crashes "$BOARD/running"; then echo $$; else echo 100; fi ;;
  esac
}

# Publishes the program that the test left in $BOARD.
dotnet() {
  while [ "$1" != -o ]; do shift; done
  mkdir -p "$2" && cp "$BOARD/edgedenoise" "$2"
}

case $name in
  systemctl) systemctl "$@" ;;
  dotnet) dotnet "$@" ;;
  sudo) exec "$@" ;;
  uname) cat "$BOARD/machine" ;;
  getconf) cat "$BOARD/$1" ;;
  getent) [ "$1" = group ] || [ -f "$BOARD/user" ] ;;
  useradd) touch "$BOARD/user" ;;
  journalctl) echo "the journal's last line" ;;
esac
