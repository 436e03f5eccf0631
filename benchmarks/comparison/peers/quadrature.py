"""The columns of a sweep, by SciPy's quadrature of the definitions, as a physicist would write it.

Lengths are in units of the radius inside the integrals. The inner integral of the pair correction
is done by hand, and the triangle's symmetry plane is used.
"""

import math

from scipy import integrate

from comparison.suspension import BJERRUM_NM, State

ACCURACY = 1e-5


def _pair_integral(x: float, r: float, background: float) -> float:
    """∫ y(s) [y(t)² − background · y(t)] for y = e^(−x(s − 1))/s, in bipolar coordinates."""

    def shell(t: float) -> float:
        y = math.exp(-x * (t - 1)) / t
        inner = math.exp(-x * (max(1.0, abs(r - t)) - 1)) - math.exp(-x * (r + t - 1))
        return t * y * (y - background) * inner / x

    value, _ = integrate.quad(shell, 1, r + 40 / x, points=[r - 1, r + 1], epsrel=ACCURACY)
    return float(2 * math.pi / r * value)


def _triplet_integral(x: float, side: float) -> float:
    """∫ y y y for an equilateral triangle, over the distances t, u from two vertices and the angle.

    The third core is a limit of the angle, so that no integrand jumps.
    """
    height = side * math.sqrt(3) / 2

    def ring(u: float, t: float) -> float:
        along = (t * t - u * u + side * side) / (2 * side)
        radius = math.sqrt(max(0.0, t * t - along * along))
        mean = (along - side / 2) ** 2 + radius**2 + height**2
        swing = 2 * radius * height

        def third(angle: float) -> float:
            s = math.sqrt(mean - swing * math.cos(angle))
            return math.exp(-x * (s + t + u - 3)) / s

        start = math.acos((mean - 1) / swing) if mean - swing < 1 else 0.0
        return float(integrate.quad(third, start, math.pi, epsrel=ACCURACY)[0])

    # By symmetry, twice the half with u below t.
    value, _ = integrate.dblquad(
        ring,
        side / 2,
        side + 12 / x,
        lambda t: max(1.0, abs(side - t)),
        lambda t: t,
        epsrel=ACCURACY,
    )
    return float(4 * value / side)


def columns(state: State, r: float, side: float) -> dict[str, float]:
    """The state, the pair potential at r, and the triplet potential of one triangle."""
    a, kappa = state.a, state.kappa
    x = kappa * a
    surface = state.amplitude / a
    background = state.microions / 3 / surface
    unit = state.g * state.amplitude**3

    def own(s: float) -> float:
        y = math.exp(-x * (s - 1)) / s
        return 4 * math.pi * s * s * y * y * (y - 3 * background)

    linear = (state.valence / (1 + x)) ** 2 * BJERRUM_NM * math.exp(-kappa * (r - 2 * a)) / r
    return {
        "kappa": kappa,
        "volume_correction": -unit / 6 * integrate.quad(own, 1, math.inf, epsrel=ACCURACY)[0],
        "pair": linear - unit * _pair_integral(x, r / a, background),
        "triplet": -unit * _triplet_integral(x, side / a),
    }
