"""Writes the files of NpyReaderTest into the current folder, with NumPy itself."""

import pickle
from pathlib import Path

import numpy as np

grid = np.arange(24.0).reshape(2, 3, 4) / 4 - 1
for name, dtype, order, version in [
    ("c-little-8-v1", "<f8", "C", 1),
    ("c-big-4-v2", ">f4", "C", 2),
    ("fortran-big-8-v3", ">f8", "F", 3),
    ("fortran-little-4-v1", "<f4", "F", 1),
]:
    with Path(f"{name}.npy").open("wb") as file:
        np.lib.format.write_array(file, np.array(grid, dtype, order=order), (version, 0))

np.save("nan.npy", np.asfortranarray(np.where(grid == grid[1, 0, 2], np.nan, grid)))
np.save("plane.npy", grid[0])
np.save("empty.npy", grid[:0])
np.save("integers.npy", grid.astype("<i8"))
np.save("complex.npy", grid.astype("<c8"))
np.save("records.npy", np.zeros((1, 1, 1), [("x", "<f8")]))
np.save("objects.npy", np.full((1, 1, 1), None))
np.savez("archive.npz", grid)
Path("pickle.pkl").write_bytes(pickle.dumps(grid))
