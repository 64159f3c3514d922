import importlib.metadata
import multiprocessing
import re
import subprocess
import unittest

import numpy as np
from numpy.testing import assert_array_equal

import edgedenoise
from support import CHECKOUT, PROGRAM, noisy, program_output


class PictureTests(unittest.TestCase):
    def test_it_gives_the_programs_bytes(self):
        for channels, white, options, format in [
            ((), 255, {}, "gray"),
            ((1,), 65535, {}, "gray16le"),
            ((), 1023, {"bits": 10}, "gray10le"),
            ((2,), 255, {}, "ya8"),
            ((3,), 255, {}, "rgb24"),
            ((3,), 255, {"bgr": True}, "bgr24"),
            ((3,), 65535, {}, "rgb48le"),
            ((4,), 255, {"bgr": True}, "bgra"),
            ((), 255, {"bayer": "gbrg"}, "SGBRG8"),
            ((), 4095, {"bayer": "RGGB", "bits": 12}, "SRGGB12"),
        ]:
            for filter in ("auto", "median,wiener"):
                with self.subTest(format=format, filter=filter):
                    picture = noisy((130, 302, *channels), white)
                    before = picture.copy()
                    clean = edgedenoise.denoise(picture, filter, **options)
                    expected = program_output(picture.tobytes(), "--size", "302x130", "--format", format, "-f", filter)
                    assert_array_equal(clean, np.frombuffer(expected, picture.dtype).reshape(picture.shape))
                    assert_array_equal(picture, before)
                    self.assertEqual(clean.dtype, picture.dtype)
                    self.assertFalse(np.array_equal(clean, picture))

    def test_strides_and_byte_order_do_not_matter(self):
        color, deep = noisy((90, 140, 3)), noisy((90, 140), 65535)
        for picture in [color[5:70, 9:101], color[::2], color[::-1, ::-1, ::-1], color[:, :, 1], color[:1], color[:, :1],
                        np.asfortranarray(color), deep.T, deep.astype(">u2"), np.broadcast_to(deep[0], (40, 140))]:
            with self.subTest(shape=picture.shape, strides=picture.strides):
                plain = np.array(picture, np.dtype(picture.dtype.name), order="C")
                assert_array_equal(edgedenoise.denoise(picture), edgedenoise.denoise(plain))
                self.assertEqual(edgedenoise.measure(picture), edgedenoise.measure(plain))

    def test_it_measures_the_noise(self):
        picture = np.random.default_rng(1).normal(120, 10, (200, 300)).round().astype(np.uint8)
        self.assertAlmostEqual(edgedenoise.measure(picture).sigma, 10, delta=1)
        chance = np.random.default_rng(2).random(picture.shape)
        picture[chance < 0.05], picture[chance > 0.95] = 0, 255
        noise = edgedenoise.measure(picture)
        self.assertEqual(noise.impulse_kind, "salt-pepper")
        self.assertAlmostEqual(noise.impulse_density, 0.1, delta=0.02)

    def test_a_mistake_is_a_value_error_that_names_the_cause(self):
        gray = noisy((20, 30))
        for cause, picture, options in [
            ("medain", gray, {"filter": "medain"}),
            ("strength", gray, {"filter": "auto:strength=99"}),
            ("NUL", gray, {"filter": "median\0,wiener"}),
            ("/nowhere/é.txt", gray, {"filter": "defects:map=/nowhere/é.txt"}),
            ("float32", gray.astype(np.float32), {}),
            ("int16", gray.astype(np.int16), {}),
            ("(600,)", gray.ravel(), {}),
            ("(20, 6, 5)", gray.reshape(20, 6, 5), {}),
            ("(0, 30)", gray[:0], {}),
            ("70000x1", np.zeros((1, 70000), np.uint8), {}),
            ("RGBG", gray, {"bayer": "RGBG"}),
            ("one channel", gray.reshape(20, 10, 3), {"bayer": "RGGB"}),
            ("not 12", gray, {"bits": 12}),
            ("more than 12 bits", noisy((20, 30), 65535), {"bits": 12}),
            ("threads", gray, {"threads": 0}),
            ("threads", gray, {"threads": 2**32 + 1}),
        ]:
            with self.subTest(cause=cause), self.assertRaisesRegex(ValueError, re.escape(cause)):
                edgedenoise.denoise(picture, **options)

    def test_forked_workers_can_use_it(self):
        pictures = [noisy((90, 400), seed=seed) for seed in range(4)]
        expected = [edgedenoise.denoise(picture) for picture in pictures]
        with multiprocessing.get_context("fork").Pool(2) as pool:
            assert_array_equal(pool.map_async(edgedenoise.denoise, pictures).get(timeout=120), expected)

    def test_there_is_one_version(self):
        program = subprocess.check_output([PROGRAM, "--version"], text=True).strip().split("+")[0]
        self.assertEqual([edgedenoise.__version__, importlib.metadata.version("edgedenoise")], [program, program])

    def test_the_manuals_first_example_runs(self):
        names = {}
        exec(re.search(r"```python\n(.*?)```", (CHECKOUT / "docs/python.md").read_text(), re.DOTALL)[1], names)
        self.assertLess(names["clean"].std(), names["noisy"].std() / 2)
