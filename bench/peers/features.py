"""NumPy's side of the feature contests."""

import ctypes
from collections.abc import Callable
from pathlib import Path

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray


def keep_freed_memory() -> None:
    """Stop glibc from unmapping NumPy's temporaries, or page faults are what is timed."""
    trim_threshold, mmap_max = -1, -4
    if mallopt := getattr(ctypes.CDLL(None), "mallopt", None):
        mallopt(trim_threshold, 1 << 30)
        mallopt(mmap_max, 0)


def windows(inputs: Path, size: int, stride: int) -> NDArray[np.float64]:
    """Return the batch by window, channel and sample, as LibEMG lays it out."""
    x = np.load(inputs / "signal.npy")
    return np.ascontiguousarray(sliding_window_view(x, size, axis=0)[::stride])


def hudgins(inputs: Path) -> Callable[[], object]:
    keep_freed_memory()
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
