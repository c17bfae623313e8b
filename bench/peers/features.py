"""NumPy's side of the feature contests."""

from collections.abc import Callable
from pathlib import Path

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray


def windows(inputs: Path, size: int, stride: int) -> NDArray[np.float64]:
    """Return the batch by window, channel and sample, as LibEMG lays it out."""
    x = np.load(inputs / "signal.npy")
    return np.ascontiguousarray(sliding_window_view(x, size, axis=0)[::stride])


def hudgins(inputs: Path) -> Callable[[], object]:
    x, threshold = windows(inputs, 200, 50), 0.01

    def work() -> NDArray[np.float64]:
        size, step = np.abs(x), np.diff(x)
        length = np.abs(step)
        large = length >= threshold
        early, late = size[..., :100].mean(-1), size[..., 100:].mean(-1)
        crossings = (x[..., 1:] * x[..., :-1] < 0) & large
        turns = (step[..., 1:] * step[..., :-1] < 0) & (large[..., 1:] | large[..., :-1])
        rms = np.sqrt(np.mean(x * x, -1))
        return np.hstack([rms, (early + late) / 2, late - early, crossings.sum(-1), turns.sum(-1), length.sum(-1)])

    return work
