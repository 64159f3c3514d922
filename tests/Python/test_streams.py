import os
import subprocess
import sys
import tempfile
import threading
import time
import unittest
from pathlib import Path

import numpy as np
from numpy.testing import assert_array_equal

import edgedenoise
from support import CHECKOUT, noisy, program_output


class StreamTests(unittest.TestCase):
    def test_frames_filtered_in_place_are_the_programs(self):
        frames = [noisy((150, 320), seed=seed) for seed in range(4)]
        expected = program_output(b"".join(frames), "--size", "320x100", "--format", "yuv420p", "-f", "video")
        buffers = [frames[0], frames[1].ravel(), bytearray(frames[2]), memoryview(bytearray(frames[3]))]
        with edgedenoise.Denoiser(320, 100, "yuv420p") as denoiser:
            for buffer in buffers:
                denoiser.process(buffer)
        self.assertEqual(b"".join(buffers), expected)

    def test_a_view_is_filtered_and_its_surroundings_are_not(self):
        for columns in (slice(0, 100), slice(0, 200, 2)):
            whole = noisy((80, 200, 3))
            expected = whole.copy()
            expected[:, columns] = edgedenoise.denoise(whole[:, columns], bgr=True)
            with edgedenoise.Denoiser(100, 80, "RGB888", "auto") as denoiser:
                denoiser.process(whole[:, columns])
            assert_array_equal(whole, expected)

    def test_reset_forgets_the_earlier_frames(self):
        first, second, again = (np.empty((80, 200), np.uint8) for _ in range(3))
        with edgedenoise.Denoiser(200, 80, "gray", "video") as denoiser:
            denoiser.process(noisy((80, 200)).tobytes(), out=first)
            denoiser.process(noisy((80, 200), seed=2), out=second)
            denoiser.reset()
            denoiser.process(noisy((80, 200)), out=again)
        assert_array_equal(again, first)

    def test_a_shape_given_as_width_and_height_is_called_swapped(self):
        frame = noisy((40, 64))
        with edgedenoise.Denoiser(*frame.shape, "gray") as denoiser, self.assertRaisesRegex(ValueError, "swapped"):
            denoiser.process(frame)

    def test_a_wrong_buffer_is_refused_and_left_as_it_was(self):
        frame = noisy((60, 64))
        with edgedenoise.Denoiser(48, 40, "yuv420p", "median", stride=64) as denoiser:
            for cause, buffer in [
                ("read-only", frame.tobytes()),
                ("3840 bytes", frame[:-1]),
                ("3840 bytes", frame[:, :48]),
                ("3840 bytes", bytearray(5000)),
                ("rows of 64", frame.T),
                ("float32", frame.view(np.float32)),
                ("uint16", frame.view(np.uint16)),
            ]:
                with self.subTest(cause=cause), self.assertRaisesRegex(ValueError, cause):
                    denoiser.process(buffer)
            assert_array_equal(frame, noisy((60, 64)))
        with self.assertRaisesRegex(ValueError, "closed"):
            denoiser.process(frame)
        denoiser.close()

    def test_other_threads_run_meanwhile(self):
        # With switching off, this thread gets its turn only if the call lets go of the interpreter.
        self.addCleanup(sys.setswitchinterval, sys.getswitchinterval())
        sys.setswitchinterval(1000)
        frame = np.full((1000, 1000), 9, np.uint8)
        with edgedenoise.Denoiser(1000, 1000, "gray", "median:passes=50", threads=1) as denoiser:
            deadline, seen = time.monotonic() + 30, []

            def work():
                while not seen and time.monotonic() < deadline:
                    denoiser.process(frame)

            worker = threading.Thread(target=work)
            worker.start()
            seen.append(time.monotonic())
            worker.join()
        self.assertLess(seen[0], deadline)

    def test_closing_gives_the_memory_back(self):
        def resident_after(count):
            for _ in range(count):
                with edgedenoise.Denoiser(1920, 1080, "gray", "video") as denoiser:
                    denoiser.process(frame)
            return int(Path("/proc/self/statm").read_text().split()[1]) * os.sysconf("SC_PAGE_SIZE")

        frame = noisy((1080, 1920))
        before = resident_after(3)
        self.assertLess(resident_after(20) - before, 20e6)

    def test_the_picamera2_example_denoises_ahead_of_the_encoder(self):
        with tempfile.NamedTemporaryFile() as recording:
            subprocess.run([sys.executable, CHECKOUT / "examples/picamera2_record.py", recording.name, "0"], check=True,
                           env={**os.environ, "PYTHONPATH": str(Path(__file__).with_name("stand_ins"))})
            luma = np.fromfile(recording.name, np.uint8).reshape(3, 1458, 1344)[:, :972]
        self.assertLess(luma[:, :, :1296].std(), 3)
        self.assertGreater(luma[:, :, 1296:].std(), 9)
