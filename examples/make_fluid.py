"""Writes fluid.xyz: 300 colloids of diameter 100 nm at a volume fraction of 0.03.

    python3 examples/make_fluid.py > examples/fluid.xyz

Centres are added at random and kept two diameters apart, which mimics the repulsion of charged
colloids. The result looks like a fluid, but it is not an equilibrium sample.
"""

import math
import random

COUNT = 300
DIAMETER_NM = 100.0
VOLUME_FRACTION = 0.03
NEAREST_NM = 2 * DIAMETER_NM
SEED = 1


def distance(p: list[float], q: list[float], side: float) -> float:
    """The distance from p to the nearest image of q."""
    return math.hypot(*(math.remainder(a - b, side) for a, b in zip(p, q, strict=True)))


def main() -> None:
    side = round(DIAMETER_NM * (COUNT * math.pi / 6 / VOLUME_FRACTION) ** (1 / 3))
    generator = random.Random(SEED)
    centres: list[list[float]] = []
    while len(centres) < COUNT:
        trial = [round(side * generator.random(), 2) for _ in range(3)]
        if all(distance(trial, centre, side) >= NEAREST_NM for centre in centres):
            centres.append(trial)
    print(COUNT)
    print(f'Lattice="{side} 0 0 0 {side} 0 0 0 {side}" Properties=species:S:1:pos:R:3 pbc="T T T"')
    for centre in centres:
        print("C", *centre)


if __name__ == "__main__":
    main()
