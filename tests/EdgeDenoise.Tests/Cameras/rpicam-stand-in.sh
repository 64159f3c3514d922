#!/bin/sh
# Stands in for rpicam-vid or rpicam-raw, by the name that it is linked under: it logs as they do, and streams a prepared frame.
#   CAMERA_FOLDER  holds `frame`, and receives `arguments` and `pid`
#   CAMERA_MODEL   pi4, pi5, or unknown
#   CAMERA_FRAMES  how many frames to send; without it, no end
#   CAMERA_ENDING  what follows them: exit, fail, tear (half a frame, then a crash) or stall
set -eu
cd "$CAMERA_FOLDER"
echo $$ > pid
printf '%s\n' "$@" > arguments

width=640 height=480 mode='' previous=''
for word; do
  case $previous in
    --width) width=$word ;;
    --height) height=$word ;;
    --mode) mode=$word ;;
  esac
  previous=$word
done

# The sensor has one mode, 100x40 at 10 bits, whatever is asked for.
case $CAMERA_MODEL:$mode in
  pi5:*:U) raw='stride 256 format SBGGR16' ;;
  pi5:*) raw='stride 128 format BGGR_PISP_COMP1' ;;
  *:U) raw='stride 224 format SBGGR10' ;;
  *) raw='stride 128 format SBGGR10_CSI2P' ;;
esac

log() { printf '[0:01:28.640345577] [%s] \033[1;32m INFO \033[0m%s\n' $$ "$1" >&2; }
log "Camera camera.cpp:1215 configuring streams: (0) $((width / 2 * 2))x$((height / 2 * 2))-YUV420/sYCC (1) 100x40-SBGGR10/RAW"
case $CAMERA_MODEL in
  pi4) log 'RPI vc4.cpp:620 Selected sensor format: 100x40-SBGGR10_1X10 - Selected unicam format: 100x40-pBAA' ;;
  pi5) log 'RPI pisp.cpp:1485 Selected sensor format: 100x40-SBGGR10_1X10/RAW - Selected CFE format: 100x40-PC1B/RAW' ;;
esac
case $0 in
  *-raw) echo "Raw stream: 100x40 $raw" >&2 ;;
esac

sent=0
while [ "$sent" != "${CAMERA_FRAMES:-endless}" ]; do
  # Wide enough that a few frames fill a pipe which nobody drains.
  printf '#%d (30.00 fps) exp 33251.00 ag 8.00 dg 1.00%30000s\n' "$sent" '' >&2
  cat frame
  sent=$((sent + 1))
done

case ${CAMERA_ENDING:-exit} in
  fail)
    echo 'ERROR: *** no cameras available ***' >&2
    exit 255
    ;;
  tear)
    head -c 100 frame
    echo 'terminate called after throwing an instance of std::runtime_error' >&2
    exit 134
    ;;
  stall)
    echo 'ERROR: Device timeout detected, attempting a restart!!!' >&2
    trap '' INT TERM
    exec sleep 600
    ;;
esac
