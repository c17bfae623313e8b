"""Writes the MAT fixtures with SciPy. Run it in this folder."""

import numpy as np
import scipy.io
import scipy.sparse


def main() -> None:
    grid = np.empty((2, 3), dtype=object)
    for (row, column), _ in np.ndenumerate(grid):
        grid[row, column] = f"r{row}c{column}"
    trials = np.empty(2, dtype=object)
    trials[:] = [np.arange(6.0).reshape(3, 2), np.arange(4, dtype=np.int16).reshape(2, 2)]
    variables = {
        "sparse": scipy.sparse.eye(3, format="csc"),
        "complex": np.array([1 + 2j]),
        "emg": np.arange(12).reshape(4, 3) / 8 - 0.5,
        "frequency": 2000.0,
        "cube": np.arange(24, dtype=np.float32).reshape(2, 3, 4),
        "row": np.array([-128, 0, 127], dtype=np.int8),
        "mask": np.array([True, False, True]),
        "empty": np.zeros((0, 8)),
        "unit": "µV",
        "blank": "",
        "names": np.array(["flexor", "biceps"]),
        "grid": grid,
        "session": {"gesture": "fist", "trials": trials, "device": {"rate": np.uint8(200)}},
        "events": np.array([(10, "on"), (25, "off")], dtype=[("at", object), ("what", object)]),
    }
    scipy.io.savemat("plain.mat", variables)
    scipy.io.savemat("compressed.mat", variables, do_compression=True)
    scipy.io.savemat("level4.mat", {"emg": variables["emg"]}, format="4")


if __name__ == "__main__":
    main()
