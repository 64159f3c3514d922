# shellcheck shell=bash
# The main job, for the checks of each package: padded frames from a camera's pipe. Source it in a scratch folder.

# Small, so that it is quick under emulation too.
readonly job_width=296 job_height=120 job_stride=320 job_filter=video
readonly job_options=(--size "${job_width}x$job_height" --format yuv420p --stride "$job_stride" --to raw -f "$job_filter")

fail() { echo "$*" >&2; exit 1; }

# Writes noisy.yuv, and expected.yuv from the program that is given.
prepare_job() {
  ffmpeg -v error -f lavfi -i "testsrc2=${job_stride}x$job_height,format=yuv420p,noise=alls=30:allf=t" -frames:v 4 \
    -f rawvideo noisy.yuv
  "$@" denoise noisy.yuv expected.yuv "${job_options[@]}"
  without_padding <noisy.yuv >unfiltered.yuv
  ! cmp -s unfiltered.yuv expected.yuv || fail "The filter changed nothing."
}

without_padding() {
  ffmpeg -v error -f rawvideo -s "${job_stride}x$job_height" -pix_fmt yuv420p -i - -vf "crop=$job_width:$job_height:0:0" \
    -f rawvideo -
}

# Each of these takes the command that starts a program, a compiled examples/denoise_pipe.c or a Python.
job_by_program() {
  # shellcheck disable=SC2002  # A pipe, as a camera's is, and not a file that can be read twice.
  cat noisy.yuv | "$@" denoise - - "${job_options[@]}" | cmp - expected.yuv
}

job_by_c_example() {
  "$@" "$job_width" "$job_height" yuv420p "$job_stride" "$job_filter" <noisy.yuv | without_padding | cmp - expected.yuv
}

job_by_python() {
  "$@" -c "
import sys, edgedenoise
frame = bytearray($job_stride * $job_height * 3 // 2)
with edgedenoise.Denoiser($job_width, $job_height, 'yuv420p', '$job_filter', stride=$job_stride) as denoiser:
    while sys.stdin.buffer.readinto(frame):
        denoiser.process(frame)
        sys.stdout.buffer.write(frame)" <noisy.yuv | without_padding | cmp - expected.yuv
}
