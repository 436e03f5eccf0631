"""The inputs: a state of the suspension, and random configurations of it."""

import math
from dataclasses import dataclass

import numpy as np
from macroion import Suspension
from scipy.spatial import KDTree

from comparison.machine import Reals

BJERRUM_NM = 0.714
MOLAR = 0.602214076


@dataclass(frozen=True)
class State:
    """Monovalent ions in the published expansion, with the symbols and units of docs/theory.md."""

    diameter: float = 100
    valence: float = 300
    eta: float = 0.05
    salt_molar: float = 5e-6

    @property
    def a(self) -> float:
        return self.diameter / 2

    @property
    def counterions(self) -> float:
        return self.valence * self.eta / (math.pi / 6 * self.diameter**3) / (1 - self.eta)

    @property
    def microions(self) -> float:
        return self.counterions + 2 * self.salt_molar * MOLAR

    @property
    def kappa(self) -> float:
        return math.sqrt(4 * math.pi * BJERRUM_NM * self.microions)

    @property
    def g(self) -> float:
        return self.counterions / self.microions**3

    @property
    def amplitude(self) -> float:
        """B in ρ₁ = B e^(−κ(r − a))/r."""
        return self.valence * self.kappa**2 / (4 * math.pi * (1 + self.kappa * self.a))

    def keywords(self) -> Suspension:
        """For the Python client."""
        return {
            "diameter_nm": self.diameter,
            "valence": self.valence,
            "volume_fraction": self.eta,
            "salt_molar": self.salt_molar,
        }

    def flags(self) -> list[str]:
        """For the command."""
        return [
            f"--diameter={self.diameter}nm",
            f"--valence={self.valence}",
            f"--volume-fraction={self.eta}",
            f"--salt={1e6 * self.salt_molar:g}uM",
        ]

    def side(self, count: int) -> float:
        """The edge of the cube that holds this many colloids."""
        return self.diameter * math.cbrt(count * math.pi / 6 / self.eta)

    def fluid(self, count: int, seed: int) -> Reals:
        """Random hard spheres, near-contacts included. One of each overlapping pair is redrawn."""
        side = self.side(count)
        random = np.random.default_rng([count, seed])
        positions = np.empty((count, 3))
        redrawn = np.arange(count)
        while redrawn.size:
            positions[redrawn] = random.uniform(0, side, (redrawn.size, 3))
            pairs = KDTree(positions, boxsize=side).query_pairs(
                self.diameter, output_type="ndarray"
            )
            redrawn = np.unique(pairs[:, 1])
        return positions


STATE = State()
