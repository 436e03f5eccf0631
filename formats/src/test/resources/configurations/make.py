"""Writes tilted.gsd with the gsd package. The text files beside it hold the same first frame."""

from pathlib import Path

import gsd.hoomd

with gsd.hoomd.open(Path(__file__).with_name("tilted.gsd"), "w") as trajectory:
    for shift, count in [(0, 3), (1, 3), (0, 2)]:
        frame = gsd.hoomd.Frame()
        frame.configuration.box = [8, 4, 16, 0.25, -0.125, 0.0625]
        frame.particles.N = count
        frame.particles.types = ["1", "2"]
        frame.particles.position = [[0, 0, shift], [-1.75, -1.25, -4], [1.75, 1.25, 4]][:count]
        if count == 3:
            frame.particles.typeid = [0, 1, 0]
            frame.particles.diameter = [1, 0.5, 1]
        trajectory.append(frame)
