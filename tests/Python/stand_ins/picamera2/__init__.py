"""A stand-in for picamera2 on a Pi 4. As there, rows are padded, the callback runs on another thread ahead of the encoder,
and a mapped YUV420 frame is a writable view of (height * 3 / 2, stride) bytes. The scene is a grey of 100 with noise of 10."""

import threading

import numpy as np


class MappedArray:
    def __init__(self, request, stream, reshape=True, write=True):
        self.array = request[stream]

    def __enter__(self):
        return self

    def __exit__(self, *exception):
        del self.array


class Picamera2:
    pre_callback = None

    def __enter__(self):
        return self

    def __exit__(self, *exception):
        pass

    def create_video_configuration(self, main={}, controls={}):
        return {"main": {"format": "XBGR8888", "size": (1280, 720), **main}}

    def configure(self, configuration):
        self._main = dict(configuration["main"])
        assert self._main["format"] == "YUV420", "The stand-in has no other format."
        self._main["stride"] = -(-self._main["size"][0] // 64) * 64

    def stream_configuration(self, name="main"):
        return self._main

    def start_recording(self, encoder, output):
        self._thread = threading.Thread(target=self._record, args=[output])
        self._thread.start()

    def stop_recording(self):
        self._thread.join()

    def _record(self, output):
        random = np.random.default_rng(1)
        with open(output.output_filename, "wb") as file:
            for _ in range(3):
                frame = random.normal(100, 10, (self._main["size"][1] * 3 // 2, self._main["stride"])).round().astype(np.uint8)
                if self.pre_callback:
                    self.pre_callback({"main": frame})
                file.write(frame)
