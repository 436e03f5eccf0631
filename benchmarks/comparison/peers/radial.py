"""The radial functions of docs/theory.md, and their split as in docs/method.md."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy.interpolate import CubicSpline
from scipy.special import exp1

from comparison.machine import Reals
from comparison.suspension import BJERRUM_NM, State

Radial = Callable[[Reals], Reals]

# Intervals of the trapezoid rule over the wave numbers below a cutoff.
_INTERVALS = 4096


@dataclass(frozen=True)
class Yukawas:
    """Σ [weight + slope (r − start)] e^(−μ(r − start))/r, for r ≥ start."""

    start: float
    mu: Reals
    weight: Reals
    slope: Reals

    @staticmethod
    def of(
        start: float, kappa: float, weight: float, slope: float = 0, density: Radial | None = None
    ) -> "Yukawas":
        """One term with μ = κ, and a continuum of terms from μ = 2κ on if it has a density."""
        mu, weights = np.array([kappa]), np.array([weight])
        if density:
            step = 0.4
            excess = np.exp(np.arange(-24, 4.5, step)) / start
            mu = np.append(mu, 2 * kappa + excess)
            weights = np.append(weights, step * excess * density(mu[1:]))
        return Yukawas(start, mu, weights, np.where(mu == kappa, slope, 0))

    def __call__(self, r: Reals) -> Reals:
        gap = r[:, None] - self.start
        return np.asarray(((self.weight + self.slope * gap) * np.exp(-self.mu * gap)).sum(1) / r)

    def smooth(self, radius: float, resolution: float) -> Radial:
        """The transform of the Kaiser-Bessel average that equals this beyond the radius."""
        beta = math.sqrt(resolution**2 - math.pi**2)
        y = np.hypot(beta, self.mu * radius)
        gain = 4 * math.pi * np.exp(self.mu * self.start) * y / np.sinh(y)
        lever = (1 / np.tanh(y) - 1 / y) * self.mu * radius**2 / y - self.start
        simple, double = gain * (self.weight + self.slope * lever), gain * self.slope * 2 * self.mu

        def transform(k: Reals) -> Reals:
            pole = 1 / (k[:, None] ** 2 + self.mu**2)
            window = np.sinc(np.emath.sqrt((k * radius) ** 2 - beta**2) / math.pi).real
            return np.asarray((pole @ simple + pole**2 @ double) * window)

        return transform


class Theory:
    """The closed forms for one state."""

    def __init__(self, state: State) -> None:
        self.state = state
        a, kappa, b = state.a, state.kappa, state.amplitude
        sigma = state.diameter
        self._skin = -math.expm1(-kappa * sigma) / (2 * kappa)
        self._moment = math.exp(kappa * a) * (exp1(kappa * a) - exp1(3 * kappa * a))
        cubic = 2 * math.pi * state.g * b**3 / kappa
        neutral = cubic * state.microions / (3 * b)

        def of_square(mu: Reals) -> Reals:
            return (b * kappa) ** 2 * np.exp((2 * kappa - mu) * a) / (kappa**2 - mu**2)

        def of_correction(mu: Reals) -> Reals:
            shape = 1 + np.exp(-mu * sigma) - kappa / mu * np.expm1(-mu * sigma)
            return np.asarray(-cubic / (b * b * kappa) * of_square(mu) * shape)

        dlvo = (state.valence / (1 + kappa * a)) ** 2 * BJERRUM_NM
        pole = 2 * neutral * self._skin - cubic * self._moment
        self.orbital_tail = Yukawas.of(a, kappa, b)
        self.screened_square_tail = Yukawas.of(
            a, kappa, kappa * b * b / 2 * self._moment, 0, of_square
        )
        self.pair_linear = Yukawas.of(sigma, kappa, dlvo)
        self.pair_correction = Yukawas.of(sigma, kappa, pole, neutral, of_correction)
        self.pair = Yukawas.of(sigma, kappa, dlvo + pole, neutral, of_correction)

    def orbital(self, r: Reals) -> Reals:
        """ρ₁."""
        return np.where(r < self.state.a, 0, self.orbital_tail(r))

    def orbital_transform(self, k: Reals) -> Reals:
        a, kappa = self.state.a, self.state.kappa
        form = np.cos(k * a) + kappa * a * np.sinc(k * a / math.pi)
        return np.asarray(4 * math.pi * self.state.amplitude * form / (kappa**2 + k**2))

    def kernel_transform(self, k: Reals) -> Reals:
        """Ĝ."""
        return self.state.kappa**2 / (self.state.kappa**2 + k**2)

    def screened(self, r: Reals) -> Reals:
        """G ∗ ρ₁."""
        s = self.state
        outside = s.kappa / 2 * self.orbital(r) * (r - s.a + self._skin)
        inside = s.amplitude / 2 * math.exp(-s.kappa * s.a) * np.sinh(s.kappa * r) / r
        return np.where(r < s.a, inside, outside)

    def screened_square(self, r: Reals) -> Reals:
        """G ∗ ρ₁²."""
        s = self.state
        weight = s.kappa * s.amplitude**2 * math.exp(2 * s.kappa * s.a) * exp1(3 * s.kappa * s.a)
        outside = self.screened_square_tail(np.maximum(r, s.a))
        return np.where(r < s.a, weight * np.sinh(s.kappa * r) / r, outside)


def inverse(transform: Radial, cutoff: float, reach: float) -> CubicSpline:
    """The function of r, up to the reach, whose transform is this one up to the cutoff."""
    k = np.linspace(0, cutoff, _INTERVALS + 1)
    r = np.linspace(0, reach, 400)
    waves = np.sinc(np.outer(r, k) / math.pi)
    return CubicSpline(r, np.trapezoid(waves * (k * k * transform(k)), k) / (2 * math.pi**2))


def product(f: Radial, g: Radial, cutoff: float) -> Radial:
    """The transform of the product of two functions, whose transforms end at the cutoff.

    It is ∫ q f(|q|) H(|k + q|) dq / 4π²k over both signs of q, with H(p) = ∫₀^p q g(q) dq.
    """
    k, step = np.linspace(0, cutoff, _INTERVALS + 1, retstep=True)
    moment = CubicSpline(k, k * g(k)).antiderivative()(k)
    odd = k * f(k)
    odd[-1] /= 2
    even = np.concatenate([moment[:0:-1], moment, np.full(_INTERVALS, moment[-1])])
    sums = np.correlate(even, np.concatenate([-odd[:0:-1], odd]))
    values = np.append(2 * np.sum(odd * k * g(k)), sums[1:] / k[1:]) * step / (4 * math.pi**2)
    spline: Radial = CubicSpline(k, values)
    return spline
