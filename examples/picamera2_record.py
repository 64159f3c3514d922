#!/usr/bin/python3
"""Records from a Pi camera, with each frame denoised ahead of the encoder: picamera2_record.py night.mp4 [SECONDS]

This follows picamera2's source and is tested against a stand-in for it. It has not run on a Pi.
"""

import sys
import time

from picamera2 import MappedArray, Picamera2
from picamera2.encoders import H264Encoder
from picamera2.outputs import FfmpegOutput

import edgedenoise

path = sys.argv[1] if len(sys.argv) > 1 else "night.mp4"
seconds = float(sys.argv[2]) if len(sys.argv) > 2 else 10

with Picamera2() as camera:
    camera.configure(camera.create_video_configuration({"size": (1296, 972), "format": "YUV420"}, controls={"FrameRate": 15}))

    # The camera may adjust the size, and it pads the rows, so read back what it chose.
    stream = camera.stream_configuration("main")
    width, height = stream["size"]
    with edgedenoise.Denoiser(width, height, stream["format"], "video", stride=stream["stride"]) as denoiser:

        def denoise(request):
            with MappedArray(request, "main") as mapped:
                denoiser.process(mapped.array)

        # picamera2 calls this on its own thread, before any encoder or capture sees the frame.
        camera.pre_callback = denoise
        camera.start_recording(H264Encoder(), FfmpegOutput(path))
        try:
            time.sleep(seconds)
        finally:
            camera.stop_recording()
