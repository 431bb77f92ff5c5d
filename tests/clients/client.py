"""The Python module, against an installed library."""
import os
import pickle
import signal
import threading
import unittest
import warnings

import numpy as np

import cdpp

SQUARE = cdpp.Window.box([0, 0], [1, 1])


def shaken(side):
    sites = np.mgrid[:side, :side].reshape(2, -1).T
    return (sites + np.random.default_rng(1).uniform(0.1, 0.9, sites.shape)) / side


class Client(unittest.TestCase):
    def setUp(self):
        warnings.simplefilter("ignore", cdpp.FitWarning)

    def test_a_poisson_fit_in_a_holed_polygon(self):
        window = cdpp.Window.polygon([[0, 0], [4, 0], [4, 4], [0, 4]], [[1, 1], [3, 1], [1, 3]])
        fit = cdpp.Fit.to([4 * shaken(5) * [1, 0.2], []], window, model="poisson")
        np.testing.assert_allclose(fit.intensity([[3, 3], [0, 0]]), 12.5 / 14)
        np.testing.assert_allclose(fit.score([[], [[3, 3]]]), [-12.5, np.log(12.5 / 14) - 12.5])

    def test_the_default_fit_repels_samples_and_pickles(self):
        fit = cdpp.Fit.to([np.asfortranarray(shaken(7))], SQUARE)
        self.assertEqual((fit.model, fit.trend), ("stationary", "none"))
        near, far = fit.pair_correlation([[0.5, 0.5]], [[0.5, 0.51], [0.5, 0.9]])
        self.assertTrue(near < 0.1 and far > 0.95)
        patterns = fit.sample(40, seed=3)
        self.assertAlmostEqual(np.mean([len(one) for one in patterns]), 49, delta=2)
        np.testing.assert_array_equal(pickle.loads(pickle.dumps(fit)).sample(seed=3)[0],
                                      patterns[0])

    def test_warnings_and_errors_reach_python(self):
        with self.assertWarnsRegex(cdpp.FitWarning, "uncalibrated"):
            self.assertLess(cdpp.Fit.to([shaken(4)], SQUARE, sigma=0.2, lambda_=1).expected_count(),
                            4)
        with self.assertRaisesRegex(cdpp.Error, "repeats point 1") as caught:
            cdpp.Fit.to([[[0.5, 0.5], [0.5, 0.5]]], SQUARE)
        self.assertEqual(caught.exception.status, "duplicate")
        self.assertRaisesRegex(ValueError, "shape", cdpp.Fit.to, [np.zeros((4, 3))], SQUARE)
        self.assertRaisesRegex(cdpp.Error, "not a saved", cdpp.Fit.from_bytes, b"x" * 40)

    def test_ctrl_c_cancels(self):
        fit = cdpp.Fit.to([shaken(10)], SQUARE)
        self.addCleanup(signal.signal, signal.SIGINT,
                        signal.signal(signal.SIGINT, signal.default_int_handler))
        with self.assertRaises(KeyboardInterrupt):
            threading.Timer(0.3, os.kill, (os.getpid(), signal.SIGINT)).start()
            fit.sample(200000, seed=1)


if __name__ == "__main__":
    unittest.main()
