"""A fitted model's functions of place and of distance."""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ._declarations import SUMMARIES
from ._fitted import Fitted
from ._model import at_distances, at_points, gram_matrix, number
from ._running import compute
from ._values import Array, choice, real, whole


class Evaluation(Fitted):
    """The methods of `DPP` that need no data."""

    def intensity(self, points: Any, *, gamma: float = 1) -> Array:
        """The expected points per unit of length, area or volume, at each point.

        Parameters
        ----------
        points : array_like of shape (n, dimension), data frame or geometry
        gamma : float
            For the rkhs model, the paper's gamma, by which L is divided.

        Returns
        -------
        ndarray of shape (n,)
        """
        model = self._model
        return at_points("correlation_fit_intensity", model.correlation_at(gamma, self._work),
                         model.locations(points))

    def expected_count(self, *, gamma: float = 1) -> float:
        """The expected number of points in the model's window.

        Parameters
        ----------
        gamma : float
            As for `intensity`.

        Returns
        -------
        float
        """
        correlation = self._model.correlation_at(gamma, self._work)
        return number("correlation_fit_expected_count", correlation)

    def count_variance(self) -> float:
        """The variance of the number of points in the model's window.

        Returns
        -------
        float
        """
        return number("correlation_fit_count_variance", self._model.correlation)

    def _curve(self, summary: str, r: ArrayLike) -> Array:
        correlation = self._model.correlation
        return at_distances(r, "correlation_fit_find_summary", correlation, self._work.options(),
                            SUMMARIES.index(summary))[0]

    def pair_correlation(self, r: ArrayLike) -> Array:
        """The pair correlation g, averaged over place and direction; 1 for independent points.

        Parameters
        ----------
        r : array_like
            Distances, in any order and shape.

        Returns
        -------
        ndarray, of the shape of `r`
        """
        return self._curve("pcf", r)

    def k_function(self, r: ArrayLike) -> Array:
        """Ripley's K, in its inhomogeneous form where the intensity varies.

        Parameters
        ----------
        r : array_like
            Distances, in any order and shape.

        Returns
        -------
        ndarray, of the shape of `r`
        """
        return self._curve("k", r)

    def l_function(self, r: ArrayLike) -> Array:
        """L, the radius of the ball whose volume is K; r itself for independent points.

        Parameters
        ----------
        r : array_like
            Distances, in any order and shape.

        Returns
        -------
        ndarray, of the shape of `r`
        """
        return self._curve("l", r)

    def nearest_neighbour_function(self, r: ArrayLike) -> Array:
        """G, the distribution of the distance to the nearest point.

        It comes from simulations with a fixed seed, unless the model is homogeneous Poisson.

        Parameters
        ----------
        r : array_like
            Distances, in any order and shape.

        Returns
        -------
        ndarray, of the shape of `r`
        """
        return self._curve("nearest", r)

    def pair_correlation_between(self, x: Any, y: Any) -> Array:
        """The pair correlation of ``x[i]`` with ``y[i]``.

        Parameters
        ----------
        x, y : array_like of shape (n, dimension), data frame or geometry
            Either may be a single point.

        Returns
        -------
        ndarray of shape (n,)
        """
        model = self._model
        return at_points("correlation_fit_pair_correlation", model.correlation,
                         model.locations(x), model.locations(y))

    def correlation_kernel(self, x: Any, y: Any, *, gamma: float = 1) -> Array:
        """The kernel k of ``x[i]`` with ``y[i]``, without the Poisson background. See also `gram`.

        Parameters
        ----------
        x, y : array_like of shape (n, dimension), data frame or geometry
            Either may be a single point.
        gamma : float
            As for `intensity`.

        Returns
        -------
        ndarray of shape (n,)
        """
        model = self._model
        return at_points("correlation_fit_evaluate", model.correlation_at(gamma, self._work),
                         model.locations(x), model.locations(y))

    def likelihood_kernel(self, x: Any, y: Any) -> Array:
        """The kernel of L on the model's window, without the Poisson background. See also `gram`.

        Parameters
        ----------
        x, y : array_like of shape (n, dimension), data frame or geometry
            Either may be a single point.

        Returns
        -------
        ndarray of shape (n,)
        """
        model = self._model
        return at_points("likelihood_fit_evaluate", model.handle,
                         model.locations(x), model.locations(y))

    def gram(self, x: Any, y: Any = None, *, kernel: str = "correlation",
             gamma: float = 1) -> Array:
        """The Gram matrix of a kernel, between every point of `x` and every point of `y`.

        Parameters
        ----------
        x : array_like of shape (n, dimension), data frame or geometry
        y : array_like of shape (m, dimension), data frame or geometry, optional
            By default `x`, and the matrix is then symmetric.
        kernel : {"correlation", "likelihood"}
            That of `correlation_kernel` or of `likelihood_kernel`, without the Poisson background.
        gamma : float
            As for `intensity`, for the correlation kernel.

        Returns
        -------
        ndarray of shape (n, m)
        """
        model = self._model
        ends = model.locations(x), None if y is None else model.locations(y)
        if choice("kernel", kernel, ("correlation", "likelihood")) == 0:
            return gram_matrix("correlation_fit_evaluate", model.correlation_at(gamma, self._work),
                               *ends)
        if gamma != 1:
            raise ValueError("gamma belongs to the correlation kernel")
        return gram_matrix("likelihood_fit_evaluate", model.handle, *ends)

    def spectral_density(self, frequencies: ArrayLike) -> Array:
        """The spectral density, from 0 to 1, before any trend or geometry; not for the rkhs model.

        Parameters
        ----------
        frequencies : array_like
            In cycles per unit length.

        Returns
        -------
        ndarray, of the shape of `frequencies`
        """
        correlation = self._model.correlation
        return at_distances(frequencies, "correlation_fit_spectral_density", correlation)[0]

    def potential(self, r: ArrayLike) -> Array:
        """A Gibbs model's pair potential: a pair `r` apart multiplies the density by exp(-value).

        Such a model has this in place of kernels, eigenvalues, a spectrum and a determinant.

        Parameters
        ----------
        r : array_like
            Distances, in any order and shape. Under a geometry, they are those at a typical point.

        Returns
        -------
        ndarray, of the shape of `r`
        """
        return at_distances(r, "correlation_fit_potential", self._model.correlation)[0]

    def eigenvalues(self, *, gamma: float = 1) -> Array:
        """The eigenvalues of K on the model's window, in falling order.

        Parameters
        ----------
        gamma : float
            As for `intensity`.

        Returns
        -------
        ndarray
        """
        correlation = self._model.correlation_at(gamma, self._work)
        count = np.array([2**16], np.uintp)  # so that a second decomposition is seldom needed
        values = np.empty(0)
        while count[0] > len(values):
            values = np.empty(int(count[0]))
            compute("correlation_fit_find_eigenvalues", correlation, self._work.options(), values,
                    len(values), count)
        return values[:int(count[0])].copy()

    def geometry_map(self, points: Any) -> tuple[Array, Array]:
        """The map T that carries each point to where the process is stationary and isotropic.

        Parameters
        ----------
        points : array_like of shape (n, dimension), data frame or geometry

        Returns
        -------
        images : ndarray of shape (n, dimension)
        derivatives : ndarray of shape (n, dimension, dimension)
            A step v at point i counts as one of length ``|derivatives[i] @ v|``.
        """
        at = self._model.locations(points)
        images, derivatives = np.empty(at.shape), np.empty((*at.shape, at.shape[1]))
        compute("correlation_fit_map", self._model.correlation, at, len(at), images, derivatives)
        return images, derivatives

    def log_determinant(self) -> float:
        """The Fredholm determinant log det(I + L) on the model's window, without the background.

        Returns
        -------
        float
        """
        return number("likelihood_fit_log_determinant", self._model.handle, self._work.options())

    def log_determinant_bound(self, nodes: int, delta: float) -> tuple[float, float]:
        """For the rkhs model, the paper's Theorem 1 on a log-determinant from uniform nodes.

        Parameters
        ----------
        nodes : int
        delta : float
            The bound holds with probability 1 - 2 delta.

        Returns
        -------
        c_n, bound : float
            The error is at most ``bound``, which is log det(I + c_n A).
        """
        c_n = np.empty(1)
        bound = number("likelihood_fit_log_determinant_bound", self._model.handle,
                       whole("nodes", nodes), real("delta", delta), c_n)
        return float(c_n[0]), bound

    def nodes_needed(self, epsilon: float, delta: float, *, gamma: float = 1) -> int:
        """For the rkhs model, the number of uniform nodes that the paper's Algorithm 2 needs.

        Parameters
        ----------
        epsilon, delta : float
            It then lies between K / (1 + epsilon) and K / (1 - epsilon) with probability 1 - delta.
        gamma : float
            As for `intensity`.

        Returns
        -------
        int
        """
        correlation = self._model.correlation_at(gamma, self._work)
        return int(number("correlation_fit_nodes_needed", correlation, real("epsilon", epsilon),
                          real("delta", delta)))
